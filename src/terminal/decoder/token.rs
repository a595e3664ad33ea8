//! The things that a terminal can send.

use ratatui::layout::Size;

use crate::keys::{Key, KeyModifiers};
use crate::ui::MouseAction;

/// One complete piece of input from the terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Key(Key),
    Mouse(MouseReport),
    Paste(String),
    Reply(Reply),
}

/// A mouse event as the terminal reports it. The position is in cells, counted from 1, unless the
/// terminal has been asked to report pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MouseReport {
    pub action: MouseAction,
    pub x: u16,
    pub y: u16,
    pub modifiers: KeyModifiers,
}

/// The terminal's answer to a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// The column that the cursor is in, counted from 1.
    CursorPosition { column: u16 },
    /// The size of a cell in pixels.
    CellSize(Size),
    /// The size of all the cells together in pixels.
    TextAreaSize(Size),
    /// The terminal's name and version (XTVERSION).
    Name(String),
    /// The primary device attributes (DA1), which list the terminal's features.
    Attributes { has_sixel: bool },
    /// The secondary device attributes (DA2).
    Model(Model),
    /// The tertiary device attributes (DA3), which are eight hexadecimal digits.
    UnitId(String),
    /// The terminal has understood our query in the kitty graphics protocol.
    KittyGraphics,
    /// The state of a private mode (DECRPM).
    Mode { mode: u16, state: ModeState },
    /// Whether an RGB colour that we had set was read back unchanged (DECRQSS).
    Truecolor(bool),
}

/// The kind of terminal, and the version of it, that a terminal claims to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Model {
    pub kind: u16,
    pub version: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeState {
    Set,
    Reset,
    /// The terminal does not know the mode, or does not let it be changed.
    Unavailable,
}
