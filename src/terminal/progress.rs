//! Showing the progress of long work, and stopping it, while the work holds up the event loop.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use super::Event;
use super::port::{self, Port};
use crate::task::Progress;

/// How often the progress line is drawn again.
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

/// Counts the events that ask for work to stop and have not been received yet.
///
/// The event loop reads no events while work is running, so the work looks at this count instead.
/// Clones share one count.
#[derive(Clone, Default)]
pub struct StopRequests {
    pending: Arc<AtomicUsize>,
}

impl StopRequests {
    /// Must be called for every event that is sent to the event loop.
    pub(super) fn note_sent(&self, event: &Event) {
        if event.stops_work() {
            self.pending.fetch_add(1, Ordering::SeqCst);
        }
    }

    /// Must be called for every event that the event loop receives.
    pub(super) fn note_received(&self, event: &Event) {
        if event.stops_work() {
            self.pending.fetch_sub(1, Ordering::SeqCst);
        }
    }

    /// Whether a request to stop is waiting to be received.
    pub fn is_pending(&self) -> bool {
        self.pending.load(Ordering::SeqCst) > 0
    }
}

/// Whether bytes from the keyboard hold Ctrl-C, or an Esc that does not start a sequence.
pub fn has_stop_key(bytes: &[u8]) -> bool {
    const CTRL_C: u8 = 0x03;
    const ESC: u8 = 0x1B;
    let ends_with_escape = bytes.last() == Some(&ESC);
    let has_double_escape = bytes.windows(2).any(|pair| pair == [ESC, ESC]);
    bytes.contains(&CTRL_C) || ends_with_escape || has_double_escape
}

/// Makes the callback for [`crate::task::watch`], which lets work go on until a stop is requested.
///
/// It draws the progress over the last row of the screen, and calls `on_drawn` each time.
pub fn watcher(
    port: Port,
    stop_requests: StopRequests,
    on_drawn: impl Fn() + 'static,
) -> impl FnMut(Progress) -> bool {
    let mut next_redraw = Duration::ZERO;
    move |progress| {
        if progress.elapsed >= next_redraw && !port.is_busy() {
            next_redraw = progress.elapsed + REDRAW_INTERVAL;
            port.send(progress_line(progress).into_bytes());
            on_drawn();
        }
        !stop_requests.is_pending()
    }
}

/// The text and escape sequences that show the progress on the last row.
fn progress_line(progress: Progress) -> String {
    const REVERSE_VIDEO: &str = "\x1b[0;7m";
    const PLAIN: &str = "\x1b[0m";
    const ERASE_REST_OF_ROW: &str = "\x1b[K";
    let go_to_last_row = format!("\x1b[{}H", port::size().height);
    let label = format!("{REVERSE_VIDEO} Working… {progress} {PLAIN}");
    format!("{go_to_last_row}{label}  esc stops{ERASE_REST_OF_ROW}")
}
