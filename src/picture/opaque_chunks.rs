//! Parts of a file that only its codec understands, held so that the codec can write them back.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A side of a document that an edit can change, and that an opaque chunk can depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Aspect {
    /// The size of the picture, and where things are in it.
    Geometry,
    /// The number or the order of the frames.
    Frames,
    /// Which index stands for which colour.
    Indices,
    /// The colours in the palette.
    Colors,
    /// What the cels show.
    Pixels,
    /// The document as a whole. Every edit changes this.
    Anything,
}

/// Bytes that codecs have stored, by key. Each key starts with the name of its format.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct OpaqueChunks(BTreeMap<String, OpaqueChunk>);

/// The bytes that are stored under one key.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
enum OpaqueChunk {
    /// Bytes that stay right whatever is edited.
    Independent(Arc<[u8]>),
    /// Bytes that become wrong when certain aspects of the document change.
    Dependent {
        bytes: Arc<[u8]>,
        #[serde(rename = "on")]
        depends_on: Vec<Aspect>,
        /// What the warning calls the bytes when they are dropped, or `None` for no warning.
        name: Option<String>,
    },
}

impl OpaqueChunk {
    fn bytes(&self) -> &Arc<[u8]> {
        match self {
            Self::Independent(bytes) | Self::Dependent { bytes, .. } => bytes,
        }
    }

    /// Whether an edit that changes these aspects makes the bytes wrong.
    fn is_stale_after(&self, changed: &[Aspect]) -> bool {
        let Self::Dependent { depends_on, .. } = self else {
            return false;
        };
        depends_on.iter().any(|aspect| *aspect == Aspect::Anything || changed.contains(aspect))
    }
}

impl OpaqueChunks {
    pub fn get(&self, key: &str) -> Option<&[u8]> {
        let chunk = self.0.get(key)?;
        Some(chunk.bytes())
    }

    /// Removes the bytes that are stored under a key, and returns them.
    pub fn take(&mut self, key: &str) -> Option<Arc<[u8]>> {
        let chunk = self.0.remove(key)?;
        Some(Arc::clone(chunk.bytes()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Stores bytes that no edit makes wrong. Storing no bytes removes the key.
    pub fn set(&mut self, key: &str, bytes: &[u8]) {
        self.store(key, OpaqueChunk::Independent(bytes.into()));
    }

    /// Stores bytes that are dropped when any aspect that they depend on changes. The user is then
    /// warned if they have a `name`. Storing no bytes removes the key.
    pub fn set_dependent(
        &mut self,
        key: &str,
        bytes: &[u8],
        depends_on: &[Aspect],
        name: Option<&str>,
    ) {
        let chunk = OpaqueChunk::Dependent {
            bytes: bytes.into(),
            depends_on: depends_on.to_vec(),
            name: name.map(str::to_owned),
        };
        self.store(key, chunk);
    }

    fn store(&mut self, key: &str, chunk: OpaqueChunk) {
        if chunk.bytes().is_empty() {
            self.0.remove(key);
        } else {
            self.0.insert(key.to_owned(), chunk);
        }
    }

    /// Drops the chunks that depend on the aspects that have changed, and adds a warning for each
    /// name among them.
    pub(super) fn drop_stale(&mut self, changed: &[Aspect], warnings: &mut Vec<String>) {
        self.0.retain(|_, chunk| {
            if !chunk.is_stale_after(changed) {
                return true;
            }
            if let OpaqueChunk::Dependent { name: Some(name), .. } = chunk {
                let warning = format!("Dropped {name}, which would no longer match the picture");
                // Many cels may each have a chunk of the same name.
                if !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
            false
        });
    }

    /// The memory that a clone takes. The bytes themselves are shared, and do not count.
    pub(super) fn overhead(&self) -> usize {
        /// A `BTreeMap` allocates room for this many entries at a time.
        const ENTRIES_PER_NODE: usize = 11;
        let allocated_entries = self.0.len().next_multiple_of(ENTRIES_PER_NODE);
        let key_bytes: usize = self.0.keys().map(String::len).sum();
        allocated_entries * size_of::<(String, OpaqueChunk)>() + key_bytes
    }
}
