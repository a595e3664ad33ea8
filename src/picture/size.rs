//! Picture sizes, checked against the limits before anything is allocated.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Point, Rect};

/// A width and a height, neither zero and both within the limits.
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

impl Size {
    pub(crate) const MAX_SIDE: u32 = 16_384;
    pub(crate) const MAX_PIXELS: u64 = 128_000_000;
    /// Mode 13h, the size of a new picture.
    pub(crate) const MCGA: Self = Self::fixed(320, 200);

    /// Checks a size: at most 16,384 pixels a side and 128 megapixels.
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

    /// A size that a format or a video mode prescribes.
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

    pub(crate) fn area(self) -> usize {
        usize::from(self.width) * usize::from(self.height)
    }

    /// Width and height for arithmetic with coordinates.
    pub(crate) fn signed(self) -> (i32, i32) {
        (self.width.into(), self.height.into())
    }

    /// Width and height exchanged.
    pub(crate) fn turned(self) -> Self {
        Self { width: self.height, height: self.width }
    }

    /// Where a point falls if the picture repeats in all directions.
    pub(crate) fn wrap(self, point: Point) -> Point {
        Point::new(point.x.rem_euclid(self.width.into()), point.y.rem_euclid(self.height.into()))
    }

    /// The number of the whole cell that holds a point, in reading order.
    pub(crate) fn cell_at(self, cell: Self, point: Point) -> Option<usize> {
        let (column, row) = (point.x as u32 / cell.width(), point.y as u32 / cell.height());
        let columns = self.width() / cell.width();
        (self.bounds().contains(point) && column < columns)
            .then(|| (row * columns + column) as usize)
    }

    /// The middle of each cell in reading order, those at the edges that are not whole included.
    pub(crate) fn cell_centers(self, cell: Self) -> impl Iterator<Item = Point> {
        let along = |side: u16, cell: u16| {
            (0..i32::from(side)).step_by(cell.into()).map(move |start| start + i32::from(cell / 2))
        };
        along(self.height, cell.height)
            .flat_map(move |y| along(self.width, cell.width).map(move |x| Point::new(x, y)))
    }

    pub(crate) fn bounds(self) -> Rect {
        Rect::at(Point::default(), self)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&format!("{}×{}", self.width, self.height))
    }
}

impl FromStr for Size {
    type Err = SizeError;

    fn from_str(text: &str) -> Result<Self, SizeError> {
        let (width, height) = text.split_once(['x', 'X', '×']).ok_or(SizeError::Syntax)?;
        let side = |text: &str| text.trim().parse().map_err(|_| SizeError::Syntax);
        Self::new(side(width)?, side(height)?)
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
        assert_eq!("0x5".parse::<Size>(), Err(SizeError::Empty(0, 5)));
        assert_eq!("320".parse::<Size>(), Err(SizeError::Syntax));
    }
}
