//! Converting an RGBA or grey sprite to indexed colours.
//!
//! Such a sprite still has a palette, from which the artist picks colours. Unless the user asks
//! for other colours, that palette is used as far as it goes.

use std::collections::{HashMap, HashSet};

use super::palette::{self, Entries, MAX_ENTRIES, opacity, opaque_entry};
use crate::codec::text::count;
use crate::codec::truecolor::{Rgba, color_of, index_pixels};
use crate::codec::{DecodeContext, Result};
use crate::color::dither::Dither;
use crate::color::{Matcher, quantise};
use crate::picture::{Depth, Rgb, Size};
use crate::task;

/// One entry of the palette is needed for transparency.
const MAX_OPAQUE_COLORS: usize = MAX_ENTRIES - 1;
const TRANSPARENT: Rgba = [0; 4];
const PIXELS_PER_CANCEL_POINT: usize = 4096;

/// The pixels of a cel or a tileset.
#[derive(Clone, Copy)]
pub struct RgbaImage<'a> {
    pub pixels: &'a [Rgba],
    /// False for a cel of a hidden layer or a reference layer.
    pub is_exported: bool,
}

pub struct Converted {
    /// The pixels of all images, one image after the other.
    pub indices: Vec<u8>,
    pub transparent_index: u8,
}

/// Converts pixels with the palette, the number of colours or the depth that the user asked for,
/// and replaces `entries` with the resulting palette. The indices are followed by some padding.
pub fn convert_by_options(
    mut pixels: Vec<Rgba>,
    entries: &mut Entries,
    context: &mut DecodeContext,
) -> Result<Converted> {
    /// Any width will do that leaves room for the height within the limits on a [`Size`].
    const MAX_WIDTH: usize = 16_000;

    // All images are treated as one picture. It is padded with at least one transparent pixel, so
    // that the palette gets a transparent index.
    let pixel_count = pixels.len() + 1;
    let width = pixel_count.min(MAX_WIDTH);
    let height = pixel_count.div_ceil(width);
    let size = Size::new(width as u32, height as u32)?;
    pixels.resize(size.area(), TRANSPARENT);

    let (palette, transparent_index, bitmap) = index_pixels(size, &pixels, Dither::None, context);
    *entries = palette.colors().iter().copied().map(opaque_entry).collect();
    Ok(Converted {
        indices: bitmap.pixels().to_vec(),
        transparent_index: transparent_index.unwrap_or(0),
    })
}

/// Converts images to the sprite's own palette, and adds the colours that it lacks to `entries`.
///
/// Images that are not exported get only the room that is left, so that they never change a colour
/// that is exported.
pub fn convert_to_own_palette(
    images: &[RgbaImage],
    entries: &mut Entries,
    context: &mut DecodeContext,
) -> Converted {
    let (exported, unexported): (Vec<RgbaImage>, Vec<RgbaImage>) =
        images.iter().partition(|image| image.is_exported);
    let exported_pixels = || exported.iter().flat_map(|image| image.pixels).copied();

    let mut exported_colors = distinct_colors(&exported);
    if exported_colors.len() > MAX_OPAQUE_COLORS {
        let depth = context.options.depth.unwrap_or(Depth::VGA);
        let opaque_pixels = exported_pixels().filter_map(color_of);
        let quantised = quantise::choose_palette(opaque_pixels, MAX_OPAQUE_COLORS, depth);
        context.warn_altered(format!("quantised to {}", count(quantised.len(), "colour")));
        exported_colors = quantised.colors().iter().copied().map(opaque_entry).collect();
        entries.clear();
    }

    let unexported_colors = distinct_colors(&unexported);
    let transparent_index = extend_palette(entries, &exported_colors, &unexported_colors, context);
    let indices = match_pixels(images, entries, transparent_index);

    if exported_pixels().any(|pixel| !matches!(opacity(pixel), 0 | 255)) {
        context.warn_lost_alpha();
    }
    context.color_options_applied = true;
    Converted { indices, transparent_index }
}

/// The colours of some images as opaque entries, in the order in which they first appear.
fn distinct_colors(images: &[RgbaImage]) -> Vec<Rgba> {
    let mut seen = HashSet::new();
    let mut colors = Vec::new();
    for block in blocks(images) {
        task::cancel_point(block.len());
        for run in block.chunk_by(|a, b| a == b) {
            let Some(color) = color_of(run[0]) else { continue };
            if seen.insert(color) {
                colors.push(opaque_entry(color));
            }
        }
    }
    colors
}

