//! Panning by having the terminal move its own contents.
//!
//! Up and down is a scrolling region with SU or SD, or on the Linux console, DL or IL.
//! Sideways is DCH or ICH on each row, since
//! many terminals lack left and right margins.

use std::io::Write;

use super::cell::Look;
use super::{Colors, Encoder};
use crate::picture::Point;
use crate::terminal::graphics::Images;

impl Encoder {
    /// Scrolls the top `rows` of the screen by so many cells, if that leaves less to repaint.
    pub(super) fn scroll_canvas(&mut self, rows: usize, by: Point) {
        let width = usize::from(self.size.width);
        let (across, down) = (by.x.unsigned_abs() as usize, by.y.unsigned_abs() as usize);
        // A scrolling region has at least two rows.
        if by == Point::default() || across >= width || down >= rows || rows < 2 {
            return;
        }
        let (shown, looks) = (&self.shown[..rows * width], &self.looks[..rows * width]);
        if across > 0 && shown.iter().any(Look::is_wide) {
            return;
        }
        let source = |place: usize| {
            let column = (place % width)
                .checked_add_signed(by.x as isize)
                .filter(|&column| column < width)?;
            shown.get((place / width).checked_add_signed(by.y as isize)? * width + column).copied()
        };
        // What scrolls in is unknown, since not every terminal fills it with the pen's colour.
        let moved: Vec<Look> =
            (0..shown.len()).map(|place| source(place).unwrap_or(Look::Unknown)).collect();
        let wrong =
            |cells: &[Look]| cells.iter().zip(looks).filter(|(cell, look)| cell != look).count();
        match &mut self.images {
            None if wrong(&moved) < wrong(shown) => {}
            Some(Images::Sixel(sixel)) if across == 0 && sixel.can_scroll(by.y) => {
                sixel.scroll(width, rows, by.y)
            }
            _ => return,
        }
        self.shown[..moved.len()].copy_from_slice(&moved);

        if down > 0 {
            _ = write!(self.out, "\x1b[1;{rows}r");
            // Setting the region has put the cursor on its first row.
            let [up, back] =
                if self.inks.mode == Colors::Console { ['M', 'L'] } else { ['S', 'T'] };
            self.control(down, if by.y > 0 { up } else { back });
            self.out.extend(b"\x1b[r");
            self.position = None;
        }
        if across > 0 {
            for row in 0..rows {
                self.go_to(0, row);
                self.control(across, if by.x > 0 { 'P' } else { '@' });
            }
        }
    }
}
