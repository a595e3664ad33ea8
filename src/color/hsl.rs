//! Hue, saturation and lightness in the whole numbers that sliders show.

use palette::{FromColor, Hsl, Srgb};

use crate::picture::Rgb;

/// Hue in degrees, saturation and lightness in percent.
pub fn from_rgb(color: Rgb) -> [f32; 3] {
    let hsl = Hsl::from_color(Srgb::from(color.0).into_format::<f32>());
    [hsl.hue.into_positive_degrees(), hsl.saturation * 100.0, hsl.lightness * 100.0]
}

/// The hue wraps around; saturation and lightness stop at their limits.
pub fn to_rgb([hue, saturation, lightness]: [f32; 3]) -> Rgb {
    let share = |percent: f32| percent.clamp(0.0, 100.0) / 100.0;
    Rgb(Srgb::from_color(Hsl::new(hue, share(saturation), share(lightness)))
        .into_format::<u8>()
        .into())
}
