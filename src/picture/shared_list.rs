//! A list whose copies share their items.
//!
//! Every edit copies the metadata, and the history keeps the copy. With tags and slices in this
//! list a copy costs nothing, and changing one item costs only the chunk that holds it.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A chunk is split when it reaches twice this many items.
const CHUNK: usize = 64;

/// No chunk is empty.
#[derive(Clone)]
pub(crate) struct SharedList<T> {
    chunks: Arc<Vec<Arc<Chunk<T>>>>,
}

/// An item that can be looked up by its name.
pub(crate) trait Named {
    fn name(&self) -> &str;
}

struct Chunk<T> {
    items: Vec<T>,
    /// The hashes of the items' names in ascending order, from the first lookup on.
    name_hashes: OnceLock<Vec<u32>>,
}

impl<T> Chunk<T> {
    fn new(items: Vec<T>) -> Arc<Self> {
        Arc::new(Self { items, name_hashes: OnceLock::new() })
    }
}

impl<T: Clone> Clone for Chunk<T> {
    fn clone(&self) -> Self {
        Self { items: self.items.clone(), name_hashes: OnceLock::new() }
    }
}

/// A chunk's items for changing. They are copied first if another list shares them.
fn items_mut<T: Clone>(chunk: &mut Arc<Chunk<T>>) -> &mut Vec<T> {
    let chunk = Arc::make_mut(chunk);
    chunk.name_hashes.take();
    &mut chunk.items
}

fn hash_of(name: &str) -> u32 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(name) as u32
}

impl<T> SharedList<T> {
    pub fn len(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.items.len()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.chunks.iter().flat_map(|chunk| &chunk.items)
    }

    /// The position of the first item that fails a test, if all that pass it come first.
    pub fn partition_point(&self, passes: impl Fn(&T) -> bool) -> usize {
        let passing = self.chunks.partition_point(|chunk| chunk.items.last().is_some_and(&passes));
        let before: usize = self.chunks[..passing].iter().map(|chunk| chunk.items.len()).sum();
        before + self.chunks.get(passing).map_or(0, |chunk| chunk.items.partition_point(passes))
    }

    /// The memory that the list takes beyond what it shares with `other`, given that of an item.
    pub fn bytes_beyond(&self, other: &Self, bytes_of: impl Fn(&T) -> usize) -> usize {
        if Arc::ptr_eq(&self.chunks, &other.chunks) {
            return 0;
        }
        // Most changes leave all but one chunk in place, and those at the start need no lookup.
        let alike = self.shared_leading_chunks(other);
        let shared: HashSet<_> = other.chunks[alike..].iter().map(Arc::as_ptr).collect();
        let own = self.chunks[alike..].iter().filter(|chunk| !shared.contains(&Arc::as_ptr(chunk)));
        let item_bytes: usize = own.flat_map(|chunk| &chunk.items).map(bytes_of).sum();
        size_of_val(&self.chunks[..]) + item_bytes
    }

    /// How many chunks at the start are the very same in both lists.
    fn shared_leading_chunks(&self, other: &Self) -> usize {
        let pairs = self.chunks.iter().zip(other.chunks.iter());
        pairs.take_while(|(own, others)| Arc::ptr_eq(own, others)).count()
    }

    /// The chunk that holds a position, and the place in it. The end is in the last chunk.
    fn locate(&self, mut position: usize) -> (usize, usize) {
        let mut chunk = 0;
        while chunk + 1 < self.chunks.len() && position >= self.chunks[chunk].items.len() {
            position -= self.chunks[chunk].items.len();
            chunk += 1;
        }
        (chunk, position)
    }
}

impl<T: Named> SharedList<T> {
    /// The position of the first item with this name.
    pub fn position_of(&self, name: &str) -> Option<usize> {
        let wanted = hash_of(name);
        let mut start = 0;
        for chunk in self.chunks.iter() {
            let hashes = chunk.name_hashes.get_or_init(|| {
                let mut hashes: Vec<_> =
                    chunk.items.iter().map(|item| hash_of(item.name())).collect();
                hashes.sort_unstable();
                hashes
            });
            if hashes.binary_search(&wanted).is_ok()
                && let Some(place) = chunk.items.iter().position(|item| item.name() == name)
            {
                return Some(start + place);
            }
            start += chunk.items.len();
        }
        None
    }
}

impl<T: Clone> SharedList<T> {
    pub fn insert(&mut self, position: usize, item: T) {
        let (number, place) = self.locate(position);
        let chunks = Arc::make_mut(&mut self.chunks);
        if chunks.is_empty() {
            chunks.push(Chunk::new(Vec::new()));
        }
        let items = items_mut(&mut chunks[number]);
        items.reserve_exact(1);
        items.insert(place, item);
        if items.len() >= 2 * CHUNK {
            let second_half = items.split_off(CHUNK);
            items.shrink_to_fit();
            chunks.insert(number + 1, Chunk::new(second_half));
        }
    }

