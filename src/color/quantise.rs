//! A palette for a picture with too many colours: Wu's method in Oklab, refined by k-means.

use palette::Oklab;
use quantette::wu::{BinnerF32x3, WuF32x3};
use quantette::{PaletteCounts, PaletteSize};

use super::{Lab, Matcher};
use crate::picture::{Depth, Palette, Rgb};

const REFINEMENTS: usize = 3;

/// A weighted sum of colours.
#[derive(Clone, Copy, Default)]
struct Sum([u64; 3], u64);

impl Sum {
    fn add(&mut self, other: Self) {
        *self = Self(
            std::array::from_fn(|channel| self.0[channel] + other.0[channel]),
            self.1 + other.1,
        );
    }

    fn mean(self) -> Option<Rgb> {
        (self.1 > 0).then(|| Rgb(self.0.map(|sum| ((sum + self.1 / 2) / self.1) as u8)))
    }
}

/// At most `count` colours, exact at `depth`, from dark to light.
pub fn palette(colors: impl Iterator<Item = Rgb>, count: usize, depth: Depth) -> Palette {
    // Six bits a channel bound the work, whatever the picture's size.
    let mut bins = vec![Sum::default(); 1 << 18];
    for color in colors {
        bins[color.0.iter().fold(0, |bin, &byte| bin << 6 | usize::from(byte >> 2))]
            .add(Sum(color.0.map(u64::from), 1));
    }
    let bins: Vec<(Lab, Sum)> =
        bins.into_iter().filter_map(|sum| Some((sum.mean()?.into(), sum))).collect();
    let (labs, weights) = bins.iter().map(|(lab, sum)| (Oklab::from(lab.0), sum.1 as u32)).unzip();
    let boxes = PaletteCounts::new(labs, weights)
        .ok()
        .and_then(|counts| WuF32x3::run_palette_counts(&counts, BinnerF32x3::oklab_from_srgb8()));
    let first = boxes
        .map(|boxes| boxes.palette(PaletteSize::from_usize_clamped(count)).into_vec())
        .unwrap_or_default();
    let mut palette: Palette = first.into_iter().map(|lab| Lab(lab.into()).into()).collect();

    for _ in 0..REFINEMENTS {
        let (matcher, mut sums) = (Matcher::new(&palette, None), [Sum::default(); 256]);
        bins.iter().for_each(|&(lab, sum)| sums[usize::from(matcher.search(lab))].add(sum));
        palette = sums.into_iter().filter_map(Sum::mean).collect();
    }
    let mut colors: Vec<Rgb> = palette.colors().iter().map(|&color| depth.snap(color)).collect();
    colors.sort_by_key(|color| (color.luma(), color.0));
    colors.dedup();
    colors.into()
}
