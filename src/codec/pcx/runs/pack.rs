//! Packing lines with PCX's run-length coding.
//!
//! A line is scanned in blocks, for the places where runs end. Each run is then written by
//! [`pack_run`], except in a block of only short runs, which [`pack_short_runs`] does all at once.

use super::{COUNT_FLAG, LONGEST_RUN};
use crate::codec::blocks::{BLOCK, bits_where, window_around};

/// A block and the byte after it, which shows whether a run ends with the block's last byte.
const SCAN_INPUT: usize = BLOCK + 1;
/// The longest run that [`pack_short_runs`] can pack.
const LONGEST_SHORT_RUN: usize = 4;
/// How many bytes before its block [`pack_short_runs`] looks at.
const LOOKBEHIND: usize = LONGEST_SHORT_RUN - 1;
/// All the input of [`pack_short_runs`]: the bytes before the block, the block, and one byte after.
const SHORT_RUNS_INPUT: usize = LOOKBEHIND + BLOCK + 1;
/// The output that [`pack_short_runs`] is given. It has room for two bytes at any offset below 256,
/// so that no bounds checks are needed.
const SHORT_RUNS_OUTPUT: usize = 257;

/// Packs one line after another.
pub struct Packer {
    /// Has room for the longest that a packed line can be.
    buffer: Vec<u8>,
}

impl Packer {
    /// Makes a packer for lines of at most `stride` bytes.
    pub fn new(stride: usize) -> Self {
        Self { buffer: vec![0; 2 * stride + SHORT_RUNS_OUTPUT] }
    }

    /// Packs a line, and appends it to `file`.
    pub fn pack(&mut self, line: &[u8], file: &mut Vec<u8>) {
        let output = &mut self.buffer[..];
        let mut written = 0;
        // The start of the first run that has not been written yet.
        let mut run_start = 0;
        let mut block_start = 0;

        while let Some(block) = line[block_start..].first_chunk::<SCAN_INPUT>() {
            let mut run_ends = bits_where(|offset| block[offset] != block[offset + 1]);
            let all_short = are_all_short(run_ends, block_start - run_start);
            // The first block has no bytes before it, so for that one this is `None`.
            let short_runs_input = window_around::<SHORT_RUNS_INPUT>(line, block_start, LOOKBEHIND);
            if all_short
                && let Some(input) = short_runs_input
                && let Some(room) = output[written..].first_chunk_mut::<SHORT_RUNS_OUTPUT>()
            {
                written += pack_short_runs(input, room);
                let bytes_after_last_run = run_ends.leading_zeros() as usize;
                run_start = block_start + BLOCK - bytes_after_last_run;
                run_ends = 0;
            }
            while run_ends != 0 {
                let run_end = block_start + run_ends.trailing_zeros() as usize + 1;
                written += pack_run(line[run_start], run_end - run_start, &mut output[written..]);
                run_start = run_end;
                // This clears the lowest bit that is set.
                run_ends &= run_ends - 1;
            }
            block_start += BLOCK;
        }

        // What is left is too short for a block.
        for last in block_start..line.len() {
            let next = last + 1;
            if line.get(next) != Some(&line[last]) {
                written += pack_run(line[run_start], next - run_start, &mut output[written..]);
                run_start = next;
            }
        }
        file.extend(&output[..written]);
    }
}

/// Whether no run that ends in a block is longer than [`LONGEST_SHORT_RUN`].
///
/// `run_ends` has a bit set for the last byte of each run. The first run has `carried_length` bytes
/// before the block.
#[inline(always)]
fn are_all_short(run_ends: u64, carried_length: usize) -> bool {
    // The last three bytes may start a run that ends in a later block.
    const LAST_THREE: u64 = 0b111 << (BLOCK - 3);
    // This has a bit for each byte whose run ends at it, or at one of the three after it.
    let ends_soon = run_ends | (run_ends >> 1) | (run_ends >> 2) | (run_ends >> 3);
    let first_run_length = carried_length + run_ends.trailing_zeros() as usize + 1;
    (ends_soon | LAST_THREE) == u64::MAX && first_run_length <= LONGEST_SHORT_RUN
}

