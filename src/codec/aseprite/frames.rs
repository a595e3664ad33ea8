//! Frames as the file stores them: a header with the duration, then chunks.

use super::chunk::{self, Chunk};
use crate::codec::bytes::Reader;
use crate::codec::{DecodeContext, Result, damaged};

const MAGIC: [u8; 2] = [0xFA, 0xF1];
/// The length of a frame's header in bytes.
const HEADER_LENGTH: usize = 16;

/// A frame whose chunks have been found, but not decoded.
pub struct StoredFrame<'a> {
    /// The duration, or 0 if the default in the file's header applies.
    pub milliseconds: u16,
    pub chunks: Vec<Chunk<'a>>,
}

impl<'a> StoredFrame<'a> {
    pub fn chunks_of_kind(&self, kind: u16) -> impl Iterator<Item = &Chunk<'a>> {
        self.chunks.iter().filter(move |chunk| chunk.kind == kind)
    }
}

/// Reads `count` frames, or as many whole ones as a truncated file holds. The result has at least
/// one frame.
pub fn read<'a>(
    bytes: &'a [u8],
    count: u16,
    context: &mut DecodeContext,
) -> Result<Vec<StoredFrame<'a>>> {
    // Running out of bytes is an error only in the first frame.
    let mut file = Reader::new(bytes, "the first Aseprite frame");
    let mut frames = Vec::new();
    for found in 0..count.max(1) {
        let frame = match take_frame(&mut file) {
            Ok(frame) => frame,
            Err(error) if found == 0 => return Err(error),
            Err(_) => {
                context.warn_truncated(format!(
                    "the file is truncated: it holds {found} of {count} frames"
                ));
                break;
            }
        };

        let mut frame = Reader::new(frame, "an Aseprite frame");
        let Some(milliseconds) = read_duration(&mut frame) else {
            return Err(damaged(format!("Aseprite frame {} is damaged", found + 1)));
        };
        frames.push(StoredFrame { milliseconds, chunks: chunk::parse(frame.rest())? });
    }
    Ok(frames)
}

/// Takes the bytes of the next frame, less the length field that they start with.
fn take_frame<'a>(file: &mut Reader<'a>) -> Result<&'a [u8]> {
    let length = file.u32_le()? as usize;
    file.take(length.saturating_sub(size_of::<u32>()))
}

/// Reads a frame's header from its magic number on, and returns the duration in it. Returns `None`
/// if the header is damaged.
fn read_duration(frame: &mut Reader) -> Option<u16> {
    if frame.array().ok()? != MAGIC {
        return None;
    }
    let _old_chunk_count = frame.u16_le().ok()?;
    let milliseconds = frame.u16_le().ok()?;
    let _reserved = frame.take(2).ok()?;
    let _chunk_count = frame.u32_le().ok()?;
    Some(milliseconds)
}

/// Appends a frame that holds the given encoded chunks.
pub fn write(file: &mut Vec<u8>, milliseconds: u32, chunks: &[u8]) {
    let length = (HEADER_LENGTH + chunks.len()) as u32;
    let chunk_count = chunk::raw_chunks(chunks).count() as u32;
    // The format's original field for the count has only 16 bits.
    let old_chunk_count = u16::try_from(chunk_count).unwrap_or(u16::MAX);
    let milliseconds = milliseconds.clamp(1, u16::MAX.into()) as u16;
    let reserved = [0; 2];

    file.extend(length.to_le_bytes());
    file.extend(MAGIC);
    file.extend(old_chunk_count.to_le_bytes());
    file.extend(milliseconds.to_le_bytes());
    file.extend(reserved);
    file.extend(chunk_count.to_le_bytes());
    file.extend(chunks);
}
