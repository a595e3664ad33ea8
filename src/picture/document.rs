//! A whole picture: frames of layers that share a palette.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Bitmap, Kept, Metadata, Palette, Point, Size, SizeError};

/// A picture with its palette and everything else that its file held.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    pub(crate) palette: Palette,
    pub(crate) meta: Metadata,
    pub(crate) stack: Stack,
}

/// The bitmaps: at least one frame, each with a bitmap for every layer, all of one size.
/// Bitmaps are shared until they are painted on, so cloning a stack is cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stack {
    /// From the bottom up.
    pub layers: Vec<Layer>,
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Layer {
    pub name: String,
    pub hidden: bool,
    pub locked: bool,
    pub kept: Kept,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub cels: Vec<Arc<Bitmap>>,
    pub milliseconds: u32,
    pub kept: Kept,
}

/// Where a bitmap sits in the stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cel {
    pub frame: usize,
    pub layer: usize,
}

impl Layer {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), hidden: false, locked: false, kept: Kept::default() }
    }
}

impl Frame {
    pub const USUAL_MILLISECONDS: u32 = 100;
    pub fn new(cels: Vec<Arc<Bitmap>>) -> Self {
        Self { cels, milliseconds: Self::USUAL_MILLISECONDS, kept: Kept::default() }
    }
}

impl Stack {
    pub const MAX_FRAMES: usize = 4096;
    pub const MAX_LAYERS: usize = 64;

    /// Whether a stack of this shape is within the limits.
    pub fn check(size: Size, frames: usize, layers: usize) -> Result<(), SizeError> {
        if frames > Self::MAX_FRAMES {
            return Err(SizeError::Count(Self::MAX_FRAMES, "frames"));
        }
        if layers > Self::MAX_LAYERS {
            return Err(SizeError::Count(Self::MAX_LAYERS, "layers"));
        }
        let pixels = size.area() as u64 * (frames * layers) as u64;
        if pixels > Size::MAX_PIXELS { Err(SizeError::Area(pixels)) } else { Ok(()) }
    }

    /// There must be at least one frame, and each has one bitmap.
    pub fn of_one_layer(frames: Vec<Frame>) -> Self {
        Self { layers: vec![Layer::named("Layer 1")], frames }
    }

    pub fn bitmaps(&self) -> impl Iterator<Item = &Arc<Bitmap>> {
        self.frames.iter().flat_map(|frame| &frame.cels)
    }

    /// The stack with every bitmap replaced; those that were shared stay shared.
    pub fn map(&self, mut transform: impl FnMut(&Bitmap) -> Bitmap) -> Self {
        let mut done = HashMap::new();
        let mut stack = self.clone();
        for cel in stack.frames.iter_mut().flat_map(|frame| &mut frame.cels) {
            *cel = Arc::clone(
                done.entry(Arc::as_ptr(cel)).or_insert_with(|| Arc::new(transform(cel))),
            );
        }
        stack
    }
}

impl Document {
    /// A picture of one frame and one layer.
    pub fn new(bitmap: Bitmap, palette: Palette) -> Self {
        Self {
            palette,
            meta: Metadata::default(),
            stack: Stack::of_one_layer(vec![Frame::new(vec![Arc::new(bitmap)])]),
        }
    }

    /// A picture of a palette: a pixel for each entry, 16 to a row.
    pub(crate) fn swatches(palette: Palette) -> Self {
        let size = Size::fixed(palette.len().min(16) as u16, palette.len().div_ceil(16) as u16);
        Self::new(Bitmap::from_pixels(size, (0..=palette.last_index()).collect()), palette)
    }

    /// The width and height of every frame and layer.
    pub fn size(&self) -> Size {
        self.cel(Cel::default()).size()
    }

    /// The palette that all frames and layers share.
    pub fn palette(&self) -> &Palette {
        &self.palette
    }

    /// The palette, for changing.
    pub fn palette_mut(&mut self) -> &mut Palette {
        &mut self.palette
    }

    /// The index that is not drawn, if there is one.
    pub fn transparent(&self) -> Option<u8> {
        self.meta.transparent
    }

    /// The artist's comment, which may be empty.
    pub fn comment(&self) -> &str {
        &self.meta.comment
    }

    /// The number of frames, at least one.
    pub fn frame_count(&self) -> usize {
        self.stack.frames.len()
    }

    /// The number of layers, at least one.
    pub fn layer_count(&self) -> usize {
        self.stack.layers.len()
    }

    /// The bitmap of a frame and a layer, both counted from 0.
    pub fn bitmap(&self, frame: usize, layer: usize) -> Option<&Bitmap> {
        Some(self.stack.frames.get(frame)?.cels.get(layer)?)
    }

    /// The indices of a frame and a layer, for changing.
    pub fn pixels_mut(&mut self, frame: usize, layer: usize) -> Option<&mut [u8]> {
        self.bitmap(frame, layer)?;
        Some(self.cel_mut(Cel { frame, layer }).pixels_mut())
    }

    pub(crate) fn cel(&self, cel: Cel) -> &Arc<Bitmap> {
        &self.stack.frames[cel.frame].cels[cel.layer]
    }

    pub(crate) fn cel_mut(&mut self, cel: Cel) -> &mut Bitmap {
        Arc::make_mut(&mut self.stack.frames[cel.frame].cels[cel.layer])
    }

    /// The index through which an upper layer shows those below it.
    pub(crate) fn clear_index(&self) -> u8 {
        self.meta.transparent.or(self.meta.background).unwrap_or(0)
    }

    /// The index that does not show as its colour: the transparent one, or between layers the clear one.
    pub(crate) fn see_through(&self) -> Option<u8> {
        self.meta.transparent.or((self.layer_count() > 1).then(|| self.clear_index()))
    }

    /// The palette's entries, and any further indices that pixels use.
    pub(crate) fn all_colors(&self) -> super::ColorRange {
        let highest =
            self.stack.bitmaps().map(|bitmap| bitmap.highest_index()).chain(self.meta.transparent);
        super::ColorRange::new(0, highest.fold(self.palette.last_index(), u8::max))
    }

    /// A frame's visible layers with their numbers, from the bottom up.
    pub(crate) fn visible(
        &self,
        frame: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, &Bitmap)> {
        let cels = self.stack.frames[frame].cels.iter().map(|cel| &**cel).enumerate();
        cels.filter(|&(layer, _)| !self.stack.layers[layer].hidden)
    }

    /// The index that shows at a point of a frame.
    pub(crate) fn shown_at(&self, frame: usize, point: Point) -> u8 {
        let clear = self.clear_index();
        let mut from_the_top =
            self.visible(frame).rev().filter_map(|(_, bitmap)| bitmap.get(point));
        from_the_top.find(|&index| index != clear).unwrap_or(clear)
    }

    /// A frame's visible layers as one bitmap.
    pub(crate) fn flatten(&self, frame: usize) -> Cow<'_, Bitmap> {
        let clear = self.clear_index();
        let layers = self.visible(frame).map(|(_, bitmap)| Cow::Borrowed(bitmap));
        let merged = layers.reduce(|mut below, above| {
            below.to_mut().overlay(&above, clear);
            below
        });
        merged.unwrap_or_else(|| Cow::Owned(Bitmap::new(self.size(), clear)))
    }

    /// How many pixels have each index, over all frames and layers.
    pub(crate) fn usage(&self) -> [u32; 256] {
        let mut usage = [0; 256];
        for histogram in self.stack.bitmaps().map(|bitmap| bitmap.histogram()) {
            usage.iter_mut().zip(histogram).for_each(|(total, count)| *total += count);
        }
        usage
    }
}
