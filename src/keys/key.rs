//! Key presses, and the names by which keymaps and help refer to them.

use std::fmt;
use std::str::FromStr;

pub use crokey::crossterm::event::{KeyCode, KeyModifiers};
use crokey::{KeyCombination, OneToThree};

/// What each modifier puts before a key's name, in the order in which they are written.
const MODIFIER_PREFIXES: [(KeyModifiers, &str); 3] = [
    (KeyModifiers::CONTROL, "ctrl-"),
    (KeyModifiers::ALT, "alt-"),
    (KeyModifiers::SHIFT, "shift-"),
];

/// A key with its modifiers, in the form in which a terminal sends it. Shift is part of a
/// character, so `R` and `shift-r` are the same key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub code: KeyCode,
    pub modifiers: KeyModifiers,
}

impl Key {
    /// Makes a key. Shift with a character or with Tab becomes part of the key's code.
    pub fn new(code: KeyCode, modifiers: KeyModifiers) -> Self {
        if !modifiers.contains(KeyModifiers::SHIFT) {
            return Self { code, modifiers };
        }
        let shifted_code = match code {
            KeyCode::Char(character) => KeyCode::Char(character.to_ascii_uppercase()),
            KeyCode::Tab | KeyCode::BackTab => KeyCode::BackTab,
            _ => return Self { code, modifiers },
        };
        Self { code: shifted_code, modifiers: modifiers - KeyModifiers::SHIFT }
    }

    /// The character that the key types. A key with Ctrl or Alt types none.
    pub fn character(self) -> Option<char> {
        if self.modifiers.is_empty() { self.code.as_char() } else { None }
    }

    /// Whether this is the letter with Ctrl, and with no other modifier.
    pub fn is_ctrl(self, letter: char) -> bool {
        self == Self::new(KeyCode::Char(letter), KeyModifiers::CONTROL)
    }

    /// Whether this is Esc, or the Ctrl-C that people press to get out of things.
    pub fn is_cancel(self) -> bool {
        self.code == KeyCode::Esc || self.is_ctrl('c')
    }
}

impl From<KeyCode> for Key {
    fn from(code: KeyCode) -> Self {
        Self::new(code, KeyModifiers::NONE)
    }
}

/// A text that is not the name of a key.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("“{name}” is not a key; keys look like a, R, ctrl-s, shift-left, space or f5")]
pub struct ParseKeyError {
    name: String,
}

/// Parses a name such as `R`, `ctrl-s` or `f5`.
impl FromStr for Key {
    type Err = ParseKeyError;

    fn from_str(name: &str) -> Result<Self, ParseKeyError> {
        // crokey ignores letter case and knows only ASCII, so single characters are read here.
        if let Ok(character) = name.parse::<char>() {
            return Ok(KeyCode::Char(character).into());
        }
        // crokey also reads chords of several keys, such as `a-b`, which are refused.
        match crokey::parse(name) {
            Ok(KeyCombination { codes: OneToThree::One(code), modifiers }) => {
                Ok(Self::new(code, modifiers))
            }
            _ => Err(ParseKeyError { name: name.to_owned() }),
        }
    }
}

/// Writes the name that a keymap has for the key.
impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (modifier, prefix) in MODIFIER_PREFIXES {
            if self.modifiers.contains(modifier) {
                f.write_str(prefix)?;
            }
        }
        match self.code {
            KeyCode::Char(' ') => f.write_str("space"),
            KeyCode::Char(character) => write!(f, "{character}"),
            KeyCode::F(number) => write!(f, "f{number}"),
            KeyCode::BackTab => f.write_str("shift-tab"),
            // The rest are named after their variants: `PageUp` is `pageup`.
            other => f.write_str(&format!("{other:?}").to_lowercase()),
        }
    }
}

/// Writes a sequence of keys as a keymap does, such as `g ctrl-s`.
pub fn format_keys(keys: &[Key]) -> String {
    let names: Vec<String> = keys.iter().map(Key::to_string).collect();
    names.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(name: &str) -> Key {
        name.parse().unwrap()
    }

    #[test]
    fn names_read_back_as_written() {
        let characters = ["a", "R", "é", "-"];
        let named_keys = ["space", "f10", "pageup", "esc"];
        let with_modifiers = ["ctrl-s", "shift-left", "shift-tab"];
        for name in characters.into_iter().chain(named_keys).chain(with_modifiers) {
            assert_eq!(key(name).to_string(), name);
        }
    }

    #[test]
    fn shift_with_a_letter_is_the_capital_letter() {
        assert_eq!(key("Shift-r"), key("R"));
    }

    #[test]
    fn a_chord_is_not_a_key() {
        assert!("a-b".parse::<Key>().is_err());
    }
}
