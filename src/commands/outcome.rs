//! How a command ends if it is not done: with a failure, or with a question for the user.

use std::fmt;

use super::{Dialog, Error};

pub type Result<T = ()> = std::result::Result<T, Stop>;

/// Why a command did not finish.
#[derive(Debug)]
pub enum Stop {
    Failed(Error),
    /// The command needs the user. The dialog's answer is a command line, and `then` is what was
    /// left of the original line, to run after that.
    Ask {
        dialog: Dialog,
        then: String,
    },
}

/// Refuses to do a command, with a reason for the user.
pub fn fail<T>(reason: impl Into<String>) -> Result<T> {
    Err(Stop::Failed(Error::Refused(reason.into())))
}

/// Ends a command by opening a dialog.
pub fn ask<T>(dialog: Dialog) -> Result<T> {
    Err(Stop::Ask { dialog, then: String::new() })
}

impl Stop {
    /// The stop as an error, for where there is nobody to ask.
    pub fn into_error(self) -> Error {
        match self {
            Self::Failed(error) => error,
            Self::Ask { dialog, .. } => Error::Unanswered(dialog),
        }
    }
}

/// Lets `?` in a handler pass on the errors of the layers below.
impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Failed(error) => error.fmt(f),
            Self::Ask { dialog, .. } => f.write_str(&dialog.explain_to_script()),
        }
    }
}

impl std::error::Error for Stop {}
