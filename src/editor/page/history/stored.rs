//! The newest undo steps, as they go into a recovery file and come back from one.

use super::{Change, History, Step};
use crate::picture::{Document, Metadata, Part};
use crate::store::recovery::{StoredChange, StoredStep};

impl History {
    /// The newest steps, oldest first. They go back as far as they fit in `budget` bytes and
    /// change nothing but pixels, the palette and the metadata.
    pub fn to_stored(&self, budget: usize) -> Vec<StoredStep> {
        let mut stored_steps = Vec::new();
        let mut bytes_left = budget;
        for step in self.done.iter().rev() {
            let bytes = stored_bytes(step);
            if bytes > bytes_left {
                break;
            }
            let Some(stored) = store_step(step) else { break };
            stored_steps.push(stored);
            bytes_left -= bytes;
        }
        stored_steps.reverse();
        stored_steps
    }

    /// Rebuilds the history of a recovered document, which counts as unsaved. If a step does not
    /// suit the document, it is left out with all steps before it.
    pub fn from_stored(stored_steps: Vec<StoredStep>, document: &Document) -> Self {
        let mut history = Self { last_id: stored_steps.len() as u64, ..Self::default() };
        for (position, stored) in stored_steps.into_iter().enumerate().rev() {
            let id = position as u64 + 1;
            let Some(step) = restore_step(id, stored, document) else { break };
            history.bytes += step.bytes();
            history.done.push_front(step);
        }
        history.mark_unsaved();
        history
    }
}

/// About how much room a step takes in a file, where it shares nothing with the document.
fn stored_bytes(step: &Step) -> usize {
    let mut bytes = step.bytes();
    for change in step.changes() {
        if let Change::Part(Part::Properties(_, meta)) = change {
            bytes += meta.bytes_beyond(&Metadata::default());
        }
    }
    bytes
}

/// Returns `None` if the step has a kind of change that a recovery file cannot hold.
fn store_step(step: &Step) -> Option<StoredStep> {
    let changes = step.changes().map(store_change).collect::<Option<_>>()?;
    Some(StoredStep { name: step.name.clone(), changes })
}

fn store_change(change: &Change) -> Option<StoredChange> {
    match change {
        Change::Pixels(cel, patch) => Some(StoredChange::Pixels(*cel, patch.into())),
        Change::Part(Part::Properties(palette, meta)) => {
            Some(StoredChange::Properties(palette.clone(), meta.clone()))
        }
        Change::Part(_) => None,
    }
}

/// Returns `None` if any of the step's changes does not suit the document.
fn restore_step(id: u64, stored: StoredStep, document: &Document) -> Option<Step> {
    let mut step = Step::new(id);
    step.name = stored.name;
    for stored_change in stored.changes {
        let change = restore_change(stored_change, document)?;
        step.add_applied(change, document);
    }
    Some(step)
}

/// Returns `None` if the change does not suit the document, as in a damaged file.
fn restore_change(stored: StoredChange, document: &Document) -> Option<Change> {
    match stored {
        StoredChange::Pixels(cel, stored_patch) => {
            let bounds = document.bitmap(cel.frame, cel.layer)?.bounds();
            let patch = stored_patch.to_patch(bounds)?;
            Some(Change::Pixels(cel, patch))
        }
        StoredChange::Properties(palette, meta) => {
            // Undo would put these with the document's frames and layers, so they must agree.
            let earlier = Document { palette, meta: *meta, stack: document.stack.clone() };
            if !earlier.is_consistent() {
                return None;
            }
            Some(Change::Part(Part::Properties(earlier.palette, Box::new(earlier.meta))))
        }
    }
}
