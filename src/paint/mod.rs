//! Shapes, fills, brushes, inks, text and transforms: pure functions over bitmaps.
//!
//! A tool is a shape (which pixels), a [`Brush`] (what lands at each) and an ink (how it
//! lands). The [`Painter`] joins them, and is the one place where [`Effects`] apply.

mod brush;

pub mod curves;
pub mod effects;
pub mod fill;
pub mod font;
mod gradient;
mod painter;
mod patch;
mod piece;
mod region;
pub mod shapes;
pub mod sheet;
pub mod transform;

pub use brush::{Brush, Tip};
pub use effects::Effects;
pub use gradient::Gradient;
pub use painter::{Mark, Painter};
pub use patch::Patch;
pub use piece::Piece;
pub use region::{Region, Span};
