//! Rotating pixel art by any angle, after Xenowhirl's RotSprite.
//!
//! The picture is first enlarged with Scale2x, which rounds off its steps but invents no colour.
//! Each pixel of the result is then sampled from the enlarged picture.

use std::ops::Add;

use crate::picture::{Size, SizeError};
use crate::task;

/// A clockwise angle of less than a full turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Angle {
    millidegrees: i32,
}

impl Angle {
    const MILLIDEGREES_PER_DEGREE: f64 = 1000.0;
    const QUARTER_TURN: i32 = 90_000;
    const FULL_TURN: i32 = 4 * Self::QUARTER_TURN;

    /// The angle of so many degrees, to the nearest thousandth. Negative ones turn anticlockwise.
    pub fn degrees(degrees: f64) -> Self {
        let millidegrees = (degrees.rem_euclid(360.0) * Self::MILLIDEGREES_PER_DEGREE).round();
        // Rounding may have given a full turn.
        Self { millidegrees: millidegrees as i32 % Self::FULL_TURN }
    }

    /// The number of quarter turns, from 0 to 3, or `None` if the angle is not a multiple of 90°.
    pub(super) fn quarter_turns(self) -> Option<i32> {
        let is_whole = self.millidegrees % Self::QUARTER_TURN == 0;
        is_whole.then_some(self.millidegrees / Self::QUARTER_TURN)
    }

    fn radians(self) -> f64 {
        (f64::from(self.millidegrees) / Self::MILLIDEGREES_PER_DEGREE).to_radians()
    }
}

impl Add for Angle {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { millidegrees: (self.millidegrees + other.millidegrees) % Self::FULL_TURN }
    }
}

/// How many times its own size an image is enlarged to before it is sampled.
const MAX_ENLARGEMENT: f64 = 8.0;
/// A large image is enlarged less, so that it stays within this many pixels.
const MAX_ENLARGED_PIXELS: usize = 16 << 20;

/// A palette index, or `None` where the image has no pixel.
type Pixel = Option<u8>;

/// Rotates an image around its middle, and returns its new size and pixels. Pixels are in reading
/// order, and those on which nothing lands are `None`.
pub fn rotate(
    size: Size,
    pixels: Vec<Pixel>,
    angle: Angle,
) -> Result<(Size, Vec<Pixel>), SizeError> {
    let width = f64::from(size.width());
    let height = f64::from(size.height());
    let new_width = rotated_side(width, height, angle);
    let new_height = rotated_side(height, width, angle);
    let new_size = Size::new(new_width as u32, new_height as u32)?;

    let mut image = Image { width: width as i32, height: height as i32, pixels };
    let mut enlargement = 1.0;
    while enlargement < MAX_ENLARGEMENT && 4 * image.pixels.len() <= MAX_ENLARGED_PIXELS {
        image = image.scale2x();
        enlargement *= 2.0;
    }

    let (sin, cos) = angle.radians().sin_cos();
    let mut rotated = Vec::with_capacity(new_size.area());
    for row in 0..new_size.height() {
        task::cancel_point(new_size.width() as usize);
        for column in 0..new_size.width() {
            // Take the centre of the new pixel, measured from the middle of the new image, and
            // turn it back to find where it was in the old one.
            let x = f64::from(column) + 0.5 - new_width / 2.0;
            let y = f64::from(row) + 0.5 - new_height / 2.0;
            let old_x = x * cos + y * sin + width / 2.0;
            let old_y = y * cos - x * sin + height / 2.0;

            let enlarged_x = (old_x * enlargement).floor() as i32;
            let enlarged_y = (old_y * enlargement).floor() as i32;
            rotated.push(image.get(enlarged_x, enlarged_y));
        }
    }
    Ok((new_size, rotated))
}

/// The width of an image after rotating it, given its width as `side` and its height as
/// `other_side`. With the two swapped, it gives the height.
fn rotated_side(side: f64, other_side: f64, angle: Angle) -> f64 {
    let (sin, cos) = angle.radians().sin_cos();
    let exact = side * cos.abs() + other_side * sin.abs();

    // The new side differs by an even number from the one that it mostly comes from, so that the
    // pixels stay centred.
    let main_source = if cos.abs() >= sin.abs() { side } else { other_side };
    let growth_at_each_end = ((exact - main_source - 1.0) / 2.0).ceil();
    (main_source + 2.0 * growth_at_each_end).max(1.0)
}

/// Pixels in reading order. Unlike a bitmap, it can have holes, and its sides have no limit.
struct Image {
    width: i32,
    height: i32,
    pixels: Vec<Pixel>,
}

impl Image {
    /// The pixel at a position, which may be outside the image.
    fn get(&self, x: i32, y: i32) -> Pixel {
        let is_inside = (0..self.width).contains(&x) && (0..self.height).contains(&y);
        if is_inside { self.pixels[(y * self.width + x) as usize] } else { None }
    }

    /// Like [`Self::get`], but the pixels at the edge go on outside the image.
    fn get_clamped(&self, x: i32, y: i32) -> Pixel {
        self.get(x.clamp(0, self.width - 1), y.clamp(0, self.height - 1))
    }

    /// Doubles the width and height with the Scale2x algorithm.
    ///
    /// Each pixel becomes four. Where a diagonal edge cuts across one of those, it takes the colour
    /// of the two neighbours that it touches. The image's own edge counts as going on, so that a
    /// rectangle keeps its corners.
    fn scale2x(&self) -> Self {
        let mut pixels = Vec::with_capacity(4 * self.pixels.len());
        for y in 0..self.height {
            task::cancel_point(self.width as usize);
            // The upper half of the row touches the row above, and the lower half the row below.
            for towards_neighbor in [-1, 1] {
                for x in 0..self.width {
                    let center = self.get_clamped(x, y);
                    let left = self.get_clamped(x - 1, y);
                    let right = self.get_clamped(x + 1, y);
                    let near = self.get_clamped(x, y + towards_neighbor);
                    let far = self.get_clamped(x, y - towards_neighbor);

                    let may_be_diagonal = near != far && left != right;
                    let new_left = if may_be_diagonal && left == near { left } else { center };
                    let new_right = if may_be_diagonal && right == near { right } else { center };
                    pixels.extend([new_left, new_right]);
                }
            }
        }
        Self { width: 2 * self.width, height: 2 * self.height, pixels }
    }
}
