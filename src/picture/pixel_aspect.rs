//! The shape of a pixel on the screen that a picture is made for.

/// The ratio of a pixel's width to its height.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelAspect {
    pub width: u32,
    pub height: u32,
}

impl PixelAspect {
    pub const SQUARE: Self = Self { width: 1, height: 1 };
}

impl From<(u32, u32)> for PixelAspect {
    fn from((width, height): (u32, u32)) -> Self {
        Self { width, height }
    }
}
