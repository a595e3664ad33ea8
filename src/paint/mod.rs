//! Shapes, fills and transforms: pure functions over bitmaps.

pub mod color;
pub mod fill;
mod patch;
mod region;
pub mod shapes;

pub use patch::Patch;
pub use region::{Region, Span};
