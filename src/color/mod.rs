//! Working with colours: measuring, matching, dithering, reducing and reordering them.

mod bins;
pub mod dither;
pub mod hsl;
mod matcher;
mod oklab;
pub mod presets;
pub mod quantise;
pub mod reduce;
pub mod remap;
pub mod reorder;

pub use matcher::Matcher;
pub use oklab::Lab;
