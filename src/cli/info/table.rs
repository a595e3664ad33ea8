//! What `dacpaint info` says about a picture or a palette, as a table for people to read.

use super::used_color_count;
use crate::cli::report;
use crate::codec::Decoded;
use crate::picture::{Depth, Metadata, Size};
use crate::vga::Mode;

/// A label and its value.
type Row = (&'static str, String);

/// Describes a file as a table, with a row for each property that it has.
pub fn describe(decoded: &Decoded) -> String {
    let document = &decoded.document;

    let mut rows = vec![("Format", decoded.format.to_string())];
    if decoded.format.capabilities().pixels {
        rows.push(("Size", describe_size(document.size())));
    }
    rows.push(("Colours", describe_colors(decoded)));
    if document.frame_count() > 1 {
        rows.push(("Frames", document.frame_count().to_string()));
    }
    if document.layer_count() > 1 {
        rows.push(("Layers", document.layer_count().to_string()));
    }
    rows.extend(metadata_rows(&document.meta));
    report::table(&rows)
}

/// The size, and the kind of video mode if there is one of that size.
fn describe_size(size: Size) -> String {
    match Mode::find(size) {
        Some(mode) => format!("{size} ({})", mode.kind()),
        None => size.to_string(),
    }
}

/// For example, "256 at 6 bits, 31 used".
fn describe_colors(decoded: &Decoded) -> String {
    let palette = &decoded.document.palette;
    let fits_vga = palette.colors().iter().all(|&color| Depth::VGA.is_exact(color));
    let bits_per_channel = if fits_vga { 6 } else { 8 };

    let mut text = format!("{} at {bits_per_channel} bits", palette.len());
    if decoded.format.capabilities().pixels {
        text += &format!(", {} used", used_color_count(&decoded.document));
    }
    text
}

fn metadata_rows(meta: &Metadata) -> Vec<Row> {
    let mut rows = Vec::new();
    if let Some(index) = meta.transparent {
        rows.push(("Transparent", index.to_string()));
    }
    if let Some(index) = meta.background {
        rows.push(("Background", index.to_string()));
    }
    if let Some((width, height)) = meta.screen {
        rows.push(("Screen", format!("{width}×{height}")));
    }
    if let Some(cell) = meta.grid {
        rows.push(("Grid", cell.to_string()));
    }
    if let Some(origin) = meta.origin {
        rows.push(("Origin", format!("{},{}", origin.x, origin.y)));
    }

    let tags = meta.tags.iter().map(|tag| format!("{} {}", tag.name, tag.range()));
    let slices = meta.slices.iter().map(|slice| slice.name.to_string());
    let cycles = meta.moving_cycles().map(ToString::to_string);
    rows.push(("Tags", join(tags)));
    rows.push(("Slices", join(slices)));
    rows.push(("Cycles", join(cycles)));
    rows.push(("Comment", meta.comment.clone()));

    rows.retain(|(_, value)| !value.is_empty());
    rows
}

fn join(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join("; ")
}
