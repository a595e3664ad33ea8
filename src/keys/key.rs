//! Keys, by the names that keymaps use.

use std::fmt;
use std::str::FromStr;

pub use crokey::crossterm::event::{KeyCode, KeyModifiers};

/// A key in the one form that a terminal sends it: Shift is part of a character, so `R` and
/// `shift-r` are the same key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: KeyModifiers,
}

impl Key {
    pub fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        let unshifted = modifiers - KeyModifiers::SHIFT;
        match (code, modifiers.contains(KeyModifiers::SHIFT)) {
            (KeyCode::Char(c), true) => {
                Self { code: KeyCode::Char(c.to_ascii_uppercase()), modifiers: unshifted }
            }
            (KeyCode::Tab | KeyCode::BackTab, true) => {
                Self { code: KeyCode::BackTab, modifiers: unshifted }
            }
            _ => Self { code, modifiers },
        }
    }

    /// The character that the key types, if any.
    pub fn character(self) -> Option<char> {
        self.code.as_char().filter(|_| self.modifiers.is_empty())
    }

    pub fn is_ctrl(self, letter: char) -> bool {
        self == Self::new(KeyCode::Char(letter), KeyModifiers::CONTROL)
    }

    /// Esc, or the Ctrl-C that people press to get out of things.
    pub fn is_cancel(self) -> bool {
        self.code == KeyCode::Esc || self.is_ctrl('c')
    }
}

impl From<KeyCode> for Key {
    fn from(code: KeyCode) -> Self {
        Self::new(code, KeyModifiers::NONE)
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        // crokey ignores letter case and knows only ASCII, so single characters are read here.
        if let Ok(c) = name.parse() {
            return Ok(KeyCode::Char(c).into());
        }
        match crokey::parse(name) {
            Ok(crokey::KeyCombination { codes: crokey::OneToThree::One(code), modifiers }) => {
                Ok(Self::new(code, modifiers))
            }
            _ => Err(format!(
                "“{name}” is not a key; keys look like a, R, ctrl-s, shift-left, space or f5"
            )),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (modifier, name) in [
            (KeyModifiers::CONTROL, "ctrl-"),
            (KeyModifiers::ALT, "alt-"),
            (KeyModifiers::SHIFT, "shift-"),
        ] {
            if self.modifiers.contains(modifier) {
                f.write_str(name)?;
            }
        }
        match self.code {
            KeyCode::Char(' ') => f.write_str("space"),
            KeyCode::Char(c) => write!(f, "{c}"),
            KeyCode::F(number) => write!(f, "f{number}"),
            KeyCode::BackTab => f.write_str("shift-tab"),
            named => f.write_str(&format!("{named:?}").to_lowercase()),
        }
    }
}

/// A sequence of keys as a keymap writes it.
pub fn spell(keys: &[Key]) -> String {
    keys.iter().map(Key::to_string).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_back_as_written() {
        for name in [
            "a",
            "R",
            "é",
            "-",
            "space",
            "ctrl-s",
            "shift-left",
            "shift-tab",
            "f10",
            "pageup",
            "esc",
        ] {
            assert_eq!(name.parse::<Key>().unwrap().to_string(), name);
        }
        assert_eq!("Shift-r".parse::<Key>(), "R".parse());
        assert!("a-b".parse::<Key>().is_err());
    }
}
