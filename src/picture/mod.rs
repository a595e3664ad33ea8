//! Indexed pictures in memory: bitmaps, palettes and the document that holds them.

mod bitmap;
mod charset;
mod color;
mod document;
mod edit;
mod geometry;
mod kept;
mod level;
mod metadata;
mod palette;
mod part;
mod shared_list;
mod size;
mod slices;
mod stack;
mod tags;
pub(crate) mod transform;

pub use bitmap::Bitmap;
pub use color::{Depth, Rgb};
pub use document::Document;
pub use palette::Palette;
pub use size::{Size, SizeError};

pub(crate) use charset::{Charset, Glyph};
pub(crate) use edit::{Edit, FrameEdit, Geometry, IndexMap, LayerEdit};
pub(crate) use geometry::{Point, Rect};
pub(crate) use kept::{Aspect, OpaqueChunks};
pub(crate) use level::{Level, Tile};
pub(crate) use metadata::{Cycle, Metadata};
pub(crate) use palette::ColorRange;
pub(crate) use part::Part;
pub(crate) use shared_list::{Named, SharedList};
pub(crate) use slices::{FrameRuns, Slice, SliceKey, SliceShape};
pub(crate) use stack::{Cel, CelIndex, Frame, Group, Layer, Role, Stack};
pub(crate) use tags::{Direction, FrameRange, Tag};
