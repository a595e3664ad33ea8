//! A list whose copies share their items.
//!
//! Every edit copies the metadata, and the history keeps the copy. With tags and slices in this
//! list a copy costs nothing, and changing one item costs only the chunk that holds it.

use std::collections::HashSet;
use std::fmt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::Index;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// How many items a new chunk holds. A chunk that grows to twice this length is split.
const CHUNK_LENGTH: usize = 64;

/// A list that is cheap to clone. Its items are stored in chunks, which are copied on write.
#[derive(Clone)]
pub(crate) struct SharedList<T> {
    /// None of the chunks is empty.
    chunks: Arc<Vec<Arc<Chunk<T>>>>,
}

/// An item that can be looked up by its name.
pub(crate) trait Named {
    fn name(&self) -> &str;
}

/// Neighbouring items of a list, which are shared and copied together.
struct Chunk<T> {
    items: Vec<T>,
    /// The hashes of the items' names in ascending order. The first lookup by name fills this in.
    name_hashes: OnceLock<Vec<u32>>,
}

/// Where in the chunks an item is stored.
struct Location {
    chunk: usize,
    /// The position within that chunk.
    offset: usize,
}

impl<T> Chunk<T> {
    fn new(items: Vec<T>) -> Self {
        Self { items, name_hashes: OnceLock::new() }
    }
}

impl<T: Clone> Chunk<T> {
    /// The items, for changing. They are copied first if another list shares the chunk.
    fn items_mut(self: &mut Arc<Self>) -> &mut Vec<T> {
        let chunk = Arc::make_mut(self);
        // The caller may change the names.
        chunk.name_hashes.take();
        &mut chunk.items
    }
}

impl<T: Named> Chunk<T> {
    /// The offset of the first item with this name. `name_hash` must be the hash of `name`.
    fn offset_of(&self, name: &str, name_hash: u32) -> Option<usize> {
        let hashes = self.name_hashes.get_or_init(|| self.sorted_name_hashes());
        if hashes.binary_search(&name_hash).is_err() {
            return None;
        }
        self.items.iter().position(|item| item.name() == name)
    }

    fn sorted_name_hashes(&self) -> Vec<u32> {
        let mut hashes: Vec<u32> = self.items.iter().map(|item| hash_name(item.name())).collect();
        hashes.sort_unstable();
        hashes
    }
}

/// A chunk is cloned only in order to change it, so the clone does not take over the hashes.
impl<T: Clone> Clone for Chunk<T> {
    fn clone(&self) -> Self {
        Self::new(self.items.clone())
    }
}

fn hash_name(name: &str) -> u32 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(name) as u32
}

fn items_in<T>(chunks: &[Arc<Chunk<T>>]) -> impl Iterator<Item = &T> {
    chunks.iter().flat_map(|chunk| &chunk.items)
}

fn item_count<T>(chunks: &[Arc<Chunk<T>>]) -> usize {
    chunks.iter().map(|chunk| chunk.items.len()).sum()
}

impl<T> SharedList<T> {
    pub fn len(&self) -> usize {
        item_count(&self.chunks)
    }

    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        items_in(&self.chunks)
    }

    /// The position of the first item that fails a test. All items that pass it must come first.
    pub fn partition_point(&self, passes: impl Fn(&T) -> bool) -> usize {
        let passing_chunks =
            self.chunks.partition_point(|chunk| chunk.items.last().is_some_and(&passes));
        let start = item_count(&self.chunks[..passing_chunks]);
        match self.chunks.get(passing_chunks) {
            Some(chunk) => start + chunk.items.partition_point(passes),
            None => start,
        }
    }

    /// The memory that the list takes beyond what it shares with `other`. `item_bytes` gives the
    /// memory that one item takes.
    pub fn bytes_beyond(&self, other: &Self, item_bytes: impl Fn(&T) -> usize) -> usize {
        if Arc::ptr_eq(&self.chunks, &other.chunks) {
            return 0;
        }

        // Most changes leave all but one chunk in place, and those at the start need no lookup.
        let skipped = self.shared_leading_chunks(other);
        let other_chunks: HashSet<_> = other.chunks[skipped..].iter().map(Arc::as_ptr).collect();

        let mut bytes = size_of_val(self.chunks.as_slice());
        for chunk in &self.chunks[skipped..] {
            if !other_chunks.contains(&Arc::as_ptr(chunk)) {
                bytes += chunk.items.iter().map(&item_bytes).sum::<usize>();
            }
        }
        bytes
    }

    /// How many chunks at the start of the list are shared with `other`.
    fn shared_leading_chunks(&self, other: &Self) -> usize {
        let pairs = self.chunks.iter().zip(other.chunks.iter());
        pairs.take_while(|(ours, theirs)| Arc::ptr_eq(ours, theirs)).count()
    }

    /// Finds where a position is stored. The position after the last item is in the last chunk.
    fn locate(&self, position: usize) -> Location {
        let mut chunk = 0;
        let mut offset = position;
        while chunk + 1 < self.chunks.len() && offset >= self.chunks[chunk].items.len() {
            offset -= self.chunks[chunk].items.len();
            chunk += 1;
        }
        Location { chunk, offset }
    }
}

