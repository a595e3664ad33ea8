//! PKM's packing. Two byte values are set aside as markers: one starts `marker, index, count`,
//! the other `marker, index, count high, count low`. Any other byte is a pixel.

use crate::codec::bytes::run_length;

pub(super) const MOST_PIXELS_A_BYTE: usize = 65_536 / 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Markers {
    pub byte: u8,
    pub word: u8,
}

impl Markers {
    /// The two values that make the smallest file; among equals, the `preferred` ones.
    pub fn cheapest(pixels: &[u8], preferred: &[u8]) -> Self {
        // A marker's own pixels always take a three-byte run, which wastes two bytes on a
        // lone pixel and one on a pair.
        let mut waste = [0u32; 256];
        for run in pixels.chunk_by(|a, b| a == b) {
            waste[usize::from(run[0])] += 3usize.saturating_sub(run.len()) as u32;
        }
        let mut values: Vec<u8> = (0..=255).collect();
        values.sort_by_key(|value| (waste[usize::from(*value)], !preferred.contains(value)));
        let swap = preferred == [values[1], values[0]];
        Self { byte: values[usize::from(swap)], word: values[usize::from(!swap)] }
    }
}

/// Unpacks `count` pixels, and tells how many of them the data held.
pub(crate) fn unpack(mut data: &[u8], markers: Markers, count: usize) -> (Vec<u8>, usize) {
    let mut pixels = vec![0; count];
    let mut filled = 0;
    while filled < count {
        let (index, length, size) = match *data {
            [marker, index, length, ..] if marker == markers.byte => (index, length.into(), 3),
            [marker, index, high, low, ..] if marker == markers.word => {
                (index, u16::from_be_bytes([high, low]), 4)
            }
            [index, ..] if index != markers.byte && index != markers.word => (index, 1, 1),
            _ => break,
        };
        let end = count.min(filled + usize::from(length));
        pixels[filled..end].fill(index);
        (filled, data) = (end, &data[size..]);
    }
    (pixels, filled)
}

pub(crate) fn pack(mut pixels: &[u8], markers: Markers, file: &mut Vec<u8>) {
    while let [index, ..] = *pixels {
        let length = run_length(&pixels[..pixels.len().min(65_535)]);
        let [high, low] = (length as u16).to_be_bytes();
        match length {
            1 | 2 if index != markers.byte && index != markers.word => {
                file.extend(&pixels[..length])
            }
            ..=255 => file.extend([markers.byte, index, low]),
            _ => file.extend([markers.word, index, high, low]),
        }
        pixels = &pixels[length..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MARKERS: Markers = Markers { byte: 1, word: 2 };

    fn packed(pixels: &[u8], markers: Markers) -> Vec<u8> {
        let mut file = Vec::new();
        pack(pixels, markers, &mut file);
        file
    }

    #[test]
    fn the_examples_of_the_specification() {
        let data = [4, 3, 1, 5, 6, 3, 2, 0, 1, 0x2C];
        let pixels = [&[4, 3, 5, 5, 5, 5, 5, 5, 3][..], &[0; 300]].concat();
        assert_eq!(unpack(&data, MARKERS, 309), (pixels.clone(), 309));
        assert_eq!(packed(&pixels, MARKERS), data);
        assert_eq!(packed(&[0; 65_635], MARKERS), [2, 0, 0xFF, 0xFF, 1, 0, 0x64]);
        assert_eq!(packed(&[9], Markers { byte: 9, word: 2 }), [9, 9, 1]);
        assert_eq!(packed(&[9, 9], Markers { byte: 9, word: 2 }), [9, 9, 2]);
        assert_eq!(packed(&[7, 7], MARKERS), [7, 7]);
    }

    #[test]
    fn a_common_index_is_a_free_marker_if_it_only_comes_in_long_runs() {
        let pixels: Vec<u8> = (0..=255)
            .flat_map(|index| vec![index; if index % 100 == 77 { 50 } else { 1 }])
            .collect();
        assert_eq!(Markers::cheapest(&pixels, &[]), Markers { byte: 77, word: 177 });
    }
}
