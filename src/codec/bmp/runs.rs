//! BMP's run-length encoding of 4- and 8-bit pixels.
//!
//! The data is a series of pairs of bytes. A pair is either a count and a byte to repeat, or an
//! escape and a command.

use super::header::Header;
use crate::picture::Bitmap;
use crate::task;

const ESCAPE: u8 = 0;

// The commands that can follow an escape.
const END_OF_ROW: u8 = 0;
const END_OF_BITMAP: u8 = 1;
/// Moves on by the columns and rows in the next two bytes.
const JUMP: u8 = 2;
/// From this value on, the command is a number of pixels that follow uncompressed.
const MIN_LITERAL_COUNT: u8 = 3;

/// Unpacks a file's pixels into a bitmap, and returns how many rows the data reached. Pixels that
/// the data jumps over stay as they are, and those beyond the right edge are dropped.
pub(super) fn unpack(header: &Header, bitmap: &mut Bitmap) -> usize {
    let bits = usize::from(header.bits_per_pixel);
    let height = header.size.height() as usize;
    let mut data = header.pixels;
    let mut x = 0;
    let mut y = 0;

    while y < height {
        let row = bitmap.row_mut(header.convert_row(y) as i32);
        let rest_of_row = row.iter_mut().skip(x);
        match *data {
            [ESCAPE, END_OF_BITMAP, ..] => return height,
            [ESCAPE, END_OF_ROW, ref rest @ ..] => {
                task::cancel_point(bitmap.width());
                x = 0;
                y += 1;
                data = rest;
            }
            [ESCAPE, JUMP, right, down, ref rest @ ..] => {
                x += usize::from(right);
                y += usize::from(down);
                data = rest;
            }
            [ESCAPE, count @ MIN_LITERAL_COUNT..=255, ref rest @ ..] => {
                let count = usize::from(count);
                // The pixels are padded to a whole number of 16-bit words.
                let length = (count * bits).div_ceil(16) * 2;
                let Some((literal, rest)) = rest.split_at_checked(length) else { break };
                for (position, pixel) in rest_of_row.take(count).enumerate() {
                    *pixel = index_in_byte(literal[position * bits / 8], position, bits);
                }
                x += count;
                data = rest;
            }
            [count @ 1..=255, byte, ref rest @ ..] => {
                let count = usize::from(count);
                for (position, pixel) in rest_of_row.take(count).enumerate() {
                    *pixel = index_in_byte(byte, position, bits);
                }
                x += count;
                data = rest;
            }
            _ => break,
        }
    }

    let is_row_complete = x >= bitmap.width();
    let row_count = if is_row_complete { y + 1 } else { y };
    row_count.min(height)
}

/// The index that a byte gives to the pixel at `position` in its packet. At four bits per pixel,
/// the byte's two halves take turns, from the high one.
fn index_in_byte(byte: u8, position: usize, bits: usize) -> u8 {
    if bits == 8 {
        byte
    } else if position.is_multiple_of(2) {
        byte >> 4
    } else {
        byte & 0x0F
    }
}
