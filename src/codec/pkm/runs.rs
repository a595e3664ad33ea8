//! PKM's run-length coding.
//!
//! Each file sets two byte values aside as markers, and each marker starts a run:
//!
//! - The byte marker is followed by an index and a length of one byte.
//! - The word marker is followed by an index and a length of two bytes, with the high byte first.
//!
//! Any other byte is a literal, which is the index of one pixel. So pixels whose index is a marker
//! always have to be written as a run.

use crate::codec::blocks::{
    BLOCK, bits_where, clear_excess, copy_short, fill_short, window_around,
};

/// The bytes that a run takes if it starts with the byte marker.
const BYTE_RUN_SIZE: usize = 3;
/// The bytes that a run takes if it starts with the word marker.
const WORD_RUN_SIZE: usize = 4;
/// A bit for each byte of a block, except those of a run with the byte marker at its start.
const BITS_AFTER_BYTE_RUN: u64 = u64::MAX << BYTE_RUN_SIZE;
const LONGEST_RUN: usize = u16::MAX as usize;
/// The most pixels that one byte of packed data can expand to, rounded up.
pub(super) const MAX_PIXELS_PER_BYTE: usize = LONGEST_RUN.div_ceil(WORD_RUN_SIZE);

/// The input that unpacking a block may look at: the block, the rest of a run that starts at its
/// very end, and the excess that a short copy reads after that.
const BLOCK_INPUT: usize = 2 * BLOCK + WORD_RUN_SIZE;
/// The spare room after the last pixel, for the excess that short copies write.
const SPARE_OUTPUT: usize = 2 * BLOCK;

/// How many pixels before a pixel its cost as a marker depends on.
const COST_LOOKBEHIND: usize = 1;
/// How many pixels after a pixel tell whether it starts a run of three.
const LOOKAHEAD: usize = 2;
/// The pixels that costing a block looks at.
const COST_WINDOW: usize = COST_LOOKBEHIND + BLOCK + LOOKAHEAD;
/// The pixels that packing a block looks at.
const PACK_WINDOW: usize = BLOCK + LOOKAHEAD;

/// The two byte values that start runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Markers {
    /// Starts a run whose length is one byte.
    pub byte: u8,
    /// Starts a run whose length is two bytes.
    pub word: u8,
}

impl Markers {
    /// The two values that make the smallest file. Of values that are equally good, those in
    /// `preferred` are chosen, and they keep their roles if both are.
    pub fn cheapest(pixels: &[u8], preferred: &[u8]) -> Self {
        let costs = marker_costs(pixels);
        let mut values: Vec<u8> = (0..=255).collect();
        values.sort_by_key(|value| (costs[usize::from(*value)], !preferred.contains(value)));

        let best = values[0];
        let second_best = values[1];
        if preferred == [second_best, best] {
            Self { byte: second_best, word: best }
        } else {
            Self { byte: best, word: second_best }
        }
    }

    /// Whether `value` is one of the markers. It does not branch, so that loops can be vectorised.
    #[inline(always)]
    fn contains(self, value: u8) -> bool {
        (value == self.byte) | (value == self.word)
    }
}

