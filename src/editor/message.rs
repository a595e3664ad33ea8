//! What the editor has to tell the user: messages, and the reasons why it refuses.

use std::path::Path;

use crate::picture::SizeError;
use crate::{codec, store};

pub type Result<T = ()> = std::result::Result<T, Error>;

/// Why the editor could not do something.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The request makes no sense as things stand. The text says why, in words for the user.
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error(transparent)]
    Codec(#[from] codec::Error),
    #[error(transparent)]
    Size(#[from] SizeError),
}

/// Refuses, with a reason for the user.
pub fn fail<T>(reason: impl Into<String>) -> Result<T> {
    Err(Error::Refused(reason.into()))
}

/// A line for the status bar, or in a script, for standard error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub severity: Severity,
    pub text: String,
}

/// How much a message matters, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Info,
    Warning,
    Error,
}

/// The text of a warning, with the name of the file that it is about in front.
pub fn about_file(path: &Path, warning: &str) -> String {
    format!("{}: {warning}", store::display_path(path))
}
