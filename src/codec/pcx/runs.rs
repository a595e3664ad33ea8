//! PCX's run-length coding: a byte from C0h up holds a count, and the next byte repeats.

use crate::codec::bytes::{copy_short, fill_short, mask};

const RUN: u8 = 0xC0;
const LONGEST: usize = 63;
pub(super) const MOST_BYTES_A_BYTE: usize = 32;
/// The room that a block of 64 bytes may need when unpacked, with the overshoot of short copies.
const BLOCK_ROOM: usize = 64 * MOST_BYTES_A_BYTE + 192;

/// Fills `lines` as far as the data goes, and returns the bytes written and read. Real files
/// have runs that cross planes and rows, and a last run that overshoots.
pub(super) fn unpack(data: &[u8], lines: &mut [u8]) -> (usize, usize) {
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
        Self(vec![0; 2 * stride + 2])
    }

    pub fn pack(&mut self, line: &[u8], file: &mut Vec<u8>) {
        let (out, mut written, mut start) = (&mut self.0[..], 0, 0);
        let mut end_run = |end: usize| {
            let (value, mut length) = (line[start], end - start);
            while length > LONGEST {
                out[written..written + 2].copy_from_slice(&[RUN | LONGEST as u8, value]);
                (written, length) = (written + 2, length - LONGEST);
            }
            // Both bytes are always stored, so that no branch depends on the pixels.
            let plain = usize::from((length == 1) & (value < RUN));
            let pair = (usize::from(value) << 8 | usize::from(RUN) | length) >> (8 * plain);
            out[written..written + 2].copy_from_slice(&(pair as u16).to_le_bytes());
            (written, start) = (written + 2 - plain, end);
        };
        let mut done = 0;
        while let Some(block) = line[done..].first_chunk::<65>() {
            let mut ends = mask(|at| block[at] != block[at + 1]);
            while ends != 0 {
                end_run(done + ends.trailing_zeros() as usize + 1);
                ends &= ends - 1;
            }
            done += 64;
        }
        (done + 1..=line.len())
            .filter(|&end| line.get(end) != Some(&line[end - 1]))
            .for_each(end_run);
        file.extend(&out[..written]);
    }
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
    }
}
