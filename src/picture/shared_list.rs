//! A list whose copies share their items.
//!
//! Every edit copies the metadata, and the history keeps the copy. With tags and slices in this
//! list a copy costs nothing, and changing one item costs only the chunk that holds it.

use std::collections::HashSet;
use std::ops::Index;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A chunk is split when it reaches twice this many items.
const CHUNK: usize = 32;

/// No chunk is empty.
#[derive(Clone)]
pub(crate) struct SharedList<T> {
    chunks: Arc<Vec<Arc<Vec<T>>>>,
}

impl<T> SharedList<T> {
    pub fn len(&self) -> usize {
        self.chunks.iter().map(|chunk| chunk.len()).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.chunks.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.chunks.iter().flat_map(|chunk| chunk.iter())
    }

    /// The position of the first item that fails a test, if all that pass it come first.
    pub fn partition_point(&self, passes: impl Fn(&T) -> bool) -> usize {
        let mut position = 0;
        for chunk in self.chunks.iter() {
            if !chunk.last().is_some_and(&passes) {
                return position + chunk.partition_point(passes);
            }
            position += chunk.len();
        }
        position
    }

    /// The memory that the list takes beyond what it shares with `other`, given that of an item.
    pub fn bytes_beyond(&self, other: &Self, bytes_of: impl Fn(&T) -> usize) -> usize {
        if Arc::ptr_eq(&self.chunks, &other.chunks) {
            return 0;
        }
        let shared: HashSet<_> = other.chunks.iter().map(Arc::as_ptr).collect();
        let own_chunks = self.chunks.iter().filter(|chunk| !shared.contains(&Arc::as_ptr(chunk)));
        let item_bytes: usize = own_chunks.flat_map(|chunk| chunk.iter()).map(bytes_of).sum();
        size_of_val(&self.chunks[..]) + item_bytes
    }

    /// The chunk that holds a position, and the place in it. The end is in the last chunk.
    fn locate(&self, mut position: usize) -> (usize, usize) {
        let mut chunk = 0;
        while chunk + 1 < self.chunks.len() && position >= self.chunks[chunk].len() {
            position -= self.chunks[chunk].len();
            chunk += 1;
        }
        (chunk, position)
    }
}

impl<T: Clone> SharedList<T> {
    pub fn insert(&mut self, position: usize, item: T) {
        let (number, place) = self.locate(position);
        let chunks = Arc::make_mut(&mut self.chunks);
        if chunks.is_empty() {
            chunks.push(Arc::default());
        }
        let chunk = Arc::make_mut(&mut chunks[number]);
        chunk.reserve_exact(1);
        chunk.insert(place, item);
        if chunk.len() >= 2 * CHUNK {
            let second_half = chunk.split_off(CHUNK);
            chunk.shrink_to_fit();
            chunks.insert(number + 1, Arc::new(second_half));
        }
    }

    pub fn remove(&mut self, position: usize) -> T {
        let (number, place) = self.locate(position);
        let chunks = Arc::make_mut(&mut self.chunks);
        let item = Arc::make_mut(&mut chunks[number]).remove(place);
        if chunks[number].is_empty() {
            chunks.remove(number);
        }
        item
    }

    pub fn get_mut(&mut self, position: usize) -> &mut T {
        let (number, place) = self.locate(position);
        &mut Arc::make_mut(&mut Arc::make_mut(&mut self.chunks)[number])[place]
    }

    /// Every item, for changing. Afterwards the list shares nothing with its copies.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        Arc::make_mut(&mut self.chunks).iter_mut().flat_map(Arc::make_mut)
    }
}

impl<T: Clone + PartialEq> SharedList<T> {
    /// Changes each item, and drops those for which `keep` returns false. Chunks in which nothing
    /// has changed stay shared.
    pub fn retain_mut(&mut self, mut keep: impl FnMut(&mut T) -> bool) {
        let chunks = Arc::make_mut(&mut self.chunks);
        for chunk in chunks.iter_mut() {
            let mut items = Vec::clone(chunk);
            items.retain_mut(&mut keep);
            if items != **chunk {
                *chunk = Arc::new(items);
            }
        }
        chunks.retain(|chunk| !chunk.is_empty());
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
            chunks.push(Arc::new(items.by_ref().take(CHUNK).collect()));
        }
        Self { chunks: Arc::new(chunks) }
    }
}

impl<T> Index<usize> for SharedList<T> {
    type Output = T;

    fn index(&self, position: usize) -> &T {
        let (chunk, place) = self.locate(position);
        &self.chunks[chunk][place]
    }
}

impl<T: Eq> PartialEq for SharedList<T> {
    fn eq(&self, other: &Self) -> bool {
        // Shared chunks are equal without a look at their items, but equal lists may be cut differently.
        self.chunks == other.chunks || (self.len() == other.len() && self.iter().eq(other.iter()))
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
        assert!(copy.bytes_beyond(&original, |_| 1000) < 50_000);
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
