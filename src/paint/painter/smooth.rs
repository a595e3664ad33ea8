//! The blur behind the smoothing ink.
//!
//! Each pixel gets the weighted average of the opaque pixels in the 3×3 square around it:
//!
//! ```text
//! 1 2 1
//! 2 4 2
//! 1 2 1
//! ```

use super::Painter;
use crate::picture::{Point, Rgb};

/// The sum of all nine weights.
const FULL_WEIGHT: u16 = 16;

/// A weighted sum of colours. Red, green, blue and the total weight have 16 bits each, so that one
/// addition sums all four.
#[derive(Clone, Copy)]
struct ColorSum {
    packed: u64,
}

impl ColorSum {
    const GREEN_SHIFT: u32 = 16;
    const BLUE_SHIFT: u32 = 32;
    const WEIGHT_SHIFT: u32 = 48;

    /// One colour with a weight of 0 or 1.
    fn new(color: Rgb, weight: u64) -> Self {
        let [red, green, blue] = color.0.map(u64::from);
        let channels = red | (green << Self::GREEN_SHIFT) | (blue << Self::BLUE_SHIFT);
        Self { packed: weight * (channels | (1 << Self::WEIGHT_SHIFT)) }
    }

    /// Adds three sums, of which the middle one counts twice.
    fn add_1_2_1(before: Self, middle: Self, after: Self) -> Self {
        Self { packed: before.packed + 2 * middle.packed + after.packed }
    }

    /// The average colour. The total weight must not be zero.
    fn average(self) -> Rgb {
        let weight = (self.packed >> Self::WEIGHT_SHIFT) as u16;
        let channel = |shift: u32| {
            let rounded = (self.packed >> shift) as u16 + weight / 2;
            // The full weight is the usual case, and dividing by a constant is much quicker.
            let average =
                if weight == FULL_WEIGHT { rounded / FULL_WEIGHT } else { rounded / weight };
            average as u8
        };
        Rgb([channel(0), channel(Self::GREEN_SHIFT), channel(Self::BLUE_SHIFT)])
    }
}

/// One column of the 3×3 square.
#[derive(Clone, Copy)]
struct Column {
    middle_index: u8,
    sum: ColorSum,
}

impl Column {
    /// Reads the pixel at `x` and `y`, and those above and below it.
    fn read(painter: &Painter, x: i32, y: i32) -> Self {
        let weighted = |index: u8| {
            let is_opaque = Some(index) != painter.transparent;
            ColorSum::new(painter.palette[index], u64::from(is_opaque))
        };
        let above = painter.index_at(Point::new(x, y - 1));
        let middle = painter.index_at(Point::new(x, y));
        let below = painter.index_at(Point::new(x, y + 1));
        let sum = ColorSum::add_1_2_1(weighted(above), weighted(middle), weighted(below));
        Self { middle_index: middle, sum }
    }
}

/// The 3×3 square as it slides along a row from left to right. It reads each column only once.
pub(super) struct NeighborhoodAverages<'a> {
    painter: &'a Painter<'a>,
    /// The pixel whose average comes next.
    center: Point,
    left: Column,
    middle: Column,
}

impl<'a> NeighborhoodAverages<'a> {
    pub fn starting_at(painter: &'a Painter<'a>, center: Point) -> Self {
        let left = Column::read(painter, center.x - 1, center.y);
        let middle = Column::read(painter, center.x, center.y);
        Self { painter, center, left, middle }
    }

    /// Gives the index of the next pixel and the average colour around it, and moves on by one. A
    /// transparent pixel has no average.
    #[inline]
    pub fn advance(&mut self) -> (u8, Option<Rgb>) {
        let right = Column::read(self.painter, self.center.x + 1, self.center.y);
        let sum = ColorSum::add_1_2_1(self.left.sum, self.middle.sum, right.sum);
        let index = self.middle.middle_index;

        self.left = self.middle;
        self.middle = right;
        self.center.x += 1;

        let is_transparent = Some(index) == self.painter.transparent;
        let average = if is_transparent { None } else { Some(sum.average()) };
        (index, average)
    }
}
