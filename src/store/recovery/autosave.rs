//! Writing recovery files in the background, so that a slow disk never holds up the editor.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::recovery_snapshot::RecoverySnapshot;
use super::slot::Slot;
use super::slot_file::recovery_folder;
use crate::store::error::{Action, Error, Reason, Result};

/// How long after a failure the write is tried again.
const RETRY_INTERVAL: Duration = Duration::from_secs(2);

/// A handle to the thread that writes recovery files. The thread ends when this is dropped.
pub struct Autosave {
    requests: Sender<Request>,
}

enum Request {
    Update(Update),
    /// Asks for the outcome, once all earlier updates have been tried.
    Flush(Sender<Result<()>>),
}

/// What a slot should hold from now on.
struct Update {
    slot: Arc<Slot>,
    /// The work to write, or `None` to clear the slot.
    snapshot: Option<Box<RecoverySnapshot>>,
}

impl Autosave {
    /// Starts the thread. It calls `report` with the error when writing starts to fail, and with
    /// `None` when it works again.
    pub fn start(report: impl Fn(Option<Error>) + Send + 'static) -> Self {
        let (requests, queue) = mpsc::channel();
        thread::spawn(move || serve(&queue, report));
        Self { requests }
    }

    /// Has a snapshot written to a slot, or with `None`, has the slot cleared. This does not wait.
    pub fn set(&self, slot: Arc<Slot>, snapshot: Option<RecoverySnapshot>) {
        let update = Update { slot, snapshot: snapshot.map(Box::new) };
        self.requests.send(Request::Update(update)).ok();
    }

    /// Waits until everything asked for is on disk, or has failed.
    pub fn flush(&self) -> Result<()> {
        let (reply, outcome) = mpsc::channel();
        self.requests.send(Request::Flush(reply)).ok();
        outcome.recv().unwrap_or_else(|_| {
            Err(Error::cannot(Action::Autosave, &recovery_folder(), Reason::AutosaveCrashed))
        })
    }
}

/// The thread's loop. Each round takes all the requests that are waiting, and then writes.
fn serve(queue: &Receiver<Request>, report: impl Fn(Option<Error>)) {
    // Between rounds, this holds the updates that have failed.
    let mut pending: Vec<Update> = Vec::new();
    loop {
        let was_failing = !pending.is_empty();
        let timeout = if was_failing { RETRY_INTERVAL } else { Duration::MAX };
        let first_request = match queue.recv_timeout(timeout) {
            Ok(request) => Some(request),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => return,
        };

        let mut replies = Vec::new();
        for request in first_request.into_iter().chain(queue.try_iter()) {
            match request {
                Request::Update(update) => {
                    // A slow disk skips to each slot's newest state.
                    pending.retain(|older| !Arc::ptr_eq(&older.slot, &update.slot));
                    pending.push(update);
                }
                Request::Flush(reply) => replies.push(reply),
            }
        }

        let result = apply_updates(&mut pending);
        if result.is_err() != was_failing {
            report(result.clone().err());
        }
        for reply in replies {
            reply.send(result.clone()).ok();
        }
    }
}

/// Tries every update, and leaves those that fail in `pending`. Returns the last failure.
fn apply_updates(pending: &mut Vec<Update>) -> Result<()> {
    let mut result = Ok(());
    for update in std::mem::take(pending) {
        let Some(snapshot) = &update.snapshot else {
            update.slot.clear();
            continue;
        };
        if let Err(error) = update.slot.write(snapshot) {
            result = Err(error);
            pending.push(update);
        }
    }
    result
}
