//! Which file a picture belongs to, and whether something else has changed that file since.

use std::hash::Hasher;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::paths::resolve;
use super::reading::{MAX_PICTURE_MEGABYTES, MEGABYTE};
use super::{companion, identity};
use crate::codec::{Format, ReadOptions};

/// The file that an open picture is saved to, as it was when it was last read or written.
#[derive(Clone, Debug, PartialEq)]
pub struct File {
    pub path: PathBuf,
    /// The file's format, or `None` until a file of this name has been read or written.
    pub format: Option<Format>,
    /// The file's length and time, or `None` if it did not exist.
    pub stamp: Option<Stamp>,
    /// A hash of the file's content, if that is known.
    pub digest: Option<Digest>,
    /// The options with which to read the file again, as it was opened or as it was last saved.
    pub read_options: Arc<ReadOptions>,
    /// Whether reading changed or left out something, so that the file holds more than the picture.
    pub altered: bool,
    /// Whether the picture came from this file. If not, the file has only been written from here.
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

    /// Whether two records of a file show the same content. Without both digests, the stamps
    /// decide.
    pub fn has_same_content(&self, other: &Self) -> bool {
        match (self.digest, other.digest) {
            (Some(digest), Some(other_digest)) => digest == other_digest,
            _ => self.stamp == other.stamp,
        }
    }

    /// Whether a path leads to this file, by whatever links.
    pub fn is_at(&self, path: &Path) -> bool {
        lead_to_same_file(&self.path, path)
    }

    /// Whether a path leads to this file, or to its companion if its format has one.
    pub(super) fn includes(&self, path: &Path) -> bool {
        if self.is_at(path) {
            return true;
        }
        match self.format.and_then(|format| format.capabilities().companion_extension) {
            Some(extension) => lead_to_same_file(&companion::path_for(&self.path, extension), path),
            None => false,
        }
    }
}

fn lead_to_same_file(a: &Path, b: &Path) -> bool {
    resolve(a) == resolve(b) || identity::is_same_file(a, b)
}

/// Enough about a file to notice that something else has written it. Recovery files store it as a
/// pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp(
    /// The length in bytes.
    u64,
    /// The time of the last change, where the system keeps one.
    Option<SystemTime>,
);

impl Stamp {
    /// Returns `None` if there is no such file. A companion counts as part of the file.
    pub fn of(path: &Path) -> Option<Self> {
        let parts = with_companion(path);
        let parts: Vec<_> = parts.iter().filter_map(|part| part.metadata().ok()).collect();
        if parts.is_empty() {
            return None;
        }
        let length = parts.iter().map(|part| part.len()).sum();
        let modified = parts.iter().filter_map(|part| part.modified().ok()).max();
        Some(Self(length, modified))
    }
}

/// A hash of a file's content. Recovery files store it, so the function must stay the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Digest(u64);

impl Digest {
    /// Returns `None` unless it is an ordinary file that can be read. A companion counts as part
    /// of the file.
    pub fn of(path: &Path) -> Option<Self> {
        const BUFFER_BYTES: usize = 1 << 16;

        let mut hasher = twox_hash::XxHash64::with_seed(0);
        let mut buffer = vec![0; BUFFER_BYTES];
        for part in with_companion(path) {
            // A pipe can be read only once, and an overlong file is not read at all.
            let metadata = part.metadata().ok()?;
            if !metadata.is_file() || metadata.len() > MAX_PICTURE_MEGABYTES * MEGABYTE {
                return None;
            }
            let mut file = std::fs::File::open(part).ok()?;
            loop {
                let count = file.read(&mut buffer).ok()?;
                if count == 0 {
                    break;
                }
                hasher.write(&buffer[..count]);
            }
        }
        Some(Self(hasher.finish()))
    }
}

/// The companion of a file, if there is one, and then the file itself. Stored digests depend on
/// this order.
fn with_companion(path: &Path) -> Vec<PathBuf> {
    let extension =
        Format::from_path(path).and_then(|format| format.capabilities().companion_extension);
    match extension.and_then(|extension| companion::find(path, extension)) {
        Some(companion) => vec![companion, path.to_owned()],
        None => vec![path.to_owned()],
    }
}
