//! Pieces of a picture of any shape: the clipboard, grabbed brushes and text.

use std::sync::Arc;

use super::{Angle, Patch, Region, fill, rotsprite};
use crate::picture::transform::{self, Axis, Turn};
use crate::picture::{Bitmap, ColorRange, Point, Rect, Size, SizeError};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub bitmap: Bitmap,
    /// 1 where the piece is. As a bitmap, it goes through the same transforms.
    mask: Bitmap,
    shape: Region,
    /// What it was turned from and how far, so that turning it further does not blur it further.
    unturned: Option<Arc<(Piece, Angle)>>,
}

#[derive(Clone, Copy, Debug)]
pub enum Reshape {
    Flip(Axis),
    Rotate(Angle),
    Scale(Size),
    Scroll(Point),
}

impl Piece {
    /// The two are of one size.
    pub fn new(bitmap: Bitmap, mask: Bitmap) -> Self {
        Self { shape: fill::matching(&mask, ColorRange::new(1, 1)), bitmap, mask, unturned: None }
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

    fn transformed(&self, transform: impl Fn(&Bitmap) -> Bitmap) -> Self {
        Self::new(transform(&self.bitmap), transform(&self.mask))
    }

    /// The piece in its new shape, and how far its top left corner moves. It turns around its middle.
    pub fn reshaped(&self, how: Reshape) -> Result<(Self, Point), SizeError> {
        let piece = match how {
            Reshape::Flip(axis) => self.transformed(|bitmap| transform::flip(bitmap, axis)),
            Reshape::Scale(size) => self.transformed(|bitmap| transform::scale(bitmap, size)),
            Reshape::Scroll(by) => self.transformed(|bitmap| transform::scroll(bitmap, by)),
            Reshape::Rotate(angle) => {
                let turned = self.rotated(angle)?;
                let shrunk = self.bitmap.bounds().max - turned.bitmap.bounds().max;
                return Ok((turned, Point::new(shrunk.x / 2, shrunk.y / 2)));
            }
        };
        Ok((piece, Point::default()))
    }

    fn rotated(&self, by: Angle) -> Result<Self, SizeError> {
        let (original, angle) = match self.unturned.as_deref() {
            Some((original, angle)) => (original, angle.plus(by)),
            None => (self, by),
        };
        if let Some(quarters) = angle.quarters() {
            let turn = [None, Some(Turn::Quarter), Some(Turn::Half), Some(Turn::ThreeQuarters)]
                [quarters as usize];
            return Ok(original.transformed(|bitmap| {
                turn.map_or_else(|| bitmap.clone(), |turn| transform::rotate(bitmap, turn))
            }));
        }
        let pixels = original.bitmap.pixels().iter().zip(original.mask.pixels());
        let pixels = pixels.map(|(&index, &there)| (there == 1).then_some(index)).collect();
        let (size, pixels) = rotsprite::rotate(original.size(), pixels, angle)?;
        let plane =
            |of: fn(&Option<u8>) -> u8| Bitmap::from_pixels(size, pixels.iter().map(of).collect());
        let turned =
            Self::new(plane(|pixel| pixel.unwrap_or(0)), plane(|pixel| pixel.is_some().into()));
        Ok(Self { unturned: Some(Arc::new((original.clone(), angle))), ..turned })
    }

    /// The piece with each index looked up in a table.
    pub fn translated(&self, table: &[u8; 256]) -> Self {
        Self::new(self.bitmap.translated(table), self.mask.clone())
    }

    /// The piece without its pixels of the `clear` index.
    pub fn without(&self, clear: Option<u8>) -> Self {
        let pixels = self.bitmap.pixels().iter().zip(self.mask.pixels());
        let mask = pixels.map(|(&index, &there)| if Some(index) == clear { 0 } else { there });
        Self::new(self.bitmap.clone(), Bitmap::from_pixels(self.size(), mask.collect()))
    }

    /// The piece with a line around it, one pixel larger on each side.
    pub fn outlined(&self, index: u8) -> Result<Self, SizeError> {
        let around = self.bitmap.bounds().grown(Point::new(1, 1));
        let size = Rect::size(around)?;
        let Self { mut bitmap, mut mask, shape, .. } =
            self.transformed(|bitmap| bitmap.window(around.min, size, 0));
        for span in shape.widened(false).difference(&shape).spans() {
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

impl From<Axis> for Reshape {
    fn from(axis: Axis) -> Self {
        Self::Flip(axis)
    }
}

impl From<Angle> for Reshape {
    fn from(angle: Angle) -> Self {
        Self::Rotate(angle)
    }
}

impl From<Size> for Reshape {
    fn from(size: Size) -> Self {
        Self::Scale(size)
    }
}

impl From<Point> for Reshape {
    fn from(by: Point) -> Self {
        Self::Scroll(by)
    }
}
