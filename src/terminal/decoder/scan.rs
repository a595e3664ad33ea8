//! Finding where the first character or escape sequence of some input ends.
//!
//! The byte after `ESC` says what kind of sequence it is:
//!
//! | Start | Kind | Ends with | Used for |
//! |---|---|---|---|
//! | `ESC [` | Control sequence (CSI) | A final byte | Keys, the mouse and replies |
//! | `ESC O` | SS3 | A final byte | Cursor keys, function keys and the keypad |
//! | `ESC ]`, `ESC P`, `ESC _` | String (OSC, DCS, APC) | `ESC \` or BEL | Replies |
//! | `ESC` and a character | | | That key with Alt held |

use std::ops::Range;

use super::csi::Csi;
use super::token::Token;
use super::{keys, mouse, replies};
use crate::keys::{Key, KeyCode, KeyModifiers};
use crate::terminal::sequences::ESC;

const BEL: u8 = 0x07;
const STRING_TERMINATOR: &[u8] = b"\x1b\\";
pub const PASTE_START: &[u8] = b"\x1b[200~";
pub const PASTE_END: &[u8] = b"\x1b[201~";

/// The length of `ESC` and the byte that says what kind of sequence follows.
const INTRODUCER_LENGTH: usize = 2;
/// The bytes that may come between `ESC [` and the final byte: digits, space and most punctuation.
const PARAMETER_BYTES: Range<u8> = 0x20..0x40;
/// The bytes that end a sequence, which are mostly letters.
const FINAL_BYTES: Range<u8> = 0x40..0x7F;

/// What the start of some input has turned out to be.
pub enum Scan {
    /// The first `length` bytes belong together. There is no token if they mean nothing to us.
    Complete { length: usize, token: Option<Token> },
    /// More bytes are needed to tell.
    Incomplete,
}

impl Scan {
    fn key(length: usize, key: impl Into<Key>) -> Self {
        Self::Complete { length, token: Some(Token::Key(key.into())) }
    }

    fn ignored(length: usize) -> Self {
        Self::Complete { length, token: None }
    }

    /// The first byte is the Esc key, and the bytes after it are to be scanned by themselves.
    fn escape_key() -> Self {
        Self::key(1, KeyCode::Esc)
    }
}

/// Decodes the first character or sequence of `bytes`.
pub fn scan(bytes: &[u8]) -> Scan {
    if let Some(text) = bytes.strip_prefix(PASTE_START) {
        return scan_paste(text);
    }
    match bytes {
        [] => Scan::Incomplete,
        [ESC, after_escape @ ..] => scan_escape(after_escape),
        _ => scan_character(bytes),
    }
}

/// Whether these bytes would be the rest of a known sequence, if an `ESC` had come before them.
pub fn continues_sequence(bytes: &[u8]) -> bool {
    match bytes {
        // A control sequence: its parameters, or the letter of a key or a mouse report.
        [b'[', next, ..] => {
            matches!(next, b'0'..=b'9' | b'<' | b'?' | b'>' | b'A'..=b'H' | b'M' | b'Z')
        }
        // A cursor key, or one of F1 to F4.
        [b'O', next, ..] => matches!(next, b'A'..=b'H' | b'P'..=b'S'),
        // A reply in the form of a string.
        [b']' | b'P', b'0'..=b'9' | b'>', _, ..] => true,
        // A reply in the kitty graphics protocol.
        [b'_', b'G', _, ..] => true,
        _ => false,
    }
}

/// Scans what follows an `ESC`. Here and below, lengths count from the start of the sequence.
fn scan_escape(after_escape: &[u8]) -> Scan {
    match after_escape {
        [] | [b']' | b'P' | b'_'] => Scan::Incomplete,
        [b'[', body @ ..] => scan_csi(body),
        [b'O', body @ ..] => scan_ss3(body),
        // The Linux console sends this for Shift-Tab.
        [b'\t', ..] => Scan::key(2, KeyCode::BackTab),
        _ if is_string(after_escape) => scan_string(after_escape),
        // A single character from another character set (SS2).
        [b'N', b' '..=b'~', ..] => Scan::ignored(3),
        // A choice of character set or of line size.
        [b'(' | b')' | b'#' | b'%', b'0'..=b'9' | b'@'..=b'Z', ..] => Scan::ignored(3),
        [ESC, ..] => Scan::escape_key(),
        _ => scan_alt_key(after_escape),
    }
}

/// Whether what follows an `ESC` is a string sequence, rather than keys that were typed after Esc.
fn is_string(after_escape: &[u8]) -> bool {
    match after_escape {
        // Replies start like this, so their end is worth waiting for.
        [b']', b'0'..=b'9', ..] => true,
        [b'P', b'0'..=b'9' | b'>' | b'!' | b'$' | b'+', ..] => true,
        [b'_', b'G', ..] => true,
        // Any other could just as well be keys, so it counts only if it has arrived whole.
        [b']' | b'P' | b'_' | b'^' | b'X', body @ ..] => {
            body.contains(&BEL) || find(body, STRING_TERMINATOR).is_some()
        }
        _ => false,
    }
}

