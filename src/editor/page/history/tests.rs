//! What steps cost, and what is forgotten when they cost too much.

use super::*;
use crate::paint::{Patch, Region};
use crate::picture::{Bitmap, Edit, FrameEdit, Palette, Part, Point, Size};

/// A document and its history.
struct Fixture {
    history: History,
    document: Document,
}

impl Fixture {
    /// A square picture of index 0, with nothing to undo.
    fn blank(side: u16) -> Self {
        let bitmap = Bitmap::new(Size::fixed(side, side), 0);
        Self { history: History::default(), document: Document::new(bitmap, Palette::ega()) }
    }

    /// A square picture with three dots along its top, each an undo step.
    fn with_three_dots(side: u16) -> Self {
        let mut fixture = Self::blank(side);
        for x in 0..3 {
            fixture.paint(Region::from_iter([Point::new(x, 0)]), 1);
        }
        fixture
    }

    fn apply_as_step(&mut self, change: Change) {
        self.history.apply(change, &mut self.document);
        self.history.end_step();
    }

    fn paint(&mut self, region: Region, index: u8) {
        self.apply_as_step(Change::Pixels(CelIndex::default(), Patch::solid(region, index)));
    }

    /// Paints every pixel, as one step.
    fn paint_all(&mut self, index: u8) {
        let bounds = self.document.size().bounds();
        self.paint(Region::rect(bounds, bounds), index);
    }

    /// Replaces every bitmap as one step, as a transform of the whole picture does.
    fn replace_all(&mut self, index: u8) {
        let stack = self.document.stack.map_bitmaps(|bitmap| Bitmap::new(bitmap.size(), index));
        self.apply_as_step(Change::Part(Part::Stack(stack)));
    }

    /// Edits the frames as one step. Returns how many whole kilobytes that adds to the history.
    fn kilobytes_for(&mut self, edit: FrameEdit) -> usize {
        let bytes_before = self.history.bytes;
        let plan = self.document.plan(Edit::Frames(edit)).unwrap();
        for part in plan.parts {
            self.history.apply(Change::Part(part), &mut self.document);
        }
        self.history.end_step();
        (self.history.bytes - bytes_before) / 1000
    }

    fn undo(&mut self) -> bool {
        self.history.undo(&mut self.document, &mut CelIndex::default())
    }

    fn highest_index(&self) -> u8 {
        self.document.flatten(0).highest_index()
    }
}

#[test]
fn a_step_costs_the_same_on_any_picture() {
    let small = Fixture::with_three_dots(4);
    let large = Fixture::with_three_dots(4096);
    assert_eq!(small.history.bytes, large.history.bytes);
}

#[test]
fn a_step_of_many_transforms_keeps_one_picture() {
    let mut fixture = Fixture::blank(100);
    fixture.history.begin();
    for index in 1..50 {
        fixture.replace_all(index);
    }
    fixture.history.merge_own_steps(&mut fixture.document);
    fixture.history.commit(&mut fixture.document);

    let picture_bytes = 100 * 100;
    assert!(fixture.history.bytes < 2 * picture_bytes);
    fixture.undo();
    assert_eq!(fixture.highest_index(), 0);
}

#[test]
fn forgotten_steps_leave_the_document_unsaved() {
    let mut fixture = Fixture::with_three_dots(3);
    let one_step_bytes = fixture.history.bytes / 3;
    fixture.history.set_budget(one_step_bytes);
    fixture.history.stay_within_budget(&mut fixture.document);

    assert!(fixture.undo());
    assert!(!fixture.undo());
    fixture.document.flatten(0).assert_art("11. ... ...");
    assert!(!fixture.history.is_saved());
    assert!(fixture.history.has_forgotten_oldest());
}

#[test]
fn a_frame_costs_its_pixels_only_while_history_alone_has_them() {
    let mut fixture = Fixture::blank(100);
    assert_eq!(fixture.kilobytes_for(FrameEdit::Add { after: 0, fill: 0 }), 0);
    assert_eq!(fixture.kilobytes_for(FrameEdit::Duplicate(0)), 0);
    assert_eq!(fixture.kilobytes_for(FrameEdit::Move { from: 2, to: 0 }), 0);

    // Frames 1 and 2 share a bitmap, so the document has it until both are gone.
    assert_eq!(fixture.kilobytes_for(FrameEdit::Remove(1)), 0);
    assert_eq!(fixture.kilobytes_for(FrameEdit::Remove(1)), 10);

    fixture.undo();
    assert!(fixture.history.bytes < 2000, "{}", fixture.history.bytes);
}

#[test]
fn a_stroke_that_outgrows_the_budget_becomes_one_copy_of_the_picture() {
    const BUDGET: usize = 50_000;
    let mut fixture = Fixture::blank(100);
    fixture.history.set_budget(BUDGET);
    for index in 1..50 {
        fixture.history.continue_step(fixture.history.state());
        fixture.paint_all(index);
    }
    assert!(fixture.history.bytes <= BUDGET, "{}", fixture.history.bytes);
}

/// Makes a step that holds as many pixels as the picture, and fills the picture with an index.
type LargeStep = fn(&mut Fixture, u8);

const LARGE_STEPS: [LargeStep; 2] = [Fixture::paint_all, Fixture::replace_all];

/// Begins a transaction, makes far more steps in it than the budget holds, and undoes those that
/// have not been forgotten. The transaction stays open.
fn outgrow_budget_in_transaction(fixture: &mut Fixture, large_step: LargeStep) {
    const BUDGET: usize = 100_000;
    fixture.history.set_budget(BUDGET);
    fixture.history.begin();
    for index in 1..=200 {
        large_step(fixture, index);
        assert!(fixture.history.bytes <= BUDGET, "{}", fixture.history.bytes);
    }

    // Its newest steps can be undone one by one, and the forgotten ones not at all.
    let mut index = 200;
    while fixture.undo() {
        index -= 1;
        assert_eq!(fixture.highest_index(), index);
    }
    assert!((190..198).contains(&index), "{index}");
    assert!(fixture.history.has_forgotten_next_undo());
}

fn assert_undo_reaches_the_blank_picture(fixture: &mut Fixture) {
    while fixture.undo() {}
    assert!(fixture.history.is_saved());
    assert_eq!(fixture.highest_index(), 0);
}

#[test]
fn a_transaction_that_forgot_its_own_steps_rolls_back_with_every_earlier_one() {
    for large_step in LARGE_STEPS {
        let mut fixture = Fixture::with_three_dots(100);
        fixture.undo();
        let document_before = fixture.document.clone();
        let bytes_before = fixture.history.bytes;

        outgrow_budget_in_transaction(&mut fixture, large_step);
        fixture.history.roll_back(&mut fixture.document);

        assert_eq!(fixture.history.bytes, bytes_before);
        assert_eq!(fixture.history.undone.len(), 1);
        assert_eq!(fixture.document, document_before);
        assert_undo_reaches_the_blank_picture(&mut fixture);
    }
}

#[test]
fn the_forgotten_steps_of_a_transaction_are_undone_as_one_after_it_commits() {
    for large_step in LARGE_STEPS {
        let mut fixture = Fixture::with_three_dots(100);
        fixture.undo();
        let document_before = fixture.document.clone();

        outgrow_budget_in_transaction(&mut fixture, large_step);
        fixture.history.commit(&mut fixture.document);

        assert!(fixture.undo());
        assert_eq!(fixture.document, document_before);
        assert_undo_reaches_the_blank_picture(&mut fixture);
    }
}
