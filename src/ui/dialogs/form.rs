//! A command's form. It sits at the foot of the screen, so that the picture stays in view.

use ratatui::layout::Rect;

use super::field::TextField;
use super::{Overlay, Reply, Wheel};
use crate::color::presets;
use crate::commands::form::{Form, FormField};
use crate::commands::script::Kind;
use crate::commands::table;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use crate::ui::screen::{Row, Screen, Target, text_width, truncate_start};
use crate::ui::theme;
use crate::ui::timeline::tabs::page_containing;

const MAX_WIDTH: u16 = 80;
const LABEL_WIDTH: usize = 13;
/// The width of the box for a number or a size, which leaves room for buttons or options beside it.
const SHORT_INPUT_WIDTH: u16 = 12;

/// A part of one of the form's fields that can be clicked.
#[derive(Clone, Copy)]
enum Control {
    /// The field as a whole.
    Input,
    Decrease,
    Increase,
    /// The option at this position.
    Option(usize),
}

impl Control {
    /// Clickable items have only a number. Each field gets this many, which is more than it has controls.
    const ITEMS_PER_FIELD: usize = 1000;
    const FIRST_OPTION: usize = 3;

    fn target(self, field: usize) -> Target {
        let number = match self {
            Self::Input => 0,
            Self::Decrease => 1,
            Self::Increase => 2,
            Self::Option(position) => Self::FIRST_OPTION + position,
        };
        Target::Item(field * Self::ITEMS_PER_FIELD + number)
    }

    /// The field and the control that an item stands for.
    fn from_item(item: usize) -> (usize, Self) {
        let control = match item % Self::ITEMS_PER_FIELD {
            0 => Self::Input,
            1 => Self::Decrease,
            2 => Self::Increase,
            number => Self::Option(number - Self::FIRST_OPTION),
        };
        (item / Self::ITEMS_PER_FIELD, control)
    }
}

pub struct FormDialog {
    form: Form,
    /// The number of the field that has the keyboard.
    active: usize,
    /// What is being typed into the active field.
    input: TextField,
    /// Why the values were refused, until one changes.
    error: Option<String>,
}

impl FormDialog {
    pub fn new(form: Form) -> Self {
        let focused = form.fields.iter().position(|field| field.declaration.has_focus);
        let mut dialog = Self { form, active: 0, input: TextField::new(""), error: None };
        dialog.activate(focused.unwrap_or(0));
        dialog
    }

    /// The active field. A command without arguments has none.
    fn active_field(&self) -> Option<&FormField> {
        self.form.fields.get(self.active)
    }

    /// Gives a field the keyboard, with its text selected so that typing replaces it.
    fn activate(&mut self, number: usize) {
        self.active = number;
        self.input = TextField::new(self.active_field().map_or("", |field| &field.value));
        self.input.select_all();
    }

    /// Sets the active field's value, and has the canvas show the result if it can.
    fn set_value(&mut self, value: String, editor: &mut Editor) {
        self.form.set(self.active, value, editor);
        self.error = None;
        table::sketch(editor, &self.form.line());
    }

    /// Sets a value that was picked instead of typed.
    fn pick_value(&mut self, value: String, editor: &mut Editor) {
        self.set_value(value, editor);
        self.activate(self.active);
    }

    /// Takes what has been typed. For a choice, that is the start of one of its words.
    fn take_typed_text(&mut self, editor: &mut Editor) {
        let Some(field) = self.active_field() else { return };
        let typed = self.input.text();
        if has_text_box(field) {
            self.set_value(typed.to_owned(), editor);
        } else if let Some(option) = field.options.iter().find(|option| option.starts_with(typed)) {
            self.set_value(option.clone(), editor);
        } else {
            // No option starts like that, so typing begins anew.
            self.activate(self.active);
        }
    }

    /// The active field's value after so many steps, if it can be stepped.
    fn stepped_value(&self, steps: i32) -> Option<String> {
        self.active_field()?.stepped(steps)
    }

