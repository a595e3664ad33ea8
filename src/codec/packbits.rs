//! PackBits, the run-length coding of IFF and Degas Elite.
//!
//! The data is a series of packets, and each starts with a signed control byte `n`:
//!
//! - From 0 to 127, it is followed by `n + 1` literal bytes.
//! - From -1 to -127, it is followed by one byte, which is repeated `1 - n` times.
//! - At -128, it does nothing.

/// The most bytes that one packet can stand for.
const LONGEST_PACKET: usize = 128;
/// The most bytes that one byte of packed data can expand to.
pub(super) const MAX_EXPANSION: usize = LONGEST_PACKET / 2;

/// The control byte -128. The lower unsigned values start literals, and the higher ones runs.
const NO_OPERATION: u8 = 128;
/// The length of a run and its unsigned control byte add up to this.
const RUN_BASE: usize = 257;

/// Unpacks up to `length` bytes, and returns them with the data that is left.
pub(super) fn unpack(mut data: &[u8], length: usize) -> (Vec<u8>, &[u8]) {
    let longest_possible = data.len().saturating_mul(MAX_EXPANSION);
    let mut unpacked = Vec::with_capacity(length.min(longest_possible));
    while unpacked.len() < length {
        match data {
            [NO_OPERATION, rest @ ..] => data = rest,
            [control @ ..NO_OPERATION, rest @ ..] => {
                let literal_count = (usize::from(*control) + 1).min(rest.len());
                unpacked.extend(&rest[..literal_count]);
                data = &rest[literal_count..];
            }
            [control, value, rest @ ..] => {
                let run_length = RUN_BASE - usize::from(*control);
                unpacked.resize(unpacked.len() + run_length, *value);
                data = rest;
            }
            _ => break,
        }
    }
    unpacked.truncate(length);
    (unpacked, data)
}

/// Packs one line, and appends it to `file`.
pub(super) fn pack(mut line: &[u8], file: &mut Vec<u8>) {
    while let Some(&value) = line.first() {
        let ahead = &line[..line.len().min(LONGEST_PACKET)];
        let run_length = ahead.iter().take_while(|&&byte| byte == value).count();
        if run_length > 1 {
            file.extend([(RUN_BASE - run_length) as u8, value]);
            line = &line[run_length..];
        } else {
            let literal_count = count_literals(ahead);
            file.push(literal_count as u8 - 1);
            file.extend(&line[..literal_count]);
            line = &line[literal_count..];
        }
    }
}

/// The number of bytes before the first run of three. A run of only two costs less if it is left
/// among the literals.
fn count_literals(bytes: &[u8]) -> usize {
    let is_run = |three: &[u8]| three[0] == three[1] && three[1] == three[2];
    bytes.windows(3).position(is_run).unwrap_or(bytes.len())
}
