//! Compressing pixels into chunks: either a whole frame, or its changes from the frame before.

use super::chunk;
use crate::picture::Bitmap;
use crate::task;

/// The most pixels in a packet, whose count is a signed byte.
const MAX_PACKET_LENGTH: usize = 127;
/// Fewer equal pixels than this are left in a literal packet.
const MIN_RUN_LENGTH: usize = 3;
/// Fewer unchanged pixels than this are written again, rather than skipped.
const MIN_SKIP_LENGTH: usize = 3;
/// The most pixels that one packet can skip.
const MAX_SKIP_LENGTH: usize = 255;

enum Packet<'a> {
    Run { index: u8, length: u8 },
    Literal(&'a [u8]),
}

/// Splits pixels into runs of one index, and the literal stretches between those.
fn packets(mut pixels: &[u8]) -> impl Iterator<Item = Packet<'_>> {
    std::iter::from_fn(move || {
        let ahead = &pixels[..pixels.len().min(MAX_PACKET_LENGTH)];
        let &index = ahead.first()?;

        let run_length = ahead.iter().take_while(|&&pixel| pixel == index).count();
        if run_length >= MIN_RUN_LENGTH {
            pixels = &pixels[run_length..];
            return Some(Packet::Run { index, length: run_length as u8 });
        }

        let is_run = |window: &[u8]| window.iter().all(|&pixel| pixel == window[0]);
        let next_run = ahead.windows(MIN_RUN_LENGTH).position(is_run);
        let (literal, rest) = pixels.split_at(next_run.unwrap_or(ahead.len()));
        pixels = rest;
        Some(Packet::Literal(literal))
    })
}

/// The chunk that draws a bitmap from scratch. In it, a negative count marks a literal packet.
pub(super) fn whole_frame(bitmap: &Bitmap) -> Vec<u8> {
    let mut content = Vec::new();
    for row in bitmap.rows() {
        task::cancel_point(row.len());
        // This may overflow in a wide picture, where readers go by the width instead.
        content.push(packets(row).count() as u8);
        for packet in packets(row) {
            match packet {
                Packet::Run { index, length } => content.extend([length, index]),
                Packet::Literal(pixels) => {
                    content.push((pixels.len() as u8).wrapping_neg());
                    content.extend(pixels);
                }
            }
        }
    }
    chunk::encode(chunk::BYTE_RUN, &content)
}

/// The shortest chunk that turns `old` into `new`, or `None` if they are the same.
pub(super) fn changes(old: &Bitmap, new: &Bitmap) -> Option<Vec<u8>> {
    let row_pairs = || old.rows().zip(new.rows());
    let first_row = row_pairs().position(|(old, new)| old != new)?;
    let last_row = row_pairs().rposition(|(old, new)| old != new)?;

    let whole = whole_frame(new);
    match delta(old, new, first_row, last_row) {
        Some(delta) if delta.len() <= whole.len() => Some(delta),
        _ => Some(whole),
    }
}

/// The chunk with the changes to a range of rows, or `None` if some row has too many for it.
fn delta(old: &Bitmap, new: &Bitmap, first_row: usize, last_row: usize) -> Option<Vec<u8>> {
    let row_count = last_row - first_row + 1;
    let mut content = Vec::new();
    content.extend((first_row as u16).to_le_bytes());
    content.extend((row_count as u16).to_le_bytes());
    for (old_row, new_row) in old.rows().zip(new.rows()).skip(first_row).take(row_count) {
        task::cancel_point(new_row.len());
        content.extend(row_delta(old_row, new_row)?);
    }
    Some(chunk::encode(chunk::BYTE_DELTA, &content))
}

/// The changes to one row, or `None` if they take more packets than a byte can count. Unlike in a
/// whole frame, a negative count marks a run.
fn row_delta(old: &[u8], new: &[u8]) -> Option<Vec<u8>> {
    let width = new.len();
    // Beyond the end of the row, both are `None`, and so count as unchanged.
    let is_unchanged = |x: usize| old.get(x) == new.get(x);
    let is_worth_skipping = |x: usize| (x..x + MIN_SKIP_LENGTH).all(is_unchanged);

    // The first byte is the number of packets, which is filled in last.
    let mut bytes = vec![0];
    let mut packet_count = 0u8;
    let mut x = 0;
    while let Some(gap) = (x..width).position(|x| !is_unchanged(x)) {
        // A longer gap is crossed by writing an unchanged pixel on the way.
        let mut skip = gap.min(MAX_SKIP_LENGTH);
        let start = x + skip;
        let end = (start + 1..width).find(|&x| is_worth_skipping(x)).unwrap_or(width);

        for packet in packets(&new[start..end]) {
            packet_count = packet_count.checked_add(1)?;
            bytes.push(skip as u8);
            match packet {
                Packet::Run { index, length } => bytes.extend([length.wrapping_neg(), index]),
                Packet::Literal(pixels) => {
                    bytes.push(pixels.len() as u8);
                    bytes.extend(pixels);
                }
            }
            skip = 0;
        }
        x = end;
    }
    bytes[0] = packet_count;
    Some(bytes)
}
