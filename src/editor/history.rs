//! Undo and redo. A change holds what the document had before; swapping it in undoes the
//! change and leaves it holding what is needed to redo it.

use std::collections::{HashSet, VecDeque};
use std::mem::swap;
use std::sync::Arc;

use crate::paint::Patch;
use crate::picture::{Cel, Document, Metadata, Palette, Stack};

/// The oldest steps are forgotten beyond this, but the newest is always kept.
const BUDGET_BYTES: usize = 256 << 20;

pub enum Change {
    Pixels(Cel, Patch),
    Properties(Palette, Box<Metadata>),
    Stack(Stack),
}

impl Change {
    fn swap(&mut self, document: &mut Document) {
        match self {
            Self::Pixels(cel, patch) => patch.swap(document.cel_mut(*cel)),
            Self::Properties(palette, meta) => {
                swap(palette, &mut document.palette);
                swap(&mut **meta, &mut document.meta);
            }
            Self::Stack(stack) => swap(stack, &mut document.stack),
        }
    }

    /// The memory that this change keeps alive, beyond what `document` shares with it.
    fn bytes(&self, document: &Document) -> usize {
        size_of::<Self>()
            + match self {
                Self::Pixels(_, patch) => patch.bytes(),
                Self::Properties(palette, meta) => {
                    size_of_val(palette.colors()) + size_of_val(&**meta)
                }
                Self::Stack(stack) => {
                    let mut counted: HashSet<_> =
                        document.stack.bitmaps().map(Arc::as_ptr).collect();
                    let own = stack.bitmaps().filter(|bitmap| counted.insert(Arc::as_ptr(bitmap)));
                    own.map(|bitmap| bitmap.pixels().len()).sum::<usize>()
                        + size_of_val(&stack.frames[..])
                }
            }
    }
}

#[derive(Default)]
struct Step {
    /// Names the state of the document after this step.
    id: u64,
    changes: Vec<Change>,
    bytes: usize,
    has_properties: bool,
    has_stack: bool,
}

impl Step {
    /// Keeps a change that has been made, unless an earlier snapshot undoes it too.
    fn record(&mut self, change: Change, document: &Document) {
        let covered = match change {
            Change::Properties(..) => std::mem::replace(&mut self.has_properties, true),
            Change::Stack(_) => std::mem::replace(&mut self.has_stack, true),
            Change::Pixels(..) => self.has_stack,
        };
        if !covered {
            self.bytes += change.bytes(document);
            self.changes.push(change);
        }
    }

    fn painted(&self) -> Option<Cel> {
        self.changes
            .iter()
            .find_map(|change| if let Change::Pixels(cel, _) = change { Some(*cel) } else { None })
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
    pub fn apply(&mut self, mut change: Change, document: &mut Document) {
        // Painting on a shared bitmap copies it, and an older step may be what keeps the original.
        let copied = match change {
            Change::Pixels(cel, _) if Arc::strong_count(document.cel(cel)) > 1 => {
                document.size().area()
            }
            _ => 0,
        };
        self.bytes -= self.undone.drain(..).map(|step| step.bytes).sum::<usize>();
        let resumed = if self.open { self.done.pop_back() } else { None };
        let mut step = resumed.unwrap_or_else(|| {
            self.last_id += 1;
            Step { id: self.last_id, ..Step::default() }
        });
        let before = step.bytes;
        // A step that has outgrown the budget takes the whole stack, and needs nothing after that.
        if step.bytes > BUDGET_BYTES {
            step.record(Change::Stack(document.stack.clone()), document);
        }
        change.swap(document);
        step.record(change, document);
        step.bytes += copied;
        self.bytes += step.bytes - before;
        self.done.push_back(step);
        self.open = true;
        self.forget_beyond(BUDGET_BYTES);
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

    /// False if there is nothing to undo. `place` goes to the cel whose pixels changed.
    pub fn undo(&mut self, document: &mut Document, place: &mut Cel) -> bool {
        self.seal();
        let Some(mut step) = self.done.pop_back() else { return false };
        step.changes.iter_mut().rev().for_each(|change| change.swap(document));
        *place = step.painted().unwrap_or(*place);
        self.undone.push(step);
        true
    }

    /// False if there is nothing to redo.
    pub fn redo(&mut self, document: &mut Document, place: &mut Cel) -> bool {
        self.seal();
        let Some(mut step) = self.undone.pop() else { return false };
        step.changes.iter_mut().for_each(|change| change.swap(document));
        *place = step.painted().unwrap_or(*place);
        self.done.push_back(step);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paint::Region;
    use crate::picture::{Bitmap, Point, Size};

    fn dots(side: u16, count: i32) -> (History, Document) {
        let mut document = Document::new(Bitmap::new(Size::fixed(side, side), 0), Palette::ega());
        let mut history = History::default();
        for x in 0..count {
            let dot = Patch::solid(Region::from_iter([Point::new(x, 0)]), 1);
            history.apply(Change::Pixels(Cel::default(), dot), &mut document);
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
                Change::Stack(document.stack.map(|bitmap| Bitmap::new(bitmap.size(), index))),
                &mut document,
            );
        }
        assert!(history.bytes < 2 * 100 * 100);
        history.undo(&mut document, &mut Cel::default());
        assert_eq!(document.flatten(0).highest_index(), 0);
    }

    #[test]
    fn forgotten_steps_leave_the_document_unsaved() {
        let (mut history, mut document) = dots(3, 3);
        history.forget_beyond(history.bytes / 3);
        assert!(
            history.undo(&mut document, &mut Cel::default())
                && !history.undo(&mut document, &mut Cel::default())
        );
        document.flatten(0).assert_art("11. ... ...");
        assert!(!history.is_saved());
    }
}
