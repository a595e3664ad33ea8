//! What lands at each point of a shape.

use strum::{Display, EnumString, VariantNames};

use super::{Patch, Piece, shapes};
use crate::picture::{Bitmap, Point, Size};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Tip {
    Round,
    Square,
}

#[derive(Clone, Debug)]
pub struct Brush {
    pub piece: Piece,
    /// None for a brush that was grabbed, loaded or reshaped.
    pub tip: Option<Tip>,
    /// Whether it paints its own colours, and not the chosen one.
    pub colored: bool,
}

impl Brush {
    pub const LARGEST: u32 = 1024;

    /// The size is kept between 1 and [`Self::LARGEST`].
    pub fn new(tip: Tip, size: u32) -> Self {
        let side = size.clamp(1, Self::LARGEST) as u16;
        let size = Size::fixed(side, side);
        let mut bitmap = Bitmap::new(size, (tip == Tip::Square).into());
        Patch::solid(shapes::ellipse(size.bounds(), true, size.bounds()), 1).swap(&mut bitmap);
        Self { piece: Piece::keyed(bitmap, Some(0)), tip: Some(tip), colored: false }
    }

    pub fn grabbed(piece: Piece) -> Self {
        Self { piece, tip: None, colored: true }
    }

    /// The point of the brush that is put on the cursor.
    pub fn handle(&self) -> Point {
        self.piece.bitmap.bounds().center()
    }

    pub fn is_dot(&self) -> bool {
        self.piece.size().area() == 1
    }
}

impl Default for Brush {
    fn default() -> Self {
        Self::new(Tip::Round, 1)
    }
}
