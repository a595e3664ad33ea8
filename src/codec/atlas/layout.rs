//! Deciding where the images go on a sprite sheet, and drawing them there.

use std::cmp::Reverse;

use super::Options;
use crate::codec::{Result, unfit};
use crate::picture::{Bitmap, Point, Size};

/// How the images are arranged on a sheet.
#[derive(Clone, Copy)]
pub(crate) enum Layout {
    /// A grid with at most this many columns, whose cells are as large as the largest image.
    Columns(usize),
    /// Rows of different heights, with the tallest images first, that make up roughly a square.
    Packed,
}

/// The room that one image takes on the sheet, including its extruded edge and the padding to its
/// right and below it. The numbers have 64 bits, since the sheet may turn out far too large.
struct SheetSlot {
    x: i64,
    y: i64,
    width: i64,
    height: i64,
}

/// Draws `images` on a new sheet whose other pixels have the index `fill`. Returns the sheet, and
/// where the top left pixel of each image is on it.
pub(super) fn arrange(
    images: &[Bitmap],
    options: &Options,
    fill: u8,
) -> Result<(Bitmap, Vec<Point>)> {
    let border = if options.extrude { 1 } else { 0 };
    let padding = i64::from(options.padding);
    let slot_side = |image_side: u32| i64::from(image_side) + 2 * border + padding;
    let slot_for = |image: &Bitmap| SheetSlot {
        x: 0,
        y: 0,
        width: slot_side(image.size().width()),
        height: slot_side(image.size().height()),
    };

    let mut slots: Vec<SheetSlot> = images.iter().map(slot_for).collect();
    match options.layout {
        Layout::Columns(columns) => place_in_grid(&mut slots, columns),
        Layout::Packed => place_on_shelves(&mut slots),
    }

    let mut sheet = Bitmap::new(sheet_size(&slots, padding)?, fill);
    let mut corners = Vec::with_capacity(images.len());
    for (image, slot) in images.iter().zip(&slots) {
        let corner = Point::new((slot.x + border) as i32, (slot.y + border) as i32);
        if options.extrude {
            extrude_edge(&mut sheet, image, corner);
        }
        sheet.blit(image, corner);
        corners.push(corner);
    }
    Ok((sheet, corners))
}

/// Puts the slots in a grid, in reading order.
fn place_in_grid(slots: &mut [SheetSlot], max_columns: usize) {
    let columns = max_columns.clamp(1, slots.len());
    let cell_width = slots.iter().map(|slot| slot.width).max().unwrap_or(0);
    let cell_height = slots.iter().map(|slot| slot.height).max().unwrap_or(0);
    for (number, slot) in slots.iter_mut().enumerate() {
        slot.x = (number % columns) as i64 * cell_width;
        slot.y = (number / columns) as i64 * cell_height;
    }
}

/// Puts the slots side by side, from the tallest to the shortest. A new shelf starts whenever the
/// last one is as wide as a square of the slots' total area.
fn place_on_shelves(slots: &mut [SheetSlot]) {
    let total_area: i64 = slots.iter().map(|slot| slot.width * slot.height).sum();
    let shelf_width = total_area.isqrt();

    let mut tallest_first: Vec<&mut SheetSlot> = slots.iter_mut().collect();
    tallest_first.sort_by_key(|slot| Reverse(slot.height));

    let mut x = 0;
    let mut shelf_top = 0;
    let mut next_shelf_top = 0;
    for slot in tallest_first {
        if x >= shelf_width {
            x = 0;
            shelf_top = next_shelf_top;
        }
        slot.x = x;
        slot.y = shelf_top;
        x += slot.width;
        next_shelf_top = next_shelf_top.max(shelf_top + slot.height);
    }
}

/// The size of a sheet that holds all slots. It needs no padding at its own edges.
fn sheet_size(slots: &[SheetSlot], padding: i64) -> Result<Size> {
    let mut width = 1;
    let mut height = 1;
    for slot in slots {
        width = width.max(slot.x + slot.width - padding);
        height = height.max(slot.y + slot.height - padding);
    }

    let saturated = |side: i64| u32::try_from(side).unwrap_or(u32::MAX);
    Size::new(saturated(width), saturated(height)).map_err(|error| {
        unfit(format!("the sheet is too large: {error}; pack it, or choose other columns"))
    })
}

/// Repeats the outermost pixels of `image` around the place where it is about to be drawn.
///
/// This draws the whole image shifted by one pixel in each direction, of which only the edges stay
/// in sight. The diagonal shifts go first, since they are only right at the corners.
fn extrude_edge(sheet: &mut Bitmap, image: &Bitmap, corner: Point) {
    let diagonal_shifts = [(-1, -1), (1, -1), (-1, 1), (1, 1)];
    let straight_shifts = [(-1, 0), (1, 0), (0, -1), (0, 1)];
    for (dx, dy) in diagonal_shifts.into_iter().chain(straight_shifts) {
        sheet.blit(image, corner + Point::new(dx, dy));
    }
}
