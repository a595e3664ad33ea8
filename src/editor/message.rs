//! What the editor has to tell: messages, and why it refuses.

use crate::picture::SizeError;
use crate::{codec, store};

pub type Result<T = ()> = std::result::Result<T, Error>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("{0}")]
    Refused(String),
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error(transparent)]
    Codec(#[from] codec::Error),
    #[error(transparent)]
    Size(#[from] SizeError),
}

pub fn fail<T>(cause: impl Into<String>) -> Result<T> {
    Err(Error::Refused(cause.into()))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub level: Severity,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Info,
    Warning,
    Error,
}
