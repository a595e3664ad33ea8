//! New indices for some pixels of a bitmap.

use super::{Region, Span};
use crate::picture::{Bitmap, Point};

/// An index for each pixel of a region. Painting makes a patch and leaves the bitmap alone,
/// so the same patch serves as the preview and, once swapped in, as the undo record.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Patch {
    region: Region,
    /// Where each span starts in `indices`.
    starts: Vec<u32>,
    indices: Vec<u8>,
}

impl Patch {
    pub fn solid(region: Region, index: u8) -> Self {
        let mut total = 0;
        let start = |span: &Span| {
            total += span.len();
            (total - span.len()) as u32
        };
        let starts = region.spans().iter().map(start).collect();
        Self { region, starts, indices: vec![index; total] }
    }

    /// What the bitmap has in a region now.
    pub fn capture(region: Region, bitmap: &Bitmap) -> Self {
        let mut patch = Self::solid(region, 0);
        patch.runs_mut().for_each(|(span, indices)| {
            indices.copy_from_slice(&bitmap.row(span.y)[span.columns()])
        });
        patch
    }

    /// This patch with another on top.
    pub fn under(&self, top: &Self) -> Self {
        let mut both = Self::solid(self.region.union(&top.region), 0);
        self.runs().chain(top.runs()).for_each(|(span, indices)| both.write(span, indices));
        both
    }

    /// Sets a span's indices, as far as the patch covers it.
    pub fn write(&mut self, span: Span, indices: &[u8]) {
        for (number, part) in self.region.overlaps(span) {
            let start = self.starts[number] as usize
                + (part.left - self.region.spans()[number].left) as usize;
            self.indices[start..][..part.len()]
                .copy_from_slice(&indices[(part.left - span.left) as usize..][..part.len()]);
        }
    }

    pub fn region(&self) -> &Region {
        &self.region
    }

    fn place(&self, point: Point) -> Option<usize> {
        let number = self.region.find(point)?;
        Some(self.starts[number] as usize + (point.x - self.region.spans()[number].left) as usize)
    }

    pub fn get(&self, point: Point) -> Option<u8> {
        self.place(point).map(|place| self.indices[place])
    }

    pub fn runs(&self) -> impl Iterator<Item = (Span, &[u8])> {
        let spans = self.region.spans().iter().zip(&self.starts);
        spans.map(|(&span, &start)| (span, &self.indices[start as usize..][..span.len()]))
    }

    pub fn runs_mut(&mut self) -> impl Iterator<Item = (Span, &mut [u8])> {
        let mut rest = &mut self.indices[..];
        self.region
            .spans()
            .iter()
            .map_while(move |&span| Some((span, rest.split_off_mut(..span.len())?)))
    }

    pub fn changes(&self, bitmap: &Bitmap) -> bool {
        self.runs().any(|(span, indices)| indices != &bitmap.row(span.y)[span.columns()])
    }

    /// Exchanges the patch with what the bitmap has there, so doing it twice changes nothing.
    pub fn swap(&mut self, bitmap: &mut Bitmap) {
        for (span, indices) in self.runs_mut() {
            bitmap.row_mut(span.y)[span.columns()].swap_with_slice(indices);
        }
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(self.region.spans()) + size_of_val(&self.starts[..]) + self.indices.len()
    }
}
