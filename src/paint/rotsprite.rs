//! Turning pixel art by any angle, after Xenowhirl's RotSprite: the picture is enlarged with
//! Scale2x, which rounds its steps but invents no colour, and then sampled.

use crate::picture::{Point, Size, SizeError};
use crate::task;

/// Clockwise, in thousandths of a degree from 0 to a full turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Angle(i32);

impl Angle {
    const QUARTER: i32 = 90_000;

    pub fn degrees(degrees: f64) -> Self {
        Self((degrees.rem_euclid(360.0) * 1000.0).round() as i32 % (4 * Self::QUARTER))
    }

    pub fn plus(self, other: Self) -> Self {
        Self((self.0 + other.0) % (4 * Self::QUARTER))
    }

    /// The number of quarter turns, if it is a whole one.
    pub fn quarters(self) -> Option<i32> {
        (self.0 % Self::QUARTER == 0).then_some(self.0 / Self::QUARTER)
    }
}

/// A large piece is enlarged fewer times, so that it stays within this many pixels.
const LARGEST: usize = 16 << 20;

/// Values row by row, with the default all around them.
struct Grid<T> {
    width: i32,
    height: i32,
    values: Vec<T>,
}

impl<T: Copy + Default + PartialEq> Grid<T> {
    fn get(&self, x: i32, y: i32) -> T {
        let is_inside = (0..self.width).contains(&x) && (0..self.height).contains(&y);
        if is_inside { self.values[(y * self.width + x) as usize] } else { T::default() }
    }

    /// Scale2x. The edge counts as going on, so that a rectangle keeps its corners.
    fn doubled(&self) -> Self {
        let at = |x: i32, y: i32| self.get(x.clamp(0, self.width - 1), y.clamp(0, self.height - 1));
        let mut values = Vec::with_capacity(4 * self.values.len());
        for y in 0..self.height {
            task::cancel_point(self.width as usize);
            for step in [-1, 1] {
                for x in 0..self.width {
                    let (own, left, right) = (at(x, y), at(x - 1, y), at(x + 1, y));
                    let (near, far) = (at(x, y + step), at(x, y - step));
                    let is_step = near != far && left != right;
                    values.extend(
                        [left, right].map(|side| if is_step && side == near { side } else { own }),
                    );
                }
            }
        }
        Self { width: 2 * self.width, height: 2 * self.height, values }
    }
}

/// Turns values around their middle. What nothing lands on is the default.
pub fn rotate<T: Copy + Default + PartialEq>(
    size: Size,
    values: Vec<T>,
    angle: Angle,
) -> Result<(Size, Vec<T>), SizeError> {
    let (sin, cos) = (f64::from(angle.0) / 1000.0).to_radians().sin_cos();
    let (width, height) = (f64::from(size.width()), f64::from(size.height()));
    // A side is odd or even like the one that it mostly comes from, so that pixels stay centred.
    let side = |along: f64, across: f64| {
        let like = if cos.abs() >= sin.abs() { along } else { across };
        let extent = along * cos.abs() + across * sin.abs();
        (like + 2.0 * ((extent - like - 1.0) / 2.0).ceil()).max(1.0)
    };
    let (new_width, new_height) = (side(width, height), side(height, width));
    let turned = Size::new(new_width as u32, new_height as u32)?;

    let (mut grid, mut factor) = (Grid { width: width as i32, height: height as i32, values }, 1.0);
    while factor < 8.0 && 4 * grid.values.len() <= LARGEST {
        (grid, factor) = (grid.doubled(), 2.0 * factor);
    }
    let sample = |Point { x, y }| {
        task::cancel_point(1);
        let (x, y) = (f64::from(x) + 0.5 - new_width / 2.0, f64::from(y) + 0.5 - new_height / 2.0);
        let place = |offset: f64, side: f64| ((offset + side / 2.0) * factor).floor() as i32;
        grid.get(place(x * cos + y * sin, width), place(y * cos - x * sin, height))
    };
    Ok((turned, turned.bounds().points().map(sample).collect()))
}
