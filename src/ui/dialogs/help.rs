//! The keys of the active keymap, in as many columns as fit.

use super::{Overlay, Reply};
use crate::editor::Editor;
use crate::keys::keymap::{Context, Keymap};
use crate::keys::{Key, KeyCode, actions};
use crate::ui::screen::{Screen, width};
use crate::ui::theme;

const KEYS_WIDTH: usize = 15;
const COLUMN_WIDTH: usize = 38;

struct Section {
    title: &'static str,
    /// Keys and a label.
    rows: Vec<(String, String)>,
}

pub struct Help {
    sections: Vec<Section>,
    scroll: usize,
    /// The rows that fit and the rows in all, as last drawn.
    extent: (usize, usize),
}

impl Help {
    pub fn new(keymap: &Keymap, context: Context) -> Self {
        // As many of a command's keys as fit, and always one.
        let join = |keys: Vec<String>| {
            keys.into_iter().reduce(|so_far, next| {
                if width(&so_far) + width(&next) + 2 < KEYS_WIDTH {
                    format!("{so_far}, {next}")
                } else {
                    so_far
                }
            })
        };
        let mut reference = actions::key_reference(keymap);
        reference.sort_by_key(|section| section.context != context);
        let section = |section: actions::Section| Section {
            title: section.title,
            rows: section
                .rows
                .into_iter()
                .map(|(keys, label)| (join(keys).unwrap_or_default(), label.to_owned()))
                .collect(),
        };
        let mut sections: Vec<_> = reference.into_iter().map(section).collect();
        sections.push(Section { title: "Mouse", rows: super::hints(actions::MOUSE) });
        Self { sections, scroll: 0, extent: (0, 0) }
    }
}

impl Overlay for Help {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let count = (usize::from(screen.status.width).saturating_sub(4) / COLUMN_WIDTH).clamp(1, 5);
        // Each section goes to the shortest column, so the first ones all start at the top.
        let mut heights = vec![0; count];
        let place = |section: &Section| {
            let column = (0..count).min_by_key(|&column| heights[column]).unwrap_or(0);
            let top = heights[column];
            heights[column] += section.rows.len() + 2;
            (column * COLUMN_WIDTH, top)
        };
        let places: Vec<_> = self.sections.iter().map(place).collect();
        let total = heights.into_iter().max().unwrap_or(1) - 1;

        let inside = screen.dialog((count * COLUMN_WIDTH + 4) as u16, total as u16 + 2, "Keys");
        self.extent = (inside.height.into(), total);
        self.scroll = self.scroll.min(total.saturating_sub(inside.height.into()));
        for (section, (left, top)) in self.sections.iter().zip(places) {
            let column = ratatui::layout::Rect {
                x: inside.x + left as u16,
                width: inside.width.min(COLUMN_WIDTH as u16 - 1),
                ..inside
            };
            if let Some(number) = top.checked_sub(self.scroll) {
                screen.row(column, number).put(section.title, theme::TITLE);
            }
            for (line, (keys, label)) in
                (top + 1..).zip(&section.rows).filter(|(line, _)| *line >= self.scroll)
            {
                screen
                    .row(column, line - self.scroll)
                    .put(&format!("{keys:0$} ", KEYS_WIDTH - 1), theme::KEY)
                    .put(label, theme::PLAIN);
            }
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        let (fitting, total) = self.extent;
        let more = format!("more ({}%)", 100 * (self.scroll + fitting) / total.max(1));
        let scrolling = [("space", &*more), ("down", "scroll"), ("up", "back")];
        super::hints(
            &[if total > fitting { &scrolling[..] } else { &[] }, &[("esc", "close")]].concat(),
        )
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        let page = self.extent.0.max(2) as isize - 1;
        let by = match key.code {
            KeyCode::Down | KeyCode::Char('j') => 1,
            KeyCode::Up | KeyCode::Char('k') => -1,
            KeyCode::PageDown | KeyCode::Char(' ') => page,
            KeyCode::PageUp => -page,
            KeyCode::Char(':') => return Reply::Run("prompt".into()),
            _ => return Reply::Close,
        };
        self.scroll = self.scroll.saturating_add_signed(by);
        Reply::Stay
    }
}
