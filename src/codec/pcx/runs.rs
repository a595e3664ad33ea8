//! PCX's run-length coding: a byte from C0h up holds a count, and the next byte repeats.

use crate::codec::bytes::{copy_short, fill_short, mask};
use crate::codec::parallel;
use std::ops::ControlFlow;

const RUN: u8 = 0xC0;
const LONGEST: usize = 63;
pub(super) const MOST_BYTES_A_BYTE: usize = 32;
/// The room that a block of 64 bytes may need when unpacked, with the overshoot of short copies.
const BLOCK_ROOM: usize = 64 * MOST_BYTES_A_BYTE + 192;

/// About so many bytes are unpacked at a time, where they grow at most so many times.
const PART: usize = 1 << 16;
const MOST_GROWTH: usize = 4;

/// Two bytes at any offset that fits a byte, so that packing a block needs no bounds checks.
const SHORT_ROOM: usize = 257;

/// Fills `lines` as far as the data goes, and returns the bytes written and read. Real files
/// have runs that cross planes and rows, and a last run that overshoots.
pub(super) fn unpack(data: &[u8], lines: &mut [u8]) -> (usize, usize) {
    let (mut written, mut read) = (0, 0);
    // Long runs are unpacked as fast as they could be copied.
    if lines.len() < MOST_GROWTH * data.len() {
        parallel::in_order(
            &parts(data),
            |part| unpack_part(part),
            |part, unpacked| {
                let Some(unpacked) =
                    unpacked.filter(|unpacked| written + unpacked.len() < lines.len())
                else {
                    return ControlFlow::Break(());
                };
                lines[written..][..unpacked.len()].copy_from_slice(&unpacked);
                (written, read) = (written + unpacked.len(), read + part.len());
                ControlFlow::Continue(())
            },
        );
    }
    let rest = unpack_in_turn(&data[read..], &mut lines[written..]);
    (written + rest.0, read + rest.1)
}

/// The data but for its end, cut after bytes that are no counts, since a code surely ends there.
fn parts(mut data: &[u8]) -> Vec<&[u8]> {
    let next = || {
        let more = data.get(PART..)?.iter().position(|&byte| byte < RUN)?;
        data.split_off(..=PART + more)
    };
    std::iter::from_fn(next).collect()
}

/// None if it grows too much.
fn unpack_part(part: &[u8]) -> Option<Vec<u8>> {
    [2, 2 * MOST_GROWTH].into_iter().find_map(|growth| {
        let mut unpacked = vec![0; growth * part.len()];
        let (written, _) = unpack_in_turn(part, &mut unpacked);
        let fits = written < unpacked.len();
        unpacked.truncate(written);
        fits.then_some(unpacked)
    })
}

fn unpack_in_turn(data: &[u8], lines: &mut [u8]) -> (usize, usize) {
    let (mut written, mut read) = (0, 0);
    while let (Some(block), Some(room)) =
        (data[read..].first_chunk(), lines[written..].first_chunk_mut())
    {
        let (more_written, more_read) = unpack_block(block, room);
        (written, read) = (written + more_written, read + more_read);
    }
    // What short copies left beyond the end must not pass for pixels of a truncated file.
    lines[written..].iter_mut().take(64).for_each(|byte| *byte = 0);
    while written < lines.len() {
        let (value, length, size) = match data[read..] {
            [count @ RUN..=255, value, ..] => (value, usize::from(count - RUN), 2),
            [value @ 0..RUN, ..] => (value, 1, 1),
            _ => break,
        };
        let end = lines.len().min(written + length);
        lines[written..end].fill(value);
        (written, read) = (end, read + size);
    }
    (written, read)
}

/// Unpacks what starts in the first 64 bytes of `block`.
fn unpack_block(block: &[u8; 130], room: &mut [u8; BLOCK_ROOM]) -> (usize, usize) {
    let (mut counts, mut written, mut read) = (mask(|at| block[at] >= RUN), 0, 0);
    while counts != 0 {
        let at = counts.trailing_zeros() as usize;
        copy_short(&mut room[written..], &block[read..], at - read);
        written += at - read;
        let length = usize::from(block[at] & !RUN);
        fill_short(&mut room[written..], block[at + 1], length);
        (written, read) = (written + length, at + 2);
        // The byte after a count is a value, however it looks.
        counts &= !3 << at;
    }
    let rest = 64usize.saturating_sub(read);
    copy_short(&mut room[written..], &block[read..], rest);
    (written + rest, read + rest)
}

/// Packs one line after another, with a buffer for the longest that a line can become.
pub(super) struct Packer(Vec<u8>);

impl Packer {
    pub fn new(stride: usize) -> Self {
        Self(vec![0; 2 * stride + SHORT_ROOM])
    }

