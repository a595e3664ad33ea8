//! Brushes: the image that is stamped at each point of a shape.

use strum::{Display, EnumString, VariantNames};

use super::{Patch, Piece, shapes};
use crate::picture::{Bitmap, Point, Size};

/// The shape of a built-in brush.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Tip {
    Round,
    Square,
}

/// The image that a tool stamps at each point of its path.
#[derive(Clone, Debug)]
pub struct Brush {
    pub piece: Piece,
    /// The built-in shape, or `None` if the brush was grabbed, loaded or reshaped.
    pub tip: Option<Tip>,
    /// Whether the brush paints its own colours instead of the chosen one.
    pub colored: bool,
}

impl Brush {
    /// The greatest width and height of a brush, in pixels.
    pub const MAX_SIZE: u32 = 1024;

    /// A built-in brush that is `size` pixels wide and high. The size is kept between 1 and
    /// `MAX_SIZE`.
    pub fn new(tip: Tip, size: u32) -> Self {
        let side = size.clamp(1, Self::MAX_SIZE) as u16;
        let size = Size::fixed(side, side);
        let bitmap = match tip {
            Tip::Round => disc(size),
            Tip::Square => Bitmap::new(size, 1),
        };
        Self { piece: Piece::from_bitmap(bitmap, Some(0)), tip: Some(tip), colored: false }
    }

    /// A brush that paints a piece of a picture in its own colours.
    pub fn grabbed(piece: Piece) -> Self {
        Self { piece, tip: None, colored: true }
    }

    /// The point of the brush that is put on the cursor, measured from its top left corner.
    pub fn handle(&self) -> Point {
        self.piece.bitmap.bounds().center()
    }

    /// Whether the brush is a single pixel.
    pub fn is_single_pixel(&self) -> bool {
        self.piece.size().area() == 1
    }
}

impl Default for Brush {
    fn default() -> Self {
        Self::new(Tip::Round, 1)
    }
}

/// A filled circle of index 1, on index 0.
fn disc(size: Size) -> Bitmap {
    let circle = shapes::filled_ellipse(size.bounds(), size.bounds());
    let mut bitmap = Bitmap::new(size, 0);
    Patch::solid(circle, 1).swap(&mut bitmap);
    bitmap
}
