//! A rectangle of palette indices.

use std::slice::{ChunksExact, ChunksExactMut};

use super::{Point, Rect, Size};
use crate::task;

/// One palette index for each pixel, row by row from the top left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bitmap {
    size: Size,
    pixels: Vec<u8>,
}

impl Bitmap {
    /// A bitmap filled with one index.
    pub fn new(size: Size, index: u8) -> Self {
        Self { size, pixels: vec![index; size.area()] }
    }

    /// A bitmap of decoded pixels. Those that a truncated file lacks become index 0, and any
    /// beyond the size are dropped.
    pub(crate) fn from_pixels(size: Size, mut pixels: Vec<u8>) -> Self {
        pixels.resize(size.area(), 0);
        Self { size, pixels }
    }

    /// A bitmap whose pixels are given by a function, which is called in reading order.
    pub(crate) fn from_fn(size: Size, mut index_at: impl FnMut(Point) -> u8) -> Self {
        let mut pixels = Vec::with_capacity(size.area());
        let (width, height) = size.signed();
        for y in 0..height {
            pixels.extend((0..width).map(|x| index_at(Point::new(x, y))));
            task::cancel_point(width as usize);
        }
        Self { size, pixels }
    }

    /// The width and height.
    pub fn size(&self) -> Size {
        self.size
    }

    /// All indices, row by row.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// All indices, row by row, for changing.
    pub fn pixels_mut(&mut self) -> &mut [u8] {
        &mut self.pixels
    }

    pub(crate) fn width(&self) -> usize {
        self.size.width() as usize
    }

    pub(crate) fn bounds(&self) -> Rect {
        self.size.bounds()
    }

    /// The index at a point, or `None` if the point is outside the bitmap.
    pub(crate) fn get(&self, point: Point) -> Option<u8> {
        if !self.bounds().contains(point) {
            return None;
        }
        Some(self.row(point.y)[point.x as usize])
    }

    /// The indices of one row, which must exist.
    pub(crate) fn row(&self, y: i32) -> &[u8] {
        let width = self.width();
        let start = y as usize * width;
        &self.pixels[start..][..width]
    }

    /// The indices of one row, which must exist, for changing.
    pub(crate) fn row_mut(&mut self, y: i32) -> &mut [u8] {
        let width = self.width();
        let start = y as usize * width;
        &mut self.pixels[start..][..width]
    }

    /// The rows, from the top down.
    pub(crate) fn rows(&self) -> ChunksExact<'_, u8> {
        self.pixels.chunks_exact(self.width())
    }

    /// The rows, from the top down, for changing.
    pub(crate) fn rows_mut(&mut self) -> ChunksExactMut<'_, u8> {
        let width = self.width();
        self.pixels.chunks_exact_mut(width)
    }

    /// Copies `source` into this bitmap, with its top left corner at `corner`. What falls outside
    /// is clipped.
    pub(crate) fn blit(&mut self, source: &Self, corner: Point) {
        let Some(area) = Rect::at(corner, source.size).intersect(self.bounds()) else {
            return;
        };
        let width = (area.max.x - area.min.x + 1) as usize;
        let source_left = (area.min.x - corner.x) as usize;
        let target_left = area.min.x as usize;
        for y in area.min.y..=area.max.y {
            let source_pixels = &source.row(y - corner.y)[source_left..][..width];
            self.row_mut(y)[target_left..][..width].copy_from_slice(source_pixels);
        }
    }

    /// Draws a bitmap of the same size over this one, apart from its pixels of the `clear` index.
    pub(crate) fn overlay(&mut self, above: &Self, clear: u8) {
        for (below, &above) in self.pixels.iter_mut().zip(&above.pixels) {
            // Storing every pixel, changed or not, lets the compiler vectorise the loop.
            *below = if above == clear { *below } else { above };
        }
    }

    /// A copy of the area of this size whose top left corner is at `corner`. Where the area
    /// reaches outside the bitmap, the copy has the index `fill`.
    pub(crate) fn window(&self, corner: Point, size: Size, fill: u8) -> Self {
        let mut window = Self::new(size, fill);
        window.blit(self, -corner);
        window
    }

    /// A copy in which each index is replaced by its entry in a table.
    pub(crate) fn remapped(&self, table: &[u8; 256]) -> Self {
        let mut pixels = Vec::with_capacity(self.pixels.len());
        for row in self.rows() {
            pixels.extend(row.iter().map(|&index| table[usize::from(index)]));
            task::cancel_point(row.len());
        }
        Self { size: self.size, pixels }
    }

    /// The highest index that any pixel has.
    pub(crate) fn highest_index(&self) -> u8 {
        let mut highest = 0;
        for &index in &self.pixels {
            highest = highest.max(index);
        }
        highest
    }

    /// How many pixels have each index.
    pub(crate) fn histogram(&self) -> [u32; 256] {
        // Neighbouring pixels are counted in four different tables. With a single table, each
        // pixel in a run of one index would have to wait for the count of the pixel before it.
        let mut tables = [[0u32; 256]; 4];
        let (groups_of_four, rest) = self.pixels.as_chunks::<4>();
        for group in groups_of_four {
            for (table, &index) in tables.iter_mut().zip(group) {
                table[usize::from(index)] += 1;
            }
        }
        for &index in rest {
            tables[0][usize::from(index)] += 1;
        }
        std::array::from_fn(|index| tables.iter().map(|table| table[index]).sum())
    }
}
