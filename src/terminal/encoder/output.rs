//! The bytes of the frame that is being encoded, and the state that they leave the terminal in.
//!
//! Knowing where the cursor is and which colours are set saves sending them for most cells.

use std::io::Write;

use super::cell::TerminalCell;
use crate::codec::ansi::{Attributes, Blocks, Pen, TerminalColor};
use crate::terminal::sequences::RESET_ATTRIBUTES;

/// A control sequence that takes one number, which is a count unless it says otherwise.
#[derive(Clone, Copy)]
pub enum Control {
    /// Moves the cursor to the right (CUF).
    CursorForward,
    /// Moves the cursor to the start of the row with this number, counted from 1 (CUP).
    CursorToRow,
    /// Blanks cells from the cursor on, and leaves the cursor where it is (ECH).
    EraseCells,
    /// Removes cells at the cursor, which moves the rest of the row to the left (DCH).
    DeleteCells,
    /// Inserts blank cells at the cursor, which moves the rest of the row to the right (ICH).
    InsertCells,
    /// Removes rows at the cursor, which moves the rest of the scrolling region up (DL).
    DeleteRows,
    /// Inserts blank rows at the cursor, which moves the rest of the scrolling region down (IL).
    InsertRows,
    /// Moves the contents of the scrolling region up (SU).
    ScrollUp,
    /// Moves the contents of the scrolling region down (SD).
    ScrollDown,
}

impl Control {
    fn final_character(self) -> char {
        match self {
            Self::CursorForward => 'C',
            Self::CursorToRow => 'H',
            Self::EraseCells => 'X',
            Self::DeleteCells => 'P',
            Self::InsertCells => '@',
            Self::DeleteRows => 'M',
            Self::InsertRows => 'L',
            Self::ScrollUp => 'S',
            Self::ScrollDown => 'T',
        }
    }
}

/// A cell of the screen, counted from 0.
#[derive(Clone, Copy, PartialEq)]
struct CellPosition {
    column: usize,
    row: usize,
}

/// Collects the bytes of a frame, and follows the terminal's cursor and colours.
#[derive(Default)]
pub struct Output {
    /// Whoever adds bytes here that move the cursor must call [`Output::forget_cursor`].
    pub bytes: Vec<u8>,
    /// The colours that the terminal writes with, or `None` if they are not known.
    pen: Option<Pen>,
    /// Where the terminal's cursor is, or `None` if that is not known.
    cursor: Option<CellPosition>,
}

impl Output {
    /// Returns the bytes that have been collected, and starts again with none.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bytes)
    }

    /// Notes that the cursor may be anywhere.
    pub fn forget_cursor(&mut self) {
        self.cursor = None;
    }

    /// Notes that the cursor may be anywhere, and that any colours may be set.
    pub fn forget_cursor_and_colors(&mut self) {
        self.cursor = None;
        self.pen = None;
    }

    /// Moves the cursor to a cell, in as few bytes as its present position allows.
    pub fn move_to(&mut self, column: usize, row: usize) {
        let target = CellPosition { column, row };
        match self.cursor {
            Some(cursor) if cursor == target => {}
            Some(cursor) if column == 0 && row == cursor.row + 1 => self.bytes.extend(b"\r\n"),
            Some(cursor) if row == cursor.row && column > cursor.column => {
                self.control(Control::CursorForward, column - cursor.column);
            }
            _ if column == 0 => self.control(Control::CursorToRow, row + 1),
            _ => {
                // CUP in full, which counts from 1.
                _ = write!(self.bytes, "\x1b[{};{}H", row + 1, column + 1);
            }
        }
        self.cursor = Some(target);
    }

    /// Writes a control sequence. The number is left out if it is 1, which is the default.
    pub fn control(&mut self, control: Control, number: usize) {
        let final_character = control.final_character();
        if number == 1 {
            _ = write!(self.bytes, "\x1b[{final_character}");
        } else {
            _ = write!(self.bytes, "\x1b[{number}{final_character}");
        }
    }

    /// Applies a control sequence to the top rows of the screen only, with the cursor on the first.
    pub fn control_top_rows(&mut self, rows: usize, control: Control, number: usize) {
        const RESET_SCROLLING_REGION: &[u8] = b"\x1b[r";
        // This sets the scrolling region (DECSTBM), which also puts the cursor at the top left.
        _ = write!(self.bytes, "\x1b[1;{rows}r");
        self.control(control, number);
        self.bytes.extend(RESET_SCROLLING_REGION);
        self.forget_cursor();
    }

    /// Blanks `count` cells from the cursor on, in a background colour.
    pub fn erase_cells(&mut self, count: usize, background: TerminalColor) {
        let pen = known_pen(&mut self.pen, &mut self.bytes);
        let attributes = Attributes { background: Some(background), ..Attributes::default() };
        pen.set_attributes(&mut self.bytes, attributes);
        self.control(Control::EraseCells, count);
    }

    /// Writes a cell at the cursor, on a screen that is `screen_width` cells wide.
    pub fn write_cell(&mut self, cell: TerminalCell, blocks: Blocks, screen_width: usize) {
        let pen = known_pen(&mut self.pen, &mut self.bytes);
        cell.write(pen, blocks, &mut self.bytes);

        // Terminals disagree on the width of unusual characters, and on where the cursor is after
        // the last column.
        match &mut self.cursor {
            Some(cursor) if cell.advances_one_column() && cursor.column + 1 < screen_width => {
                cursor.column += 1;
            }
            _ => self.cursor = None,
        }
    }
}

/// Returns the terminal's pen. If that is not known, it is first reset to the default.
fn known_pen<'a>(pen: &'a mut Option<Pen>, out: &mut Vec<u8>) -> &'a mut Pen {
    if pen.is_none() {
        out.extend(RESET_ATTRIBUTES.as_bytes());
    }
    pen.get_or_insert_default()
}
