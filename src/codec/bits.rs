//! Rows of pixels that are packed several to a byte, or spread over bit planes. The leftmost pixel
//! is always in the top bits of a byte.

/// Expands a row of 1, 2, 4 or 8 bits per pixel to one byte per pixel. If `packed` is too short,
/// the rest of `row` is left as it is.
pub(super) fn unpack(packed: &[u8], bits_per_pixel: u8, row: &mut [u8]) {
    if bits_per_pixel == 8 {
        let length = row.len().min(packed.len());
        row[..length].copy_from_slice(&packed[..length]);
        return;
    }

    let pixels_per_byte = usize::from(8 / bits_per_pixel);
    for (pixels, &byte) in row.chunks_mut(pixels_per_byte).zip(packed) {
        for (position, pixel) in (0..).zip(pixels) {
            let at_top = byte << (position * bits_per_pixel);
            *pixel = at_top >> (8 - bits_per_pixel);
        }
    }
}

/// Packs a row to 1, 2, 4 or 8 bits per pixel. Every index must fit in that many bits.
pub(crate) fn pack(row: &[u8], bits_per_pixel: u8, packed: &mut [u8]) {
    if bits_per_pixel == 8 {
        packed[..row.len()].copy_from_slice(row);
        return;
    }

    let pixels_per_byte = usize::from(8 / bits_per_pixel);
    for (pixels, slot) in row.chunks(pixels_per_byte).zip(packed) {
        let mut byte = 0;
        let mut shift = 8;
        for pixel in pixels {
            shift -= bits_per_pixel;
            byte |= pixel << shift;
        }
        *slot = byte;
    }
}

/// Adds a row of one bit plane to `row`, as bit number `plane` of each pixel.
pub(super) fn merge_plane(packed: &[u8], plane: usize, row: &mut [u8]) {
    for (pixels, &byte) in row.chunks_mut(8).zip(packed) {
        for (position, pixel) in pixels.iter_mut().enumerate() {
            let bit = (byte >> (7 - position)) & 1;
            *pixel |= bit << plane;
        }
    }
}

/// Extracts bit number `plane` of each pixel in `row`, as a row of one bit plane.
pub(super) fn split_plane(row: &[u8], plane: usize, packed: &mut [u8]) {
    for (pixels, slot) in row.chunks(8).zip(packed) {
        let mut byte = 0;
        for (position, pixel) in pixels.iter().enumerate() {
            let bit = (pixel >> plane) & 1;
            byte |= bit << (7 - position);
        }
        *slot = byte;
    }
}

/// The fewest bits per pixel that can index this many colours. It is at least 1.
pub(crate) fn needed_for(color_count: usize) -> u8 {
    color_count.next_power_of_two().ilog2().max(1) as u8
}
