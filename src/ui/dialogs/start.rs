//! The start screen: what to do first, recent files, work to recover, and the samples.

use std::path::PathBuf;

use ratatui::layout::{Constraint, Layout, Rect};

use super::preview::{Loaded, Preview};
use super::{Overlay, Reply, files};
use crate::commands::script::quote_path;
use crate::editor::Editor;
use crate::editor::samples::SAMPLES;
use crate::keys::{Key, KeyCode};
use crate::store::{self, recent, recovery};
use crate::ui::screen::{Screen, Target, shorten, width};
use crate::ui::theme;

/// So many of the recent files and of the unsaved work are listed.
const LISTED: usize = 5;

#[derive(Clone, PartialEq)]
enum Picture {
    Sample(usize),
    File(PathBuf),
    Unsaved(String),
}

impl Picture {
    fn load(&self) -> Loaded {
        match self {
            Self::Sample(number) => SAMPLES[*number]
                .document()
                .map(|document| (document, String::new()))
                .map_err(|stop| stop.to_string()),
            Self::File(path) => files::load(path),
            Self::Unsaved(id) => recovery::read(id)
                .map(|work| (Editor::document_of(work), "not saved".into()))
                .map_err(|error| error.to_string()),
        }
    }
}

struct Entry {
    section: &'static str,
    key: Option<char>,
    label: String,
    note: String,
    command: String,
    picture: Picture,
}

pub struct Start {
    entries: Vec<Entry>,
    chosen: usize,
    preview: Preview<Picture>,
}

impl Start {
    pub fn new() -> Self {
        let entry = |section, label: String, note: String, command: String, picture| Entry {
            section,
            key: None,
            label,
            note,
            command,
            picture,
        };
        let action = |(key, label, note, command): (char, &str, &str, &str)| Entry {
            key: Some(key),
            ..entry("", label.into(), note.into(), command.into(), Picture::Sample(0))
        };
        let actions = [
            ('n', "New picture", "", "new"),
            ('m', "New for a machine", "ZX, NES…", "new machine"),
            ('o', "Open", "", "open"),
            ('t', "Tutorial", "five minutes", "tutor"),
        ]
        .map(action);
        let unsaved = recovery::list_unsaved().into_iter().take(LISTED).map(|work| {
            entry(
                "Unsaved work",
                work.name(),
                work.state(),
                format!("recover {}", work.id),
                Picture::Unsaved(work.id),
            )
        });
        let recent = recent::list().into_iter().take(LISTED).map(|path| {
            let folder = store::display_name(store::folder_of(&path));
            entry(
                "Recent",
                store::display_name(&path),
                folder,
                format!("open {}", quote_path(&path)),
                Picture::File(path),
            )
        });
        let samples = SAMPLES.iter().enumerate().map(|(number, sample)| {
            entry(
                "Samples",
                sample.name.into(),
                sample.about.into(),
                format!("sample {}", sample.name),
                Picture::Sample(number),
            )
        });
        Self {
            entries: actions.into_iter().chain(unsaved).chain(recent).chain(samples).collect(),
            chosen: 0,
            preview: Preview::new(),
        }
    }

    fn draw_list(&self, screen: &mut Screen, area: Rect) {
        let mut lines = Vec::new();
        for (number, entry) in self.entries.iter().enumerate() {
            if number > 0 && self.entries[number - 1].section != entry.section {
                lines.extend([Err(""), Err(entry.section)]);
            }
            lines.push(Ok(number));
        }
        let chosen = lines.iter().position(|line| *line == Ok(self.chosen)).unwrap_or(0);
        for (row, line) in
            lines.into_iter().skip((chosen + 1).saturating_sub(area.height.into())).enumerate()
        {
            let cells = screen.row(area, row).rest();
            let Ok(number) = line else {
                screen.row(cells, 0).skip(1).put(line.err().unwrap_or_default(), theme::TITLE);
                continue;
            };
            let (entry, is_chosen) = (&self.entries[number], number == self.chosen);
            let note = shorten(&entry.note, 15);
            screen.fill(cells, if is_chosen { theme::SELECTED } else { theme::PANEL });
            screen.hot(cells, Target::Item(number));
            let mut row = screen.row(cells, 0);
            row.put(&format!(" {} ", entry.key.unwrap_or(' ')), theme::KEY);
            let label = shorten(&entry.label, row.room().saturating_sub(width(&note) + 2));
            row.put(&label, theme::PLAIN)
                .leave(width(&note) + 1)
                .put(&note, if is_chosen { theme::PLAIN } else { theme::DIM });
        }
    }
}

impl Overlay for Start {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let all = screen.above_status().union(screen.status);
        screen.fill(all, theme::PANEL);
        screen.hot(all, Target::Nothing);
        let page = all.centered(
            Constraint::Max(all.width.saturating_sub(2).min(140)),
            Constraint::Max(all.height.saturating_sub(1).min(36)),
        );
        let [heading, body] =
            Layout::vertical([Constraint::Length(2), Constraint::Fill(1)]).areas(page);
        let [list, side] = Layout::horizontal([
            Constraint::Length(34.max(page.width * 2 / 7)),
            Constraint::Fill(1),
        ])
        .spacing(3)
        .areas(body);
        screen
            .row(heading, 0)
            .put(" dacpaint ", theme::BADGE)
            .put("  a pixel editor for indexed pictures", theme::DIM);
        self.draw_list(screen, list);
        let picture = &self.entries[self.chosen].picture;
        self.preview.draw(screen, side, picture, || picture.load());
    }

    fn hints(&self) -> Vec<(String, String)> {
        super::hints(&[
            ("enter", "go"),
            ("up down", "choose"),
            ("esc", "the canvas"),
            ("?", "help"),
            ("q", "quit"),
        ])
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        let count = self.entries.len();
        match key.code {
            KeyCode::Down | KeyCode::Tab | KeyCode::Char('j') => {
                self.chosen = (self.chosen + 1) % count
            }
            KeyCode::Up | KeyCode::BackTab | KeyCode::Char('k') => {
                self.chosen = (self.chosen + count - 1) % count
            }
            KeyCode::Enter => return self.click(self.chosen, editor),
            KeyCode::Char('q') => return Reply::Run("quit".into()),
            KeyCode::Esc => return Reply::Close,
            _ => {
                let entry = self
                    .entries
                    .iter()
                    .position(|entry| entry.key.is_some() && entry.key == key.character());
                return entry.map_or(Reply::Pass(key), |number| self.click(number, editor));
            }
        }
        Reply::Stay
    }

    fn click(&mut self, number: usize, _: &mut Editor) -> Reply {
        Reply::Run(self.entries[number].command.clone())
    }
}
