//! Any command as a form: a field for each argument, filled in with what it is now.

mod values;

use std::path::Path;

use super::script::{Field, Kind, quote};
use super::{Command, Result, check_line, table};
use crate::color::presets;
use crate::editor::Editor;
use crate::picture::Size;
use crate::vga::Mode;

pub struct Form {
    pub command: &'static Command,
    pub entries: Vec<Entry>,
}

pub struct Entry {
    pub label: &'static str,
    pub kind: Kind,
    pub value: String,
    /// Values that can be stepped through or clicked. An empty one leaves the argument out.
    pub options: Vec<String>,
    /// What was suggested, for as long as the user has not said otherwise.
    suggested: String,
    is_touched: bool,
}

const SPRITE_SIDES: [u16; 7] = [8, 16, 24, 32, 48, 64, 128];

fn options(field: &Field, value: &str) -> Vec<String> {
    let words: Vec<String> = match &field.kind {
        Kind::Choice(words) => words.iter().map(|&word| word.into()).collect(),
        Kind::Palette => presets::NAMES.split('|').map(Into::into).collect(),
        Kind::Size => {
            let sprites = SPRITE_SIDES.map(|side| Size::fixed(side, side));
            return sprites
                .into_iter()
                .chain(Mode::all().map(Mode::size))
                .map(values::size)
                .collect();
        }
        _ => return Vec::new(),
    };
    let none = (field.is_optional && value.is_empty()).then(String::new);
    none.into_iter().chain(words).collect()
}

impl Form {
    pub fn new(name: &str, editor: &Editor) -> Option<Self> {
        let command = table::named(name)?;
        let mut known = values::of(name, editor, "").into_iter();
        let entry = |field: Field| {
            let (label, value) = known.next().unwrap_or_else(|| values::plain(&field));
            let options = options(&field, &value);
            Entry {
                label,
                kind: field.kind,
                suggested: value.clone(),
                value,
                options,
                is_touched: false,
            }
        };
        Some(Self { command, entries: (command.fields)().into_iter().map(entry).collect() })
    }

    /// Changes a value. Those that the user has not touched follow the first.
    pub fn set(&mut self, number: usize, value: String, editor: &Editor) {
        (self.entries[number].value, self.entries[number].is_touched) = (value, true);
        let values = values::of(self.command.name, editor, &self.entries[0].value);
        for (entry, (_, value)) in
            self.entries.iter_mut().zip(values).filter(|(entry, _)| !entry.is_touched)
        {
            entry.value = value;
        }
    }

    /// The command line that it stands for.
    pub fn line(&self) -> String {
        let words = self.entries.iter().filter_map(Entry::word);
        words.fold(self.command.name.to_owned(), |line, word| format!("{line} {word}"))
    }

    pub fn check(&self) -> Result {
        check_line(&self.line())
    }
}

impl Entry {
    fn word(&self) -> Option<String> {
        let value = self.value.trim();
        match self.kind {
            Kind::Text => Some(quote(self.value.as_bytes())),
            _ if value.is_empty() => None,
            // A bare name gets the extension that was suggested.
            Kind::File => match (Path::new(value).extension(), self.suggested.rsplit_once('.')) {
                (None, Some((_, extension))) => {
                    Some(quote(format!("{value}.{extension}").as_bytes()))
                }
                _ => Some(quote(value.as_bytes())),
            },
            _ => Some(value.replace(';', " ")),
        }
    }

    /// The value so many steps on: along its options, or for a number, up or down.
    pub fn stepped(&self, by: i32) -> Option<String> {
        if let Kind::Number(least, most, step) = self.kind {
            let now = self.value.trim().parse::<f64>().unwrap_or(0.0) as i32;
            return Some(now.saturating_add(by * step).clamp(least, most).to_string());
        }
        let now = self.options.iter().position(|option| *option == self.value);
        let next =
            now.map_or(0, |now| now as i32 + by).checked_rem_euclid(self.options.len() as i32)?;
        Some(self.options[next as usize].clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::testing::editor;

    #[test]
    fn every_known_form_has_a_label_for_each_argument_and_starts_valid() {
        let editor = editor("12 34");
        for command in table::all() {
            let known = values::of(command.name, &editor, "").len();
            let form = Form::new(command.name, &editor).unwrap();
            assert!(known == 0 || known == form.entries.len(), "{}", command.name);
            assert!(known == 0 || form.check().is_ok(), "{}", form.line());
        }
    }

    #[test]
    fn untouched_values_follow_the_size_and_names_are_quoted() {
        let mut editor = editor("12");
        let mut form = Form::new("new", &editor).unwrap();
        assert_eq!(form.line(), "new 32x32 db16 clear");
        form.set(0, "320x200".into(), &editor);
        assert_eq!(form.line(), "new 320x200 vga solid");

        let mut form = Form::new("export", editor.run("frame add")).unwrap();
        form.set(0, "my walk".into(), &editor);
        assert_eq!(form.line(), "export \"my walk.gif\" x1");
    }
}
