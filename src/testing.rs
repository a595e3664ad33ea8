//! What the unit tests of all layers share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::paint::{Region, Span};
use crate::picture::{Bitmap, Depth, Document, Size};

/// Property tests run the same cases every time.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(13),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Bitmaps with lone pixels and runs of all lengths, using indices up to `highest`.
pub fn bitmaps(highest: u8) -> impl Strategy<Value = Bitmap> {
    let length = prop_oneof![6 => 1..3usize, 2 => 3..20usize, 1 => 20..400usize];
    let runs = prop::collection::vec((0..=highest, length), 1..200);
    (1..70u32, 1..24u32, runs).prop_map(|(width, height, runs)| {
        let size = Size::new(width, height).unwrap();
        let pixels = runs.iter().cycle().flat_map(|&(index, length)| vec![index; length]);
        Bitmap::from_pixels(size, pixels.take(size.area()).collect())
    })
}

/// Flat pictures with a palette of `colors` entries that are exact at `depth`.
pub fn documents(colors: usize, depth: Depth) -> impl Strategy<Value = Document> {
    let palette = prop::collection::vec(any::<[u8; 3]>(), colors);
    (bitmaps((colors - 1) as u8), palette).prop_map(move |(bitmap, palette)| {
        Document::new(
            bitmap,
            palette.into_iter().map(|color| depth.snap(crate::picture::Rgb(color))).collect(),
        )
    })
}

pub fn regions() -> impl Strategy<Value = Region> {
    prop::collection::vec((0..3, 0..20, 0..5), 0..9).prop_map(|spans| {
        spans.into_iter().map(|(y, left, more)| Span::new(y, left, left + more)).collect()
    })
}
