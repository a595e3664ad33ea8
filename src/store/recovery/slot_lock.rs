//! The lock that shows that a slot's editor is still running.

use std::fs::{File, TryLockError};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::slot_file::SlotFile;
use super::takeover_socket;
use crate::store::error::{Reason, Result};

/// The IDs of the slots that this process has locked.
static OUR_IDS: Mutex<Vec<String>> = Mutex::new(Vec::new());

fn our_ids() -> MutexGuard<'static, Vec<String>> {
    OUR_IDS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether this process has locked a slot.
pub(super) fn is_ours(id: &str) -> bool {
    our_ids().iter().any(|our_id| our_id == id)
}

/// Whether any editor has locked a slot, be it this one or another.
pub(super) fn is_locked(id: &str) -> bool {
    let Ok(file) = File::open(SlotFile::Lock.path(id)) else { return false };
    // Two editors that both test with a shared lock do not take each other for the owner.
    matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock))
}

/// Keeps a slot locked, and listens for requests to take it over, until it is dropped.
pub(super) struct SlotLock {
    id: String,
    /// Closing this file unlocks it.
    _locked_file: File,
}

impl SlotLock {
    /// Locks a slot. Where the file system has no locks or no sockets, this succeeds without them:
    /// keeping the work matters more than guarding it.
    pub fn acquire(id: &str) -> Result<Self, Reason> {
        let file = SlotFile::Lock.create(id)?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Reason::SlotInUse);
        }
        our_ids().push(id.to_owned());
        takeover_socket::listen(id, is_ours).ok();
        Ok(Self { id: id.to_owned(), _locked_file: file })
    }
}

impl Drop for SlotLock {
    fn drop(&mut self) {
        our_ids().retain(|our_id| *our_id != self.id);
        // A connection wakes the listening thread, which ends now that the slot is not ours.
        takeover_socket::request_takeover(&self.id);
        SlotFile::TakeoverSocket.remove(&self.id);
    }
}
