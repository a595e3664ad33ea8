//! What `dacpaint info --json` says about a picture or a palette. Frames count from 1 here.

use serde_json::{Value, json};

use super::used_color_count;
use crate::cli::report::rect_json;
use crate::codec::Decoded;
use crate::picture::{Cycle, Size, Slice, SliceKey, Tag};

/// Describes a file as a JSON object. The fields that do not apply to it are `null`.
pub fn describe(decoded: &Decoded) -> Value {
    let document = &decoded.document;
    let meta = &document.meta;

    // A palette file has no size, and uses no colours.
    let has_pixels = decoded.format.capabilities().pixels;
    let size = has_pixels.then(|| document.size());
    let used_colors = has_pixels.then(|| used_color_count(document));

    let cycles: Value = meta.moving_cycles().map(cycle_json).collect();
    let tags: Value = meta.tags.iter().map(tag_json).collect();
    let slices: Value = meta.slices.iter().map(slice_json).collect();
    let palette: Value = document.palette.colors().iter().map(ToString::to_string).collect();
    json!({
        "format": decoded.format.name(),
        "width": size.map(Size::width),
        "height": size.map(Size::height),
        "frames": document.frame_count(),
        "layers": document.layer_count(),
        "comment": meta.comment,
        "colors": document.palette.len(),
        "used_colors": used_colors,
        "transparent": meta.transparent,
        "background": meta.background,
        "screen": meta.screen.map(|(width, height)| json!({"width": width, "height": height})),
        "grid": meta.grid.map(|cell| json!({"width": cell.width(), "height": cell.height()})),
        "origin": meta.origin.map(|origin| json!({"x": origin.x, "y": origin.y})),
        "cycles": cycles,
        "tags": tags,
        "slices": slices,
        "palette": palette,
        "warnings": decoded.warnings,
    })
}

fn cycle_json(cycle: &Cycle) -> Value {
    json!({
        "first": cycle.range.first,
        "last": cycle.range.last,
        "speed": cycle.steps_per_second(),
        "reverse": cycle.reverse,
    })
}

fn tag_json(tag: &Tag) -> Value {
    json!({
        "name": tag.name,
        "first": tag.first + 1,
        "last": tag.last + 1,
        "direction": tag.direction,
    })
}

fn slice_json(slice: &Slice) -> Value {
    let keys: Value = slice.keys.iter().map(slice_key_json).collect();
    json!({"name": slice.name, "keys": keys})
}

fn slice_key_json(key: &SliceKey) -> Value {
    let bounds = key.shape.map(|shape| rect_json(shape.bounds));
    json!({"frame": key.frame + 1, "bounds": bounds})
}
