//! An editor's hold on a slot, and how another asks it to let go.
//!
//! The holder keeps `ID.lock` locked, and listens on the socket `ID.bell`. Connecting to that is
//! the whole request, so no process but the holder can ever be reached by mistake. The holder agrees
//! by letting go of the lock, or refuses by sending its reason.

use std::fs::{self, TryLockError};
use std::io::{self, Read, Write};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::{create_private, path};

static OURS: Mutex<Vec<String>> = Mutex::new(Vec::new());
static ON_TAKEOVER: OnceLock<Box<dyn Fn(TakeoverRequest) + Send + Sync>> = OnceLock::new();

/// Another editor's request for this one's work.
pub struct TakeoverRequest(Box<dyn Write + Send>);

impl TakeoverRequest {
    /// Tells the other editor why this one stays.
    pub fn refuse(mut self, reason: &str) {
        // It may have stopped listening.
        self.0.write_all(reason.as_bytes()).ok();
    }
}

/// Says what this editor does when another asks for its work.
pub fn on_takeover(answer: impl Fn(TakeoverRequest) + Send + Sync + 'static) {
    ON_TAKEOVER.set(Box::new(answer)).ok();
}

/// The line on which the holder of some work may refuse to give it up.
pub(super) struct Call(Box<dyn Read>);

impl Call {
    /// The holder's reason, if it has refused. This does not wait.
    pub fn refusal(&mut self) -> Option<String> {
        let mut reason = [0; 4096];
        let length = self.0.read(&mut reason).ok().filter(|&length| length > 0)?;
        Some(String::from_utf8_lossy(&reason[..length]).into_owned())
    }
}

fn ours() -> MutexGuard<'static, Vec<String>> {
    OURS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn is_ours(id: &str) -> bool {
    ours().iter().any(|own| own == id)
}

pub(super) fn is_held(id: &str) -> bool {
    // A shared lock, so that two editors that are both looking do not hide it from each other.
    let lock = fs::File::open(path(id, "lock")).map(|lock| lock.try_lock_shared());
    matches!(lock, Ok(Err(TryLockError::WouldBlock)))
}

pub(super) struct SlotLock {
    id: String,
    _lock: fs::File,
}

impl SlotLock {
    pub fn take(id: &str) -> io::Result<Self> {
        let lock = create_private(&path(id, "lock"))?;
        // Where the file system has no locks, keeping the work matters more than guarding it.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(io::Error::other("another editor is using it"));
        }
        ours().push(id.to_owned());
        // The same goes for sockets.
        bell::listen(id.to_owned()).ok();
        Ok(Self { id: id.to_owned(), _lock: lock })
    }
}

impl Drop for SlotLock {
    fn drop(&mut self) {
        ours().retain(|own| *own != self.id);
        // That ends the thread that listens.
        ring(&self.id);
        fs::remove_file(path(&self.id, "bell")).ok();
    }
}

pub(super) use bell::ring;

#[cfg(unix)]
mod bell {
    use std::os::fd::AsRawFd;
    use std::os::unix::net::{UnixListener, UnixStream};
    use std::path::{Path, PathBuf};
    use std::{fs, io};

    use super::super::{folder, path};
    use super::{Call, ON_TAKEOVER, TakeoverRequest};

    /// A socket's path has only about a hundred bytes, so it goes through the open folder if it can.
    fn at<T>(id: &str, open: fn(PathBuf) -> io::Result<T>) -> io::Result<T> {
        let handle = fs::File::open(folder())?;
        let short = Path::new("/proc/self/fd").join(handle.as_raw_fd().to_string());
        open(if short.is_dir() { short.join(format!("{id}.bell")) } else { path(id, "bell") })
    }

    pub fn listen(id: String) -> io::Result<()> {
        fs::remove_file(path(&id, "bell")).ok();
        let bell = at(&id, UnixListener::bind)?;
        std::thread::spawn(move || {
            while let Ok((caller, _)) = bell.accept()
                && super::is_ours(&id)
            {
                if let Some(answer) = ON_TAKEOVER.get() {
                    answer(TakeoverRequest(Box::new(caller)));
                }
            }
        });
        Ok(())
    }

    /// None if nobody on this machine listens.
    pub fn ring(id: &str) -> Option<Call> {
        let line = at(id, UnixStream::connect).ok()?;
        line.set_nonblocking(true).ok()?;
        Some(Call(Box::new(line)))
    }
}

#[cfg(not(unix))]
mod bell {
    pub fn listen(_: String) -> std::io::Result<()> {
        Ok(())
    }

    pub fn ring(_: &str) -> Option<super::Call> {
        None
    }
}
