//! The Oklab colour space, in which the distance between colours is close to how different they
//! look.

use std::sync::LazyLock;

use palette::{FromColor, LinSrgb, Oklab, Srgb};

use crate::picture::Rgb;

/// A colour in Oklab.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lab {
    /// How light the colour looks, from 0 for black to 1 for white.
    pub lightness: f32,
    /// How green (negative) or red (positive) the colour is.
    pub a: f32,
    /// How blue (negative) or yellow (positive) the colour is.
    pub b: f32,
}

/// The linear intensity for each value of an sRGB channel.
static SRGB_TO_LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| {
    std::array::from_fn(|value| {
        let red = Srgb::new(value as u8, 0, 0).into_format::<f32>();
        red.into_linear().red
    })
});

impl From<Oklab> for Lab {
    fn from(color: Oklab) -> Self {
        Self { lightness: color.l, a: color.a, b: color.b }
    }
}

impl From<Lab> for Oklab {
    fn from(color: Lab) -> Self {
        Self::new(color.lightness, color.a, color.b)
    }
}

impl From<Rgb> for Lab {
    fn from(color: Rgb) -> Self {
        let linear = color.0.map(|channel| SRGB_TO_LINEAR[usize::from(channel)]);
        Self::from(Oklab::from_color(LinSrgb::from(linear)))
    }
}

impl From<Lab> for Rgb {
    fn from(color: Lab) -> Self {
        let srgb = Srgb::from_color(Oklab::from(color)).into_format::<u8>();
        Self(srgb.into())
    }
}

impl Lab {
    /// The square of the distance between two colours.
    #[inline]
    pub fn squared_distance(self, other: Self) -> f32 {
        (self.lightness - other.lightness).powi(2)
            + (self.a - other.a).powi(2)
            + (self.b - other.b).powi(2)
    }

    /// A colour on the way from this one to `other`. A `share` of 0 gives this one, and 1 the
    /// other.
    pub fn mix(self, other: Self, share: f32) -> Self {
        let interpolate = |from: f32, to: f32| from + (to - from) * share;
        Self {
            lightness: interpolate(self.lightness, other.lightness),
            a: interpolate(self.a, other.a),
            b: interpolate(self.b, other.b),
        }
    }
}
