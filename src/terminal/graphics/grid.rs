//! Rectangles of cells and of pixels, as both protocols need them.

use std::collections::HashMap;
use std::io::Write;
use std::ops::Range;

use crate::picture::{Point, Rect};
use crate::ui::canvas::Surface;

/// Moves the terminal's cursor to a cell, counted from 0. Images are placed at the cursor.
pub fn move_cursor(cell: Point, out: &mut Vec<u8>) {
    _ = write!(out, "\x1b[{};{}H", cell.y + 1, cell.x + 1);
}

/// The cell of the screen that a surface starts on.
pub fn top_left_cell(surface: &Surface) -> Point {
    Point::new(surface.cells.x.into(), surface.cells.y.into())
}

/// The top left pixel of a cell.
pub fn first_pixel_of(cell: Point, cell_size: Point) -> Point {
    Point::new(cell.x * cell_size.x, cell.y * cell_size.y)
}

/// All the pixels of a rectangle of cells.
pub fn pixels_of(cells: Rect, cell_size: Point) -> Rect {
    let min = first_pixel_of(cells.min, cell_size);
    let max = first_pixel_of(cells.max, cell_size) + cell_size - Point::new(1, 1);
    Rect { min, max }
}

pub fn width(rect: Rect) -> usize {
    (rect.max.x - rect.min.x + 1) as usize
}

pub fn height(rect: Rect) -> usize {
    (rect.max.y - rect.min.y + 1) as usize
}

pub fn area(rect: Rect) -> usize {
    width(rect) * height(rect)
}

/// How far a point is from a rectangle, along the axis on which it is farther.
pub fn distance(rect: Rect, point: Point) -> i32 {
    let gap = rect.clamp(point) - point;
    gap.x.abs().max(gap.y.abs())
}

/// Covers the true cells of a grid with rectangles, none of which is larger than `max_size`.
///
/// Each row is split into runs. A run extends the rectangle above it if that has the same columns,
/// and otherwise starts a new one.
pub fn cover_with_rectangles(cells: &[bool], columns: usize, max_size: Point) -> Vec<Rect> {
    let mut rectangles: Vec<Rect> = Vec::new();
    // For the columns of each run in the row above, the position of its rectangle in the list.
    let mut runs_above: HashMap<Range<i32>, usize> = HashMap::new();
    for (y, row) in (0..).zip(cells.chunks(columns)) {
        let mut runs_here = HashMap::new();
        for run in true_runs(row, max_size.x as usize) {
            let index = match runs_above.get(&run) {
                Some(&index) if y - rectangles[index].min.y < max_size.y => {
                    rectangles[index].max.y = y;
                    index
                }
                _ => {
                    let min = Point::new(run.start, y);
                    let max = Point::new(run.end - 1, y);
                    rectangles.push(Rect { min, max });
                    rectangles.len() - 1
                }
            };
            runs_here.insert(run, index);
        }
        runs_above = runs_here;
    }
    rectangles
}

/// The columns of each run of true cells in a row. A run that is too long is cut into equal parts.
fn true_runs(row: &[bool], max_length: usize) -> Vec<Range<i32>> {
    let mut runs = Vec::new();
    let mut start = 0;
    for run in row.chunk_by(|a, b| a == b) {
        let part_count = run.len().div_ceil(max_length);
        let part_length = run.len().div_ceil(part_count);
        for part in run.chunks(part_length) {
            let end = start + part.len() as i32;
            if part[0] {
                runs.push(start..end);
            }
            start = end;
        }
    }
    runs
}
