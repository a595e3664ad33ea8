//! Upgrading documents from version 1 of the recovery file.
//!
//! That version stores tile maps, glyph widths and the like only as a codec's opaque bytes, and
//! does not say which edits invalidate those bytes.

use std::sync::Arc;

use super::retro::level;
use super::{Result, aseprite, atari, iff, png};
use crate::picture::{Charset, Document, Metadata, OpaqueChunks};

/// Parses the opaque chunks of a version 1 document into the document's own fields.
/// `frame_chunks` has the opaque chunks of each frame.
pub(crate) fn upgrade(document: &mut Document, frame_chunks: &[OpaqueChunks]) -> Result<()> {
    aseprite::legacy::upgrade(document, frame_chunks)?;

    let meta = &mut document.meta;
    png::chunks::upgrade(meta);
    iff::upgrade(meta);
    atari::upgrade(&mut meta.opaque_chunks);
    upgrade_tile_map(meta)?;
    upgrade_font(meta);
    Ok(())
}

fn upgrade_tile_map(meta: &mut Metadata) -> Result<()> {
    if let Some(map) = meta.opaque_chunks.take("stx.map") {
        let tiles = meta.opaque_chunks.get("stx.tiles").unwrap_or_default();
        meta.tile_map = Some(Arc::new(level::read(&map, tiles)?));
    }
    Ok(())
}

fn upgrade_font(meta: &mut Metadata) {
    if let Some(&[first]) = meta.opaque_chunks.take("font.first").as_deref() {
        let advances = meta.opaque_chunks.take("font.advances").unwrap_or_default().to_vec();
        meta.charset = Some(Charset { first_code: first, advances });
    }
}
