//! The `:` line, with history and completion.

use ratatui::layout::Rect;

use super::field::Field;
use super::{Overlay, Reply};
use crate::commands::complete::{Completion, complete};
use crate::commands::sketch;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Screen, Target, shorten, width};
use crate::ui::theme;

const LISTED: usize = 8;

pub struct CommandLine {
    field: Field,
    /// What the user typed last. Completion and history start from it, and only fill the field.
    typed: String,
    completion: Completion,
    candidate: Option<usize>,
    history: Vec<String>,
    recalled: Option<usize>,
}

impl CommandLine {
    pub fn new(typed: &str, history: &[String]) -> Self {
        Self {
            field: Field::new(typed),
            typed: typed.into(),
            completion: complete(typed),
            candidate: None,
            history: history.into(),
            recalled: None,
        }
    }

    fn edited(&mut self) {
        self.typed = self.field.text().to_owned();
        (self.completion, self.candidate, self.recalled) = (complete(&self.typed), None, None);
    }

    fn choose(&mut self, number: usize) {
        let Some(candidate) = self.completion.candidates.get(number) else { return };
        self.field =
            Field::new(&format!("{}{}", &self.typed[..self.completion.start], candidate.text));
        self.candidate = Some(number);
        // With nothing else to cycle through, the next Tab goes on from here.
        if self.completion.candidates.len() == 1 {
            self.edited();
        }
    }

    fn cycle(&mut self, forwards: bool) {
        let count = self.completion.candidates.len().max(1);
        self.choose(
            if forwards {
                self.candidate.map_or(0, |now| now + 1)
            } else {
                self.candidate.unwrap_or(0) + count - 1
            } % count,
        );
    }

    /// Steps through the earlier lines that start with what was typed.
    fn recall(&mut self, older: bool) {
        let now = self.recalled.unwrap_or(self.history.len());
        let matches = |&number: &usize| self.history[number].starts_with(&self.typed);
        self.recalled = if older {
            (0..now).rfind(matches).or(self.recalled)
        } else {
            (now + 1..self.history.len()).find(matches)
        };
        self.field = Field::new(self.recalled.map_or(&self.typed, |number| &self.history[number]));
    }
}

impl Overlay for CommandLine {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let status = screen.status;
        self.field.draw_as_prompt(screen, " :");

        let candidates =
            if self.typed.is_empty() && self.candidate.is_none() || self.recalled.is_some() {
                &[]
            } else {
                &self.completion.candidates[..]
            };
        let first = self.candidate.map_or(0, |chosen| (chosen + 1).saturating_sub(LISTED));
        let listed: Vec<_> = candidates.iter().enumerate().skip(first).take(LISTED).collect();
        let command = self.completion.command.filter(|_| self.recalled.is_none());
        let height = (listed.len() as u16 + 2 * u16::from(command.is_some())).min(status.y);
        let area = Rect { y: status.y - height, height, ..status };
        screen.fill(area, theme::DIALOG);

        let column =
            listed.iter().map(|(_, candidate)| width(&candidate.text)).max().unwrap_or(0) + 2;
        for (line, &(number, candidate)) in listed.iter().enumerate() {
            let mut row = screen.row(area, line);
            let (text, style) = (
                shorten(&candidate.text, row.room().saturating_sub(3)),
                if self.candidate == Some(number) { theme::SELECTED } else { theme::PLAIN },
            );
            row.clickable(Target::Item(number), |row| {
                row.skip(1).put(&format!(" {text:column$}"), style).put(candidate.note, theme::DIM)
            });
        }
        if let Some(command) = command {
            screen
                .row(area, listed.len())
                .skip(2)
                .put(command.name, theme::TITLE)
                .skip(1)
                .put(command.usage, theme::KEY);
            screen.row(area, listed.len() + 1).skip(2).put(command.help, theme::DIM);
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[("enter", "run"), ("tab", "complete"), ("up", "history"), ("esc", "cancel")])
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        match key.code {
            _ if key.is_cancel() => return Reply::Close,
            KeyCode::Enter | KeyCode::Backspace if self.field.text().is_empty() => {
                return Reply::Close;
            }
            KeyCode::Enter => return Reply::Typed(self.field.text().to_owned()),
            KeyCode::Tab | KeyCode::BackTab => self.cycle(key.code == KeyCode::Tab),
            KeyCode::Up | KeyCode::Down => self.recall(key.code == KeyCode::Up),
            _ if self.field.key(key) => self.edited(),
            _ => {}
        }
        sketch(editor, self.field.text());
        Reply::Stay
    }

    fn click(&mut self, number: usize, _: &mut Editor) -> Reply {
        self.choose(number);
        Reply::Stay
    }

    fn paste(&mut self, text: &str, _: &mut Editor) {
        self.field.insert(text);
        self.edited();
    }
}
