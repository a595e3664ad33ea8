//! Encoding ILBM and PBM.

use super::amiga::{self, EXTRA_HALF_BRITE, HALF_BRITE_PLANES, HOLD_AND_MODIFY};
use super::body::{self, Layout};
use super::header::{self, Header};
use super::{chunk, metadata};
use crate::codec::{EncodeContext, Result, bits};
use crate::picture::{Depth, Metadata, Palette, Size};

pub(super) fn encode(context: &mut EncodeContext, layout: Layout) -> Result<Vec<u8>> {
    let meta = &context.document.meta;
    let bitmap = context.bitmap();
    let highest_index = bitmap.highest_index();
    let palette = context.palette_covering(highest_index);

    let mut header = header_for(meta, bitmap.size());
    header.planes = match layout {
        Layout::Planar => choose_planes(header.planes, highest_index, &palette),
        Layout::Chunky => 8,
    };
    let view_mode = choose_view_mode(meta, header.planes, &palette);

    let is_half_brite = view_mode.is_some_and(|mode| mode & EXTRA_HALF_BRITE != 0);
    let color_count = if is_half_brite { amiga::HALF_BRITE_BASE_COLORS } else { palette.len() };
    let mut levels = palette.to_bytes(color_count, Depth::FULL);
    let had_four_bit_palette = meta.opaque_chunks.get(amiga::FOUR_BIT_PALETTE_KEY).is_some();
    if had_four_bit_palette
        && layout == Layout::Planar
        && let Some(narrowed) = amiga::narrow_to_four_bit(&levels)
    {
        levels = narrowed;
    } else if amiga::looks_four_bit(&levels) {
        // Without this flag, the levels could be widened when they are read.
        header.flags |= header::FULL_PALETTE;
    }

    let mut form = layout.form_type().to_vec();
    chunk::write(&mut form, b"BMHD", &header.to_bytes());
    chunk::write(&mut form, b"CMAP", &levels);
    if let Some(mode) = view_mode {
        chunk::write(&mut form, b"CAMG", &mode.to_be_bytes());
    }
    metadata::write(&mut form, context);
    chunk::write(&mut form, b"BODY", &body::encode(&bitmap, layout, header.planes));

    let mut file = Vec::new();
    chunk::write(&mut file, b"FORM", &form);
    Ok(file)
}

/// The header that the document was read with, brought up to date except for its planes and flags.
fn header_for(meta: &Metadata, size: Size) -> Header {
    let mut header = Header::restore(&meta.opaque_chunks);
    header.width = size.width() as u16;
    header.height = size.height() as u16;
    header.compression = header::PACKBITS;

    let (screen_width, screen_height) = meta.screen.unwrap_or((header.width, header.height));
    header.screen_width = screen_width;
    header.screen_height = screen_height;

    if let Some(index) = meta.transparent {
        header.masking = header::TRANSPARENT_INDEX;
        header.transparent_index = index;
    } else {
        header.masking = header::NO_MASK;
    }
    header
}

/// The number of planes that the picture was read with, as long as its pixels fit in those. Its
/// palette may be longer than they can reach.
fn choose_planes(original_planes: u8, highest_index: u8, palette: &Palette) -> u8 {
    let is_indexed = (1..=8).contains(&original_planes);
    if is_indexed && u16::from(highest_index) < 1 << original_planes {
        original_planes
    } else {
        bits::needed_for(palette.len())
    }
}

/// The view mode to write, if any. It is the one that the picture was read with, less the modes
/// that would now change what an index means.
fn choose_view_mode(meta: &Metadata, planes: u8, palette: &Palette) -> Option<u32> {
    let preserved =
        meta.opaque_chunks.get(amiga::VIEW_MODE_KEY).and_then(|bytes| bytes.try_into().ok());
    let mut mode = match preserved {
        Some(bytes) => u32::from_be_bytes(bytes),
        // Without a view mode, readers guess that six planes are half-brite or HAM.
        None if planes == HALF_BRITE_PLANES => 0,
        None => return None,
    };

    mode &= !HOLD_AND_MODIFY;
    let fits_half_brite =
        planes == HALF_BRITE_PLANES && *palette == amiga::half_brite_palette(palette);
    if !fits_half_brite {
        mode &= !EXTRA_HALF_BRITE;
    }
    Some(mode)
}
