//! Keeping new content safe while a file is overwritten in place, which may fail half way.

use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::{Output, Picture};
use crate::codec::ReadOptions;
use crate::store::error::{Action, BackupLocation, Error, Result};
use crate::store::file::{File, Stamp};
use crate::store::recovery::{RecoverySnapshot, Slot};

/// A copy on disk of what is about to be written.
pub(super) enum Backup {
    /// The picture as unsaved work, which the next editor offers to restore.
    RecoveryFile(Slot),
    /// The encoded bytes. This is for what is no picture, and for when no recovery file can be
    /// written.
    TempFile(NamedTempFile),
}

impl Backup {
    pub fn create(output: &Output) -> Result<Self> {
        if let Some(picture) = &output.picture
            && let Some(slot) = write_recovery_file(picture, output.path())
        {
            return Ok(Self::RecoveryFile(slot));
        }
        match write_temp_file(&output.main.bytes) {
            Ok(temp_file) => Ok(Self::TempFile(temp_file)),
            Err(error) => Err(Error::cannot(Action::BackUp, output.path(), error)),
        }
    }

    /// Removes the backup, after the write has succeeded.
    pub fn discard(self) {
        match self {
            Self::RecoveryFile(slot) => slot.clear(),
            Self::TempFile(temp_file) => drop(temp_file),
        }
    }

    /// Leaves the backup on disk, after the write has failed. Returns where it is.
    pub fn keep(self) -> BackupLocation {
        match self {
            Self::RecoveryFile(_) => BackupLocation::RecoveryFile,
            Self::TempFile(mut temp_file) => {
                temp_file.disable_cleanup(true);
                BackupLocation::TempFile(temp_file.path().to_owned())
            }
        }
    }
}

/// Stores a picture as unsaved work that belongs to `path`. Returns `None` if that fails.
fn write_recovery_file(picture: &Picture, path: &Path) -> Option<Slot> {
    let read_options = ReadOptions::default().after_saving(picture.document, picture.format);
    let mut snapshot = RecoverySnapshot::of(picture.document.clone());
    snapshot.file = Some(File {
        format: Some(picture.format),
        stamp: Stamp::of(path),
        read_options: read_options.into(),
        ..File::named(path)
    });

    let slot = Slot::new();
    if slot.write(&snapshot).is_err() {
        slot.clear();
        return None;
    }
    Some(slot)
}

fn write_temp_file(bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut temp_file = tempfile::Builder::new().prefix("dacpaint-").tempfile()?;
    temp_file.write_all(bytes)?;
    temp_file.as_file().sync_all()?;
    Ok(temp_file)
}
