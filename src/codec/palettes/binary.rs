//! Binary palettes: Microsoft's RIFF, Adobe's colour table, and raw red, green and blue bytes.

use super::swatch_document;
use crate::codec::bytes::Reader;
use crate::codec::{Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, damaged};
use crate::picture::{Depth, Document, Palette, Rgb};

pub const RIFF: Codec = Codec {
    name: "riff",
    title: "RIFF palette",
    extensions: &["pal"],
    capabilities: Capabilities::PALETTE,
    // The file's length comes between the two marks.
    signature: Signature::Magic(|bytes| {
        bytes.starts_with(b"RIFF") && bytes.get(8..12) == Some(b"PAL ")
    }),
    decode: decode_riff,
    encode: encode_riff,
};

pub const RAW_VGA: Codec = Codec {
    name: "raw6",
    title: "raw VGA palette",
    extensions: &["pal", "vga", "col"],
    capabilities: Capabilities { depth: Depth::VGA, ..Capabilities::PALETTE },
    signature: Signature::Shape(|bytes| {
        bytes.len() == TABLE_BYTES && Depth::VGA.accepts_levels(bytes)
    }),
    decode: |bytes, _| decode_raw(bytes, Depth::VGA),
    encode: |context| encode_raw(context, Depth::VGA),
};

pub const RAW_8_BIT: Codec = Codec {
    name: "raw8",
    title: "raw 8-bit palette",
    extensions: &["pal", "lmp"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(|bytes| bytes.len() == TABLE_BYTES),
    decode: |bytes, _| decode_raw(bytes, Depth::FULL),
    encode: |context| encode_raw(context, Depth::FULL),
};

pub const ACT: Codec = Codec {
    name: "act",
    title: "Adobe colour table",
    extensions: &["act"],
    capabilities: Capabilities { transparency: true, ..Capabilities::PALETTE },
    signature: Signature::Shape(looks_like_act),
    decode: decode_act,
    encode: encode_act,
};

/// The length of a full table, which has three bytes for each of 256 colours.
pub(super) const TABLE_BYTES: usize = 768;

/// The transparent index of a colour table that has none.
const ACT_NO_TRANSPARENCY: u16 = 0xFFFF;

/// The length of the word `RIFF`, the file's length and the word `PAL `.
const RIFF_HEADER_BYTES: usize = 12;
const RIFF_PALETTE_VERSION: u16 = 0x0300;
/// An entry has red, green, blue and a byte of flags.
const RIFF_ENTRY_BYTES: usize = 4;

/// Reads colours of three bytes each. Any bytes that are left over are ignored.
pub(super) fn read_colors(bytes: &[u8]) -> Vec<Rgb> {
    let (triples, _) = bytes.as_chunks::<3>();
    triples.iter().copied().map(Rgb).collect()
}

/// Returns the palette as a table of 256 colours, with a warning if that needs padding.
pub(super) fn full_table(context: &mut EncodeContext, depth: Depth) -> Vec<u8> {
    let palette = &context.document.palette;
    let missing = 256 - palette.len();
    if missing > 0 {
        context.warn(format!(
            "this kind of palette has 256 colours, so {missing} black ones were added"
        ));
    }
    palette.to_bytes(256, depth)
}

fn decode_raw(bytes: &[u8], depth: Depth) -> Result<Document> {
    if bytes.len() != TABLE_BYTES {
        return Err(damaged(format!("a raw palette has {TABLE_BYTES} bytes, not {}", bytes.len())));
    }
    Ok(Document::swatches(Palette::from_bytes(bytes, depth)))
}

fn encode_raw(context: &mut EncodeContext, depth: Depth) -> Result<Vec<u8>> {
    let table = full_table(context, depth);
    // Only a byte over 63 tells an 8-bit palette from the VGA's.
    if depth == Depth::FULL && Depth::VGA.accepts_levels(&table) {
        context.warn("the colours are so dark that the file will be read as 6-bit");
    }
    Ok(table)
}

/// Whether a file is a full table, with or without the two words of later versions after it.
fn looks_like_act(bytes: &[u8]) -> bool {
    match bytes.get(TABLE_BYTES..) {
        Some([]) => true,
        Some(&[count_high_byte, _, _, _]) => count_high_byte <= 1,
        _ => false,
    }
}

fn decode_act(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the colour table");
    let mut colors = read_colors(file.take(TABLE_BYTES)?);

    // Later versions add the number of colours and the transparent index, as big-endian words.
    let stored_count = file.u16_be().unwrap_or(256);
    let color_count = if (1..=256).contains(&stored_count) { stored_count } else { 256 };
    let transparent = file.u16_be().unwrap_or(ACT_NO_TRANSPARENCY);

    colors.truncate(color_count.into());
    let mut document = swatch_document(colors)?;
    if transparent < color_count {
        document.meta.transparent = Some(transparent as u8);
    }
    Ok(document)
}

fn encode_act(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    let color_count = document.palette.len() as u16;
    let transparent = document.transparent().map_or(ACT_NO_TRANSPARENCY, u16::from);

    let mut file = document.palette.to_bytes(256, Depth::FULL);
    file.extend(color_count.to_be_bytes());
    file.extend(transparent.to_be_bytes());
    Ok(file)
}

fn decode_riff(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the RIFF palette");
    file.take(RIFF_HEADER_BYTES)?;
    loop {
        let chunk_type = file.array()?;
        let length = file.u32_le()? as usize;
        if chunk_type == *b"data" {
            break;
        }
        // A chunk is padded to an even length.
        file.take(length.saturating_add(length % 2))?;
    }

    let _version = file.u16_le()?;
    let color_count = usize::from(file.u16_le()?);
    let table = file.take(color_count * RIFF_ENTRY_BYTES)?;
    let (entries, _) = table.as_chunks::<RIFF_ENTRY_BYTES>();
    let colors = entries.iter().map(|&[red, green, blue, _flags]| Rgb([red, green, blue]));
    swatch_document(colors.collect())
}

fn encode_riff(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let colors = context.document.palette.colors();
    let mut data = Vec::new();
    data.extend(RIFF_PALETTE_VERSION.to_le_bytes());
    data.extend((colors.len() as u16).to_le_bytes());
    for &Rgb([red, green, blue]) in colors {
        let flags = 0;
        data.extend([red, green, blue, flags]);
    }

    let mut content = b"PAL ".to_vec();
    content.extend(riff_chunk(b"data", &data));
    Ok(riff_chunk(b"RIFF", &content))
}

/// Returns a chunk: its type, its length and its content, which must be of an even length.
fn riff_chunk(chunk_type: &[u8; 4], content: &[u8]) -> Vec<u8> {
    let mut chunk = chunk_type.to_vec();
    chunk.extend((content.len() as u32).to_le_bytes());
    chunk.extend(content);
    chunk
}
