//! Indices for an RGBA or grey sprite, in the artist's own palette as far as that goes.

use std::collections::{HashMap, HashSet};

use super::palette::Entries;
use crate::codec::Reading;
use crate::codec::text::count;
use crate::codec::truecolor::{Rgba, color_of};
use crate::color::{Matcher, quantise};
use crate::picture::{Depth, Palette, Rgb};

/// The colours of some images, in the order in which they appear.
fn colors<'a>(images: impl Iterator<Item = &'a [Rgba]>) -> Vec<Rgb> {
    let mut seen = HashSet::new();
    let runs = images.flat_map(|pixels| pixels.chunk_by(|a, b| a == b));
    runs.filter_map(|run| color_of(run[0])).filter(|&color| seen.insert(color)).collect()
}

/// Each image comes with whether it is exported. The others get what room is left, so that they
/// never change a colour that shows. Returns the entries, the transparent index and the indices.
pub fn index(
    images: &[(&[Rgba], bool)],
    stored: Entries,
    reading: &mut Reading,
) -> (Entries, u8, Vec<u8>) {
    let with = |exported: bool| {
        images.iter().filter(move |image| image.1 == exported).map(|image| image.0)
    };
    let opaque = |Rgb([red, green, blue]): Rgb| [red, green, blue, 255];
    let (mut entries, mut shown) = (stored, colors(with(true)));
    if shown.len() > 255 {
        let pixels = with(true).flatten().filter_map(|&pixel| color_of(pixel));
        shown = quantise::palette(pixels, 255, reading.options.depth.unwrap_or(Depth::VGA))
            .colors()
            .into();
        reading.alter(format!("quantised to {}", count(shown.len(), "colour")));
        entries.clear();
    }

    // What the palette lacks goes after it, and only then over its last unused entries.
    let shown: Vec<Rgba> = shown.into_iter().map(opaque).collect();
    let stored_clear = entries.iter().position(|entry| entry[3] == 0);
    let missing: Vec<Rgba> =
        shown.iter().copied().filter(|color| !entries.contains(color)).collect();
    let is_used = |index: usize| {
        Some(index) == stored_clear
            || (shown.contains(&entries[index]) && !entries[..index].contains(&entries[index]))
    };
    let mut unused: Vec<usize> = (0..entries.len()).filter(|&index| !is_used(index)).collect();
    let room =
        (256 - usize::from(stored_clear.is_none())).saturating_sub(entries.len() + missing.len());
    let hidden = colors(with(false))
        .into_iter()
        .map(opaque)
        .filter(|color| !entries.contains(color) && !missing.contains(color));
    let hidden: Vec<Rgba> = hidden.take(room + 1).collect();
    if hidden.len() > room {
        reading
            .alter("some colours of hidden and reference layers became the nearest in the palette");
    }
    let mut place = |entry: Rgba| {
        if entries.len() < 256 {
            entries.push(entry);
            return entries.len() - 1;
        }
        reading.alter("unused entries of the sprite's palette made way for other colours");
        let index = unused.pop().unwrap_or(0);
        entries[index] = entry;
        index
    };
    missing.into_iter().chain(hidden.into_iter().take(room)).for_each(|entry| _ = place(entry));
    let clear = stored_clear.unwrap_or_else(|| place([0; 4])) as u8;

    let palette: Palette =
        entries.iter().map(|&[red, green, blue, _]| Rgb([red, green, blue])).collect();
    let is_opaque = |index: u8| entries[usize::from(index)][3] == 255;
    let exact: HashMap<Rgb, u8> = (0..=palette.last_index())
        .rev()
        .filter(|&index| is_opaque(index))
        .map(|index| (palette[index], index))
        .collect();
    let (mut matcher, mut indices) = (Matcher::among(&palette, is_opaque), Vec::new());
    for run in images.iter().flat_map(|image| image.0.chunk_by(|a, b| a == b)) {
        let index = color_of(run[0]).map_or(clear, |color| {
            exact.get(&color).copied().unwrap_or_else(|| matcher.nearest(color))
        });
        indices.resize(indices.len() + run.len(), index);
    }
    if with(true).flatten().any(|pixel| !matches!(pixel[3], 0 | 255)) {
        reading.lose_alpha();
    }
    (entries, clear, indices)
}
