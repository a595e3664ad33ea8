//! The dialog that asks a question, with a key for each answer.

use super::{Overlay, Reply};
use crate::commands::Choice;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{BOX_MARGIN_COLUMNS, Row, Screen, Target, wrap};
use crate::ui::theme;

const MAX_DIALOG_WIDTH: u16 = 70;
/// The dialog grows with the question, up to this many lines.
const MAX_QUESTION_LINES: usize = 100;
/// The rows besides the question: two of border, a blank one, and one of buttons.
const EXTRA_ROWS: u16 = 4;
/// The columns between one button and the next.
const BUTTON_GAP: usize = 2;

/// A question, such as whether to save before quitting, above a row of buttons.
pub struct Confirm {
    pub question: String,
    pub choices: Vec<Choice>,
}

impl Overlay for Confirm {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let dialog_width = screen.status_line.width.min(MAX_DIALOG_WIDTH);
        let question_width = dialog_width.saturating_sub(BOX_MARGIN_COLUMNS);
        let lines = wrap(&self.question, question_width.into());
        let dialog_height = lines.len().min(MAX_QUESTION_LINES) as u16 + EXTRA_ROWS;
        let inside = screen.draw_centered_box(dialog_width, dialog_height, "");

        for (row_number, line) in lines.iter().enumerate() {
            screen.row(inside, row_number).put(line, theme::PLAIN);
        }

        let mut button_row = screen.row(inside, lines.len() + 1);
        for choice in &self.choices {
            draw_button(&mut button_row, choice);
            button_row.skip(BUTTON_GAP);
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        let mut hints = Vec::new();
        for choice in &self.choices {
            hints.push((choice.key.to_string(), choice.label.clone()));
        }
        hints.extend(super::hints(&[("esc", "cancel")]));
        hints
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        if key.is_cancel() {
            return Reply::Close;
        }
        let Some(character) = key.character() else { return Reply::Stay };
        let answer = character.to_ascii_lowercase();
        let Some(choice) = self.choices.iter().find(|choice| choice.key == answer) else {
            return Reply::Stay;
        };
        match &choice.command {
            Some(command) => Reply::Run(command.clone()),
            None => Reply::Close,
        }
    }
}

/// Draws a choice's key and label. A click on them is the same as pressing the key.
fn draw_button(row: &mut Row, choice: &Choice) {
    let key_text = format!(" {} ", choice.key);
    let label = format!("{} ", choice.label);
    let target = Target::Key(KeyCode::Char(choice.key).into());
    row.clickable(target, |button| {
        button.put(&key_text, theme::BAR.patch(theme::KEY));
        button.put(&label, theme::BAR)
    });
}
