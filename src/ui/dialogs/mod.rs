//! Dialogs. Each takes the keyboard until it replies with a command line.

mod command_line;
mod commands;
mod confirm;
mod field;
mod files;
mod form;
mod help;
mod histogram;
mod letter;
mod menu;
mod modes;
mod picker;
mod preview;
mod recover;
mod start;
mod text;

use super::App;
use super::screen::Screen;
use crate::commands::form::Form;
use crate::commands::{Dialog, table};
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use picker::Picker;

/// What a dialog wants to happen after a key or a click. All but `Stay` close it.
pub enum Reply {
    Stay,
    Close,
    /// Let the key do what it does without the dialog.
    Pass(Key),
    /// Run this command line.
    Run(String),
    /// Run this command line with the count that was typed before the dialog opened.
    RunCounted(String, Option<u32>),
    /// Run this command line, and add it to the history of the `:` line.
    RunTyped(String),
}

/// The way that the mouse wheel is turned.
#[derive(Clone, Copy)]
pub enum Wheel {
    Up,
    Down,
}

/// A dialog that is drawn over the rest of the screen.
pub trait Overlay {
    fn draw(&mut self, screen: &mut Screen, editor: &Editor);

    /// The dialog's keys and what each does, for the last line of the screen.
    fn hints(&self) -> Vec<(String, String)>;

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply;

    /// Handles a click on what was drawn as `Target::Item(number)`.
    fn click(&mut self, _number: usize, _editor: &mut Editor) -> Reply {
        Reply::Stay
    }

    /// Takes note that the mouse is over what was drawn as `Target::Item(number)`.
    fn hover(&mut self, _number: usize) {}

    /// Handles a turn of the mouse wheel. By default that is the same as an arrow key.
    fn wheel(&mut self, turn: Wheel, editor: &mut Editor) -> Reply {
        let arrow = match turn {
            Wheel::Up => KeyCode::Up,
            Wheel::Down => KeyCode::Down,
        };
        self.key(arrow.into(), editor)
    }

    /// Handles pasted text. By default it is ignored.
    fn paste(&mut self, _text: &str, _editor: &mut Editor) {}
}

/// Makes what [`Overlay::hints`] returns from pairs of keys and labels.
fn hints(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(keys, label)| (keys.into(), label.into())).collect()
}

/// Opens the dialog that a command has asked for. `count` was typed before the command's key.
pub fn open(dialog: Dialog, app: &App, count: Option<u32>) -> Box<dyn Overlay> {
    match dialog {
        Dialog::Confirm { question, choices } => Box::new(confirm::Confirm { question, choices }),
        Dialog::CommandLine(typed) => {
            Box::new(command_line::CommandLine::new(&typed, &app.line_history))
        }
        Dialog::Help => Box::new(help::Help::new(&app.keymap, app.context())),
        Dialog::Menu(title) => Box::new(menu::Menu::new(&title, &app.keymap, &app.runner)),
        Dialog::Browse { title, command } => {
            Box::new(files::browse(&app.runner.editor, title, command))
        }
        Dialog::Commands => {
            Box::new(Picker::new(commands::CommandList::new(&app.keymap, app.context()), ""))
        }
        Dialog::Letter(command) => Box::new(letter::LetterPrompt { command, count }),
        Dialog::Start => Box::new(start::StartScreen::new()),
        Dialog::Text => Box::new(text::TextPrompt::new()),
        Dialog::Histogram => Box::new(histogram::Histogram::new(&app.runner.editor)),
        Dialog::SaveAs(format) => Box::new(files::save_as(&app.runner.editor, format)),
        Dialog::Recover => Box::new(Picker::new(recover::UnsavedWorkList::new(), "")),
        Dialog::Modes => Box::new(Picker::new(modes::ModeList, "")),
        Dialog::Form(name) => match table::named(name) {
            Some(command) => {
                Box::new(form::FormDialog::new(Form::new(command, &app.runner.editor)))
            }
            None => Box::new(command_line::CommandLine::new(name, &app.line_history)),
        },
    }
}
