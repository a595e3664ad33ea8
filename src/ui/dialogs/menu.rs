//! The menus that open from the menu bar.

use ratatui::layout::Rect;

use super::{Overlay, Reply};
use crate::editor::Editor;
use crate::keys::keymap::{Context, Keymap};
use crate::keys::{Key, KeyCode, actions};
use crate::ui::screen::{Screen, Target, width};
use crate::ui::{menu_bar, theme};

struct Entry {
    label: &'static str,
    command: &'static str,
    key: String,
}

/// Clickable items are numbered with the titles first, then the open menu's entries.
pub struct Menu {
    context: Context,
    menus: Vec<Vec<Entry>>,
    open: usize,
    chosen: usize,
}

impl Menu {
    pub fn new(title: &str, keymap: &Keymap, context: Context) -> Self {
        let entry = |&(label, command): &(_, _)| Entry {
            label,
            command,
            key: keymap.keys_for(context, command).next().unwrap_or_default(),
        };
        let menus = actions::menus(context)
            .map(|group| group.actions.iter().map(entry).collect())
            .collect();
        let open = actions::menus(context)
            .position(|group| group.title.eq_ignore_ascii_case(title))
            .unwrap_or(0);
        Self { context, menus, open, chosen: 0 }
    }
}

impl Overlay for Menu {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let (bar, entries) = (screen.menu_bar, &self.menus[self.open]);
        let titles = menu_bar::titles(bar, self.context);
        titles
            .iter()
            .enumerate()
            .for_each(|(number, &(_, area))| screen.hot(area, Target::Item(number)));
        let (group, title) = titles[self.open];
        screen.row(title, 0).put(&format!(" {} ", group.title), theme::SELECTED);

        // It opens upwards, in as many columns as that takes.
        let columns = entries.len().div_ceil(usize::from(bar.y.saturating_sub(2)).max(1));
        let rows = entries.len().div_ceil(columns);
        let column = entries
            .iter()
            .map(|entry| width(entry.label) + width(&entry.key) + 4)
            .max()
            .unwrap_or(0) as u16;
        let (width_needed, height) =
            ((column * columns as u16 + 2).min(bar.width), rows as u16 + 2);
        let area = Rect::new(
            title.x.min(bar.width - width_needed),
            bar.y.saturating_sub(height),
            width_needed,
            height,
        );
        let inside = screen.frame(area, "");
        for (number, entry) in entries.iter().enumerate() {
            let cells = Rect::new(
                area.x + 1 + (number / rows) as u16 * column,
                inside.y + (number % rows) as u16,
                column,
                1,
            )
            .intersection(area);
            screen.fill(cells, if number == self.chosen { theme::SELECTED } else { theme::DIALOG });
            screen.hot(cells, Target::Item(self.menus.len() + number));
            screen
                .row(cells, 0)
                .skip(1)
                .put(entry.label, theme::PLAIN)
                .leave(width(&entry.key) + 1)
                .put(&entry.key, theme::KEY);
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        let entry = &self.menus[self.open][self.chosen];
        super::hints(&[
            ("enter", "run"),
            ("left right", "other menus"),
            ("esc", "close"),
            (":", entry.command),
        ])
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        let (menus, entries) = (self.menus.len(), self.menus[self.open].len());
        match key.code {
            KeyCode::Down | KeyCode::Char('j') => self.chosen = (self.chosen + 1) % entries,
            KeyCode::Up | KeyCode::Char('k') => self.chosen = (self.chosen + entries - 1) % entries,
            KeyCode::Right | KeyCode::Tab | KeyCode::Char('l') => {
                (self.open, self.chosen) = ((self.open + 1) % menus, 0)
            }
            KeyCode::Left | KeyCode::BackTab | KeyCode::Char('h') => {
                (self.open, self.chosen) = ((self.open + menus - 1) % menus, 0)
            }
            KeyCode::Enter | KeyCode::Char(' ') => {
                return Reply::Run(self.menus[self.open][self.chosen].command.into());
            }
            KeyCode::Char(':') => {
                return Reply::Run(format!(
                    "prompt {}",
                    self.menus[self.open][self.chosen].command
                ));
            }
            _ if key.is_cancel() => return Reply::Close,
            _ => return Reply::Pass(key),
        }
        Reply::Stay
    }

    fn hover(&mut self, number: usize) {
        match number.checked_sub(self.menus.len()) {
            Some(entry) if entry < self.menus[self.open].len() => self.chosen = entry,
            _ => {}
        }
    }

    fn click(&mut self, number: usize, _: &mut Editor) -> Reply {
        match number.checked_sub(self.menus.len()) {
            Some(entry) => self.menus[self.open]
                .get(entry)
                .map_or(Reply::Stay, |entry| Reply::Run(entry.command.into())),
            None if number == self.open => Reply::Close,
            None => {
                (self.open, self.chosen) = (number, 0);
                Reply::Stay
            }
        }
    }
}
