//! Chunks: a length, a type and the content. A frame is a chunk that holds other chunks.

use crate::codec::Result;
use crate::codec::bytes::Reader;

pub(super) const FRAME: u16 = 0xF1FA;

/// Changes to the palette, with 256 levels per channel.
pub(super) const COLOR_256: u16 = 4;
/// Changes to the pixels, counted in pairs of pixels.
pub(super) const WORD_DELTA: u16 = 7;
/// Changes to the palette, with 64 levels per channel.
pub(super) const COLOR_64: u16 = 11;
/// Changes to the pixels, counted in single pixels.
pub(super) const BYTE_DELTA: u16 = 12;
/// Sets every pixel to index 0.
pub(super) const BLACK: u16 = 13;
/// All pixels, run-length encoded.
pub(super) const BYTE_RUN: u16 = 15;
/// All pixels, uncompressed.
pub(super) const LITERAL: u16 = 16;

/// The number of bytes before a chunk's content: four for its length and two for its type.
const HEADER_LENGTH: usize = 6;
/// The number of unused bytes between a frame's delay and its chunks.
pub(super) const FRAME_RESERVED_LENGTH: usize = 6;

pub(super) struct Chunk<'a> {
    pub kind: u16,
    pub content: Reader<'a>,
}

pub(super) fn read<'a>(file: &mut Reader<'a>) -> Result<Chunk<'a>> {
    let length = file.u32_le()? as usize;
    let kind = file.u16_le()?;
    // Real files give some chunks a length that is a little too long.
    let content_length = length.saturating_sub(HEADER_LENGTH).min(file.rest().len());
    let content = Reader::new(file.take(content_length)?, "a frame");
    Ok(Chunk { kind, content })
}

/// A whole chunk, padded to an even length.
pub(super) fn encode(kind: u16, content: &[u8]) -> Vec<u8> {
    let length = HEADER_LENGTH + content.len().next_multiple_of(2);
    let mut chunk = Vec::with_capacity(length);
    chunk.extend((length as u32).to_le_bytes());
    chunk.extend(kind.to_le_bytes());
    chunk.extend(content);
    chunk.resize(length, 0);
    chunk
}

/// A frame that holds the given encoded chunks, and has no delay of its own.
pub(super) fn encode_frame(chunks: &[Vec<u8>]) -> Vec<u8> {
    let delay = 0u16;
    let mut content = Vec::new();
    content.extend((chunks.len() as u16).to_le_bytes());
    content.extend(delay.to_le_bytes());
    content.extend([0; FRAME_RESERVED_LENGTH]);
    for chunk in chunks {
        content.extend(chunk);
    }
    encode(FRAME, &content)
}
