//! Long work that can be watched and stopped.
//!
//! Whatever may take long calls [`checkpoint`] or [`did`] as it goes. Those do nothing unless the
//! work runs in [`watch`], and stop it by unwinding, so that pure functions need no result for
//! that. They must not be called while shared state is half changed.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Work that ends sooner is neither shown nor stopped.
const SHORT: Duration = Duration::from_millis(100);
/// How often the watcher is asked after that.
const TURN: Duration = Duration::from_millis(10);
/// About so many pixels go between two looks at the clock.
const STINT: usize = 1 << 14;

/// How far work has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub elapsed: Duration,
    /// Of a number of steps, if it has any.
    pub percent: Option<usize>,
}

impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{:.1} s", self.elapsed.as_secs_f64())?;
        self.percent.map_or(Ok(()), |percent| write!(f, ", {percent}%"))
    }
}

struct Watch {
    goes_on: Box<dyn FnMut(Progress) -> bool>,
    started: Instant,
    next_turn: Instant,
    /// How long after one turn the watcher is asked again.
    interval: Duration,
}

struct Stopped;

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
    static PERCENT: Cell<Option<usize>> = const { Cell::new(None) };
    static UNCHECKED: Cell<usize> = const { Cell::new(0) };
}

/// Does `work`, and once that has taken a while, keeps asking whether it `goes_on`. None if it was stopped.
pub fn watch<T>(
    goes_on: impl FnMut(Progress) -> bool + 'static,
    work: impl FnOnce() -> T,
) -> Option<T> {
    let started = Instant::now();
    let next_turn = started + SHORT;
    run_watched(Watch { goes_on: Box::new(goes_on), started, next_turn, interval: TURN }, work)
}

/// Does `work`, and stops it after so many checkpoints, however quick it is. None if it was stopped.
#[cfg(test)]
pub fn stop_after<T>(mut checkpoints: u32, work: impl FnOnce() -> T) -> Option<T> {
    let goes_on = Box::new(move |_| {
        let goes_on = checkpoints > 0;
        checkpoints = checkpoints.saturating_sub(1);
        goes_on
    });
    let started = Instant::now();
    run_watched(Watch { goes_on, started, next_turn: started, interval: Duration::ZERO }, work)
}

fn run_watched<T>(watch: Watch, work: impl FnOnce() -> T) -> Option<T> {
    WATCH.set(Some(watch));
    let ended = panic::catch_unwind(AssertUnwindSafe(work));
    WATCH.set(None);
    PERCENT.set(None);
    match ended {
        Ok(result) => Some(result),
        Err(cause) if cause.is::<Stopped>() => None,
        Err(panic) => panic::resume_unwind(panic),
    }
}

/// A place at which the work can be stopped.
pub fn checkpoint() {
    let ask = |watch: &mut Watch| {
        let now = Instant::now();
        if now < watch.next_turn {
            return true;
        }
        watch.next_turn = now + watch.interval;
        (watch.goes_on)(Progress { elapsed: now - watch.started, percent: PERCENT.get() })
    };
    if !WATCH.with_borrow_mut(|watch| watch.as_mut().is_none_or(ask)) {
        panic::resume_unwind(Box::new(Stopped));
    }
}

/// A checkpoint for inner loops, after the work on so many pixels.
#[inline]
pub fn cancel_point(pixels: usize) {
    UNCHECKED.set(UNCHECKED.get() + pixels);
    if UNCHECKED.get() >= STINT {
        UNCHECKED.set(0);
        checkpoint();
    }
}

/// Takes steps until one fails. Unless they are part of another's step, they tell how far the work is.
pub fn steps<I: ExactSizeIterator, E>(
    all: I,
    mut take: impl FnMut(I::Item) -> Result<(), E>,
) -> Result<(), E> {
    let (count, outer) = (all.len(), PERCENT.get());
    let result = all.enumerate().try_for_each(|(done, step)| {
        PERCENT.set(outer.or(Some(100 * done / count)));
        checkpoint();
        take(step)
    });
    PERCENT.set(outer);
    result
}

/// Does work that has no checkpoints, such as another crate's. If it is stopped, its thread is left
/// to finish unheeded, so it must not write anything.
pub fn run_detached<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    if WATCH.with_borrow(Option::is_none) {
        return work();
    }
    let (running, done) = mpsc::channel::<()>();
    let thread = std::thread::spawn(move || {
        let _running = running;
        work()
    });
    while done.recv_timeout(TURN) == Err(RecvTimeoutError::Timeout) {
        checkpoint();
    }
    thread.join().unwrap_or_else(|panic| panic::resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_long_work_is_stopped() {
        let endless = || loop {
            cancel_point(1)
        };
        assert_eq!(watch(|_| false, || run_detached(|| 7)), Some(7));
        assert_eq!(watch(|_| false, endless), None::<()>);
        assert_eq!(
            watch(|_| false, || run_detached(|| std::thread::sleep(Duration::from_secs(60)))),
            None
        );
    }

    #[test]
    fn the_outermost_steps_tell_how_far_it_is() {
        let (told, percents) = mpsc::channel();
        let inner = |step| {
            steps(0..9, |_| {
                loop {
                    if step < 3 {
                        break Ok::<(), ()>(());
                    }
                    checkpoint()
                }
            })
        };
        watch(move |report| told.send(report.percent).is_err(), || steps(0..4, inner));
        assert_eq!(percents.recv(), Ok(Some(75)));
    }
}
