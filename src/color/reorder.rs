//! Sorting, merging and dropping palette entries, so that everything that refers to them can
//! follow.

use strum::{EnumString, VariantNames};

use super::{Lab, hsl};
use crate::picture::{ColorRange, Document, IndexMap, Palette, Rgb};

/// A new palette, and where each index of the old one went.
pub struct Reorder {
    pub palette: Palette,
    pub map: IndexMap,
}

/// What palette entries can be sorted by.
#[derive(Clone, Copy, Debug, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum SortKey {
    /// Greys first, then twelve sectors of hue, each a ramp from dark to light.
    Hue,
    /// From dark to light.
    Lightness,
    /// From the most pixels to the fewest.
    Usage,
}

impl Reorder {
    /// Replaces the entries in `range` with new ones, each given as a colour and the old indices
    /// that become it.
    ///
    /// If there are fewer entries than before and the range was the end of the palette, the palette
    /// gets shorter. Otherwise the rest of the range turns black, and later entries keep their
    /// indices.
    pub fn refill(
        old: &Palette,
        range: ColorRange,
        entries: impl IntoIterator<Item = (Rgb, Vec<u8>)>,
    ) -> Self {
        // An index outside the range stays. One inside it is dropped, unless a new entry claims it.
        let mut new_indices: [Option<u8>; 256] = std::array::from_fn(|index| Some(index as u8));
        for index in range.indices() {
            new_indices[usize::from(index)] = None;
        }

        let mut colors = old.table()[..usize::from(range.first)].to_vec();
        for (color, old_indices) in entries {
            let new_index = colors.len() as u8;
            for old_index in old_indices {
                new_indices[usize::from(old_index)] = Some(new_index);
            }
            colors.push(color);
        }

        if range.last < old.last_index() {
            let range_end = usize::from(range.last) + 1;
            colors.resize(range_end, Rgb::BLACK);
            colors.extend(&old.colors()[range_end..]);
        }
        Self { palette: Palette::from(colors), map: IndexMap(new_indices) }
    }

    /// Puts the entries of `range` in the given order. Those that `order` leaves out are dropped.
    pub fn arrange(old: &Palette, range: ColorRange, order: impl IntoIterator<Item = u8>) -> Self {
        let entries = order.into_iter().map(|index| (old[index], vec![index]));
        Self::refill(old, range, entries)
    }

    /// Sorts the entries of `range`. A colour cycle moves as a block, so that it still plays.
    pub fn sort(document: &Document, range: ColorRange, key: SortKey) -> Self {
        // Counting takes a pass over all pixels, so it is only done when needed.
        let pixel_counts = if matches!(key, SortKey::Usage) { document.usage() } else { [0; 256] };
        let rank = |&index: &u8| {
            SortRank::new(key, document.palette[index], pixel_counts[usize::from(index)])
        };
        let are_in_one_cycle = |&a: &u8, &b: &u8| {
            let mut cycles = document.meta.moving_cycles();
            cycles.any(|cycle| cycle.range.contains(a) && cycle.range.contains(b))
        };

        let indices: Vec<u8> = range.indices().collect();
        let mut blocks: Vec<&[u8]> = indices.chunk_by(are_in_one_cycle).collect();
        blocks.sort_by_cached_key(|block| block.iter().map(rank).min());
        Self::arrange(&document.palette, range, blocks.concat())
    }

    /// Merges the entries of `range` that have the same colour and opacity into the first of them.
    /// [Pinned](is_pinned) entries are never merged.
    pub fn merge_duplicates(document: &Document, range: ColorRange) -> Self {
        let palette = &document.palette;
        let alpha_table = document.meta.alpha_table();
        let alpha = |index: u8| alpha_table.get(usize::from(index)).copied().unwrap_or(u8::MAX);
        let can_merge = |a: u8, b: u8| {
            let look_alike = palette[a] == palette[b] && alpha(a) == alpha(b);
            look_alike && !is_pinned(document, a) && !is_pinned(document, b)
        };

        let mut groups: Vec<Vec<u8>> = Vec::new();
        for index in range.indices() {
            match groups.iter_mut().find(|group| can_merge(group[0], index)) {
                Some(group) => group.push(index),
                None => groups.push(vec![index]),
            }
        }
        let entries = groups.into_iter().map(|group| (palette[group[0]], group));
        Self::refill(palette, range, entries)
    }

    /// Drops the entries of `range` that no pixel has. The background colour and
    /// [pinned](is_pinned) entries stay.
    pub fn drop_unused(document: &Document, range: ColorRange) -> Self {
        let pixel_counts = document.usage_with_tiles();
        let is_used = |&index: &u8| {
            pixel_counts[usize::from(index)] > 0
                || is_pinned(document, index)
                || document.meta.background == Some(index)
        };
        Self::arrange(&document.palette, range, range.indices().filter(is_used))
    }
}

/// Whether an entry has a job besides its colour: it is transparent, or part of a colour cycle.
pub fn is_pinned(document: &Document, index: u8) -> bool {
    document.see_through_index() == Some(index)
        || document.meta.moving_cycles().any(|cycle| cycle.range.contains(index))
}

/// Where a palette entry goes in a sort: by its group, and within that by its lightness.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SortRank {
    group: i64,
    /// The lightness in millionths, since floats have no total order.
    lightness: i64,
}

impl SortRank {
    fn new(key: SortKey, color: Rgb, pixel_count: u32) -> Self {
        let lightness = (Lab::from(color).lightness * 1e6) as i64;
        match key {
            SortKey::Hue => Self { group: hue_group(color), lightness },
            SortKey::Lightness => Self { group: 0, lightness },
            SortKey::Usage => Self { group: -i64::from(pixel_count), lightness: 0 },
        }
    }
}

/// Gives 0 for a grey, and otherwise the colour's sector of the colour wheel, from 1 to 12.
fn hue_group(color: Rgb) -> i64 {
    const SECTOR_COUNT: i64 = 12;
    const SECTOR_DEGREES: f32 = 30.0;
    /// A colour with less saturation than this, in percent, counts as a grey.
    const MIN_SATURATION: f32 = 8.0;

    let [hue, saturation, _] = hsl::from_rgb(color);
    if saturation < MIN_SATURATION {
        return 0;
    }
    // The first sector is centred on pure red, so that the reds on both sides of 0° stay together.
    let sector = ((hue + SECTOR_DEGREES / 2.0) / SECTOR_DEGREES) as i64 % SECTOR_COUNT;
    1 + sector
}
