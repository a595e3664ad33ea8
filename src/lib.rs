//! The library behind dacpaint, a pixel editor for indexed pictures that runs in a terminal.
//!
//! [`picture`] holds pictures in memory, [`codec`] reads and writes them without reordering a
//! palette or changing an index, and [`vga`] lists the video modes.

#![warn(missing_docs)]

// The layers, from the bottom up: each uses only those before it. The empty lines keep rustfmt from
// sorting them.
mod task;

pub mod picture;

mod color;

pub mod vga;

mod machine;

mod paint;

pub mod codec;

mod store;

mod editor;

mod commands;

mod keys;

mod ui;

mod terminal;

mod cli;

#[doc(hidden)]
pub mod internal;

#[cfg(test)]
mod testing;
