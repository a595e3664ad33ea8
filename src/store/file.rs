//! Which file a picture belongs to, and whether that is still as it was.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{folder_of, identity};
use crate::codec::Format;

/// The file that an open picture is saved to.
#[derive(Clone, Debug, PartialEq)]
pub struct File {
    pub path: PathBuf,
    /// None until a file of this name has been read or written.
    pub format: Option<Format>,
    pub stamp: Option<Stamp>,
    /// Whether the picture is less than what the file holds.
    pub altered: bool,
    /// False if the file has only ever been written from here.
    pub was_read: bool,
}

impl File {
    /// A name for a picture that has not been saved yet.
    pub fn named(path: &Path) -> Self {
        Self { path: path.to_owned(), format: None, stamp: None, altered: false, was_read: false }
    }

    /// Whether a path leads to this file, by whatever links.
    pub fn is_at(&self, path: &Path) -> bool {
        resolve(&self.path) == resolve(path) || identity::is_same_file(&self.path, path)
    }

    /// Whether a path leads to this file, or to the second one of its format.
    pub(super) fn includes(&self, path: &Path) -> bool {
        let extension = self.format.and_then(|format| format.keeps().companion);
        self.is_at(path)
            || extension
                .is_some_and(|extension| Self::named(&companion(&self.path, extension)).is_at(path))
    }
}

/// A path from the root and without links, for a file that need not exist.
pub fn resolve(path: &Path) -> PathBuf {
    let by_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize()
        .ok()
        .or_else(by_folder)
        .or_else(|| std::path::absolute(path).ok())
        .unwrap_or_else(|| path.to_owned())
}

/// Enough about a file to notice that something else has written it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Stamp(u64, Option<SystemTime>);

impl Stamp {
    /// None if there is no such file. A format's second file counts as part of it.
    pub fn of(path: &Path) -> Option<Self> {
        let other =
            Format::of_path(path).and_then(|format| beside(path, format.keeps().companion?));
        let stamps = other
            .as_deref()
            .into_iter()
            .chain([path])
            .filter_map(|path| path.metadata().ok())
            .map(|facts| Self(facts.len(), facts.modified().ok()));
        stamps.reduce(|a, b| Self(a.0 + b.0, a.1.max(b.1)))
    }
}

/// The file of the same name with another extension, in any letter case.
pub(super) fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let wanted = with_extension_alike(path, extension);
    let is_like = |entry: &super::Entry| {
        wanted.file_name().is_some_and(|name| name.eq_ignore_ascii_case(&entry.name))
    };
    let found = || {
        Some(
            path.with_file_name(super::list(folder_of(path)).ok()?.into_iter().find(is_like)?.name),
        )
    };
    Some(wanted.clone()).filter(|path| path.is_file()).or_else(found)
}

/// Where a format's second file is, or else would go.
pub(super) fn companion(path: &Path, extension: &str) -> PathBuf {
    beside(path, extension).unwrap_or_else(|| with_extension_alike(path, extension))
}

/// Another extension, in capitals if the present one is.
fn with_extension_alike(path: &Path, extension: &str) -> PathBuf {
    let capitals = path.extension().is_some_and(|own| own == own.to_ascii_uppercase());
    path.with_extension(if capitals { extension.to_uppercase() } else { extension.to_owned() })
}
