//! Any command as a form, with a field for each value of its arguments.

use std::path::Path;

use super::declaration::Field;
use super::script::{Kind, Slot, quote, size_word};
use super::{Command, Result, check_line};
use crate::editor::Editor;
use crate::picture::Size;
use crate::vga::Mode;

/// The square sizes that a size field offers, before those of the video modes.
const SPRITE_SIDES: [u16; 7] = [8, 16, 24, 32, 48, 64, 128];

/// A command's arguments while the user fills them in.
pub struct Form {
    pub command: &'static Command,
    pub fields: Vec<FormField>,
}

/// One line of a form.
pub struct FormField {
    pub declaration: &'static Field,
    pub kind: Kind,
    pub value: String,
    /// The values that can be stepped through or clicked. An empty one leaves the argument out.
    pub options: Vec<String>,
    /// The value that the form opened with.
    suggested: String,
    /// Whether the user has set the value, so that it no longer follows the first field.
    is_edited: bool,
    /// Whether empty text is passed on as `""`, as it must be to remove a comment, and not left out.
    passes_empty_text: bool,
}

impl Form {
    pub fn new(command: &'static Command, editor: &Editor) -> Self {
        let syntax = command.syntax();
        let mut fields: Vec<FormField> = Vec::new();
        for (declaration, slot) in command.handler.fields.iter().zip(syntax.slots()) {
            let first_value = fields.first().map_or("", |first| &first.value);
            let default = declaration.default_value(editor, first_value);
            fields.push(FormField::new(declaration, &slot, default));
        }
        Self { command, fields }
    }

    /// Sets a field's value. The fields that the user has not set get their defaults anew, since
    /// those may depend on the first field.
    pub fn set(&mut self, number: usize, value: String, editor: &Editor) {
        self.fields[number].value = value;
        self.fields[number].is_edited = true;

        let first_value = self.fields[0].value.clone();
        for field in &mut self.fields {
            if !field.is_edited
                && let Some(default) = field.declaration.default_value(editor, &first_value)
            {
                field.value = default;
            }
        }
    }

    /// The command line that the form stands for.
    pub fn line(&self) -> String {
        let words: Vec<String> = self.fields.iter().filter_map(FormField::word).collect();
        self.command.line_with(&words.join(" "))
    }

    /// Checks that the values fit the command's arguments.
    pub fn check(&self) -> Result {
        check_line(&self.line())
    }
}

impl FormField {
    fn new(declaration: &'static Field, slot: &Slot, default: Option<String>) -> Self {
        let kind = slot.value.kind.clone();
        let passes_empty_text = default.is_some() || !slot.is_optional;
        let value = match (default, &kind) {
            (Some(default), _) => default,
            // A choice that has to be made starts on its first word.
            (None, Kind::Choice(words)) if !slot.is_optional => words[0].to_owned(),
            (None, _) => String::new(),
        };
        let options = options_for(slot, &value);
        Self {
            declaration,
            kind,
            suggested: value.clone(),
            value,
            options,
            is_edited: false,
            passes_empty_text,
        }
    }

    /// The value as it goes into the command line, or `None` if it is left out.
    fn word(&self) -> Option<String> {
        let trimmed = self.value.trim();
        match self.kind {
            Kind::Text if self.passes_empty_text || !self.value.is_empty() => {
                Some(quote(self.value.as_bytes()))
            }
            _ if trimmed.is_empty() => None,
            Kind::File => Some(quote(self.with_suggested_extension(trimmed).as_bytes())),
            // A semicolon would start another command.
            _ => Some(trimmed.replace(';', " ")),
        }
    }

    /// Gives a file name without an extension that of the name that was suggested.
    fn with_suggested_extension(&self, name: &str) -> String {
        match self.suggested.rsplit_once('.') {
            Some((_stem, extension)) if Path::new(name).extension().is_none() => {
                format!("{name}.{extension}")
            }
            _ => name.to_owned(),
        }
    }

