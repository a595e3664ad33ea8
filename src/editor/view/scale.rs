//! Scales as exact fractions, and converting between pixels and dots along one axis.

use crate::picture::{Point, Size};

/// How large a picture is shown: a run of `pixels` pixels takes up `dots` dots.
///
/// The fraction is not reduced, so 1:2 and 2:4 are not equal. Compare with [`Self::exceeds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    pub dots: u32,
    pub pixels: u32,
}

impl Scale {
    /// One dot for each pixel.
    pub const ACTUAL: Self = Self::times(1);

    /// The scale at which each pixel takes this many dots.
    pub const fn times(dots: u32) -> Self {
        Self { dots, pixels: 1 }
    }

    pub(super) const fn percent(percent: u32) -> Self {
        Self { dots: percent, pixels: 100 }
    }

    /// The largest scale at which a picture fits in a space, which is measured in dots. It
    /// enlarges by whole factors only.
    pub fn fitting(picture_size: Size, space: Point) -> Self {
        let to_width = Self { dots: space.x.max(1) as u32, pixels: picture_size.width() };
        let to_height = Self { dots: space.y.max(1) as u32, pixels: picture_size.height() };
        let exact = to_width.at_most(to_height);
        if exact.is_reduced() { exact } else { Self::times(exact.dots / exact.pixels) }
    }

    /// Whether this scale shows a picture larger than the other does.
    pub fn exceeds(self, other: Self) -> bool {
        // Cross-multiplying compares the fractions without rounding.
        u64::from(self.dots) * u64::from(other.pixels)
            > u64::from(other.dots) * u64::from(self.pixels)
    }

    /// Whether there are fewer dots than pixels, so that not every pixel has a dot of its own.
    pub fn is_reduced(self) -> bool {
        self.dots < self.pixels
    }

    /// The smaller of this scale and a limit.
    pub(super) fn at_most(self, limit: Self) -> Self {
        if self.exceeds(limit) { limit } else { self }
    }

    pub(super) fn multiplied_by(self, factor: Self) -> Self {
        Self { dots: self.dots * factor.dots, pixels: self.pixels * factor.pixels }
    }

    /// The first dot that shows this pixel or a later one.
    pub fn pixel_to_dot(self, pixel: i32) -> i32 {
        let scaled = i64::from(pixel) * i64::from(self.dots);
        // `div_euclid` rounds down, so negating before and after it rounds up.
        let rounded_up = -(-scaled).div_euclid(self.pixels.into());
        rounded_up as i32
    }

    /// The first pixel that this dot shows.
    pub fn dot_to_pixel(self, dot: i32) -> i32 {
        let scaled = i64::from(dot) * i64::from(self.pixels);
        scaled.div_euclid(self.dots.into()) as i32
    }

    /// The first and the last dot that show a pixel.
    pub(super) fn first_and_last_dot(self, pixel: i32) -> (i32, i32) {
        let last = self.pixel_to_dot(pixel + 1) - 1;
        // In a reduced picture, the pixel may share the dot that an earlier one has begun.
        let first = self.pixel_to_dot(pixel).min(last);
        (first, last)
    }
}
