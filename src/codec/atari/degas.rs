//! Degas and Degas Elite: a byte of flags, the resolution, the palette and the screen.
//!
//! Degas Elite adds a colour animation after the screen, and may compress the screen with PackBits.
//! The extension is .PI for a plain screen or .PC for a compressed one, with a digit for the
//! resolution.

use std::ops::RangeInclusive;

use super::screen::{self, Resolution, SCREEN_BYTES};
use super::st::{self, PALETTE_BYTES};
use crate::codec::bytes::Reader;
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, bits, damaged, packbits,
};
use crate::picture::{Bitmap, Document, OpaqueChunks};

pub const PI1: Codec = codec::<UNCOMPRESSED, LOW>("pi1", "Degas PI1", &["pi1"]);
pub const PI2: Codec = codec::<UNCOMPRESSED, MEDIUM>("pi2", "Degas PI2", &["pi2"]);
pub const PI3: Codec = codec::<UNCOMPRESSED, HIGH>("pi3", "Degas PI3", &["pi3"]);
pub const PC1: Codec = codec::<COMPRESSED, LOW>("pc1", "Degas PC1", &["pc1"]);
pub const PC2: Codec = codec::<COMPRESSED, MEDIUM>("pc2", "Degas PC2", &["pc2"]);
pub const PC3: Codec = codec::<COMPRESSED, HIGH>("pc3", "Degas PC3", &["pc3"]);

// The values of a file's first byte.
const UNCOMPRESSED: u8 = 0x00;
const COMPRESSED: u8 = 0x80;
// The values of its second byte.
const LOW: u8 = Resolution::LOW.number;
const MEDIUM: u8 = Resolution::MEDIUM.number;
const HIGH: u8 = Resolution::HIGH.number;

// The lengths at which a file is recognised by its content.
const UNCOMPRESSED_LENGTHS: RangeInclusive<usize> = 32_034..=32_128;
const COMPRESSED_LENGTHS: RangeInclusive<usize> = 834..=33_000;
/// Degas Elite unpacks so many bytes at a time, and no run may cross from one block to the next.
const COMPRESSION_BLOCK_BYTES: usize = 40;

/// The key for what follows the screen: Degas Elite's colour animation, and anything after that.
pub const TRAILER_KEY: &str = "atari.degas";

/// A colour animation has four ranges, and a table with a word for each of them for the left ends,
/// the right ends, the directions and the delays, in that order.
type AnimationTable = [[u8; 2]; RANGE_COUNT];
const RANGE_COUNT: usize = 4;
const DIRECTION_OFF: [u8; 2] = [0, 1];
const ZERO_TABLE: AnimationTable = [[0, 0]; RANGE_COUNT];
/// A colour animation with all of its ranges switched off.
const NO_ANIMATION: [AnimationTable; 4] =
    [ZERO_TABLE, ZERO_TABLE, [DIRECTION_OFF; RANGE_COUNT], ZERO_TABLE];

/// Returns the codec for files that start with the bytes `FLAGS` and `RESOLUTION`. Those are
/// generic parameters because the functions of a [`Codec`] cannot capture values.
const fn codec<const FLAGS: u8, const RESOLUTION: u8>(
    name: &'static str,
    title: &'static str,
    extensions: &'static [&'static str],
) -> Codec {
    Codec {
        name,
        title,
        extensions,
        capabilities: Capabilities::PLAIN,
        signature: Signature::Shape(|bytes| {
            let lengths =
                if is_compressed(FLAGS) { COMPRESSED_LENGTHS } else { UNCOMPRESSED_LENGTHS };
            bytes.starts_with(&[FLAGS, RESOLUTION]) && lengths.contains(&bytes.len())
        }),
        decode: |bytes, context| decode(bytes, RESOLUTION, context),
        encode: |context| encode(context, FLAGS, RESOLUTION),
    }
}

fn is_compressed(flags: u8) -> bool {
    flags & COMPRESSED != 0
}

