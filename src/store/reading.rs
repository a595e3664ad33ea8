//! Reading files and listing folders.

use std::ffi::OsString;
use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use super::error::{Action, Cause, Error, Result};
use super::paths::is_stream;
use crate::codec::text;

/// The size limit for picture files. It is enough for the largest picture allowed, uncompressed at
/// four bytes a pixel.
pub const MAX_PICTURE_MEGABYTES: u64 = 512;
pub(super) const MEGABYTE: u64 = 1 << 20;

/// Reads a whole file, or standard input for `-`. Fails if there is more than `megabytes`.
pub fn read(path: &Path, megabytes: u64) -> Result<Vec<u8>> {
    let limit = megabytes * MEGABYTE;
    let cannot_read = |error: io::Error| Error::cannot(Action::Read, path, error);
    let too_large = || Error::new(path, Cause::TooLarge { megabytes });

    // A pipe does not tell its length. Reading one byte past the limit shows whether it is over.
    let mut bytes = Vec::new();
    if is_stream(path) {
        if io::stdin().is_terminal() {
            return Err(Error::new(path, Cause::InputIsTerminal));
        }
        io::stdin().take(limit + 1).read_to_end(&mut bytes).map_err(cannot_read)?;
    } else {
        let length = path.metadata().map_err(cannot_read)?.len();
        if length > limit {
            return Err(too_large());
        }
        bytes.reserve_exact(length as usize + 1);
        let file = fs::File::open(path).map_err(cannot_read)?;
        file.take(limit + 1).read_to_end(&mut bytes).map_err(cannot_read)?;
    }

    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// Reads a text file of at most `megabytes`, in whatever encoding an editor saved it.
pub fn read_text(path: &Path, megabytes: u64) -> Result<String> {
    let bytes = read(path, megabytes)?;
    Ok(text::decode(&bytes))
}

/// A file or a folder inside a folder.
pub struct FolderEntry {
    pub name: OsString,
    pub is_folder: bool,
}

/// Lists a folder, with its folders first, and then by name, ignoring letter case.
pub fn list(folder: &Path) -> Result<Vec<FolderEntry>> {
    let listing = folder.read_dir().map_err(|error| Error::cannot(Action::List, folder, error))?;
    let mut entries: Vec<_> = listing
        .flatten()
        .map(|entry| FolderEntry { name: entry.file_name(), is_folder: entry.path().is_dir() })
        .collect();
    entries.sort_by_cached_key(|entry| (!entry.is_folder, entry.name.to_ascii_lowercase()));
    Ok(entries)
}
