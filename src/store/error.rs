//! What can go wrong with a file. Causes are data, and become words only when they are displayed.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{error, fmt};

use super::paths::display_path;
use crate::codec::{self, Format};
use crate::picture::SizeError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, with the file that it is about.
#[derive(Clone, Debug)]
pub struct Error {
    path: PathBuf,
    cause: Box<Cause>,
}

impl Error {
    pub fn new(path: &Path, cause: impl Into<Cause>) -> Self {
        Self { path: path.to_owned(), cause: Box::new(cause.into()) }
    }

    /// An error that reads as "PATH: cannot ACTION: REASON".
    pub(super) fn cannot(action: Action, path: &Path, reason: impl Into<Reason>) -> Self {
        Self::new(path, Cause::Failed { action, reason: reason.into() })
    }

    /// What went wrong, without the name of the file.
    pub fn cause(&self) -> &Cause {
        &self.cause
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", display_path(&self.path), self.cause)
    }
}

impl error::Error for Error {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        self.cause.source()
    }
}

/// What went wrong with a file.
#[derive(Clone, Debug)]
pub enum Cause {
    /// Something could not be done to the file.
    Failed {
        action: Action,
        reason: Reason,
    },
    /// The content could not be decoded or encoded.
    Codec(codec::Error),
    TooLarge {
        megabytes: u64,
    },
    InputIsTerminal,
    UnknownExtension,
    /// A format of two files was to be written to a pipe or a device.
    TwoFilesToPipe(Format),
    /// A format of two files was to be written under the name that its second file gets.
    NamedLikeCompanion(Format),
    NoSuchWork,
    /// A settings file is not TOML, or does not have the fields that it should.
    Toml(toml::de::Error),
    /// A settings file is of a later version than this program knows.
    NewerVersion(u32),
    /// A mistake in a text file. Lines count from 1.
    AtLine {
        line: usize,
        cause: Box<Cause>,
    },
    /// A save failed after the new content had been backed up.
    BackedUp {
        cause: Box<Cause>,
        backup: BackupLocation,
    },
    /// Something that the caller has found wrong with the file, in the caller's words.
    Other(String),
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Failed { action, reason } => write!(f, "cannot {action}: {reason}"),
            Self::Codec(error) => error.fmt(f),
            Self::TooLarge { megabytes } => {
                write!(f, "the file is over the limit of {megabytes} MB")
            }
            Self::InputIsTerminal => f.write_str("standard input is the terminal; pipe a file in"),
            Self::UnknownExtension => f.write_str(
                "the name does not tell the format: \
                 end it in .pkm, .pcx, .png or another known extension",
            ),
            Self::TwoFilesToPipe(format) => {
                write!(f, "{format} is two files, so it cannot go to a pipe; give a file name")
            }
            Self::NamedLikeCompanion(format) => {
                write!(f, "{format} needs that name for its second file; use another extension")
            }
            Self::NoSuchWork => f.write_str("there is no such unsaved work"),
            Self::Toml(error) => f.write_str(error.message()),
            Self::NewerVersion(version) => write!(f, "version {version} needs a newer dacpaint"),
            Self::AtLine { line, cause } => write!(f, "line {line}: {cause}"),
            Self::BackedUp { cause, backup } => write!(f, "{cause}; {backup}"),
            Self::Other(message) => f.write_str(message),
        }
    }
}

impl error::Error for Cause {
    /// The error of the system, a codec or a library that is behind this, if there is one.
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        match self {
            Self::Failed { reason: Reason::Io(error), .. } => Some(error.as_ref()),
            Self::Failed { reason: Reason::Watcher(error), .. } => Some(error.as_ref()),
            Self::Failed { reason: Reason::Limit(error), .. } => Some(error),
            Self::Codec(error) => Some(error),
            Self::Toml(error) => Some(error),
            Self::AtLine { cause, .. } | Self::BackedUp { cause, .. } => cause.source(),
            _ => None,
        }
    }
}

impl From<codec::Error> for Cause {
    fn from(error: codec::Error) -> Self {
        Self::Codec(error)
    }
}

impl From<String> for Cause {
    fn from(message: String) -> Self {
        Self::Other(message)
    }
}

impl From<&String> for Cause {
    fn from(message: &String) -> Self {
        Self::Other(message.clone())
    }
}

impl From<&str> for Cause {
    fn from(message: &str) -> Self {
        Self::Other(message.to_owned())
    }
}

/// What was being done to a file. It displays as the words that follow "cannot".
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Action {
    Read,
    List,
    /// Writing to a pipe or a device.
    Write,
    /// Creating or replacing an ordinary file.
    Save,
    #[strum(to_string = "make a backup before overwriting it")]
    BackUp,
    #[strum(to_string = "watch it")]
    Watch,
    #[strum(to_string = "keep unsaved work")]
    Autosave,
    Recover,
    #[strum(to_string = "take over")]
    TakeOver,
}

