//! Where the images go on a sheet.

use super::Options;
use crate::codec::{Result, unfit};
use crate::picture::{Bitmap, Point, Size};

#[derive(Clone, Copy)]
pub(crate) enum Layout {
    /// A grid of at most so many, in cells as large as the largest image.
    Columns(usize),
    /// Shelves, the tallest images first, in about a square.
    Packed,
}

/// The top left corner of each box.
fn corners(boxes: &[(i64, i64)], layout: Layout) -> Vec<(i64, i64)> {
    let (widest, tallest) =
        boxes.iter().fold((0, 0), |most, own| (own.0.max(most.0), own.1.max(most.1)));
    if let Layout::Columns(columns) = layout {
        let columns = columns.clamp(1, boxes.len()) as i64;
        return (0..boxes.len() as i64)
            .map(|number| (number % columns * widest, number / columns * tallest))
            .collect();
    }
    let side = boxes.iter().map(|(width, height)| width * height).sum::<i64>().isqrt();
    let mut order: Vec<usize> = (0..boxes.len()).collect();
    order.sort_by_key(|&number| -boxes[number].1);
    let (mut corners, mut x, mut y, mut next_shelf) = (vec![(0, 0); boxes.len()], 0, 0, 0);
    for number in order {
        if x >= side {
            (x, y) = (0, next_shelf);
        }
        corners[number] = (x, y);
        (x, next_shelf) = (x + boxes[number].0, next_shelf.max(y + boxes[number].1));
    }
    corners
}

/// The sheet, and where each image's own pixels start on it.
pub(super) fn arrange(
    images: &[Bitmap],
    options: &Options,
    fill: u8,
) -> Result<(Bitmap, Vec<Point>)> {
    let (border, padding) = (i32::from(options.extrude), i64::from(options.padding));
    let side = |pixels: i32| i64::from(pixels + 2 * border) + padding;
    let boxes: Vec<_> = images
        .iter()
        .map(|image| (side(image.size().signed().0), side(image.size().signed().1)))
        .collect();
    let corners = corners(&boxes, options.layout);
    let ends = corners
        .iter()
        .zip(&boxes)
        .map(|(at, size)| (at.0 + size.0 - padding, at.1 + size.1 - padding));
    let (width, height) = ends.fold((1, 1), |most, end| (end.0.max(most.0), end.1.max(most.1)));
    let [width, height] = [width, height].map(|side| u32::try_from(side).unwrap_or(u32::MAX));
    let size = Size::new(width, height).map_err(|error| {
        unfit(format!("the sheet is too large: {error}; pack it, or choose other columns"))
    })?;

    let corners: Vec<Point> =
        corners.iter().map(|&(x, y)| Point::new(x as i32 + border, y as i32 + border)).collect();
    let mut sheet = Bitmap::new(size, fill);
    for (image, &corner) in images.iter().zip(&corners) {
        // Shifted copies leave their edges around the image: those for the corners, then for the sides.
        let around = [(-1, -1), (1, -1), (-1, 1), (1, 1), (-1, 0), (1, 0), (0, -1), (0, 1)];
        for (x, y) in around.into_iter().filter(|_| options.extrude).chain([(0, 0)]) {
            sheet.blit(image, corner + Point::new(x, y));
        }
    }
    Ok((sheet, corners))
}
