//! Which key a character or an escape sequence stands for.

use super::csi::Csi;
use crate::keys::{Key, KeyCode, KeyModifiers};

/// The key that types a character. A control character comes from a key with Ctrl held.
pub fn from_character(character: char) -> Key {
    /// Ctrl takes this off the code of a capital letter, so that Ctrl-A sends 1.
    const CONTROL_OFFSET: u8 = 0x40;
    match character {
        '\r' | '\n' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x08' | '\x7F' => KeyCode::Backspace.into(),
        '\0' => Key::new(KeyCode::Char(' '), KeyModifiers::CONTROL),
        '\x01'..='\x1F' => {
            let letter = char::from(character as u8 + CONTROL_OFFSET).to_ascii_lowercase();
            Key::new(KeyCode::Char(letter), KeyModifiers::CONTROL)
        }
        _ => KeyCode::Char(character).into(),
    }
}

/// The key that an SS3 sequence stands for: `ESC O`, then the parameters, then the final byte.
pub fn from_ss3(parameters: &[u8], final_byte: u8) -> Option<Key> {
    /// The keypad sends its characters, from `*` to `9`, with this added to their codes.
    const KEYPAD_OFFSET: u8 = 0x40;
    let last_parameter = str::from_utf8(parameters).ok()?.rsplit(';').next()?;
    match final_byte {
        // rxvt sends Ctrl and an arrow key as the arrow's letter in lower case.
        b'a'..=b'd' => lettered_key(final_byte.to_ascii_uppercase(), KeyModifiers::CONTROL),
        // The keypad in application mode.
        b'j'..=b'y' => Some(from_character(char::from(final_byte - KEYPAD_OFFSET))),
        b'X' => Some(from_character('=')),
        _ => lettered_key(final_byte, xterm_modifiers(last_parameter.parse().ok())),
    }
}

/// The key that a control sequence stands for.
pub fn from_csi(csi: &Csi) -> Option<Key> {
    if csi.marker.is_some() {
        return None;
    }
    let modifiers = xterm_modifiers(csi.numbers.get(1).copied());
    match (csi.numbers.as_slice(), csi.final_byte) {
        (&[number, ..], b'~') => numbered_key(number, modifiers),
        // rxvt gives the modifiers by another final byte in place of the `~`.
        (&[number], b'$') => numbered_key(number, KeyModifiers::SHIFT),
        (&[number], b'^') => numbered_key(number, KeyModifiers::CONTROL),
        (&[number], b'@') => numbered_key(number, KeyModifiers::SHIFT | KeyModifiers::CONTROL),
        // rxvt sends Shift and an arrow key as the arrow's letter in lower case.
        ([0], letter @ b'a'..=b'd') => {
            lettered_key(letter.to_ascii_uppercase(), KeyModifiers::SHIFT)
        }
        // A letter alone, or after a 1 and the modifiers.
        ([0] | [1, _], letter) => lettered_key(letter, modifiers),
        _ => None,
    }
}

/// The key whose sequence ends with this letter, as that of Up ends with `A`.
fn lettered_key(letter: u8, modifiers: KeyModifiers) -> Option<Key> {
    let code = match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'M' => KeyCode::Enter,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        b'Z' => KeyCode::BackTab,
        _ => return None,
    };
    Some(Key::new(code, modifiers))
}

/// The key whose sequence has this number, as that of Delete is `ESC [ 3 ~`.
fn numbered_key(number: u16, modifiers: KeyModifiers) -> Option<Key> {
    /// The numbers of F1 to F12.
    const FUNCTION_KEYS: [u16; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
    let code = match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => {
            let position = FUNCTION_KEYS.iter().position(|&candidate| candidate == number)?;
            KeyCode::F(position as u8 + 1)
        }
    };
    Some(Key::new(code, modifiers))
}

/// Decodes the modifier parameter of a key, which in xterm's scheme is one more than the bits.
fn xterm_modifiers(parameter: Option<u16>) -> KeyModifiers {
    match parameter {
        Some(parameter) => modifiers_from_bits(parameter.saturating_sub(1)),
        None => KeyModifiers::NONE,
    }
}

/// Decodes Shift, Alt and Ctrl from the lowest three bits. Other bits are ignored.
pub fn modifiers_from_bits(bits: u16) -> KeyModifiers {
    let mut modifiers = KeyModifiers::NONE;
    modifiers.set(KeyModifiers::SHIFT, bits & 0b001 != 0);
    modifiers.set(KeyModifiers::ALT, bits & 0b010 != 0);
    modifiers.set(KeyModifiers::CONTROL, bits & 0b100 != 0);
    modifiers
}
