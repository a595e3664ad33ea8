//! One line of editable text, for the dialogs that take typing.

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;
use tui_textarea::TextArea;

use crate::codec::text::is_unprintable;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Screen, Target};
use crate::ui::theme;

/// A longer paste is cut off. It can only be a mistake, and would make the field slow.
const MAX_PASTE_CHARS: usize = 4096;

/// A line of text with a cursor and a selection. It never holds a line break or an escape code.
pub struct TextField {
    text_area: TextArea<'static>,
}

impl TextField {
    /// A field that holds `text`, with the cursor at its end.
    pub fn new(text: &str) -> Self {
        let mut text_area = TextArea::default();
        text_area.set_cursor_line_style(theme::PLAIN);
        text_area.set_cursor_style(theme::BUSY_BADGE);
        text_area.set_selection_style(theme::SELECTED);

        let mut field = Self { text_area };
        field.insert(text);
        field
    }

    pub fn text(&self) -> &str {
        &self.text_area.lines()[0]
    }

    /// Selects everything, so that typing replaces it.
    pub fn select_all(&mut self) {
        self.text_area.select_all();
    }

    /// Inserts text at the cursor. Line breaks at its end are dropped, and other unprintable
    /// characters become spaces, so a paste can neither submit the line nor carry escape codes.
    pub fn insert(&mut self, text: &str) {
        let trimmed = text.trim_end_matches(['\r', '\n']);
        let printable: String = trimmed
            .chars()
            .take(MAX_PASTE_CHARS)
            .map(|character| if is_unprintable(character) { ' ' } else { character })
            .collect();
        self.text_area.insert_str(printable);
    }

    /// Types a character, deletes, or moves the cursor. Returns whether the text changed.
    pub fn handle_key(&mut self, key: Key) -> bool {
        // Ctrl-U deletes to the start of the line, as in a shell. The text area would undo.
        if key.is_ctrl('u') {
            return self.text_area.delete_line_by_head();
        }
        match key.code {
            KeyCode::Enter | KeyCode::Tab => false,
            KeyCode::Char(character) if is_unprintable(character) => false,
            _ => self.text_area.input(KeyEvent::new(key.code, key.modifiers)),
        }
    }

    /// Draws the field in place of the status line, after a label.
    pub fn draw_as_prompt(&self, screen: &mut Screen, label: &str) {
        let status_line = screen.status_line;
        screen.fill(status_line, theme::BAR);
        screen.add_hotspot(status_line, Target::Nothing);

        let after_label = screen.row(status_line, 0).put(label, theme::KEY).remaining_area();
        self.draw(screen, after_label);
    }

    pub fn draw(&self, screen: &mut Screen, area: Rect) {
        if !area.is_empty() {
            self.text_area.render(area, screen.buffer);
        }
    }
}
