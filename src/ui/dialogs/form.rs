//! A command's form. It sits at the foot of the screen, so that the picture stays in view.

use ratatui::layout::Rect;

use super::field::Field;
use super::{Overlay, Reply};
use crate::color::presets;
use crate::commands::form::{Entry, Form};
use crate::commands::script::Kind;
use crate::commands::sketch;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Row, Screen, Target, shorten, width};
use crate::ui::theme;
use crate::ui::timeline::tabs::page_of;

const WIDTH: u16 = 80;
const LABEL: usize = 13;
/// Clickable items are numbered in blocks, one for each entry: its text, less, more, then its options.
const BLOCK: usize = 1000;
const LESS: usize = 1;
const MORE: usize = 2;
const OPTIONS: usize = 3;

pub struct FormDialog {
    form: Form,
    active: usize,
    /// The active entry's text.
    field: Field,
    fault: Option<String>,
}

impl FormDialog {
    pub fn new(form: Form) -> Self {
        // The colours to change are the selected ones, so it is their new value that is asked for.
        let active = usize::from(matches!(form.command.name, "hex" | "dac"));
        let mut dialog = Self { form, active, field: Field::new(""), fault: None };
        dialog.activate(active);
        dialog
    }

    /// Typing replaces what is there.
    fn activate(&mut self, number: usize) {
        self.active = number;
        self.field = Field::new(self.form.entries.get(number).map_or("", |entry| &entry.value));
        self.field.select_all();
    }

    fn set(&mut self, value: String, editor: &mut Editor) {
        self.form.set(self.active, value, editor);
        self.fault = None;
        sketch(editor, &self.form.line());
    }

    /// Takes what has been typed. For a choice, that is the start of one of its words.
    fn take_typed(&mut self, editor: &mut Editor) {
        let (entry, typed) = (&self.form.entries[self.active], self.field.text());
        let meant = entry.options.iter().find(|option| option.starts_with(typed));
        match meant {
            _ if is_typed(entry) => self.set(typed.into(), editor),
            Some(meant) => self.set(meant.clone(), editor),
            None => self.activate(self.active),
        }
    }

    fn choose(&mut self, value: Option<String>, editor: &mut Editor) {
        if let Some(value) = value {
            self.set(value, editor);
            self.activate(self.active);
        }
    }

    fn draw_entry(&self, screen: &mut Screen, area: Rect, number: usize) {
        let (entry, is_active, block) =
            (&self.form.entries[number], number == self.active, number * BLOCK);
        screen.hot(area, Target::Item(block));
        let label = format!("{:LABEL$}", entry.label);
        let mut rest =
            screen.row(area, 0).put(&label, if is_active { theme::KEY } else { theme::DIM }).rest();
        if is_typed(entry) {
            let is_short = matches!(entry.kind, Kind::Size | Kind::Number(..));
            let input =
                Rect { width: if is_short { rest.width.min(12) } else { rest.width }, ..rest };
            screen.fill(input, theme::BAR);
            if is_active {
                self.field.draw(screen, input);
            } else {
                screen.row(input, 0).put(&shorten(&entry.value, input.width.into()), theme::PLAIN);
            }
            rest = screen.row(rest, 0).skip(usize::from(input.width) + 1).rest();
        }
        let mut row = screen.row(rest, 0);
        if let Kind::Number(..) = entry.kind {
            for (text, step) in [(" - ", LESS), (" + ", MORE)] {
                row.clickable(Target::Item(block + step), |row| row.put(text, theme::BAR)).skip(1);
            }
        }
        draw_options(&mut row, entry, block);
    }
}

fn is_typed(entry: &Entry) -> bool {
    !matches!(entry.kind, Kind::Choice(_) | Kind::Palette)
}

fn draw_options(row: &mut Row, entry: &Entry, block: usize) {
    let label = |option: &String| format!(" {} ", if option.is_empty() { "usual" } else { option });
    let labels: Vec<String> = entry.options.iter().map(label).collect();
    let chosen = entry.options.iter().position(|option| *option == entry.value);
    let shown = page_of(&labels, chosen.unwrap_or(0), row.room().saturating_sub(4));
    let option = |number: usize| Target::Item(block + OPTIONS + number);
    if shown.start > 0 {
        row.clickable(option(shown.start - 1), |row| row.put("‹ ", theme::KEY));
    }
    for number in shown.clone() {
        let style = if Some(number) == chosen { theme::SELECTED } else { theme::DIM };
        row.clickable(option(number), |row| row.put(&labels[number], style));
    }
    if shown.end < labels.len() {
        row.clickable(option(shown.end), |row| row.put(" ›", theme::KEY));
    }
}

