//! Panning by having the terminal move its own contents, which is cheaper than sending them again.

use super::cell::{TerminalCell, count_differences};
use super::output::Control;
use super::{ColorMode, Encoder};
use crate::picture::Point;
use crate::terminal::graphics::ImageEncoder;

/// Terminals do not accept a scrolling region with fewer rows.
const MIN_REGION_ROWS: usize = 2;

impl Encoder {
    /// Scrolls the canvas, which is the top `rows` of the screen, if that leaves less to repaint.
    /// The view has moved by `pan` cells, so the contents move the other way.
    pub(super) fn scroll_canvas(&mut self, rows: usize, pan: Point) {
        if !self.can_scroll(rows, pan) {
            return;
        }

        let width = self.width();
        let shown = &self.shown[..rows * width];
        let wanted = &self.wanted[..rows * width];
        let scrolled = scrolled_cells(shown, width, pan);
        match &mut self.images {
            None => {
                if count_differences(&scrolled, wanted) >= count_differences(shown, wanted) {
                    return;
                }
            }
            Some(ImageEncoder::Sixel(sixel)) => {
                // Not every terminal moves sixel images sideways: foot and Konsole do not.
                if pan.x != 0 || !sixel.can_scroll(pan.y) {
                    return;
                }
                sixel.record_scroll(width, rows, pan.y);
            }
            // These images pan by being placed again.
            Some(ImageEncoder::Kitty(_)) => return,
        }

        self.shown[..scrolled.len()].copy_from_slice(&scrolled);
        if pan.y != 0 {
            self.scroll_vertically(rows, pan.y);
        }
        if pan.x != 0 {
            self.scroll_sideways(rows, pan.x);
        }
    }

    /// Whether there is a move that the terminal can make, and that leaves something in view.
    fn can_scroll(&self, rows: usize, pan: Point) -> bool {
        if pan == Point::default() || rows < MIN_REGION_ROWS {
            return false;
        }
        let columns_moved = pan.x.unsigned_abs() as usize;
        let rows_moved = pan.y.unsigned_abs() as usize;
        if columns_moved >= self.width() || rows_moved >= rows {
            return false;
        }
        // Moving sideways could cut a wide character in two.
        let canvas = &self.shown[..rows * self.width()];
        columns_moved == 0 || !canvas.iter().any(TerminalCell::is_wide)
    }

    fn scroll_vertically(&mut self, rows: usize, pan: i32) {
        let control = match self.colors.mode {
            // The Linux console has no sequences for scrolling, but can delete and insert rows.
            ColorMode::LinuxConsole if pan > 0 => Control::DeleteRows,
            ColorMode::LinuxConsole => Control::InsertRows,
            _ if pan > 0 => Control::ScrollUp,
            _ => Control::ScrollDown,
        };
        self.output.control_top_rows(rows, control, pan.unsigned_abs() as usize);
    }

    /// Many terminals lack left and right margins, so this moves each row by itself.
    fn scroll_sideways(&mut self, rows: usize, pan: i32) {
        let control = if pan > 0 { Control::DeleteCells } else { Control::InsertCells };
        for row in 0..rows {
            self.output.move_to(0, row);
            self.output.control(control, pan.unsigned_abs() as usize);
        }
    }
}

/// What some rows of the screen show once they have been scrolled for a pan.
fn scrolled_cells(cells: &[TerminalCell], width: usize, pan: Point) -> Vec<TerminalCell> {
    let source_of = |index: usize| {
        let column = (index % width).checked_add_signed(pan.x as isize)?;
        let row = (index / width).checked_add_signed(pan.y as isize)?;
        if column >= width {
            return None;
        }
        cells.get(row * width + column).copied()
    };
    // What scrolls in is unknown, since not every terminal fills it with the pen's colour.
    (0..cells.len()).map(|index| source_of(index).unwrap_or(TerminalCell::Unknown)).collect()
}
