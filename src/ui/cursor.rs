//! The cursor and the mouse pointer among half blocks. They are brackets of thin lines, which no
//! pixel can look like, in the cells on both sides of their pixel.

use super::dots::Dots;
use super::{Dac, theme};
use crate::picture::{Point, Rect};

/// Left and right: for a cell's upper half or a frame's foot, its lower half or a frame's head,
/// a whole cell, and the rows between a head and a foot.
struct Brackets {
    foot: [&'static str; 2],
    head: [&'static str; 2],
    whole: [&'static str; 2],
    between: [&'static str; 2],
}

const CURSOR: Brackets =
    Brackets {
        foot: ["┗", "┛"], head: ["┏", "┓"], whole: ["[", "]"], between: ["┃", "┃"]
    };
const POINTER: Brackets =
    Brackets {
        foot: ["╰", "╯"], head: ["╭", "╮"], whole: ["(", ")"], between: ["│", "│"]
    };

/// For each row of cells that a pixel is in, the dots beside it and their glyphs.
fn around(pixel: Rect, brackets: &Brackets) -> Vec<(Point, &'static str)> {
    let (first, last) = (pixel.min.y.div_euclid(2), pixel.max.y.div_euclid(2));
    let pair = |row: i32| {
        let [left, right] = match (row == first, row == last) {
            (true, true) if pixel.min.y < pixel.max.y => brackets.whole,
            (true, true) if pixel.min.y % 2 == 0 => brackets.foot,
            (true, _) => brackets.head,
            (false, true) => brackets.foot,
            (false, false) => brackets.between,
        };
        let y = (2 * row).max(pixel.min.y);
        [(Point::new(pixel.min.x - 1, y), left), (Point::new(pixel.max.x + 1, y), right)]
    };
    (first..=last).flat_map(pair).collect()
}

pub fn mark(dots: &mut Dots, pixel: Rect, dac: &Dac) {
    for (at, glyph) in around(pixel, &CURSOR) {
        dots.sign(at, glyph, dots.rgb(at, dac).contrast());
    }
}

pub fn mark_pointer(dots: &mut Dots, pixel: Rect, dac: &Dac) {
    for (at, glyph) in around(pixel, &POINTER) {
        let is_light = dots.rgb(at, dac).luma() > 170;
        dots.sign(at, glyph, theme::POINTER[usize::from(is_light)]);
    }
}
