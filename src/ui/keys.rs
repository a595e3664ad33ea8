//! Turning keys into commands: counts, sequences and the keymap.

use super::App;
use crate::commands::MAX_COUNT;
use crate::keys::keymap::Lookup;
use crate::keys::{Key, KeyCode, KeyModifiers, spell};

impl App {
    pub(super) fn press(&mut self, key: Key) {
        let context = self.context();
        let is_bound = |keys: &[Key]| !matches!(self.keymap.lookup(context, keys), Lookup::Unbound);
        // Esc and a key that arrive together look like Alt and that key.
        if key.modifiers.contains(KeyModifiers::ALT)
            && key.code.as_char().is_some()
            && !is_bound(&[key])
        {
            self.press(KeyCode::Esc.into());
            return self.press(Key::new(key.code, key.modifiers - KeyModifiers::ALT));
        }
        if self.overlay.is_some() {
            return self.dispatch_to_dialog(|overlay, editor| overlay.key(key, editor));
        }
        // With nothing following the mouse, a key is about the cursor.
        if self.runner.editor.pending().is_nothing() {
            self.runner.editor.pointer = None;
        }
        let digit = key.character().and_then(|c| c.to_digit(10));
        if let Some(digit) =
            digit.filter(|_| self.pending.is_empty() && (self.count.is_some() || !is_bound(&[key])))
        {
            self.count = Some((self.count.unwrap_or(0) * 10 + digit).min(MAX_COUNT));
            return;
        }
        if self.count.is_some() && self.pending.is_empty() && key.code == KeyCode::Backspace {
            self.count = self.count.map(|count| count / 10).filter(|&count| count > 0);
            return;
        }
        if key.is_cancel() && (self.count.is_some() || !self.pending.is_empty()) {
            return self.forget_keys();
        }

        self.pending.push(key);
        match self.keymap.lookup(context, &self.pending) {
            Lookup::Prefix => {}
            Lookup::Unbound => {
                let help = self.keymap.keys_for(context, "help").next();
                let advice = help.map_or_else(String::new, |key| format!("; {key} lists the keys"));
                self.runner
                    .editor
                    .say(format!("{} does nothing here{advice}", spell(&self.pending)));
                self.forget_keys();
            }
            Lookup::Command(line) => {
                let (line, count) = (line.to_owned(), self.count);
                self.forget_keys();
                self.run_counted(&line, count);
            }
        }
    }

    pub(super) fn forget_keys(&mut self) {
        self.pending.clear();
        self.count = None;
    }
}
