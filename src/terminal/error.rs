//! Why the editor has ended, and what has become of the unsaved work.

use std::{error, fmt, io};

use super::environment::NO_UTF8;
use crate::store;

/// Why the editor could not start, or has ended without the user quitting.
#[derive(Debug)]
pub enum Error {
    /// The terminal or the handling of signals could not be set up.
    SetUp(io::Error),
    /// The editor was running, and had to end.
    Ended { ending: Ending, work: WorkOutcome },
}

/// Why the event loop ends.
#[derive(Debug)]
pub enum Ending {
    /// The user has quit. This is the only ending that is not an [`Error`].
    Quit,
    /// Another editor has asked for the work, which is in its recovery files already.
    TakenOver,
    /// The terminal has hung up, or can no longer be read or written.
    TerminalGone,
    /// A signal has asked the editor to end.
    Terminated,
    /// The terminal is not set to UTF-8, so it cannot show the editor.
    NoUtf8,
    /// The editor has panicked, with this message.
    Bug(String),
}

/// What has become of the changes that the user had not saved.
#[derive(Debug)]
pub enum WorkOutcome {
    /// There were none.
    Nothing,
    /// Another editor carries on with them.
    HandedOver,
    /// They are in recovery files.
    Recoverable,
    /// They could not be written to recovery files.
    NotWritten(store::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::SetUp(error) => write!(f, "cannot set up the terminal: {error}"),
            Self::Ended { ending, work } => match work {
                WorkOutcome::Nothing | WorkOutcome::HandedOver => ending.fmt(f),
                WorkOutcome::Recoverable => {
                    write!(f, "{ending}; `dacpaint recover` brings back the unsaved work")
                }
                WorkOutcome::NotWritten(error) => write!(f, "{ending}; {error}"),
            },
        }
    }
}

impl error::Error for Error {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match self {
            Self::SetUp(error) => Some(error),
            Self::Ended { work: WorkOutcome::NotWritten(error), .. } => Some(error),
            Self::Ended { .. } => None,
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Quit => f.write_str("the user has quit"),
            Self::TakenOver => f.write_str("another editor has taken over the unsaved work"),
            Self::TerminalGone => f.write_str("the terminal is gone"),
            Self::Terminated => f.write_str("terminated"),
            Self::NoUtf8 => f.write_str(NO_UTF8),
            Self::Bug(message) => write!(f, "this is a bug: {message}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::error::Error as _;
    use std::path::Path;

    use super::*;

    fn terminated_with(work: WorkOutcome) -> Error {
        Error::Ended { ending: Ending::Terminated, work }
    }

    #[test]
    fn recovery_is_suggested_only_if_there_is_work_to_recover() {
        assert_eq!(
            terminated_with(WorkOutcome::Recoverable).to_string(),
            "terminated; `dacpaint recover` brings back the unsaved work"
        );
        assert_eq!(terminated_with(WorkOutcome::Nothing).to_string(), "terminated");

        let taken_over = Error::Ended { ending: Ending::TakenOver, work: WorkOutcome::HandedOver };
        assert_eq!(taken_over.to_string(), "another editor has taken over the unsaved work");
    }

    #[test]
    fn a_failure_to_write_the_work_is_shown_and_is_the_source() {
        let cause = store::Error::new(Path::new("recovery"), "the disk is full");
        let error = terminated_with(WorkOutcome::NotWritten(cause));
        assert_eq!(error.to_string(), "terminated; recovery: the disk is full");
        assert!(error.source().unwrap().is::<store::Error>());
    }
}
