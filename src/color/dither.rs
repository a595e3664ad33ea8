//! Showing any colours with those of a palette, with or without dithering.

use std::collections::HashMap;

use strum::{EnumString, VariantNames};

use super::Matcher;
use super::bins::snap_to_bin;
use crate::picture::{Bitmap, Point, Rgb, Size};
use crate::task;

/// How a colour that the palette lacks is shown.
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

/// The number of pixels in the 4×4 Bayer pattern, each of which has a rank of its own.
pub const BAYER_LEVELS: usize = 16;

/// The rank of a point, from 0 to 15, in the 4×4 Bayer pattern that repeats all over the picture.
pub fn bayer(point: Point) -> u8 {
    const RANKS: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    RANKS[(point.y & 3) as usize][(point.x & 3) as usize]
}

/// Turns an image of any colours into a bitmap of indices into the matcher's palette.
///
/// `color_at` gives the colour of a pixel from its offset in reading order. Pixels without a colour
/// get the index `transparent`.
pub fn to_indexed(
    size: Size,
    color_at: impl Fn(usize) -> Option<Rgb>,
    matcher: &mut Matcher,
    transparent: u8,
    dither: Dither,
) -> Bitmap {
    let width = size.width() as usize;
    let offset_of = |point: Point| point.y as usize * width + point.x as usize;
    match dither {
        Dither::None => Bitmap::from_fn(size, |point| match color_at(offset_of(point)) {
            Some(color) => matcher.nearest(color),
            None => transparent,
        }),
        Dither::Ordered => {
            let mut patterns = PatternCache::default();
            Bitmap::from_fn(size, |point| match color_at(offset_of(point)) {
                Some(color) => patterns.get(color, matcher)[usize::from(bayer(point))],
                None => transparent,
            })
        }
        Dither::FloydSteinberg => floyd_steinberg(size, color_at, matcher, transparent),
    }
}

/// Dithers some colours of an indexed picture into the matcher's palette.
///
/// `colors` has a colour for each index of `old` whose pixels are to be dithered. `undithered` is
/// the same picture in the new palette, and all other pixels stay as they are there.
pub fn recolor(
    old: &Bitmap,
    colors: &[Option<Rgb>; 256],
    undithered: Bitmap,
    matcher: &mut Matcher,
    dither: Dither,
) -> Bitmap {
    let color_at = |offset: usize| colors[usize::from(old.pixels()[offset])];
    let dithered = to_indexed(old.size(), color_at, matcher, 0, dither);

    let mut result = undithered;
    for (y, row) in (0..).zip(result.rows_mut()) {
        task::cancel_point(row.len());
        let sources = old.row(y).iter().zip(dithered.row(y));
        for (pixel, (&old_index, &dithered_index)) in row.iter_mut().zip(sources) {
            let is_dithered = colors[usize::from(old_index)].is_some();
            // Of two entries with the same colour, the pixel keeps the one that it has.
            if is_dithered && !matcher.is_as_good(*pixel, dithered_index) {
                *pixel = dithered_index;
            }
        }
    }
    result
}

/// How much red, green and blue a shown colour lacks. A negative number means too much.
type ColorError = [i32; 3];

const NO_ERROR: ColorError = [0; 3];

/// What `shown` lacks to be `wanted`.
fn error_between(wanted: Rgb, shown: Rgb) -> ColorError {
    std::array::from_fn(|channel| i32::from(wanted.0[channel]) - i32::from(shown.0[channel]))
}

/// Finds the entry for `color` that also makes up for the `error` of other pixels. Returns its
/// index and the error that is then left.
fn nearest_with_error(matcher: &mut Matcher, color: Rgb, error: ColorError) -> (u8, ColorError) {
    let corrected_channel =
        |channel: usize| (i32::from(color.0[channel]) + error[channel]).clamp(0, 255) as u8;
    let wanted = Rgb(std::array::from_fn(corrected_channel));

    // Only an uncorrected colour needs all eight bits, so that it finds its exact entry. Six bits
    // for the others make the matcher's cache hit far more often.
    let looked_up = if error == NO_ERROR { color } else { snap_to_bin(wanted) };
    let index = matcher.nearest(looked_up);
    (index, error_between(wanted, matcher.color(index)))
}

/// The palette indices whose colours average to some colour, from dark to light. A pixel takes the
/// one at its [`bayer`] rank.
type DitherPattern = [u8; BAYER_LEVELS];

/// The patterns for the colours that ordered dithering has met.
#[derive(Default)]
struct PatternCache {
    patterns: HashMap<Rgb, DitherPattern>,
}

impl PatternCache {
    /// The cache is emptied when it grows beyond this. A photograph would otherwise fill memory
    /// with patterns that are hardly used again.
    const MAX_PATTERNS: usize = 1 << 18;

    fn get(&mut self, color: Rgb, matcher: &mut Matcher) -> DitherPattern {
        if self.patterns.len() > Self::MAX_PATTERNS {
            self.patterns.clear();
        }
        *self.patterns.entry(color).or_insert_with(|| mix_pattern(color, matcher))
    }
}

