//! Showing work that takes long, and stopping it, while the event loop is held up by it.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::Event;
use super::port::Port;
use crate::task::Progress;

const REFRESH: Duration = Duration::from_millis(100);

/// Counts the events that ask for work to stop, from when they are sent until they are received.
#[derive(Clone, Default)]
pub struct Stops(Arc<AtomicUsize>);

impl Stops {
    pub(super) fn note_sent(&self, event: &Event) {
        if event.stops_work() {
            self.0.fetch_add(1, Ordering::SeqCst);
        }
    }

    pub(super) fn note_received(&self, event: &Event) {
        if event.stops_work() {
            self.0.fetch_sub(1, Ordering::SeqCst);
        }
    }

    pub fn any(&self) -> bool {
        self.0.load(Ordering::SeqCst) > 0
    }
}

/// Whether bytes from the keyboard hold Ctrl-C, or an Esc that starts no sequence.
pub fn has_stop_key(bytes: &[u8]) -> bool {
    bytes.contains(&3)
        || bytes.ends_with(b"\x1b")
        || bytes.windows(2).any(|pair| pair == b"\x1b\x1b")
}

/// What watches work in the editor. It writes over the last row, and then tells `has_shown`.
pub fn watcher(
    port: Port,
    stops: Stops,
    has_shown: impl Fn() + 'static,
) -> impl FnMut(Progress) -> bool {
    let mut due = Duration::ZERO;
    move |report| {
        if report.elapsed >= due && !port.is_busy() {
            due = report.elapsed + REFRESH;
            let row = super::port::size().height;
            port.send(
                format!("\x1b[{row}H\x1b[0;7m Working… {report} \x1b[0m  esc stops\x1b[K").into(),
            );
            has_shown();
        }
        !stops.any()
    }
}
