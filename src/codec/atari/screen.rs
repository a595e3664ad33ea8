//! What NEOchrome and Degas share: the ST's three resolutions, and the palette of a screen.

use super::st::{self, PALETTE_BYTES};
use crate::codec::{DecodeContext, EncodeContext, Feature, Result, damaged, unfit};
use crate::picture::{Aspect, Bitmap, Document, OpaqueChunks, Palette, Rgb, Size};

/// The length of a screen, which is the same in every resolution.
pub const SCREEN_BYTES: usize = 32_000;

/// The key for the palette words as they were read.
const PALETTE_KEY: &str = "atari.palette";
const BLACK_WORD: [u8; 2] = [0x00, 0x00];
const WHITE_WORD: [u8; 2] = [0x07, 0x77];

/// One of the ST's video modes.
#[derive(Clone, Copy)]
pub struct Resolution {
    /// The number by which files name it.
    pub number: u8,
    pub size: Size,
    pub plane_count: usize,
}

impl Resolution {
    pub const LOW: Self = Self { number: 0, size: Size::fixed(320, 200), plane_count: 4 };
    pub const MEDIUM: Self = Self { number: 1, size: Size::fixed(640, 200), plane_count: 2 };
    pub const HIGH: Self = Self { number: 2, size: Size::fixed(640, 400), plane_count: 1 };
    const ALL: [Self; 3] = [Self::LOW, Self::MEDIUM, Self::HIGH];

    pub fn from_number(number: u8) -> Result<Self> {
        let found = Self::ALL.into_iter().find(|resolution| resolution.number == number);
        found.ok_or_else(|| damaged(format!("the Atari ST has no resolution {number}")))
    }

    pub fn from_size(size: Size) -> Option<Self> {
        Self::ALL.into_iter().find(|resolution| resolution.size == size)
    }

    pub fn color_count(self) -> usize {
        1 << self.plane_count
    }

    pub fn is_monochrome(self) -> bool {
        self.plane_count == 1
    }
}

/// The two ways in which the monochrome monitor can show a screen.
#[derive(Clone, Copy, PartialEq)]
pub enum Monochrome {
    /// Index 0 is white.
    BlackOnWhite,
    /// Index 0 is black.
    WhiteOnBlack,
}

impl Monochrome {
    /// Reads palette words. The monitor looks only at the lowest bit of the first one.
    fn from_words(words: &[u8]) -> Self {
        let first_word = u16::from_be_bytes([words[0], words[1]]);
        if first_word & 1 != 0 { Self::BlackOnWhite } else { Self::WhiteOnBlack }
    }

    /// Returns the way that is nearest to a palette's first two colours.
    fn nearest_to(palette: &Palette) -> Self {
        if palette[0].luma() > palette[1].luma() { Self::BlackOnWhite } else { Self::WhiteOnBlack }
    }

    pub fn palette(self) -> Palette {
        match self {
            Self::BlackOnWhite => Palette::from(vec![Rgb::WHITE, Rgb::BLACK]),
            Self::WhiteOnBlack => Palette::from(vec![Rgb::BLACK, Rgb::WHITE]),
        }
    }

    fn to_words(self) -> Vec<u8> {
        let mut words = match self {
            Self::BlackOnWhite => [WHITE_WORD, BLACK_WORD].concat(),
            Self::WhiteOnBlack => [BLACK_WORD, WHITE_WORD].concat(),
        };
        words.resize(PALETTE_BYTES, 0);
        words
    }
}

/// Splits bytes into the screen and whatever follows it. In a truncated file, the screen is short.
pub fn split_after_screen(bytes: &[u8]) -> (&[u8], &[u8]) {
    bytes.split_at(bytes.len().min(SCREEN_BYTES))
}

/// Makes the document for a screen, and reports it if `pixels` lacks some rows.
pub fn new_document(
    resolution: Resolution,
    palette_words: &[u8],
    pixels: Vec<u8>,
    context: &mut DecodeContext,
) -> Result<Document> {
    let size = resolution.size;
    context.check_rows_found(size, pixels.len() / size.width() as usize)?;
    let palette = if resolution.is_monochrome() {
        Monochrome::from_words(palette_words).palette()
    } else {
        let all_colors = st::read_palette(palette_words);
        Palette::from(all_colors.colors()[..resolution.color_count()].to_vec())
    };
    let mut document = Document::new(Bitmap::from_pixels(size, pixels), palette);
    document.meta.opaque_chunks.set(PALETTE_KEY, palette_words);
    Ok(document)
}

/// Stores the bytes of a colour animation that is switched on. It names indices, so it is dropped
/// when an edit changes those.
pub fn store_active_animation(chunks: &mut OpaqueChunks, key: &str, bytes: &[u8]) {
    chunks.set_dependent(key, bytes, &[Aspect::Indices], Some("the colour animation"));
}

/// Checks that a bitmap has the size of a resolution, and no more than its colours.
pub fn check_bitmap(
    context: &mut EncodeContext,
    bitmap: &Bitmap,
    resolution: Resolution,
) -> Result<()> {
    if bitmap.size() != resolution.size {
        return Err(unfit(format!(
            "this Atari ST screen is {}, but the picture is {}; use `resize` or `scale` first",
            resolution.size,
            bitmap.size()
        )));
    }
    context.check_color_limit(bitmap, resolution.color_count())
}

/// Returns the picture's palette as 16 words, and reports the colours that they cannot hold.
pub fn palette_words(context: &mut EncodeContext, resolution: Resolution) -> Vec<u8> {
    let document = context.document;
    let original = document.meta.opaque_chunks.get(PALETTE_KEY).unwrap_or_default();
    if !resolution.is_monochrome() {
        return st::write_palette(context, resolution.color_count(), original);
    }

    let monochrome = Monochrome::nearest_to(&document.palette);
    let shown_palette = monochrome.palette();
    let mut color_pairs = document.palette.colors().iter().zip(shown_palette.colors());
    if color_pairs.any(|(color, shown)| color != shown) {
        context.warn_lost(Feature::ExactColors, "the two colours became black and white");
    }
    if original.len() == PALETTE_BYTES && Monochrome::from_words(original) == monochrome {
        original.to_vec()
    } else {
        monochrome.to_words()
    }
}