/// Chooses the entries of the pattern for `color`, each making up for the error of those before it.
fn mix_pattern(color: Rgb, matcher: &mut Matcher) -> DitherPattern {
    // A new pattern is as much work as matching that many pixels, so a wide row of new colours
    // takes too long to wait for the cancel point at its end.
    task::cancel_point(BAYER_LEVELS);

    let mut pattern = [0; BAYER_LEVELS];
    let mut total_error = NO_ERROR;
    for entry in &mut pattern {
        // Making up for only half the error keeps far-off colours out of the mix.
        let correction = total_error.map(|error| error / 2);
        let (index, _) = nearest_with_error(matcher, color, correction);
        *entry = index;

        let error = error_between(color, matcher.color(index));
        for channel in 0..3 {
            total_error[channel] += error[channel];
        }
    }
    pattern.sort_unstable_by_key(|&index| (matcher.color(index).luma(), index));
    pattern
}

/// Dithers by passing the error of each pixel on to four neighbours, in these sixteenths:
///
/// ```text
///    *  7
/// 3  5  1
/// ```
fn floyd_steinberg(
    size: Size,
    color_at: impl Fn(usize) -> Option<Rgb>,
    matcher: &mut Matcher,
    transparent: u8,
) -> Bitmap {
    let mut bitmap = Bitmap::new(size, transparent);
    let width = bitmap.width();

    // The errors are in sixteenths. A spare column on each side saves testing for the edges.
    let mut errors = vec![NO_ERROR; width + 2];
    let mut errors_below = vec![NO_ERROR; width + 2];
    let round_sixteenths = |sixteenths: i32| (sixteenths + 8) >> 4;

    for (y, row) in bitmap.rows_mut().enumerate() {
        for (x, pixel) in row.iter_mut().enumerate() {
            let Some(color) = color_at(y * width + x) else { continue };
            let column = x + 1;
            let inherited_error = errors[column].map(round_sixteenths);
            let (index, error) = nearest_with_error(matcher, color, inherited_error);
            *pixel = index;

            for (channel, error) in error.into_iter().enumerate() {
                errors[column + 1][channel] += 7 * error;
                errors_below[column - 1][channel] += 3 * error;
                errors_below[column][channel] += 5 * error;
                errors_below[column + 1][channel] += error;
            }
        }
        std::mem::swap(&mut errors, &mut errors_below);
        errors_below.fill(NO_ERROR);
        task::cancel_point(width);
    }
    bitmap
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Palette;

    const GREY: Rgb = Rgb([128; 3]);
    /// A size at which a pass over the pixels has a few checkpoints.
    const LARGE: Size = Size::fixed(256, 256);

    fn black_and_white() -> Matcher {
        Matcher::new(&Palette::greys(2), None)
    }

    /// Dithers an image of one colour to black and white.
    fn dither_flat(size: Size, color: Rgb, dither: Dither) -> Bitmap {
        to_indexed(size, |_| Some(color), &mut black_and_white(), 0, dither)
    }

    /// How many of 256 pixels of one colour become white.
    fn white_pixels(color: Rgb, dither: Dither) -> u32 {
        dither_flat(Size::fixed(16, 16), color, dither).histogram()[1]
    }

    #[test]
    fn dithering_keeps_the_average_and_leaves_exact_colors_flat() {
        for dither in [Dither::Ordered, Dither::FloydSteinberg] {
            let white = white_pixels(GREY, dither);
            assert!((120..=150).contains(&white), "{dither:?}: {white}");
            assert_eq!(white_pixels(Rgb::WHITE, dither), 256);
        }
        assert_eq!(white_pixels(GREY, Dither::None), 256);
    }

    #[test]
    fn every_kind_of_dithering_can_be_stopped_midway() {
        for dither in [Dither::None, Dither::Ordered, Dither::FloydSteinberg] {
            let outcome = task::stop_after(1, || dither_flat(LARGE, GREY, dither));
            assert!(outcome.is_none(), "{dither:?}");
        }
    }

    #[test]
    fn ordered_dithering_can_be_stopped_within_a_row_of_new_colors() {
        let one_row = Size::fixed(4096, 1);
        let different_colors = |offset: usize| Some(Rgb::hex(offset as u32));
        let work =
            || to_indexed(one_row, different_colors, &mut black_and_white(), 0, Dither::Ordered);
        assert!(task::stop_after(1, work).is_none());
    }

    #[test]
    fn recoloring_can_be_stopped_after_its_dithering() {
        let dither = Dither::FloydSteinberg;
        let dither_only = || dither_flat(LARGE, GREY, dither);
        let checkpoints_of_dithering =
            (0..).find(|&count| task::stop_after(count, dither_only).is_some()).unwrap();

        let old = Bitmap::new(LARGE, 0);
        let colors = [Some(GREY); 256];
        let work = || recolor(&old, &colors, old.clone(), &mut black_and_white(), dither);
        assert!(task::stop_after(checkpoints_of_dithering + 1, work).is_none());
    }
}