/// Scans what follows the marker that starts a paste.
fn scan_paste(text: &[u8]) -> Scan {
    let Some(text_length) = find(text, PASTE_END) else { return Scan::Incomplete };
    let text = String::from_utf8_lossy(&text[..text_length]).into_owned();
    let length = PASTE_START.len() + text_length + PASTE_END.len();
    Scan::Complete { length, token: Some(Token::Paste(text)) }
}

/// Scans what follows `ESC [`.
fn scan_csi(body: &[u8]) -> Scan {
    match *body {
        // The mouse report of terminals that lack the SGR form: `M` and three raw bytes.
        [b'M', code, x, y, ..] => {
            let token = mouse::from_x10([code, x, y]).map(Token::Mouse);
            Scan::Complete { length: INTRODUCER_LENGTH + 4, token }
        }
        // The Linux console sends F1 to F5 as a second bracket and a letter.
        [b'[', letter @ b'A'..=b'E', ..] => {
            Scan::key(INTRODUCER_LENGTH + 2, KeyCode::F(letter - b'A' + 1))
        }
        [b'M', ..] | [b'['] => Scan::Incomplete,
        _ => scan_standard_csi(body),
    }
}

/// Scans a control sequence that consists of parameters and then one final byte.
fn scan_standard_csi(body: &[u8]) -> Scan {
    // rxvt ends some keys with `$` after one or two digits. In a reply, a letter follows the `$`.
    let digit_count = body.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let is_rxvt_key = matches!(digit_count, 1 | 2) && body.get(digit_count) == Some(&b'$');
    if is_rxvt_key {
        return decode_csi(&body[..digit_count], b'$');
    }

    let Some(end) = body.iter().position(|byte| !PARAMETER_BYTES.contains(byte)) else {
        return Scan::Incomplete;
    };
    if !FINAL_BYTES.contains(&body[end]) {
        // The sequence was broken off, and this byte starts something else.
        return Scan::ignored(INTRODUCER_LENGTH + end);
    }
    decode_csi(&body[..end], body[end])
}

fn decode_csi(parameters: &[u8], final_byte: u8) -> Scan {
    let token = Csi::parse(parameters, final_byte).and_then(|csi| token_for_csi(&csi));
    Scan::Complete { length: INTRODUCER_LENGTH + parameters.len() + 1, token }
}

fn token_for_csi(csi: &Csi) -> Option<Token> {
    // Replies come first: F3 with a modifier looks like a cursor position, and has to give way.
    if let Some(reply) = replies::from_csi(csi) {
        return Some(Token::Reply(reply));
    }
    if let Some(report) = mouse::from_csi(csi) {
        return Some(Token::Mouse(report));
    }
    keys::from_csi(csi).map(Token::Key)
}

/// Scans what follows `ESC O`.
fn scan_ss3(body: &[u8]) -> Scan {
    let Some(end) = body.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b';')) else {
        return Scan::Incomplete;
    };
    let final_byte = body[end];
    if !FINAL_BYTES.contains(&final_byte) {
        return Scan::escape_key();
    }
    let token = keys::from_ss3(&body[..end], final_byte).map(Token::Key);
    Scan::Complete { length: INTRODUCER_LENGTH + end + 1, token }
}

/// Scans a string sequence, from the byte after its `ESC`.
fn scan_string(after_escape: &[u8]) -> Scan {
    let Some(end) = after_escape.iter().position(|&byte| byte == BEL || byte == ESC) else {
        return Scan::Incomplete;
    };
    let (body, terminator) = after_escape.split_at(end);
    let length_before_terminator = 1 + body.len();
    match terminator {
        [ESC] => Scan::Incomplete,
        [ESC, b'\\', ..] => Scan::Complete {
            length: length_before_terminator + STRING_TERMINATOR.len(),
            token: replies::from_string(body).map(Token::Reply),
        },
        // The string was broken off by another sequence.
        [ESC, ..] => Scan::ignored(length_before_terminator),
        // The string ends with BEL, so it is not one of the replies that we ask for.
        _ => Scan::ignored(length_before_terminator + 1),
    }
}

/// Scans a character after an `ESC`, which is how terminals send a key with Alt held.
fn scan_alt_key(after_escape: &[u8]) -> Scan {
    match scan_character(after_escape) {
        Scan::Complete { length, token: Some(Token::Key(key)) } if key.code.as_char().is_some() => {
            Scan::key(1 + length, Key::new(key.code, key.modifiers | KeyModifiers::ALT))
        }
        Scan::Complete { .. } => Scan::escape_key(),
        Scan::Incomplete => Scan::Incomplete,
    }
}

/// Scans one character in UTF-8. `bytes` must not be empty.
fn scan_character(bytes: &[u8]) -> Scan {
    // The first byte of a character of two to four bytes starts with that many ones.
    let length = (bytes[0].leading_ones() as usize).clamp(1, 4);
    let available = &bytes[..length.min(bytes.len())];
    match str::from_utf8(available) {
        Ok(text) => {
            let key = text.chars().next().map(keys::from_character);
            Scan::Complete { length, token: key.map(Token::Key) }
        }
        Err(error) => match error.error_len() {
            Some(invalid_length) => Scan::ignored(invalid_length),
            None => Scan::Incomplete,
        },
    }
}

/// Where `needle` first occurs in `haystack`.
fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    haystack.windows(needle.len()).position(|window| window == needle)
}
