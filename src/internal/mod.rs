//! Entry points for this package's own binary, tests, benchmarks and fuzz target.
//!
//! None of this is public API, and any of it may change.

pub mod fuzz;
mod headless;

pub use headless::Headless;

pub use crate::cli::main;
