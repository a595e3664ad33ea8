//! One line of editable text.

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;
use ratatui::widgets::Widget;
use tui_textarea::TextArea;

use crate::codec::text::is_unprintable;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Screen, Target};
use crate::ui::theme;

/// A paste beyond this is a mistake, and would only make the line slow.
const LONGEST_PASTE: usize = 4096;

pub struct Field(TextArea<'static>);

impl Field {
    pub fn new(text: &str) -> Self {
        let mut field = Self(TextArea::default());
        field.0.set_cursor_line_style(theme::PLAIN);
        field.0.set_cursor_style(theme::BUSY);
        field.0.set_selection_style(theme::SELECTED);
        field.insert(text);
        field
    }

    pub fn text(&self) -> &str {
        &self.0.lines()[0]
    }

    /// Selects everything, so that typing replaces it.
    pub fn select_all(&mut self) {
        self.0.select_all();
    }

    /// Adds text on the one line: it can neither submit the line nor carry escape codes.
    pub fn insert(&mut self, text: &str) {
        let line = text.trim_end_matches(['\r', '\n']).chars().take(LONGEST_PASTE);
        self.0
            .insert_str(line.map(|c| if is_unprintable(c) { ' ' } else { c }).collect::<String>());
    }

    /// Edits the text, and tells whether it changed.
    pub fn key(&mut self, key: Key) -> bool {
        match key.code {
            KeyCode::Enter | KeyCode::Tab => false,
            // As in a shell; the text area would undo.
            _ if key.is_ctrl('u') => self.0.delete_line_by_head(),
            KeyCode::Char(c) if is_unprintable(c) => false,
            _ => self.0.input(KeyEvent::new(key.code, key.modifiers)),
        }
    }

    /// Draws the field in place of the status line, after a label.
    pub fn draw_as_prompt(&self, screen: &mut Screen, label: &str) {
        let status = screen.status;
        screen.fill(status, theme::BAR);
        screen.hot(status, Target::Nothing);
        let input = screen.row(status, 0).put(label, theme::KEY).rest();
        self.draw(screen, input);
    }

    pub fn draw(&self, screen: &mut Screen, area: Rect) {
        if !area.is_empty() {
            self.0.render(area, screen.buffer);
        }
    }
}
