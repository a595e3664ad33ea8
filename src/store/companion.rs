//! Finding the files that belong beside a picture: those of its name, with another extension.
//!
//! Some formats are two files. The second is called the companion.

use std::path::{Path, PathBuf};

use super::paths::folder_of;
use super::reading;

/// Finds the file that has the name of `path` with another extension, in any letter case.
pub(super) fn find(path: &Path, extension: &str) -> Option<PathBuf> {
    let expected = with_extension_in_same_case(path, extension);
    if expected.is_file() {
        return Some(expected);
    }
    let name = expected.file_name()?;
    let entries = reading::list(folder_of(path)).ok()?;
    let entry = entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name))?;
    Some(path.with_file_name(&entry.name))
}

/// Where the companion of `path` is, or if it does not exist yet, where it would go.
pub(super) fn path_for(path: &Path, extension: &str) -> PathBuf {
    find(path, extension).unwrap_or_else(|| with_extension_in_same_case(path, extension))
}

/// Replaces the extension, with capitals if the present one is in capitals.
fn with_extension_in_same_case(path: &Path, extension: &str) -> PathBuf {
    let is_uppercase = path.extension().is_some_and(|old| old == old.to_ascii_uppercase());
    if is_uppercase {
        path.with_extension(extension.to_uppercase())
    } else {
        path.with_extension(extension)
    }
}