    /// The value that is so many steps on: along the options, or for a number, up or down.
    /// Returns `None` if the field can only be typed in.
    pub fn stepped(&self, steps: i32) -> Option<String> {
        if let Kind::Number { min, max, step } = self.kind {
            let number = self.value.trim().parse::<f64>().unwrap_or(0.0) as i32;
            return Some(number.saturating_add(steps * step).clamp(min, max).to_string());
        }
        if self.options.is_empty() {
            return None;
        }
        let next = match self.chosen_option() {
            Some(position) => (position as i32 + steps).rem_euclid(self.options.len() as i32),
            None => 0,
        };
        Some(self.options[next as usize].clone())
    }

    /// The position of the value among the options, if it is one of them.
    pub fn chosen_option(&self) -> Option<usize> {
        self.options.iter().position(|option| *option == self.value)
    }
}

/// The values to offer for a field that starts with `value`.
fn options_for(slot: &Slot, value: &str) -> Vec<String> {
    let words = match &slot.value.kind {
        Kind::Choice(words) => words,
        Kind::Palette => &slot.value.keywords,
        Kind::Size => {
            let sprite_sizes = SPRITE_SIDES.into_iter().map(|side| Size::fixed(side, side));
            let screen_sizes = Mode::all().map(Mode::size);
            return sprite_sizes.chain(screen_sizes).map(size_word).collect();
        }
        _ => return Vec::new(),
    };
    let mut options: Vec<String> = words.iter().map(|&word| word.to_owned()).collect();
    if slot.can_be_off {
        options.push("off".to_owned());
    }
    if slot.is_optional && value.is_empty() {
        options.insert(0, String::new());
    }
    options
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::testing::editor;
    use crate::commands::{Dialog, Stop, table};

    #[test]
    fn every_value_of_every_command_has_a_label_that_fits() {
        for command in table::all() {
            let name = command.name;
            let value_count = command.syntax().slots().len();
            let fields = command.handler.fields;
            assert_eq!(
                fields.len(),
                value_count,
                "“{name}” needs one field for each of its values"
            );
            for field in fields {
                let length = field.label.chars().count();
                let label = field.label;
                assert!(
                    (1..=12).contains(&length),
                    "“{name}”: “{label}” must have 1 to 12 characters"
                );
            }
        }
    }

    #[test]
    fn every_form_that_a_menu_opens_starts_with_valid_values() {
        let mut form_count = 0;
        for entry in table::menu_entries() {
            let mut editor = editor("12 34");
            let Err(Stop::Ask { dialog: Dialog::Form(name), .. }) = editor.execute(&entry.line)
            else {
                continue;
            };
            let form = Form::new(table::named(name).unwrap(), &editor);
            assert!(form.check().is_ok(), "“{}” needs defaults for its fields", form.line());
            form_count += 1;
        }
        assert!(form_count > 30);
    }

    #[test]
    fn untouched_values_follow_the_size_and_names_are_quoted() {
        let mut editor = editor("12");
        let mut form = Form::new(table::named("new").unwrap(), &editor);
        assert_eq!(form.line(), "new 32x32 db16 clear");
        form.set(0, "320x200".into(), &editor);
        assert_eq!(form.line(), "new 320x200 vga solid");

        let mut form = Form::new(table::named("export").unwrap(), editor.run("frame add"));
        form.set(0, "my walk".into(), &editor);
        assert_eq!(form.line(), "export \"my walk.gif\" x1");
    }

    #[test]
    fn a_form_can_leave_out_text_or_switch_off() {
        let editor = editor("12");
        let form = |name| Form::new(table::named(name).unwrap(), &editor);
        assert_eq!(form("tag remove").line(), "tag remove");
        assert_eq!(form("comment").line(), "comment \"\"");
        assert_eq!(form("rules").fields[0].options.last().unwrap(), "off");
    }
}
