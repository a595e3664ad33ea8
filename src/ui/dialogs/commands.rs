//! The searchable list of everything that the editor can do.

use ratatui::layout::Rect;

use super::picker::{Item, Source, matches};
use crate::commands::{self, Command, check_line, script};
use crate::editor::Editor;
use crate::keys::actions;
use crate::keys::keymap::{Context, Keymap};
use crate::ui::screen::{Screen, wrap};
use crate::ui::theme;

#[derive(Clone)]
pub struct Entry {
    label: String,
    line: String,
    keys: Vec<String>,
    command: &'static Command,
}

pub struct Commands(Vec<Entry>);

impl Commands {
    /// The menus' actions by their labels, then the commands that no action stands for.
    pub fn new(keymap: &Keymap, context: Context) -> Self {
        let entry = |label: String, line: &str, command| Entry {
            label,
            line: line.into(),
            keys: keymap.keys_for(context, line).collect(),
            command,
        };
        let mut entries = Vec::new();
        for group in actions::GROUPS {
            for &(label, line) in group.actions {
                let command = script::parse(line)
                    .ok()
                    .and_then(|statements| Some(commands::find(statements.first()?).ok()?.command));
                entries.extend(
                    command
                        .map(|command| entry(format!("{}: {label}", group.title), line, command)),
                );
            }
        }
        let unlisted: Vec<_> = commands::all()
            .filter(|command| !entries.iter().any(|entry| entry.line == command.name))
            .collect();
        entries.extend(
            unlisted
                .into_iter()
                .map(|command| entry(format!(":{}", command.name), command.name, command)),
        );
        Self(entries)
    }
}

impl Source for Commands {
    type Value = Entry;

    fn verb(&self) -> &'static str {
        "run"
    }

    fn title(&self) -> String {
        "Commands".into()
    }

    fn items(&mut self, query: &mut String) -> Vec<Item<Entry>> {
        let by_name = |entry: &&Entry| matches(query, &format!("{} {}", entry.label, entry.line));
        let by_help = |entry: &&Entry| !by_name(entry) && matches(query, entry.command.help);
        let item = |entry: &Entry| Item {
            label: entry.label.clone(),
            note: entry.keys.first().cloned().unwrap_or_default(),
            value: entry.clone(),
        };
        self.0.iter().filter(by_name).chain(self.0.iter().filter(by_help)).map(item).collect()
    }

    fn choose(&mut self, entry: &Entry) -> Option<String> {
        Some(if check_line(&entry.line).is_ok() {
            entry.line.clone()
        } else {
            format!("form {}", entry.line)
        })
    }

    fn describe(&mut self, screen: &mut Screen, area: Rect, entry: &Entry, _: &Editor) {
        let keys = if entry.keys.is_empty() {
            String::new()
        } else {
            format!("Keys: {}", entry.keys.join(", "))
        };
        let parts = [
            (format!(":{}", entry.line), theme::TITLE),
            (entry.command.help.to_owned(), theme::PLAIN),
            (entry.command.signature(), theme::DIM),
            (keys, theme::KEY),
        ];
        let lines = parts.iter().flat_map(|(text, style)| {
            wrap(text, area.width.into())
                .into_iter()
                .chain([String::new()])
                .map(|line| (line, *style))
        });
        for (number, (line, style)) in lines.enumerate() {
            screen.row(area, number).put(&line, style);
        }
    }
}
