//! Unpacking PCX's run-length coding.
//!
//! [`unpack_bytewise`] is the plain definition. Everything else here is a faster way to do the same
//! for the bulk of the data: in blocks, and on several threads.

use std::ops::{AddAssign, ControlFlow};

use super::{COUNT_FLAG, MAX_EXPANSION};
use crate::codec::blocks::{BLOCK, bits_where, clear_excess, copy_short, fill_short};
use crate::codec::parallel;

/// The bytes that a run takes: its count and its value.
const RUN_SIZE: usize = 2;
/// A bit for each byte of a block, except those of a run at its start.
const BITS_AFTER_RUN: u64 = u64::MAX << RUN_SIZE;

/// The input that [`unpack_block`] may look at: the block, the value of a run that starts at its
/// very end, and the excess that a short copy reads after that.
const BLOCK_INPUT: usize = 2 * BLOCK + RUN_SIZE;
/// The output that [`unpack_block`] may write to, including the excess of short copies.
const BLOCK_OUTPUT: usize = BLOCK * MAX_EXPANSION + 3 * BLOCK;

/// Each thread unpacks about this many bytes at a time.
const PART_LENGTH: usize = 1 << 16;
/// Data that expands by more than this is unpacked on one thread. It has long runs, which are
/// unpacked as fast as the results of other threads could be copied.
const MAX_PARALLEL_EXPANSION: usize = 4;

/// How many bytes have been read from the packed data, and how many written to the output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub read: usize,
    pub written: usize,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, more: Self) {
        self.read += more.read;
        self.written += more.written;
    }
}

/// Fills `output` as far as the data goes. Runs may cross from one line to the next, and the last
/// may be too long, as both happen in real files.
pub fn unpack(data: &[u8], output: &mut [u8]) -> Counts {
    let mut counts = Counts::default();
    if output.len() < MAX_PARALLEL_EXPANSION * data.len() {
        counts = unpack_in_parallel(data, output);
    }
    counts += unpack_on_this_thread(&data[counts.read..], &mut output[counts.written..]);
    counts
}

/// Unpacks the start of the data in parts. It stops before the first part that expands too much or
/// that reaches the end of `output`.
fn unpack_in_parallel(data: &[u8], output: &mut [u8]) -> Counts {
    let mut counts = Counts::default();
    let append = |part: &&[u8], unpacked: Option<Vec<u8>>| {
        let Some(unpacked) = unpacked else { return ControlFlow::Break(()) };
        let end = counts.written + unpacked.len();
        if end >= output.len() {
            return ControlFlow::Break(());
        }
        output[counts.written..end].copy_from_slice(&unpacked);
        counts += Counts { read: part.len(), written: unpacked.len() };
        ControlFlow::Continue(())
    };
    parallel::map_in_order(&split_into_parts(data), |part| unpack_part(part), append);
    counts
}

/// Splits the data into parts that can be unpacked independently. What is left at the end, being
/// too short for a part, is not included.
fn split_into_parts(mut data: &[u8]) -> Vec<&[u8]> {
    let mut parts = Vec::new();
    while let Some(tail) = data.get(PART_LENGTH..) {
        // Whether it is a literal or the value of a run, a byte that is no count ends a code.
        let Some(code_end) = tail.iter().position(|&byte| byte < COUNT_FLAG) else { break };
        let (part, rest) = data.split_at(PART_LENGTH + code_end + 1);
        parts.push(part);
        data = rest;
    }
    parts
}

/// Unpacks a part into a buffer of its own, or returns `None` if it expands too much.
fn unpack_part(part: &[u8]) -> Option<Vec<u8>> {
    // The unpacked length is not known in advance, so a small buffer is tried first.
    for expansion in [2, 2 * MAX_PARALLEL_EXPANSION] {
        let mut buffer = vec![0; expansion * part.len()];
        let written = unpack_on_this_thread(part, &mut buffer).written;
        if written < buffer.len() {
            buffer.truncate(written);
            return Some(buffer);
        }
    }
    None
}

