//! Binary palettes: Microsoft's RIFF, Adobe's colour table, and bare triples.

use super::swatches;
use crate::codec::bytes::Reader;
use crate::codec::{Capabilities, Codec, Reading, Result, Signature, Writing, damaged};
use crate::picture::{Depth, Document, Palette, Rgb};

pub(super) const TABLE: usize = 768;

pub const RIFF: Codec = Codec {
    name: "riff",
    title: "RIFF palette",
    extensions: &["pal"],
    capabilities: Capabilities::PALETTE,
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
    signature: Signature::Shape(|bytes| bytes.len() == TABLE && Depth::VGA.holds(bytes)),
    decode: |bytes, _| decode_raw(bytes, Depth::VGA),
    encode: |writing| encode_raw(writing, Depth::VGA),
};

pub const RAW: Codec = Codec {
    name: "raw8",
    title: "raw 8-bit palette",
    extensions: &["pal", "lmp"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(|bytes| bytes.len() == TABLE),
    decode: |bytes, _| decode_raw(bytes, Depth::FULL),
    encode: |writing| encode_raw(writing, Depth::FULL),
};

pub const ACT: Codec = Codec {
    name: "act",
    title: "Adobe colour table",
    extensions: &["act"],
    capabilities: Capabilities { transparency: true, ..Capabilities::PALETTE },
    signature: Signature::Shape(|bytes| matches!(bytes.get(TABLE..), Some([] | [0 | 1, _, _, _]))),
    decode: decode_act,
    encode: encode_act,
};

fn decode_raw(bytes: &[u8], depth: Depth) -> Result<Document> {
    if bytes.len() != TABLE {
        return Err(damaged(format!("a raw palette has {TABLE} bytes, not {}", bytes.len())));
    }
    Ok(Document::swatches(Palette::from_bytes(bytes, depth)))
}

pub(super) fn whole_table(writing: &mut Writing, depth: Depth) -> Vec<u8> {
    let palette = &writing.document.palette;
    if palette.len() < 256 {
        writing.warn(format!(
            "this kind of palette has 256 colours, so {} black ones were added",
            256 - palette.len()
        ));
    }
    palette.to_bytes(256, depth)
}

fn encode_raw(writing: &mut Writing, depth: Depth) -> Result<Vec<u8>> {
    let bytes = whole_table(writing, depth);
    if depth == Depth::FULL && Depth::VGA.holds(&bytes) {
        writing.warn("the colours are so dark that the file will be read as 6-bit");
    }
    Ok(bytes)
}

fn decode_act(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    let mut file = Reader::new(bytes, "the colour table");
    let colors = file.take(TABLE)?.as_chunks().0.iter().copied().map(Rgb);
    // Later versions add the number of colours and the transparent index.
    let count = file.u16_be().ok().filter(|count| (1..=256).contains(count)).unwrap_or(256);
    let mut document = swatches(colors.take(count.into()).collect())?;
    document.meta.transparent =
        file.u16_be().ok().filter(|&index| index < count).map(|index| index as u8);
    Ok(document)
}

fn encode_act(writing: &mut Writing) -> Result<Vec<u8>> {
    let document = writing.document;
    let (count, transparent) =
        (document.palette.len() as u16, document.transparent().map_or(u16::MAX, u16::from));
    Ok([
        &document.palette.to_bytes(256, Depth::FULL)[..],
        &count.to_be_bytes(),
        &transparent.to_be_bytes(),
    ]
    .concat())
}

fn decode_riff(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    let mut file = Reader::new(bytes, "the RIFF palette");
    file.take(12)?;
    while file.array()? != *b"data" {
        let length = file.u32_le()? as usize;
        file.take(length.saturating_add(length % 2))?;
    }
    let (_length, _version, count) = (file.u32_le()?, file.u16_le()?, file.u16_le()?);
    let entries = file.take(4 * usize::from(count))?.as_chunks().0;
    swatches(entries.iter().map(|&[red, green, blue, _flags]| Rgb([red, green, blue])).collect())
}

fn encode_riff(writing: &mut Writing) -> Result<Vec<u8>> {
    let colors = writing.document.palette.colors();
    let length = 4 + 4 * colors.len() as u32;
    let mut file = [
        &b"RIFF"[..],
        &(length + 12).to_le_bytes(),
        b"PAL data",
        &length.to_le_bytes(),
        &[0, 3],
        &(colors.len() as u16).to_le_bytes(),
    ]
    .concat();
    file.extend(colors.iter().flat_map(|&Rgb([red, green, blue])| [red, green, blue, 0]));
    Ok(file)
}
