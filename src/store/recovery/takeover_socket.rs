//! The socket through which one editor asks another for its work.
//!
//! The owner of a slot listens on a socket in the recovery folder. Connecting to it is the whole
//! request, so no process but the owner can ever be reached by mistake. The owner agrees by
//! unlocking the slot, or refuses by sending its reason.

use std::io::{Read, Write};
use std::sync::OnceLock;

pub(super) use system::{listen, request_takeover};

/// A longer reason for a refusal is cut off.
const MAX_REASON_BYTES: usize = 4096;

static HANDLER: OnceLock<Box<dyn Fn(TakeoverRequest) + Send + Sync>> = OnceLock::new();

/// Sets what this editor does when another asks for its work. The handler is called on another
/// thread, and only the first one that is set counts.
pub fn on_takeover(handler: impl Fn(TakeoverRequest) + Send + Sync + 'static) {
    HANDLER.set(Box::new(handler)).ok();
}

/// Another editor's request for this one's work.
pub struct TakeoverRequest {
    connection: Box<dyn Write + Send>,
}

impl TakeoverRequest {
    /// Tells the other editor why this one stays.
    pub fn refuse(mut self, reason: &str) {
        // It may have stopped listening.
        self.connection.write_all(reason.as_bytes()).ok();
    }
}

/// A request that this editor has sent, and that the owner of the slot may still refuse.
pub(super) struct SentRequest {
    connection: Box<dyn Read>,
}

impl SentRequest {
    /// The owner's reason, if it has refused. This does not wait.
    pub fn refusal(&mut self) -> Option<String> {
        let mut reason = [0; MAX_REASON_BYTES];
        match self.connection.read(&mut reason) {
            Ok(0) | Err(_) => None,
            Ok(length) => Some(String::from_utf8_lossy(&reason[..length]).into_owned()),
        }
    }
}

#[cfg(unix)]
mod system {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::net::{UnixListener, UnixStream};
    use std::path::{Path, PathBuf};

    use super::{HANDLER, SentRequest, TakeoverRequest};
    use crate::store::recovery::slot_file::{SlotFile, recovery_folder};

    /// Starts a thread that passes the requests for a slot to the handler. It ends at the first
    /// connection for which `is_ours` no longer holds.
    pub fn listen(id: &str, is_ours: fn(&str) -> bool) -> io::Result<()> {
        SlotFile::TakeoverSocket.remove(id);
        let listener = open_socket(id, UnixListener::bind)?;
        let id = id.to_owned();
        std::thread::spawn(move || {
            while let Ok((connection, _)) = listener.accept()
                && is_ours(&id)
            {
                if let Some(handler) = HANDLER.get() {
                    handler(TakeoverRequest { connection: Box::new(connection) });
                }
            }
        });
        Ok(())
    }

    /// Asks the owner of a slot to give it up. Returns `None` if nobody on this machine listens.
    pub fn request_takeover(id: &str) -> Option<SentRequest> {
        let connection = open_socket(id, UnixStream::connect).ok()?;
        connection.set_nonblocking(true).ok()?;
        Some(SentRequest { connection: Box::new(connection) })
    }

    /// Calls `open` with a path to the socket of a slot.
    fn open_socket<T>(id: &str, open: fn(PathBuf) -> io::Result<T>) -> io::Result<T> {
        // A socket's path may have only about a hundred bytes. Where there is a /proc, a folder
        // that is open has a short path in there.
        let folder = File::open(recovery_folder())?;
        let short_path = Path::new("/proc/self/fd").join(folder.as_raw_fd().to_string());
        if short_path.is_dir() {
            open(short_path.join(SlotFile::TakeoverSocket.name(id)))
        } else {
            open(SlotFile::TakeoverSocket.path(id))
        }
    }
}

#[cfg(not(unix))]
mod system {
    pub fn listen(_: &str, _: fn(&str) -> bool) -> std::io::Result<()> {
        Ok(())
    }

    pub fn request_takeover(_: &str) -> Option<super::SentRequest> {
        None
    }
}
