//! Long work that shows its progress and can be stopped.
//!
//! Whatever may take long calls [`checkpoint`] or [`cancel_point`] as it goes. Those do nothing
//! unless the work runs inside [`watch`]. They stop the work by unwinding, so a pure function
//! needs no `Result` to be stoppable. For the same reason, they must not be called while shared
//! state is half changed.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError, TryRecvError};
use std::time::{Duration, Instant};

/// Work that ends within this time is neither shown nor stopped.
const GRACE_PERIOD: Duration = Duration::from_millis(100);
/// How often the watcher is asked whether to go on, once the grace period is over.
const POLL_INTERVAL: Duration = Duration::from_millis(10);
/// How many pixels an inner loop handles between two looks at the clock.
const PIXELS_PER_POLL: usize = 1 << 14;

/// How far a piece of work has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub elapsed: Duration,
    /// The share of the steps that is done, or `None` if the work does not come in steps.
    pub percent: Option<usize>,
}

impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.1} s", self.elapsed.as_secs_f64())?;
        if let Some(percent) = self.percent {
            write!(f, ", {percent}%")?;
        }
        Ok(())
    }
}

/// Decides, at the checkpoints of one thread, whether its work goes on.
struct Watcher {
    should_continue: Box<dyn FnMut(Progress) -> bool>,
    started: Instant,
    next_poll: Instant,
    poll_interval: Duration,
}

impl Watcher {
    /// A watcher that is asked at every checkpoint, from the very first.
    fn eager(should_continue: impl FnMut(Progress) -> bool + 'static) -> Self {
        let now = Instant::now();
        Self {
            should_continue: Box::new(should_continue),
            started: now,
            next_poll: now,
            poll_interval: Duration::ZERO,
        }
    }

    /// Whether the work should stop now.
    fn wants_to_stop(&mut self) -> bool {
        let now = Instant::now();
        if now < self.next_poll {
            return false;
        }
        self.next_poll = now + self.poll_interval;
        let progress = Progress { elapsed: now - self.started, percent: PERCENT.get() };
        !(self.should_continue)(progress)
    }

    /// Runs `work` under this watcher. Returns `None` if the work was stopped.
    fn run<T>(self, work: impl FnOnce() -> T) -> Option<T> {
        WATCHER.set(Some(self));
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        WATCHER.set(None);
        PERCENT.set(None);
        match outcome {
            Ok(result) => Some(result),
            Err(payload) if payload.is::<Stopped>() => None,
            Err(payload) => panic::resume_unwind(payload),
        }
    }
}

/// The payload with which stopped work unwinds, which tells it from a real panic.
struct Stopped;

