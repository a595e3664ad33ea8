//! The command language, and every command. Keys, the mouse, dialogs and scripts all end here.
//!
//! Each command is declared once, in its file under `topics`; [`declaration`] says how. A
//! [`Runner`] parses lines and scripts, and runs their commands on an editor.

#[macro_use]
pub mod declaration;

pub mod complete;
mod dialog;
mod error;
pub mod form;
mod interface_settings;
mod outcome;
mod repeat_state;
mod request;
mod runner;
pub mod script;
pub mod table;
mod topics;
pub mod tutor;

#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

pub use declaration::Command;
pub use dialog::{Choice, Dialog};
pub use error::Error;
pub use outcome::{Result, Stop};
pub use request::{Graphics, Request};
pub use runner::{MAX_COUNT, Runner, check_line, check_script};
pub use topics::TOPICS;

use outcome::{ask, fail};
