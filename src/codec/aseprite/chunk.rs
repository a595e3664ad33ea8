//! Chunks, which frames are made of: a length, a type and the content. Also the strings in them.

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged};
use crate::task;

/// A palette in the old form, with eight bits per channel.
pub const OLD_PALETTE: u16 = 0x0004;
/// A palette in the old form, with six bits per channel.
pub const OLD_VGA_PALETTE: u16 = 0x0011;
pub const LAYER: u16 = 0x2004;
pub const CEL: u16 = 0x2005;
/// The bounds of the cel before it, to a fraction of a pixel.
pub const CEL_EXTRA: u16 = 0x2006;
/// A saved selection.
pub const MASK: u16 = 0x2016;
pub const TAGS: u16 = 0x2018;
pub const PALETTE: u16 = 0x2019;
/// What the user has attached to the object before it, such as a note or a colour.
pub const USER_DATA: u16 = 0x2020;
pub const SLICE: u16 = 0x2022;
pub const TILESET: u16 = 0x2023;

/// The number of bytes before a chunk's content: four for its length and two for its type.
pub const HEADER_LENGTH: usize = 6;

/// The key of a tag's or a slice's [attachments](Chunk::attachments) in its `OpaqueChunks`.
pub const ATTACHMENTS_KEY: &str = "aseprite.additions";

/// A chunk together with its attachments.
pub struct Chunk<'a> {
    pub kind: u16,
    pub content: &'a [u8],
    /// The [`USER_DATA`] and [`CEL_EXTRA`] chunks that directly follow this one and describe it,
    /// with their headers.
    pub attachments: &'a [u8],
}

/// A single chunk, as it is in the file.
pub struct RawChunk<'a> {
    pub kind: u16,
    /// The header and the content.
    pub bytes: &'a [u8],
}

impl<'a> RawChunk<'a> {
    fn read(file: &mut Reader<'a>) -> Result<Self> {
        let start = file.rest();
        let length = file.u32_le()? as usize;
        let kind = file.u16_le()?;
        let Some(content_length) = length.checked_sub(HEADER_LENGTH) else {
            return Err(damaged("an Aseprite chunk is shorter than its own header"));
        };
        file.take(content_length)?;
        Ok(Self { kind, bytes: &start[..length] })
    }

    fn content(&self) -> &'a [u8] {
        &self.bytes[HEADER_LENGTH..]
    }

    fn is_attachment(&self) -> bool {
        matches!(self.kind, USER_DATA | CEL_EXTRA)
    }
}

/// Splits bytes into chunks, each with its attachments. Fails if any chunk is damaged.
pub fn parse(bytes: &[u8]) -> Result<Vec<Chunk<'_>>> {
    let mut file = Reader::new(bytes, "an Aseprite chunk");
    let mut chunks = Vec::new();
    while !file.rest().is_empty() {
        task::cancel_point(1);
        let chunk = RawChunk::read(&mut file)?;
        let attachments_length = raw_chunks(file.rest())
            .take_while(RawChunk::is_attachment)
            .map(|attachment| attachment.bytes.len())
            .sum();
        let attachments = file.take(attachments_length)?;
        chunks.push(Chunk { kind: chunk.kind, content: chunk.content(), attachments });
    }
    Ok(chunks)
}

/// The chunks in some bytes one by one, attachments too, up to the first that is damaged.
pub fn raw_chunks(bytes: &[u8]) -> impl Iterator<Item = RawChunk<'_>> {
    let mut file = Reader::new(bytes, "an Aseprite chunk");
    std::iter::from_fn(move || RawChunk::read(&mut file).ok())
}

/// Appends a chunk, followed by attachments that already have their headers.
pub fn write(output: &mut Vec<u8>, kind: u16, content: &[u8], attachments: &[u8]) {
    let length = (HEADER_LENGTH + content.len()) as u32;
    output.extend(length.to_le_bytes());
    output.extend(kind.to_le_bytes());
    output.extend(content);
    output.extend(attachments);
}

/// Reads a string: a 16-bit length, and that many bytes of UTF-8.
pub fn read_string(file: &mut Reader) -> Result<String> {
    let length = file.u16_le()?;
    let bytes = file.take(length.into())?;
    Ok(String::from_utf8_lossy(bytes).into_owned())
}

/// Appends a string, cut to the longest length that the format can store.
pub fn write_string(output: &mut Vec<u8>, text: &str) {
    let length = u16::try_from(text.len()).unwrap_or(u16::MAX);
    output.extend(length.to_le_bytes());
    output.extend(&text.as_bytes()[..length.into()]);
}
