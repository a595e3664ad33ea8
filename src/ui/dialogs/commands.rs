//! The searchable list of everything that the editor can do.

use ratatui::layout::Rect;

use super::picker::{PickerItem, PickerSource, matches_query};
use crate::commands::{Command, check_line, table};
use crate::editor::Editor;
use crate::keys::keymap::{Context, Keymap};
use crate::ui::screen::{Screen, wrap};
use crate::ui::theme;

/// A menu entry, or a command that has none.
#[derive(Clone)]
pub struct ListedCommand {
    label: String,
    /// The command line that choosing it runs.
    line: String,
    keys: Vec<String>,
    command: &'static Command,
}

pub struct CommandList(Vec<ListedCommand>);

impl CommandList {
    /// Lists the menu entries by their labels, and then each command that no entry runs without arguments.
    pub fn new(keymap: &Keymap, context: Context) -> Self {
        let listed = |label: String, line: &str, command| ListedCommand {
            label,
            line: line.to_owned(),
            keys: keymap.keys_for(context, line).collect(),
            command,
        };
        let mut list = Vec::new();
        for entry in table::menu_entries() {
            let label = format!("{}: {}", entry.action.group.title(), entry.action.label);
            list.push(listed(label, &entry.line, entry.command));
        }
        for command in table::all() {
            if !table::menu_entries().iter().any(|entry| entry.line == command.name) {
                list.push(listed(format!(":{}", command.name), command.name, command));
            }
        }
        Self(list)
    }
}

impl PickerSource for CommandList {
    type Value = ListedCommand;

    fn enter_hint(&self) -> &'static str {
        "run"
    }

    fn title(&self) -> String {
        "Commands".into()
    }

    /// Those that match by their label or line come before those that match only by their help.
    fn items(&mut self, query: &mut String) -> Vec<PickerItem<ListedCommand>> {
        let mut by_name = Vec::new();
        let mut by_help = Vec::new();
        for listed in &self.0 {
            if matches_query(query, &format!("{} {}", listed.label, listed.line)) {
                by_name.push(listed);
            } else if matches_query(query, listed.command.help) {
                by_help.push(listed);
            }
        }
        let item = |listed: &ListedCommand| PickerItem {
            label: listed.label.clone(),
            note: listed.keys.first().cloned().unwrap_or_default(),
            value: listed.clone(),
        };
        by_name.into_iter().chain(by_help).map(item).collect()
    }

    fn choose(&mut self, listed: &ListedCommand) -> Option<String> {
        let needs_arguments = check_line(&listed.line).is_err();
        Some(if needs_arguments { format!("form {}", listed.line) } else { listed.line.clone() })
    }

    fn draw_details(
        &mut self,
        screen: &mut Screen,
        area: Rect,
        listed: &ListedCommand,
        _: &Editor,
    ) {
        let mut paragraphs = vec![
            (format!(":{}", listed.line), theme::TITLE),
            (listed.command.help.to_owned(), theme::PLAIN),
            (listed.command.signature(), theme::DIM),
        ];
        if !listed.keys.is_empty() {
            paragraphs.push((format!("Keys: {}", listed.keys.join(", ")), theme::KEY));
        }
        let mut row = 0;
        for (text, style) in paragraphs {
            for line in wrap(&text, area.width.into()) {
                screen.row(area, row).put(&line, style);
                row += 1;
            }
            row += 1;
        }
    }
}