    pub fn remove(&mut self, position: usize) -> T {
        let (number, place) = self.locate(position);
        let chunks = Arc::make_mut(&mut self.chunks);
        let item = items_mut(&mut chunks[number]).remove(place);
        if chunks[number].items.is_empty() {
            chunks.remove(number);
        }
        item
    }

    pub fn get_mut(&mut self, position: usize) -> &mut T {
        let (number, place) = self.locate(position);
        &mut items_mut(&mut Arc::make_mut(&mut self.chunks)[number])[place]
    }

    /// Every item, for changing. Afterwards the list shares nothing with its copies.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        Arc::make_mut(&mut self.chunks).iter_mut().flat_map(items_mut)
    }
}

impl<T: Clone + PartialEq> SharedList<T> {
    /// Changes each item, and drops those for which `keep` returns false. Chunks in which nothing
    /// has changed stay shared.
    pub fn retain_mut(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        let chunks = Arc::make_mut(&mut self.chunks);
        for chunk in chunks.iter_mut() {
            let mut items = chunk.items.clone();
            items.retain_mut(&mut keep);
            if items != chunk.items {
                *chunk = Chunk::new(items);
            }
        }
        chunks.retain(|chunk| !chunk.items.is_empty());
    }
}

impl<T> Default for SharedList<T> {
    fn default() -> Self {
        Self { chunks: Arc::default() }
    }
}

impl<T> FromIterator<T> for SharedList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items = items.into_iter().peekable();
        let mut chunks = Vec::new();
        while items.peek().is_some() {
            chunks.push(Chunk::new(items.by_ref().take(CHUNK).collect()));
        }
        Self { chunks: Arc::new(chunks) }
    }
}

impl<T> Index<usize> for SharedList<T> {
    type Output = T;

    fn index(&self, position: usize) -> &T {
        let (chunk, place) = self.locate(position);
        &self.chunks[chunk].items[place]
    }
}

impl<T: Eq> PartialEq for SharedList<T> {
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.chunks, &other.chunks) {
            return true;
        }
        // Shared chunks need no look at their items. The rest may be equal but cut differently.
        let alike = self.shared_leading_chunks(other);
        let own = self.chunks[alike..].iter().flat_map(|chunk| &chunk.items);
        own.eq(other.chunks[alike..].iter().flat_map(|chunk| &chunk.items))
    }
}

impl<T: Eq> Eq for SharedList<T> {}

impl<T: std::fmt::Debug> std::fmt::Debug for SharedList<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<T: Serialize> Serialize for SharedList<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for SharedList<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::deserialize(deserializer).map(Self::from_iter)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn a_change_to_a_long_list_costs_one_chunk() {
        let original: SharedList<u32> = (0..60_000).collect();
        let mut copy = original.clone();
        assert_eq!(copy.bytes_beyond(&original, |_| 1000), 0);
        copy.insert(30_000, 7);
        assert!(copy.bytes_beyond(&original, |_| 1000) < 80_000);
    }

    impl Named for String {
        fn name(&self) -> &str {
            self
        }
    }

    #[test]
    fn a_lookup_by_name_follows_changes_and_leaves_copies_alone() {
        let mut list: SharedList<String> = (0..500).map(|number| number.to_string()).collect();
        assert_eq!(list.position_of("300"), Some(300));
        *list.get_mut(300) = "renamed".into();
        assert_eq!([list.position_of("300"), list.position_of("renamed")], [None, Some(300)]);
        let copy = list.clone();
        list.remove(299);
        assert_eq!(
            [list.position_of("renamed"), copy.position_of("renamed")],
            [Some(299), Some(300)]
        );
    }

    proptest! {
        #![proptest_config(seeded(50))]

        #[test]
        fn it_behaves_as_a_vector(edits in prop::collection::vec((0..40, any::<usize>()), 0..600)) {
            let mut list = SharedList::default();
            let mut vector = Vec::new();
            for (kind, number) in edits {
                let earlier = (list.clone(), vector.clone());
                match kind {
                    0..8 if !vector.is_empty() => {
                        let position = number % vector.len();
                        prop_assert_eq!(list.remove(position), vector.remove(position));
                    }
                    8 => {
                        list.retain_mut(|item| *item % 50 != number % 50);
                        vector.retain(|item| *item % 50 != number % 50);
                    }
                    _ => {
                        list.insert(number % (vector.len() + 1), number);
                        vector.insert(number % (vector.len() + 1), number);
                    }
                }
                prop_assert_eq!(&list, &vector.iter().copied().collect());
                prop_assert!(earlier.0.iter().eq(&earlier.1));
            }
        }
    }
}
