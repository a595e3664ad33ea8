//! Raw dumps of the VGA's video memory: a byte for each pixel, then the palette as the DAC takes
//! it. The palette may be missing, and the size is never stored.

use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, damaged, unfit,
};
use crate::picture::{Bitmap, Depth, Document, Palette, Size};
use crate::task;

pub const MODE_13H: Codec = Codec {
    name: "mode13h",
    title: "mode 13h dump",
    extensions: &["raw", "13h"],
    capabilities: CAPABILITIES,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, MODE_13H_PLANES, context),
    encode: |context| encode(context, MODE_13H_PLANES),
};

pub const MODE_X: Codec = Codec {
    name: "modex",
    title: "Mode X dump",
    extensions: &["modex"],
    capabilities: CAPABILITIES,
    signature: Signature::None,
    decode: |bytes, context| decode(bytes, MODE_X_PLANES, context),
    encode: |context| encode(context, MODE_X_PLANES),
};

const CAPABILITIES: Capabilities = Capabilities { depth: Depth::VGA, ..Capabilities::PLAIN };

/// Mode 13h has its pixels in reading order, which amounts to a single plane.
const MODE_13H_PLANES: usize = 1;
/// Mode X has four planes, one after the other. Plane `p` holds the columns `p`, `p + 4` and so on.
const MODE_X_PLANES: usize = 4;
const PALETTE_BYTES: usize = 768;

/// The key for the palette that a dump was given because it had none. While the colours are
/// still those, the dump is saved without a palette.
const SUPPLIED_PALETTE_KEY: &str = "dump.bare";

/// A picture's width cannot be shared evenly among the planes.
#[derive(Debug, thiserror::Error)]
#[error("Mode X needs a width that is a multiple of 4, not {width}")]
struct UnevenWidth {
    width: usize,
}

/// Returns how many pixels of each row a plane holds.
fn plane_width(size: Size, plane_count: usize) -> std::result::Result<usize, UnevenWidth> {
    let width = size.width() as usize;
    if !width.is_multiple_of(plane_count) {
        return Err(UnevenWidth { width });
    }
    Ok(width / plane_count)
}

fn decode(bytes: &[u8], plane_count: usize, context: &mut DecodeContext) -> Result<Document> {
    let size = context.options.size.unwrap_or(Size::MCGA);
    let pixel_count = size.area();
    let length_with_palette = pixel_count + PALETTE_BYTES;
    if bytes.len() != pixel_count && bytes.len() != length_with_palette {
        return Err(damaged(format!(
            "a dump of {size} has {pixel_count} bytes, or {length_with_palette} with its palette, \
             not {}; --size gives its size",
            bytes.len()
        )));
    }
    let (planes, palette_bytes) = bytes.split_at(pixel_count);
    let bitmap = read_planes(planes, size, plane_count)?;

    if palette_bytes.is_empty() {
        let palette = context.supplied_palette(Palette::vga());
        let supplied_palette = palette.to_bytes(256, Depth::FULL);
        let mut document = Document::new(bitmap, palette);
        document.meta.opaque_chunks.set(SUPPLIED_PALETTE_KEY, &supplied_palette);
        return Ok(document);
    }
    if !Depth::VGA.accepts_levels(palette_bytes) {
        return Err(damaged("the dump's last 768 bytes are not a VGA palette: some are over 63"));
    }
    Ok(Document::new(bitmap, Palette::from_bytes(palette_bytes, Depth::VGA)))
}

/// Puts the pixels of all planes into reading order. `planes` must have a byte for each pixel.
fn read_planes(planes: &[u8], size: Size, plane_count: usize) -> Result<Bitmap> {
    let plane_width = plane_width(size, plane_count).map_err(|error| damaged(error.to_string()))?;
    let mut bitmap = Bitmap::new(size, 0);
    for (plane, plane_bytes) in planes.chunks(size.area() / plane_count).enumerate() {
        for (row, plane_row) in bitmap.rows_mut().zip(plane_bytes.chunks(plane_width)) {
            for (pixel, &index) in row[plane..].iter_mut().step_by(plane_count).zip(plane_row) {
                *pixel = index;
            }
            task::cancel_point(plane_width);
        }
    }
    Ok(bitmap)
}

fn encode(context: &mut EncodeContext, plane_count: usize) -> Result<Vec<u8>> {
    let document = context.document;
    let bitmap = context.bitmap();
    let size = bitmap.size();
    let plane_width = plane_width(size, plane_count).map_err(|error| unfit(error.to_string()))?;

    let mut file = Vec::with_capacity(size.area() + PALETTE_BYTES);
    for plane in 0..plane_count {
        for row in bitmap.rows() {
            file.extend(row[plane..].iter().step_by(plane_count));
            task::cancel_point(plane_width);
        }
    }

    let supplied_palette = document.meta.opaque_chunks.get(SUPPLIED_PALETTE_KEY);
    if supplied_palette != Some(&document.palette.to_bytes(256, Depth::FULL)) {
        file.extend(document.palette.to_bytes(256, Depth::VGA));
    }
    Ok(file)
}
