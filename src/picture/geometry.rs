//! Points and rectangles, which may lie anywhere, even far outside a picture.

use std::ops::{Add, Neg, Sub};

use serde::{Deserialize, Serialize};

use super::{Size, SizeError};

/// The position of a pixel, or an offset. Arithmetic on points saturates instead of overflowing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    /// The top left pixel of a picture, or an offset that moves nothing.
    pub const ZERO: Self = Self::new(0, 0);

    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The point with the smaller x and the smaller y of two.
    fn min_each(self, other: Self) -> Self {
        Self::new(self.x.min(other.x), self.y.min(other.y))
    }

    /// The point with the larger x and the larger y of two.
    fn max_each(self, other: Self) -> Self {
        Self::new(self.x.max(other.x), self.y.max(other.y))
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x.saturating_add(other.x), self.y.saturating_add(other.y))
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x.saturating_sub(other.x), self.y.saturating_sub(other.y))
    }
}

impl Neg for Point {
    type Output = Self;

    fn neg(self) -> Self {
        Self::ZERO - self
    }
}

/// A rectangle that includes both corners, so it is never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Rect {
    /// The top left pixel.
    pub min: Point,
    /// The bottom right pixel.
    pub max: Point,
}

impl Rect {
    /// The rectangle with these opposite corners, which may be given in either order.
    pub fn spanning(a: Point, b: Point) -> Self {
        Self { min: a.min_each(b), max: a.max_each(b) }
    }

    /// The rectangle of this size whose top left pixel is `min`.
    pub fn at(min: Point, size: Size) -> Self {
        let (width, height) = size.signed();
        let max = min + Point::new(width - 1, height - 1);
        Self { min, max }
    }

    /// The width and height, unless the rectangle is larger than a picture may be.
    pub fn size(self) -> Result<Size, SizeError> {
        let width = self.max.x.abs_diff(self.min.x).saturating_add(1);
        let height = self.max.y.abs_diff(self.min.y).saturating_add(1);
        Size::new(width, height)
    }

    pub fn contains(self, point: Point) -> bool {
        let columns = self.min.x..=self.max.x;
        let rows = self.min.y..=self.max.y;
        columns.contains(&point.x) && rows.contains(&point.y)
    }

    /// The pixel of the rectangle that is nearest to a point.
    pub fn clamp(self, point: Point) -> Point {
        let x = point.x.clamp(self.min.x, self.max.x);
        let y = point.y.clamp(self.min.y, self.max.y);
        Point::new(x, y)
    }

    /// The area that is in both rectangles, or `None` if they do not overlap.
    pub fn intersect(self, other: Self) -> Option<Self> {
        let min = self.min.max_each(other.min);
        let max = self.max.min_each(other.max);
        if min.x > max.x || min.y > max.y {
            return None;
        }
        Some(Self { min, max })
    }

    /// The smallest rectangle that contains both.
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min_each(other.min), max: self.max.max_each(other.max) }
    }

    pub fn moved(self, offset: Point) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// The rectangle with `margin.x` more pixels on the left and on the right, and `margin.y` more
    /// above and below.
    pub fn grown(self, margin: Point) -> Self {
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub fn center(self) -> Point {
        Point::new(self.min.x.midpoint(self.max.x), self.min.y.midpoint(self.max.y))
    }

    /// Every point of the rectangle, row by row.
    pub fn points(self) -> impl Iterator<Item = Point> {
        let row = move |y| (self.min.x..=self.max.x).map(move |x| Point::new(x, y));
        (self.min.y..=self.max.y).flat_map(row)
    }
}
