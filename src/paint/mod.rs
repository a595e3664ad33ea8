//! Shapes, fills, brushes, inks and text: pure functions over bitmaps.
//!
//! A tool has three parts. Its shape says which points it passes over, its [`Brush`] what is
//! stamped at each of them, and its ink how that paint combines with the picture. The [`Painter`]
//! joins the three into a [`Patch`], and is the one place where [`Effects`] apply.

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
mod rotsprite;
mod selection;
pub mod shapes;
pub mod sheet;

pub use brush::{Brush, Tip};
pub use effects::Effects;
pub use gradient::Gradient;
pub use painter::{Mark, Painter};
pub use patch::Patch;
pub use piece::{Piece, Reshape};
pub use region::{Neighbors, Region, Span};
pub use rotsprite::Angle;
pub use selection::Selection;
