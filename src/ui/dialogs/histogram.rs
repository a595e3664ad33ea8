//! The histogram dialog, which shows how many pixels have each colour.
//!
//! Each colour has a bar that stands on a swatch. Bars that do not fit side by side continue
//! below, in further bands.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};

use super::{Overlay, Reply};
use crate::editor::{Editor, Side};
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{BOX_MARGIN_COLUMNS, Row, Screen, Target};
use crate::ui::theme;

/// A cell that is filled from the bottom, for each number of eighths from 0 to 8.
const BLOCKS: [&str; 9] = [" ", "▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
const EIGHTHS_PER_ROW: usize = 8;

const MAX_BAR_WIDTH: usize = 4;
/// A band has at least one row of bars and its row of swatches.
const MIN_BAND_HEIGHT: usize = 2;
const MAX_BAND_HEIGHT: usize = 12;
/// However few the bars are, the dialog is wide enough for its title and summary.
const MIN_INSIDE_WIDTH: usize = 52;
/// The rows besides the bands: two of border, and one for the summary.
const EXTRA_ROWS: u16 = 3;

/// A bar chart of the picture's colours, in which the user can choose the foreground colour.
pub struct Histogram {
    /// How many pixels have each index.
    usage: [u32; 256],
    /// How many colours have a bar. Unused black entries at the end of the palette have none.
    color_count: usize,
    /// How many bars were side by side when the dialog was last drawn.
    bars_per_band: usize,
}

impl Histogram {
    pub fn new(editor: &Editor) -> Self {
        let document = editor.page.document();
        let usage = document.usage();
        let last_used = usage.iter().rposition(|&pixels| pixels > 0).unwrap_or(0);
        let last_non_black = usize::from(document.palette().last_non_black());
        let color_count = last_used.max(last_non_black) + 1;
        Self { usage, color_count, bars_per_band: 1 }
    }

    /// The height of each colour's bar in eighths of a row, if the tallest has `bar_rows` rows.
    /// The scale is a square root, so that rare colours show beside a large background.
    fn bar_heights(&self, bar_rows: usize) -> [usize; 256] {
        let most_pixels = self.usage.into_iter().max().unwrap_or(0).max(1);
        let full_height = (bar_rows * EIGHTHS_PER_ROW) as f64;
        self.usage.map(|pixels| {
            let share = f64::from(pixels) / f64::from(most_pixels);
            (share.sqrt() * full_height).ceil() as usize
        })
    }

    fn draw_bands(&self, screen: &mut Screen, inside: Rect, layout: &ChartLayout, foreground: u8) {
        let bar_rows = layout.band_height - 1;
        let bar_heights = self.bar_heights(bar_rows);
        let foreground = usize::from(foreground);

        for band in 0..layout.band_count {
            let top_row = band * layout.band_height;

            for row_in_band in 0..bar_rows {
                let rows_below = bar_rows - 1 - row_in_band;
                let mut row = screen.row(inside, top_row + row_in_band);
                for index in layout.indices_in(band) {
                    let block = block_of_bar(bar_heights[index], rows_below);
                    let style = if index == foreground { theme::KEY } else { theme::DIM };
                    layout.put_across_bar(&mut row, index, block, style);
                }
            }

            let mut swatch_row = screen.row(inside, top_row + bar_rows);
            for index in layout.indices_in(band) {
                let mark = if index == foreground { "■" } else { " " };
                let style = theme::KEY.bg(Color::Indexed(index as u8));
                layout.put_across_bar(&mut swatch_row, index, mark, style);
            }
        }
    }

    /// Writes how much the foreground colour is used, and how many colours are not used at all.
    fn draw_summary(&self, row: &mut Row, foreground: u8) {
        let pixels = self.usage[usize::from(foreground)];
        let total_pixels: u32 = self.usage.iter().sum();
        let percent = 100.0 * f64::from(pixels) / f64::from(total_pixels);
        row.put(&format!("Colour {foreground}: {pixels} pixels, {percent:.2}%"), theme::PLAIN);

        let charted = &self.usage[..self.color_count];
        let unused_count = charted.iter().filter(|&&pixels| pixels == 0).count();
        row.put(&format!("  {unused_count} unused"), theme::DIM);
    }
}

impl Overlay for Histogram {
    fn draw(&mut self, screen: &mut Screen, editor: &Editor) {
        let layout = ChartLayout::new(self.color_count, screen.above_status());
        self.bars_per_band = layout.bars_per_band;

        let chart_width = layout.bars_per_band * layout.bar_width;
        let chart_height = layout.band_count * layout.band_height;
        let dialog_width = chart_width.max(MIN_INSIDE_WIDTH) as u16 + BOX_MARGIN_COLUMNS;
        let dialog_height = chart_height as u16 + EXTRA_ROWS;
        let inside =
            screen.draw_centered_box(dialog_width, dialog_height, "Usage, on a square-root scale");

        let foreground = editor.colors.foreground;
        self.draw_bands(screen, inside, &layout, foreground);
        self.draw_summary(&mut screen.row(inside, chart_height), foreground);
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[("left right", "choose a colour"), ("esc", "close")])
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        let one_band = self.bars_per_band as isize;
        let step = match key.code {
            KeyCode::Left | KeyCode::Char('h') => -1,
            KeyCode::Right | KeyCode::Char('l') => 1,
            KeyCode::Up | KeyCode::Char('k') => -one_band,
            KeyCode::Down | KeyCode::Char('j') => one_band,
            _ => return Reply::Close,
        };
        let moved = isize::from(editor.colors.foreground) + step;
        let wrapped = moved.rem_euclid(self.color_count as isize);
        editor.colors.choose(Side::Foreground, wrapped as u8);
        Reply::Stay
    }

    fn click(&mut self, index: usize, editor: &mut Editor) -> Reply {
        editor.colors.choose(Side::Foreground, index as u8);
        Reply::Stay
    }
}

