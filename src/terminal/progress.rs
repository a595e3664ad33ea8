//! Showing the progress of long work, and stopping it, while the work holds up the event loop.

use std::time::Duration;

use super::event::StopRequests;
use super::port::{self, Port};
use super::sequences::{ERASE_REST_OF_ROW, RESET_ATTRIBUTES};
use crate::task::Progress;

/// How often the progress line is drawn again.
const REDRAW_INTERVAL: Duration = Duration::from_millis(100);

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
    let go_to_last_row = format!("\x1b[{}H", port::size().height);
    let label = format!("{REVERSE_VIDEO} Working… {progress} {RESET_ATTRIBUTES}");
    format!("{go_to_last_row}{label}  esc stops{ERASE_REST_OF_ROW}")
}
