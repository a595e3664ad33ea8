//! Picture sizes, checked against the limits before anything is allocated.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Point, Rect};

/// The width and height of a picture. Neither is zero, and both are within the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "(u32, u32)", into = "(u32, u32)")]
pub struct Size {
    width: u16,
    height: u16,
}

/// Why a size was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SizeError {
    /// The text is not of the form `320x200`.
    #[error("expected a size such as 320x200")]
    Syntax,
    /// The width or the height is zero.
    #[error("a picture of {0}×{1} has no pixels")]
    Empty(u32, u32),
    /// The width or the height is too large.
    #[error("{0}×{1} is over the limit of 16384 pixels a side")]
    Side(u32, u32),
    /// All frames and layers together hold too many pixels.
    #[error("{0} pixels are over the limit of 128 megapixels")]
    Area(u64),
    /// There are too many frames, layers, tags or slices.
    #[error("over the limit of {0} {1}")]
    Count(usize, &'static str),
}

impl SizeError {
    /// Refuses a count that is over a limit. `things` is the plural of what is counted.
    pub(super) fn check_count(
        count: usize,
        limit: usize,
        things: &'static str,
    ) -> Result<(), Self> {
        if count > limit {
            return Err(Self::Count(limit, things));
        }
        Ok(())
    }
}

impl Size {
    /// The limit on the width, and on the height.
    pub(crate) const MAX_SIDE: u32 = 16_384;
    /// The limit on the pixels of all frames and layers together.
    pub(crate) const MAX_PIXELS: u64 = 128_000_000;
    /// The size of mode 13h, which is also that of a new picture.
    pub(crate) const MCGA: Self = Self::fixed(320, 200);

    /// A size of at least one pixel, and at most 16,384 pixels a side and 128 megapixels.
    pub fn new(width: u32, height: u32) -> Result<Self, SizeError> {
        let area = u64::from(width) * u64::from(height);
        if area == 0 {
            Err(SizeError::Empty(width, height))
        } else if width.max(height) > Self::MAX_SIDE {
            Err(SizeError::Side(width, height))
        } else if area > Self::MAX_PIXELS {
            Err(SizeError::Area(area))
        } else {
            Ok(Self { width: width as u16, height: height as u16 })
        }
    }

    /// A size that a format or a video mode prescribes, and that so needs no error. Panics unless
    /// both sides are from 1 to 4096.
    pub(crate) const fn fixed(width: u16, height: u16) -> Self {
        assert!(width > 0 && height > 0 && width <= 4096 && height <= 4096);
        Self { width, height }
    }

    /// The number of columns.
    pub fn width(self) -> u32 {
        self.width.into()
    }

    /// The number of rows.
    pub fn height(self) -> u32 {
        self.height.into()
    }

    /// The number of pixels.
    pub(crate) fn area(self) -> usize {
        usize::from(self.width) * usize::from(self.height)
    }

    /// The width and height as signed numbers, for arithmetic with coordinates.
    pub(crate) fn signed(self) -> (i32, i32) {
        (self.width.into(), self.height.into())
    }

    /// The size with its width and height exchanged.
    pub(crate) fn transposed(self) -> Self {
        Self { width: self.height, height: self.width }
    }

    /// Where a point falls if the picture repeats in all directions.
    pub(crate) fn wrap(self, point: Point) -> Point {
        let (width, height) = self.signed();
        Point::new(point.x.rem_euclid(width), point.y.rem_euclid(height))
    }

    /// Divides the picture into cells, and gives the number in reading order of the one that holds
    /// a point. Returns `None` outside the picture, and in a cell that the right edge cuts off.
    pub(crate) fn cell_at(self, cell: Self, point: Point) -> Option<usize> {
        if !self.bounds().contains(point) {
            return None;
        }
        let whole_columns = self.width() / cell.width();
        let column = point.x as u32 / cell.width();
        let row = point.y as u32 / cell.height();
        if column >= whole_columns {
            return None;
        }
        Some((row * whole_columns + column) as usize)
    }

    /// Divides the picture into cells, and gives the centre of each in reading order. Cells that
    /// an edge cuts off are included.
    pub(crate) fn cell_centers(self, cell: Self) -> impl Iterator<Item = Point> {
        let row = move |y| centers_along(self.width, cell.width).map(move |x| Point::new(x, y));
        centers_along(self.height, cell.height).flat_map(row)
    }

    /// The rectangle that a picture of this size covers.
    pub(crate) fn bounds(self) -> Rect {
        Rect::at(Point::ZERO, self)
    }
}

/// The coordinate of the centre of each cell along one side of a picture.
fn centers_along(side_length: u16, cell_length: u16) -> impl Iterator<Item = i32> {
    let cell_starts = (0..i32::from(side_length)).step_by(cell_length.into());
    cell_starts.map(move |start| start + i32::from(cell_length / 2))
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{}×{}", self.width, self.height))
    }
}

/// Parses a size such as `320x200`.
impl FromStr for Size {
    type Err = SizeError;

    fn from_str(text: &str) -> Result<Self, SizeError> {
        let (width, height) = text.split_once(['x', 'X', '×']).ok_or(SizeError::Syntax)?;
        let width = width.trim().parse().map_err(|_| SizeError::Syntax)?;
        let height = height.trim().parse().map_err(|_| SizeError::Syntax)?;
        Self::new(width, height)
    }
}

impl TryFrom<(u32, u32)> for Size {
    type Error = SizeError;

    fn try_from((width, height): (u32, u32)) -> Result<Self, SizeError> {
        Self::new(width, height)
    }
}

impl From<Size> for (u32, u32) {
    fn from(size: Size) -> Self {
        (size.width(), size.height())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_inclusive() {
        assert!(Size::new(16_384, 1).is_ok());
        assert!(Size::new(16_000, 8_000).is_ok());
        assert_eq!(Size::new(16_385, 1), Err(SizeError::Side(16_385, 1)));
        assert_eq!(Size::new(16_000, 8_001), Err(SizeError::Area(128_016_000)));
    }

    #[test]
    fn parsing_refuses_an_empty_or_incomplete_size() {
        assert_eq!("0x5".parse::<Size>(), Err(SizeError::Empty(0, 5)));
        assert_eq!("320".parse::<Size>(), Err(SizeError::Syntax));
    }
}
