//! Upgrading sprites from version 1 of the recovery file.
//!
//! That version holds groups, links, tags and slices only as preserved bytes. Those refer to layers
//! and frames by their *source numbers*: the numbers that they had in the Aseprite file.

use std::collections::HashMap;
use std::sync::Arc;

use super::cels::CelExtras;
use super::header::HAS_LAYER_OPACITY;
use super::layers::{self, LayerChunk};
use super::{chunk, extras};
use crate::codec::Result;
use crate::picture::{Document, Layer, Metadata, OpaqueChunks, Stack, Tag};

/// The key of a layer's or a frame's source number. One that the user added has none.
const SOURCE_NUMBER_KEY: &str = "aseprite.number";
/// The key of the chunks of the groups that a layer is in.
const GROUPS_KEY: &str = "aseprite.groups";
/// Where each of those chunks has the group's id, in place of a width that the format does not use.
const GROUP_ID_OFFSET: usize = 6;

/// Gives a document the structure that its preserved bytes describe. `frame_chunks` holds the bytes
/// that were preserved with each frame.
pub fn upgrade(document: &mut Document, frame_chunks: &[OpaqueChunks]) -> Result<()> {
    let source_frames: Vec<Option<usize>> = frame_chunks.iter().map(source_frame).collect();

    for layer_index in 0..document.layer_count() {
        let layer = &mut document.stack.layers[layer_index];
        let source_number = layer.opaque_chunks.take(SOURCE_NUMBER_KEY);
        let Some(source_layer) = source_number.as_deref().and_then(leading_u16) else { continue };

        restore_role_and_groups(layer, layer_index)?;
        restore_cel_extras(&mut document.stack, layer_index, source_layer, frame_chunks);
        restore_links(&mut document.stack, layer_index, &source_frames);
    }
    restore_tags_and_slices(&mut document.meta, &source_frames)
}

fn source_frame(preserved: &OpaqueChunks) -> Option<usize> {
    let bytes = preserved.get(SOURCE_NUMBER_KEY)?;
    leading_u16(bytes).map(usize::from)
}

fn leading_u16(bytes: &[u8]) -> Option<u16> {
    bytes.first_chunk::<2>().copied().map(u16::from_le_bytes)
}

fn restore_role_and_groups(layer: &mut Layer, layer_index: usize) -> Result<()> {
    // The flags that decide the role are all in the first byte of the layer's chunk.
    let layer_chunk = layers::preserved_chunk(&layer.opaque_chunks)?;
    let flags = layer_chunk.and_then(|chunk| chunk.content.first().copied()).unwrap_or(0);
    layer.role = layers::role(flags.into(), layer_index);

    let group_chunks = layer.opaque_chunks.take(GROUPS_KEY).unwrap_or_default();
    for chunk in chunk::parse(&group_chunks)? {
        let id = chunk.content.get(GROUP_ID_OFFSET..).and_then(leading_u16).unwrap_or(0);
        let group = LayerChunk::read(&chunk, HAS_LAYER_OPACITY)?.into_group(id);
        layer.groups.push(group);
    }
    Ok(())
}

/// Moves the extras of a layer's cels from the frames, where version 1 has them, to the cels.
fn restore_cel_extras(
    stack: &mut Stack,
    layer_index: usize,
    source_layer: u16,
    frame_chunks: &[OpaqueChunks],
) {
    let key = format!("aseprite.cel.{source_layer}");
    for (frame, preserved) in stack.frames.iter_mut().zip(frame_chunks) {
        if let Some(extras) = preserved.get(&key).and_then(CelExtras::from_bytes) {
            frame.cels[layer_index].opaque_chunks = extras.preserve();
        }
    }
}

/// Links the cels of a layer that were linked in the file. Those are the ones that come from
/// different frames of the file, and yet share a bitmap.
fn restore_links(stack: &mut Stack, layer_index: usize, source_frames: &[Option<usize>]) {
    let mut first_frame_by_bitmap = HashMap::new();
    for frame in 0..stack.frames.len() {
        if source_frames[frame].is_none() {
            continue;
        }
        let bitmap = Arc::as_ptr(&stack.frames[frame].cels[layer_index].bitmap);
        let first_frame = *first_frame_by_bitmap.entry(bitmap).or_insert(frame);
        if source_frames[first_frame] != source_frames[frame] {
            let link = Some(first_frame as u32);
            stack.frames[first_frame].cels[layer_index].link = link;
            stack.frames[frame].cels[layer_index].link = link;
        }
    }
}

fn restore_tags_and_slices(meta: &mut Metadata, source_frames: &[Option<usize>]) -> Result<()> {
    let Some(chunks) = meta.opaque_chunks.take(extras::CHUNKS_KEY) else { return Ok(()) };
    // The tags still count the frames of the file, so they must not be cut to the document's.
    let frame_count = usize::MAX;
    extras::read(&chunk::parse(&chunks)?, frame_count, meta)?;

    for tag in meta.tags.iter_mut() {
        renumber_tag(tag, source_frames);
    }
    let runs = fill_gaps(source_frames).into_iter().collect();
    meta.slices.retain_mut(|slice| slice.follow_frames(&runs));
    Ok(())
}

/// Makes a tag span the frames that come from those that it spanned in the file. If none of them
/// is left, it gets the first frame.
fn renumber_tag(tag: &mut Tag, source_frames: &[Option<usize>]) {
    let was_tagged = |source: &Option<usize>| source.is_some_and(|frame| tag.contains(frame));
    let first = source_frames.iter().position(was_tagged);
    let last = source_frames.iter().rposition(was_tagged);
    tag.first = first.unwrap_or(0);
    tag.last = last.unwrap_or(0);
}

/// A source number for every frame. A frame that the user added gets that of the frame before it.
fn fill_gaps(source_frames: &[Option<usize>]) -> Vec<usize> {
    let mut filled = Vec::new();
    for source in source_frames {
        let previous = filled.last().copied().unwrap_or(0);
        filled.push(source.unwrap_or(previous));
    }
    filled
}
