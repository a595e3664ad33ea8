//! Files on disk: loading, the gate for writes, recovery, and the user's folders.

mod disk;
mod file;
pub mod folders;
pub mod gate;
pub mod hints;
mod identity;
mod pictures;
pub mod recent;
pub mod recovery;
mod settings;
mod watch;

use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

pub use disk::{is_pipe_or_device, print, print_with};
pub use file::{Digest, File, Stamp, resolve};
pub use pictures::{LARGEST_MEGABYTES, decode, format_for, load, load_palette};

pub use settings::SettingsFile;
pub use watch::Watch;

use crate::codec::text;

/// A fault with the name of the file that it is about.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}: {cause}", shown(path))]
pub struct Error {
    path: PathBuf,
    cause: String,
}

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        Self { path: path.to_owned(), cause: cause.to_string() }
    }

    pub fn cause(&self) -> &str {
        &self.cause
    }

    pub fn io(path: &Path, doing: &str, error: &io::Error) -> Self {
        // The system's words are enough; its error number only adds noise.
        let words = error.to_string();
        let words = words.split(" (os error").next().unwrap_or_default().to_lowercase();
        Self::new(path, format!("cannot {doing}: {words}"))
    }
}

/// A path as it may be shown on a terminal.
pub fn shown(path: &Path) -> String {
    text::printable(&path.to_string_lossy())
}

/// A path's last part as it may be shown on a terminal.
pub fn shown_name(path: &Path) -> String {
    shown(path.file_name().map_or(path, Path::new))
}

/// The path that these bytes name. Only Unix has names that are not Unicode.
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    #[cfg(not(unix))]
    let name = String::from_utf8_lossy(bytes).into_owned();
    name.into()
}

/// The folder that holds a file.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether a path leads to a device, a pipe or the like.
pub fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|facts| !facts.is_file() && !facts.is_dir())
}

/// Reads a whole file, or standard input, of at most `megabytes`.
pub fn read(path: &Path, megabytes: u64) -> Result<Vec<u8>> {
    let limit = megabytes << 20;
    let failed = |error: io::Error| Error::io(path, "read", &error);
    let too_large = || Error::new(path, format!("the file is over the limit of {megabytes} MB"));
    let mut bytes = Vec::new();
    if is_stream(path) && io::stdin().is_terminal() {
        return Err(Error::new(path, "standard input is the terminal; pipe a file in"));
    } else if is_stream(path) {
        io::stdin().take(limit + 1).read_to_end(&mut bytes).map_err(failed)?;
    } else {
        let facts = path.metadata().map_err(failed)?;
        if facts.len() > limit {
            return Err(too_large());
        }
        bytes.reserve_exact(facts.len() as usize + 1);
        std::fs::File::open(path)
            .and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
            .map_err(failed)?;
    }
    if bytes.len() as u64 > limit { Err(too_large()) } else { Ok(bytes) }
}

/// Reads a text file of at most `megabytes`, however an editor saved it.
pub fn read_text(path: &Path, megabytes: u64) -> Result<String> {
    read(path, megabytes).map(|bytes| text::decode(&bytes))
}

pub struct FolderEntry {
    pub name: std::ffi::OsString,
    pub is_folder: bool,
}

/// What a folder holds: folders first, then by name in any letter case.
pub fn list(folder: &Path) -> Result<Vec<FolderEntry>> {
    let entries = folder.read_dir().map_err(|error| Error::io(folder, "list", &error))?;
    let mut entries: Vec<_> = entries
        .flatten()
        .map(|entry| FolderEntry { name: entry.file_name(), is_folder: entry.path().is_dir() })
        .collect();
    entries.sort_by_cached_key(|entry| (!entry.is_folder, entry.name.to_ascii_lowercase()));
    Ok(entries)
}
