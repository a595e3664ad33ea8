//! Pictures made up for tests and benchmarks.

use dacpaint::picture::{Bitmap, Depth, Document, Palette, Rgb, Size};

/// A linear congruential generator, which gives the same numbers for the same first `state`.
pub fn random(mut state: u64) -> impl FnMut() -> u32 {
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as u32
    }
}

/// Colours of three digits a channel, which take the most bytes to send.
fn bright_palette() -> Palette {
    let mut next = random(1);
    // The VGA's levels from 25 to 63 widen to 101 and above.
    let mut channel = || Depth::VGA.widen(25 + (next() % 39) as u8);
    (0..256).map(|_| Rgb([channel(), channel(), channel()])).collect()
}

/// A picture whose colour index at each x and y is the low byte of `index_at`.
pub fn from_fn(width: u32, height: u32, mut index_at: impl FnMut(u32, u32) -> u32) -> Document {
    let mut bitmap = Bitmap::new(Size::new(width, height).unwrap(), 0);
    for (offset, pixel) in (0..).zip(bitmap.pixels_mut()) {
        *pixel = index_at(offset % width, offset / width) as u8;
    }
    Document::new(bitmap, bright_palette())
}

/// A slope through all 256 indices, with each pixel up to seven off: hardly any runs.
pub fn dithered(width: u32, height: u32) -> Document {
    let mut next = random(2);
    from_fn(width, height, |x, y| (x + y) * 256 / (width + height) + next() % 8)
}

/// Large areas of one index.
pub fn flat(width: u32, height: u32) -> Document {
    from_fn(width, height, |x, y| x / 200 + y / 150 * 7)
}