/// The part of a bar that shows in one row, which has `rows_below` rows of the bar under it.
fn block_of_bar(height_in_eighths: usize, rows_below: usize) -> &'static str {
    let eighths_left = height_in_eighths.saturating_sub(rows_below * EIGHTHS_PER_ROW);
    BLOCKS[eighths_left.min(EIGHTHS_PER_ROW)]
}

/// How the bars are arranged on a screen of a certain size. Lengths are in cells.
struct ChartLayout {
    color_count: usize,
    bars_per_band: usize,
    bar_width: usize,
    band_count: usize,
    /// The rows of a band, including its row of swatches.
    band_height: usize,
}

impl ChartLayout {
    /// Arranges the bars for a dialog that has to fit in `available`.
    fn new(color_count: usize, available: Rect) -> Self {
        let columns = usize::from(available.width.saturating_sub(BOX_MARGIN_COLUMNS)).max(1);
        let rows = usize::from(available.height.saturating_sub(EXTRA_ROWS));

        // Bands break at a power of two, so that each starts at a round index.
        let largest_power_of_two = 1 << columns.ilog2();
        let bars_per_band = color_count.min(largest_power_of_two);
        let bar_width = (columns / bars_per_band).min(MAX_BAR_WIDTH);

        let band_count = color_count.div_ceil(bars_per_band);
        let band_height = (rows / band_count).clamp(MIN_BAND_HEIGHT, MAX_BAND_HEIGHT);
        Self { color_count, bars_per_band, bar_width, band_count, band_height }
    }

    /// The colours whose bars are in a band.
    fn indices_in(&self, band: usize) -> Range<usize> {
        let first = band * self.bars_per_band;
        let end = (first + self.bars_per_band).min(self.color_count);
        first..end
    }

    /// Repeats a symbol over the width of a bar. A click on it chooses the colour at `index`.
    fn put_across_bar(&self, row: &mut Row, index: usize, symbol: &str, style: Style) {
        let text = symbol.repeat(self.bar_width);
        row.clickable(Target::Item(index), |row| row.put(&text, style));
    }
}