thread_local! {
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
    static PERCENT: Cell<Option<usize>> = const { Cell::new(None) };
    static PIXELS_SINCE_POLL: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work`. Once that has taken a while, `should_continue` is called regularly with its
/// progress. Returns `None` if the work was stopped.
pub fn watch<T>(
    should_continue: impl FnMut(Progress) -> bool + 'static,
    work: impl FnOnce() -> T,
) -> Option<T> {
    let started = Instant::now();
    let watcher = Watcher {
        should_continue: Box::new(should_continue),
        started,
        next_poll: started + GRACE_PERIOD,
        poll_interval: POLL_INTERVAL,
    };
    watcher.run(work)
}

/// Runs `work`, and stops it once it has passed so many checkpoints, however quick it is.
/// Returns `None` if the work was stopped.
#[cfg(test)]
pub fn stop_after<T>(checkpoints: u32, work: impl FnOnce() -> T) -> Option<T> {
    let mut passed = 0;
    let should_continue = move |_| {
        passed += 1;
        passed <= checkpoints
    };
    Watcher::eager(should_continue).run(work)
}

/// Marks a place at which the work can be stopped.
pub fn checkpoint() {
    let should_stop = WATCHER.with_borrow_mut(|watcher| match watcher {
        Some(watcher) => watcher.wants_to_stop(),
        None => false,
    });
    if should_stop {
        // Unlike `panic!`, this does not call the panic hook, so nothing is printed.
        panic::resume_unwind(Box::new(Stopped));
    }
}

/// A [`checkpoint`] that is cheap enough for inner loops. `pixels` is the amount of work done
/// since the last call.
#[inline]
pub fn cancel_point(pixels: usize) {
    let since_poll = PIXELS_SINCE_POLL.get() + pixels;
    if since_poll < PIXELS_PER_POLL {
        PIXELS_SINCE_POLL.set(since_poll);
    } else {
        PIXELS_SINCE_POLL.set(0);
        checkpoint();
    }
}

/// Calls `take_step` for each of `steps`, until one fails, and reports the percentage done.
/// Where such loops are nested, the outermost one gives the percentage.
pub fn steps<I: ExactSizeIterator, E>(
    steps: I,
    mut take_step: impl FnMut(I::Item) -> Result<(), E>,
) -> Result<(), E> {
    let step_count = steps.len();
    let outer_percent = PERCENT.get();
    let mut result = Ok(());
    for (done, step) in steps.enumerate() {
        PERCENT.set(Some(outer_percent.unwrap_or(100 * done / step_count)));
        checkpoint();
        result = take_step(step);
        if result.is_err() {
            break;
        }
    }
    PERCENT.set(outer_percent);
    result
}

/// Runs work that may go for long without a checkpoint, such as a read from a slow disk or a call
/// into another crate, on a thread of its own.
///
/// If the work is stopped, the caller unwinds at once, and the thread ends at its own next
/// checkpoint. Since it outlives the caller for that while, the work must not write anything.
pub fn run_detached<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let is_watched = WATCHER.with_borrow(Option::is_some);
    if !is_watched {
        return work();
    }

    // Nothing is sent on these channels. Each side learns that the other is gone, however it
    // ended, when the other's sender is dropped.
    let (worker_sender, worker_presence) = mpsc::channel::<()>();
    let (_caller_sender, caller_presence) = mpsc::channel::<()>();
    let worker = std::thread::spawn(move || {
        let _worker_sender = worker_sender;
        let caller_is_waiting = move |_| caller_presence.try_recv() == Err(TryRecvError::Empty);
        Watcher::eager(caller_is_waiting).run(work)
    });
    while worker_presence.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
        checkpoint();
    }
    match worker.join() {
        Ok(result) => result.expect("the worker is stopped only after its caller has left"),
        Err(payload) => panic::resume_unwind(payload),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How long a test waits for something that should happen at once, before it fails.
    const PATIENCE: Duration = Duration::from_secs(30);

    fn endless_work() {
        loop {
            cancel_point(1);
        }
    }

    #[test]
    fn only_long_work_is_stopped() {
        let short_work = || {
            checkpoint();
            7
        };
        assert_eq!(watch(|_| false, short_work), Some(7));
        assert_eq!(watch(|_| false, endless_work), None);
    }

    #[test]
    fn detached_work_gives_its_result() {
        assert_eq!(watch(|_| true, || run_detached(|| 7)), Some(7));
    }

    #[test]
    fn a_detached_thread_ends_when_its_work_is_stopped() {
        let (sender, receiver) = mpsc::channel::<()>();
        let work = move || {
            let _dropped_when_the_work_ends = sender;
            endless_work();
        };
        assert_eq!(watch(|_| false, || run_detached(work)), None);
        assert_eq!(receiver.recv_timeout(PATIENCE), Err(RecvTimeoutError::Disconnected));
    }

    #[test]
    fn stopping_does_not_wait_for_blocked_work() {
        let (unblock, blocked) = mpsc::channel::<()>();
        let work = move || blocked.recv_timeout(PATIENCE);
        assert_eq!(watch(|_| false, || run_detached(work)), None);
        assert_eq!(unblock.send(()), Ok(()), "the worker should still be blocked");
    }

    #[test]
    fn the_outermost_steps_tell_how_far_it_is() {
        let (sender, percents) = mpsc::channel();
        let report_and_stop = move |progress: Progress| {
            sender.send(progress.percent).unwrap();
            progress.percent != Some(75)
        };
        let inner_loop = |_| steps(0..2, |_| Ok::<(), ()>(()));
        let outcome = Watcher::eager(report_and_stop).run(|| steps(0..4, inner_loop));
        assert_eq!(outcome, None);
        let percents: Vec<usize> = percents.try_iter().flatten().collect();
        assert_eq!(percents, [0, 0, 0, 25, 25, 25, 50, 50, 50, 75]);
    }
}
