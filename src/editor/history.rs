//! Undo and redo. A change holds what the document had before; swapping it in undoes the
//! change and leaves it holding what is needed to redo it.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::paint::Patch;
use crate::picture::{Document, Part, Place};

/// The oldest steps are forgotten beyond this, but the newest is always kept.
pub const BUDGET_MEGABYTES: usize = 256;
const BUDGET_BYTES: usize = BUDGET_MEGABYTES << 20;

pub enum Change {
    Pixels(Place, Patch),
    Part(Part),
}

impl Change {
    /// Swaps, and returns the memory that the change then keeps alive.
    fn swap(&mut self, document: &mut Document) -> usize {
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
struct Step {
    /// Names the state of the document after this step.
    id: u64,
    /// What made it, for the user.
    name: String,
    changes: Vec<Change>,
    bytes: usize,
    has_properties: bool,
    has_stack: bool,
}

impl Step {
    /// Makes a change, and keeps it unless an earlier snapshot undoes it too.
    fn record(&mut self, mut change: Change, document: &mut Document) {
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

    fn painted(&self) -> Option<Place> {
        self.changes.iter().find_map(|change| match change {
            Change::Pixels(place, _) => Some(*place),
            Change::Part(_) => None,
        })
    }

    /// Swaps all its changes, which leaves them in the order for the way back.
    fn turn(&mut self, document: &mut Document) {
        self.changes.reverse();
        let changes = self.changes.iter_mut().map(|change| change.swap(document));
        self.bytes = size_of::<Self>() + changes.sum::<usize>();
    }
}

#[derive(Default)]
pub struct History {
    done: VecDeque<Step>,
    undone: Vec<Step>,
    bytes: usize,
    last_id: u64,
    /// The state before the oldest step that is still remembered.
    base: u64,
    saved: u64,
    /// Whether the next change joins the newest step.
    open: bool,
}

impl History {
    /// Names the document's present state.
    pub fn state(&self) -> u64 {
        self.done.back().map_or(self.base, |step| step.id)
    }

    pub fn is_saved(&self) -> bool {
        self.state() == self.saved
    }

    pub fn mark_saved(&mut self) {
        self.saved = self.state();
        self.open = false;
    }

    /// Makes every state count as unsaved, for work that exists in no file.
    pub fn mark_unsaved(&mut self) {
        self.saved = u64::MAX;
    }

    /// Names the step that is being made, unless it has a name.
    pub fn name(&mut self, name: impl Into<String>) {
        if let Some(step) = self.done.back_mut().filter(|step| self.open && step.name.is_empty()) {
            step.name = name.into();
        }
    }

    /// The names of the steps that undo and redo would take.
    pub fn names(&self) -> [Option<&str>; 2] {
        [self.done.back(), self.undone.last()].map(|step| Some(&*step?.name))
    }

    /// Ends the newest step.
    pub fn seal(&mut self) {
        self.open = false;
    }

    /// Lets further changes join the newest step, if it is still the one that led to `state`.
    pub fn resume(&mut self, state: u64) {
        self.open |= self.state() == state
            && !self.is_saved()
            && self.undone.is_empty()
            && !self.done.is_empty();
    }

    /// Makes a change. `change` holds the new content.
    pub fn apply(&mut self, change: Change, document: &mut Document) {
        self.bytes -= self.undone.drain(..).map(|step| step.bytes).sum::<usize>();
        let resumed = if self.open { self.done.pop_back() } else { None };
        self.bytes -= resumed.as_ref().map_or(0, |step| step.bytes);
        let mut step = resumed.unwrap_or_else(|| {
            self.last_id += 1;
            Step { id: self.last_id, bytes: size_of::<Step>(), ..Step::default() }
        });
        // A step that has outgrown the budget takes the whole stack, and needs nothing after that.
        if step.bytes > BUDGET_BYTES && !step.has_stack {
            step.record(Change::Part(Part::Stack(document.stack.clone())), document);
        }
        step.record(change, document);
        self.bytes += step.bytes;
        self.done.push_back(step);
        self.open = true;
        self.forget_beyond(BUDGET_BYTES);
    }

    /// Whether the oldest steps have had to go.
    pub fn has_forgotten(&self) -> bool {
        self.base > 0
    }

    fn forget_beyond(&mut self, budget: usize) {
        while self.bytes > budget
            && self.done.len() > 1
            && let Some(oldest) = self.done.pop_front()
        {
            self.bytes -= oldest.bytes;
            self.base = oldest.id;
        }
    }

    fn turn(&mut self, step: &mut Step, document: &mut Document) {
        self.bytes -= step.bytes;
        step.turn(document);
        self.bytes += step.bytes;
    }

    /// False if there is nothing to undo. `place` goes to the cel whose pixels changed.
    pub fn undo(&mut self, document: &mut Document, place: &mut Place) -> bool {
        self.seal();
        let Some(mut step) = self.done.pop_back() else { return false };
        *place = step.painted().unwrap_or(*place);
        self.turn(&mut step, document);
        self.undone.push(step);
        true
    }

    /// False if there is nothing to redo.
    pub fn redo(&mut self, document: &mut Document, place: &mut Place) -> bool {
        self.seal();
        let Some(mut step) = self.undone.pop() else { return false };
        self.turn(&mut step, document);
        *place = step.painted().unwrap_or(*place);
        self.done.push_back(step);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paint::Region;
    use crate::picture::{Bitmap, Edit, FrameEdit, Palette, Point, Size};

    fn dots(side: u16, count: i32) -> (History, Document) {
        let mut document = Document::new(Bitmap::new(Size::fixed(side, side), 0), Palette::ega());
        let mut history = History::default();
        for x in 0..count {
            let dot = Patch::solid(Region::from_iter([Point::new(x, 0)]), 1);
            history.apply(Change::Pixels(Place::default(), dot), &mut document);
            history.seal();
        }
        (history, document)
    }

    #[test]
    fn a_step_costs_the_same_on_any_picture() {
        assert_eq!(dots(4, 3).0.bytes, dots(4096, 3).0.bytes);
    }

    #[test]
    fn a_step_of_many_transforms_keeps_one_picture() {
        let (mut history, mut document) = dots(100, 0);
        for index in 1..50 {
            history.apply(
                Change::Part(Part::Stack(
                    document.stack.map(|bitmap| Bitmap::new(bitmap.size(), index)),
                )),
                &mut document,
            );
        }
        assert!(history.bytes < 2 * 100 * 100);
        history.undo(&mut document, &mut Place::default());
        assert_eq!(document.flatten(0).highest_index(), 0);
    }

    #[test]
    fn forgotten_steps_leave_the_document_unsaved() {
        let (mut history, mut document) = dots(3, 3);
        history.forget_beyond(history.bytes / 3);
        assert!(
            history.undo(&mut document, &mut Place::default())
                && !history.undo(&mut document, &mut Place::default())
        );
        document.flatten(0).assert_art("11. ... ...");
        assert!(!history.is_saved() && history.has_forgotten());
    }

    #[test]
    fn a_frame_costs_its_pixels_only_while_history_alone_has_them() {
        let (mut history, mut document) = dots(100, 0);
        let mut cost = |edit| {
            let before = history.bytes;
            for part in document.plan(Edit::Frames(edit)).unwrap().parts {
                history.apply(Change::Part(part), &mut document);
            }
            history.seal();
            (history.bytes - before) / 1000
        };
        let edits = [
            FrameEdit::Add { after: 0, fill: 0 },
            FrameEdit::Duplicate(0),
            FrameEdit::Move { from: 2, to: 0 },
            FrameEdit::Remove(1),
            FrameEdit::Remove(1),
        ];
        assert_eq!(edits.map(&mut cost), [0, 0, 0, 0, 10]);
        history.undo(&mut document, &mut Place::default());
        assert!(history.bytes < 2000, "{}", history.bytes);
    }
}
