//! One undo step, and the changes in it.

use std::sync::Arc;

use crate::paint::Patch;
use crate::picture::{CelIndex, Document, Part};

/// Something to swap into a document. Afterwards it holds what the document had before.
pub enum Change {
    Pixels(CelIndex, Patch),
    Part(Part),
}

impl Change {
    /// The two changes that turn any document into this one.
    pub fn whole(document: Document) -> [Self; 2] {
        let Document { palette, meta, stack } = document;
        [Self::Part(Part::Stack(stack)), Self::Part(Part::Properties(palette, Box::new(meta)))]
    }

    fn swap(&mut self, document: &mut Document) {
        match self {
            Self::Pixels(place, patch) => patch.swap(document.cel_mut(*place)),
            Self::Part(part) => part.swap(document),
        }
    }

    /// The memory that it keeps alive, beyond what it shares with the document.
    fn bytes(&self, document: &Document) -> usize {
        let content = match self {
            Self::Pixels(_, patch) => patch.memory_size(),
            Self::Part(part) => part.bytes(document),
        };
        size_of::<Recorded>() + content
    }

    /// Swaps, and returns the memory that the change then keeps alive.
    fn swap_and_measure(&mut self, document: &mut Document) -> usize {
        // Painting copies a shared bitmap, and an older step may be what keeps the original.
        let shared = match self {
            Self::Pixels(place, _) if Arc::strong_count(document.cel(*place)) > 1 => {
                Some(Arc::clone(document.cel(*place)))
            }
            _ => None,
        };
        self.swap(document);

        let mut bytes = self.bytes(document);
        if let Some(original) = shared
            && !document.stack.bitmaps().any(|bitmap| Arc::ptr_eq(bitmap, &original))
        {
            bytes += original.pixels().len();
        }
        bytes
    }
}

/// A change that has been swapped in, with the memory that it keeps alive.
struct Recorded {
    change: Change,
    bytes: usize,
}

#[derive(Default)]
pub(super) struct Step {
    /// Names the state of the document after this step. Later steps have higher numbers.
    pub id: u64,
    /// What made the step, in words for the user.
    pub name: String,
    /// Whether it carries on the stroke of the step before, so that the two are undone together.
    pub continues: bool,
    /// Whether it stands for several steps of an open transaction, which had to be forgotten.
    /// Undo stops at such a step, since a script must not lose several where it asks for one. No
    /// step has this once the outermost transaction has ended.
    pub has_forgotten_steps: bool,
    changes: Vec<Recorded>,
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

    /// Whether the step stays the same size, whatever else joins it.
    pub fn is_snapshot(&self) -> bool {
        self.has_stack
    }

    pub fn changes(&self) -> impl Iterator<Item = &Change> {
        self.changes.iter().map(|recorded| &recorded.change)
    }

    /// Makes a change to the document, and adds it to the step.
    pub fn apply(&mut self, mut change: Change, document: &mut Document) {
        let bytes = change.swap_and_measure(document);
        self.keep(Recorded { change, bytes });
    }

    /// Adds a change that the document has had already.
    pub fn add_applied(&mut self, change: Change, document: &Document) {
        let bytes = change.bytes(document);
        self.keep(Recorded { change, bytes });
    }

    /// Keeps a change, unless an earlier one of this step takes it back too.
    fn keep(&mut self, recorded: Recorded) {
        let is_properties = matches!(recorded.change, Change::Part(Part::Properties(..)));
        let is_covered = if is_properties { self.has_properties } else { self.has_stack };
        if is_covered {
            return;
        }
        self.has_properties |= is_properties;
        self.has_stack |= matches!(recorded.change, Change::Part(Part::Stack(_)));
        if self.changes.is_empty() {
            // Most steps have one change, and would otherwise get room for four.
            self.changes.reserve_exact(1);
        }
        self.change_bytes += recorded.bytes;
        self.changes.push(recorded);
    }

    /// Takes in the step that comes next. Both must be in effect.
    pub fn absorb(&mut self, next: Self) {
        self.id = next.id;
        self.has_forgotten_steps |= next.has_forgotten_steps;
        for recorded in next.changes {
            self.keep(recorded);
        }
    }

    /// Measures its frames and layers again. They may have been shared with the document when
    /// they were recorded, and painted on since by changes that needed no record.
    pub fn measure_snapshot(&mut self, document: &Document) {
        let is_stack = |change: &Change| matches!(change, Change::Part(Part::Stack(_)));
        if let Some(recorded) = self.changes.iter_mut().rfind(|recorded| is_stack(&recorded.change))
        {
            self.change_bytes -= recorded.bytes;
            recorded.bytes = recorded.change.bytes(document);
            self.change_bytes += recorded.bytes;
        }
    }

    /// Replaces its changes with the whole document from `before` it.
    pub fn become_snapshot(&mut self, before: Document, now: &Document) {
        self.changes = Vec::new();
        self.change_bytes = 0;
        self.has_properties = false;
        self.has_stack = false;
        for change in Change::whole(before) {
            self.add_applied(change, now);
        }
    }

    /// The first cel that it paints on, if it paints.
    pub fn painted_cel(&self) -> Option<CelIndex> {
        self.changes().find_map(|change| match change {
            Change::Pixels(place, _) => Some(*place),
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

    /// Like [`Self::swap_changes`], for a step that is about to be swapped back or dropped.
    pub fn swap_unmeasured(&mut self, document: &mut Document) {
        self.changes.reverse();
        for recorded in &mut self.changes {
            recorded.change.swap(document);
        }
    }
}
