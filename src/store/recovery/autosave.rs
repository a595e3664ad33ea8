//! Writing recovery files in the background.

use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use super::{Slot, Work};
use crate::store::Error;

/// What a slot should hold from now on.
type Job = (Arc<Slot>, Option<Work>);

pub struct Autosave {
    jobs: Sender<Job>,
    thread: JoinHandle<()>,
}

impl Autosave {
    /// Starts the thread. It reports a failure once, until a write succeeds again.
    pub fn start(report: impl Fn(Error) + Send + 'static) -> Self {
        let (jobs, queue) = mpsc::channel::<Job>();
        let thread = thread::spawn(move || {
            let (mut waiting, mut failing) = (Vec::<Job>::new(), false);
            while let Some((slot, work)) = waiting.pop().or_else(|| queue.recv().ok()) {
                waiting.splice(0..0, queue.try_iter().collect::<Vec<_>>().into_iter().rev());
                // A slow disk skips to a slot's newest state.
                if waiting.iter().any(|(later, _)| Arc::ptr_eq(later, &slot)) {
                    continue;
                }
                match work.map(|work| slot.write(&work)) {
                    None => slot.clear(),
                    Some(Ok(())) => failing = false,
                    Some(Err(_)) if failing => {}
                    Some(Err(error)) => {
                        failing = true;
                        report(error);
                    }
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
