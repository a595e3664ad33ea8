//! A list that is filtered by typing, with details of the chosen entry beside it.

use ratatui::layout::{Constraint, Layout, Rect};

use super::field::Field;
use super::{Overlay, Reply};
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Screen, Target, shorten, width};
use crate::ui::theme;

pub struct Item<T> {
    pub label: String,
    pub note: String,
    pub value: T,
}

/// What a picker lists, and what choosing means.
pub trait Source {
    type Value;

    /// What Enter does, for the hint.
    fn verb(&self) -> &'static str;

    fn title(&self) -> String;

    /// The entries for what was typed. It may use up the start of the query.
    fn items(&mut self, query: &mut String) -> Vec<Item<Self::Value>>;

    /// The command line for a chosen entry; none if the source has moved on to another list.
    fn choose(&mut self, value: &Self::Value) -> Option<String>;

    fn describe(&mut self, screen: &mut Screen, area: Rect, value: &Self::Value, editor: &Editor);
}

/// Whether every word of the query is in the text, in any letter case.
pub fn matches(query: &str, text: &str) -> bool {
    let text = text.to_lowercase();
    query.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

pub struct Picker<S: Source> {
    source: S,
    field: Field,
    items: Vec<Item<S::Value>>,
    chosen: usize,
    /// The first entry in view, and how many fit.
    top: usize,
    page: usize,
}

impl<S: Source> Picker<S> {
    pub fn new(source: S, query: &str) -> Self {
        let mut picker = Self {
            source,
            field: Field::new(query),
            items: Vec::new(),
            chosen: 0,
            top: 0,
            page: 1,
        };
        picker.refresh();
        if !query.is_empty() {
            picker.field.select_all();
        }
        picker
    }

    fn refresh(&mut self) {
        let mut query = self.field.text().to_owned();
        (self.items, self.chosen) = (self.source.items(&mut query), 0);
        if query != self.field.text() {
            self.field = Field::new(&query);
        }
    }

    fn accept(&mut self) -> Reply {
        let Some(item) = self.items.get(self.chosen) else { return Reply::Stay };
        self.source.choose(&item.value).map(Reply::Run).unwrap_or_else(|| {
            self.field = Field::new("");
            self.refresh();
            Reply::Stay
        })
    }
}

impl<S: Source> Overlay for Picker<S> {
    fn draw(&mut self, screen: &mut Screen, editor: &Editor) {
        let room = screen.above_status();
        let inside = screen.dialog(
            (room.width * 2 / 3).max(80),
            (room.height * 3 / 4).max(22),
            &self.source.title(),
        );
        let [left, side] =
            Layout::horizontal([Constraint::Length(36.max(inside.width / 3)), Constraint::Fill(1)])
                .spacing(2)
                .areas(inside);
        let [input, list] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).spacing(1).areas(left);
        screen.fill(input, theme::BAR);
        let typing = screen.row(input, 0).put("> ", theme::KEY).rest();
        self.field.draw(screen, typing);

        self.page = usize::from(list.height).max(1);
        self.top = self.top.clamp((self.chosen + 1).saturating_sub(self.page), self.chosen);
        for (line, (number, item)) in
            self.items.iter().enumerate().skip(self.top).take(self.page).enumerate()
        {
            let area = screen.row(list, line).rest();
            screen.fill(area, if number == self.chosen { theme::SELECTED } else { theme::DIALOG });
            screen.hot(area, Target::Item(number));
            let note = shorten(&item.note, usize::from(area.width) / 2);
            let label =
                shorten(&item.label, usize::from(area.width).saturating_sub(width(&note) + 3));
            let note_style = if number == self.chosen { theme::PLAIN } else { theme::DIM };
            screen
                .row(area, 0)
                .skip(1)
                .put(&label, theme::PLAIN)
                .leave(width(&note) + 1)
                .put(&note, note_style);
        }
        match self.items.get(self.chosen) {
            Some(item) => self.source.describe(screen, side, &item.value, editor),
            None => _ = screen.row(list, 0).put(" Nothing matches", theme::DIM),
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        let place =
            format!("choose ({} of {})", (self.chosen + 1).min(self.items.len()), self.items.len());
        super::hints(&[("enter", self.source.verb()), ("up down", &place), ("esc", "cancel")])
    }

    fn key(&mut self, key: Key, _: &mut Editor) -> Reply {
        let by = match key.code {
            _ if key.is_cancel() => return Reply::Close,
            KeyCode::Enter => return self.accept(),
            KeyCode::Down | KeyCode::Tab => 1,
            KeyCode::Up | KeyCode::BackTab => -1,
            KeyCode::PageDown => self.page as isize,
            KeyCode::PageUp => -(self.page as isize),
            _ => {
                if self.field.key(key) {
                    self.refresh();
                }
                0
            }
        };
        self.chosen = self.chosen.saturating_add_signed(by).min(self.items.len().saturating_sub(1));
        Reply::Stay
    }

    /// The first click on an entry shows its details, and the second takes it.
    fn click(&mut self, number: usize, _: &mut Editor) -> Reply {
        if std::mem::replace(&mut self.chosen, number) == number {
            self.accept()
        } else {
            Reply::Stay
        }
    }

    fn paste(&mut self, text: &str, _: &mut Editor) {
        self.field.insert(text);
        self.refresh();
    }
}
