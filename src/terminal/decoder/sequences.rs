//! What complete escape sequences mean.

use super::{RawMouse, Reply, Token};
use crate::keys::{Key, KeyCode, KeyModifiers};
use crate::ui::{Button, MouseAction};

pub fn typed(c: char) -> Key {
    match c {
        '\r' | '\n' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x08' | '\x7F' => KeyCode::Backspace.into(),
        '\0' => Key::new(KeyCode::Char(' '), KeyModifiers::CONTROL),
        ..' ' => Key::new(
            KeyCode::Char(char::from(c as u8 + 0x40).to_ascii_lowercase()),
            KeyModifiers::CONTROL,
        ),
        _ => KeyCode::Char(c).into(),
    }
}

pub fn with_alt(key: Key) -> Key {
    Key::new(key.code, key.modifiers | KeyModifiers::ALT)
}

/// A bit each for Shift, Alt and Ctrl.
fn modifiers(bits: u16) -> KeyModifiers {
    let all =
        [KeyModifiers::SHIFT, KeyModifiers::ALT, KeyModifiers::CONTROL].into_iter().enumerate();
    all.filter(|(bit, _)| bits >> bit & 1 != 0).map(|(_, modifier)| modifier).collect()
}

/// xterm sends one more than the modifiers' bits.
fn modified(code: KeyCode, parameter: u16) -> Key {
    Key::new(code, modifiers(parameter.saturating_sub(1)))
}

const SHIFT: u16 = 2;
const CONTROL: u16 = 5;

/// `ESC O parameters last`: cursor and function keys, rxvt's Ctrl-arrows, and the keypad.
pub fn shifted(parameters: &[u8], last: u8) -> Option<Key> {
    let number = str::from_utf8(parameters).ok()?.rsplit(';').next()?;
    match last {
        b'a'..=b'd' => lettered_key(last.to_ascii_uppercase(), CONTROL),
        b'j'..=b'y' => Some(typed((last - 0x40).into())),
        b'X' => Some(typed('=')),
        _ => lettered_key(last, number.parse().unwrap_or(1)),
    }
}

fn lettered_key(letter: u8, modifiers: u16) -> Option<Key> {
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
    Some(modified(code, modifiers))
}

fn numbered_key(number: u16, modifiers: u16) -> Option<Key> {
    const FUNCTION_KEYS: [u16; 12] = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24];
    let code = match number {
        1 | 7 => KeyCode::Home,
        2 => KeyCode::Insert,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        _ => KeyCode::F(FUNCTION_KEYS.iter().position(|&known| known == number)? as u8 + 1),
    };
    Some(modified(code, modifiers))
}

pub fn mouse(buttons: u16, x: u16, y: u16, released: bool) -> Option<Token> {
    const MODIFIERS: u16 = 4 | 8 | 16;
    let action = match buttons & !MODIFIERS {
        0..=3 if released => MouseAction::Release,
        _ if released => return None,
        0 => MouseAction::Press(Button::Left),
        1 => MouseAction::Press(Button::Middle),
        2 => MouseAction::Press(Button::Right),
        32..=34 => MouseAction::Drag,
        35 => MouseAction::Move,
        64 => MouseAction::Wheel(0, -1),
        65 => MouseAction::Wheel(0, 1),
        66 => MouseAction::Wheel(-1, 0),
        67 => MouseAction::Wheel(1, 0),
        _ => return None,
    };
    Some(Token::Mouse(RawMouse { action, x, y, modifiers: modifiers(buttons >> 2) }))
}

/// `ESC [ parameters last`.
pub fn control(parameters: &[u8], last: u8) -> Option<Token> {
    let text = str::from_utf8(parameters).ok()?;
    let marker = text.chars().next().filter(|c| "<=>?".contains(*c));
    // A drag past the window's left or top edge gives negative pixels.
    let number = |text: &str| text.parse::<i64>().unwrap_or(0).clamp(0, u16::MAX.into()) as u16;
    let numbers: Vec<u16> =
        text.trim_matches(['<', '=', '>', '?', '$']).split(';').map(number).collect();
    let modifiers = numbers.get(1).copied().unwrap_or(1);
    match (marker, &numbers[..], last) {
        (Some('<'), &[buttons, x, y], b'M' | b'm') => mouse(buttons, x, y, last == b'm'),
        (Some('?'), &[mode, state], b'y') => Some(Token::Reply(Reply::Mode(mode, state))),
        // F3 with a modifier looks the same, and has to give way.
        (None, &[_, column], b'R') => Some(Token::Reply(Reply::CursorPosition { column })),
        (None, &[6, height, width], b't') => Some(Token::Reply(Reply::CellSize(width, height))),
        (None, &[4, height, width], b't') => Some(Token::Reply(Reply::TextArea(width, height))),
        (Some('?'), &[level, ref rest @ ..], b'c') => {
            Some(Token::Reply(Reply::Attributes { has_sixel: level > 6 && rest.contains(&4) }))
        }
        (Some('>'), &[kind, version, ..], b'c') => {
            Some(Token::Reply(Reply::Model { kind, version }))
        }
        (None, &[number, ..], b'~') => numbered_key(number, modifiers).map(Token::Key),
        // rxvt tells the modifiers by the last byte.
        (None, &[number], b'$') => numbered_key(number, SHIFT).map(Token::Key),
        (None, &[number], b'^') => numbered_key(number, CONTROL).map(Token::Key),
        (None, &[number], b'@') => numbered_key(number, SHIFT + CONTROL - 1).map(Token::Key),
        (None, [0], b'a'..=b'd') => lettered_key(last.to_ascii_uppercase(), SHIFT).map(Token::Key),
        (None, [0] | [1, _], _) => lettered_key(last, modifiers).map(Token::Key),
        _ => None,
    }
}

/// A string sequence, without its `ESC` and terminator.
pub fn string(body: &[u8]) -> Option<Token> {
    if let Some(name) = body.strip_prefix(b"P>|") {
        return Some(Token::Reply(Reply::Name(String::from_utf8_lossy(name).into())));
    }
    if let Some(id) = body.strip_prefix(b"P!|") {
        return Some(Token::Reply(Reply::UnitId(String::from_utf8_lossy(id).into())));
    }
    if body == b"_Gi=31;OK" {
        return Some(Token::Reply(Reply::Kitty));
    }
    let attributes =
        str::from_utf8(body).ok()?.strip_prefix("P1$r")?.strip_suffix('m')?.replace(':', ";");
    // Some terminals answer without any colour, which says nothing either way.
    let colored =
        attributes.split(';').any(|number| matches!(number.parse(), Ok(40..=48 | 100..=107)));
    colored.then(|| Token::Reply(Reply::Truecolor(attributes.contains("1;2;3"))))
}
