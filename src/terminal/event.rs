//! The events that other threads send to the editor's thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

use super::sequences::ESC;
use crate::store;
use crate::store::recovery::TakeoverRequest;

/// Something that wakes the editor's thread.
pub enum Event {
    /// The terminal has sent these bytes: keys, mouse reports or replies.
    Read(Vec<u8>),
    /// The terminal has taken a piece of the output, so there may be room for more.
    Written,
    /// The terminal's window has changed its size.
    Resized,
    /// The file of the picture that is shown may have changed.
    FileChanged,
    /// A signal has asked the editor to stop until it is continued (SIGTSTP).
    Suspend,
    /// The editor has been continued (SIGCONT).
    Resumed,
    /// The terminal has hung up, or can no longer be read or written.
    TerminalGone,
    /// A signal has asked the editor to end.
    Terminated,
    /// Another editor asks for this one's unsaved work.
    Takeover(TakeoverRequest),
    /// tmux reduces colours on their way to the real terminal.
    TmuxLacksRgb,
    /// tmux does not send UTF-8 to the real terminal.
    TmuxLacksUtf8,
    /// Writing recovery files has started to fail.
    AutosaveFailed(store::Error),
    /// Recovery files are being written again after a failure.
    AutosaveWorksAgain,
}

impl Event {
    /// Whether long work should be stopped for this event, rather than keep it waiting.
    fn stops_work(&self) -> bool {
        match self {
            Self::Read(bytes) => has_stop_key(bytes),
            Self::TerminalGone | Self::Terminated | Self::Takeover(_) => true,
            _ => false,
        }
    }
}

/// Whether bytes from the terminal hold Ctrl-C, or an Esc that does not start a sequence.
fn has_stop_key(bytes: &[u8]) -> bool {
    const CTRL_C: u8 = 0x03;
    let ends_with_escape = bytes.last() == Some(&ESC);
    let has_double_escape = bytes.windows(2).any(|pair| pair == [ESC, ESC]);
    bytes.contains(&CTRL_C) || ends_with_escape || has_double_escape
}

/// Creates the channel through which other threads report to the editor's.
pub fn channel() -> (EventSender, Receiver<Event>) {
    let (sender, receiver) = mpsc::channel();
    let stop_requests = StopRequests::default();
    (EventSender { sender, stop_requests }, receiver)
}

/// The sending end of the channel of events. Each thread that reports has a clone.
#[derive(Clone)]
pub struct EventSender {
    sender: Sender<Event>,
    stop_requests: StopRequests,
}

impl EventSender {
    /// Sends an event to the editor's thread. Returns false if that no longer listens.
    pub fn send(&self, event: Event) -> bool {
        self.stop_requests.note_sent(&event);
        self.sender.send(event).is_ok()
    }

    /// The count of this channel's events that ask for work to stop.
    pub fn stop_requests(&self) -> StopRequests {
        self.stop_requests.clone()
    }
}

/// Counts the events that ask for work to stop and have not been received yet.
///
/// The event loop reads no events while work is running, so the work looks at this count instead.
/// Clones share one count.
#[derive(Clone, Default)]
pub struct StopRequests {
    pending: Arc<AtomicUsize>,
}

impl StopRequests {
    fn note_sent(&self, event: &Event) {
        if event.stops_work() {
            self.pending.fetch_add(1, Ordering::SeqCst);
        }
    }

    /// Must be called for every event that the event loop receives.
    pub fn note_received(&self, event: &Event) {
        if event.stops_work() {
            self.pending.fetch_sub(1, Ordering::SeqCst);
        }
    }

    /// Whether a request to stop is waiting to be received.
    pub fn is_pending(&self) -> bool {
        self.pending.load(Ordering::SeqCst) > 0
    }
}
