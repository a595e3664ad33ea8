//! The pixels of the model's screen.

use crate::picture::Point;

/// The size of the model's cells in pixels.
pub const CELL: Point = Point::new(4, 7);
pub const CELL_WIDTH: usize = CELL.x as usize;
pub const CELL_HEIGHT: usize = CELL.y as usize;

/// The cell that the cursor is on, counted from 0.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub column: usize,
    pub row: usize,
}

impl Cursor {
    /// The leftmost pixel of the cell.
    pub fn left(self) -> usize {
        self.column * CELL_WIDTH
    }

    /// The topmost pixel of the cell.
    pub fn top(self) -> usize {
        self.row * CELL_HEIGHT
    }
}

/// A rectangle of pixels, each of which is `None` where no image shows.
#[derive(Clone, Default)]
pub struct Pixels {
    pub width: usize,
    pub colors: Vec<Option<u32>>,
}

impl Pixels {
    pub fn height(&self) -> usize {
        self.colors.len() / self.width
    }

    pub fn row(&self, y: usize) -> &[Option<u32>] {
        &self.colors[y * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, y: usize) -> &mut [Option<u32>] {
        &mut self.colors[y * self.width..][..self.width]
    }
}

/// Parses numbers that are separated by semicolons. One that is left out counts as 0.
pub fn parse_numbers(text: &str) -> Vec<usize> {
    text.split(';').map(|number| number.parse().unwrap_or(0)).collect()
}
