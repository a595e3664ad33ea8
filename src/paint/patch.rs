//! Patches: new palette indices for some pixels of a bitmap.

use super::{Region, Span};
use crate::picture::{Bitmap, Point};

/// A palette index for each pixel of a region.
///
/// Painting makes a patch and leaves the bitmap alone, so the same patch serves as the preview
/// and, once swapped in, as the undo record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Patch {
    region: Region,
    /// For each span of the region, where its pixels start in `indices`.
    span_offsets: Vec<u32>,
    /// The palette indices of all pixels of the region, in reading order.
    indices: Vec<u8>,
}

impl Patch {
    /// A patch that gives every pixel of `region` the same index.
    pub fn solid(region: Region, index: u8) -> Self {
        let mut span_offsets = Vec::with_capacity(region.spans().len());
        let mut pixel_count = 0;
        for span in region.spans() {
            span_offsets.push(pixel_count as u32);
            pixel_count += span.len();
        }
        Self { region, span_offsets, indices: vec![index; pixel_count] }
    }

    /// A copy of the pixels that `bitmap` has in `region`, which must lie inside it.
    pub fn capture(region: Region, bitmap: &Bitmap) -> Self {
        let mut patch = Self::solid(region, 0);
        for (span, indices) in patch.runs_mut() {
            indices.copy_from_slice(&bitmap.row(span.y)[span.columns()]);
        }
        patch
    }

    /// Joins this patch with another. Where the two overlap, `top` wins.
    pub fn overlaid_with(&self, top: &Self) -> Self {
        let mut joined = Self::solid(self.region.union(&top.region), 0);
        for (span, indices) in self.runs().chain(top.runs()) {
            joined.write(span, indices);
        }
        joined
    }

    /// Sets the pixels of `span` to `indices`. Those outside the patch's region are ignored.
    pub fn write(&mut self, span: Span, indices: &[u8]) {
        for (span_position, part) in self.region.overlaps(span) {
            let source = (part.left - span.left) as usize;
            let destination = self.offset_of(span_position, part.left);
            let length = part.len();
            self.indices[destination..][..length].copy_from_slice(&indices[source..][..length]);
        }
    }

    /// The pixels that the patch covers.
    pub fn region(&self) -> &Region {
        &self.region
    }

    /// Where `indices` has the pixel in column `x` of the region's span at `span_position`.
    fn offset_of(&self, span_position: usize, x: i32) -> usize {
        let span = self.region.spans()[span_position];
        self.span_offsets[span_position] as usize + (x - span.left) as usize
    }

    /// The index at `point`, or `None` if the patch does not cover it.
    pub fn get(&self, point: Point) -> Option<u8> {
        let span_position = self.region.find_span(point)?;
        Some(self.indices[self.offset_of(span_position, point.x)])
    }

    /// Each span of the patch with the indices of its pixels, in reading order.
    pub fn runs(&self) -> impl Iterator<Item = (Span, &[u8])> {
        let spans = self.region.spans().iter().zip(&self.span_offsets);
        spans.map(|(&span, &offset)| {
            let indices = &self.indices[offset as usize..][..span.len()];
            (span, indices)
        })
    }

    /// Like [`Self::runs`], but the indices can be changed.
    pub fn runs_mut(&mut self) -> impl Iterator<Item = (Span, &mut [u8])> {
        let mut remaining = self.indices.as_mut_slice();
        self.region.spans().iter().map_while(move |&span| {
            let indices = remaining.split_off_mut(..span.len())?;
            Some((span, indices))
        })
    }

    /// Whether applying the patch would change any pixel of `bitmap`.
    pub fn differs_from(&self, bitmap: &Bitmap) -> bool {
        self.runs().any(|(span, indices)| indices != &bitmap.row(span.y)[span.columns()])
    }

    /// Applies the patch to `bitmap`, and keeps the pixels that it replaces. Swapping a second time
    /// thus undoes the first.
    pub fn swap(&mut self, bitmap: &mut Bitmap) {
        for (span, indices) in self.runs_mut() {
            bitmap.row_mut(span.y)[span.columns()].swap_with_slice(indices);
        }
    }

    /// How many bytes of memory the patch's contents take.
    pub fn memory_size(&self) -> usize {
        let spans = size_of_val(self.region.spans());
        let offsets = size_of_val(self.span_offsets.as_slice());
        spans + offsets + self.indices.len()
    }
}
