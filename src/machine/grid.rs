//! The division of a picture into numbered cells.

use crate::picture::{Point, Rect, Size};

/// Cells of one size that cover a picture, numbered in reading order. Those at the right and
/// bottom edges may reach beyond the picture.
#[derive(Clone, Copy)]
pub struct Grid {
    /// The size of each cell.
    pub cell: Size,
    pub columns: usize,
    pub rows: usize,
}

impl Grid {
    pub fn new(picture: Size, cell: Size) -> Self {
        let columns = picture.width().div_ceil(cell.width()) as usize;
        let rows = picture.height().div_ceil(cell.height()) as usize;
        Self { cell, columns, rows }
    }

    pub fn cell_count(self) -> usize {
        self.columns * self.rows
    }

    /// The number of the cell that holds a point, which must be inside the picture.
    pub fn number_at(self, point: Point) -> usize {
        let column = point.x as usize / self.cell.width() as usize;
        let row = point.y as usize / self.cell.height() as usize;
        row * self.columns + column
    }

    /// The pixels that the cell with this number covers.
    pub fn area(self, number: usize) -> Rect {
        let column = (number % self.columns) as i32;
        let row = (number / self.columns) as i32;
        let (width, height) = self.cell.signed();
        Rect::at(Point::new(column * width, row * height), self.cell)
    }
}
