//! A question with a key for each answer.

use super::{Overlay, Reply};
use crate::commands::Choice;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Screen, Target, wrap};
use crate::ui::theme;

pub struct Confirm {
    pub question: String,
    pub choices: Vec<Choice>,
}

impl Overlay for Confirm {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let width = screen.status.width.min(70);
        let lines = wrap(&self.question, width.saturating_sub(4).into());
        let inside = screen.dialog(width, lines.len().min(100) as u16 + 4, "");
        for (number, line) in lines.iter().enumerate() {
            screen.row(inside, number).put(line, theme::PLAIN);
        }
        let mut row = screen.row(inside, lines.len() + 1);
        for choice in &self.choices {
            let (key, label) = (format!(" {} ", choice.key), format!("{} ", choice.label));
            let target = Target::Key(KeyCode::Char(choice.key).into());
            row.clickable(target, |row| {
                row.put(&key, theme::BAR.patch(theme::KEY)).put(&label, theme::BAR)
            })
            .skip(2);
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        let choices =
            self.choices.iter().map(|choice| (choice.key.to_string(), choice.label.to_owned()));
        choices.chain(super::hints(&[("esc", "cancel")])).collect()
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        let typed = key.character().map(|c| c.to_ascii_lowercase());
        match self.choices.iter().find(|choice| Some(choice.key) == typed) {
            Some(choice) => choice.command.clone().map_or(Reply::Close, Reply::Run),
            None if key.is_cancel() => Reply::Close,
            None => Reply::Stay,
        }
    }
}
