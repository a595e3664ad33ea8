//! What can make a subcommand fail. Causes and file names stay data until they are printed.

use std::io;
use std::path::{Path, PathBuf};

use crate::codec;
use crate::codec::retro::sound::SoundFormat;
use crate::color::remap::AllColorsReserved;
use crate::commands::Stop;
use crate::picture::Size;
use crate::store::gate::WriteConflict;
use crate::store::{self, display_path};
use crate::terminal;

pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// Why a subcommand failed. It displays as the message for the user.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Usage(#[from] UsageError),
    #[error(transparent)]
    Store(#[from] store::Error),
    #[error(transparent)]
    Codec(#[from] codec::Error),
    /// Another error, with the file that it is about. See [`Error::about`].
    #[error("{}: {cause}", display_path(.path))]
    AboutFile { path: PathBuf, cause: Box<Error> },
    /// Each of the failures has been printed already.
    #[error("{failed} of {total} files failed")]
    SomeFilesFailed { failed: usize, total: usize },

    // Reading and writing.
    /// `--reserve` covers the whole of `--palette`.
    #[error(transparent)]
    AllColorsReserved(#[from] AllColorsReserved),
    #[error("there is no frame {0}")]
    NoSuchFrame(usize),
    /// The name of the file to write does not tell its format.
    #[error("{0}, or give --format")]
    UnknownOutputFormat(#[source] store::Error),
    #[error("{0} is a sound format, so it cannot store a picture")]
    PictureAsSound(SoundFormat),
    #[error("sound can only be written as .ads, .wav, .aef or .txt")]
    NotASoundFormat,
    #[error("{0}; --force overwrites it anyway")]
    WriteConflict(WriteConflict),

    // The editor.
    #[error(
        "the editor needs a terminal (over SSH, use `ssh -t`). Without one, use the subcommands \
         view, info, convert, run and modes; see `dacpaint --help`"
    )]
    NoTerminal,
    /// The editor has ended without the user quitting it.
    #[error(transparent)]
    EditorEnded(#[from] terminal::Error),

    // `run`.
    /// An editor command has failed, or needs an answer from the user.
    #[error("{0}")]
    Command(Box<Stop>),
    #[error(
        "{} and {} would both be {}",
        display_path(.first),
        display_path(.second),
        display_path(.destination)
    )]
    NameClash { first: PathBuf, second: PathBuf, destination: PathBuf },
    #[error("cannot create the folder: {0}")]
    CannotCreateFolder(#[source] io::Error),
    #[error("the commands end on another picture, so it was not replaced")]
    EndedOnAnotherPicture,

    // `sheet`.
    #[error("there is no layer “{0}”")]
    NoSuchLayer(String),
    /// A layer is blended with those below it. The text says which.
    #[error("{0}; --force makes the sheet anyway")]
    UnsupportedBlending(String),
    #[error(
        "it has partly transparent pixels, which a palette cannot show; \
         --force makes the sheet anyway"
    )]
    PartlyTransparent,

    // `recover`.
    #[error("there is no unsaved work to recover")]
    NothingToRecover,
    #[error("{id}: there is no such unsaved work; `dacpaint recover --list` shows the IDs")]
    NoSuchWork { id: String },
    /// Another editor has work that it could not write to a recovery file. The text says so.
    #[error("{0}")]
    UnwrittenWork(String),

    // `view`, `check`, `modes` and `man`.
    #[error("{width}×{height} is too large to print; use a lower --zoom")]
    TooLargeToPrint { width: i32, height: i32 },
    #[error("cannot watch it any longer")]
    WatchEnded,
    #[error("there is nothing to check; give --rules, --palette or --max-tiles")]
    NothingToCheck,
    #[error(transparent)]
    UnknownMode(#[from] UnknownMode),
    #[error("{0} has no register table, because the BIOS sets it up")]
    NoRegisterTable(Size),
    #[error("cannot make the manual page: {0}")]
    ManPage(#[source] io::Error),
}

impl Error {
    /// Adds the file that this error is about. Its name is printed before the message.
    pub fn about(self, path: &Path) -> Self {
        Self::AboutFile { path: path.to_owned(), cause: Box::new(self) }
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::Command(Box::new(stop))
    }
}

/// A mistake in the arguments that clap cannot find. It has an exit status of its own.
#[derive(Debug, thiserror::Error)]
pub enum UsageError {
    #[error(
        "there is no subcommand “{word}”; did you mean “{suggestion}”? \
         To create a picture with that name, write ./{word}"
    )]
    MistypedSubcommand { word: String, suggestion: String },
    #[error("with several files, -o must be a folder (end it with /); or use --in-place")]
    SeveralFilesToOneOutput,
    #[error("the sheet and its data need different names")]
    SheetNamedLikeData,
    #[error("--watch takes only one file")]
    WatchSeveralFiles,
    #[error("diff takes two pictures")]
    DiffNeedsTwoFiles,
}

/// A size that no video mode has.
#[derive(Debug, thiserror::Error)]
#[error("{0} is not a video mode; `dacpaint modes` lists them")]
pub struct UnknownMode(pub Size);
