//! Parts of a file that only its codec understands, held so that it can write them back.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// What an edit changes, and what kept bytes can depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Aspect {
    Geometry,
    /// Their number or their order.
    Frames,
    /// Which index stands for which colour.
    Indices,
    Colors,
    Pixels,
    /// Every edit changes this.
    Anything,
}

/// Keys start with the format's name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct OpaqueChunks(BTreeMap<String, Entry>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
enum Entry {
    Lasting(Arc<[u8]>),
    Dependent { bytes: Arc<[u8]>, on: Vec<Aspect>, name: Option<String> },
}

impl OpaqueChunks {
    pub fn get(&self, key: &str) -> Option<&[u8]> {
        self.0.get(key).map(|(Entry::Lasting(bytes) | Entry::Dependent { bytes, .. })| &**bytes)
    }

    pub fn take(&mut self, key: &str) -> Option<Arc<[u8]>> {
        self.0.remove(key).map(|(Entry::Lasting(bytes) | Entry::Dependent { bytes, .. })| bytes)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Stores bytes that no edit makes wrong, unless there are none.
    pub fn set(&mut self, key: &str, bytes: &[u8]) {
        self.put(key, bytes, Entry::Lasting);
    }

    /// Stores bytes that are dropped when one of some aspects changes. The warning then calls
    /// them by `name`; without one, they go in silence.
    pub fn set_dependent(&mut self, key: &str, bytes: &[u8], on: &[Aspect], name: Option<&str>) {
        let name = name.map(str::to_owned);
        self.put(key, bytes, |bytes| Entry::Dependent { bytes, on: on.into(), name });
    }

    fn put(&mut self, key: &str, bytes: &[u8], entry: impl FnOnce(Arc<[u8]>) -> Entry) {
        if bytes.is_empty() {
            self.0.remove(key);
        } else {
            self.0.insert(key.to_owned(), entry(bytes.into()));
        }
    }

    /// Drops what depends on the aspects that have changed.
    pub(super) fn drop_stale(&mut self, changed: &[Aspect], warnings: &mut Vec<String>) {
        self.0.retain(|_, entry| {
            let Entry::Dependent { on, name, .. } = entry else { return true };
            let is_stale = on.iter().any(|own| *own == Aspect::Anything || changed.contains(own));
            if let Some(name) = name.as_ref().filter(|_| is_stale) {
                let warning = format!("Dropped {name}, which this change would leave wrong");
                if !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
            !is_stale
        });
    }

    /// The memory that a copy takes. The bytes themselves are shared.
    pub(super) fn overhead(&self) -> usize {
        /// The map allocates nodes of so many entries.
        const NODE: usize = 11;
        self.0.len().next_multiple_of(NODE) * size_of::<(String, Entry)>()
            + self.0.keys().map(String::len).sum::<usize>()
    }
}
