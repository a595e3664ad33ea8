//! TGA's run-length encoding.
//!
//! Each packet starts with a byte that holds its number of pixels, less one. If the top bit of that
//! byte is set, one pixel follows that is to be repeated. Otherwise all the pixels follow.

use crate::codec::bytes::Reader;
use crate::task;

/// The most pixels in a packet.
pub(super) const MAX_PACKET_LENGTH: usize = 128;
/// Fewer equal pixels than this are left in a literal packet.
const MIN_RUN_LENGTH: usize = 3;
const RUN_FLAG: u8 = 0x80;
const BYTES_PER_CANCEL_POINT: usize = 4096;

/// Unpacks packets until there are at least `length` bytes, or the data runs out. Packets may cross
/// from one row into the next.
pub(super) fn unpack(mut file: Reader, bytes_per_pixel: usize, length: usize) -> Vec<u8> {
    let mut pixels = Vec::new();
    let mut next_cancel_point = BYTES_PER_CANCEL_POINT;
    while pixels.len() < length {
        let Ok(control) = file.u8() else { break };
        let count = usize::from(control & !RUN_FLAG) + 1;
        if control & RUN_FLAG == 0 {
            let Ok(literal) = file.take(count * bytes_per_pixel) else { break };
            pixels.extend(literal);
        } else {
            let Ok(pixel) = file.take(bytes_per_pixel) else { break };
            for _ in 0..count {
                pixels.extend(pixel);
            }
        }

        if pixels.len() >= next_cancel_point {
            task::cancel_point(BYTES_PER_CANCEL_POINT);
            next_cancel_point += BYTES_PER_CANCEL_POINT;
        }
    }
    pixels
}

/// Appends a row of one byte per pixel as packets.
pub(super) fn pack(row: &[u8], file: &mut Vec<u8>) {
    // The pixels from `literal_start` up to `x` are in no run, and are still to be written.
    let mut literal_start = 0;
    let mut x = 0;
    for run in row.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(MAX_PACKET_LENGTH)) {
        if run.len() >= MIN_RUN_LENGTH {
            pack_literal(&row[literal_start..x], file);
            file.push(RUN_FLAG | (run.len() - 1) as u8);
            file.push(run[0]);
            literal_start = x + run.len();
        }
        x += run.len();
    }
    pack_literal(&row[literal_start..], file);
}

fn pack_literal(pixels: &[u8], file: &mut Vec<u8>) {
    for packet in pixels.chunks(MAX_PACKET_LENGTH) {
        file.push((packet.len() - 1) as u8);
        file.extend(packet);
    }
}
