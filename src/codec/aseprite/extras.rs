//! The chunks that are neither layers, pixels nor colours.

use super::chunk::{
    self, CEL, CEL_EXTRA, Chunk, LAYER, MASK, OLD_PALETTE, OLD_VGA_PALETTE, PALETTE, SLICE, TAGS,
    TILESET,
};
use super::{marks, palette};
use crate::codec::Result;
use crate::picture::{Aspect, Metadata, OpaqueChunks, Palette};

/// The sprite's own chunks, in order. An empty palette chunk marks the palette's place.
pub const KEPT_CHUNKS: &str = "aseprite.chunks";
const KEPT_MASKS: &str = "aseprite.masks";
/// A cel's opacity and z-index, then its user data.
const KEPT_CEL: &str = "aseprite.cel";
/// Where a cel is to a fraction of a pixel.
const KEPT_CEL_BOUNDS: &str = "aseprite.cel-bounds";

/// A cel's opacity, then the two bytes of its z-index.
pub type Settings = [u8; 3];
pub const PLAIN: Settings = [255, 0, 0];

pub fn read<'a>(
    chunks: impl IntoIterator<Item = &'a Chunk<'a>>,
    frames: usize,
    meta: &mut Metadata,
) -> Result<()> {
    let (mut kept, mut masks, mut has_palette) = (Vec::new(), Vec::new(), false);
    let mut tags = Vec::new();
    let mut slices = Vec::new();
    let mut slice_keys = 0;
    for chunk in chunks {
        match chunk.kind {
            LAYER | CEL | TILESET => {}
            // What follows the palette is the sprite's own user data.
            PALETTE | OLD_PALETTE | OLD_VGA_PALETTE if has_palette => kept.extend(chunk.additions),
            PALETTE | OLD_PALETTE | OLD_VGA_PALETTE => {
                chunk::put(&mut kept, PALETTE, &[], chunk.additions);
                has_palette = true;
            }
            TAGS => tags.extend(marks::read_tags(chunk, frames)?),
            SLICE => {
                let slice = marks::read_slice(chunk)?;
                slice_keys += slice.keys.len();
                slices.push(slice);
            }
            MASK => chunk::put(&mut masks, MASK, chunk.content, chunk.additions),
            kind => chunk::put(&mut kept, kind, chunk.content, chunk.additions),
        }
        Metadata::check_tag_count(tags.len())?;
        Metadata::check_slice_count(slices.len())?;
        Metadata::check_slice_key_count(slice_keys)?;
    }
    meta.tags = tags.into_iter().collect();
    meta.slices = slices.into_iter().collect();
    meta.kept.set(KEPT_CHUNKS, &kept);
    meta.kept.set_dependent(KEPT_MASKS, &masks, &[Aspect::Geometry], Some("the saved selections"));
    Ok(())
}

pub fn write(file: &mut Vec<u8>, colors: &Palette, meta: &Metadata) -> Result<()> {
    let mut kept = chunk::split(meta.kept.get(KEPT_CHUNKS).unwrap_or_default())?;
    if kept.iter().all(|chunk| chunk.kind != PALETTE) {
        kept.push(Chunk { kind: PALETTE, content: &[], additions: &[] });
    }
    for chunk in kept {
        match chunk.kind {
            PALETTE => palette::write(file, colors, &meta.alpha, chunk.additions),
            kind => chunk::put(file, kind, chunk.content, chunk.additions),
        }
    }
    file.extend(meta.kept.get(KEPT_MASKS).unwrap_or_default());
    marks::write_tags(file, &meta.tags);
    for slice in meta.slices.iter() {
        marks::write_slice(file, slice);
    }
    Ok(())
}

pub fn keep_of_cel(settings: Settings, additions: &[u8]) -> OpaqueChunks {
    let (bounds, others): (Vec<_>, Vec<_>) =
        chunk::each(additions).partition(|whole| chunk::kind(whole) == CEL_EXTRA);
    let mut kept = OpaqueChunks::default();
    if settings != PLAIN || !others.is_empty() {
        kept.set(KEPT_CEL, &[&settings[..], &others.concat()].concat());
    }
    kept.set_dependent(
        KEPT_CEL_BOUNDS,
        &bounds.concat(),
        &[Aspect::Geometry],
        Some("the precise bounds of cels"),
    );
    kept
}

/// A cel's settings, and the chunks that follow it.
pub fn of_cel(kept: &OpaqueChunks) -> (Settings, Vec<u8>) {
    let (&settings, others) =
        kept.get(KEPT_CEL).and_then(<[u8]>::split_first_chunk).unwrap_or((&PLAIN, &[]));
    (settings, [kept.get(KEPT_CEL_BOUNDS).unwrap_or_default(), others].concat())
}