/// Stores what follows the screen so that saving can write it back.
pub fn store_trailer(chunks: &mut OpaqueChunks, trailer: &[u8]) {
    if has_active_animation(trailer) {
        screen::store_active_animation(chunks, TRAILER_KEY, trailer);
    } else {
        chunks.set(TRAILER_KEY, trailer);
    }
}

/// Whether a trailer starts with a colour animation in which any range moves.
fn has_active_animation(trailer: &[u8]) -> bool {
    let (words, _) = trailer.as_chunks::<2>();
    let (tables, _) = words.as_chunks::<RANGE_COUNT>();
    let [left_ends, right_ends, directions, ..] = tables else { return false };
    (0..RANGE_COUNT)
        .any(|range| left_ends[range] != right_ends[range] && directions[range] != DIRECTION_OFF)
}

fn decode(bytes: &[u8], expected_resolution: u8, context: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the Degas header");
    let [flags, resolution_number] = file.array()?;
    if resolution_number != expected_resolution {
        return Err(damaged(format!(
            "its name says Degas resolution {expected_resolution}, \
             but its header says {resolution_number}"
        )));
    }
    let resolution = Resolution::from_number(resolution_number)?;
    let palette_words = file.take(PALETTE_BYTES)?;

    let (pixels, trailer) = if is_compressed(flags) {
        let (planes, trailer) = packbits::unpack(file.rest(), SCREEN_BYTES);
        (read_planes_by_row(&planes, resolution), trailer)
    } else {
        let (planes, trailer) = screen::split_after_screen(file.rest());
        (st::read_planes(planes, resolution.plane_count), trailer)
    };
    let mut document = screen::new_document(resolution, palette_words, pixels, context)?;
    store_trailer(&mut document.meta.opaque_chunks, trailer);
    Ok(document)
}

/// Expands the whole rows of a screen that was compressed. Its planes are not interleaved word by
/// word, as in memory: each row has them one after the other.
fn read_planes_by_row(planes: &[u8], resolution: Resolution) -> Vec<u8> {
    let width = resolution.size.width() as usize;
    let plane_row_bytes = width / 8;
    let stored_rows = planes.chunks_exact(plane_row_bytes * resolution.plane_count);

    let mut pixels = vec![0; stored_rows.len() * width];
    for (row, stored_row) in pixels.chunks_mut(width).zip(stored_rows) {
        for (plane, plane_row) in stored_row.chunks(plane_row_bytes).enumerate() {
            bits::merge_plane(plane_row, plane, row);
        }
    }
    pixels
}

fn encode(context: &mut EncodeContext, flags: u8, resolution_number: u8) -> Result<Vec<u8>> {
    let bitmap = context.bitmap();
    let resolution = Resolution::from_number(resolution_number)?;
    screen::check_bitmap(context, &bitmap, resolution)?;

    let mut file = vec![flags, resolution_number];
    file.extend(screen::palette_words(context, resolution));
    if is_compressed(flags) {
        write_compressed(&bitmap, resolution.plane_count, &mut file);
    } else {
        file.extend(st::write_planes(bitmap.pixels(), resolution.plane_count));
    }

    if let Some(trailer) = context.document.meta.opaque_chunks.get(TRAILER_KEY) {
        file.extend(trailer);
    } else if is_compressed(flags) {
        // A compressed screen makes it a Degas Elite file, which has a colour animation.
        file.extend(NO_ANIMATION.as_flattened().as_flattened());
    }
    Ok(file)
}

fn write_compressed(bitmap: &Bitmap, plane_count: usize, file: &mut Vec<u8>) {
    let mut plane_row = vec![0; bitmap.width() / 8];
    for row in bitmap.rows() {
        for plane in 0..plane_count {
            bits::split_plane(row, plane, &mut plane_row);
            for block in plane_row.chunks(COMPRESSION_BLOCK_BYTES) {
                packbits::pack(block, file);
            }
        }
    }
}
