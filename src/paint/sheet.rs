//! Sheets: equal cells in reading order.

use std::borrow::Borrow;

use crate::picture::{Bitmap, Point, Size, SizeError};

/// The top left corner of each cell; none unless the cells fill the sheet exactly.
pub fn corners(sheet: Size, cell: Size) -> Option<impl ExactSizeIterator<Item = Point> + Clone> {
    let whole =
        sheet.width().is_multiple_of(cell.width()) && sheet.height().is_multiple_of(cell.height());
    let columns = (sheet.width() / cell.width()) as usize;
    whole.then(|| (0..sheet.area() / cell.area()).map(move |number| corner(number, columns, cell)))
}

fn corner(number: usize, columns: usize, cell: Size) -> Point {
    Point::new(
        (number % columns) as i32 * cell.signed().0,
        (number / columns) as i32 * cell.signed().1,
    )
}

/// A sheet of at most `columns` cells a row. What is left of the last row is `fill`.
pub fn assemble(
    cells: impl ExactSizeIterator<Item = impl Borrow<Bitmap>>,
    cell: Size,
    columns: usize,
    fill: u8,
) -> Result<Bitmap, SizeError> {
    let columns = columns.min(cells.len()).max(1);
    let side =
        |count: usize, each: u32| u32::try_from(count).unwrap_or(u32::MAX).saturating_mul(each);
    let mut sheet = Bitmap::new(
        Size::new(side(columns, cell.width()), side(cells.len().div_ceil(columns), cell.height()))?,
        fill,
    );
    cells
        .enumerate()
        .for_each(|(number, bitmap)| sheet.blit(bitmap.borrow(), corner(number, columns, cell)));
    Ok(sheet)
}
