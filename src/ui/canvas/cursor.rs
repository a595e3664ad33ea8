//! The cursor and the mouse pointer. They are thin lines, which no pixel can look like: among half
//! blocks, brackets in the cells on both sides of their pixel.

use super::{Dots, Figure};
use crate::picture::{Point, Rect, Rgb};
use crate::ui::{Dac, theme};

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

/// Lines of two tones around a pixel. One that is too small for a frame gets a tick on each side.
fn figure(pixel: Rect, [light, dark]: [Rgb; 2]) -> Figure {
    const SMALLEST_FRAME: i32 = 3;
    const TICK: i32 = 3;
    let own = Rect { min: Point::default(), max: pixel.max - pixel.min };
    let line = |x0, y0, x1, y1| Rect::spanning(Point::new(x0, y0), Point::new(x1, y1));
    let frame = |margin: i32| {
        let Rect { min, max } = own.grown(Point::new(margin, margin));
        [
            line(min.x, min.y, max.x, min.y),
            line(min.x, max.y, max.x, max.y),
            line(min.x, min.y, min.x, max.y),
            line(max.x, min.y, max.x, max.y),
        ]
    };
    let ticks = |gap: i32| {
        let (Point { x, y }, Point { x: right, y: bottom }) = (own.center(), own.max);
        let (near, far) = (gap, gap + TICK - 1);
        [
            line(-near, y, -far, y),
            line(right + near, y, right + far, y),
            line(x, -near, x, -far),
            line(x, bottom + near, x, bottom + far),
        ]
    };
    let side = own.max.x.min(own.max.y) + 1;
    let (inner, outer) = match side {
        ..SMALLEST_FRAME => (ticks(2), ticks(2 + TICK)),
        SMALLEST_FRAME..6 => (frame(1), frame(2)),
        _ => (frame(0), frame(1)),
    };
    let strokes =
        [inner.map(|stroke| (stroke, light)), outer.map(|stroke| (stroke, dark))].concat();
    Figure { at: pixel.min, strokes }
}

pub fn mark(dots: &mut Dots, pixel: Rect, dac: &Dac) {
    if dots.is_fine() {
        return dots.figures.push(figure(pixel, [Rgb::WHITE, Rgb::BLACK]));
    }
    for (at, glyph) in around(pixel, &CURSOR) {
        dots.signs.push((at, glyph, dots.rgb(at, dac).contrasting()));
    }
}

pub fn mark_pointer(dots: &mut Dots, pixel: Rect, dac: &Dac) {
    if dots.is_fine() {
        return dots.figures.push(figure(pixel, theme::POINTER));
    }
    for (at, glyph) in around(pixel, &POINTER) {
        let is_light = dots.rgb(at, dac).luma() > 170;
        dots.signs.insert(0, (at, glyph, theme::POINTER[usize::from(is_light)]));
    }
}
