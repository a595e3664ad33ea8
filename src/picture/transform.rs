//! Flipping, turning, scaling and scrolling whole bitmaps.

use strum::{EnumString, VariantNames};

use super::{Bitmap, Point, Rect, Size};
use crate::task;

#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Axis {
    /// Left and right change places.
    X,
    Y,
}

/// Clockwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, EnumString, VariantNames)]
pub enum Turn {
    #[strum(serialize = "90")]
    Quarter,
    #[strum(serialize = "180")]
    Half,
    #[strum(serialize = "270")]
    ThreeQuarters,
}

fn at(bitmap: &Bitmap, x: i32, y: i32) -> u8 {
    bitmap.row(y)[x as usize]
}

pub fn flip(bitmap: &Bitmap, axis: Axis) -> Bitmap {
    let max = bitmap.bounds().max;
    Bitmap::from_fn(bitmap.size(), |Point { x, y }| {
        if axis == Axis::X { at(bitmap, max.x - x, y) } else { at(bitmap, x, max.y - y) }
    })
}

pub fn rotate(bitmap: &Bitmap, turn: Turn) -> Bitmap {
    let (size, max) = (bitmap.size(), bitmap.bounds().max);
    match turn {
        Turn::Quarter => Bitmap::from_fn(size.turned(), |Point { x, y }| at(bitmap, y, max.y - x)),
        Turn::Half => Bitmap::from_fn(size, |Point { x, y }| at(bitmap, max.x - x, max.y - y)),
        Turn::ThreeQuarters => {
            Bitmap::from_fn(size.turned(), |Point { x, y }| at(bitmap, max.x - y, x))
        }
    }
}

/// Each new pixel takes the old one under its centre, so no index is invented.
pub fn scale(bitmap: &Bitmap, size: Size) -> Bitmap {
    let (old, new) = (bitmap.size().signed(), size.signed());
    let source = |place: i32, old: i32, new: i32| (2 * place + 1) * old / (2 * new);
    let columns: Vec<i32> = (0..new.0).map(|x| source(x, old.0, new.0)).collect();
    let mut scaled = Bitmap::new(size, 0);
    for (y, row) in (0..).zip(scaled.rows_mut()) {
        let from = bitmap.row(source(y, old.1, new.1));
        task::cancel_point(row.len());
        row.iter_mut().zip(&columns).for_each(|(pixel, &x)| *pixel = from[x as usize]);
    }
    scaled
}

/// Moves the picture; what leaves at one edge comes back at the other.
pub fn scroll(bitmap: &Bitmap, by: Point) -> Bitmap {
    let (by, mut scrolled) = (bitmap.size().wrap(by), bitmap.clone());
    scrolled.pixels_mut().rotate_right(by.y as usize * bitmap.width());
    scrolled.rows_mut().for_each(|row| row.rotate_right(by.x as usize));
    scrolled
}

/// The smallest rectangle around the pixels that are not `background`.
pub fn content(bitmap: &Bitmap, background: u8) -> Option<Rect> {
    let extent = |(y, row): (i32, &[u8])| {
        let (left, right) = (
            row.iter().position(|&index| index != background)?,
            row.iter().rposition(|&index| index != background)?,
        );
        Some(Rect::spanning(Point::new(left as i32, y), Point::new(right as i32, y)))
    };
    (0..).zip(bitmap.rows()).filter_map(extent).reduce(Rect::union)
}
