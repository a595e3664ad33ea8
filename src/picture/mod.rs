//! Indexed pictures in memory: bitmaps, palettes and the document that holds them.

mod bitmap;
mod color;
mod document;
mod geometry;
mod metadata;
mod palette;
mod size;

pub use bitmap::Bitmap;
pub use color::{Depth, Rgb};
pub use document::Document;
pub use palette::Palette;
pub use size::{Size, SizeError};

pub(crate) use document::{Cel, Frame, Layer, Stack};
pub(crate) use geometry::{Point, Rect};
pub(crate) use metadata::{Cycle, Kept, Metadata};
pub(crate) use palette::ColorRange;
