//! The newest undo steps, as they go into a recovery file and come back from one.

use super::{Change, History, Step};
use crate::picture::{Document, Metadata, Part};
use crate::store::recovery::{StoredChange, StoredStep};

impl History {
    /// The newest steps, oldest first. They go back as far as they fit in `budget` bytes, and
    /// change nothing but pixels, the palette and the metadata.
    pub fn to_stored(&self, mut budget: usize) -> Vec<StoredStep> {
        let mut stored = Vec::new();
        for step in self.done.iter().rev() {
            let Some(rest) = budget.checked_sub(stored_bytes(step)) else { break };
            let Some(changes) = step.changes().map(store_change).collect() else { break };
            budget = rest;
            stored.push(StoredStep { name: step.name.clone(), changes });
        }
        stored.reverse();
        stored
    }

    /// A history of the steps that led to a document, as far back as they suit it.
    pub fn from_stored(stored: Vec<StoredStep>, document: &Document) -> Self {
        let mut history = Self { last_id: stored.len() as u64, ..Self::default() };
        for (position, undo) in stored.into_iter().enumerate().rev() {
            let Some(step) = restore_step(position as u64 + 1, undo, document) else { break };
            history.bytes += step.bytes();
            history.done.push_front(step);
        }
        history.mark_unsaved();
        history
    }
}

/// About how much room a step takes in a file, where it shares nothing with the document.
fn stored_bytes(step: &Step) -> usize {
    let of_change = |change: &Change| match change {
        Change::Part(Part::Properties(_, meta)) => meta.bytes_beyond(&Metadata::default()),
        _ => 0,
    };
    step.bytes() + step.changes().map(of_change).sum::<usize>()
}

fn store_change(change: &Change) -> Option<StoredChange> {
    match change {
        Change::Pixels(place, patch) => Some(StoredChange::Pixels(*place, patch.into())),
        Change::Part(Part::Properties(palette, meta)) => {
            Some(StoredChange::Properties(palette.clone(), meta.clone()))
        }
        Change::Part(_) => None,
    }
}

fn restore_step(id: u64, undo: StoredStep, document: &Document) -> Option<Step> {
    let mut step = Step::new(id);
    step.name = undo.name;
    for before in undo.changes {
        step.add_applied(restore_change(before, document)?, document);
    }
    Some(step)
}

/// None if the change does not suit the document, as in a damaged file.
fn restore_change(before: StoredChange, document: &Document) -> Option<Change> {
    match before {
        StoredChange::Pixels(place, runs) => {
            let bounds = document.bitmap(place.frame, place.layer)?.bounds();
            Some(Change::Pixels(place, runs.to_patch(bounds)?))
        }
        StoredChange::Properties(palette, meta) => {
            let earlier = Document { palette, meta: *meta, stack: document.stack.clone() };
            if !earlier.is_consistent() {
                return None;
            }
            Some(Change::Part(Part::Properties(earlier.palette, Box::new(earlier.meta))))
        }
    }
}
