//! Formats that programs for DOS and the Atari ST use directly. Most have no header to speak
//! of, so the user supplies what the file does not say.

mod c_header;
mod dump;
pub(crate) mod fonts;
pub(crate) mod level;
pub(super) mod sheets;
pub(crate) mod sound;
mod sprites;
mod tiles;

pub(super) use c_header::C_HEADER;
pub(super) use dump::{MODE_13H, MODE_X};
pub(super) use fonts::{CRS, FNT};
pub(super) use level::TLM;
pub(super) use sprites::SPT;
pub(super) use tiles::TLS;

use crate::picture::Bitmap;

/// Returns a copy of the bitmap in which every pixel of index `old` has index `new`. If `old` is
/// `None`, the copy is unchanged.
pub(super) fn replace_index(bitmap: &Bitmap, old: Option<u8>, new: u8) -> Bitmap {
    let mut table = std::array::from_fn(|index| index as u8);
    if let Some(old) = old {
        table[usize::from(old)] = new;
    }
    bitmap.remapped(&table)
}

#[cfg(test)]
mod tests;
