//! The `:` line, with history and completion.

use ratatui::layout::Rect;

use super::field::TextField;
use super::{Overlay, Reply};
use crate::commands::complete::{Candidate, Completion, complete};
use crate::commands::table;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Screen, Target, text_width, truncate_start};
use crate::ui::theme;

/// The most candidates that are listed at a time.
const MAX_LISTED: usize = 8;

pub struct CommandLine {
    input: TextField,
    /// What the user last typed. Completion and history start from it, and only fill the input.
    typed: String,
    completion: Completion,
    /// The candidate that is in the input.
    chosen_candidate: Option<usize>,
    /// The lines that were entered before, oldest first.
    history: Vec<String>,
    /// The line of the history that is in the input.
    recalled_line: Option<usize>,
}

impl CommandLine {
    pub fn new(typed: &str, history: &[String]) -> Self {
        Self {
            input: TextField::new(typed),
            typed: typed.to_owned(),
            completion: complete(typed),
            chosen_candidate: None,
            history: history.to_vec(),
            recalled_line: None,
        }
    }

    /// Takes what is in the input as typed, and completes from there.
    fn accept_input(&mut self) {
        self.typed = self.input.text().to_owned();
        self.completion = complete(&self.typed);
        self.chosen_candidate = None;
        self.recalled_line = None;
    }

    fn choose_candidate(&mut self, number: usize) {
        let Some(candidate) = self.completion.candidates.get(number) else { return };
        let unchanged = &self.typed[..self.completion.start];
        self.input = TextField::new(&format!("{unchanged}{}", candidate.text));
        self.chosen_candidate = Some(number);
        // With nothing else to cycle through, the next Tab goes on from here.
        if self.completion.candidates.len() == 1 {
            self.accept_input();
        }
    }

    fn choose_next_candidate(&mut self) {
        match self.chosen_candidate {
            Some(number) if number + 1 < self.completion.candidates.len() => {
                self.choose_candidate(number + 1)
            }
            _ => self.choose_candidate(0),
        }
    }

    fn choose_previous_candidate(&mut self) {
        match self.chosen_candidate {
            Some(number) if number > 0 => self.choose_candidate(number - 1),
            _ => self.choose_candidate(self.completion.candidates.len().saturating_sub(1)),
        }
    }

    /// Goes back to the previous line of the history that starts with what was typed.
    fn recall_older(&mut self) {
        let end = self.recalled_line.unwrap_or(self.history.len());
        let older = (0..end).rfind(|&number| self.history[number].starts_with(&self.typed));
        self.recall(older.or(self.recalled_line));
    }

    /// Goes on to the next such line, or after the newest, back to what was typed.
    fn recall_newer(&mut self) {
        let end = self.history.len();
        let start = self.recalled_line.map_or(end, |number| number + 1);
        self.recall((start..end).find(|&number| self.history[number].starts_with(&self.typed)));
    }

    fn recall(&mut self, line: Option<usize>) {
        self.recalled_line = line;
        self.input = TextField::new(line.map_or(&self.typed, |number| &self.history[number]));
    }

    /// The candidates to list with their numbers, scrolled so that the chosen one is among them.
    fn listed_candidates(&self) -> Vec<(usize, &Candidate)> {
        let is_untouched = self.typed.is_empty() && self.chosen_candidate.is_none();
        if is_untouched || self.recalled_line.is_some() {
            return Vec::new();
        }
        let first =
            self.chosen_candidate.map_or(0, |chosen| (chosen + 1).saturating_sub(MAX_LISTED));
        self.completion.candidates.iter().enumerate().skip(first).take(MAX_LISTED).collect()
    }
}

impl Overlay for CommandLine {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        self.input.draw_as_prompt(screen, " :");

        // Above the line come the candidates, and then the usage and help of the command.
        let listed = self.listed_candidates();
        let command = if self.recalled_line.is_some() { None } else { self.completion.command };
        let help_rows = if command.is_some() { 2 } else { 0 };
        let status = screen.status_line;
        let height = (listed.len() as u16 + help_rows).min(status.y);
        let area = Rect { y: status.y - height, height, ..status };
        screen.fill(area, theme::DIALOG);

        let widest =
            listed.iter().map(|(_, candidate)| text_width(&candidate.text)).max().unwrap_or(0);
        let text_width = widest + 2;
        for (line, &(number, candidate)) in listed.iter().enumerate() {
            let mut row = screen.row(area, line);
            let text = truncate_start(&candidate.text, row.remaining_width().saturating_sub(3));
            let style =
                if self.chosen_candidate == Some(number) { theme::SELECTED } else { theme::PLAIN };
            row.clickable(Target::Item(number), |row| {
                row.skip(1)
                    .put(&format!(" {text:text_width$}"), style)
                    .put(candidate.note, theme::DIM)
            });
        }
        if let Some(command) = command {
            let mut usage_row = screen.row(area, listed.len());
            usage_row
                .skip(2)
                .put(command.name, theme::TITLE)
                .skip(1)
                .put(&command.usage(), theme::KEY);
            screen.row(area, listed.len() + 1).skip(2).put(command.help, theme::DIM);
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[("enter", "run"), ("tab", "complete"), ("up", "history"), ("esc", "cancel")])
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        match key.code {
            _ if key.is_cancel() => return Reply::Close,
            KeyCode::Enter | KeyCode::Backspace if self.input.text().is_empty() => {
                return Reply::Close;
            }
            KeyCode::Enter => return Reply::RunTyped(self.input.text().to_owned()),
            KeyCode::Tab => self.choose_next_candidate(),
            KeyCode::BackTab => self.choose_previous_candidate(),
            KeyCode::Up => self.recall_older(),
            KeyCode::Down => self.recall_newer(),
            _ => {
                let has_changed = self.input.handle_key(key);
                if has_changed {
                    self.accept_input();
                }
            }
        }
        table::sketch(editor, self.input.text());
        Reply::Stay
    }

    fn click(&mut self, number: usize, editor: &mut Editor) -> Reply {
        self.choose_candidate(number);
        table::sketch(editor, self.input.text());
        Reply::Stay
    }

    fn paste(&mut self, text: &str, editor: &mut Editor) {
        self.input.insert(text);
        self.accept_input();
        table::sketch(editor, self.input.text());
    }
}
