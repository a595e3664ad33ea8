//! Cells that are not a whole number of pixels wide or high, as those of xterm.js often are.
//!
//! A surface has whole pixels to a cell, so each image is stretched by the fraction as it is sent.
//! An image that is a pixel too long wipes out the next cell, and one that is too short leaves a
//! line of background. xterm.js starts an image at the whole pixel on or before its cell's edge.

use std::ops::Range;

/// How far apart the cells are along one axis of the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pitch {
    /// The length of the text area, which the terminal has rounded.
    pub pixels: u16,
    pub cells: u16,
}

impl Pitch {
    /// The whole pixels of a cell.
    pub fn whole(self) -> u16 {
        self.pixels / self.cells
    }

    pub fn is_whole(self) -> bool {
        self.pixels.is_multiple_of(self.cells)
    }

    /// A cell's length. On a scaled display it is a simple fraction, which the rounding hides.
    pub fn exact(self) -> f64 {
        let (pixels, cells) = (f64::from(self.pixels), f64::from(self.cells));
        let nearest_with = |denominator: f64| (pixels / cells * denominator).round() / denominator;
        let mut fractions = [1.0, 2.0, 3.0, 4.0, 5.0].into_iter().map(nearest_with);
        fractions.find(|length| (length * cells).round() == pixels).unwrap_or(pixels / cells)
    }

    /// The pixel of the screen at which a cell starts.
    fn start(self, cell: i32) -> i32 {
        (f64::from(cell) * self.exact()).floor() as i32
    }

    /// The longest image that is sure to stay within some cells.
    fn image_length(self, cells: &Range<i32>) -> i32 {
        let is_at_screen_edge = cells.end == i32::from(self.cells);
        if self.is_whole() || is_at_screen_edge {
            return self.start(cells.end) - self.start(cells.start);
        }
        let shortest_cell = (f64::from(self.pixels) - 0.5) / f64::from(self.cells);
        (cells.len() as f64 * shortest_cell).floor() as i32
    }

    /// The cells to send when `changed` have changed, among those that are `allowed`.
    ///
    /// A cell can show a line of its neighbour's pixels, so the neighbours go along. Beyond them,
    /// this is the shortest run that an image fills to its last pixel, if there is one.
    pub fn widened(self, changed: Range<i32>, allowed: impl Fn(i32) -> bool) -> Range<i32> {
        /// The fraction comes round within so many cells, unless it is too small to matter often.
        const REACH: usize = 40;
        if self.is_whole() {
            return changed;
        }
        let first = changed.start - i32::from(allowed(changed.start - 1));
        let cells = first..changed.end + i32::from(allowed(changed.end));
        let is_filled = |run: &Range<i32>| {
            self.start(run.start) + self.image_length(run) >= self.start(run.end)
        };
        if is_filled(&cells) {
            return cells;
        }
        let before = (0..cells.start).rev().take(REACH).take_while(|&cell| allowed(cell)).count();
        let after = (cells.end..).take(REACH).take_while(|&cell| allowed(cell)).count();
        let starts = cells.start - before as i32..=cells.start;
        let runs = starts
            .flat_map(|start| (cells.end..=cells.end + after as i32).map(move |end| start..end));
        runs.filter(is_filled).min_by_key(Range::len).unwrap_or(cells)
    }

    /// For each pixel of the image that goes on some cells, the pixel that it shows of an image
    /// with whole cells.
    pub fn sources(self, cells: Range<i32>) -> Vec<usize> {
        let whole = i32::from(self.whole());
        let mut sources = Vec::new();
        for (number, cell) in (0..).zip(cells.clone()) {
            // A cell that has a pixel more shows its last one twice.
            let offsets = 0..self.start(cell + 1) - self.start(cell);
            sources.extend(offsets.map(|offset| (number * whole + offset.min(whole - 1)) as usize));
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
        for length in [7.0, 7.5, 22.0 / 3.0, 7.8, 9.25, 1084.0 / 120.0] {
            let pitch = Pitch { pixels: (length * 120.0_f64).round() as u16, cells: 120 };
            for first in 10..100 {
                let cells = pitch.widened(first..first + 2, |cell| cell < 120);
                let image = pitch.sources(cells.clone()).len() as f64;
                let stays_within = (image / length).ceil() as usize == cells.len();
                assert!(stays_within || cells.end == 120, "{length}: {cells:?}");
                let edge = |cell: i32| (f64::from(cell) * length).floor();
                assert_eq!(edge(cells.start) + image, edge(cells.end), "{length}: {cells:?}");
            }
        }
    }

    #[test]
    fn stretching_drops_no_line_of_the_picture() {
        let pitch = Pitch { pixels: 250, cells: 100 };
        assert_eq!(pitch.sources(0..3), [0, 1, 2, 3, 3, 4, 5]);
    }
}
