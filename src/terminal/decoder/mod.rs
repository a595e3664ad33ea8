//! Splitting the terminal's bytes into keys, mouse reports, pastes and replies.
//!
//! crossterm's reader turns replies and split sequences into keystrokes, and on a slow link
//! both are common. Here a sequence may arrive in any pieces, and whatever is not understood
//! is dropped whole.

mod sequences;

use std::time::{Duration, Instant};

use crate::keys::{Key, KeyCode, KeyModifiers};
use crate::ui::MouseAction;

const ESC: u8 = 0x1B;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// How long the rest of a sequence that has clearly begun may take.
const PATIENCE: Duration = Duration::from_secs(3);
/// Of a longer paste or reply, only this much is kept.
const LONGEST: usize = 1 << 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Key(Key),
    Mouse(RawMouse),
    Paste(String),
    Reply(Reply),
}

/// A mouse report, in cells or pixels from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawMouse {
    pub action: MouseAction,
    pub x: u16,
    pub y: u16,
    pub modifiers: KeyModifiers,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    CursorPosition {
        column: u16,
    },
    /// Width and height in pixels.
    CellSize(u16, u16),
    TextArea(u16, u16),
    /// The terminal's own name for itself.
    Name(String),
    /// Its primary attributes, which tell whether it offers sixel.
    Attributes {
        has_sixel: bool,
    },
    /// The model and the version that it gives as its secondary attributes.
    Model {
        kind: u16,
        version: u16,
    },
    /// The eight hexadecimal digits of its tertiary attributes.
    UnitId(String),
    /// It has understood a query in the kitty graphics protocol.
    Kitty,
    /// A private mode and its state: 1 set, 2 reset, others unavailable.
    Mode(u16, u16),
    /// Whether an RGB colour read back unchanged.
    Truecolor(bool),
}

/// What the start of some bytes turned out to be.
enum Scan {
    /// So many bytes, which may mean nothing to us.
    Done(usize, Option<Token>),
    Incomplete,
}

#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
    last_read: Option<Instant>,
    /// When a lone Esc was last taken for the key.
    lone_escape: Option<Instant>,
}

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8], now: Instant) -> Vec<Token> {
        // An Esc that was given up on may have been the start of a sequence after all. Nobody
        // types several bytes at once that happen to complete one.
        let escaped = self.lone_escape.take_if(|_| bytes.first() != Some(&ESC));
        if escaped.is_some_and(|then| now - then < PATIENCE)
            && self.pending.is_empty()
            && is_tail(bytes)
        {
            self.pending.push(ESC);
        }
        self.pending.extend(bytes);
        self.last_read = Some(now);
        self.split()
    }

    /// When to stop waiting for the rest of a sequence. `escape_delay` is for one that could
    /// just as well be keys.
    pub fn deadline(&self, escape_delay: Duration) -> Option<Instant> {
        let wait = match self.pending[..] {
            [] => return None,
            [ESC] => escape_delay,
            [ESC, _] => (10 * escape_delay).min(PATIENCE),
            _ if self.pending.starts_with(PASTE_START) => 10 * PATIENCE,
            _ => PATIENCE,
        };
        self.last_read.map(|then| then + wait)
    }

    /// Stops waiting.
    pub fn give_up(&mut self, now: Instant) -> Vec<Token> {
        match std::mem::take(&mut self.pending)[..] {
            [ESC] => {
                self.lone_escape = Some(now);
                vec![Token::Key(KeyCode::Esc.into())]
            }
            [ESC, byte] => {
                vec![Token::Key(KeyCode::Esc.into()), Token::Key(KeyCode::Char(byte.into()).into())]
            }
            _ => Vec::new(),
        }
    }

    fn split(&mut self) -> Vec<Token> {
        let (mut tokens, mut used) = (Vec::new(), 0);
        while let Scan::Done(length, token) = scan(&self.pending[used..]) {
            used += length;
            tokens.extend(token);
        }
        self.pending.drain(..used);
        if self.pending.len() > LONGEST + PASTE_END.len() {
            self.pending.drain(LONGEST..self.pending.len() - PASTE_END.len());
        }
        tokens
    }
}

/// Whether these bytes make sense as what follows an Esc in a sequence.
fn is_tail(bytes: &[u8]) -> bool {
    matches!(bytes, [b'[', b'0'..=b'9' | b'<' | b'?' | b'>' | b'A'..=b'H' | b'M' | b'Z', ..] | [b'O', b'A'..=b'H' | b'P'..=b'S', ..] | [b']' | b'P', b'0'..=b'9' | b'>', _, ..] | [b'_', b'G', _, ..])
}

