//! A whole picture: frames of layers that share a palette.

use std::borrow::Cow;

use std::sync::Arc;

use super::{Bitmap, CelIndex, Edit, Frame, Metadata, Palette, Point, Size, Stack};

/// A picture with its palette and everything else that its file held.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Document {
    pub(crate) palette: Palette,
    pub(crate) meta: Metadata,
    pub(crate) stack: Stack,
}

impl Document {
    /// A picture of one frame and one layer.
    pub fn new(bitmap: Bitmap, palette: Palette) -> Self {
        Self {
            palette,
            meta: Metadata::default(),
            stack: Stack::of_one_layer(vec![Frame::new([bitmap])]),
        }
    }

    /// A picture of a palette: a pixel for each entry, 16 to a row.
    pub(crate) fn swatches(palette: Palette) -> Self {
        let size = Size::fixed(palette.len().min(16) as u16, palette.len().div_ceil(16) as u16);
        let mut document =
            Self::new(Bitmap::from_pixels(size, (0..=palette.last_index()).collect()), palette);
        document.meta.is_swatches = true;
        document
    }

    /// The width and height of every frame and layer.
    pub fn size(&self) -> Size {
        self.cel(CelIndex::default()).size()
    }

    /// The palette that all frames and layers share.
    pub fn palette(&self) -> &Palette {
        &self.palette
    }

    /// The palette, for changing.
    pub fn palette_mut(&mut self) -> &mut Palette {
        self.meta.kept.drop_stale(&[super::Aspect::Colors], &mut Vec::new());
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
        Some(&self.stack.frames.get(frame)?.cels.get(layer)?.bitmap)
    }

    /// The indices of a frame and a layer, for changing.
    pub fn pixels_mut(&mut self, frame: usize, layer: usize) -> Option<&mut [u8]> {
        self.bitmap(frame, layer)?;
        let place = CelIndex { frame, layer };
        self.apply(Edit::Paint(place)).ok()?;
        Some(self.cel_mut(place).pixels_mut())
    }

    pub(crate) fn cel(&self, place: CelIndex) -> &Arc<Bitmap> {
        &self.stack[place].bitmap
    }

    pub(crate) fn cel_mut(&mut self, place: CelIndex) -> &mut Bitmap {
        Arc::make_mut(&mut self.stack[place].bitmap)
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
        let cels = self.stack.frames[frame].cels.iter().map(|cel| &*cel.bitmap).enumerate();
        cels.filter(|&(layer, _)| !self.stack.layers[layer].hidden)
    }

    /// The index that shows at a point of a frame.
    pub(crate) fn shown_at(&self, frame: usize, point: Point) -> u8 {
        let clear = self.clear_index();
        let mut from_the_top =
            self.visible(frame).rev().filter_map(|(_, bitmap)| bitmap.get(point));
        from_the_top.find(|&index| index != clear).unwrap_or(clear)
    }

    /// A frame's visible layers as one bitmap. Those that are only there for reference are left out.
    pub(crate) fn flatten(&self, frame: usize) -> Cow<'_, Bitmap> {
        let clear = self.clear_index();
        let layers = self
            .visible(frame)
            .filter(|&(layer, _)| self.stack.layers[layer].is_exported())
            .map(|(_, bitmap)| Cow::Borrowed(bitmap));
        let merged = layers.reduce(|mut below, above| {
            below.to_mut().overlay(&above, clear);
            below
        });
        merged.unwrap_or_else(|| Cow::Owned(Bitmap::new(self.size(), clear)))
    }

    /// Like [`Self::usage`], with the tiles that a level has but does not show.
    pub(crate) fn references(&self) -> [u32; 256] {
        let mut usage = self.usage();
        let tiles = self.meta.level.iter().flat_map(|level| level.tiles.iter().skip(1));
        for &index in tiles.flat_map(|tile| &tile.pixels) {
            usage[usize::from(index)] = usage[usize::from(index)].max(1);
        }
        usage
    }

    /// Whether all that points at frames and tiles points at some that exist.
    pub(crate) fn is_consistent(&self) -> bool {
        let Metadata { tags, slices, level, .. } = &self.meta;
        tags.iter().all(|tag| tag.first <= tag.last && tag.last < self.frame_count())
            && slices.iter().all(|slice| slice.keys.is_sorted_by_key(|key| key.frame))
            && level.as_ref().is_none_or(|level| level.is_consistent())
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
