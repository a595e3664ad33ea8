//! Showing any colours with those of a palette.

use std::collections::HashMap;

use strum::{EnumString, VariantNames};

use super::Matcher;
use crate::picture::{Bitmap, Point, Rgb, Size};
use crate::task;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, EnumString, VariantNames, clap::ValueEnum)]
#[strum(serialize_all = "kebab-case")]
pub enum Dither {
    /// The nearest colour
    #[default]
    None,
    /// A regular 4×4 pattern
    Ordered,
    /// Error diffusion
    #[value(alias = "fs")]
    FloydSteinberg,
}

/// A point's rank, from 0 to 15, in the 4×4 Bayer pattern.
pub fn bayer(point: Point) -> u8 {
    const RANKS: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    RANKS[(point.y & 3) as usize][(point.x & 3) as usize]
}

/// Matches each pixel's colour to a palette. Pixels without a colour become `clear`.
pub fn map(
    size: Size,
    color_at: impl Fn(usize) -> Option<Rgb>,
    matcher: &mut Matcher,
    clear: u8,
    dither: Dither,
) -> Bitmap {
    let color_of =
        |point: Point| color_at(point.y as usize * size.width() as usize + point.x as usize);
    match dither {
        Dither::None => Bitmap::from_fn(size, |point| {
            color_of(point).map_or(clear, |color| matcher.nearest(color))
        }),
        Dither::Ordered => {
            let mut patterns = Patterns::default();
            Bitmap::from_fn(size, |point| {
                color_of(point)
                    .map_or(clear, |color| patterns.of(color, matcher)[usize::from(bayer(point))])
            })
        }
        Dither::FloydSteinberg => diffuse(size, color_at, matcher, clear),
    }
}

/// Redraws the pixels whose index has a colour in `colors`. The others are taken from `rest`.
pub fn recolor(
    old: &Bitmap,
    colors: &[Option<Rgb>; 256],
    mut rest: Bitmap,
    matcher: &mut Matcher,
    dither: Dither,
) -> Bitmap {
    let color_at = |place: usize| colors[usize::from(old.pixels()[place])];
    let matched = map(old.size(), color_at, matcher, 0, dither);
    for (place, (pixel, &index)) in rest.pixels_mut().iter_mut().zip(matched.pixels()).enumerate() {
        // Of two equal entries, the one that it has stays.
        if color_at(place).is_some() && !matcher.are_twins(*pixel, index) {
            *pixel = index;
        }
    }
    rest
}

/// The entry for a colour that is off by `error`. Only the colour itself needs all eight
/// bits; six for the rest make the matcher's cache hit far more often.
fn nearest_with(matcher: &mut Matcher, color: Rgb, error: [i32; 3]) -> (u8, [i32; 3]) {
    let wanted: [i32; 3] =
        std::array::from_fn(|channel| (i32::from(color.0[channel]) + error[channel]).clamp(0, 255));
    let index = matcher.nearest(if error == [0; 3] {
        color
    } else {
        Rgb(wanted.map(|byte| byte as u8 & !3 | byte as u8 >> 6))
    });
    (
        index,
        std::array::from_fn(|channel| wanted[channel] - i32::from(matcher.color(index).0[channel])),
    )
}

/// For each colour met, 16 entries that average to it, from dark to light.
#[derive(Default)]
struct Patterns(HashMap<Rgb, [u8; 16]>);

impl Patterns {
    /// Beyond this many, a photograph would only fill memory.
    const MOST: usize = 1 << 18;

    fn of(&mut self, color: Rgb, matcher: &mut Matcher) -> [u8; 16] {
        if self.0.len() > Self::MOST {
            self.0.clear();
        }
        *self.0.entry(color).or_insert_with(|| {
            let mut owed = [0; 3];
            let mut pattern = [(); 16].map(|()| {
                // Half the error keeps far-off colours out of the mix.
                let (index, _) = nearest_with(matcher, color, owed.map(|error| error / 2));
                (0..3).for_each(|channel| {
                    owed[channel] +=
                        i32::from(color.0[channel]) - i32::from(matcher.color(index).0[channel])
                });
                index
            });
            pattern.sort_unstable_by_key(|&index| (matcher.color(index).luma(), index));
            pattern
        })
    }
}

fn diffuse(
    size: Size,
    color_at: impl Fn(usize) -> Option<Rgb>,
    matcher: &mut Matcher,
    clear: u8,
) -> Bitmap {
    let mut bitmap = Bitmap::new(size, clear);
    let width = bitmap.width();
    // Errors in sixteenths, with a spare column on each side.
    let (mut this, mut next) = (vec![[0i32; 3]; width + 2], vec![[0i32; 3]; width + 2]);
    for (y, row) in bitmap.rows_mut().enumerate() {
        for (x, pixel) in row.iter_mut().enumerate() {
            let Some(color) = color_at(y * width + x) else { continue };
            let (index, error) =
                nearest_with(matcher, color, this[x + 1].map(|error| (error + 8) >> 4));
            *pixel = index;
            for (channel, error) in error.into_iter().enumerate() {
                this[x + 2][channel] += 7 * error;
                next[x][channel] += 3 * error;
                next[x + 1][channel] += 5 * error;
                next[x + 2][channel] += error;
            }
        }
        std::mem::swap(&mut this, &mut next);
        next.fill([0; 3]);
        task::cancel_point(width);
    }
    bitmap
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Palette;

    fn dithered(grey: u8, dither: Dither) -> Bitmap {
        map(
            Size::fixed(16, 16),
            |_| Some(Rgb([grey; 3])),
            &mut Matcher::new(&Palette::greys(2), None),
            0,
            dither,
        )
    }

    #[test]
    fn dithering_keeps_the_average_and_leaves_exact_colours_flat() {
        for dither in [Dither::Ordered, Dither::FloydSteinberg] {
            let white = dithered(128, dither).histogram()[1];
            assert!((120..=150).contains(&white), "{dither:?}: {white}");
            assert_eq!(dithered(255, dither).histogram()[1], 256);
        }
        assert_eq!(dithered(128, Dither::None).histogram()[1], 256);
    }
}
