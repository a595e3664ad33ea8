//! Waiting for the one key that names a mark or a macro.

use super::{Overlay, Reply};
use crate::commands::script::quote;
use crate::editor::Editor;
use crate::keys::Key;
use crate::ui::screen::Screen;

pub struct Letter {
    pub command: &'static str,
    /// The count typed before the command's key.
    pub count: Option<u32>,
}

impl Overlay for Letter {
    fn draw(&mut self, _: &mut Screen, _: &Editor) {}

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[("a…z", self.command), ("esc", "cancel")])
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        key.character().map_or(Reply::Close, |c| {
            Reply::Repeat(
                format!("{} {}", self.command, quote(c.to_string().as_bytes())),
                self.count,
            )
        })
    }
}
