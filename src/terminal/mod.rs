//! The terminal: set-up and restore, what it can do, the event loop and the frame encoder.
//!
//! The editor's thread never blocks on the terminal. Other threads read, write and wait for
//! signals, and report to it through one channel.

mod decoder;
mod encoder;
mod environment;
mod event_loop;
mod graphics;
mod guard;
mod pacer;
mod port;
mod probe;
mod signals;
mod viewer;

pub use decoder::Decoder;
pub use encoder::{Colors, Encoder, Renderer, nearest_256};
pub use environment::{ColorChoice, detect_colors};
pub use event_loop::{Options, edit};
pub use graphics::Protocol;
pub use signals::survive_size_limit;
pub use viewer::Viewer;

/// What wakes the editor's thread.
enum Event {
    Read(Vec<u8>),
    /// The terminal has taken everything sent so far.
    Written,
    Resized,
    Suspend,
    Resumed,
    /// The editor has to end, for this reason.
    Lost(&'static str),
    /// tmux reduces colours on their way to the real terminal.
    TmuxLacksRgb,
    /// Recovery files have stopped being written, or with none, are written again.
    Autosave(Option<crate::store::Error>),
}