/// Packs a run of any length, and returns the number of bytes written.
fn pack_run(value: u8, mut length: usize, output: &mut [u8]) -> usize {
    let mut written = 0;
    while length > LONGEST_RUN {
        output[written..written + 2].copy_from_slice(&[COUNT_FLAG | LONGEST_RUN as u8, value]);
        written += 2;
        length -= LONGEST_RUN;
    }

    // A branch that depends on the pixels would often be mispredicted. So two bytes are always
    // stored, and for a literal the count is shifted out and only one of them is counted.
    let is_literal = (length == 1) & (value < COUNT_FLAG);
    let bytes_saved = usize::from(is_literal);
    let count_and_value = (usize::from(value) << 8) | usize::from(COUNT_FLAG) | length;
    let code = (count_and_value >> (8 * bytes_saved)) as u16;
    output[written..written + 2].copy_from_slice(&code.to_le_bytes());
    written + 2 - bytes_saved
}

/// Packs the runs that end in a block, if all of them are short, as they are in a dithered picture.
/// Returns the number of bytes written.
fn pack_short_runs(input: &[u8; SHORT_RUNS_INPUT], output: &mut [u8; SHORT_RUNS_OUTPUT]) -> usize {
    // Each byte is given the code that it would need if it ended a run, and the size of that code
    // is 0 if it does not. The loop uses arithmetic instead of branches, so that it is vectorised.
    let mut first_bytes = [0u8; BLOCK];
    let mut code_sizes = [0u8; BLOCK];
    for offset in 0..BLOCK {
        let here = offset + LOOKBEHIND;
        let value = input[here];
        // Each of these is 1 or 0.
        let equals = |other: usize| u8::from(input[other] == value);
        let at_least_two = equals(here - 1);
        let at_least_three = at_least_two & equals(here - 2);
        let at_least_four = at_least_three & equals(here - 3);
        let ends_run = 1 - equals(here + 1);

        let repeats = at_least_two + at_least_three + at_least_four;
        let is_literal = (repeats == 0) & (value < COUNT_FLAG);
        first_bytes[offset] = if is_literal { value } else { COUNT_FLAG + 1 + repeats };
        code_sizes[offset] = (2 - u8::from(is_literal)) * ends_run;
    }
    let codes: [u16; BLOCK] = std::array::from_fn(|offset| {
        let value = input[offset + LOOKBEHIND];
        u16::from(first_bytes[offset]) | (u16::from(value) << 8)
    });

    // Every code is stored whole, and the next one overwrites whatever of it was not needed.
    let mut written = 0;
    for (code, size) in codes.iter().zip(code_sizes) {
        // The mask changes nothing, but shows the compiler that the offset is within bounds.
        let offset = written & 0xFF;
        output[offset..][..2].copy_from_slice(&code.to_le_bytes());
        written += usize::from(size);
    }
    written
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn pack_by_definition(line: &[u8]) -> Vec<u8> {
        let mut packed = Vec::new();
        for run in line.chunk_by(u8::eq).flat_map(|run| run.chunks(LONGEST_RUN)) {
            match *run {
                [literal] if literal < COUNT_FLAG => packed.push(literal),
                _ => packed.extend([COUNT_FLAG + run.len() as u8, run[0]]),
            }
        }
        packed
    }

    /// Lines of mostly short runs, with values on both sides of the lowest count.
    fn lines() -> impl Strategy<Value = Vec<u8>> {
        let value = COUNT_FLAG - 16..COUNT_FLAG + 16;
        let length = prop_oneof![40 => 1..3usize, 8 => 3..6usize, 1 => 6..140usize];
        let run = (value, length).prop_map(|(value, length)| vec![value; length]);
        prop::collection::vec(run, 1..400).prop_map(|runs| runs.concat())
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn the_fast_path_packs_any_line_as_the_definition_does(line in lines()) {
            let mut file = Vec::new();
            Packer::new(line.len()).pack(&line, &mut file);
            prop_assert_eq!(file, pack_by_definition(&line));
        }
    }
}
