//! Undo and redo. A change holds what the document had before; swapping it in undoes the
//! change and leaves it holding what is needed to redo it.

mod step;

use std::collections::VecDeque;

pub use step::Change;
use step::Step;

use crate::picture::{Document, Part, Place};
use crate::store::recovery::{Before, Undo};

/// The oldest steps are forgotten beyond this, but the newest is always kept.
pub const BUDGET_MEGABYTES: usize = 256;
const BUDGET_BYTES: usize = BUDGET_MEGABYTES << 20;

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
    bookmark: Option<Bookmark>,
}

/// What it takes to go back to an earlier state as if nothing had happened since.
#[derive(Default)]
struct Bookmark {
    /// The newest step then, and the number of its changes.
    state: u64,
    changes: usize,
    /// The steps that there were to redo, once a change has put an end to them.
    shelved: Option<Vec<Step>>,
    /// The document then, once the steps back to it have had to be forgotten.
    origin: Option<Document>,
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
        let undone = std::mem::take(&mut self.undone);
        self.bytes -= undone.iter().map(|step| step.bytes).sum::<usize>();
        if let Some(bookmark) = &mut self.bookmark {
            bookmark.shelved.get_or_insert(undone);
        }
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
        self.secure_bookmark(document, BUDGET_BYTES);
        self.forget_beyond(BUDGET_BYTES);
    }

    /// Notes the present state for [`Self::go_back`]. Undo and redo drop the note.
    pub fn bookmark(&mut self) {
        let changes = self.done.back().map_or(0, |step| step.changes.len());
        self.bookmark = Some(Bookmark { state: self.state(), changes, ..Bookmark::default() });
    }

    /// Keeps the bookmarked document itself, if the way back to it is about to be forgotten.
    fn secure_bookmark(&mut self, document: &mut Document, budget: usize) {
        let Some(bookmark) = self
            .bookmark
            .as_mut()
            .filter(|bookmark| bookmark.origin.is_none() && self.bytes > budget)
        else {
            return;
        };
        let first = self.done.partition_point(|step| step.id <= bookmark.state);
        let since = self.done.range(first..);
        if since.len() > 1 && since.map(|step| step.bytes).sum::<usize>() > budget {
            let swap = |change: &mut Change, document: &mut Document| _ = change.swap(document);
            let steps = self.done.range_mut(first..);
            let mut changes: Vec<_> = steps.flat_map(|step| &mut step.changes).collect();
            changes.iter_mut().rev().for_each(|change| swap(change, document));
            bookmark.origin = Some(document.clone());
            changes.iter_mut().for_each(|change| swap(change, document));
        }
    }

    pub fn has_bookmark(&self) -> bool {
        self.bookmark.is_some()
    }

    /// Takes back every change since the bookmark, and leaves nothing of them to redo.
    pub fn go_back(&mut self, document: &mut Document) {
        self.seal();
        let Some(Bookmark { state, changes, shelved: Some(undone), origin }) = self.bookmark.take()
        else {
            return;
        };
        if let Some(origin) = origin {
            (*document, self.done, self.base) = (origin, VecDeque::new(), state);
        }
        while self.state() > state
            && let Some(mut step) = self.done.pop_back()
        {
            step.turn(document);
        }
        if let Some(step) = self.done.back_mut().filter(|step| step.changes.len() > changes) {
            step.changes.drain(changes..).rev().for_each(|mut change| _ = change.swap(document));
        }
        self.undone = undone;
        self.bytes = self.done.iter().chain(&self.undone).map(|step| step.bytes).sum();
    }

    /// The newest steps, oldest first, as far back as they change only pixels and properties and fit in `budget` bytes.
    pub fn recent(&self, mut budget: usize) -> Vec<Undo> {
        let kept = |change: &Change| match change {
            Change::Pixels(place, patch) => Some(Before::Pixels(*place, patch.into())),
            Change::Part(Part::Properties(palette, meta)) => {
                Some(Before::Properties(palette.clone(), meta.clone()))
            }
            Change::Part(_) => None,
        };
        let fitting = self.done.iter().rev().map_while(|step| {
            budget = budget.checked_sub(step.bytes)?;
            Some(Undo {
                name: step.name.clone(),
                changes: step.changes.iter().map(kept).collect::<Option<_>>()?,
            })
        });
        let mut steps: Vec<_> = fitting.collect();
        steps.reverse();
        steps
    }

    /// Takes on the steps that led to a document, as far back as they suit it.
    pub fn resumed(steps: Vec<Undo>, document: &Document) -> Self {
        let change = |before| match before {
            Before::Pixels(place, patch) => Some(Change::Pixels(
                place,
                patch.within(document.bitmap(place.frame, place.layer)?.bounds())?,
            )),
            Before::Properties(palette, meta) => {
                let then = Document { palette, meta: *meta, stack: document.stack.clone() };
                then.is_consistent()
                    .then(|| Change::Part(Part::Properties(then.palette, Box::new(then.meta))))
            }
        };
        let mut history = Self { last_id: steps.len() as u64, ..Self::default() };
        for (id, Undo { name, changes }) in (1..steps.len() as u32 + 1).zip(steps).rev() {
            let Some(changes) = changes.into_iter().map(change).collect() else { break };
            history.done.push_front(Step { id: id.into(), name, changes, ..Step::default() });
        }
        history.mark_unsaved();
        history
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
        self.bookmark = None;
        let Some(mut step) = self.done.pop_back() else { return false };
        *place = step.painted().unwrap_or(*place);
        self.turn(&mut step, document);
        self.undone.push(step);
        true
    }

    /// False if there is nothing to redo.
    pub fn redo(&mut self, document: &mut Document, place: &mut Place) -> bool {
        self.seal();
        self.bookmark = None;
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
    use crate::paint::{Patch, Region};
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

    #[test]
    fn going_back_leaves_no_trace_even_of_more_than_can_be_undone() {
        for budget in [BUDGET_BYTES, 0] {
            let (mut history, mut document) = dots(4, 2);
            history.undo(&mut document, &mut Place::default());
            let (before, state) = (document.clone(), history.state());
            history.bookmark();
            for y in 1..4 {
                let dot = Patch::solid(Region::from_iter([Point::new(0, y)]), 2);
                history.apply(Change::Pixels(Place::default(), dot), &mut document);
                history.secure_bookmark(&mut document, budget);
                history.forget_beyond(budget);
                history.seal();
            }
            history.go_back(&mut document);
            assert_eq!((&document, history.state()), (&before, state));
            assert!(history.redo(&mut document, &mut Place::default()));
            document.flatten(0).assert_art("11.. .... .... ....");
        }
    }
}
