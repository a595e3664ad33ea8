//! One undo step, and the changes in it.

use std::sync::Arc;

use crate::paint::Patch;
use crate::picture::{Document, Part, Place};

pub enum Change {
    Pixels(Place, Patch),
    Part(Part),
}

impl Change {
    /// Swaps, and returns the memory that the change then keeps alive.
    pub(super) fn swap(&mut self, document: &mut Document) -> usize {
        size_of::<Self>()
            + match self {
                Self::Pixels(place, patch) => {
                    // Painting copies a shared bitmap, and an older step may be what keeps the original.
                    let shared = Some(document.cel(*place))
                        .filter(|bitmap| Arc::strong_count(bitmap) > 1)
                        .cloned();
                    patch.swap(document.cel_mut(*place));
                    let has_left = |old: &Arc<_>| {
                        !document.stack.bitmaps().any(|bitmap| Arc::ptr_eq(bitmap, old))
                    };
                    patch.bytes() + shared.filter(has_left).map_or(0, |old| old.pixels().len())
                }
                Self::Part(part) => {
                    part.swap(document);
                    part.bytes(document)
                }
            }
    }
}

#[derive(Default)]
pub(super) struct Step {
    /// Names the state of the document after this step.
    pub id: u64,
    /// What made it, for the user.
    pub name: String,
    pub changes: Vec<Change>,
    pub bytes: usize,
    pub has_properties: bool,
    pub has_stack: bool,
}

impl Step {
    /// Makes a change, and keeps it unless an earlier snapshot undoes it too.
    pub(super) fn record(&mut self, mut change: Change, document: &mut Document) {
        let bytes = change.swap(document);
        let covered = match change {
            Change::Part(Part::Properties(..)) => std::mem::replace(&mut self.has_properties, true),
            Change::Part(Part::Stack(_)) => std::mem::replace(&mut self.has_stack, true),
            _ => self.has_stack,
        };
        if !covered {
            self.bytes += bytes;
            // Most steps have one change, and would otherwise get room for four.
            self.changes.reserve_exact(usize::from(self.changes.is_empty()));
            self.changes.push(change);
        }
    }

    pub(super) fn painted(&self) -> Option<Place> {
        self.changes.iter().find_map(|change| match change {
            Change::Pixels(place, _) => Some(*place),
            Change::Part(_) => None,
        })
    }

    /// Swaps all its changes, which leaves them in the order for the way back.
    pub(super) fn turn(&mut self, document: &mut Document) {
        self.changes.reverse();
        let changes = self.changes.iter_mut().map(|change| change.swap(document));
        self.bytes = size_of::<Self>() + changes.sum::<usize>();
    }
}
