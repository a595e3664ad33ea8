//! Why a command failed. Causes and places stay data until they are shown.

use std::fmt;

use super::Dialog;
use crate::picture::SizeError;
use crate::{codec, editor, store};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The command cannot be done as it was given. The text says why, in words for the user.
    #[error("{0}")]
    Refused(String),
    /// The words after a command's name do not fit its arguments.
    #[error("{cause} (usage: {signature})")]
    Usage { cause: Box<Error>, signature: String },
    /// The command needs an answer, and a script has nobody to ask.
    #[error("{}", .0.explain_to_script())]
    Unanswered(Dialog),
    /// A line of a script could not be split into commands.
    #[error("{place}: {cause}")]
    InLine { place: ScriptLine, cause: Box<Error> },
    /// A command in a script failed.
    #[error("{place}: {statement}: {cause}")]
    InStatement { place: ScriptLine, statement: String, cause: Box<Error> },
    #[error(transparent)]
    Editor(#[from] editor::Error),
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error(transparent)]
    Codec(#[from] codec::Error),
    #[error(transparent)]
    Size(#[from] SizeError),
}

/// A line of a script.
#[derive(Clone, Debug)]
pub struct ScriptLine {
    /// The script's name, as it may be shown.
    pub script: String,
    /// The line's number, counted from 1.
    pub number: usize,
}

impl fmt::Display for ScriptLine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}, line {}", self.script, self.number)
    }
}

impl Error {
    /// The error without the usage line, for where that is plain to see already.
    pub fn without_usage(self) -> Self {
        if let Self::Usage { cause, .. } = self { *cause } else { self }
    }

    /// Adds the place of the statement that failed. An error from a script that the statement ran
    /// has a place already, which is the more useful one and stays.
    pub(super) fn in_statement(self, place: ScriptLine, statement: &str) -> Self {
        match self {
            Self::InLine { .. } | Self::InStatement { .. } => self,
            _ => {
                Self::InStatement { place, statement: statement.to_owned(), cause: Box::new(self) }
            }
        }
    }
}
