//! The palettes of Animator Pro (.col) and of Doom (PLAYPAL).

use super::binary::{TABLE_BYTES, full_table, read_colors};
use super::swatch_document;
use crate::codec::{Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, damaged};
use crate::picture::{Depth, Document, Palette, Rgb};

pub const COL: Codec = Codec {
    name: "col",
    title: "Animator Pro palette",
    extensions: &["col"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(has_col_header),
    decode: decode_col,
    encode: encode_col,
};

pub const PLAYPAL: Codec = Codec {
    name: "playpal",
    title: "Doom PLAYPAL",
    extensions: &["lmp"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(|bytes| bytes.len() == PLAYPAL_BYTES),
    decode: decode_playpal,
    encode: encode_playpal,
};

/// A .col header is the file's length in four little-endian bytes, and then [`COL_MAGIC`].
const COL_HEADER_BYTES: usize = 8;
/// The mark B123h and the version 0, as little-endian words.
const COL_MAGIC: [u8; 4] = [0x23, 0xB1, 0, 0];

/// A PLAYPAL has the normal palette, and then 13 tinted ones with which Doom flashes the screen.
const PLAYPAL_BYTES: usize = 14 * TABLE_BYTES;
/// The key for the whole PLAYPAL as it was read.
const PLAYPAL_KEY: &str = "playpal.all";

/// A series of palettes that are mixed with more and more of one colour.
struct Flash {
    tint: Rgb,
    palette_count: u32,
    /// The number of steps after which only the tint would be left.
    steps_to_full_tint: u32,
}

const PAIN: Flash = Flash { tint: Rgb::hex(0xFF0000), palette_count: 8, steps_to_full_tint: 9 };
const PICK_UP: Flash = Flash { tint: Rgb::hex(0xD7BA45), palette_count: 4, steps_to_full_tint: 8 };
const RADIATION_SUIT: Flash =
    Flash { tint: Rgb::hex(0x00FF00), palette_count: 1, steps_to_full_tint: 8 };

fn has_col_header(bytes: &[u8]) -> bool {
    bytes.get(..COL_HEADER_BYTES).is_some_and(|header| header.ends_with(&COL_MAGIC))
}

fn decode_col(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    if !has_col_header(bytes) {
        return Err(damaged("it is named like an Animator palette, but does not start like one"));
    }
    swatch_document(read_colors(&bytes[COL_HEADER_BYTES..]))
}

fn encode_col(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let file_length = (COL_HEADER_BYTES + TABLE_BYTES) as u32;
    let mut file = file_length.to_le_bytes().to_vec();
    file.extend(COL_MAGIC);
    file.extend(full_table(context, Depth::FULL));
    Ok(file)
}

fn decode_playpal(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    if bytes.len() != PLAYPAL_BYTES {
        return Err(damaged(format!("a PLAYPAL has {PLAYPAL_BYTES} bytes, not {}", bytes.len())));
    }
    let normal_palette = Palette::from_bytes(&bytes[..TABLE_BYTES], Depth::FULL);
    let mut document = Document::swatches(normal_palette);
    document.meta.opaque_chunks.set(PLAYPAL_KEY, bytes);
    Ok(document)
}

fn encode_playpal(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    let mut file = full_table(context, Depth::FULL);
    let original = document.meta.opaque_chunks.get(PLAYPAL_KEY).unwrap_or_default();
    match original.split_at_checked(TABLE_BYTES) {
        Some((original_normal, original_tinted)) => {
            if original_normal != file {
                context.warn("the other 13 palettes were kept as they were, and are stale now");
            }
            file.extend(original_tinted);
        }
        None => write_tinted_palettes(&document.palette, &mut file),
    }
    Ok(file)
}

fn write_tinted_palettes(palette: &Palette, file: &mut Vec<u8>) {
    for flash in [PAIN, PICK_UP, RADIATION_SUIT] {
        for step in 1..=flash.palette_count {
            for color in palette.table() {
                let Rgb(channels) = color.mix(flash.tint, step, flash.steps_to_full_tint);
                file.extend(channels);
            }
        }
    }
}
