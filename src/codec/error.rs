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

/// Makes an [`Error::Damaged`], for a file that breaks its format's rules.
pub(super) fn damaged(message: impl Into<String>) -> Error {
    Error::Damaged(message.into())
}

/// Makes an [`Error::Unsupported`], for a valid file that dacpaint cannot read.
pub(super) fn unsupported(message: impl Into<String>) -> Error {
    Error::Unsupported(message.into())
}

/// Makes an [`Error::Unfit`], for a picture that the format cannot store.
pub(super) fn unfit(message: impl Into<String>) -> Error {
    Error::Unfit(message.into())
}
