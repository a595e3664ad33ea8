//! The groups of options that several subcommands share.

mod display;
mod format;
mod input;
mod output;

pub use display::DisplayArgs;
pub use format::OutputFormat;
pub use input::InputArgs;
pub use output::OutputArgs;
