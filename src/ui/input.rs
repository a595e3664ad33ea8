//! What the user does, as the terminal reports it.

use crate::keys::{Key, KeyModifiers};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    Key(Key),
    Mouse(Mouse),
    Paste(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mouse {
    pub action: MouseAction,
    pub column: u16,
    pub row: u16,
    /// How far across and down the cell it points, in 256ths, if the terminal tells.
    pub within: Option<(u8, u8)>,
    /// Terminals keep different ones for themselves.
    pub modifiers: KeyModifiers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MouseAction {
    Press(Button),
    /// With no button down.
    Move,
    Drag,
    Release,
    /// One notch: right and down are positive.
    Wheel(i32, i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Button {
    Left,
    Middle,
    Right,
}
