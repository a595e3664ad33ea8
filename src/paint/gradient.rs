//! Gradients over a run of palette entries.

use crate::color::dither::bayer;
use crate::picture::Point;

#[derive(Clone, Copy, Debug)]
pub struct Gradient {
    pub from: Point,
    pub to: Point,
    /// The indices at `from` and at `to`, in either order.
    pub colors: (u8, u8),
    pub radial: bool,
    pub dithered: bool,
}

impl Gradient {
    pub fn index_at(&self, point: Point) -> u8 {
        let offset = |point: Point| {
            (
                f64::from(point.x) - f64::from(self.from.x),
                f64::from(point.y) - f64::from(self.from.y),
            )
        };
        let ((x, y), (across, down)) = (offset(point), offset(self.to));
        let squared = (across * across + down * down).max(1.0);
        let share = if self.radial {
            ((x * x + y * y) / squared).sqrt()
        } else {
            (x * across + y * down) / squared
        };
        let (first, last) = (f64::from(self.colors.0), f64::from(self.colors.1));
        let threshold = if self.dithered { (f64::from(bayer(point)) + 0.5) / 16.0 } else { 0.5 };
        (first + (last - first) * share.clamp(0.0, 1.0) + threshold) as u8
    }
}
