//! A rectangle of palette indices.

use super::{Point, Rect, Size};
use crate::task;

/// One palette index a pixel, row by row from the top left.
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

    /// Takes over decoded pixels; those that a truncated file lacks become index 0.
    pub(crate) fn from_pixels(size: Size, mut pixels: Vec<u8>) -> Self {
        pixels.resize(size.area(), 0);
        Self { size, pixels }
    }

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

    pub(crate) fn get(&self, point: Point) -> Option<u8> {
        self.bounds().contains(point).then(|| self.row(point.y)[point.x as usize])
    }

    pub(crate) fn row(&self, y: i32) -> &[u8] {
        &self.pixels[y as usize * self.width()..][..self.width()]
    }

    pub(crate) fn row_mut(&mut self, y: i32) -> &mut [u8] {
        let width = self.width();
        &mut self.pixels[y as usize * width..][..width]
    }

    pub(crate) fn rows(&self) -> std::slice::ChunksExact<'_, u8> {
        self.pixels.chunks_exact(self.width())
    }

    pub(crate) fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, u8> {
        let width = self.width();
        self.pixels.chunks_exact_mut(width)
    }

    /// Copies `source` with its top left corner at `at`, clipped to this bitmap.
    pub(crate) fn blit(&mut self, source: &Self, at: Point) {
        let Some(area) = Rect::at(at, source.size).intersect(self.bounds()) else { return };
        let (left, right) = (area.min.x as usize, area.max.x as usize);
        for y in area.min.y..=area.max.y {
            let from = &source.row(y - at.y)[(area.min.x - at.x) as usize..];
            self.row_mut(y)[left..=right].copy_from_slice(&from[..=right - left]);
        }
    }

    /// Puts a bitmap of the same size on top, apart from its pixels of the `clear` index.
    pub(crate) fn overlay(&mut self, above: &Self, clear: u8) {
        for (below, &above) in self.pixels.iter_mut().zip(&above.pixels) {
            *below = if above == clear { *below } else { above };
        }
    }

    /// The part of `size` that starts at `from`; what lies outside this bitmap is `fill`.
    pub(crate) fn window(&self, from: Point, size: Size, fill: u8) -> Self {
        let mut window = Self::new(size, fill);
        window.blit(self, Point::default() - from);
        window
    }

    /// The bitmap with each index looked up in a table.
    pub(crate) fn translated(&self, table: &[u8; 256]) -> Self {
        let mut pixels = Vec::with_capacity(self.pixels.len());
        for row in self.rows() {
            pixels.extend(row.iter().map(|&index| table[usize::from(index)]));
            task::cancel_point(row.len());
        }
        Self { size: self.size, pixels }
    }

    pub(crate) fn highest_index(&self) -> u8 {
        self.pixels.iter().fold(0, |highest, &index| highest.max(index))
    }

    /// How many pixels have each index.
    pub(crate) fn histogram(&self) -> [u32; 256] {
        // Four tables, so that a run of one index does not wait on a single counter.
        let mut tables = [[0u32; 256]; 4];
        let (quads, rest) = self.pixels.as_chunks::<4>();
        for quad in quads {
            for (table, &index) in tables.iter_mut().zip(quad) {
                table[usize::from(index)] += 1;
            }
        }
        rest.iter().for_each(|&index| tables[0][usize::from(index)] += 1);
        std::array::from_fn(|index| tables.iter().map(|table| table[index]).sum())
    }
}

/// Bitmaps as text for tests: `.` is index 0, and hexadecimal digits are 1 to 15.
#[cfg(test)]
impl Bitmap {
    pub(crate) fn from_art(art: &str) -> Self {
        let rows: Vec<&str> = art.split_whitespace().collect();
        let size = Size::new(rows[0].len() as u32, rows.len() as u32).unwrap();
        let pixels: Vec<u8> =
            rows.concat().chars().map(|c| c.to_digit(16).unwrap_or(0) as u8).collect();
        assert_eq!(pixels.len(), size.area(), "ragged art");
        Self { size, pixels }
    }

    #[track_caller]
    pub(crate) fn assert_art(&self, expected: &str) {
        let digit = |&index: &u8| {
            if index == 0 { '.' } else { char::from_digit(index.into(), 16).unwrap_or('?') }
        };
        let actual: Vec<String> = self.rows().map(|row| row.iter().map(digit).collect()).collect();
        let expected: Vec<&str> = expected.split_whitespace().collect();
        assert!(
            actual == expected,
            "expected\n{}\nfound\n{}",
            expected.join("\n"),
            actual.join("\n")
        );
    }
}