/// Unpacks in blocks while both slices have enough left for one, and then byte by byte.
fn unpack_on_this_thread(data: &[u8], output: &mut [u8]) -> Counts {
    let mut counts = Counts::default();
    while let Some(block) = data[counts.read..].first_chunk::<BLOCK_INPUT>()
        && let Some(room) = output[counts.written..].first_chunk_mut::<BLOCK_OUTPUT>()
    {
        counts += unpack_block(block, room);
    }
    clear_excess(&mut output[counts.written..]);

    counts += unpack_bytewise(&data[counts.read..], &mut output[counts.written..]);
    counts
}

/// Unpacks the codes that start in the first [`BLOCK`] bytes of `input`.
fn unpack_block(input: &[u8; BLOCK_INPUT], output: &mut [u8; BLOCK_OUTPUT]) -> Counts {
    let mut run_starts = bits_where(|offset| input[offset] >= COUNT_FLAG);
    let mut read = 0;
    let mut written = 0;
    while run_starts != 0 {
        let run_start = run_starts.trailing_zeros() as usize;

        let literal_count = run_start - read;
        copy_short(&mut output[written..], &input[read..], literal_count);
        written += literal_count;

        let run_length = usize::from(input[run_start] & !COUNT_FLAG);
        fill_short(&mut output[written..], input[run_start + 1], run_length);
        written += run_length;
        read = run_start + RUN_SIZE;

        // The bit of the value is cleared with that of the count, since it may look like one.
        run_starts &= BITS_AFTER_RUN << run_start;
    }

    let literal_count = BLOCK.saturating_sub(read);
    copy_short(&mut output[written..], &input[read..], literal_count);
    Counts { read: read + literal_count, written: written + literal_count }
}

/// Unpacks one code at a time, until the data ends or `output` is full.
fn unpack_bytewise(data: &[u8], output: &mut [u8]) -> Counts {
    let mut read = 0;
    let mut written = 0;
    while written < output.len() {
        match data[read..] {
            [count @ COUNT_FLAG..=255, value, ..] => {
                let run_length = usize::from(count - COUNT_FLAG);
                let end = output.len().min(written + run_length);
                output[written..end].fill(value);
                written = end;
                read += RUN_SIZE;
            }
            [literal @ 0..COUNT_FLAG, ..] => {
                output[written] = literal;
                written += 1;
                read += 1;
            }
            _ => break,
        }
    }
    Counts { read, written }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    fn unpack_by_definition(data: &[u8]) -> Vec<u8> {
        let mut unpacked = Vec::new();
        let mut bytes = data.iter().copied();
        while let Some(byte) = bytes.next() {
            if byte < COUNT_FLAG {
                unpacked.push(byte);
            } else if let Some(value) = bytes.next() {
                unpacked.extend(vec![value; usize::from(byte - COUNT_FLAG)]);
            }
        }
        unpacked
    }

    /// Any bytes, with many counts for short runs among them.
    fn packed_data() -> impl Strategy<Value = Vec<u8>> {
        let byte = prop_oneof![any::<u8>(), COUNT_FLAG..COUNT_FLAG + 4];
        prop::collection::vec(byte, 0..900)
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn the_fast_path_unpacks_any_bytes_as_the_definition_does(data in packed_data()) {
            let mut expected = unpack_by_definition(&data);
            let mut output = vec![0; 30_000];
            prop_assert_eq!(unpack(&data, &mut output).written, expected.len());

            expected.resize(output.len(), 0);
            prop_assert_eq!(output, expected);
        }
    }

    #[test]
    fn unpacking_in_parallel_changes_nothing() {
        let noise = (0..6 * PART_LENGTH as u32).map(|i| (i.wrapping_mul(0x9E37_79B1) >> 24) as u8);
        // Only data with short runs is unpacked in parallel.
        let shorten_run = |byte| if byte >= COUNT_FLAG { byte & (COUNT_FLAG | 3) } else { byte };
        let data: Vec<u8> = noise.map(shorten_run).collect();

        for length in [PART_LENGTH, 3 * PART_LENGTH + 7, 9 * PART_LENGTH] {
            let mut in_parallel = vec![0; length];
            let mut on_one_thread = vec![0; length];
            let counts = unpack(&data, &mut in_parallel);
            assert_eq!(counts, unpack_on_this_thread(&data, &mut on_one_thread));
            assert!(in_parallel == on_one_thread);
        }
    }
}
