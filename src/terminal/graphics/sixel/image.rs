//! Sending a rectangle of a surface's cells as sixel images.

use super::dialect::Dialect;
use super::pitch::GridPitch;
use super::wire;
use crate::picture::{Point, Rect};
use crate::terminal::graphics::grid::{self, pixels_of, top_left_cell};
use crate::ui::canvas::Surface;

/// Keeps 3 bits of red, 3 of green and 2 of blue, which leaves at most 256 colours.
const RGB_332_MASK: u32 = 0xE0_E0_C0;

/// A rectangle of pixels that has been cut out of a surface.
struct Cutout {
    pixels: Vec<u32>,
    width: usize,
}

/// Sends some cells of a surface as one image, or as several if they have too many colours for one.
///
/// `move_cursor` must write what puts the terminal's cursor on the given cell of the surface.
pub fn send(
    surface: &Surface,
    cells: Rect,
    dialect: Dialect,
    move_cursor: &dyn Fn(Point, &mut Vec<u8>),
    out: &mut Vec<u8>,
) {
    let Cutout { pixels, width } = match dialect.fractional_cells {
        Some(pitch) => cut_out_stretched(surface, cells, pitch),
        None => cut_out(surface, cells),
    };
    let length_before = out.len();
    move_cursor(cells.min, out);
    if wire::write_image(&pixels, width, out).is_ok() {
        return;
    }

    let is_single_cell = cells.min == cells.max;
    if is_single_cell {
        // A cell cannot be split, so it has to make do with fewer colours.
        let reduced: Vec<u32> = pixels.iter().map(|pixel| pixel & RGB_332_MASK).collect();
        _ = wire::write_image(&reduced, width, out);
        return;
    }

    // Take back the move of the cursor, since each half makes its own.
    out.truncate(length_before);
    for half in split_in_half(cells) {
        send(surface, half, dialect, move_cursor, out);
    }
}

/// Splits a rectangle of several cells across its longer side. A cell is about twice as high as
/// wide.
fn split_in_half(cells: Rect) -> [Rect; 2] {
    let Rect { min, max } = cells;
    let center = cells.center();
    let is_wide = max.x - min.x > 2 * (max.y - min.y);
    if is_wide {
        let left = Rect { min, max: Point::new(center.x, max.y) };
        let right = Rect { min: Point::new(center.x + 1, min.y), max };
        [left, right]
    } else {
        let top = Rect { min, max: Point::new(max.x, center.y) };
        let bottom = Rect { min: Point::new(min.x, center.y + 1), max };
        [top, bottom]
    }
}

/// Copies the pixels of some cells.
fn cut_out(surface: &Surface, cells: Rect) -> Cutout {
    let area = pixels_of(cells, surface.cell_size);
    let mut pixels = Vec::new();
    for y in area.min.y..=area.max.y {
        pixels.extend(surface.row(area, y));
    }
    Cutout { pixels, width: grid::width(area) }
}

/// Copies the pixels of some cells, stretched to fill cells that are not a whole number of pixels.
fn cut_out_stretched(surface: &Surface, cells: Rect, pitch: GridPitch) -> Cutout {
    let area = pixels_of(cells, surface.cell_size);
    let on_screen = cells.moved(top_left_cell(surface));
    let source_columns = pitch.horizontal.source_pixels(on_screen.min.x..on_screen.max.x + 1);
    let source_rows = pitch.vertical.source_pixels(on_screen.min.y..on_screen.max.y + 1);

    let mut pixels = Vec::new();
    for y in source_rows {
        let row = surface.row(area, area.min.y + y as i32);
        pixels.extend(source_columns.iter().map(|&x| row[x]));
    }
    Cutout { pixels, width: source_columns.len() }
}

/// Adds as many cells around some cells of a surface as it takes for their image to leave no gap.
/// Only cells that are not a whole number of pixels need any.
pub fn widen_to_avoid_gaps(surface: &Surface, cells: Rect, dialect: Dialect) -> Rect {
    let Some(pitch) = dialect.fractional_cells else { return cells };

    // The gaps depend on where the cells are on the screen, so this works in the screen's cells.
    let corner = top_left_cell(surface);
    let Rect { min, max } = cells.moved(corner);
    let is_visible = |x, y| is_cell_visible(surface, Point::new(x, y) - corner);

    let is_column_visible = |x| (min.y..=max.y).all(|y| is_visible(x, y));
    let columns = pitch.horizontal.cells_to_send(min.x..max.x + 1, is_column_visible);
    let is_row_visible = |y| columns.clone().all(|x| is_visible(x, y));
    let rows = pitch.vertical.cells_to_send(min.y..max.y + 1, is_row_visible);

    Rect {
        min: Point::new(columns.start, rows.start) - corner,
        max: Point::new(columns.end - 1, rows.end - 1) - corner,
    }
}

/// Whether a cell, counted from a surface's top left one, is inside the surface and is not covered.
fn is_cell_visible(surface: &Surface, cell: Point) -> bool {
    let columns = i32::from(surface.cells.width);
    let rows = i32::from(surface.cells.height);
    let is_inside = (0..columns).contains(&cell.x) && (0..rows).contains(&cell.y);
    is_inside && surface.visible[(cell.y * columns + cell.x) as usize]
}