/// A palette's colours, or as many of them as fit, evenly chosen.
fn draw_colors(row: &mut Row, name: &str) {
    let palette = presets::by_name(name).unwrap_or_default();
    let columns = (3 * palette.len()).min(row.skip(LABEL).room());
    let columns = if columns > palette.len() { columns - columns % palette.len() } else { columns };
    for column in 0..columns {
        row.put(
            " ",
            theme::PLAIN.bg(theme::color(palette.colors()[column * palette.len() / columns])),
        );
    }
}

impl Overlay for FormDialog {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        let (room, entries) = (screen.above_status(), &self.form.entries);
        let palettes = entries.iter().filter(|entry| entry.kind == Kind::Palette).count();
        let (columns, rows) =
            (WIDTH.min(room.width), ((entries.len() + palettes) as u16 + 3).min(room.height));
        let area = Rect::new((room.width - columns) / 2, room.height - rows, columns, rows);
        let inside =
            screen.frame(area, self.form.command.help.split(';').next().unwrap_or_default());
        let mut lines = inside.rows();
        for (number, entry) in entries.iter().enumerate() {
            self.draw_entry(screen, lines.next().unwrap_or_default(), number);
            if entry.kind == Kind::Palette {
                draw_colors(&mut screen.row(lines.next().unwrap_or_default(), 0), &entry.value);
            }
        }
        let mut row = screen.row(lines.next().unwrap_or_default(), 0);
        let buttons =
            [(" OK ", theme::BADGE, KeyCode::Enter), (" Cancel ", theme::BAR, KeyCode::Esc)];
        let reserved: usize = buttons.iter().map(|button| width(button.0) + 1).sum();
        let (note, style) = match &self.fault {
            Some(fault) => (fault.clone(), theme::ERROR),
            None => (format!(":{}", self.form.line()), theme::FAINT),
        };
        row.put(&shorten(&note, row.room().saturating_sub(reserved)), style).leave(reserved);
        for (text, style, key) in buttons {
            row.skip(1).clickable(Target::Key(key.into()), |row| row.put(text, style));
        }
    }

    fn hints(&self) -> Vec<(String, String)> {
        let steps =
            self.form.entries.get(self.active).is_some_and(|entry| entry.stepped(1).is_some());
        let hints = [
            (true, ("enter", "go ahead")),
            (steps, ("left right", "change")),
            (self.form.entries.len() > 1, ("tab", "next field")),
            (true, ("esc", "cancel")),
        ];
        super::hints(
            &hints.into_iter().filter(|hint| hint.0).map(|hint| hint.1).collect::<Vec<_>>(),
        )
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        let count = self.form.entries.len();
        let stepped = |by| self.form.entries.get(self.active)?.stepped(by);
        match key.code {
            _ if key.is_cancel() => return Reply::Close,
            KeyCode::Enter => match self.form.check() {
                Ok(()) => return Reply::Run(self.form.line()),
                Err(stop) => self.fault = stop.to_string().split(" (usage").next().map(Into::into),
            },
            _ if count == 0 => {}
            KeyCode::Tab | KeyCode::Down => self.activate((self.active + 1) % count),
            KeyCode::BackTab | KeyCode::Up => self.activate((self.active + count - 1) % count),
            KeyCode::Left if stepped(-1).is_some() => self.choose(stepped(-1), editor),
            KeyCode::Right if stepped(1).is_some() => self.choose(stepped(1), editor),
            _ if self.field.key(key) => self.take_typed(editor),
            _ => {}
        }
        Reply::Stay
    }

    fn click(&mut self, item: usize, editor: &mut Editor) -> Reply {
        self.activate(item / BLOCK);
        let entry = &self.form.entries[self.active];
        let value = match item % BLOCK {
            0 => None,
            LESS => entry.stepped(-1),
            MORE => entry.stepped(1),
            option => entry.options.get(option - OPTIONS).cloned(),
        };
        self.choose(value, editor);
        Reply::Stay
    }

    fn wheel(&mut self, down: bool, editor: &mut Editor) -> Reply {
        self.key(if down { KeyCode::Left } else { KeyCode::Right }.into(), editor)
    }

    fn paste(&mut self, text: &str, editor: &mut Editor) {
        if !self.form.entries.is_empty() {
            self.field.insert(text);
            self.take_typed(editor);
        }
    }
}
