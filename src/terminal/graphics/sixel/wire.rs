//! An image as sixels: bands of six rows, in which each colour in turn sets its bits.

use std::io::Write;

use crate::terminal::graphics::indexed;

/// Writes an image of `0xRRGGBB` pixels at the cursor. False, with nothing written, if it has
/// more colours than every terminal has registers.
pub fn image(pixels: &[u32], width: usize, out: &mut Vec<u8>) -> bool {
    let Some((colors, indices)) = indexed(pixels, width) else { return false };
    // Square pixels, and what no colour sets stays as it is.
    _ = write!(out, "\x1bP;1q\"1;1;{width};{}", pixels.len() / width);
    let (mut is_defined, mut bits) = (vec![false; colors.len()], vec![0; width * colors.len()]);
    for (number, band) in indices.chunks(6 * width).enumerate() {
        let mut counts = vec![0usize; colors.len()];
        for (bit, row) in band.chunks(width).enumerate() {
            for (x, &index) in row.iter().enumerate() {
                bits[usize::from(index) * width + x] |= 1 << bit;
                counts[usize::from(index)] += 1;
            }
        }
        let mut present: Vec<usize> =
            (0..colors.len()).filter(|&index| counts[index] > 0).collect();
        present.sort_by_key(|&index| std::cmp::Reverse(counts[index]));

        let mut unset = vec![(1 << (band.len() / width)) - 1; width];
        for (turn, index) in present.into_iter().enumerate() {
            out.extend(if turn > 0 { Some(b'$') } else { (number > 0).then_some(b'-') });
            if !std::mem::replace(&mut is_defined[index], true) {
                let [_, red, green, blue] =
                    colors[index].to_be_bytes().map(|byte| (u32::from(byte) * 100 + 127) / 255);
                _ = write!(out, "#{index};2;{red};{green};{blue}");
            }
            _ = write!(out, "#{index}");
            let own = &mut bits[index * width..][..width];
            write_color(own, &unset, out);
            for (unset, own) in unset.iter_mut().zip(own) {
                *unset &= !std::mem::take(own);
            }
        }
    }
    out.extend(b"\x1b\\");
    true
}

/// Sets a colour's `own` bits. It may set any that are still `unset` too, since their own
/// colours come later, and that makes for far longer runs.
fn write_color(own: &[u8], unset: &[u8], out: &mut Vec<u8>) {
    let end = own.iter().rposition(|&bits| bits != 0).map_or(0, |last| last + 1);
    let mut x = 0;
    while x < end {
        let (start, mut needed, mut allowed) = (x, 0, u8::MAX);
        while x < end && (needed | own[x]) & !(allowed & unset[x]) == 0 {
            (needed, allowed, x) = (needed | own[x], allowed & unset[x], x + 1);
        }
        let sixel = b'?' + needed;
        match x - start {
            count @ ..=3 => out.extend(std::iter::repeat_n(sixel, count)),
            count => _ = write!(out, "!{count}{}", char::from(sixel)),
        }
    }
}
