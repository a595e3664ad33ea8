//! The Atari ST's palette words and interleaved bit planes.

use crate::codec::text::count;
use crate::codec::{Feature, Writing, bits};
use crate::picture::{Depth, Palette, Rgb};

pub const PALETTE_BYTES: usize = 32;

/// Sixteen words `0RGB` of three bits a channel. The STE adds a lowest bit, at the top of each nibble.
pub fn read_palette(words: &[u8]) -> Palette {
    let nibbles = |&[high, low]: &[u8; 2]| [high & 15, low >> 4, low & 15];
    let colors = words.as_chunks().0.iter().map(nibbles);
    let ste = colors.clone().flatten().any(|nibble| nibble >= 8);
    colors
        .map(|nibbles| {
            if ste {
                Depth::STE.color(nibbles.map(|nibble| (nibble & 7) << 1 | nibble >> 3))
            } else {
                Depth::ST.color(nibbles)
            }
        })
        .collect()
}

/// Words for the first `entries` colours, and a report of those that had to be rounded. A
/// colour that was not edited keeps its word from `old`.
pub fn write_palette(writing: &mut Writing, entries: usize, old: &[u8]) -> Vec<u8> {
    let (palette, before) = (&writing.document.palette, read_palette(old));
    let colors = || (0..entries as u8).map(|index| (index, palette[index]));
    let ste = colors().any(|(_, color)| Depth::ST.snap(color) != color);
    let nibbles = |color: Rgb| {
        if ste {
            Depth::STE.levels(color).map(|level| level >> 1 | (level & 1) << 3)
        } else {
            Depth::ST.levels(color)
        }
    };
    let mut words = old.to_vec();
    words.resize(PALETTE_BYTES, 0);
    if colors().any(|(index, color)| color != before[index]) {
        for (index, color) in colors() {
            let [red, green, blue] = nibbles(color);
            words[2 * usize::from(index)..][..2].copy_from_slice(&[red, green << 4 | blue]);
        }
    }
    let after = read_palette(&words);
    match colors().filter(|&(index, color)| color != after[index]).count() {
        0 => {}
        rounded => writing.lose(
            Feature::ExactColors,
            format!("{} rounded to what the Atari ST can show", count(rounded, "colour")),
        ),
    }
    words
}

/// Expands rows in which every 16 pixels are a word of each plane.
pub fn read_planes(bytes: &[u8], planes: usize) -> Vec<u8> {
    let mut pixels = vec![0; bytes.len().div_ceil(2 * planes) * 16];
    for (sixteen, words) in pixels.chunks_mut(16).zip(bytes.chunks(2 * planes)) {
        words
            .chunks(2)
            .enumerate()
            .for_each(|(plane, word)| bits::merge_plane(word, plane, sixteen));
    }
    pixels
}

pub fn write_planes(pixels: &[u8], planes: usize) -> Vec<u8> {
    let mut bytes = vec![0; pixels.len().div_ceil(16) * 2 * planes];
    for (sixteen, words) in pixels.chunks(16).zip(bytes.chunks_mut(2 * planes)) {
        words
            .chunks_mut(2)
            .enumerate()
            .for_each(|(plane, word)| bits::split_plane(sixteen, plane, word));
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extra_bit_of_the_ste_is_the_lowest() {
        assert_eq!(read_palette(&[7, 0x40]).colors(), [Rgb::hex(0xFF9200)]);
        assert_eq!(read_palette(&[7, 0x8F]).colors(), [Rgb::hex(0xEE11FF)]);
    }
}
