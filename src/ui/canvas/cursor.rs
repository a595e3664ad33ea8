//! The cursor and the mouse pointer. Both are made of thin lines, which no pixel can look like.
//!
//! In half blocks, they are brackets in the cells on both sides of their pixel. In real pixels,
//! they are a [`Figure`] around it.

use crate::editor::view::HALF_BLOCK_CELL;
use crate::picture::{Point, Rect, Rgb};
use crate::ui::raster::{Dots, Figure, Symbol};
use crate::ui::{Dac, theme};

/// Draws the cursor around the pixel that has these dots.
pub fn draw_cursor(dots: &mut Dots, pixel_dots: Rect, dac: &Dac) {
    if dots.is_fine() {
        dots.figures.push(figure_around(pixel_dots, Rgb::WHITE, Rgb::BLACK));
        return;
    }
    for (position, text) in brackets_around(pixel_dots, &CURSOR_BRACKETS) {
        let color = dots.rgb_at(position, dac).contrasting();
        dots.symbols.push(Symbol { position, text, color });
    }
}

/// Draws the mouse pointer around the pixel that has these dots.
pub fn draw_pointer(dots: &mut Dots, pixel_dots: Rect, dac: &Dac) {
    const LIGHT_ABOVE_LUMA: u8 = 170;

    if dots.is_fine() {
        dots.figures.push(figure_around(pixel_dots, theme::POINTER_LIGHT, theme::POINTER_DARK));
        return;
    }
    for (position, text) in brackets_around(pixel_dots, &POINTER_BRACKETS) {
        let is_on_light = dots.rgb_at(position, dac).luma() > LIGHT_ABOVE_LUMA;
        let color = if is_on_light { theme::POINTER_DARK } else { theme::POINTER_LIGHT };
        // It goes first in the list, so that the cursor shows in a cell that both want.
        dots.symbols.insert(0, Symbol { position, text, color });
    }
}

/// The characters that enclose a pixel in half blocks. Each pair is the left and the right one.
struct Brackets {
    /// For the first of several rows of cells, or for a pixel in the lower half of a cell.
    top: [&'static str; 2],
    /// For the rows between the first and the last.
    middle: [&'static str; 2],
    /// For the last of several rows of cells, or for a pixel in the upper half of a cell.
    bottom: [&'static str; 2],
    /// For a pixel that is as tall as its one row of cells.
    whole: [&'static str; 2],
}

#[rustfmt::skip]
const CURSOR_BRACKETS: Brackets = Brackets {
    top:    ["┏", "┓"],
    middle: ["┃", "┃"],
    bottom: ["┗", "┛"],
    whole:  ["[", "]"],
};

#[rustfmt::skip]
const POINTER_BRACKETS: Brackets = Brackets {
    top:    ["╭", "╮"],
    middle: ["│", "│"],
    bottom: ["╰", "╯"],
    whole:  ["(", ")"],
};

/// The dots to the left and right of a pixel, each with its bracket. There is a pair for each row
/// of cells that the pixel is in.
fn brackets_around(pixel_dots: Rect, brackets: &Brackets) -> Vec<(Point, &'static str)> {
    let Rect { min, max } = pixel_dots;
    let first_row = min.y.div_euclid(HALF_BLOCK_CELL.y);
    let last_row = max.y.div_euclid(HALF_BLOCK_CELL.y);

    let mut placed = Vec::new();
    for row in first_row..=last_row {
        let top_of_cell = row * HALF_BLOCK_CELL.y;
        let [left, right] = if min.y == max.y {
            // The upright of a corner takes half of a cell: the half that the pixel is in.
            if min.y == top_of_cell { brackets.bottom } else { brackets.top }
        } else if first_row == last_row {
            brackets.whole
        } else if row == first_row {
            brackets.top
        } else if row == last_row {
            brackets.bottom
        } else {
            brackets.middle
        };
        let y = top_of_cell.max(min.y);
        placed.push((Point::new(min.x - 1, y), left));
        placed.push((Point::new(max.x + 1, y), right));
    }
    placed
}

/// The least width and height of a pixel that gets a frame, in dots. A smaller one gets ticks.
const MIN_SIZE_FOR_FRAME: i32 = 3;
/// The least width and height of a pixel that can spare its outermost dots for the frame.
const MIN_SIZE_FOR_INSET_FRAME: i32 = 6;
/// How far from a pixel its ticks start, in dots.
const TICK_DISTANCE: i32 = 2;
/// The length of each of a tick's two colours, in dots.
const TICK_LENGTH: i32 = 3;

/// Lines around a pixel, in two colours so that they show on any background.
fn figure_around(pixel_dots: Rect, inner_color: Rgb, outer_color: Rgb) -> Figure {
    // A figure's strokes are measured from its own position.
    let pixel = Rect { min: Point::ZERO, max: pixel_dots.max - pixel_dots.min };
    let size = pixel.max.x.min(pixel.max.y) + 1;
    let (inner_lines, outer_lines) = if size < MIN_SIZE_FOR_FRAME {
        (ticks(pixel, TICK_DISTANCE), ticks(pixel, TICK_DISTANCE + TICK_LENGTH))
    } else if size < MIN_SIZE_FOR_INSET_FRAME {
        (frame(pixel, 1), frame(pixel, 2))
    } else {
        (frame(pixel, 0), frame(pixel, 1))
    };

    let mut strokes = Vec::new();
    strokes.extend(inner_lines.map(|line| (line, inner_color)));
    strokes.extend(outer_lines.map(|line| (line, outer_color)));
    Figure { position: pixel_dots.min, strokes }
}

/// The four sides of a frame that is `distance` dots outside a pixel's outermost ones.
fn frame(pixel: Rect, distance: i32) -> [Rect; 4] {
    let Rect { min, max } = pixel.grown(Point::new(distance, distance));
    [
        horizontal_line(min.y, min.x, max.x),
        horizontal_line(max.y, min.x, max.x),
        vertical_line(min.x, min.y, max.y),
        vertical_line(max.x, min.y, max.y),
    ]
}

/// Four short lines that point at a pixel from each side, and start `distance` dots outside it.
fn ticks(pixel: Rect, distance: i32) -> [Rect; 4] {
    let Rect { min, max } = pixel;
    let center = pixel.center();
    let near = distance;
    let far = distance + TICK_LENGTH - 1;
    [
        horizontal_line(center.y, min.x - far, min.x - near),
        horizontal_line(center.y, max.x + near, max.x + far),
        vertical_line(center.x, min.y - far, min.y - near),
        vertical_line(center.x, max.y + near, max.y + far),
    ]
}

fn horizontal_line(y: i32, left: i32, right: i32) -> Rect {
    Rect::spanning(Point::new(left, y), Point::new(right, y))
}

fn vertical_line(x: i32, top: i32, bottom: i32) -> Rect {
    Rect::spanning(Point::new(x, top), Point::new(x, bottom))
}
