//! One undo step, and the changes in it.

use std::sync::Arc;

use crate::paint::Patch;
use crate::picture::{Bitmap, CelIndex, Document, Part};

/// Something to swap into a document. Afterwards it holds what the document had before.
pub enum Change {
    /// Paint on one cel.
    Pixels(CelIndex, Patch),
    /// Any other change, as planned from an edit.
    Part(Part),
}

impl Change {
    /// The two changes that turn any document into this one.
    pub fn whole(document: Document) -> [Self; 2] {
        let Document { palette, meta, stack } = document;
        let properties = Part::Properties(palette, Box::new(meta));
        [Self::Part(Part::Stack(stack)), Self::Part(properties)]
    }

    /// Whether it replaces all frames and layers.
    fn is_stack(&self) -> bool {
        matches!(self, Self::Part(Part::Stack(_)))
    }

    /// Whether it replaces the palette and the metadata.
    fn is_properties(&self) -> bool {
        matches!(self, Self::Part(Part::Properties(..)))
    }

    fn swap(&mut self, document: &mut Document) {
        match self {
            Self::Pixels(cel, patch) => patch.swap(document.cel_mut(*cel)),
            Self::Part(part) => part.swap(document),
        }
    }

    /// The memory that it keeps alive, beyond what it shares with the document.
    fn bytes(&self, document: &Document) -> usize {
        let content = match self {
            Self::Pixels(_, patch) => patch.memory_size(),
            Self::Part(part) => part.bytes(document),
        };
        size_of::<RecordedChange>() + content
    }

    /// Swaps, and returns the memory that the change then keeps alive.
    fn swap_and_measure(&mut self, document: &mut Document) -> usize {
        // Painting copies a shared bitmap, and an older step may be what keeps the original.
        // So this change is charged for the original, once the document has let go of it.
        let original = self.shared_target(document);
        self.swap(document);

        let mut bytes = self.bytes(document);
        if let Some(original) = original {
            let is_in_document =
                document.stack.bitmaps().any(|bitmap| Arc::ptr_eq(bitmap, &original));
            if !is_in_document {
                bytes += original.pixels().len();
            }
        }
        bytes
    }

    /// The bitmap that this change paints on, if that has more than one owner.
    fn shared_target(&self, document: &Document) -> Option<Arc<Bitmap>> {
        let Self::Pixels(cel, _) = self else { return None };
        let bitmap = document.cel(*cel);
        if Arc::strong_count(bitmap) > 1 { Some(Arc::clone(bitmap)) } else { None }
    }
}

/// A change that has been swapped in, with the memory that it keeps alive.
struct RecordedChange {
    change: Change,
    bytes: usize,
}

/// The changes that are undone and redone together.
#[derive(Default)]
pub(super) struct Step {
    /// The number of the document's state after this step. Later steps have higher numbers.
    pub id: u64,
    /// What made the step, in words for the user.
    pub name: String,
    /// Whether it carries on the stroke of the step before, so that the two are undone together.
    pub continues_previous: bool,
    /// Whether it stands for several steps of an open transaction, which had to be forgotten.
    /// Undo stops at such a step, since a script must not lose several where it asks for one. No
    /// step has this once the outermost transaction has ended.
    pub replaces_forgotten_steps: bool,
    /// In the order in which they were last swapped, which is oldest first while in effect.
    changes: Vec<RecordedChange>,
    /// The memory that all of the changes keep alive.
    change_bytes: usize,
    /// Whether it holds the palette and metadata, so that later changes to them need no record.
    has_properties: bool,
    /// Whether it holds all frames and layers, so that later changes to them need no record.
    has_stack: bool,
}

impl Step {
    pub fn new(id: u64) -> Self {
        Self { id, ..Self::default() }
    }

    /// The memory that the step keeps alive.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.change_bytes
    }

    /// Whether the step holds all frames and layers, so that more paint cannot make it larger.
    pub fn is_snapshot(&self) -> bool {
        self.has_stack
    }

    pub fn changes(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().map(|recorded| &recorded.change)
    }

    /// Makes a change to the document, and adds it to the step.
    pub fn apply(&mut self, mut change: Change, document: &mut Document) {
        let bytes = change.swap_and_measure(document);
        self.record(RecordedChange { change, bytes });
    }

    /// Adds a change that the document has had already.
    pub fn add_applied(&mut self, change: Change, document: &Document) {
        let bytes = change.bytes(document);
        self.record(RecordedChange { change, bytes });
    }

    /// Whether undoing the step would take back this later change too, with no record of it.
    fn covers(&self, change: &Change) -> bool {
        if change.is_properties() { self.has_properties } else { self.has_stack }
    }

    /// Adds a change to the step, unless the step covers it already.
    fn record(&mut self, recorded: RecordedChange) {
        if self.covers(&recorded.change) {
            return;
        }
        self.has_properties |= recorded.change.is_properties();
        self.has_stack |= recorded.change.is_stack();

        if self.changes.is_empty() {
            // Most steps have one change, and would otherwise get room for four.
            self.changes.reserve_exact(1);
        }
        self.change_bytes += recorded.bytes;
        self.changes.push(recorded);
    }

    /// Merges the step that comes next into this one. Both must be in effect.
    pub fn absorb(&mut self, next: Self) {
        self.id = next.id;
        self.replaces_forgotten_steps |= next.replaces_forgotten_steps;
        for recorded in next.changes {
            self.record(recorded);
        }
    }

    /// Measures its frames and layers again. They may have been shared with the document when
    /// they were recorded, and painted on since by changes that needed no record.
    pub fn measure_snapshot(&mut self, document: &Document) {
        let stack = self.changes.iter_mut().rfind(|recorded| recorded.change.is_stack());
        let Some(stack) = stack else { return };
        self.change_bytes -= stack.bytes;
        stack.bytes = stack.change.bytes(document);
        self.change_bytes += stack.bytes;
    }

    /// Replaces its changes with the whole document from `before` it. What that shares with the
    /// `current` document costs nothing.
    pub fn become_snapshot(&mut self, before: Document, current: &Document) {
        self.changes = Vec::new();
        self.change_bytes = 0;
        self.has_properties = false;
        self.has_stack = false;
        for change in Change::whole(before) {
            self.add_applied(change, current);
        }
    }

    /// The first cel that it paints on, if it paints.
    pub fn painted_cel(&self) -> Option<CelIndex> {
        self.changes().find_map(|change| match change {
            Change::Pixels(cel, _) => Some(*cel),
            Change::Part(_) => None,
        })
    }

    /// Undoes the step if it is in effect, and redoes it if it is not.
    pub fn swap_changes(&mut self, document: &mut Document) {
        // Reversing also leaves the changes in the right order for the way back.
        self.changes.reverse();
        self.change_bytes = 0;
        for recorded in &mut self.changes {
            recorded.bytes = recorded.change.swap_and_measure(document);
            self.change_bytes += recorded.bytes;
        }
    }

    /// Like [`Self::swap_changes`], but without measuring the changes again. This is for a step
    /// that is about to be swapped back or dropped.
    pub fn swap_unmeasured(&mut self, document: &mut Document) {
        self.changes.reverse();
        for recorded in &mut self.changes {
            recorded.change.swap(document);
        }
    }
}
