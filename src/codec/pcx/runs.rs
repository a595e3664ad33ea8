//! PCX's run-length coding: a byte from C0h up holds a count, and the next byte repeats.

use crate::codec::bytes::run_length;

const RUN: u8 = 0xC0;
const LONGEST: usize = 63;
pub(super) const MOST_BYTES_A_BYTE: usize = 32;

/// Fills `lines` as far as the data goes, and returns the bytes written and read. Real files
/// have runs that cross planes and rows, and a last run that overshoots.
pub(super) fn unpack(data: &[u8], lines: &mut [u8]) -> (usize, usize) {
    let (mut written, mut read) = (0, 0);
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

pub(super) fn pack(mut line: &[u8], file: &mut Vec<u8>) {
    while let [value, ..] = *line {
        let length = run_length(&line[..line.len().min(LONGEST)]);
        if length > 1 || value >= RUN {
            file.push(RUN | length as u8);
        }
        file.push(value);
        line = &line[length..];
    }
}
