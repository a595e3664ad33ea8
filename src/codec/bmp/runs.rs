//! BMP's run-length coding of 4- and 8-bit pixels.

use crate::picture::Bitmap;

/// Unpacks into a bitmap, and tells how many rows the data reached. `row_of` gives the bitmap's
/// row for a stored one. Pixels that the data jumps over stay as they are.
pub(super) fn unpack(
    mut data: &[u8],
    bits: u8,
    bitmap: &mut Bitmap,
    row_of: impl Fn(usize) -> usize,
) -> usize {
    let (mut x, mut y, height) = (0, 0, bitmap.rows().len());
    let pixel =
        |byte: u8, number: usize| if bits == 8 { byte } else { byte >> (4 - number % 2 * 4) & 15 };
    while y < height {
        let row = bitmap.row_mut(row_of(y) as i32).iter_mut().skip(x);
        let (count, size) = match *data {
            [0, 0, ..] => {
                (x, y) = (0, y + 1);
                (0, 2)
            }
            [0, 1, ..] => return height,
            [0, 2, right, down, ..] => {
                y += usize::from(down);
                (right, 4)
            }
            [0, count @ 3..=255, ..] => {
                let length = (usize::from(count) * usize::from(bits)).div_ceil(16) * 2;
                let Some(plain) = data.get(2..2 + length) else { break };
                row.take(count.into()).enumerate().for_each(|(number, slot)| {
                    *slot = pixel(plain[number * usize::from(bits) / 8], number)
                });
                (count, 2 + length)
            }
            [count @ 1..=255, byte, ..] => {
                row.take(count.into())
                    .enumerate()
                    .for_each(|(number, slot)| *slot = pixel(byte, number));
                (count, 2)
            }
            _ => break,
        };
        (x, data) = (x + usize::from(count), &data[size..]);
    }
    (y + usize::from(x >= bitmap.width())).min(height)
}
