//! The dialogs with which a command can ask the user for more. The interface draws them, and each
//! answers with a command line.

use crate::codec::Format;

#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    /// A question that one key answers.
    Confirm { question: String, choices: Vec<Choice> },
    /// The `:` line, with this already typed.
    CommandLine(String),
    /// The form for the arguments of the command with this name.
    Form(&'static str),
    /// The list of keys.
    Help,
    /// The start screen.
    Start,
    /// The menu with this title, or else the first.
    Menu(String),
    /// The file browser. The file that is chosen becomes the argument of `command`.
    Browse { title: &'static str, command: &'static str },
    /// The chart of how many pixels have each colour.
    Histogram,
    /// The searchable list of all commands.
    Commands,
    /// A line for typing text onto the picture.
    Text,
    /// Waits for one key, which becomes the argument of the command with this name.
    Letter(&'static str),
    /// The file browser for choosing a name to save under, with this format suggested.
    SaveAs(Format),
    /// The list of unsaved work that earlier editors left.
    Recover,
    /// The list of video modes, to resize the picture to.
    Modes,
}

impl Dialog {
    /// What to tell the author of a script, in which this dialog cannot be answered.
    pub(super) fn explain_to_script(&self) -> String {
        match self {
            Self::Confirm { question, .. } => {
                format!("{question} To go ahead, add ! to the command.")
            }
            _ => "this needs an argument, or the editor to ask in".to_owned(),
        }
    }
}

/// One of the answers to a [`Dialog::Confirm`].
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub key: char,
    pub label: String,
    /// The line that the answer runs, or `None` if it gives up, as Esc does.
    pub command: Option<String>,
}

impl Choice {
    pub fn new(key: char, label: impl Into<String>, command: String) -> Self {
        Self { key, label: label.into(), command: Some(command) }
    }

    /// An answer that does nothing.
    pub fn declining(key: char, label: &str) -> Self {
        Self { key, label: label.into(), command: None }
    }
}
