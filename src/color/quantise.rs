//! Choosing a palette for a picture that has too many colours.
//!
//! The colours are first counted in bins, which bounds the rest of the work whatever the picture's
//! size. Wu's method then finds a palette in Oklab, and a few rounds of k-means improve it.

use palette::Oklab;
use quantette::wu::{BinnerF32x3, WuF32x3};
use quantette::{PaletteCounts, PaletteSize};

use super::bins::{BIN_COUNT, bin_of};
use super::{Lab, Matcher};
use crate::picture::{Depth, Palette, Rgb};
use crate::task;

const K_MEANS_ROUNDS: usize = 3;
/// How many pixels or bins are handled between two cancel points.
const CHUNK_LENGTH: usize = 4096;

/// Chooses a palette of at most `count` entries for pixels of these `colors`. The entries are exact
/// at `depth`, and go from dark to light.
pub fn choose_palette(colors: impl Iterator<Item = Rgb>, count: usize, depth: Depth) -> Palette {
    let bins = occupied_bins(&sum_by_bin(colors));

    let mut palette = wu_palette(&bins, count);
    for _ in 0..K_MEANS_ROUNDS {
        palette = k_means_round(&palette, &bins);
    }

    let mut entries: Vec<Rgb> = palette.colors().iter().map(|&color| depth.snap(color)).collect();
    entries.sort_by_key(|color| (color.luma(), color.0));
    // Rounding to the depth may have made some entries equal.
    entries.dedup();
    Palette::from(entries)
}

/// The colours of some pixels, added up so that their mean can be found.
#[derive(Clone, Copy, Default)]
struct ColorSum {
    /// The totals of red, green and blue.
    channels: [u64; 3],
    pixel_count: u64,
}

impl ColorSum {
    fn of_one_pixel(color: Rgb) -> Self {
        Self { channels: color.0.map(u64::from), pixel_count: 1 }
    }

    fn add(&mut self, other: Self) {
        for channel in 0..3 {
            self.channels[channel] += other.channels[channel];
        }
        self.pixel_count += other.pixel_count;
    }

    /// The mean colour, or `None` if there are no pixels.
    fn mean(self) -> Option<Rgb> {
        if self.pixel_count == 0 {
            return None;
        }
        let rounded_mean = |total: u64| ((total + self.pixel_count / 2) / self.pixel_count) as u8;
        Some(Rgb(self.channels.map(rounded_mean)))
    }
}

/// Pixels of nearly the same colour, which are treated as one.
struct Bin {
    mean: Lab,
    sum: ColorSum,
}

/// Adds up the colours that fall in each of the [`BIN_COUNT`] bins.
fn sum_by_bin(colors: impl Iterator<Item = Rgb>) -> Vec<ColorSum> {
    let mut sums = vec![ColorSum::default(); BIN_COUNT];
    for (pixels_done, color) in colors.enumerate() {
        sums[bin_of(color)].add(ColorSum::of_one_pixel(color));
        if (pixels_done + 1).is_multiple_of(CHUNK_LENGTH) {
            task::cancel_point(CHUNK_LENGTH);
        }
    }
    sums
}

/// The bins that hold any pixels.
fn occupied_bins(sums: &[ColorSum]) -> Vec<Bin> {
    let mut bins = Vec::new();
    for chunk in sums.chunks(CHUNK_LENGTH) {
        task::cancel_point(chunk.len());
        for &sum in chunk {
            if let Some(mean) = sum.mean() {
                bins.push(Bin { mean: Lab::from(mean), sum });
            }
        }
    }
    bins
}

/// A palette of at most `count` entries, by Wu's method. Without any bins, it is a single black.
fn wu_palette(bins: &[Bin], count: usize) -> Palette {
    let colors = bins.iter().map(|bin| Oklab::from(bin.mean)).collect();
    let weights = bins.iter().map(|bin| bin.sum.pixel_count as u32).collect();

    let mut entries = Vec::new();
    if let Ok(histogram) = PaletteCounts::new(colors, weights)
        && let Some(wu) = WuF32x3::run_palette_counts(&histogram, BinnerF32x3::oklab_from_srgb8())
    {
        entries = wu.palette(PaletteSize::from_usize_clamped(count)).into_vec();
    }
    entries.into_iter().map(|entry| Rgb::from(Lab::from(entry))).collect()
}

/// Moves each entry of `palette` to the mean of the pixels that are nearest to it. An entry that
/// gets no pixels is dropped.
fn k_means_round(palette: &Palette, bins: &[Bin]) -> Palette {
    let matcher = Matcher::new(palette, None);
    let mut sums = [ColorSum::default(); 256];
    for chunk in bins.chunks(CHUNK_LENGTH) {
        task::cancel_point(chunk.len());
        for bin in chunk {
            let nearest = matcher.nearest_uncached(bin.mean);
            sums[usize::from(nearest)].add(bin.sum);
        }
    }
    sums.into_iter().filter_map(ColorSum::mean).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_palette_is_ordered_from_dark_to_light() {
        let red = Rgb::hex(0xFF0000);
        let pixels = [Rgb::WHITE, red, Rgb::BLACK, red];
        let chosen = choose_palette(pixels.into_iter(), 16, Depth::FULL);
        assert_eq!(chosen.colors(), [Rgb::BLACK, red, Rgb::WHITE]);
    }

    #[test]
    fn a_huge_picture_is_stopped_long_before_its_last_pixel() {
        let pixel_count = 9000 * 9000;
        let mut pixels = std::iter::repeat_n(Rgb::WHITE, pixel_count);
        assert_eq!(task::stop_after(0, || choose_palette(pixels.by_ref(), 256, Depth::FULL)), None);

        let pixels_read = pixel_count - pixels.len();
        assert!(pixels_read < 100_000, "{pixels_read} pixels were read");
    }

    #[test]
    fn the_passes_over_the_bins_can_be_stopped() {
        let sums = vec![ColorSum::of_one_pixel(Rgb::WHITE); BIN_COUNT];
        assert!(task::stop_after(1, || occupied_bins(&sums)).is_none());

        let bins = occupied_bins(&sums);
        assert_eq!(task::stop_after(1, || k_means_round(&Palette::ega(), &bins)), None);
    }
}