/// The pixels of some images, in pieces that are short enough to have a cancel point each.
fn blocks<'a>(images: &[RgbaImage<'a>]) -> impl Iterator<Item = &'a [Rgba]> {
    images.iter().flat_map(|image| image.pixels.chunks(PIXELS_PER_CANCEL_POINT))
}

/// Makes `entries` hold all the exported colours, as many of the unexported ones as there is room
/// for, and a transparent entry. Returns the index of the transparent entry.
fn extend_palette(
    entries: &mut Entries,
    exported_colors: &[Rgba],
    unexported_colors: &[Rgba],
    context: &mut DecodeContext,
) -> u8 {
    let transparent_index = entries.iter().position(|&entry| opacity(entry) == 0);
    let mut unused = unused_indices(entries, exported_colors, transparent_index);

    let is_new = |color: &&Rgba| !entries.contains(color);
    let new_exported: Vec<Rgba> = exported_colors.iter().filter(is_new).copied().collect();

    let capacity = if transparent_index.is_some() { MAX_ENTRIES } else { MAX_OPAQUE_COLORS };
    let room = capacity.saturating_sub(entries.len() + new_exported.len());
    let mut candidates =
        unexported_colors.iter().filter(is_new).filter(|color| !new_exported.contains(color));
    let new_unexported: Vec<Rgba> = candidates.by_ref().take(room).copied().collect();
    if candidates.next().is_some() {
        context.warn_altered(
            "some colours of hidden and reference layers became the nearest in the palette",
        );
    }

    for color in new_exported.into_iter().chain(new_unexported) {
        add_entry(entries, color, &mut unused, context);
    }
    match transparent_index {
        Some(index) => index as u8,
        None => add_entry(entries, TRANSPARENT, &mut unused, context),
    }
}

/// The indices of the entries that no exported pixel needs, in ascending order. Of several equal
/// entries, only the first is needed.
fn unused_indices(
    entries: &[Rgba],
    exported_colors: &[Rgba],
    transparent_index: Option<usize>,
) -> Vec<usize> {
    let mut unused = Vec::new();
    for (index, entry) in entries.iter().enumerate() {
        let is_duplicate = entries[..index].contains(entry);
        let is_painted = exported_colors.contains(entry) && !is_duplicate;
        if !is_painted && Some(index) != transparent_index {
            unused.push(index);
        }
    }
    unused
}

/// Adds an entry at the end of the palette or, if that is full, over its last unused entry.
/// Returns the entry's index.
fn add_entry(
    entries: &mut Entries,
    entry: Rgba,
    unused: &mut Vec<usize>,
    context: &mut DecodeContext,
) -> u8 {
    if entries.len() < MAX_ENTRIES {
        entries.push(entry);
        return (entries.len() - 1) as u8;
    }
    context.warn_altered("unused entries of the sprite's palette were replaced with other colours");
    // There is always an unused entry: the exported colours are at most `MAX_OPAQUE_COLORS`, so
    // they fit along with the transparent entry, and unexported ones only take spare room.
    let index = unused.pop().unwrap_or(0);
    entries[index] = entry;
    index as u8
}

/// The index of each pixel: that of the first opaque entry with its colour, or else the nearest.
fn match_pixels(images: &[RgbaImage], entries: &[Rgba], transparent_index: u8) -> Vec<u8> {
    let palette = palette::from_entries(entries);
    let is_opaque = |index: u8| opacity(entries[usize::from(index)]) == 255;
    let mut exact_matches: HashMap<Rgb, u8> = HashMap::new();
    for index in 0..=palette.last_index() {
        if is_opaque(index) {
            exact_matches.entry(palette[index]).or_insert(index);
        }
    }
    let mut matcher = Matcher::among(&palette, is_opaque);

    let mut indices = Vec::new();
    for block in blocks(images) {
        task::cancel_point(block.len());
        // A run of equal pixels is looked up only once.
        for run in block.chunk_by(|a, b| a == b) {
            let index = match color_of(run[0]) {
                Some(color) => match exact_matches.get(&color) {
                    Some(&index) => index,
                    None => matcher.nearest(color),
                },
                None => transparent_index,
            };
            indices.resize(indices.len() + run.len(), index);
        }
    }
    indices
}
