//! Turning keys into commands.
//!
//! A command is typed as an optional count, followed by a sequence of one or more keys that the
//! keymap binds to a command line. While a dialog is open, it gets the keys instead.

use super::App;
use crate::commands::MAX_COUNT;
use crate::keys::keymap::Lookup;
use crate::keys::{Key, KeyCode, KeyModifiers, format_keys};

impl App {
    /// Acts on one key press.
    pub(super) fn handle_key(&mut self, key: Key) {
        if self.is_esc_then_key(key) {
            self.handle_key(KeyCode::Esc.into());
            self.handle_key(Key::new(key.code, key.modifiers - KeyModifiers::ALT));
            return;
        }
        if self.dialog.is_some() {
            self.dispatch_to_dialog(|overlay, editor| overlay.key(key, editor));
            return;
        }

        // A key acts at the cursor, unless a shape or a floating piece is following the mouse.
        let editor = &mut self.runner.editor;
        if editor.pending().is_nothing() {
            editor.pointer = None;
        }

        let has_count = self.count.is_some();
        let is_in_sequence = !self.pending_keys.is_empty();
        if !is_in_sequence && let Some(digit) = self.count_digit(key) {
            self.push_count_digit(digit);
        } else if has_count && !is_in_sequence && key.code == KeyCode::Backspace {
            self.pop_count_digit();
        } else if (has_count || is_in_sequence) && key.is_cancel() {
            self.clear_pending_keys();
        } else {
            self.extend_sequence(key);
        }
    }

    /// Drops the count and the unfinished key sequence, if there are any.
    pub(super) fn clear_pending_keys(&mut self) {
        self.pending_keys.clear();
        self.count = None;
    }

    /// Whether a key that arrived with Alt is to be taken as Esc followed by the plain key.
    /// Terminals send the same bytes for both, so it counts as Alt only if the keymap binds that.
    fn is_esc_then_key(&self, key: Key) -> bool {
        let is_character = key.code.as_char().is_some();
        key.modifiers.contains(KeyModifiers::ALT) && is_character && !self.is_bound(key)
    }

    /// Whether a key runs a command or starts a sequence in the current context.
    fn is_bound(&self, key: Key) -> bool {
        !matches!(self.keymap.lookup(self.context(), &[key]), Lookup::Unbound)
    }

    /// The digit that a key adds to the count, if any. A digit that the keymap binds can continue
    /// a count, but cannot start one.
    fn count_digit(&self, key: Key) -> Option<u32> {
        let digit = key.character()?.to_digit(10)?;
        if self.count.is_none() && self.is_bound(key) { None } else { Some(digit) }
    }

    fn push_count_digit(&mut self, digit: u32) {
        let count = self.count.unwrap_or(0) * 10 + digit;
        self.count = Some(count.min(MAX_COUNT));
    }

    fn pop_count_digit(&mut self) {
        let count = self.count.unwrap_or(0) / 10;
        self.count = if count > 0 { Some(count) } else { None };
    }

    /// Adds a key to the sequence, and runs its command if that completes it.
    fn extend_sequence(&mut self, key: Key) {
        self.pending_keys.push(key);
        match self.keymap.lookup(self.context(), &self.pending_keys) {
            Lookup::Prefix => {}
            Lookup::Unbound => {
                self.report_unbound_sequence();
                self.clear_pending_keys();
            }
            Lookup::Command(line) => {
                let line = line.to_owned();
                let count = self.count;
                self.clear_pending_keys();
                self.run_counted(&line, count);
            }
        }
    }

    fn report_unbound_sequence(&mut self) {
        let keys = format_keys(&self.pending_keys);
        let help_key = self.keymap.keys_for(self.context(), "help").next();
        let message = match help_key {
            Some(help_key) => format!("{keys} does nothing here; {help_key} lists the keys"),
            None => format!("{keys} does nothing here"),
        };
        self.runner.editor.say(message);
    }
}
