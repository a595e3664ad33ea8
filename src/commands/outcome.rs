//! How a command ends, if not by being done: with a failure, a question or a request.

use std::fmt;

use crate::codec::Format;
use crate::picture::SizeError;
use crate::{codec, editor, store};

pub type Result<T = ()> = std::result::Result<T, Stop>;

/// Why a command did not finish.
#[derive(Debug, PartialEq)]
pub enum Stop {
    Failed(String),
    /// It needs the user. A dialog's answer is a command line, and `then` runs after that.
    Ask {
        dialog: Dialog,
        then: String,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    Confirm {
        question: String,
        choices: Vec<Choice>,
    },
    /// The `:` line, with this already typed.
    CommandLine(String),
    /// Asking for the arguments of the command of this name.
    Form(&'static str),
    Help,
    Start,
    /// The menu with this title, or else the first.
    Menu(String),
    /// Choosing a file for a command.
    Browse {
        title: &'static str,
        command: &'static str,
    },
    Histogram,
    /// The searchable list of all commands.
    Commands,
    /// Typing text onto the picture.
    Text,
    /// One key, as the argument of this command.
    Letter(&'static str),
    /// Choosing a name, with this format suggested.
    SaveAs(Format),
    /// The list of unsaved work that earlier editors left.
    Recover,
    /// The video modes, to resize the picture to.
    Modes,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub key: char,
    pub label: String,
    /// None gives up, like Esc.
    pub command: Option<String>,
}

impl Choice {
    pub fn new(key: char, label: impl Into<String>, command: String) -> Self {
        Self { key, label: label.into(), command: Some(command) }
    }

    pub fn declining(key: char, label: &str) -> Self {
        Self { key, label: label.into(), command: None }
    }
}

/// What a command asks of the interface or the terminal, which it cannot reach itself.
#[derive(Debug, PartialEq)]
pub enum Request {
    Quit,
    Suspend,
    /// Text for the terminal's own screen.
    Print(Vec<u8>),
    CheckColors,
    Graphics(Graphics),
    /// Draw the whole screen again.
    Redraw,
}

/// How the canvas is sent.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    clap::ValueEnum,
    serde::Deserialize,
    strum::EnumString,
    strum::VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Graphics {
    /// Real pixels where the terminal is known to show them well
    #[default]
    Auto,
    /// The kitty graphics protocol
    Kitty,
    /// Sixel, whose colours are close but not exact
    Sixel,
    /// Half blocks
    Off,
}

pub fn fail<T>(cause: impl Into<String>) -> Result<T> {
    Err(Stop::Failed(cause.into()))
}

pub fn ask<T>(dialog: Dialog) -> Result<T> {
    Err(Stop::Ask { dialog, then: String::new() })
}

/// The words for a script, which has nobody to ask.
impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Failed(cause) => f.write_str(cause),
            Self::Ask { dialog: Dialog::Confirm { question, .. }, .. } => {
                write!(f, "{question} To go ahead, add ! to the command.")
            }
            Self::Ask { .. } => f.write_str("this needs an argument, or the editor to ask in"),
        }
    }
}

macro_rules! fails_with {
    ($($error:ty),*) => {$(
        impl From<$error> for Stop {
            fn from(error: $error) -> Self {
                Self::Failed(error.to_string())
            }
        }
    )*};
}

fails_with!(editor::Error, store::Error, codec::Error, SizeError);
