//! The Atari ST's palette words and interleaved bit planes.
//!
//! A colour is a big-endian word with the nibbles `0RGB`. The ST uses the low three bits of each
//! nibble. The STE has a fourth bit, which is the least significant but is stored at the top.

use crate::codec::text::count;
use crate::codec::{EncodeContext, Feature, bits};
use crate::picture::{Depth, Palette, Rgb};

/// The length of a whole palette, which is 16 words.
pub const PALETTE_BYTES: usize = 32;
const WORD_BYTES: usize = 2;
const PIXELS_PER_WORD: usize = 16;
/// The bit of a nibble that only the STE has.
const STE_BIT: u8 = 0b1000;

/// Which machine a palette is for.
#[derive(Clone, Copy)]
enum Model {
    /// Three bits per channel.
    St,
    /// Four bits per channel.
    Ste,
}

impl Model {
    fn color(self, word: [u8; 2]) -> Rgb {
        match self {
            Self::St => Depth::ST.color(nibbles(word)),
            Self::Ste => Depth::STE.color(nibbles(word).map(ste_nibble_to_level)),
        }
    }

    fn word(self, color: Rgb) -> [u8; 2] {
        let [red, green, blue] = match self {
            Self::St => Depth::ST.levels(color),
            Self::Ste => Depth::STE.levels(color).map(ste_level_to_nibble),
        };
        [red, (green << 4) | blue]
    }
}

/// Returns a word's nibbles for red, green and blue.
fn nibbles([red, green_blue]: [u8; 2]) -> [u8; 3] {
    [red & 0x0F, green_blue >> 4, green_blue & 0x0F]
}

fn ste_nibble_to_level(nibble: u8) -> u8 {
    ((nibble & !STE_BIT) << 1) | (nibble >> 3)
}

fn ste_level_to_nibble(level: u8) -> u8 {
    (level >> 1) | ((level & 1) << 3)
}

/// Reads palette words. They are taken to be the STE's if any of them uses its extra bit.
pub fn read_palette(bytes: &[u8]) -> Palette {
    let (words, _) = bytes.as_chunks::<2>();
    let uses_ste_bit = words.iter().copied().flat_map(nibbles).any(|nibble| nibble & STE_BIT != 0);
    let model = if uses_ste_bit { Model::Ste } else { Model::St };
    words.iter().map(|&word| model.color(word)).collect()
}

/// Returns 16 palette words that start with the picture's first `color_count` colours, and reports
/// any that had to be rounded.
///
/// `original` has the words that were read, if any. Those after the picture's colours stay as they
/// were, and if no colour was edited, all of them do.
pub fn write_palette(context: &mut EncodeContext, color_count: usize, original: &[u8]) -> Vec<u8> {
    let colors = &context.document.palette.table()[..color_count];
    let mut bytes = original.to_vec();
    bytes.resize(PALETTE_BYTES, 0);

    if count_differences(colors, &read_palette(original)) > 0 {
        let fits_st = colors.iter().all(|&color| Depth::ST.snap(color) == color);
        let model = if fits_st { Model::St } else { Model::Ste };
        let (words, _) = bytes.as_chunks_mut::<2>();
        for (word, &color) in words.iter_mut().zip(colors) {
            *word = model.word(color);
        }
    }

    let rounded_count = count_differences(colors, &read_palette(&bytes));
    if rounded_count > 0 {
        context.warn_lost(
            Feature::ExactColors,
            format!("{} rounded to what the Atari ST can show", count(rounded_count, "colour")),
        );
    }
    bytes
}

/// Counts the colours that differ from the palette's entry with the same index.
fn count_differences(colors: &[Rgb], palette: &Palette) -> usize {
    colors.iter().zip(palette.table()).filter(|&(&color, entry)| color != entry).count()
}

/// Expands interleaved planes to an index for each pixel. Each group of 16 pixels is stored as a
/// word of each plane, starting with the plane of the lowest bit.
pub fn read_planes(bytes: &[u8], plane_count: usize) -> Vec<u8> {
    let group_bytes = WORD_BYTES * plane_count;
    let group_count = bytes.len().div_ceil(group_bytes);
    let mut pixels = vec![0; group_count * PIXELS_PER_WORD];
    for (group, words) in pixels.chunks_mut(PIXELS_PER_WORD).zip(bytes.chunks(group_bytes)) {
        for (plane, word) in words.chunks(WORD_BYTES).enumerate() {
            bits::merge_plane(word, plane, group);
        }
    }
    pixels
}

/// Packs indices into interleaved planes, as [`read_planes`] takes them.
pub fn write_planes(pixels: &[u8], plane_count: usize) -> Vec<u8> {
    let group_bytes = WORD_BYTES * plane_count;
    let group_count = pixels.len().div_ceil(PIXELS_PER_WORD);
    let mut bytes = vec![0; group_count * group_bytes];
    for (group, words) in pixels.chunks(PIXELS_PER_WORD).zip(bytes.chunks_mut(group_bytes)) {
        for (plane, word) in words.chunks_mut(WORD_BYTES).enumerate() {
            bits::split_plane(group, plane, word);
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extra_bit_of_the_ste_is_the_lowest() {
        assert_eq!(read_palette(&[0x07, 0x40]).colors(), [Rgb::hex(0xFF9200)]);
        assert_eq!(read_palette(&[0x07, 0x8F]).colors(), [Rgb::hex(0xEE11FF)]);
    }
}