fn scan(bytes: &[u8]) -> Scan {
    match bytes {
        [] | [ESC] | [ESC, b'O' | b']' | b'P' | b'_'] => Scan::Incomplete,
        _ if bytes.starts_with(PASTE_START) => scan_paste(&bytes[PASTE_START.len()..]),
        [ESC, b'[', body @ ..] => scan_control(body),
        [ESC, b'O', body @ ..] => {
            match body.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b';')) {
                None => Scan::Incomplete,
                Some(end) if (0x40..0x7F).contains(&body[end]) => {
                    Scan::Done(end + 3, sequences::shifted(&body[..end], body[end]).map(Token::Key))
                }
                Some(_) => Scan::Done(1, Some(Token::Key(KeyCode::Esc.into()))),
            }
        }
        // Shift-Tab on the Linux console.
        [ESC, b'\t', ..] => Scan::Done(2, Some(Token::Key(KeyCode::BackTab.into()))),
        // These could be Esc and keys, so they count as sequences only when they arrive whole.
        [ESC, b']' | b'P' | b'_' | b'^' | b'X', body @ ..]
            if body.contains(&7) || body.windows(2).any(|pair| pair == b"\x1b\\") =>
        {
            scan_string(bytes)
        }
        [ESC, b'N', 0x20..0x7F, ..]
        | [ESC, b'(' | b')' | b'#' | b'%', b'0'..=b'9' | b'@'..=b'Z', ..] => Scan::Done(3, None),
        [ESC, b']', b'0'..=b'9', ..]
        | [ESC, b'P', b'0'..=b'9' | b'>' | b'!' | b'$' | b'+', ..]
        | [ESC, b'_', b'G', ..] => scan_string(bytes),
        [ESC, ESC, ..] => Scan::Done(1, Some(Token::Key(KeyCode::Esc.into()))),
        [ESC, rest @ ..] => match scan_character(rest) {
            Scan::Done(length, Some(Token::Key(key))) if key.code.as_char().is_some() => {
                Scan::Done(length + 1, Some(Token::Key(sequences::with_alt(key))))
            }
            Scan::Done(..) => Scan::Done(1, Some(Token::Key(KeyCode::Esc.into()))),
            Scan::Incomplete => Scan::Incomplete,
        },
        _ => scan_character(bytes),
    }
}

fn scan_paste(text: &[u8]) -> Scan {
    text.windows(PASTE_END.len()).position(|window| window == PASTE_END).map_or(
        Scan::Incomplete,
        |end| {
            Scan::Done(
                PASTE_START.len() + end + PASTE_END.len(),
                Some(Token::Paste(String::from_utf8_lossy(&text[..end]).into())),
            )
        },
    )
}

/// What follows `ESC [`: parameters, then one final byte.
fn scan_control(body: &[u8]) -> Scan {
    match *body {
        // The mouse report of terminals that lack the SGR form.
        [b'M', buttons, x, y, ..] => {
            let [buttons, x, y] = [buttons, x, y].map(|byte| u16::from(byte.saturating_sub(32)));
            return Scan::Done(6, sequences::mouse(buttons, x, y, buttons & 0x63 == 3));
        }
        // F1 to F5 on the Linux console.
        [b'[', letter @ b'A'..=b'E', ..] => {
            return Scan::Done(4, Some(Token::Key(KeyCode::F(letter - b'A' + 1).into())));
        }
        [b'M', ..] | [b'['] => return Scan::Incomplete,
        _ => {}
    }
    // After a single number, rxvt's `$` ends the sequence. In replies a letter follows it.
    let digits = body.iter().take_while(|byte| byte.is_ascii_digit()).count();
    if let (1..=2, [b'$', ..]) = (digits, &body[digits..]) {
        return Scan::Done(digits + 3, sequences::control(&body[..digits], b'$'));
    }
    match body.iter().position(|byte| !(0x20..0x40).contains(byte)) {
        None => Scan::Incomplete,
        Some(end) if (0x40..0x7F).contains(&body[end]) => {
            Scan::Done(end + 3, sequences::control(&body[..end], body[end]))
        }
        Some(end) => Scan::Done(end + 2, None),
    }
}

/// An OSC, DCS or APC string, which ends with BEL or `ESC \`.
fn scan_string(bytes: &[u8]) -> Scan {
    let Some(end) =
        bytes.iter().skip(2).position(|&byte| byte == 7 || byte == ESC).map(|length| length + 2)
    else {
        return Scan::Incomplete;
    };
    match bytes[end..] {
        [ESC] => Scan::Incomplete,
        [ESC, b'\\', ..] => Scan::Done(end + 2, sequences::string(&bytes[1..end])),
        [ESC, ..] => Scan::Done(end, None),
        _ => Scan::Done(end + 1, None),
    }
}

