//! Working with paths: showing them, resolving them, and telling what they lead to.

use std::fs;
use std::path::{Path, PathBuf};

use crate::codec::text;

/// As many symbolic links as Linux follows in a row.
const MAX_LINKS: usize = 40;

/// A path as text that is safe to print on a terminal.
pub fn display_path(path: &Path) -> String {
    text::printable(&path.to_string_lossy())
}

/// The last part of a path, as text that is safe to print on a terminal.
pub fn display_name(path: &Path) -> String {
    match path.file_name() {
        Some(name) => display_path(Path::new(name)),
        None => display_path(path),
    }
}

/// The path that these bytes name. Only Unix has names that are not Unicode.
pub fn path_from_bytes(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    let name = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes);
    #[cfg(not(unix))]
    let name = String::from_utf8_lossy(bytes).into_owned();
    name.into()
}

/// The folder that holds a file. For a bare name, that is `.`.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether a path leads to something that is neither a file nor a folder, such as a device.
pub fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir())
}

/// Makes a path absolute and follows its links, as far as that can be done. The file need not
/// exist.
pub fn resolve(path: &Path) -> PathBuf {
    if let Ok(resolved) = path.canonicalize() {
        return resolved;
    }
    if let Ok(folder) = folder_of(path).canonicalize()
        && let Some(name) = path.file_name()
    {
        return folder.join(name);
    }
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

/// The path itself, and then each path that its symbolic links lead to. The last need not exist.
/// If there are too many links, the last is still a link.
pub(super) fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| {
        let target = fs::read_link(link).ok()?;
        Some(folder_of(link).join(target))
    };
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}
