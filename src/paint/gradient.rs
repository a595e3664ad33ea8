//! Gradients over a run of palette entries.

use crate::color::dither::{BAYER_LEVELS, bayer};
use crate::picture::Point;

/// A fill that passes through neighbouring palette entries on the way from one point to another.
#[derive(Clone, Copy, Debug)]
pub struct Gradient {
    pub from: Point,
    pub to: Point,
    /// The index at `from`.
    pub first_color: u8,
    /// The index at `to`, which may be lower than the first.
    pub last_color: u8,
    /// Whether the colours form rings around `from` instead of straight bands.
    pub radial: bool,
    /// Whether neighbouring colours are blended with an ordered dither.
    pub dithered: bool,
}

impl Gradient {
    /// The palette index that the gradient has at `point`.
    pub fn index_at(&self, point: Point) -> u8 {
        let first = self.first_color;
        let last = self.last_color;
        let first = f64::from(first);
        let last = f64::from(last);
        let exact_index = first + (last - first) * self.progress_at(point);

        // The cast rounds down, so adding a half gives the nearest index. Dithering adds a
        // different fraction at each pixel of the pattern instead.
        let rounding =
            if self.dithered { (f64::from(bayer(point)) + 0.5) / BAYER_LEVELS as f64 } else { 0.5 };
        (exact_index + rounding) as u8
    }

    /// How far `point` is along the gradient: 0 at `from` or before it, and 1 at `to` or beyond.
    fn progress_at(&self, point: Point) -> f64 {
        let (x, y) = self.offset_from_start(point);
        let (end_x, end_y) = self.offset_from_start(self.to);
        // The two ends may be the same point, which must not divide by zero.
        let squared_length = (end_x * end_x + end_y * end_y).max(1.0);

        let progress = if self.radial {
            let squared_distance = x * x + y * y;
            (squared_distance / squared_length).sqrt()
        } else {
            let dot_product = x * end_x + y * end_y;
            dot_product / squared_length
        };
        progress.clamp(0.0, 1.0)
    }

    /// The x and y of `point`, measured from `from`.
    fn offset_from_start(&self, point: Point) -> (f64, f64) {
        let x = f64::from(point.x) - f64::from(self.from.x);
        let y = f64::from(point.y) - f64::from(self.from.y);
        (x, y)
    }
}
