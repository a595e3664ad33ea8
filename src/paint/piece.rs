//! Pieces of a picture of any shape: the clipboard, grabbed brushes and text.

use std::sync::Arc;

use super::{Angle, Neighbors, Patch, Region, fill, rotsprite};
use crate::picture::transform::{self, Axis, Turn};
use crate::picture::{Bitmap, ColorRange, Point, Rect, Size, SizeError};

/// The value of a mask where its piece has a pixel.
const PRESENT: u8 = 1;
/// The value of a mask where its piece has no pixel.
const ABSENT: u8 = 0;

/// An image of any shape: a bitmap, of which only some pixels count.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The image. Change it only through [`Self::bitmap_mut`].
    pub bitmap: Bitmap,
    /// Which pixels count. Being a bitmap, it can go through the same transforms as the image.
    mask: Bitmap,
    /// The same pixels as `mask`, in the form that painting needs.
    shape: Region,
    /// Set if the last change to the piece was a rotation that left it at an odd angle.
    rotation: Option<Arc<Rotation>>,
}

/// What a rotated piece was made from. Further rotations start from the original again, so that
/// they do not blur the piece more and more.
#[derive(Debug, PartialEq, Eq)]
struct Rotation {
    original: Piece,
    angle: Angle,
}

/// A geometric change to a [`Piece`].
#[derive(Clone, Copy, Debug)]
pub enum Reshape {
    Flip(Axis),
    /// Turns the piece clockwise around its middle.
    Rotate(Angle),
    /// Stretches the piece to this size.
    Scale(Size),
    /// Moves the pixels by this offset, wrapping around at the edges.
    Scroll(Point),
}

impl Piece {
    /// The pixels of `bitmap` at which `mask` is 1. The two must be of the same size.
    pub fn new(bitmap: Bitmap, mask: Bitmap) -> Self {
        let shape = fill::matching(&mask, ColorRange::new(PRESENT, PRESENT));
        Self { bitmap, mask, shape, rotation: None }
    }

    /// A whole bitmap, apart from its pixels of the `transparent` index.
    pub fn from_bitmap(bitmap: Bitmap, transparent: Option<u8>) -> Self {
        let mask_values = std::array::from_fn(|index| mask_value(index as u8, transparent));
        let mask = bitmap.remapped(&mask_values);
        Self::new(bitmap, mask)
    }

    /// Copies a region of `source`, apart from its pixels of the `transparent` index.
    ///
    /// Returns the piece and the position of its top left corner in `source`, or `None` if the
    /// region is empty or larger than a bitmap can be.
    pub fn cut_out(
        source: &Bitmap,
        region: &Region,
        transparent: Option<u8>,
    ) -> Option<(Self, Point)> {
        let bounds = region.bounds()?;
        let size = bounds.size().ok()?;
        let bitmap = source.window(bounds.min, size, 0);

        let mut mask = Bitmap::new(size, ABSENT);
        let region_in_piece = region.moved(Point::default() - bounds.min);
        for span in region_in_piece.spans() {
            let indices = &bitmap.row(span.y)[span.columns()];
            let mask_values = &mut mask.row_mut(span.y)[span.columns()];
            for (value, &index) in mask_values.iter_mut().zip(indices) {
                *value = mask_value(index, transparent);
            }
        }
        Some((Self::new(bitmap, mask), bounds.min))
    }

    pub fn size(&self) -> Size {
        self.bitmap.size()
    }

    /// The image, for recolouring. It must keep its size.
    pub fn bitmap_mut(&mut self) -> &mut Bitmap {
        // Rotating from the original again would bring back the old colours.
        self.rotation = None;
        &mut self.bitmap
    }

    /// The pixels that belong to the piece, measured from its top left corner.
    pub fn shape(&self) -> &Region {
        &self.shape
    }

    /// A bitmap that is 1 where the piece has a pixel, and 0 elsewhere.
    pub fn mask(&self) -> &Bitmap {
        &self.mask
    }

    /// A patch that puts the piece down with its top left at `corner`. No effects apply.
    pub fn patch(&self, corner: Point, clip: Rect) -> Patch {
        let spans = self.shape.spans();
        let region = spans.iter().filter_map(|span| span.moved(corner).clipped(clip)).collect();
        let mut patch = Patch::solid(region, 0);
        for span in spans {
            let indices = &self.bitmap.row(span.y)[span.columns()];
            patch.write(span.moved(corner), indices);
        }
        patch
    }

    /// The piece in its new shape, and how far its top left corner moves. Only a rotation moves the
    /// corner, since it keeps the middle in place.
    pub fn reshaped(&self, reshape: Reshape) -> Result<(Self, Point), SizeError> {
        let piece = match reshape {
            Reshape::Flip(axis) => self.transformed(|bitmap| transform::flip(bitmap, axis)),
            Reshape::Rotate(angle) => self.rotated(angle)?,
            Reshape::Scale(size) => self.transformed(|bitmap| transform::scale(bitmap, size)),
            Reshape::Scroll(by) => self.transformed(|bitmap| transform::scroll(bitmap, by)),
        };
        let corner_shift = if matches!(reshape, Reshape::Rotate(_)) {
            let shrinkage = self.bitmap.bounds().max - piece.bitmap.bounds().max;
            Point::new(shrinkage.x / 2, shrinkage.y / 2)
        } else {
            Point::default()
        };
        Ok((piece, corner_shift))
    }

