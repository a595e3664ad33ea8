//! Tests of the machines' rules, on small pictures.

use super::{Machine, Survey};
use crate::picture::{Bitmap, CelIndex, Document, Palette, Point, Rect, Size};

/// A pixel to paint.
#[derive(Clone, Copy)]
struct Dot {
    index: u8,
    point: Point,
}

fn dot(index: u8, x: i32, y: i32) -> Dot {
    Dot { index, point: Point::new(x, y) }
}

fn paint(document: &mut Document, Dot { index, point }: Dot) {
    document.cel_mut(CelIndex::default()).row_mut(point.y)[point.x as usize] = index;
}

/// A picture of 32×16 pixels of index 0, with some dots on it.
fn picture(dots: &[Dot]) -> Document {
    let mut document = Document::new(Bitmap::new(Size::fixed(32, 16), 0), Palette::vga());
    for &dot in dots {
        paint(&mut document, dot);
    }
    document
}

fn survey(machine: &str, document: &Document) -> Survey {
    Survey::new(*Machine::named(machine).unwrap(), document, 0)
}

fn fault_messages(survey: &Survey) -> Vec<String> {
    survey.faults().map(|fault| fault.to_string()).collect()
}

#[track_caller]
fn assert_no_fault(machine: &str, dots: &[Dot]) {
    let messages = fault_messages(&survey(machine, &picture(dots)));
    assert!(messages.is_empty(), "{messages:?}");
}

#[track_caller]
fn assert_one_fault(machine: &str, dots: &[Dot], message_start: &str) {
    let messages = fault_messages(&survey(machine, &picture(dots)));
    assert_eq!(messages.len(), 1, "{messages:?}");
    assert!(messages[0].starts_with(message_start), "{messages:?}");
}

#[test]
fn a_cell_of_two_colors_has_no_room_for_a_third() {
    assert_one_fault("zx", &[dot(1, 9, 9), dot(2, 10, 9)], "8,8: 3 colours (0, 1, 2)");
    assert_one_fault("msx2", &[dot(1, 0, 0), dot(2, 0, 1), dot(3, 1, 1)], "0,1: 3 colours");
}

#[test]
fn the_spectrums_black_is_both_bright_and_normal() {
    assert_no_fault("zx", &[dot(9, 0, 0), dot(8, 1, 0), dot(2, 8, 0)]);
}

#[test]
fn a_spectrum_cell_cannot_mix_bright_and_normal() {
    let cell = Rect::at(Point::ZERO, Size::fixed(8, 8));
    let mut dots: Vec<Dot> = cell.points().map(|point| Dot { index: 1, point }).collect();
    dots.push(dot(10, 0, 0));
    assert_one_fault("zx", &dots, "0,0: a bright");
}

#[test]
fn an_index_beyond_the_machines_colors_is_a_fault() {
    assert_one_fault("c64-hires", &[dot(16, 30, 0)], "24,0: an index over 15");
    assert_one_fault("gb", &[dot(4, 0, 0)], "0,0: an index over 3");
}

#[test]
fn a_multicolor_cell_has_three_colors_besides_the_background() {
    let first_cell = [dot(1, 0, 0), dot(2, 1, 0), dot(3, 2, 0)];
    let second_cell = [dot(4, 4, 0), dot(5, 5, 0), dot(6, 6, 0)];
    assert_no_fault("c64-multicolor", &[first_cell, second_cell].concat());

    let four_colors = [dot(1, 4, 0), dot(2, 5, 0), dot(3, 6, 0), dot(4, 7, 0)];
    assert_one_fault("c64-multicolor", &four_colors, "4,0: 5 colours");
}

#[test]
fn a_cell_has_only_one_palette() {
    assert_one_fault("gbc", &[dot(5, 0, 0)], "0,0: colours of 2 palettes (0, 1)");
    assert_one_fault("nes", &[dot(1, 0, 0), dot(5, 15, 15)], "0,0: colours of 2");
}

#[test]
fn the_palettes_of_the_nes_share_their_first_color() {
    assert_one_fault("nes", &[dot(4, 16, 0)], "16,0: a palette's first");
}

#[test]
fn a_clear_first_entry_goes_with_any_palette() {
    assert_no_fault("md", &[dot(17, 0, 0), dot(32, 1, 0), dot(1, 8, 0)]);
}

#[test]
fn mirrored_tiles_are_one_tile_in_any_palette_if_the_machine_can_flip_them() {
    let in_two_palettes = picture(&[dot(1, 0, 0), dot(17, 15, 0), dot(1, 16, 7)]);
    assert_eq!(survey("snes", &in_two_palettes).tile_count(), Some(2));

    let in_one_palette = picture(&[dot(1, 0, 0), dot(1, 15, 0), dot(1, 16, 7)]);
    assert_eq!(survey("gb", &in_one_palette).tile_count(), Some(4));
}

#[test]
fn an_update_finds_the_same_as_a_new_survey() {
    for machine in Machine::names() {
        let mut document = picture(&[]);
        let mut updated = survey(machine, &document);
        for dot in [dot(1, 25, 9), dot(6, 26, 9), dot(200, 3, 12), dot(0, 26, 9)] {
            paint(&mut document, dot);
            updated.update(&document, 0, Rect::spanning(dot.point, dot.point));

            let new = survey(machine, &document);
            assert_eq!(fault_messages(&updated), fault_messages(&new), "{machine}");
            assert_eq!(updated.tile_count(), new.tile_count(), "{machine}");
        }
    }
}
