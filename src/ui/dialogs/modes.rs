//! The video mode picker.

use ratatui::layout::Rect;

use super::picker::{Item, Source, matches};
use crate::editor::Editor;
use crate::picture::Size;
use crate::ui::screen::Screen;
use crate::ui::theme;
use crate::vga::Mode;

pub struct Modes;

impl Source for Modes {
    type Value = Size;

    fn verb(&self) -> &'static str {
        "resize"
    }

    fn title(&self) -> String {
        "Resize: choose a mode, or type any size such as 32x32".into()
    }

    fn items(&mut self, query: &mut String) -> Vec<Item<Size>> {
        let typed = query
            .split_whitespace()
            .collect::<Vec<_>>()
            .join("x")
            .parse::<Size>()
            .or_else(|_| query.parse())
            .ok();
        let listed = Mode::all().filter(|mode| {
            matches(query, &format!("{} {}", mode.size(), mode.kind()).replace('×', "x"))
        });
        let item = |size: Size| {
            let note = Mode::find(size)
                .map_or_else(|| "custom size".into(), |mode| mode.kind().to_string());
            Item { label: size.to_string(), note, value: size }
        };
        let mut sizes: Vec<Size> =
            listed.map(Mode::size).filter(|&size| Some(size) != typed).collect();
        sizes.sort_by_key(|size| {
            !size.to_string().starts_with(query.split([' ', 'x']).next().unwrap_or_default())
        });
        typed.into_iter().chain(sizes).map(item).collect()
    }

    fn choose(&mut self, size: &Size) -> Option<String> {
        let command = match Mode::find(*size) {
            Some(_) => "mode",
            None => "resize",
        };
        Some(format!("{command} {size}"))
    }

    fn describe(&mut self, screen: &mut Screen, area: Rect, size: &Size, editor: &Editor) {
        screen.row(area, 0).put(&size.to_string(), theme::TITLE);
        let facts = Mode::find(*size).map(Mode::describe).unwrap_or_default();
        for (number, (name, value)) in facts.iter().enumerate() {
            screen
                .row(area, number + 2)
                .put(&format!("{name:14}"), theme::DIM)
                .put(value, theme::PLAIN);
        }
        let now = editor.page.document().size();
        if size.width() < now.width() || size.height() < now.height() {
            screen
                .row(area, facts.len() + 3)
                .put(&format!("Crops the picture, now {now}"), theme::WARNING);
        }
    }
}
