//! Pictures made up for tests and benchmarks.

use dacpaint::picture::{Bitmap, Depth, Document, Palette, Rgb, Size};

/// The same pseudo-random numbers every time.
pub fn random(mut state: u64) -> impl FnMut() -> u32 {
    move || {
        state =
            state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as u32
    }
}

/// Colours of three digits a channel, which are the dearest to send.
fn bright_palette() -> Palette {
    let mut next = random(1);
    (0..256).map(|_| Rgb([(); 3].map(|()| Depth::VGA.widen(25 + (next() % 39) as u8)))).collect()
}

pub fn from_fn(width: u32, height: u32, mut index_at: impl FnMut(u32, u32) -> u32) -> Document {
    let mut bitmap = Bitmap::new(Size::new(width, height).unwrap(), 0);
    for (place, pixel) in (0..).zip(bitmap.pixels_mut()) {
        *pixel = index_at(place % width, place / width) as u8;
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
