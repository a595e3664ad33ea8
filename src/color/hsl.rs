//! Converting colours to and from hue, saturation and lightness, in the units that sliders show.

use palette::{FromColor, Hsl, Srgb};

use crate::picture::Rgb;

/// The hue of a colour in degrees, followed by its saturation and lightness in percent.
pub fn from_rgb(color: Rgb) -> [f32; 3] {
    let srgb = Srgb::from(color.0).into_format::<f32>();
    let hsl = Hsl::from_color(srgb);
    [hsl.hue.into_positive_degrees(), hsl.saturation * 100.0, hsl.lightness * 100.0]
}

/// The colour with a hue in degrees, and a saturation and lightness in percent. The hue wraps
/// around, while the other two stop at 0 and 100.
pub fn to_rgb([hue, saturation, lightness]: [f32; 3]) -> Rgb {
    let fraction = |percent: f32| percent.clamp(0.0, 100.0) / 100.0;
    let hsl = Hsl::new(hue, fraction(saturation), fraction(lightness));
    let srgb = Srgb::from_color(hsl).into_format::<u8>();
    Rgb(srgb.into())
}
