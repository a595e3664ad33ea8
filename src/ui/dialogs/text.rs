//! The prompt of the text tool.

use super::field::TextField;
use super::{Overlay, Reply};
use crate::commands::script::quote;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::picture::Point;
use crate::ui::screen::Screen;

/// Takes a line of text, which shows on the picture as it is typed. The arrow keys move it over
/// the picture, and Enter paints it there.
pub struct TextPrompt {
    field: TextField,
}

impl TextPrompt {
    pub fn new() -> Self {
        Self { field: TextField::new("") }
    }
}

impl Overlay for TextPrompt {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        self.field.draw_as_prompt(screen, " Text: ");
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[("enter", "write it"), ("arrows", "move it"), ("esc", "cancel")])
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        // This takes the preview off the picture. It is put back below if the prompt stays open.
        editor.cancel_pending();

        if key.is_cancel() {
            return Reply::Close;
        }
        if key.code == KeyCode::Enter {
            let argument = quote(self.field.text().as_bytes());
            return Reply::Run(format!("text {argument}"));
        }

        let mut cursor = editor.page.cursor();
        if let Some(step) = arrow_step(key) {
            cursor = cursor + step;
        } else {
            self.field.handle_key(key);
        }
        // Even if the cursor stays where it is, this brings it into view.
        editor.page.move_cursor(cursor);
        editor.preview_text(self.field.text());
        Reply::Stay
    }

    fn paste(&mut self, text: &str, editor: &mut Editor) {
        self.field.insert(text);
        editor.preview_text(self.field.text());
    }
}

/// One pixel in the direction of an arrow key, or `None` for any other key.
fn arrow_step(key: Key) -> Option<Point> {
    match key.code {
        KeyCode::Left => Some(Point::new(-1, 0)),
        KeyCode::Right => Some(Point::new(1, 0)),
        KeyCode::Up => Some(Point::new(0, -1)),
        KeyCode::Down => Some(Point::new(0, 1)),
        _ => None,
    }
}
