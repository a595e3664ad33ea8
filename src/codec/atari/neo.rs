//! NEOchrome: a header of 128 bytes, then the screen as it is in memory.
//!
//! The header has a word of zeros, a word for the resolution, the palette, a file name, and the
//! settings of a colour animation.

use super::screen::{self, Resolution, SCREEN_BYTES};
use super::st::{self, PALETTE_BYTES};
use crate::codec::bytes::Reader;
use crate::codec::{Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature};
use crate::picture::{Document, OpaqueChunks};

pub const NEO: Codec = Codec {
    name: "neo",
    title: "NEOchrome",
    extensions: &["neo"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::Shape(|bytes| {
        bytes.len() == HEADER_BYTES + SCREEN_BYTES && matches!(bytes, [0, 0, 0, 0..=2, ..])
    }),
    decode,
    encode,
};

const HEADER_BYTES: usize = 128;
const PALETTE_OFFSET: usize = 4;
/// The length of the header's tail, which is all of it that follows the palette.
const HEADER_TAIL_BYTES: usize = HEADER_BYTES - PALETTE_OFFSET - PALETTE_BYTES;
const BLANK_FILE_NAME: &[u8] = b"        .   ";
/// In the byte after the file name, this bit says that the animation's range is valid.
const RANGE_IS_VALID: u8 = 0x80;

/// The key for the header's tail, which has the file name and the colour animation.
pub const HEADER_TAIL_KEY: &str = "atari.neo";
/// The key for whatever follows the screen.
const TRAILER_KEY: &str = "atari.neo-end";

/// Stores the header's tail so that saving can write it back.
pub fn store_header_tail(chunks: &mut OpaqueChunks, tail: &[u8]) {
    let range_flags = tail.get(BLANK_FILE_NAME.len());
    if range_flags.is_some_and(|flags| flags & RANGE_IS_VALID != 0) {
        screen::store_active_animation(chunks, HEADER_TAIL_KEY, tail);
    } else {
        chunks.set(HEADER_TAIL_KEY, tail);
    }
}

fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the NEOchrome header");
    let [_, _, _, resolution_number] = file.array()?;
    let resolution = Resolution::from_number(resolution_number)?;
    let palette_words = file.take(PALETTE_BYTES)?;
    let header_tail = file.take(HEADER_TAIL_BYTES)?;
    let (planes, trailer) = screen::split_after_screen(file.rest());

    let pixels = st::read_planes(planes, resolution.plane_count);
    let mut document = screen::new_document(resolution, palette_words, pixels, context)?;
    store_header_tail(&mut document.meta.opaque_chunks, header_tail);
    document.meta.opaque_chunks.set(TRAILER_KEY, trailer);
    Ok(document)
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let chunks = &context.document.meta.opaque_chunks;
    let bitmap = context.bitmap();
    // A picture of any other size is refused, with the size of low resolution as the advice.
    let resolution = Resolution::from_size(bitmap.size()).unwrap_or(Resolution::LOW);
    screen::check_bitmap(context, &bitmap, resolution)?;

    let mut file = vec![0, 0, 0, resolution.number];
    file.extend(screen::palette_words(context, resolution));
    file.extend(chunks.get(HEADER_TAIL_KEY).unwrap_or(BLANK_FILE_NAME));
    file.resize(HEADER_BYTES, 0);
    file.extend(st::write_planes(bitmap.pixels(), resolution.plane_count));
    file.extend(chunks.get(TRAILER_KEY).unwrap_or_default());
    Ok(file)
}
