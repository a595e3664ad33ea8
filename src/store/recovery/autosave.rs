//! Writing recovery files in the background.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::{RecoverySnapshot, Slot};
use crate::store::{Error, Result};

/// How long after a failure the write is tried again.
const RETRY: Duration = Duration::from_secs(2);

enum Request {
    /// What a slot should hold from now on.
    Set(Arc<Slot>, Option<Box<RecoverySnapshot>>),
    /// Tell how it went, once all earlier requests have been tried.
    Confirm(Sender<Result<()>>),
}

pub struct Autosave {
    requests: Sender<Request>,
}

impl Autosave {
    /// Starts the thread. It reports when writing starts to fail, and with none, when it works again.
    pub fn start(report: impl Fn(Option<Error>) + Send + 'static) -> Self {
        let (requests, queue) = mpsc::channel();
        thread::spawn(move || serve(&queue, report));
        Self { requests }
    }

    /// Has a slot hold this work, or with none, nothing.
    pub fn set(&self, slot: Arc<Slot>, work: Option<RecoverySnapshot>) {
        self.requests.send(Request::Set(slot, work.map(Box::new))).ok();
    }

    /// Waits until everything asked for is on disk, or has failed.
    pub fn flush(&self) -> Result<()> {
        let (confirm, confirmation) = mpsc::channel();
        self.requests.send(Request::Confirm(confirm)).ok();
        confirmation.recv().unwrap_or_else(|_| {
            Err(Error::new(&super::folder(), "cannot keep unsaved work: the autosave has crashed"))
        })
    }
}

fn serve(queue: &Receiver<Request>, report: impl Fn(Option<Error>)) {
    // What has failed stays in here, and is tried again.
    let mut due: Vec<(Arc<Slot>, Option<Box<RecoverySnapshot>>)> = Vec::new();
    loop {
        let was_failing = !due.is_empty();
        let first = match queue.recv_timeout(if was_failing { RETRY } else { Duration::MAX }) {
            Err(RecvTimeoutError::Disconnected) => return,
            received => received.ok(),
        };
        let mut waiting = Vec::new();
        for request in first.into_iter().chain(queue.try_iter()) {
            match request {
                Request::Set(slot, work) => {
                    // A slow disk skips to each slot's newest state.
                    due.retain(|(other, _)| !Arc::ptr_eq(other, &slot));
                    due.push((slot, work));
                }
                Request::Confirm(confirm) => waiting.push(confirm),
            }
        }

        let mut result = Ok(());
        for (slot, work) in std::mem::take(&mut due) {
            let Some(work) = work else {
                slot.clear();
                continue;
            };
            if let Err(error) = slot.write(&work) {
                result = Err(error);
                due.push((slot, Some(work)));
            }
        }
        if result.is_err() != was_failing {
            report(result.clone().err());
        }
        for confirm in waiting {
            confirm.send(result.clone()).ok();
        }
    }
}
