//! Keys and keymaps, and the labelled actions behind menus, hints and help.

pub mod actions;
mod key;
pub mod keymap;

#[cfg(test)]
mod reference;

pub use key::{Key, KeyCode, KeyModifiers, spell};
