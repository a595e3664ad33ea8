//! The command language, and every command. Keys, the mouse, dialogs and scripts all end here.

#[macro_use]
mod table;

pub mod complete;
pub mod form;
mod memory;
mod outcome;
mod runner;
pub mod script;
mod topics;
pub mod tutor;

#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

pub use outcome::{Choice, Dialog, Graphics, Request, Result, Stop};
pub use runner::{MAX_COUNT, Runner, check_line, check_script};
pub use table::{Command, all, find, sketch};
pub use topics::TOPICS;

#[cfg(test)]
pub use table::Counting;

use outcome::{ask, fail};