    pub fn pack(&mut self, line: &[u8], file: &mut Vec<u8>) {
        // The run that is open began at `start`.
        let (out, mut written, mut start, mut done) = (&mut self.0[..], 0, 0, 0);
        while let Some(block) = line[done..].first_chunk::<65>() {
            let mut ends = mask(|at| block[at] != block[at + 1]);
            let all_short = ends | ends >> 1 | ends >> 2 | ends >> 3 | 7 << 61 == u64::MAX
                && done - start + (ends.trailing_zeros() as usize) < 4;
            let around = line.get(done.wrapping_sub(3)..).and_then(<[u8]>::first_chunk);
            if let (true, Some(around), Some(room)) =
                (all_short, around, out[written..].first_chunk_mut())
            {
                written += pack_short_runs(around, room);
                (start, ends) = (done + 64 - ends.leading_zeros() as usize, 0);
            }
            while ends != 0 {
                let end = done + ends.trailing_zeros() as usize + 1;
                written += pack_run(line[start], end - start, &mut out[written..]);
                (start, ends) = (end, ends & (ends - 1));
            }
            done += 64;
        }
        for end in (done + 1..=line.len()).filter(|&end| line.get(end) != Some(&line[end - 1])) {
            written += pack_run(line[start], end - start, &mut out[written..]);
            start = end;
        }
        file.extend(&out[..written]);
    }
}

/// Returns the bytes written.
fn pack_run(value: u8, mut length: usize, out: &mut [u8]) -> usize {
    let mut written = 0;
    while length > LONGEST {
        out[written..written + 2].copy_from_slice(&[RUN | LONGEST as u8, value]);
        (written, length) = (written + 2, length - LONGEST);
    }
    // Both bytes are always stored, so that no branch depends on the pixels.
    let plain = usize::from((length == 1) & (value < RUN));
    let pair = (usize::from(value) << 8 | usize::from(RUN) | length) >> (8 * plain);
    out[written..written + 2].copy_from_slice(&(pair as u16).to_le_bytes());
    written + 2 - plain
}

/// Packs the runs that end in a block of 64 bytes, none longer than four, as in dithering.
/// `around` has three bytes before the block and one after. Returns the bytes written.
fn pack_short_runs(around: &[u8; 68], room: &mut [u8; SHORT_ROOM]) -> usize {
    // Each byte gets a code as if it ended a run, in a loop that the compiler vectorises.
    let (mut firsts, mut sizes) = ([0u8; 64], [0u8; 64]);
    for at in 0..64 {
        let value = around[at + 3];
        let same = |other: usize| u8::from(around[at + other] == value);
        let repeats = same(2) + (same(2) & same(1)) + (same(2) & same(1) & same(0));
        let plain = (repeats == 0) & (value < RUN);
        firsts[at] = if plain { value } else { RUN + 1 + repeats };
        sizes[at] = (2 - u8::from(plain)) * (1 - same(4));
    }
    let codes: [u16; 64] =
        std::array::from_fn(|at| u16::from(firsts[at]) | u16::from(around[at + 3]) << 8);
    let mut written = 0;
    for (code, size) in codes.iter().zip(sizes) {
        room[written & 0xFF..][..2].copy_from_slice(&code.to_le_bytes());
        written += usize::from(size);
    }
    written
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn the_fast_path_unpacks_any_bytes_as_the_definition_does(data in prop::collection::vec(prop_oneof![any::<u8>(), 0xC0..0xC4u8], 0..900)) {
            let (mut expected, mut bytes) = (Vec::new(), data.iter().copied());
            while let Some(byte) = bytes.next() {
                expected.extend(if byte < RUN { vec![byte] } else { bytes.next().map_or(vec![], |value| vec![value; usize::from(byte - RUN)]) });
            }
            let mut lines = vec![0; 30_000];
            prop_assert_eq!(unpack(&data, &mut lines).0, expected.len());
            expected.resize(lines.len(), 0);
            prop_assert_eq!(lines, expected);
        }

        #[test]
        fn the_fast_path_packs_any_line_as_the_definition_does(runs in prop::collection::vec((0xB0..0xD0u8, prop_oneof![40 => 1..3usize, 8 => 3..6usize, 1 => 6..140usize]), 1..400)) {
            let line: Vec<u8> = runs.iter().flat_map(|&(value, length)| vec![value; length]).collect();
            let code = |run: &[u8]| match *run {
                [value @ ..RUN] => vec![value],
                _ => vec![RUN + run.len() as u8, run[0]],
            };
            let expected: Vec<u8> = line.chunk_by(u8::eq).flat_map(|run| run.chunks(LONGEST)).flat_map(code).collect();
            let mut file = Vec::new();
            Packer::new(line.len()).pack(&line, &mut file);
            prop_assert_eq!(file, expected);
        }
    }

    #[test]
    fn unpacking_in_parts_changes_nothing() {
        let data: Vec<u8> = (0..6 * PART as u32)
            .map(|at| (at.wrapping_mul(0x9E37_79B1) >> 24) as u8)
            .map(|byte| if byte >= RUN { byte & 0xC3 } else { byte })
            .collect();
        for length in [PART, 3 * PART + 7, 9 * PART] {
            let (mut whole, mut parted) = (vec![0; length], vec![0; length]);
            assert_eq!(unpack(&data, &mut parted), unpack_in_turn(&data, &mut whole));
            assert!(parted == whole);
        }
    }
}
