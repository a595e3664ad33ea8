//! What the user does, as the terminal reports it.

use crate::keys::{Key, KeyModifiers};

/// A position inside a cell is measured in so many parts of the cell's width and height.
pub const CELL_PARTS: i32 = 256;
/// The position of the middle of a cell, in [`CELL_PARTS`]. The lower half block starts here.
pub const CELL_MIDDLE: u8 = 128;

/// One event from the keyboard, the mouse or the clipboard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Key),
    Mouse(Mouse),
    /// Text that was pasted into the terminal. It is never taken for keys.
    Paste(String),
}

/// A mouse report: what the mouse did, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mouse {
    pub action: MouseAction,
    /// The column of the cell under the mouse, counted from 0.
    pub column: u16,
    /// The row of the cell under the mouse, counted from 0.
    pub row: u16,
    /// How far across and how far down its cell the mouse is, in 256ths of the cell. It is `None`
    /// if the terminal reports only the cell.
    pub offset_in_cell: Option<(u8, u8)>,
    /// The modifier keys that are held. Each terminal uses some of them itself and does not report
    /// those, and terminals differ in which.
    pub modifiers: KeyModifiers,
}

/// What the mouse did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseAction {
    Press(Button),
    /// The mouse moved with no button down.
    Move,
    /// The mouse moved with a button down.
    Drag,
    Release,
    /// The wheel turned by one notch. The two numbers are the steps to the right and downwards,
    /// and are negative for left and up.
    Wheel(i32, i32),
}

/// A mouse button.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Left,
    Middle,
    Right,
}