/// Why an [`Action`] failed.
#[derive(Clone, Debug)]
pub enum Reason {
    Io(Arc<io::Error>),
    /// The service that reports changes to files has failed.
    Watcher(Arc<notify::Error>),
    ReadOnlyFile,
    ReadOnlyFolder,
    MissingFolder,
    NoHomeFolder,
    TooManyLinks,
    /// Another editor has the lock of a recovery slot.
    SlotInUse,
    AutosaveCrashed,
    DamagedRecoveryFile,
    /// A recovery file is of a version that this program does not know.
    NewerRecoveryFile(u32),
    /// The picture in a recovery file is over a limit.
    Limit(SizeError),
}

impl From<io::Error> for Reason {
    fn from(error: io::Error) -> Self {
        Self::Io(Arc::new(error))
    }
}

impl From<notify::Error> for Reason {
    fn from(error: notify::Error) -> Self {
        Self::Watcher(Arc::new(error))
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Io(error) => match everyday_words(error.kind()) {
                Some(words) => f.write_str(words),
                None => error.fmt(f),
            },
            Self::Watcher(error) => error.fmt(f),
            Self::ReadOnlyFile => f.write_str("the file is read-only"),
            Self::ReadOnlyFolder => f.write_str("the folder is read-only"),
            Self::MissingFolder => f.write_str("the folder does not exist"),
            Self::NoHomeFolder => f.write_str("there is no home folder"),
            Self::TooManyLinks => f.write_str("too many levels of symbolic links"),
            Self::SlotInUse => f.write_str("another editor is using it"),
            Self::AutosaveCrashed => f.write_str("the autosave has crashed"),
            Self::DamagedRecoveryFile => f.write_str("the recovery file is damaged"),
            Self::NewerRecoveryFile(version) => Cause::NewerVersion(*version).fmt(f),
            Self::Limit(error) => error.fmt(f),
        }
    }
}

/// Our own words for the common kinds of I/O error, or `None` for the rare ones.
fn everyday_words(kind: ErrorKind) -> Option<&'static str> {
    let words = match kind {
        ErrorKind::NotFound => "no such file or folder",
        ErrorKind::PermissionDenied => "you do not have permission",
        ErrorKind::IsADirectory => "it is a folder",
        ErrorKind::NotADirectory => "part of the path is not a folder",
        ErrorKind::AlreadyExists => "a file of that name is in the way",
        ErrorKind::InvalidFilename => "the name is too long or not allowed; choose another",
        ErrorKind::StorageFull => "the disk is full; free some space",
        ErrorKind::QuotaExceeded => "your disk quota is used up; free some space",
        ErrorKind::ReadOnlyFilesystem => "the disk is read-only; use another one",
        ErrorKind::FileTooLarge => "the file is larger than the system allows",
        ErrorKind::OutOfMemory => "there is not enough memory",
        _ => return None,
    };
    Some(words)
}

/// Where the user finds the new content after a save has failed.
#[derive(Clone, Debug)]
pub enum BackupLocation {
    RecoveryFile,
    TempFile(PathBuf),
}

impl fmt::Display for BackupLocation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::RecoveryFile => f.write_str("`dacpaint recover` has the work"),
            Self::TempFile(path) => write!(f, "the new content is in {}", display_path(path)),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::error::Error as _;

    use super::*;

    fn cannot_save(error: io::Error) -> Error {
        Error::cannot(Action::Save, Path::new("a.pcx"), error)
    }

    #[test]
    fn a_common_io_error_is_put_in_our_own_words() {
        let error = cannot_save(ErrorKind::StorageFull.into());
        assert_eq!(error.to_string(), "a.pcx: cannot save: the disk is full; free some space");
    }

    #[test]
    fn a_rare_io_error_is_shown_whole() {
        let error = cannot_save(io::Error::other("Odd fault (os error 999)"));
        assert_eq!(error.to_string(), "a.pcx: cannot save: Odd fault (os error 999)");
    }

    #[test]
    fn the_source_is_the_source() {
        let error = Error::new(Path::new("a.pcx"), codec::Error::Unknown);
        assert_eq!(error.source().unwrap().downcast_ref(), Some(&codec::Error::Unknown));

        let error = Error::new(Path::new("a.pcx"), Cause::TooLarge { megabytes: 1 });
        assert!(error.source().is_none());
    }

    #[test]
    fn a_backup_is_named_after_the_cause_and_does_not_hide_the_source() {
        let cause = cannot_save(ErrorKind::PermissionDenied.into()).cause;
        let backup = BackupLocation::RecoveryFile;
        let error = Error::new(Path::new("a.pcx"), Cause::BackedUp { cause, backup });
        assert_eq!(
            error.to_string(),
            "a.pcx: cannot save: you do not have permission; `dacpaint recover` has the work"
        );
        let source: &io::Error = error.source().unwrap().downcast_ref().unwrap();
        assert_eq!(source.kind(), ErrorKind::PermissionDenied);
    }
}
