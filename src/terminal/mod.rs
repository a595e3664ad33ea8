//! The terminal: set-up and restore, what it can do, the event loop and the frame encoder.
//!
//! The editor's thread never blocks on the terminal. Other threads read, write and wait for
//! signals, and report to it through one channel.

mod decoder;
mod encoder;
mod environment;
mod event_loop;
mod follower;
mod graphics;
mod guard;
mod input;
mod known_terminals;
mod pacer;
mod port;
mod probe;
mod progress;
mod signals;
mod viewer;

pub use decoder::Decoder;
pub use encoder::{ColorMode, Encoder, FrameBudget, Renderer, nearest_256};
pub use environment::{ColorChoice, detect_color_mode};
pub use event_loop::{Options, edit};
pub use graphics::Protocol;
pub use graphics::sixel::Dialect;
pub use signals::survive_size_limit;
pub use viewer::Viewer;

/// What wakes the editor's thread.
enum Event {
    Read(Vec<u8>),
    /// The terminal has taken everything sent so far.
    Written,
    Resized,
    FileChanged,
    Suspend,
    Resumed,
    /// The terminal has hung up, or can no longer be read or written.
    TerminalGone,
    /// A signal has asked the editor to end.
    Terminated,
    Takeover(crate::store::recovery::TakeoverRequest),
    /// tmux reduces colours on their way to the real terminal.
    TmuxLacksRgb,
    TmuxLacksUtf8,
    /// Recovery files have stopped being written, or with none, are written again.
    Autosave(Option<crate::store::Error>),
}

impl Event {
    fn stops_work(&self) -> bool {
        match self {
            Self::Read(bytes) => progress::has_stop_key(bytes),
            Self::TerminalGone | Self::Terminated | Self::Takeover(_) => true,
            _ => false,
        }
    }
}

/// How other threads report to the editor's.
#[derive(Clone)]
struct Events {
    sender: std::sync::mpsc::Sender<Event>,
    stops: progress::StopRequests,
}

impl Events {
    /// False once nobody listens.
    fn send(&self, event: Event) -> bool {
        self.stops.note_sent(&event);
        self.sender.send(event).is_ok()
    }
}
