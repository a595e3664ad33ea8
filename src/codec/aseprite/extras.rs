//! The chunks that belong to the sprite as a whole: tags, slices, saved selections, and all those
//! that dacpaint does not know.

use super::chunk::{self, Chunk};
use super::{palette, slices, tags};
use crate::codec::Result;
use crate::picture::{Aspect, Metadata, Palette};
use crate::task;

/// The key, in a document's `OpaqueChunks`, of the chunks that are written back unchanged, in file
/// order. An empty palette chunk among them marks where the palette goes.
pub const CHUNKS_KEY: &str = "aseprite.chunks";
/// The key of the saved selections, which a change of geometry makes wrong.
const MASKS_KEY: &str = "aseprite.masks";

/// Reads the tags and slices among `chunks` into `meta`, and preserves the chunks that no other
/// part of the decoder reads.
pub fn read<'a>(
    chunks: impl IntoIterator<Item = &'a Chunk<'a>>,
    frame_count: usize,
    meta: &mut Metadata,
) -> Result<()> {
    let mut other_chunks = Vec::new();
    let mut has_seen_palette = false;
    let mut masks = Vec::new();
    let mut tags = Vec::new();
    let mut slices = Vec::new();
    let mut slice_key_count = 0;
    for chunk in chunks {
        task::cancel_point(chunk.content.len());
        match chunk.kind {
            chunk::LAYER | chunk::CEL | chunk::TILESET => {}
            chunk::PALETTE | chunk::OLD_PALETTE | chunk::OLD_VGA_PALETTE => {
                if !has_seen_palette {
                    chunk::write(&mut other_chunks, chunk::PALETTE, &[], &[]);
                    has_seen_palette = true;
                }
                // The user data that follows a palette is that of the whole sprite.
                other_chunks.extend(chunk.attachments);
            }
            chunk::TAGS => tags.extend(tags::read(chunk, frame_count)?),
            chunk::SLICE => {
                let slice = slices::read(chunk)?;
                slice_key_count += slice.keys.len();
                slices.push(slice);
            }
            chunk::MASK => chunk::write(&mut masks, chunk.kind, chunk.content, chunk.attachments),
            _ => chunk::write(&mut other_chunks, chunk.kind, chunk.content, chunk.attachments),
        }
        Metadata::check_tag_count(tags.len())?;
        Metadata::check_slice_count(slices.len())?;
        Metadata::check_slice_key_count(slice_key_count)?;
    }

    meta.tags = tags.into_iter().collect();
    meta.slices = slices.into_iter().collect();
    meta.opaque_chunks.set(CHUNKS_KEY, &other_chunks);
    meta.opaque_chunks.set_dependent(
        MASKS_KEY,
        &masks,
        &[Aspect::Geometry],
        Some("the saved selections"),
    );
    Ok(())
}

/// Appends the preserved chunks with the palette in its place among them, then tags and slices.
pub fn write(output: &mut Vec<u8>, colors: &Palette, meta: &Metadata) -> Result<()> {
    let mut chunks = chunk::parse(meta.opaque_chunks.get(CHUNKS_KEY).unwrap_or_default())?;
    let has_palette_marker = chunks.iter().any(|chunk| chunk.kind == chunk::PALETTE);
    if !has_palette_marker {
        chunks.push(Chunk { kind: chunk::PALETTE, content: &[], attachments: &[] });
    }
    for chunk in chunks {
        if chunk.kind == chunk::PALETTE {
            palette::write(output, colors, &meta.alpha, chunk.attachments);
        } else {
            chunk::write(output, chunk.kind, chunk.content, chunk.attachments);
        }
    }

    output.extend(meta.opaque_chunks.get(MASKS_KEY).unwrap_or_default());
    tags::write(output, &meta.tags);
    for slice in meta.slices.iter() {
        task::cancel_point(slice.keys.len());
        slices::write(output, slice);
    }
    Ok(())
}
