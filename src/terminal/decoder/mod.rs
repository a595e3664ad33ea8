//! Splitting the terminal's bytes into keys, mouse reports, pastes and replies.
//!
//! crossterm's reader turns replies and split sequences into keystrokes, and on a slow link
//! both are common. Here a sequence may arrive in any pieces, and whatever is not understood
//! is dropped whole.
//!
//! This file holds the input that is not complete yet. `scan` finds where each sequence ends, and
//! `keys`, `mouse` and `replies` say what it means.

mod csi;
mod keys;
mod mouse;
mod replies;
mod scan;
mod token;

#[cfg(test)]
mod tests;

use std::time::{Duration, Instant};

pub use token::{ModeState, Model, MouseReport, Reply, Token};

use super::sequences::ESC;
use crate::keys::KeyCode;
use scan::{PASTE_END, PASTE_START, Scan, continues_sequence, scan};

/// How long to wait for the rest of a sequence that has clearly begun.
const SEQUENCE_TIMEOUT: Duration = Duration::from_secs(3);
/// How long to wait for more of a paste.
const PASTE_TIMEOUT: Duration = Duration::from_secs(30);
/// Only this many bytes of an unfinished paste or reply are kept.
const MAX_SEQUENCE_LENGTH: usize = 64 * 1024;

/// Turns bytes into tokens, however the bytes are split between reads.
#[derive(Default)]
pub struct Decoder {
    /// The start of a sequence or character whose rest has not arrived yet.
    pending: Vec<u8>,
    last_read_at: Option<Instant>,
    /// When a lone `ESC` timed out and was taken for the Esc key.
    escape_timed_out_at: Option<Instant>,
}

impl Decoder {
    /// Takes the bytes of one read, and returns the tokens that they complete.
    pub fn feed(&mut self, bytes: &[u8], now: Instant) -> Vec<Token> {
        self.restore_timed_out_escape(bytes, now);
        self.pending.extend(bytes);
        self.last_read_at = Some(now);

        let tokens = self.take_complete_tokens();
        self.limit_pending();
        tokens
    }

    /// When to stop waiting for the rest of a sequence, or `None` if none has begun.
    /// `escape_delay` is how long to wait after a lone `ESC`, which could just as well be the key.
    pub fn deadline(&self, escape_delay: Duration) -> Option<Instant> {
        let timeout = match self.pending.as_slice() {
            [] => return None,
            [ESC] => escape_delay,
            // This is more likely to be a sequence, but could still be two keys.
            [ESC, _] => (10 * escape_delay).min(SEQUENCE_TIMEOUT),
            pending if pending.starts_with(PASTE_START) => PASTE_TIMEOUT,
            _ => SEQUENCE_TIMEOUT,
        };
        Some(self.last_read_at? + timeout)
    }

    /// Stops waiting for the rest of a sequence. An `ESC` with at most one byte after it is
    /// returned as keys, and anything else is dropped.
    pub fn give_up(&mut self, now: Instant) -> Vec<Token> {
        let escape_key = Token::Key(KeyCode::Esc.into());
        let pending = std::mem::take(&mut self.pending);
        match pending[..] {
            [ESC] => {
                self.escape_timed_out_at = Some(now);
                vec![escape_key]
            }
            [ESC, byte] => {
                let second_key = KeyCode::Char(char::from(byte));
                vec![escape_key, Token::Key(second_key.into())]
            }
            _ => Vec::new(),
        }
    }

    /// Puts back an `ESC` that has timed out, if `bytes` show that it started a sequence after all.
    /// Nobody types several bytes at once that happen to complete one.
    fn restore_timed_out_escape(&mut self, bytes: &[u8], now: Instant) {
        if bytes.first() == Some(&ESC) {
            return;
        }
        let Some(timed_out_at) = self.escape_timed_out_at.take() else { return };
        let is_recent = now - timed_out_at < SEQUENCE_TIMEOUT;
        if is_recent && self.pending.is_empty() && continues_sequence(bytes) {
            self.pending.push(ESC);
        }
    }

    fn take_complete_tokens(&mut self) -> Vec<Token> {
        let mut tokens = Vec::new();
        let mut consumed = 0;
        while let Scan::Complete { length, token } = scan(&self.pending[consumed..]) {
            consumed += length;
            tokens.extend(token);
        }
        self.pending.drain(..consumed);
        tokens
    }

    /// Drops the middle of a sequence that is too long. The last few bytes stay, since they may be
    /// the first part of its terminator.
    fn limit_pending(&mut self) {
        let tail_start = self.pending.len().saturating_sub(PASTE_END.len());
        if tail_start > MAX_SEQUENCE_LENGTH {
            self.pending.drain(MAX_SEQUENCE_LENGTH..tail_start);
        }
    }
}
