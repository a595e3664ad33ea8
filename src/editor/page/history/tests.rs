//! What steps cost, and what is forgotten when they cost too much.

use super::*;
use crate::paint::{Patch, Region};
use crate::picture::{Bitmap, Edit, FrameEdit, Palette, Part, Point, Size};

/// A square picture with `count` dots along its top, each an undo step.
fn dots(side: u16, count: i32) -> (History, Document) {
    let mut document = Document::new(Bitmap::new(Size::fixed(side, side), 0), Palette::ega());
    let mut history = History::default();
    for x in 0..count {
        let dot = Patch::solid(Region::from_iter([Point::new(x, 0)]), 1);
        history.apply(Change::Pixels(CelIndex::default(), dot), &mut document);
        history.end_step();
    }
    (history, document)
}

/// Paints every pixel, as one step.
fn paint_all(history: &mut History, document: &mut Document, index: u8) {
    let bounds = document.size().bounds();
    let patch = Patch::solid(Region::rect(bounds, bounds), index);
    history.apply(Change::Pixels(CelIndex::default(), patch), document);
    history.end_step();
}

/// Replaces every bitmap, as a transform of the whole picture does.
fn replace_all(history: &mut History, document: &mut Document, index: u8) {
    let stack = document.stack.map_bitmaps(|bitmap| Bitmap::new(bitmap.size(), index));
    history.apply(Change::Part(Part::Stack(stack)), document);
    history.end_step();
}

fn undo(history: &mut History, document: &mut Document) -> bool {
    history.undo(document, &mut CelIndex::default())
}

#[test]
fn a_step_costs_the_same_on_any_picture() {
    assert_eq!(dots(4, 3).0.bytes, dots(4096, 3).0.bytes);
}

#[test]
fn a_step_of_many_transforms_keeps_one_picture() {
    let (mut history, mut document) = dots(100, 0);
    history.begin();
    for index in 1..50 {
        replace_all(&mut history, &mut document, index);
    }
    history.merge_own_steps(&mut document);
    history.commit(&mut document);
    assert!(history.bytes < 2 * 100 * 100);
    undo(&mut history, &mut document);
    assert_eq!(document.flatten(0).highest_index(), 0);
}

#[test]
fn forgotten_steps_leave_the_document_unsaved() {
    let (mut history, mut document) = dots(3, 3);
    history.set_budget(history.bytes / 3);
    history.stay_within_budget(&mut document);
    assert!(undo(&mut history, &mut document));
    assert!(!undo(&mut history, &mut document));
    document.flatten(0).assert_art("11. ... ...");
    assert!(!history.is_saved() && history.has_forgotten_oldest());
}

#[test]
fn a_frame_costs_its_pixels_only_while_history_alone_has_them() {
    let (mut history, mut document) = dots(100, 0);
    let mut kilobytes = |edit| {
        let before = history.bytes;
        for part in document.plan(Edit::Frames(edit)).unwrap().parts {
            history.apply(Change::Part(part), &mut document);
        }
        history.end_step();
        (history.bytes - before) / 1000
    };
    let edits = [
        FrameEdit::Add { after: 0, fill: 0 },
        FrameEdit::Duplicate(0),
        FrameEdit::Move { from: 2, to: 0 },
        FrameEdit::Remove(1),
        FrameEdit::Remove(1),
    ];
    assert_eq!(edits.map(&mut kilobytes), [0, 0, 0, 0, 10]);
    undo(&mut history, &mut document);
    assert!(history.bytes < 2000, "{}", history.bytes);
}

#[test]
fn a_stroke_that_outgrows_the_budget_becomes_one_copy_of_the_picture() {
    let (mut history, mut document) = dots(100, 0);
    history.set_budget(50_000);
    for index in 1..50 {
        history.continue_step(history.state());
        paint_all(&mut history, &mut document, index);
    }
    assert!(history.bytes <= 50_000, "{}", history.bytes);
}

#[test]
fn a_long_transaction_forgets_its_own_steps_and_no_earlier_one() {
    const BUDGET: usize = 100_000;
    for large_step in [paint_all, replace_all] {
        for rolls_back in [true, false] {
            let (mut history, mut document) = dots(100, 3);
            undo(&mut history, &mut document);
            let (before, bytes_before) = (document.clone(), history.bytes);
            history.set_budget(BUDGET);
            history.begin();
            for index in 1..=200 {
                large_step(&mut history, &mut document, index);
                assert!(history.bytes <= BUDGET, "{}", history.bytes);
            }

            // Its newest steps can be undone one by one, and the forgotten ones not at all.
            let mut index = 200;
            while undo(&mut history, &mut document) {
                index -= 1;
                assert_eq!(document.flatten(0).highest_index(), index);
            }
            assert!((190..198).contains(&index) && history.has_forgotten_next_undo());

            if rolls_back {
                history.roll_back(&mut document);
                assert_eq!((history.bytes, history.undone.len()), (bytes_before, 1));
            } else {
                history.commit(&mut document);
                assert!(undo(&mut history, &mut document));
            }
            assert_eq!(document, before);
            while undo(&mut history, &mut document) {}
            assert!(history.is_saved() && document.flatten(0).highest_index() == 0);
        }
    }
}
