//! Indexed pictures in memory: bitmaps, palettes and the document that holds them.

mod bitmap;
mod charset;
mod color;
mod cycle;
mod document;
mod edit;
mod geometry;
mod metadata;
mod opaque_chunks;
mod palette;
mod part;
mod pixel_aspect;
mod shared_list;
mod size;
mod slices;
mod stack;
mod tags;
mod tile_map;
pub(crate) mod transform;

#[cfg(test)]
pub(crate) mod testing;

pub use bitmap::Bitmap;
pub use color::{Depth, Rgb};
pub use document::Document;
pub use palette::Palette;
pub(crate) use pixel_aspect::PixelAspect;
pub use size::{Size, SizeError};

pub(crate) use charset::{Charset, Glyph};
pub(crate) use cycle::Cycle;
pub(crate) use edit::{Edit, FrameEdit, Geometry, IndexMap, LayerEdit};
pub(crate) use geometry::{Point, Rect};
pub(crate) use metadata::Metadata;
pub(crate) use opaque_chunks::{Aspect, OpaqueChunks};
pub(crate) use palette::ColorRange;
pub(crate) use part::Part;
pub(crate) use shared_list::{Named, SharedList};
pub(crate) use slices::{FrameRuns, Slice, SliceKey, SliceShape};
pub(crate) use stack::{Cel, CelIndex, Frame, Group, Layer, Role, Stack};
pub(crate) use tags::{Direction, FrameRange, Tag};
pub(crate) use tile_map::{Tile, TileMap};