/// For each value, how many bytes longer the file would be if that value were a marker.
fn marker_costs(pixels: &[u8]) -> [u32; 256] {
    // Neighbouring pixels add to different tables, so that they do not wait for the same counter.
    const LANES: usize = 4;
    let mut tables = [[0u32; 256]; LANES];

    // A pixel's cost depends on the one before it and the two after it. The pixels at both ends
    // lack some of these, so they are left out of the blocks.
    let first_block_start = pixels.len().min(COST_LOOKBEHIND);
    let mut block_start = first_block_start;
    while let Some(window) = window_around::<COST_WINDOW>(pixels, block_start, COST_LOOKBEHIND) {
        let mut costs = [0u8; BLOCK];
        for (offset, cost) in costs.iter_mut().enumerate() {
            let here = offset + COST_LOOKBEHIND;
            let value = window[here];
            let starts_run = window[here - 1] != value;
            let second_is_same = value == window[here + 1];
            let third_is_same = value == window[here + 2];
            *cost = pixel_cost(starts_run, second_is_same, third_is_same);
        }

        // Blocks of long runs cost nothing. Unlike `any`, this test has no branches.
        let mut combined_costs = 0;
        for cost in &costs {
            combined_costs |= cost;
        }
        if combined_costs != 0 {
            let (value_groups, _) = window[COST_LOOKBEHIND..].as_chunks::<LANES>();
            let (cost_groups, _) = costs.as_chunks::<LANES>();
            for (values, costs) in value_groups.iter().zip(cost_groups) {
                for lane in 0..LANES {
                    tables[lane][usize::from(values[lane])] += u32::from(costs[lane]);
                }
            }
        }
        block_start += BLOCK;
    }

    for offset in (0..first_block_start).chain(block_start..pixels.len()) {
        let value = pixels[offset];
        let starts_run = offset == 0 || pixels[offset - 1] != value;
        let second_is_same = pixels.get(offset + 1) == Some(&value);
        let third_is_same = pixels.get(offset + 2) == Some(&value);
        let cost = pixel_cost(starts_run, second_is_same, third_is_same);
        tables[0][usize::from(value)] += u32::from(cost);
    }
    std::array::from_fn(|value| tables.iter().map(|table| table[value]).sum())
}

/// The extra bytes that a run would take if its index were a marker, charged to its first pixel.
///
/// A marker's pixels always take a run of three bytes, which is two too many for a single pixel and
/// one too many for a pair. This does not branch, so that loops can be vectorised.
#[inline(always)]
fn pixel_cost(starts_run: bool, second_is_same: bool, third_is_same: bool) -> u8 {
    let is_single = !second_is_same;
    let is_pair = second_is_same & !third_is_same;
    u8::from(starts_run) * (2 * u8::from(is_single) + u8::from(is_pair))
}

/// Unpacks `count` pixels. Returns them, and how many of them the data held. The rest are zero.
pub(crate) fn unpack(mut data: &[u8], markers: Markers, count: usize) -> (Vec<u8>, usize) {
    let mut pixels = vec![0; count + SPARE_OUTPUT];
    let mut filled = 0;

    // Most of the data is unpacked in blocks. Each pass takes the codes that start in one block.
    while filled < count
        && let Some(block) = data.first_chunk::<BLOCK_INPUT>()
    {
        let mut run_starts = bits_where(|offset| markers.contains(block[offset]));
        let mut read = 0;
        while run_starts != 0 && filled < count {
            let run_start = run_starts.trailing_zeros() as usize;

            let literal_count = run_start - read;
            copy_short(&mut pixels[filled..], &block[read..], literal_count);
            filled += literal_count;

            let is_word_run = block[run_start] != markers.byte;
            let length = if is_word_run {
                u16::from_be_bytes([block[run_start + 2], block[run_start + 3]])
            } else {
                block[run_start + 2].into()
            };
            let index = block[run_start + 1];
            filled = fill_run(&mut pixels, filled, index, length.into(), count);

            let extra_size = usize::from(is_word_run);
            read = run_start + BYTE_RUN_SIZE + extra_size;

            // The bits of all the run's bytes are cleared, since they may look like markers. A
            // single shift by `read` would overflow for a run that reaches the block's end.
            let bits_after_run = BITS_AFTER_BYTE_RUN << extra_size;
            run_starts &= bits_after_run << run_start;
        }

        let literal_count = BLOCK.saturating_sub(read);
        copy_short(&mut pixels[filled..], &block[read..], literal_count);
        filled += literal_count;
        data = &data[read + literal_count..];
    }

    // What is left is too short for a block.
    while filled < count
        && let Some(code) = Code::read(data, markers)
    {
        filled = fill_run(&mut pixels, filled, code.index, code.length.into(), count);
        data = &data[code.size..];
    }

    clear_excess(&mut pixels[filled..]);
    pixels.truncate(count);
    (pixels, filled.min(count))
}

/// Writes a run at `start`, cut off at `limit`, and returns the offset after it.
#[inline(always)]
fn fill_run(pixels: &mut [u8], start: usize, index: u8, length: usize, limit: usize) -> usize {
    let length = length.min(limit.saturating_sub(start));
    if length <= BLOCK {
        fill_short(&mut pixels[start..], index, length);
    } else {
        pixels[start..start + length].fill(index);
    }
    start + length
}