fn scan_character(bytes: &[u8]) -> Scan {
    let length = (bytes[0].leading_ones() as usize).clamp(1, 4);
    match str::from_utf8(&bytes[..length.min(bytes.len())]) {
        Ok(text) => {
            Scan::Done(length, text.chars().next().map(|c| Token::Key(sequences::typed(c))))
        }
        Err(error) => {
            error.error_len().map_or(Scan::Incomplete, |invalid| Scan::Done(invalid, None))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ui::Button;

    fn key(name: &str) -> Token {
        Token::Key(name.parse().unwrap())
    }

    #[test]
    fn sequences_mean_the_same_in_pieces_of_any_size() {
        let bytes = "é\x13\r\x1b[1;2A\x1bOP\x1b[15~\x1b[Z\x1b]11;rgb:0/0/0\x07\x1bP>|term 1\x1b\\\x1b[?62;4c\x1b[12;1R\x1b[?1016;2$y\
                     \x1b[6;16;8t\x1bP1$r0;48:2::1:2:3m\x1b\\\x1bP1$r48;5;16m\x1b\\\x1bP0$r\x1b\\\x1b[200~q\x1b[A\x1b[201~\x1b[<2;5;-3M\x1bxq";
        let expected = [
            key("é"),
            key("ctrl-s"),
            key("enter"),
            key("shift-up"),
            key("f1"),
            key("f5"),
            key("shift-tab"),
            Token::Reply(Reply::Name("term 1".into())),
            Token::Reply(Reply::Attributes { has_sixel: true }),
            Token::Reply(Reply::CursorPosition { column: 1 }),
            Token::Reply(Reply::Mode(1016, 2)),
            Token::Reply(Reply::CellSize(8, 16)),
            Token::Reply(Reply::Truecolor(true)),
            Token::Reply(Reply::Truecolor(false)),
            Token::Paste("q\x1b[A".into()),
            Token::Mouse(RawMouse {
                action: MouseAction::Press(Button::Right),
                x: 5,
                y: 0,
                modifiers: crate::keys::KeyModifiers::NONE,
            }),
            key("alt-x"),
            key("q"),
        ];
        for size in 1..=bytes.len() {
            let mut decoder = Decoder::default();
            let tokens: Vec<_> = bytes
                .as_bytes()
                .chunks(size)
                .flat_map(|piece| decoder.feed(piece, Instant::now()))
                .collect();
            assert_eq!(tokens, expected, "in pieces of {size}");
        }
    }

    #[test]
    fn the_late_rest_of_a_sequence_is_not_letters() {
        let (mut decoder, now) = (Decoder::default(), Instant::now());
        for (late, expected) in [
            (&b"[3;4R"[..], Token::Reply(Reply::CursorPosition { column: 4 })),
            (b"[D", key("left")),
            (b"[", key("[")),
        ] {
            assert!(decoder.feed(b"\x1b", now).is_empty());
            assert_eq!(decoder.give_up(now), [key("esc")]);
            assert_eq!(decoder.feed(late, now), [expected]);
        }
    }

    #[test]
    fn a_huge_paste_is_one_token_and_bounded() {
        let (mut decoder, now) = (Decoder::default(), Instant::now());
        decoder.feed(PASTE_START, now);
        assert!((0..40).all(|_| decoder.feed(&[b'q'; 4096], now).is_empty()));
        assert!(
            matches!(&decoder.feed(PASTE_END, now)[..], [Token::Paste(text)] if text.len() < LONGEST + 10)
        );
    }

    #[test]
    fn the_keys_of_other_terminals_work_and_unknown_sequences_run_nothing() {
        let decode = |bytes: &str| Decoder::default().feed(bytes.as_bytes(), Instant::now());
        let known = [
            "ctrl-up",
            "shift-left",
            "shift-home",
            "ctrl-delete",
            "shift-f1",
            "5",
            "shift-tab",
            "q",
        ];
        assert_eq!(decode("\x1bOa\x1b[d\x1b[7$\x1b[3^\x1bO2P\x1bOu\x1b\tq"), known.map(key));
        for unknown in [
            "Oz",
            "O5E",
            "[99$",
            "[1;2;3 q",
            "]x\x07",
            "Pq q\x1b\\",
            "^q\x1b\\",
            "Xq\x1b\\",
            "_q\x1b\\",
            "(B",
            "Nq",
        ] {
            assert_eq!(decode(&format!("\x1b{unknown}u")), [key("u")], "{unknown:?}");
        }
    }
}
