//! Keys and keymaps, and the list of which keys run which actions.

pub mod actions;
mod key;
pub mod keymap;

#[cfg(test)]
mod reference;

pub use key::{Key, KeyCode, KeyModifiers, format_keys};
