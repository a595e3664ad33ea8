//! Flipping, turning, scaling and scrolling whole bitmaps.

use strum::{EnumString, VariantNames};

use super::{Bitmap, Point, Rect, Size};
use crate::task;

/// The direction of a flip.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Axis {
    /// Left and right change places.
    X,
    /// Top and bottom change places.
    Y,
}

/// A clockwise rotation by a multiple of 90 degrees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, VariantNames)]
pub enum Turn {
    #[strum(serialize = "90")]
    Quarter,
    #[strum(serialize = "180")]
    Half,
    #[strum(serialize = "270")]
    ThreeQuarters,
}

/// The index of a pixel that is known to be inside the bitmap.
fn pixel(bitmap: &Bitmap, x: i32, y: i32) -> u8 {
    bitmap.row(y)[x as usize]
}

/// The mirror image of a bitmap.
pub fn flip(bitmap: &Bitmap, axis: Axis) -> Bitmap {
    let Point { x: right, y: bottom } = bitmap.bounds().max;
    Bitmap::from_fn(bitmap.size(), |Point { x, y }| match axis {
        Axis::X => pixel(bitmap, right - x, y),
        Axis::Y => pixel(bitmap, x, bottom - y),
    })
}

/// A bitmap turned clockwise.
pub fn rotate(bitmap: &Bitmap, turn: Turn) -> Bitmap {
    let size = bitmap.size();
    let Point { x: right, y: bottom } = bitmap.bounds().max;
    match turn {
        Turn::Quarter => {
            Bitmap::from_fn(size.transposed(), |Point { x, y }| pixel(bitmap, y, bottom - x))
        }
        Turn::Half => Bitmap::from_fn(size, |Point { x, y }| pixel(bitmap, right - x, bottom - y)),
        Turn::ThreeQuarters => {
            Bitmap::from_fn(size.transposed(), |Point { x, y }| pixel(bitmap, right - y, x))
        }
    }
}

/// A bitmap stretched to a new size. Each new pixel takes the index of the old one under its
/// centre, so no index is invented.
pub fn scale(bitmap: &Bitmap, size: Size) -> Bitmap {
    let (old_width, old_height) = bitmap.size().signed();
    let (new_width, new_height) = size.signed();
    let source_columns: Vec<i32> =
        (0..new_width).map(|x| source_coordinate(x, old_width, new_width)).collect();

    let mut scaled = Bitmap::new(size, 0);
    for (y, row) in (0..).zip(scaled.rows_mut()) {
        task::cancel_point(row.len());
        let source_row = bitmap.row(source_coordinate(y, old_height, new_height));
        for (index, &source_x) in row.iter_mut().zip(&source_columns) {
            *index = source_row[source_x as usize];
        }
    }
    scaled
}

/// Along one axis of a scaled bitmap, the old pixel that lies under the centre of a new one.
fn source_coordinate(coordinate: i32, old_length: i32, new_length: i32) -> i32 {
    // The centre is at `coordinate + 1/2`. Doubling keeps that a whole number.
    (2 * coordinate + 1) * old_length / (2 * new_length)
}

/// A bitmap moved by an offset. What leaves at one edge comes back at the other.
pub fn scroll(bitmap: &Bitmap, offset: Point) -> Bitmap {
    let offset = bitmap.size().wrap(offset);
    let mut scrolled = bitmap.clone();
    scrolled.pixels_mut().rotate_right(offset.y as usize * bitmap.width());
    for row in scrolled.rows_mut() {
        row.rotate_right(offset.x as usize);
    }
    scrolled
}

/// The smallest rectangle around the pixels that are not `background`, or `None` if all are.
pub fn content_bounds(bitmap: &Bitmap, background: u8) -> Option<Rect> {
    let rows = (0..).zip(bitmap.rows());
    rows.filter_map(|(y, row)| row_content_bounds(row, y, background)).reduce(Rect::union)
}

/// The part of the row at `y` from its first to its last pixel that is not `background`.
fn row_content_bounds(row: &[u8], y: i32, background: u8) -> Option<Rect> {
    let left = row.iter().position(|&index| index != background)?;
    let right = row.iter().rposition(|&index| index != background)?;
    Some(Rect::spanning(Point::new(left as i32, y), Point::new(right as i32, y)))
}
