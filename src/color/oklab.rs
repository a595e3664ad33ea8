//! Oklab, in which the distance between colours is close to how different they look.

use std::sync::LazyLock;

use palette::{FromColor, LinSrgb, Oklab, Srgb};

use crate::picture::Rgb;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lab(pub [f32; 3]);

static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|byte| Srgb::new(byte as u8, 0, 0).into_format::<f32>().into_linear().red)
});

impl From<Rgb> for Lab {
    fn from(color: Rgb) -> Self {
        Self(Oklab::from_color(LinSrgb::from(color.0.map(|byte| LINEAR[usize::from(byte)]))).into())
    }
}

impl From<Lab> for Rgb {
    fn from(color: Lab) -> Self {
        Self(Srgb::from_color(Oklab::from(color.0)).into_format::<u8>().into())
    }
}

impl Lab {
    pub fn lightness(self) -> f32 {
        self.0[0]
    }

    pub fn squared_distance(self, other: Self) -> f32 {
        (0..3).map(|axis| (self.0[axis] - other.0[axis]).powi(2)).sum()
    }

    /// The colour `share` of the way to `other`.
    pub fn mix(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|axis| self.0[axis] + (other.0[axis] - self.0[axis]) * share))
    }
}