    fn submit(&mut self) -> Reply {
        match self.form.check() {
            Ok(()) => Reply::Run(self.form.line()),
            Err(stop) => {
                self.error = Some(stop.into_error().without_usage().to_string());
                Reply::Stay
            }
        }
    }

    fn draw_field(&self, screen: &mut Screen, area: Rect, number: usize) {
        let field = &self.form.fields[number];
        let is_active = number == self.active;
        screen.add_hotspot(area, Control::Input.target(number));
        let label = format!("{:LABEL_WIDTH$}", field.declaration.label);
        let label_style = if is_active { theme::KEY } else { theme::DIM };
        let mut rest = screen.row(area, 0).put(&label, label_style).remaining_area();

        if has_text_box(field) {
            let mut text_box = rest;
            if matches!(field.kind, Kind::Size | Kind::Number { .. }) {
                text_box.width = rest.width.min(SHORT_INPUT_WIDTH);
            }
            screen.fill(text_box, theme::BAR);
            if is_active {
                self.input.draw(screen, text_box);
            } else {
                screen
                    .row(text_box, 0)
                    .put(&truncate_start(&field.value, text_box.width.into()), theme::PLAIN);
            }
            rest = screen.row(rest, 0).skip(usize::from(text_box.width) + 1).remaining_area();
        }

        let mut row = screen.row(rest, 0);
        if let Kind::Number { .. } = field.kind {
            for (text, control) in [(" - ", Control::Decrease), (" + ", Control::Increase)] {
                row.clickable(control.target(number), |row| row.put(text, theme::BAR)).skip(1);
            }
        }
        draw_options(&mut row, field, number);
    }

    /// Draws the last row: the command line or the error, and the two buttons.
    fn draw_footer(&self, row: &mut Row) {
        let buttons =
            [(" OK ", theme::BADGE, KeyCode::Enter), (" Cancel ", theme::BAR, KeyCode::Esc)];
        let buttons_width: usize = buttons.iter().map(|(text, _, _)| text_width(text) + 1).sum();
        let (note, note_style) = match &self.error {
            Some(error) => (error.clone(), theme::ERROR),
            None => (format!(":{}", self.form.line()), theme::FAINT),
        };
        let note = truncate_start(&note, row.remaining_width().saturating_sub(buttons_width));
        row.put(&note, note_style).align_right(buttons_width);
        for (text, style, key) in buttons {
            row.skip(1).clickable(Target::Key(key.into()), |row| row.put(text, style));
        }
    }
}

/// Whether any text can be typed into a field. Otherwise its value is one of its options.
fn has_text_box(field: &FormField) -> bool {
    !matches!(field.kind, Kind::Choice(_) | Kind::Palette)
}

/// Draws as many of a field's options as fit around the chosen one, with arrows to the others.
fn draw_options(row: &mut Row, field: &FormField, field_number: usize) {
    /// The columns of the two arrows.
    const ARROWS_WIDTH: usize = 4;

    let label = |option: &String| {
        if option.is_empty() { " default ".to_owned() } else { format!(" {option} ") }
    };
    let labels: Vec<String> = field.options.iter().map(label).collect();
    let chosen = field.chosen_option();
    let shown = page_containing(
        &labels,
        chosen.unwrap_or(0),
        row.remaining_width().saturating_sub(ARROWS_WIDTH),
    );
    let target = |position| Control::Option(position).target(field_number);

    if shown.start > 0 {
        row.clickable(target(shown.start - 1), |row| row.put("‹ ", theme::KEY));
    }
    for position in shown.clone() {
        let style = if Some(position) == chosen { theme::SELECTED } else { theme::DIM };
        row.clickable(target(position), |row| row.put(&labels[position], style));
    }
    if shown.end < labels.len() {
        row.clickable(target(shown.end), |row| row.put(" ›", theme::KEY));
    }
}

