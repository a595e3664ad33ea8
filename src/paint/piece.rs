//! Pieces of a picture of any shape: the clipboard, grabbed brushes and text.

use super::{Patch, Region, fill};
use crate::picture::{Bitmap, ColorRange, Point, Rect, Size, SizeError};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub bitmap: Bitmap,
    /// 1 where the piece is. As a bitmap, it goes through the same transforms.
    mask: Bitmap,
    shape: Region,
}

impl Piece {
    /// The two are of one size.
    pub fn new(bitmap: Bitmap, mask: Bitmap) -> Self {
        Self { shape: fill::matching(&mask, ColorRange::new(1, 1)), bitmap, mask }
    }

    /// A whole bitmap, without its pixels of the `clear` index.
    pub fn keyed(bitmap: Bitmap, clear: Option<u8>) -> Self {
        let mask =
            bitmap.translated(&std::array::from_fn(|index| (Some(index as u8) != clear).into()));
        Self::new(bitmap, mask)
    }

    /// A region of a bitmap without its pixels of the `clear` index, and where it starts.
    pub fn cut_out(source: &Bitmap, region: &Region, clear: Option<u8>) -> Option<(Self, Point)> {
        let bounds = region.bounds()?;
        let bitmap = source.window(bounds.min, bounds.size().ok()?, 0);
        let mut mask = Bitmap::new(bitmap.size(), 0);
        for span in region.moved(Point::default() - bounds.min).spans() {
            let indices = &bitmap.row(span.y)[span.columns()];
            mask.row_mut(span.y)[span.columns()]
                .iter_mut()
                .zip(indices)
                .for_each(|(there, &index)| *there = (Some(index) != clear).into());
        }
        Some((Self::new(bitmap, mask), bounds.min))
    }

    pub fn size(&self) -> Size {
        self.bitmap.size()
    }

    /// The pixels that it has, from its top left corner.
    pub fn shape(&self) -> &Region {
        &self.shape
    }

    /// 1 where the piece is, and 0 elsewhere.
    pub fn mask(&self) -> &Bitmap {
        &self.mask
    }

    /// Its pixels as they are, with its top left corner at a point.
    pub fn patch(&self, corner: Point, clip: Rect) -> Patch {
        let spans = self.shape.spans();
        let mut patch = Patch::solid(
            spans.iter().filter_map(|span| span.moved(corner).clipped(clip)).collect(),
            0,
        );
        for span in spans {
            patch.write(span.moved(corner), &self.bitmap.row(span.y)[span.columns()]);
        }
        patch
    }

    /// The piece after a change of geometry.
    pub fn transformed(&self, transform: impl Fn(&Bitmap) -> Bitmap) -> Self {
        Self::new(transform(&self.bitmap), transform(&self.mask))
    }

    /// The piece with a line around it, one pixel larger on each side.
    pub fn outlined(&self, index: u8) -> Result<Self, SizeError> {
        let around = self.bitmap.bounds().grown(Point::new(1, 1));
        let size = Rect::size(around)?;
        let Self { mut bitmap, mut mask, shape } =
            self.transformed(|bitmap| bitmap.window(around.min, size, 0));
        let sides = [(-1, 0), (1, 0), (0, -1), (0, 1)].map(|(x, y)| Point::new(x, y));
        let wider: Region =
            shape.spans().iter().flat_map(|span| sides.map(|side| span.moved(side))).collect();
        for span in wider.difference(&shape).spans() {
            bitmap.row_mut(span.y)[span.columns()].fill(index);
            mask.row_mut(span.y)[span.columns()].fill(1);
        }
        Ok(Self::new(bitmap, mask))
    }

    /// The piece as a rectangle, with `background` where it has no pixels.
    pub fn on(&self, background: u8) -> Bitmap {
        let pixels = self.bitmap.pixels().iter().zip(self.mask.pixels());
        Bitmap::from_pixels(
            self.size(),
            pixels.map(|(&index, &there)| if there == 1 { index } else { background }).collect(),
        )
    }
}
