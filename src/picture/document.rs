//! A whole picture: frames of layers that share a palette.

use std::borrow::Cow;
use std::sync::Arc;

use super::{
    Aspect, Bitmap, CelIndex, ColorRange, Edit, Frame, Metadata, Palette, Point, Size, Stack,
};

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
        let frame = Frame::new([bitmap]);
        Self { palette, meta: Metadata::default(), stack: Stack::of_one_layer(vec![frame]) }
    }

    /// A picture that shows a palette, with one pixel for each entry and 16 entries to a row.
    pub(crate) fn swatches(palette: Palette) -> Self {
        const ENTRIES_PER_ROW: usize = 16;
        let width = palette.len().min(ENTRIES_PER_ROW);
        let height = palette.len().div_ceil(ENTRIES_PER_ROW);
        let size = Size::fixed(width as u16, height as u16);
        let pixels = (0..=palette.last_index()).collect();

        let mut document = Self::new(Bitmap::from_pixels(size, pixels), palette);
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

    /// The palette, for changing. Data from the original file that depends on the colours is
    /// dropped.
    pub fn palette_mut(&mut self) -> &mut Palette {
        let mut ignored_warnings = Vec::new();
        self.meta.opaque_chunks.drop_stale(&[Aspect::Colors], &mut ignored_warnings);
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

    /// The number of frames, which is at least one.
    pub fn frame_count(&self) -> usize {
        self.stack.frames.len()
    }

    /// The number of layers, which is at least one.
    pub fn layer_count(&self) -> usize {
        self.stack.layers.len()
    }

    /// The bitmap of a frame and a layer, both counted from 0, or `None` if there is no such
    /// frame or layer.
    pub fn bitmap(&self, frame: usize, layer: usize) -> Option<&Bitmap> {
        let frame = self.stack.frames.get(frame)?;
        let cel = frame.cels.get(layer)?;
        Some(&cel.bitmap)
    }

    /// The indices of a frame and a layer, for changing, or `None` if there is no such frame or
    /// layer. A change shows in this frame alone, even if it was linked with others.
    pub fn pixels_mut(&mut self, frame: usize, layer: usize) -> Option<&mut [u8]> {
        if frame >= self.frame_count() || layer >= self.layer_count() {
            return None;
        }
        let cel = CelIndex { frame, layer };
        self.apply(Edit::Paint(cel)).ok()?;
        Some(self.cel_mut(cel).pixels_mut())
    }

    /// The bitmap of a cel, which must exist.
    pub(crate) fn cel(&self, cel: CelIndex) -> &Arc<Bitmap> {
        &self.stack[cel].bitmap
    }

    /// The bitmap of a cel, for changing. It is copied first if anything else shares it.
    pub(crate) fn cel_mut(&mut self, cel: CelIndex) -> &mut Bitmap {
        Arc::make_mut(&mut self.stack[cel].bitmap)
    }

    /// The index through which an upper layer shows those below it.
    pub(crate) fn clear_index(&self) -> u8 {
        self.meta.transparent.or(self.meta.background).unwrap_or(0)
    }

    /// The index that does not show as its colour. An opaque picture of one layer has none.
    pub(crate) fn see_through_index(&self) -> Option<u8> {
        if self.meta.transparent.is_some() || self.layer_count() > 1 {
            Some(self.clear_index())
        } else {
            None
        }
    }

    /// The palette's entries, extended to include the transparent index and every index that a
    /// pixel has.
    pub(crate) fn all_colors(&self) -> ColorRange {
        let mut highest = self.palette.last_index();
        for bitmap in self.stack.bitmaps() {
            highest = highest.max(bitmap.highest_index());
        }
        if let Some(transparent) = self.meta.transparent {
            highest = highest.max(transparent);
        }
        ColorRange::new(0, highest)
    }

    /// The number and the bitmap of each visible layer of a frame, from the bottom up.
    pub(crate) fn visible_layers(
        &self,
        frame: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, &Bitmap)> {
        let bitmaps = self.stack.frames[frame].cels.iter().map(|cel| cel.bitmap.as_ref());
        bitmaps.enumerate().filter(|&(layer, _)| !self.stack.layers[layer].hidden)
    }

    /// The bitmaps that make up a frame when it is flattened, from the bottom up.
    pub(crate) fn exported_bitmaps(&self, frame: usize) -> impl Iterator<Item = &Bitmap> {
        self.visible_layers(frame)
            .filter(|&(layer, _)| self.stack.layers[layer].is_exported())
            .map(|(_, bitmap)| bitmap)
    }

    /// The index that shows at a point of a frame: that of the topmost visible layer which is not
    /// clear there.
    pub(crate) fn visible_index_at(&self, frame: usize, point: Point) -> u8 {
        let clear = self.clear_index();
        for (_, bitmap) in self.visible_layers(frame).rev() {
            if let Some(index) = bitmap.get(point)
                && index != clear
            {
                return index;
            }
        }
        clear
    }

    /// A frame's visible layers as one bitmap. Reference layers are left out.
    pub(crate) fn flatten(&self, frame: usize) -> Cow<'_, Bitmap> {
        let clear = self.clear_index();
        let mut bitmaps = self.exported_bitmaps(frame);
        let Some(bottom) = bitmaps.next() else {
            return Cow::Owned(Bitmap::new(self.size(), clear));
        };
        let mut flat = Cow::Borrowed(bottom);
        for above in bitmaps {
            flat.to_mut().overlay(above, clear);
        }
        flat
    }

    /// How many pixels have each index, over all frames and layers.
    pub(crate) fn usage(&self) -> [u32; 256] {
        let mut usage = [0; 256];
        for bitmap in self.stack.bitmaps() {
            for (total, count) in usage.iter_mut().zip(bitmap.histogram()) {
                *total += count;
            }
        }
        usage
    }

    /// Like [`Self::usage`], but an index counts at least once if any tile of the tile map has
    /// it, even a tile that the picture does not show.
    pub(crate) fn usage_with_tiles(&self) -> [u32; 256] {
        let mut usage = self.usage();
        let Some(tile_map) = &self.meta.tile_map else {
            return usage;
        };
        // Tile 0 is never drawn.
        for tile in tile_map.tiles.iter().skip(1) {
            for &index in &tile.pixels {
                let count = &mut usage[usize::from(index)];
                *count = (*count).max(1);
            }
        }
        usage
    }

    /// Whether the metadata is safe to use: tags and the tile map refer only to frames and tiles
    /// that exist, and the keys of slices are in order.
    pub(crate) fn is_consistent(&self) -> bool {
        let meta = &self.meta;
        meta.tags.iter().all(|tag| tag.first <= tag.last && tag.last < self.frame_count())
            && meta.slices.iter().all(|slice| slice.keys.is_sorted_by_key(|key| key.frame))
            && meta.tile_map.as_ref().is_none_or(|tile_map| tile_map.is_consistent())
    }
}
