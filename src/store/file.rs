//! Which file a picture belongs to, and whether that is still as it was.

use std::hash::Hasher;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use super::{LARGEST_MEGABYTES, folder_of, identity};
use crate::codec::{Format, ReadOptions};

/// The file that an open picture is saved to.
#[derive(Clone, Debug, PartialEq)]
pub struct File {
    pub path: PathBuf,
    /// None until a file of this name has been read or written.
    pub format: Option<Format>,
    /// Its length and time when it was last read or written, or none if it did not exist.
    pub stamp: Option<Stamp>,
    /// Its content then, if that is known.
    pub digest: Option<Digest>,
    /// The options that read it as it was opened, or as it was last saved.
    pub read_options: Arc<ReadOptions>,
    /// Whether the picture is less than what the file holds.
    pub altered: bool,
    /// False if the file has only ever been written from here.
    pub was_read: bool,
}

impl File {
    /// A name for a picture that has not been saved yet.
    pub fn named(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            format: None,
            stamp: None,
            digest: None,
            read_options: Arc::default(),
            altered: false,
            was_read: false,
        }
    }

    /// The file as it is on disk now.
    pub fn on_disk(path: &Path) -> Self {
        Self { stamp: Stamp::of(path), digest: Digest::of(path), ..Self::named(path) }
    }

    /// Whether something else has changed the file. Its content decides, if that is known: a new
    /// time alone is no change, and a build may keep both the time and the length.
    pub fn has_changed(&self) -> bool {
        match self.digest {
            Some(digest) => Digest::of(&self.path) != Some(digest),
            None => Stamp::of(&self.path) != self.stamp,
        }
    }

    /// Whether two notes of a file are known to be of the same content.
    pub fn has_same_content(&self, other: &Self) -> bool {
        match (self.digest, other.digest) {
            (Some(own), Some(others)) => own == others,
            _ => self.stamp == other.stamp,
        }
    }

    /// Whether a path leads to this file, by whatever links.
    pub fn is_at(&self, path: &Path) -> bool {
        resolve(&self.path) == resolve(path) || identity::is_same_file(&self.path, path)
    }

    /// Whether a path leads to this file, or to the second one of its format.
    pub(super) fn includes(&self, path: &Path) -> bool {
        let extension = self.format.and_then(|format| format.capabilities().companion);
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
        let stamps = parts(path)
            .filter_map(|path| path.metadata().ok())
            .map(|metadata| Self(metadata.len(), metadata.modified().ok()));
        stamps.reduce(|a, b| Self(a.0 + b.0, a.1.max(b.1)))
    }
}

/// A hash of a file's content. Recovery files store it, so the function must stay the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Digest(u64);

impl Digest {
    /// None unless it is an ordinary file that can be read. A format's second file counts as part of it.
    pub fn of(path: &Path) -> Option<Self> {
        let mut hasher = twox_hash::XxHash64::with_seed(0);
        let mut buffer = vec![0; 1 << 16];
        for path in parts(path) {
            // A pipe can be read only once, and an overlong file is not read at all.
            let metadata = path.metadata().ok()?;
            if !metadata.is_file() || metadata.len() > LARGEST_MEGABYTES << 20 {
                return None;
            }
            let mut file = std::fs::File::open(path).ok()?;
            while let count @ 1.. = file.read(&mut buffer).ok()? {
                hasher.write(&buffer[..count]);
            }
        }
        Some(Self(hasher.finish()))
    }
}

/// The second file of a path's format, if there is one, and the path itself.
fn parts(path: &Path) -> impl Iterator<Item = PathBuf> {
    let second =
        Format::of_path(path).and_then(|format| beside(path, format.capabilities().companion?));
    second.into_iter().chain([path.to_owned()])
}

/// The file of the same name with another extension, in any letter case.
pub(super) fn beside(path: &Path, extension: &str) -> Option<PathBuf> {
    let wanted = with_extension_alike(path, extension);
    let is_like = |entry: &super::FolderEntry| {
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
