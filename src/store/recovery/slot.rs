//! Writing, reading and clearing the unsaved work of one picture.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{BufReader, BufWriter, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::format;
use super::recovery_snapshot::RecoverySnapshot;
use super::slot_file::{SlotFile, check_work_exists, recovery_folder};
use super::slot_lock::{self, SlotLock};
use crate::store::error::{Action, Error, Reason, Result};
use crate::store::folders;
use crate::task;

/// The place for one picture's unsaved work. Nothing is on disk until it is first written.
pub struct Slot {
    id: String,
    /// The slot is locked from its first write until it is released or cleared.
    lock: Mutex<Option<SlotLock>>,
}

impl Slot {
    /// An empty slot, with a random ID of twelve hexadecimal digits.
    pub fn new() -> Self {
        // The standard hasher is randomly keyed, which keeps apart hosts that share a home.
        let random = RandomState::new().hash_one(std::process::id());
        let id = format!("{:012x}", random >> 16);
        Self { id, lock: Mutex::new(None) }
    }

    /// Takes over the slot of abandoned work.
    pub fn claim(id: &str) -> Result<Self> {
        check_work_exists(id)?;
        let lock = SlotLock::acquire(id)
            .map_err(|reason| Error::cannot(Action::TakeOver, &SlotFile::Work.path(id), reason))?;
        Ok(Self { id: id.to_owned(), lock: Mutex::new(Some(lock)) })
    }

    /// Replaces the work in the slot. After a failure, the earlier work is still there, and is
    /// marked as out of date.
    pub fn write(&self, snapshot: &RecoverySnapshot) -> Result<()> {
        if let Err(reason) = self.replace_work(snapshot) {
            SlotFile::NewWork.remove(&self.id);
            // The lock shows that the folder is ours to write in.
            if slot_lock::is_ours(&self.id) {
                SlotFile::FailureMarker.create(&self.id).ok();
            }
            return Err(Error::cannot(Action::Autosave, &recovery_folder(), reason));
        }
        SlotFile::FailureMarker.remove(&self.id);
        Ok(())
    }

    fn replace_work(&self, snapshot: &RecoverySnapshot) -> Result<(), Reason> {
        let mut lock = self.lock();
        folders::create_private(&recovery_folder())?;
        if lock.is_none() {
            *lock = Some(SlotLock::acquire(&self.id)?);
        }

        let mut file = BufWriter::new(SlotFile::NewWork.create(&self.id)?);
        format::write(snapshot, &mut file)?;
        file.flush()?;
        file.get_ref().sync_all()?;
        fs::rename(SlotFile::NewWork.path(&self.id), SlotFile::Work.path(&self.id))?;
        Ok(())
    }

    /// Unlocks the slot, and leaves its work for another editor.
    pub fn release(&self) {
        *self.lock() = None;
    }

    /// Removes the work, once it is saved or no longer wanted. Work that has been released stays.
    pub fn clear(&self) {
        let mut lock = self.lock();
        if lock.is_none() {
            return;
        }
        for file in [SlotFile::Work, SlotFile::NewWork, SlotFile::FailureMarker, SlotFile::Lock] {
            file.remove(&self.id);
        }
        *lock = None;
    }

    fn lock(&self) -> MutexGuard<'_, Option<SlotLock>> {
        self.lock.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Reads the work in a slot, whether or not an editor has it locked.
pub fn read(id: &str) -> Result<RecoverySnapshot> {
    let path = SlotFile::Work.path(id);
    let file = File::open(&path).map_err(|error| Error::cannot(Action::Recover, &path, error))?;
    task::run_detached(|| format::read(&mut BufReader::new(file)))
        .map_err(|reason| Error::cannot(Action::Recover, &path, reason))
}
