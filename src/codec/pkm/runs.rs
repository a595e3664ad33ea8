//! PKM's packing. Two byte values are set aside as markers: one starts `marker, index, count`,
//! the other `marker, index, count high, count low`. Any other byte is a pixel.

use crate::codec::bytes::{copy_short, fill_short, mask};

pub(super) const MOST_PIXELS_A_BYTE: usize = 65_536 / 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Markers {
    pub byte: u8,
    pub word: u8,
}

impl Markers {
    /// The two values that make the smallest file; among equals, the `preferred` ones.
    pub fn cheapest(pixels: &[u8], preferred: &[u8]) -> Self {
        let waste = waste(pixels);
        let mut values: Vec<u8> = (0..=255).collect();
        values.sort_by_key(|value| (waste[usize::from(*value)], !preferred.contains(value)));
        let swap = preferred == [values[1], values[0]];
        Self { byte: values[usize::from(swap)], word: values[usize::from(!swap)] }
    }
}

/// The bytes that each value would waste as a marker. A marker's own pixels always take a
/// three-byte run, which is two too many for a lone pixel and one for a pair.
fn waste(pixels: &[u8]) -> [u32; 256] {
    let weight = |starts: bool, second: bool, third: bool| {
        u8::from(starts) * (2 * u8::from(!second) + u8::from(second & !third))
    };
    let weight_at = |at: usize| {
        let same =
            |other: Option<usize>| other.and_then(|other| pixels.get(other)) == Some(&pixels[at]);
        weight(!same(at.checked_sub(1)), same(Some(at + 1)), same(Some(at + 2)))
    };
    // Four tables, so that neighbours of one value do not wait on a single counter.
    let (mut tables, mut done) = ([[0u32; 256]; 4], pixels.len().min(1));
    while let Some(block) = pixels.get(done.wrapping_sub(1)..).and_then(<[u8]>::first_chunk::<67>) {
        let mut weights = [0; 64];
        for (at, slot) in weights.iter_mut().enumerate() {
            *slot = weight(
                block[at] != block[at + 1],
                block[at + 1] == block[at + 2],
                block[at + 1] == block[at + 3],
            );
        }
        if weights.iter().fold(0, |any, weight| any | weight) != 0 {
            for (values, weights) in
                block[1..].as_chunks::<4>().0.iter().zip(weights.as_chunks::<4>().0)
            {
                for lane in 0..4 {
                    tables[lane][usize::from(values[lane])] += u32::from(weights[lane]);
                }
            }
        }
        done += 64;
    }
    (0..done.min(1))
        .chain(done..pixels.len())
        .for_each(|at| tables[0][usize::from(pixels[at])] += u32::from(weight_at(at)));
    std::array::from_fn(|value| tables.iter().map(|table| table[value]).sum())
}

/// Unpacks `count` pixels, and tells how many of them the data held.
pub(crate) fn unpack(mut data: &[u8], markers: Markers, count: usize) -> (Vec<u8>, usize) {
    // The spare room is for what short copies overshoot.
    let mut pixels = vec![0; count + 128];
    let mut filled = 0;
    let run = |pixels: &mut [u8], filled: usize, index: u8, length: usize| {
        let length = length.min(count.saturating_sub(filled));
        if length <= 64 {
            fill_short(&mut pixels[filled..], index, length)
        } else {
            pixels[filled..filled + length].fill(index)
        }
        filled + length
    };
    while let Some(block) = data.first_chunk::<132>().filter(|_| filled < count) {
        let (mut marked, mut read) =
            (mask(|at| (block[at] == markers.byte) | (block[at] == markers.word)), 0);
        while marked != 0 && filled < count {
            let at = marked.trailing_zeros() as usize;
            copy_short(&mut pixels[filled..], &block[read..], at - read);
            let long = block[at] != markers.byte;
            let length = if long {
                u16::from_be_bytes([block[at + 2], block[at + 3]])
            } else {
                block[at + 2].into()
            };
            filled = run(&mut pixels, filled + at - read, block[at + 1], length.into());
            read = at + 3 + usize::from(long);
            marked &= !7 << usize::from(long) << at;
        }
        let rest = 64usize.saturating_sub(read);
        copy_short(&mut pixels[filled..], &block[read..], rest);
        (filled, data) = (filled + rest, &data[read + rest..]);
    }
    while filled < count {
        let (index, length, size) = match *data {
            [marker, index, length, ..] if marker == markers.byte => (index, length.into(), 3),
            [marker, index, high, low, ..] if marker == markers.word => {
                (index, u16::from_be_bytes([high, low]), 4)
            }
            [index, ..] if index != markers.byte && index != markers.word => (index, 1, 1),
            _ => break,
        };
        (filled, data) = (run(&mut pixels, filled, index, length.into()), &data[size..]);
    }
    pixels[filled..].iter_mut().take(64).for_each(|overshot| *overshot = 0);
    pixels.truncate(count);
    (pixels, filled.min(count))
}

pub(crate) fn pack(mut pixels: &[u8], markers: Markers, file: &mut Vec<u8>) {
    let is_marker = |index: u8| (index == markers.byte) | (index == markers.word);
    while !pixels.is_empty() {
        // Up to the next marker or run of three, pixels stand for themselves.
        if let Some(block) = pixels.first_chunk::<66>() {
            let plain = mask(|at| {
                is_marker(block[at]) | ((block[at] == block[at + 1]) & (block[at] == block[at + 2]))
            })
            .trailing_zeros() as usize;
            file.extend(&block[..64]);
            file.truncate(file.len() - 64 + plain);
            pixels = &pixels[plain..];
            if plain == 64 {
                continue;
            }
        }
        let (index, length) = (pixels[0], run_length(&pixels[..pixels.len().min(65_535)]));
        let [high, low] = (length as u16).to_be_bytes();
        match length {
            1 | 2 if !is_marker(index) => file.extend(&pixels[..length]),
            ..=255 => file.extend([markers.byte, index, low]),
            _ => file.extend([markers.word, index, high, low]),
        }
        pixels = &pixels[length..];
    }
}

/// How many pixels at the start equal the first, found eight at a time.
fn run_length(pixels: &[u8]) -> usize {
    let (words, rest) = pixels.as_chunks::<8>();
    let differences =
        words.iter().map(|&word| u64::from_le_bytes(word) ^ u64::from_le_bytes([pixels[0]; 8]));
    match differences.enumerate().find(|&(_, difference)| difference != 0) {
        Some((number, difference)) => 8 * number + difference.trailing_zeros() as usize / 8,
        None => 8 * words.len() + rest.iter().take_while(|&&index| index == pixels[0]).count(),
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

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(64))]

        #[test]
        fn the_waste_is_what_the_runs_say(bitmap in crate::testing::bitmaps(5)) {
            let mut expected = [0; 256];
            bitmap.pixels().chunk_by(|a, b| a == b).for_each(|run| expected[usize::from(run[0])] += 3u32.saturating_sub(run.len() as u32));
            proptest::prop_assert_eq!(waste(bitmap.pixels()), expected);
            let count = bitmap.pixels().len();
            proptest::prop_assert_eq!(unpack(&packed(bitmap.pixels(), MARKERS), MARKERS, count), (bitmap.pixels().to_vec(), count));
        }
    }

    #[test]
    fn a_common_index_is_a_free_marker_if_it_only_comes_in_long_runs() {
        let pixels: Vec<u8> = (0..=255)
            .flat_map(|index| vec![index; if index % 100 == 77 { 50 } else { 1 }])
            .collect();
        assert_eq!(Markers::cheapest(&pixels, &[]), Markers { byte: 77, word: 177 });
    }
}