impl<T: Named> SharedList<T> {
    /// The position of the first item with this name.
    pub fn position_of(&self, name: &str) -> Option<usize> {
        let name_hash = hash_name(name);
        let mut chunk_start = 0;
        for chunk in self.chunks.iter() {
            if let Some(offset) = chunk.offset_of(name, name_hash) {
                return Some(chunk_start + offset);
            }
            chunk_start += chunk.items.len();
        }
        None
    }
}

impl<T: Clone> SharedList<T> {
    pub fn insert(&mut self, position: usize, item: T) {
        let Location { chunk, offset } = self.locate(position);
        let chunks = Arc::make_mut(&mut self.chunks);
        if chunks.is_empty() {
            chunks.push(Arc::new(Chunk::new(Vec::new())));
        }

        let items = chunks[chunk].items_mut();
        // The history keeps a chunk for every change, so spare capacity would add up.
        items.reserve_exact(1);
        items.insert(offset, item);

        if items.len() >= 2 * CHUNK_LENGTH {
            let second_half = items.split_off(CHUNK_LENGTH);
            items.shrink_to_fit();
            chunks.insert(chunk + 1, Arc::new(Chunk::new(second_half)));
        }
    }

    pub fn remove(&mut self, position: usize) -> T {
        let Location { chunk, offset } = self.locate(position);
        let chunks = Arc::make_mut(&mut self.chunks);
        let item = chunks[chunk].items_mut().remove(offset);
        if chunks[chunk].items.is_empty() {
            chunks.remove(chunk);
        }
        item
    }

    /// One item, for changing. Panics if the position is out of bounds.
    pub fn get_mut(&mut self, position: usize) -> &mut T {
        let Location { chunk, offset } = self.locate(position);
        let chunks = Arc::make_mut(&mut self.chunks);
        &mut chunks[chunk].items_mut()[offset]
    }

    /// Every item, for changing. Afterwards the list shares nothing with its copies.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        let chunks = Arc::make_mut(&mut self.chunks);
        chunks.iter_mut().flat_map(Chunk::items_mut)
    }
}

impl<T: Clone + PartialEq> SharedList<T> {
    /// Lets `keep` change each item, and drops those for which it returns false. Chunks in which
    /// nothing has changed stay shared.
    pub fn retain_mut(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        let chunks = Arc::make_mut(&mut self.chunks);
        for chunk in chunks.iter_mut() {
            let mut items = chunk.items.clone();
            items.retain_mut(&mut keep);
            if items != chunk.items {
                *chunk = Arc::new(Chunk::new(items));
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
            let chunk_items = items.by_ref().take(CHUNK_LENGTH).collect();
            chunks.push(Arc::new(Chunk::new(chunk_items)));
        }
        Self { chunks: Arc::new(chunks) }
    }
}

impl<T> Index<usize> for SharedList<T> {
    type Output = T;

    fn index(&self, position: usize) -> &T {
        let Location { chunk, offset } = self.locate(position);
        &self.chunks[chunk].items[offset]
    }
}

impl<T: Eq> PartialEq for SharedList<T> {
    fn eq(&self, other: &Self) -> bool {
        if Arc::ptr_eq(&self.chunks, &other.chunks) {
            return true;
        }
        // Shared chunks are equal. The rest is compared item by item, because equal lists may be
        // cut into chunks differently.
        let skipped = self.shared_leading_chunks(other);
        let our_items = items_in(&self.chunks[skipped..]);
        let their_items = items_in(&other.chunks[skipped..]);
        our_items.eq(their_items)
    }
}

impl<T: Eq> Eq for SharedList<T> {}

impl<T: fmt::Debug> fmt::Debug for SharedList<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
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
        assert_eq!(list.position_of("300"), None);
        assert_eq!(list.position_of("renamed"), Some(300));

        let copy = list.clone();
        list.remove(299);
        assert_eq!(list.position_of("renamed"), Some(299));
        assert_eq!(copy.position_of("renamed"), Some(300));
    }

    #[derive(Clone, Copy, Debug)]
    enum Operation {
        Insert,
        Remove,
        Retain,
    }

    /// Operations, each with a random number. Most insert, so that chunks grow and are split.
    fn operations() -> impl Strategy<Value = Vec<(Operation, usize)>> {
        let operation = prop_oneof![
            31 => Just(Operation::Insert),
            8 => Just(Operation::Remove),
            1 => Just(Operation::Retain),
        ];
        prop::collection::vec((operation, any::<usize>()), 0..600)
    }

    proptest! {
        #![proptest_config(seeded(50))]

        #[test]
        fn it_behaves_as_a_vector(operations in operations()) {
            let mut list = SharedList::default();
            let mut vector = Vec::new();
            for (operation, number) in operations {
                let earlier_list = list.clone();
                let earlier_vector = vector.clone();
                match operation {
                    Operation::Insert => {
                        let position = number % (vector.len() + 1);
                        list.insert(position, number);
                        vector.insert(position, number);
                    }
                    Operation::Remove if vector.is_empty() => {}
                    Operation::Remove => {
                        let position = number % vector.len();
                        prop_assert_eq!(list.remove(position), vector.remove(position));
                    }
                    Operation::Retain => {
                        list.retain_mut(|item| *item % 50 != number % 50);
                        vector.retain(|item| *item % 50 != number % 50);
                    }
                }
                prop_assert_eq!(&list, &vector.iter().copied().collect());
                prop_assert!(earlier_list.iter().eq(&earlier_vector), "a copy was changed");
            }
        }
    }
}
