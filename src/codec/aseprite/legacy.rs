//! Version 1 of the recovery file has a sprite's structure as bytes, which name layers and
//! frames by their numbers in the file that they were read from.

use std::collections::HashMap;
use std::sync::Arc;

use super::{KEPT_LAYER, chunk, extras, layers};
use crate::codec::Result;
use crate::picture::{Document, OpaqueChunks, Stack};

const NUMBER: &str = "aseprite.number";
/// The chunks of a layer's groups. Each has its number where the format has an unused width.
const GROUPS: &str = "aseprite.groups";
const UNUSED_WIDTH: usize = 6;

fn number(bytes: &[u8]) -> Option<u16> {
    bytes.first_chunk().copied().map(u16::from_le_bytes)
}

/// `of_frames` is what each frame kept.
pub fn upgrade(document: &mut Document, of_frames: &[OpaqueChunks]) -> Result<()> {
    let numbers: Vec<Option<usize>> =
        of_frames.iter().map(|kept| number(kept.get(NUMBER)?).map(usize::from)).collect();
    for layer in 0..document.layer_count() {
        upgrade_layer(&mut document.stack, layer, of_frames, &numbers)?;
    }

    let meta = &mut document.meta;
    let Some(bytes) = meta.kept.take(extras::KEPT_CHUNKS) else { return Ok(()) };
    extras::read(&chunk::split(&bytes)?, usize::MAX, meta)?;
    for tag in meta.tags.iter_mut() {
        let belongs = |number: &Option<usize>| number.is_some_and(|number| tag.contains(number));
        (tag.first, tag.last) = numbers
            .iter()
            .position(belongs)
            .zip(numbers.iter().rposition(belongs))
            .unwrap_or_default();
    }
    // A frame that was added carries on from the one before it.
    let mut last = 0;
    let sources = numbers.iter().map(|number| {
        last = number.unwrap_or(last);
        last
    });
    let runs = sources.collect();
    meta.slices.retain_mut(|slice| slice.follow_frames(&runs));
    Ok(())
}

fn upgrade_layer(
    stack: &mut Stack,
    at: usize,
    of_frames: &[OpaqueChunks],
    numbers: &[Option<usize>],
) -> Result<()> {
    let layer = &mut stack.layers[at];
    let Some(own) = layer.kept.take(NUMBER).and_then(|bytes| number(&bytes)) else { return Ok(()) };
    let chunk = chunk::split(layer.kept.get(KEPT_LAYER).unwrap_or_default())?.pop();
    layer.role =
        layers::role(chunk.and_then(|chunk| chunk.content.first().copied()).unwrap_or(0), at == 0);
    for group in chunk::split(&layer.kept.take(GROUPS).unwrap_or_default())? {
        let id = group.content.get(UNUSED_WIDTH..).and_then(number).unwrap_or(0);
        layer.groups.push(layers::group(&group, id, true)?);
    }

    // Frames of the file that still share a bitmap were linked there.
    let mut firsts = HashMap::new();
    for frame in 0..stack.frames.len() {
        let cel = &mut stack.frames[frame].cels[at];
        let kept = of_frames[frame].get(&format!("aseprite.cel.{own}"));
        if let Some((&settings, additions)) = kept.and_then(<[u8]>::split_first_chunk) {
            cel.kept = extras::keep_of_cel(settings, additions);
        }
        let Some(number) = numbers[frame] else { continue };
        let first = *firsts.entry(Arc::as_ptr(&cel.bitmap)).or_insert(frame);
        if numbers[first] != Some(number) {
            for linked in [first, frame] {
                stack.frames[linked].cels[at].link = Some(first as u32);
            }
        }
    }
    Ok(())
}
