//! Making one shared palette for frames that may each have their own.

use std::collections::{HashMap, HashSet};

use crate::codec::DecodeContext;
use crate::color::{Matcher, quantise};
use crate::picture::{Depth, Palette, Rgb};

/// The palette of one frame, and which of its entries the frame uses.
pub(super) struct LocalPalette {
    pub palette: Palette,
    /// For each index, whether the frame paints any pixel with it.
    pub is_used: [bool; 256],
}

impl LocalPalette {
    /// The index and the colour of each entry that the frame uses.
    fn used_entries(&self) -> impl Iterator<Item = (u8, Rgb)> {
        let used_indices = (0..=255).filter(|&index| self.is_used[usize::from(index)]);
        used_indices.map(|index| (index, self.palette[index]))
    }
}

/// A palette for all frames, and how to convert each frame to it.
pub(super) struct SharedPalette {
    pub palette: Palette,
    pub transparent: Option<u8>,
    /// For each frame, a table from its own indices to those in the shared palette.
    pub tables: Vec<[u8; 256]>,
}

/// Merges the palettes of the frames. The colours are exact if they fit in one palette, and are
/// quantised with a warning if they do not.
///
/// If `transparent` is given, the result has a transparent index, and preferably that one.
pub(super) fn merge(
    frames: &[LocalPalette],
    transparent: Option<u8>,
    context: &mut DecodeContext,
) -> SharedPalette {
    if let Some(shared) = merge_exactly(frames, transparent) {
        return shared;
    }

    let used_colors = || frames.iter().flat_map(LocalPalette::used_entries).map(|(_, color)| color);
    let color_count = used_colors().collect::<HashSet<Rgb>>().len();
    context
        .warn_altered(format!("the frames have {color_count} colours in all, and were quantised"));

    let needs_transparent = transparent.is_some();
    let max_colors = if needs_transparent { 255 } else { 256 };
    let mut palette = quantise::choose_palette(used_colors(), max_colors, Depth::FULL);
    let mut transparent = None;
    if needs_transparent {
        let new_entry = palette.len() as u8;
        palette.grow_to_include(new_entry);
        transparent = Some(new_entry);
    }

    let mut matcher = Matcher::new(&palette, transparent);
    let tables = frames.iter().map(|frame| nearest_color_table(frame, &mut matcher)).collect();
    SharedPalette { palette, transparent, tables }
}

/// A table from a frame's indices to the entries with the nearest colours.
fn nearest_color_table(frame: &LocalPalette, matcher: &mut Matcher) -> [u8; 256] {
    let mut table = [0; 256];
    for (index, color) in frame.used_entries() {
        table[usize::from(index)] = matcher.nearest(color);
    }
    table
}

/// Merges the palettes of the frames without changing any colour, or returns `None` if they do not
/// fit in one. The first frame keeps its indices, and the other colours go into free entries.
///
/// If `transparent` is given, the result has a transparent index, and preferably that one.
pub(super) fn merge_exactly(
    frames: &[LocalPalette],
    transparent: Option<u8>,
) -> Option<SharedPalette> {
    let base = &frames.first()?.palette;
    let is_taken = used_base_entries(frames, base);

    // Of several entries with the same colour, the first stands for it.
    let mut index_of_color: HashMap<Rgb, u8> = HashMap::new();
    for index in 0..=255 {
        if is_taken[usize::from(index)] {
            index_of_color.entry(base[index]).or_insert(index);
        }
    }

    // New colours go after the end of the palette, and only then over entries that nothing uses.
    let candidates = (base.len()..256).chain(0..base.len());
    let mut free_entries = candidates
        .map(|index| index as u8)
        .filter(|&index| !is_taken[usize::from(index)] && Some(index) != transparent);
    let transparent = match transparent {
        Some(index) if is_taken[usize::from(index)] => Some(free_entries.next()?),
        preferred => preferred,
    };

    let mut palette = base.clone();
    let mut tables = Vec::with_capacity(frames.len());
    for frame in frames {
        let mut table = [0; 256];
        for (index, color) in frame.used_entries() {
            table[usize::from(index)] = if base[index] == color {
                index
            } else if let Some(&existing) = index_of_color.get(&color) {
                existing
            } else {
                let free = free_entries.next()?;
                index_of_color.insert(color, free);
                palette.set(free, color);
                free
            };
        }
        tables.push(table);
    }
    Some(SharedPalette { palette, transparent, tables })
}

/// For each entry of `base`, whether some frame uses the same colour at the same index.
fn used_base_entries(frames: &[LocalPalette], base: &Palette) -> [bool; 256] {
    let mut is_used = [false; 256];
    for (index, color) in frames.iter().flat_map(LocalPalette::used_entries) {
        if base[index] == color {
            is_used[usize::from(index)] = true;
        }
    }
    is_used
}