/// Draws the colours of a built-in palette, or if they do not all fit, an even choice of them.
fn draw_palette(row: &mut Row, name: &str) {
    const MAX_SWATCH_WIDTH: usize = 3;

    let palette = presets::by_name(name).unwrap_or_default();
    let colors = palette.colors();
    row.skip(LABEL_WIDTH);
    let swatch_width = (row.remaining_width() / colors.len()).min(MAX_SWATCH_WIDTH);
    let columns =
        if swatch_width == 0 { row.remaining_width() } else { swatch_width * colors.len() };
    for column in 0..columns {
        let color = colors[column * colors.len() / columns];
        row.put(" ", theme::PLAIN.bg(theme::color(color)));
    }
}

impl Overlay for FormDialog {
    fn draw(&mut self, screen: &mut Screen, _: &Editor) {
        /// The frame's top and bottom, and the footer.
        const OTHER_ROWS: usize = 3;

        let room = screen.above_status();
        let fields = &self.form.fields;
        // A palette has a second row for its colours.
        let palette_count = fields.iter().filter(|field| field.kind == Kind::Palette).count();
        let height = ((fields.len() + palette_count + OTHER_ROWS) as u16).min(room.height);
        let width = MAX_WIDTH.min(room.width);
        let area = Rect::new((room.width - width) / 2, room.height - height, width, height);

        let mut rows = screen.draw_box(area, self.form.command.summary()).rows();
        let mut next_row = || rows.next().unwrap_or_default();
        for (number, field) in fields.iter().enumerate() {
            self.draw_field(screen, next_row(), number);
            if field.kind == Kind::Palette {
                draw_palette(&mut screen.row(next_row(), 0), &field.value);
            }
        }
        self.draw_footer(&mut screen.row(next_row(), 0));
    }

    fn hints(&self) -> Vec<(String, String)> {
        let mut hints = vec![("enter", "go ahead")];
        if self.stepped_value(1).is_some() {
            hints.push(("left right", "change"));
        }
        if self.form.fields.len() > 1 {
            hints.push(("tab", "next field"));
        }
        hints.push(("esc", "cancel"));
        super::hints(&hints)
    }

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply {
        if key.is_cancel() {
            return Reply::Close;
        }
        if key.code == KeyCode::Enter {
            return self.submit();
        }
        let field_count = self.form.fields.len();
        if field_count == 0 {
            return Reply::Stay;
        }

        // Left and Right step a value where they can, and otherwise move within the text.
        let stepped = match key.code {
            KeyCode::Left => self.stepped_value(-1),
            KeyCode::Right => self.stepped_value(1),
            _ => None,
        };
        if let Some(value) = stepped {
            self.pick_value(value, editor);
        } else if matches!(key.code, KeyCode::Tab | KeyCode::Down) {
            self.activate((self.active + 1) % field_count);
        } else if matches!(key.code, KeyCode::BackTab | KeyCode::Up) {
            self.activate((self.active + field_count - 1) % field_count);
        } else if self.input.handle_key(key) {
            self.take_typed_text(editor);
        }
        Reply::Stay
    }

    fn click(&mut self, item: usize, editor: &mut Editor) -> Reply {
        let (field, control) = Control::from_item(item);
        self.activate(field);
        let value = match control {
            Control::Input => None,
            Control::Decrease => self.stepped_value(-1),
            Control::Increase => self.stepped_value(1),
            Control::Option(position) => self.form.fields[field].options.get(position).cloned(),
        };
        if let Some(value) = value {
            self.pick_value(value, editor);
        }
        Reply::Stay
    }

    fn wheel(&mut self, turn: Wheel, editor: &mut Editor) -> Reply {
        let arrow = match turn {
            Wheel::Up => KeyCode::Right,
            Wheel::Down => KeyCode::Left,
        };
        self.key(arrow.into(), editor)
    }

    fn paste(&mut self, text: &str, editor: &mut Editor) {
        self.input.insert(text);
        self.take_typed_text(editor);
    }
}