/// A run or a literal in the packed data.
struct Code {
    index: u8,
    /// The number of pixels that it stands for.
    length: u16,
    /// The number of bytes that it takes.
    size: usize,
}

impl Code {
    /// Reads the code at the start of `data`, or returns `None` if there is no complete one.
    fn read(data: &[u8], markers: Markers) -> Option<Self> {
        match *data {
            [marker, index, length, ..] if marker == markers.byte => {
                Some(Self { index, length: length.into(), size: BYTE_RUN_SIZE })
            }
            [marker, index, high, low, ..] if marker == markers.word => {
                Some(Self { index, length: u16::from_be_bytes([high, low]), size: WORD_RUN_SIZE })
            }
            [index, ..] if !markers.contains(index) => Some(Self { index, length: 1, size: 1 }),
            _ => None,
        }
    }
}

/// Packs the pixels, and appends them to `file`.
pub(crate) fn pack(mut pixels: &[u8], markers: Markers, file: &mut Vec<u8>) {
    while !pixels.is_empty() {
        // Up to the next marker or run of three, the pixels are literals.
        if let Some(block) = pixels.first_chunk::<PACK_WINDOW>() {
            let run_starts = bits_where(|offset| {
                let index = block[offset];
                let starts_three = (index == block[offset + 1]) & (index == block[offset + 2]);
                markers.contains(index) | starts_three
            });
            let literal_count = run_starts.trailing_zeros() as usize;

            // Appending a whole block and taking some back is faster than a copy of varying length.
            file.extend(&block[..BLOCK]);
            file.truncate(file.len() - BLOCK + literal_count);
            pixels = &pixels[literal_count..];
            if literal_count == BLOCK {
                continue;
            }
        }

        let index = pixels[0];
        let length = run_length(&pixels[..pixels.len().min(LONGEST_RUN)]);
        let [high, low] = (length as u16).to_be_bytes();
        match length {
            1 | 2 if !markers.contains(index) => file.extend(&pixels[..length]),
            ..=255 => file.extend([markers.byte, index, low]),
            _ => file.extend([markers.word, index, high, low]),
        }
        pixels = &pixels[length..];
    }
}

/// The number of pixels at the start that equal the first. They are compared eight at a time.
fn run_length(pixels: &[u8]) -> usize {
    let index = pixels[0];
    let eight_equal = u64::from_le_bytes([index; 8]);
    let (groups, rest) = pixels.as_chunks::<8>();
    for (number, &group) in groups.iter().enumerate() {
        let differing_bits = u64::from_le_bytes(group) ^ eight_equal;
        if differing_bits != 0 {
            let equal_in_group = differing_bits.trailing_zeros() as usize / 8;
            return 8 * number + equal_in_group;
        }
    }
    let equal_in_rest = rest.iter().take_while(|&&other| other == index).count();
    8 * groups.len() + equal_in_rest
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{bitmaps, seeded};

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

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn a_marker_costs_what_its_runs_lack_of_three_pixels(bitmap in bitmaps(5)) {
            let mut expected = [0; 256];
            for run in bitmap.pixels().chunk_by(u8::eq) {
                expected[usize::from(run[0])] += BYTE_RUN_SIZE.saturating_sub(run.len()) as u32;
            }
            prop_assert_eq!(marker_costs(bitmap.pixels()), expected);
        }

        #[test]
        fn unpacking_reverses_packing(bitmap in bitmaps(5)) {
            let pixels = bitmap.pixels();
            let (unpacked, found) = unpack(&packed(pixels, MARKERS), MARKERS, pixels.len());
            prop_assert_eq!(unpacked, pixels);
            prop_assert_eq!(found, pixels.len());
        }
    }

    #[test]
    fn a_common_index_is_a_free_marker_if_it_only_comes_in_long_runs() {
        let mut pixels = Vec::new();
        for index in 0..=255 {
            let length = if index == 77 || index == 177 { 50 } else { 1 };
            pixels.extend(vec![index; length]);
        }
        assert_eq!(Markers::cheapest(&pixels, &[]), Markers { byte: 77, word: 177 });
    }
}
