//! Documents from version 1 of the recovery file, where all that a codec kept was bytes.

use std::sync::Arc;

use super::retro::level;
use super::{Result, aseprite, atari, iff, png};
use crate::picture::{Charset, Document, OpaqueChunks};

/// Gives a document the structure that its kept bytes describe. `of_frames` is what each frame kept.
pub(crate) fn upgrade(document: &mut Document, of_frames: &[OpaqueChunks]) -> Result<()> {
    aseprite::legacy::upgrade(document, of_frames)?;
    let meta = &mut document.meta;
    png::chunks::upgrade(meta);
    iff::upgrade(meta);
    atari::upgrade(&mut meta.kept);
    if let Some(map) = meta.kept.take("stx.map") {
        let tiles = meta.kept.get("stx.tiles").unwrap_or_default();
        meta.level = Some(Arc::new(level::read(&map, tiles)?));
    }
    if let Some(&[first]) = meta.kept.take("font.first").as_deref() {
        let advances = meta.kept.take("font.advances").unwrap_or_default().to_vec();
        meta.charset = Some(Charset { first, advances });
    }
    Ok(())
}
