//! Settings and strategies that the property tests of all layers share.

use std::iter;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::paint::{Region, Span};
use crate::picture::{Bitmap, Depth, Document, Rgb, Size};

/// Settings for a property test that runs so many cases, and the same ones every time.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(13),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Bitmaps with lone pixels and runs of all lengths, whose indices go up to `highest_index`.
pub fn bitmaps(highest_index: u8) -> impl Strategy<Value = Bitmap> {
    let widths = 1..70u32;
    let heights = 1..24u32;
    let run_lengths = prop_oneof![6 => 1..3usize, 2 => 3..20usize, 1 => 20..400usize];
    let runs = prop::collection::vec((0..=highest_index, run_lengths), 1..200);

    (widths, heights, runs).prop_map(|(width, height, runs)| {
        let size = Size::new(width, height).unwrap();
        let pixels = runs.iter().cycle().flat_map(|&(index, length)| iter::repeat_n(index, length));
        Bitmap::from_pixels(size, pixels.take(size.area()).collect())
    })
}

/// Pictures of one frame and one layer, with so many colours, all of which are exact at `depth`.
pub fn documents(color_count: usize, depth: Depth) -> impl Strategy<Value = Document> {
    let highest_index = (color_count - 1) as u8;
    let colors = prop::collection::vec(any::<[u8; 3]>(), color_count);

    (bitmaps(highest_index), colors).prop_map(move |(bitmap, colors)| {
        let palette = colors.into_iter().map(|color| depth.snap(Rgb(color))).collect();
        Document::new(bitmap, palette)
    })
}

/// Regions of a few short spans, in an area so small that they often touch or overlap.
pub fn regions() -> impl Strategy<Value = Region> {
    let rows = 0..3;
    let left_ends = 0..20;
    let extra_lengths = 0..5;
    let spans = prop::collection::vec((rows, left_ends, extra_lengths), 0..9);

    spans.prop_map(|spans| {
        spans.into_iter().map(|(y, left, extra)| Span::new(y, left, left + extra)).collect()
    })
}
