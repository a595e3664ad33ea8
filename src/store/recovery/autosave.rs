//! Writing recovery files in the background.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::{Slot, Work};
use crate::store::Error;

/// How long after a failure the write is tried again.
const RETRY: Duration = Duration::from_secs(2);

/// What a slot should hold from now on.
type Job = (Arc<Slot>, Option<Work>);

pub struct Autosave {
    jobs: Sender<Job>,
    thread: JoinHandle<()>,
}

impl Autosave {
    /// Starts the thread. It reports when writing starts to fail, and with none, when it works again.
    pub fn start(report: impl Fn(Option<Error>) + Send + 'static) -> Self {
        let (jobs, queue) = mpsc::channel::<Job>();
        let thread = thread::spawn(move || {
            let mut failed = Vec::<Job>::new();
            loop {
                let was_failing = !failed.is_empty();
                let first =
                    match queue.recv_timeout(if was_failing { RETRY } else { Duration::MAX }) {
                        Err(RecvTimeoutError::Disconnected) => return,
                        received => received.ok(),
                    };
                // A slow disk skips to each slot's newest state.
                let mut due: Vec<Job> = Vec::new();
                for job in failed.drain(..).chain(first).chain(queue.try_iter()) {
                    due.retain(|(slot, _)| !Arc::ptr_eq(slot, &job.0));
                    due.push(job);
                }
                let mut fault = None;
                for (slot, work) in due {
                    match work.as_ref().map(|work| slot.write(work)) {
                        None => slot.clear(),
                        Some(Ok(())) => {}
                        Some(Err(error)) => {
                            fault = Some(error);
                            failed.push((slot, work));
                        }
                    }
                }
                if fault.is_some() != was_failing {
                    report(fault);
                }
            }
        });
        Self { jobs, thread }
    }

    /// Has a slot hold this work, or with none, nothing.
    pub fn set(&self, slot: Arc<Slot>, work: Option<Work>) {
        self.jobs.send((slot, work)).ok();
    }

    /// Waits until everything asked for is on disk.
    pub fn finish(self) {
        drop(self.jobs);
        self.thread.join().ok();
    }
}
