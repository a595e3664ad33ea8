//! The terminal: setting it up and restoring it, finding out what it can do, the event loop and
//! the frame encoder.
//!
//! [`edit`] runs the editor, and [`Viewer`] prints pictures among a shell's lines.
//!
//! The editor's thread never blocks on the terminal. Other threads read, write and wait for
//! signals, and report to it through one channel of [`Event`]s.

mod autosave_scheduler;
mod decoder;
mod encoder;
mod environment;
mod error;
mod event;
mod event_loop;
mod file_watcher;
mod graphics;
mod input;
mod known_terminals;
mod pacer;
mod port;
mod probe;
mod progress;
mod sequences;
mod signals;
mod viewer;

pub use decoder::Decoder;
pub use encoder::{ColorMode, Encoder, FrameBudget, Renderer, nearest_256};
pub use environment::{ColorChoice, detect_color_mode};
pub use error::Error;
pub use event_loop::{Options, edit};
pub use graphics::Protocol;
pub use graphics::sixel::Dialect;
pub use signals::survive_size_limit;
pub use viewer::Viewer;

use event::{Event, EventSender};
