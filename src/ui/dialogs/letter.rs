//! The prompt for the one key that names a mark or a macro.

use super::{Overlay, Reply};
use crate::commands::script::quote;
use crate::editor::Editor;
use crate::keys::Key;
use crate::ui::screen::Screen;

/// Waits for one character, and runs a command with it. It shows only in the line of hints.
pub struct LetterPrompt {
    /// The command that takes the character as its argument.
    pub command: &'static str,
    /// The count that was typed before the command's key.
    pub count: Option<u32>,
}

impl Overlay for LetterPrompt {
    fn draw(&mut self, _: &mut Screen, _: &Editor) {}

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[("a…z", self.command), ("esc", "cancel")])
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        let Some(letter) = key.character() else { return Reply::Close };
        let argument = quote(letter.to_string().as_bytes());
        let line = format!("{} {argument}", self.command);
        Reply::RunCounted(line, self.count)
    }
}
