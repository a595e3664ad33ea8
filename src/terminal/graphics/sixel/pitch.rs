//! Cells that are not a whole number of pixels wide or high, as those of xterm.js often are.
//!
//! A surface has whole pixels to a cell, so each image is stretched by the fraction as it is sent.
//! An image that is a pixel too long wipes out the next cell, and one that is too short leaves a
//! line of background. xterm.js starts an image at the whole pixel on or before its cell's edge.

use std::ops::Range;

/// How many cells a run may grow by at each end, in search of a length that an image fills exactly.
/// The fraction adds up to a whole pixel within so many cells, unless it is too small to matter
/// often.
const MAX_EXTRA_CELLS: usize = 40;

/// How far apart the cells are along both axes of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GridPitch {
    pub horizontal: Pitch,
    pub vertical: Pitch,
}

impl GridPitch {
    /// Whether a cell is a whole number of pixels both wide and high.
    pub fn is_whole(self) -> bool {
        self.horizontal.is_whole() && self.vertical.is_whole()
    }
}

/// How far apart the cells are along one axis of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pitch {
    /// The length of the text area, which the terminal has rounded to whole pixels.
    pub pixels: u16,
    /// How many cells share that length.
    pub cells: u16,
}

impl Pitch {
    /// The length of a cell, rounded down to whole pixels.
    pub fn whole(self) -> u16 {
        self.pixels / self.cells
    }

    /// Whether a cell is a whole number of pixels long.
    pub fn is_whole(self) -> bool {
        self.pixels.is_multiple_of(self.cells)
    }

    /// The length of a cell in pixels, with its fraction.
    ///
    /// On a scaled display that is a simple fraction, such as 7⅓, which the rounding of the text
    /// area hides. So this prefers the simplest fraction that would have given the same text area.
    pub fn exact(self) -> f64 {
        let pixels = f64::from(self.pixels);
        let cells = f64::from(self.cells);
        let measured = pixels / cells;
        for denominator in [1.0, 2.0, 3.0, 4.0, 5.0] {
            let candidate = (measured * denominator).round() / denominator;
            if (candidate * cells).round() == pixels {
                return candidate;
            }
        }
        measured
    }

    /// The pixel of the screen at which a cell starts.
    fn start_of(self, cell: i32) -> i32 {
        (f64::from(cell) * self.exact()).floor() as i32
    }

    /// The length of the longest image that is sure to stay within some cells.
    fn image_length(self, cells: &Range<i32>) -> i32 {
        // At the edge of the screen there is no next cell to wipe out.
        let is_at_screen_edge = cells.end == i32::from(self.cells);
        if self.is_whole() || is_at_screen_edge {
            return self.start_of(cells.end) - self.start_of(cells.start);
        }
        // The text area may have been rounded up by half a pixel.
        let shortest_cell = (f64::from(self.pixels) - 0.5) / f64::from(self.cells);
        (cells.len() as f64 * shortest_cell).floor() as i32
    }

    /// Whether the image for some cells reaches their last pixel.
    fn is_filled_by_image(self, cells: &Range<i32>) -> bool {
        self.start_of(cells.start) + self.image_length(cells) >= self.start_of(cells.end)
    }

    /// The run of cells to send when those in `changed` have changed. It grows only over cells for
    /// which `is_allowed` returns true.
    ///
    /// A cell can show a line of its neighbour's pixels, so the neighbours are included. Beyond
    /// them, this is the shortest run that an image fills to its last pixel, if there is one.
    pub fn cells_to_send(
        self,
        changed: Range<i32>,
        is_allowed: impl Fn(i32) -> bool,
    ) -> Range<i32> {
        if self.is_whole() {
            return changed;
        }

        let mut cells = changed;
        if is_allowed(cells.start - 1) {
            cells.start -= 1;
        }
        if is_allowed(cells.end) {
            cells.end += 1;
        }
        if self.is_filled_by_image(&cells) {
            return cells;
        }

        let cells_before = (0..cells.start).rev().take(MAX_EXTRA_CELLS);
        let cells_after = (cells.end..).take(MAX_EXTRA_CELLS);
        let earliest_start =
            cells.start - cells_before.take_while(|&cell| is_allowed(cell)).count() as i32;
        let latest_end =
            cells.end + cells_after.take_while(|&cell| is_allowed(cell)).count() as i32;

        let mut shortest: Option<Range<i32>> = None;
        for start in earliest_start..=cells.start {
            for end in cells.end..=latest_end {
                let run = start..end;
                let is_shorter = shortest.as_ref().is_none_or(|best| run.len() < best.len());
                if is_shorter && self.is_filled_by_image(&run) {
                    shortest = Some(run);
                }
            }
        }
        shortest.unwrap_or(cells)
    }

    /// Says how to stretch the image for some cells. For each pixel of the stretched image, it
    /// gives the pixel to copy from an image with whole pixels to a cell.
    pub fn source_pixels(self, cells: Range<i32>) -> Vec<usize> {
        let whole_length = i32::from(self.whole());
        let mut sources = Vec::new();
        for cell in cells.clone() {
            let first_source = (cell - cells.start) * whole_length;
            let length_on_screen = self.start_of(cell + 1) - self.start_of(cell);
            for offset in 0..length_on_screen {
                // A cell that is a pixel longer shows its last pixel twice.
                let source = first_source + offset.min(whole_length - 1);
                sources.push(source as usize);
            }
        }
        sources.truncate(self.image_length(&cells) as usize);
        sources
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_image_fills_its_cells_and_never_reaches_the_next() {
        const COLUMNS: i32 = 120;
        for cell_width in [7.0, 7.5, 22.0 / 3.0, 7.8, 9.25, 1084.0 / 120.0] {
            let text_area = (cell_width * f64::from(COLUMNS)).round();
            let pitch = Pitch { pixels: text_area as u16, cells: COLUMNS as u16 };
            let left_edge = |cell: i32| (f64::from(cell) * cell_width).floor();

            for first in 10..100 {
                let cells = pitch.cells_to_send(first..first + 2, |cell| cell < COLUMNS);
                let image_width = pitch.source_pixels(cells.clone()).len() as f64;

                let cells_touched = (image_width / cell_width).ceil() as usize;
                let stays_within = cells_touched == cells.len() || cells.end == COLUMNS;
                assert!(stays_within, "{cell_width}: {cells:?}");
                let image_end = left_edge(cells.start) + image_width;
                assert_eq!(image_end, left_edge(cells.end), "{cell_width}: {cells:?}");
            }
        }
    }

    #[test]
    fn stretching_drops_no_line_of_the_picture() {
        let two_and_a_half_pixels = Pitch { pixels: 250, cells: 100 };
        assert_eq!(two_and_a_half_pixels.source_pixels(0..3), [0, 1, 2, 3, 3, 4, 5]);
    }
}
