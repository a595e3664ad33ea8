//! Rows of pixels packed several to a byte, or spread over bit planes. The leftmost pixel is
//! always in the top bits.

/// Expands a row of 1, 2, 4 or 8 bits a pixel.
pub(super) fn unpack(packed: &[u8], bits: u8, row: &mut [u8]) {
    if bits == 8 {
        let length = row.len().min(packed.len());
        return row[..length].copy_from_slice(&packed[..length]);
    }
    for (pixels, &byte) in row.chunks_mut(usize::from(8 / bits)).zip(packed) {
        for (place, pixel) in (0..).zip(pixels) {
            *pixel = byte << (place * bits) >> (8 - bits);
        }
    }
}

/// Packs a row to 1, 2, 4 or 8 bits a pixel. The indices must fit.
pub(crate) fn pack(row: &[u8], bits: u8, packed: &mut [u8]) {
    if bits == 8 {
        return packed[..row.len()].copy_from_slice(row);
    }
    for (pixels, byte) in row.chunks(usize::from(8 / bits)).zip(packed) {
        *byte =
            (1..).zip(pixels).fold(0, |byte, (place, pixel)| byte | pixel << (8 - place * bits));
    }
}

/// Sets bit `plane` of each pixel from one plane's row.
pub(super) fn merge_plane(packed: &[u8], plane: usize, row: &mut [u8]) {
    for (pixels, &byte) in row.chunks_mut(8).zip(packed) {
        for (place, pixel) in pixels.iter_mut().enumerate() {
            *pixel |= (byte >> (7 - place) & 1) << plane;
        }
    }
}

/// Gathers bit `plane` of each pixel into one plane's row.
pub(super) fn split_plane(row: &[u8], plane: usize, packed: &mut [u8]) {
    for (pixels, byte) in row.chunks(8).zip(packed) {
        *byte = pixels
            .iter()
            .enumerate()
            .fold(0, |byte, (place, pixel)| byte | (pixel >> plane & 1) << (7 - place));
    }
}

/// The fewest bits that can number this many colours.
pub(crate) fn needed_for(colors: usize) -> u8 {
    colors.next_power_of_two().ilog2().max(1) as u8
}
