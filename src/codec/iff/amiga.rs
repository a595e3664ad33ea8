//! What the Amiga's hardware means for a picture's colours: view modes, and four-bit palettes.

use crate::picture::{Palette, Rgb};

/// The view mode (HAM) in which a pixel may change one channel of the pixel to its left.
pub(super) const HOLD_AND_MODIFY: u32 = 0x800;
/// The view mode in which the upper 32 colours are the lower ones at half their brightness.
pub(super) const EXTRA_HALF_BRITE: u32 = 0x80;

/// The number of planes that half-brite mode has, and that HAM first had.
pub(super) const HALF_BRITE_PLANES: u8 = 6;
/// The number of colours that a half-brite picture stores.
pub(super) const HALF_BRITE_BASE_COLORS: usize = 32;

/// The key of the content of the `CAMG` chunk in a document's `OpaqueChunks`.
pub(super) const VIEW_MODE_KEY: &str = "iff.view-mode";
/// The key that is present if the file's palette had four bits per channel.
pub(super) const FOUR_BIT_PALETTE_KEY: &str = "iff.nibbles";

/// The length in bytes of the longest palette that is taken to have four bits per channel.
const MAX_FOUR_BIT_PALETTE_LENGTH: usize = 3 * 64;

/// The 64 colours that half-brite mode makes of the first 32 in a palette.
pub(super) fn half_brite_palette(palette: &Palette) -> Palette {
    let base_colors = (0..HALF_BRITE_BASE_COLORS as u8).map(|index| palette[index]);
    let halved = base_colors.clone().map(|Rgb(channels)| Rgb(channels.map(|level| level / 2)));
    base_colors.chain(halved).collect()
}

/// Whether the bytes of a palette look like those from the first Amigas. These had four bits per
/// channel, and their programs left the lower four bits of each byte at zero.
pub(super) fn looks_four_bit(levels: &[u8]) -> bool {
    levels.len() <= MAX_FOUR_BIT_PALETTE_LENGTH && levels.iter().all(|level| level & 0x0F == 0)
}

/// Stretches four-bit levels over the whole range, so that `0xF0` becomes `0xFF`.
pub(super) fn widen_four_bit(levels: &[u8]) -> Vec<u8> {
    levels.iter().map(|level| level | level >> 4).collect()
}

/// The reverse of [`widen_four_bit`], or `None` if the palette does not fit in that form.
pub(super) fn narrow_to_four_bit(levels: &[u8]) -> Option<Vec<u8>> {
    let is_exact = levels.iter().all(|level| level >> 4 == level & 0x0F);
    if levels.len() > MAX_FOUR_BIT_PALETTE_LENGTH || !is_exact {
        return None;
    }
    Some(levels.iter().map(|level| level & 0xF0).collect())
}
