//! The files that make up a slot, and where they are.

use std::ffi::OsStr;
use std::fs::{self, File, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use crate::store::error::{Cause, Error, Result};
use crate::store::folders;

/// The folder that holds the files of all slots.
pub(super) fn recovery_folder() -> PathBuf {
    // Without a home, this is a relative path, which turns every write into a clear error.
    folders::state().unwrap_or_default().join("recovery")
}

/// Fails unless there is unsaved work of this ID, which the user may have typed.
pub(super) fn check_work_exists(id: &str) -> Result<()> {
    let is_valid_id = id.bytes().all(|byte| byte.is_ascii_hexdigit());
    if is_valid_id && SlotFile::Work.path(id).is_file() {
        Ok(())
    } else {
        Err(Error::new(Path::new(id), Cause::NoSuchWork))
    }
}

/// One of the files of a slot. Its name is the slot's ID with an extension.
#[derive(Clone, Copy)]
pub(super) enum SlotFile {
    /// The recovery file, with the picture.
    Work,
    /// The next recovery file, while it is being written.
    NewWork,
    /// Its presence tells that the last write has failed. It is empty, so a full disk has room
    /// for it.
    FailureMarker,
    /// The file that the slot's editor keeps locked.
    Lock,
    /// The socket on which the slot's editor listens for a takeover.
    TakeoverSocket,
}

impl SlotFile {
    /// Editors of different releases share the folder, so these must not change.
    fn extension(self) -> &'static str {
        match self {
            Self::Work => "work",
            Self::NewWork => "new",
            Self::FailureMarker => "behind",
            Self::Lock => "lock",
            Self::TakeoverSocket => "bell",
        }
    }

    pub fn name(self, id: &str) -> String {
        format!("{id}.{}", self.extension())
    }

    pub fn path(self, id: &str) -> PathBuf {
        recovery_folder().join(self.name(id))
    }

    /// The ID in a file name, if the name is that of this kind of file.
    pub fn id_in(self, name: &OsStr) -> Option<&str> {
        let (id, extension) = name.to_str()?.rsplit_once('.')?;
        (extension == self.extension()).then_some(id)
    }

    /// Creates or empties the file. Only its owner can read a new one.
    pub fn create(self, id: &str) -> io::Result<File> {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        options.write(true).create(true).truncate(true).open(self.path(id))
    }

    /// Removes the file, if it is there and that can be done.
    pub fn remove(self, id: &str) {
        fs::remove_file(self.path(id)).ok();
    }
}