    /// Applies the same transform to the image and to its mask.
    fn transformed(&self, transform: impl Fn(&Bitmap) -> Bitmap) -> Self {
        Self::new(transform(&self.bitmap), transform(&self.mask))
    }

    fn rotated(&self, by: Angle) -> Result<Self, SizeError> {
        let (original, angle) = match &self.rotation {
            Some(earlier) => (&earlier.original, earlier.angle + by),
            None => (self, by),
        };
        let turned = |turn| original.transformed(|bitmap| transform::rotate(bitmap, turn));
        match angle.quarter_turns() {
            Some(0) => Ok(original.transformed(Bitmap::clone)),
            Some(1) => Ok(turned(Turn::Quarter)),
            Some(2) => Ok(turned(Turn::Half)),
            Some(3) => Ok(turned(Turn::ThreeQuarters)),
            _ => original.rotated_by_odd_angle(angle),
        }
    }

    /// Rotates by an angle that is not a multiple of 90°, which loses some detail.
    fn rotated_by_odd_angle(&self, angle: Angle) -> Result<Self, SizeError> {
        let (size, pixels) = rotsprite::rotate(self.size(), self.pixels().collect(), angle)?;
        let indices = pixels.iter().map(|pixel| pixel.unwrap_or(0)).collect();
        let mask = pixels.iter().map(|pixel| if pixel.is_some() { PRESENT } else { ABSENT });

        let mut rotated = Self::new(
            Bitmap::from_pixels(size, indices),
            Bitmap::from_pixels(size, mask.collect()),
        );
        rotated.rotation = Some(Arc::new(Rotation { original: self.clone(), angle }));
        Ok(rotated)
    }

    /// The index of each pixel in reading order, or `None` where the piece has no pixel.
    fn pixels(&self) -> impl Iterator<Item = Option<u8>> {
        let pairs = self.bitmap.pixels().iter().zip(self.mask.pixels());
        pairs.map(|(&index, &mask_value)| (mask_value == PRESENT).then_some(index))
    }

    /// The piece with each index replaced by its entry in `table`.
    pub fn remapped(&self, table: &[u8; 256]) -> Self {
        Self::new(self.bitmap.remapped(table), self.mask.clone())
    }

    /// The piece without its pixels of the `transparent` index.
    pub fn without_index(&self, transparent: Option<u8>) -> Self {
        let mut mask = self.mask.clone();
        for (value, &index) in mask.pixels_mut().iter_mut().zip(self.bitmap.pixels()) {
            // Storing a value either way lets the compiler vectorise the loop.
            *value = if Some(index) == transparent { ABSENT } else { *value };
        }
        Self::new(self.bitmap.clone(), mask)
    }

    /// The piece with a line of `index` around it, which makes it one pixel larger on each side.
    pub fn outlined(&self, index: u8) -> Result<Self, SizeError> {
        let bounds = self.bitmap.bounds().grown(Point::new(1, 1));
        let size = bounds.size()?;
        let Self { mut bitmap, mut mask, shape, .. } =
            self.transformed(|bitmap| bitmap.window(bounds.min, size, 0));

        let outline = shape.dilated(Neighbors::Edges).difference(&shape);
        for span in outline.spans() {
            bitmap.row_mut(span.y)[span.columns()].fill(index);
            mask.row_mut(span.y)[span.columns()].fill(PRESENT);
        }
        Ok(Self::new(bitmap, mask))
    }

    /// The piece as a plain bitmap, with `background` where it has no pixels.
    pub fn to_bitmap(&self, background: u8) -> Bitmap {
        let indices = self.pixels().map(|pixel| pixel.unwrap_or(background)).collect();
        Bitmap::from_pixels(self.size(), indices)
    }
}

/// What a mask has for a pixel of `index`, if pixels of the `transparent` index are left out.
fn mask_value(index: u8, transparent: Option<u8>) -> u8 {
    if Some(index) == transparent { ABSENT } else { PRESENT }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn rotate(piece: &Piece, degrees: f64) -> Piece {
        let (rotated, _) = piece.reshaped(Reshape::Rotate(Angle::degrees(degrees))).unwrap();
        rotated
    }

    #[test]
    fn a_rotated_piece_keeps_new_colors_when_it_is_rotated_further() {
        let square = Piece::from_bitmap(Bitmap::new(Size::fixed(8, 8), 1), None);
        let mut tilted = rotate(&square, 30.0);
        tilted.bitmap_mut().pixels_mut().fill(2);

        let pixel_counts = rotate(&tilted, 30.0).to_bitmap(0).histogram();
        assert_eq!(pixel_counts[1], 0);
        assert!(pixel_counts[2] > 0);
    }
}
