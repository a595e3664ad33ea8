//! The extension blocks that the gif crate skips: the comment, and GrafX2's own.

use super::{Encoder, EncodingResult};
use crate::codec::bytes::Reader;
use crate::codec::{Result, text};
use crate::picture::{Cycle, Metadata};
use crate::task;

// The bytes that start a block.
const EXTENSION_INTRODUCER: u8 = b'!';
const IMAGE_SEPARATOR: u8 = b',';

// The labels of extensions.
const COMMENT: u8 = 0xFE;
const APPLICATION: u8 = 0xFF;

/// An application extension starts with an id: a name of eight bytes and a version of three.
const ID_LENGTH: usize = 11;
const NAME_LENGTH: usize = 8;
/// The id of the extension that says how often an animation repeats.
const LOOPING_ID: &[u8] = b"NETSCAPE2.0";
/// The id of GrafX2's colour cycles.
const CYCLES_ID: &[u8] = b"CRNG\0\0\0\x001.0";
/// The id of GrafX2's mode, which names the machine whose rules the picture is held to.
const MODE_ID: &[u8] = b"GFX2MODE2.6";

/// The key of GrafX2's mode in a document's `OpaqueChunks`.
const MODE_KEY: &str = "gif.mode";

struct Extension {
    label: u8,
    /// The data of all its sub-blocks, joined.
    content: Vec<u8>,
}

/// Reads the extensions into `meta`, up to any damage in the file. Returns whether the file says
/// that it is an animation, by having a looping extension.
pub(super) fn read(bytes: &[u8], meta: &mut Metadata) -> bool {
    let mut file = Reader::new(bytes, "the GIF");
    if skip_header(&mut file).is_err() {
        return false;
    }

    let mut is_animation = false;
    while let Ok(Some(Extension { label, content })) = next_extension(&mut file) {
        task::cancel_point(content.len());
        if label == COMMENT && meta.comment.is_empty() {
            meta.comment = text::from_dos(&content);
        } else if label == APPLICATION
            && let Some((id, data)) = content.split_at_checked(ID_LENGTH)
        {
            match id {
                LOOPING_ID => is_animation = true,
                CYCLES_ID => meta.cycles = read_cycles(data),
                // The mode is accepted in any version.
                _ if id.starts_with(&MODE_ID[..NAME_LENGTH]) => {
                    meta.opaque_chunks.set(MODE_KEY, data)
                }
                _ => {}
            }
        }
    }
    is_animation
}

fn read_cycles(data: &[u8]) -> Vec<Cycle> {
    let (records, _) = data.as_chunks::<{ Cycle::RECORD_LENGTH }>();
    records.iter().take(Cycle::MAX_COUNT).map(|&record| Cycle::from_record(record)).collect()
}

/// Skips all that comes before the first block.
fn skip_header(file: &mut Reader) -> Result<()> {
    let _signature_and_size = file.take(10)?;
    let flags = file.u8()?;
    let _background_and_aspect = file.take(2)?;
    skip_color_table(file, flags)
}

/// Skips the colour table that the flags of the screen or of an image announce, if they do.
fn skip_color_table(file: &mut Reader, flags: u8) -> Result<()> {
    const HAS_TABLE: u8 = 0x80;
    const TABLE_SIZE: u8 = 0x07;

    if flags & HAS_TABLE != 0 {
        let color_count = 2 << (flags & TABLE_SIZE);
        file.take(3 * color_count)?;
    }
    Ok(())
}

/// Reads the next extension, skipping any images before it. Returns `None` after the last block.
fn next_extension(file: &mut Reader) -> Result<Option<Extension>> {
    loop {
        match file.u8()? {
            EXTENSION_INTRODUCER => break,
            IMAGE_SEPARATOR => skip_image(file)?,
            _ => return Ok(None),
        }
    }
    let label = file.u8()?;
    let mut content = Vec::new();
    while let Some(data) = next_sub_block(file)? {
        content.extend(data);
    }
    Ok(Some(Extension { label, content }))
}

fn skip_image(file: &mut Reader) -> Result<()> {
    let _position_and_size = file.take(8)?;
    let flags = file.u8()?;
    skip_color_table(file, flags)?;
    let _lzw_code_size = file.u8()?;
    while next_sub_block(file)?.is_some() {}
    Ok(())
}

/// Reads a length and that many bytes. Returns `None` for the empty sub-block that ends a block.
fn next_sub_block<'a>(file: &mut Reader<'a>) -> Result<Option<&'a [u8]>> {
    match file.u8()? {
        0 => Ok(None),
        length => Ok(Some(file.take(length.into())?)),
    }
}

/// Writes the comment, the colour cycles and GrafX2's mode, as far as the picture has them.
pub(super) fn write(encoder: &mut Encoder, meta: &Metadata) -> EncodingResult {
    let comment = text::to_dos(&meta.comment);
    if !comment.is_empty() {
        encoder.write_raw_extension(gif::AnyExtension(COMMENT), &[&comment])?;
    }
    if !meta.cycles.is_empty() {
        let records: Vec<u8> = meta.cycles.iter().flat_map(|cycle| cycle.to_record()).collect();
        encoder.write_raw_extension(gif::AnyExtension(APPLICATION), &[CYCLES_ID, &records])?;
    }
    if let Some(mode @ [_, ..]) = meta.opaque_chunks.get(MODE_KEY) {
        encoder.write_raw_extension(gif::AnyExtension(APPLICATION), &[MODE_ID, mode])?;
    }
    Ok(())
}
