//! Why a file could not be read or written.

use crate::picture::SizeError;

/// Why a file could not be read or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The content is of no known format.
    #[error("not in a format that dacpaint knows")]
    Unknown,
    /// The file breaks its format's rules.
    #[error("{0}")]
    Damaged(String),
    /// The file is valid, but uses something that dacpaint does not read.
    #[error("{0}")]
    Unsupported(String),
    /// The format cannot hold this picture.
    #[error("{0}")]
    Unfit(String),
    /// The picture is over a limit.
    #[error(transparent)]
    Limit(#[from] SizeError),
}

pub(super) type Result<T> = std::result::Result<T, Error>;

pub(super) fn damaged(cause: impl Into<String>) -> Error {
    Error::Damaged(cause.into())
}

pub(super) fn unsupported(what: impl Into<String>) -> Error {
    Error::Unsupported(what.into())
}

pub(super) fn unfit(cause: impl Into<String>) -> Error {
    Error::Unfit(cause.into())
}
