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
use crate::commands::Dialog;
use crate::commands::form::Form;
use crate::editor::Editor;
use crate::keys::{Key, KeyCode};
use picker::Picker;

pub enum Reply {
    Stay,
    Close,
    /// Close, and let the key do what it usually does.
    Pass(Key),
    Run(String),
    /// Like `Run`, with a count.
    Repeat(String, Option<u32>),
    /// Like `Run`, for a line that belongs in the history.
    Typed(String),
}

pub trait Overlay {
    fn draw(&mut self, screen: &mut Screen, editor: &Editor);

    /// Keys and what they do, for the last line.
    fn hints(&self) -> Vec<(String, String)>;

    fn key(&mut self, key: Key, editor: &mut Editor) -> Reply;

    /// A click on what was drawn as `Target::Item(number)`.
    fn click(&mut self, _number: usize, _editor: &mut Editor) -> Reply {
        Reply::Stay
    }

    /// The mouse is over what was drawn as `Target::Item(number)`.
    fn hover(&mut self, _number: usize) {}

    fn wheel(&mut self, down: bool, editor: &mut Editor) -> Reply {
        self.key(if down { KeyCode::Down } else { KeyCode::Up }.into(), editor)
    }

    fn paste(&mut self, _text: &str, _editor: &mut Editor) {}
}

fn hints(pairs: &[(&str, &str)]) -> Vec<(String, String)> {
    pairs.iter().map(|&(keys, label)| (keys.into(), label.into())).collect()
}

/// `count` was typed before the key that led here.
pub fn open(dialog: Dialog, app: &App, count: Option<u32>) -> Box<dyn Overlay> {
    match dialog {
        Dialog::Confirm { question, choices } => Box::new(confirm::Confirm { question, choices }),
        Dialog::CommandLine(typed) => {
            Box::new(command_line::CommandLine::new(&typed, &app.history))
        }
        Dialog::Help => Box::new(help::Help::new(&app.keymap, app.context())),
        Dialog::Menu(title) => Box::new(menu::Menu::new(&title, &app.keymap, app.context())),
        Dialog::Browse { title, command } => {
            Box::new(files::browse(&app.runner.editor, title, command))
        }
        Dialog::Commands => {
            Box::new(Picker::new(commands::Commands::new(&app.keymap, app.context()), ""))
        }
        Dialog::Letter(command) => Box::new(letter::Letter { command, count }),
        Dialog::Start => Box::new(start::Start::new()),
        Dialog::Text => Box::new(text::Typing::new()),
        Dialog::Histogram => Box::new(histogram::Histogram::new(&app.runner.editor)),
        Dialog::SaveAs(format) => Box::new(files::save_as(&app.runner.editor, format)),
        Dialog::Recover => Box::new(Picker::new(recover::Recover::new(), "")),
        Dialog::Modes => Box::new(Picker::new(modes::Modes, "")),
        Dialog::Form(name) => match Form::new(name, &app.runner.editor) {
            Some(form) => Box::new(form::FormDialog::new(form)),
            None => Box::new(command_line::CommandLine::new(name, &app.history)),
        },
    }
}
