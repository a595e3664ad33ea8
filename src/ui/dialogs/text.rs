//! Typing text, which shows on the picture as it is typed.

use super::field::Field;
use super::{Overlay, Reply};
use crate::commands::script::quote;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::picture::Point;
use crate::ui::screen::Screen;

pub struct Typing(Field);

impl Typing {
    pub fn new() -> Self {
        Self(Field::new(""))
    }
}

impl Overlay for Typing {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        self.0.draw_as_prompt(screen, " Text: ");
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[("enter", "write it"), ("arrows", "move it"), ("esc", "cancel")])
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        editor.cancel_pending();
        let (x, y) = match key.code {
            _ if key.is_cancel() => return Reply::Close,
            KeyCode::Enter => {
                return Reply::Run(format!("text {}", quote(self.0.text().as_bytes())));
            }
            KeyCode::Left => (-1, 0),
            KeyCode::Right => (1, 0),
            KeyCode::Up => (0, -1),
            KeyCode::Down => (0, 1),
            _ => {
                self.0.key(key);
                (0, 0)
            }
        };
        editor.page.move_cursor(editor.page.cursor() + Point::new(x, y));
        editor.preview_text(self.0.text());
        Reply::Stay
    }

    fn paste(&mut self, text: &str, editor: &mut Editor) {
        self.0.insert(text);
        editor.preview_text(self.0.text());
    }
}
