//! The order in which the canvas is sent when it cannot all go at once.
//!
//! 1. The cells around the cursor.
//! 2. On a slow link, a rough version of the rest, in which a run of cells has one colour.
//! 3. The rows in full, from the cursor outwards.

use std::ops::Range;

use super::cell::{TerminalCell, count_differences};
use super::standard_colors::{nearest_256, squared_distance};
use super::{Encoder, FrameBudget};
use crate::codec::ansi::TerminalColor;
use crate::picture::{Point, Rgb};

/// How many columns on each side of the cursor go first.
const COLUMNS_AROUND_CURSOR: usize = 11;
/// How many rows above and below the cursor go first.
const ROWS_AROUND_CURSOR: usize = 5;
/// About the most bytes that one cell takes, which it does when both of its colours are sent as
/// RGB.
const MAX_BYTES_PER_CELL: usize = 40;
/// The rough version has one colour for this many cells of a row.
const ROUGH_RUN_LENGTH: usize = 8;
/// A run needs no rough version if its mean colour is within this squared distance of the right
/// one, which allows an error of 20 in each channel.
const ROUGH_TOLERANCE: u32 = 3 * 20 * 20;

impl Encoder {
    /// Brings the canvas, which is the top `rows` of the screen, up to date. `focus` is the cell
    /// that the user is looking at. Returns false if the budget ran out first.
    pub(super) fn update_canvas(&mut self, rows: usize, focus: Point, budget: FrameBudget) -> bool {
        let worst_case_bytes = count_differences(&self.wanted, &self.shown) * MAX_BYTES_PER_CELL;
        if worst_case_bytes <= budget.bytes {
            for row in 0..rows {
                self.update_row(row);
            }
            return true;
        }

        let focus_column = focus.x.max(0) as usize;
        let focus_row = focus.y.max(0) as usize;
        if budget.bytes > 0 {
            let columns = range_around(focus_column, COLUMNS_AROUND_CURSOR, self.width());
            for row in range_around(focus_row, ROWS_AROUND_CURSOR, rows) {
                self.update_columns(row, columns.clone());
            }
        }

        let mut rows_outwards: Vec<usize> = (0..rows).collect();
        rows_outwards.sort_by_key(|row| row.abs_diff(focus_row));
        let wants_rough_version = budget.is_slow && worst_case_bytes > 2 * budget.bytes;
        if wants_rough_version {
            for &row in &rows_outwards {
                if self.has_spent(budget) {
                    break;
                }
                self.send_rough_row(row);
            }
        }

        for &row in &rows_outwards {
            if self.has_spent(budget) {
                return self.wanted == self.shown;
            }
            self.update_row(row);
        }
        true
    }

    fn has_spent(&self, budget: FrameBudget) -> bool {
        self.output.bytes.len() >= budget.bytes
    }

    fn send_rough_row(&mut self, row: usize) {
        for start in (0..self.width()).step_by(ROUGH_RUN_LENGTH) {
            let end = (start + ROUGH_RUN_LENGTH).min(self.width());
            let Some(color) = self.rough_color(row, start..end) else { continue };
            let fill = self.cheap_color(color);
            for column in start..end {
                self.show_cell(column, row, TerminalCell::Halves { top: fill, bottom: fill });
            }
        }
    }

    /// The colour to fill a run of cells with, or `None` if it is better left as it is.
    fn rough_color(&self, row: usize, columns: Range<usize>) -> Option<Rgb> {
        let row_start = row * self.width();
        let wanted = &self.wanted[row_start..][columns.clone()];
        let shown = &self.shown[row_start..][columns];
        let is_mostly_stale = count_differences(wanted, shown) > ROUGH_RUN_LENGTH / 2;
        if !is_mostly_stale {
            return None;
        }

        let wanted_mean = self.mean_color(wanted)?;
        match self.mean_color(shown) {
            Some(shown_mean) if squared_distance(shown_mean, wanted_mean) <= ROUGH_TOLERANCE => {
                None
            }
            _ => Some(wanted_mean),
        }
    }

    /// A terminal colour that is near enough to `color` for the rough version.
    fn cheap_color(&self, color: Rgb) -> TerminalColor {
        // A standard colour takes fewer bytes, and is often the same as that of the run before.
        if !self.colors.mode.loads_palette() {
            let standard_slot = TerminalColor::Slot(nearest_256(color));
            if let Some(standard_color) = self.colors.appearance(standard_slot)
                && squared_distance(standard_color, color) <= ROUGH_TOLERANCE / 2
            {
                return standard_slot;
            }
        }
        self.colors.for_rgb(color)
    }

    /// The mean colour of some cells, or `None` unless they are all pixels of known colours.
    fn mean_color(&self, cells: &[TerminalCell]) -> Option<Rgb> {
        let mut sums = [0; 3];
        for cell in cells {
            let TerminalCell::Halves { top, bottom } = *cell else { return None };
            for color in [top, bottom] {
                let Rgb(channels) = self.colors.appearance(color)?;
                for (sum, value) in sums.iter_mut().zip(channels) {
                    *sum += usize::from(value);
                }
            }
        }
        let pixel_count = 2 * cells.len();
        Some(Rgb(sums.map(|sum| (sum / pixel_count) as u8)))
    }
}

/// The numbers below `limit` that are at most `radius` away from `center`.
fn range_around(center: usize, radius: usize, limit: usize) -> Range<usize> {
    let start = center.saturating_sub(radius);
    let end = (center + radius + 1).min(limit);
    start..end
}
