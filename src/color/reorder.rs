//! Moving palette entries, with everything that refers to them following.

use strum::{EnumString, VariantNames};

use super::{Lab, hsl};
use crate::picture::{ColorRange, Document, IndexMap, Palette, Rgb};

/// A new palette, and where each old index went.
pub struct Reorder {
    pub palette: Palette,
    pub map: IndexMap,
}

#[derive(Clone, Copy, Debug, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum SortKey {
    Hue,
    Lightness,
    Usage,
}

impl Reorder {
    /// Refills `range` with new entries, each a colour and the old indices that become it.
    /// With fewer entries than before, the palette ends earlier if the range was its end;
    /// otherwise the rest of the range turns black, and later entries keep their indices.
    pub fn refill(
        old: &Palette,
        range: ColorRange,
        entries: impl IntoIterator<Item = (Rgb, Vec<u8>)>,
    ) -> Self {
        let mut destination =
            std::array::from_fn(|index| Some(index as u8).filter(|&index| !range.contains(index)));
        let mut colors = old.table()[..range.first.into()].to_vec();
        for (color, members) in entries {
            members
                .into_iter()
                .for_each(|member| destination[usize::from(member)] = Some(colors.len() as u8));
            colors.push(color);
        }
        if range.last < old.last_index() {
            colors.resize(usize::from(range.last) + 1, Rgb::BLACK);
            colors.extend(&old.colors()[colors.len()..]);
        }
        Self { palette: colors.into(), map: IndexMap(destination) }
    }

    /// Refills `range` with these of its entries, in this order.
    pub fn arrange(old: &Palette, range: ColorRange, order: impl IntoIterator<Item = u8>) -> Self {
        Self::refill(old, range, order.into_iter().map(|index| (old[index], vec![index])))
    }

    /// Sorts a range. A colour cycle moves as a block, so that it still plays.
    pub fn sort(document: &Document, range: ColorRange, key: SortKey) -> Self {
        let usage = if matches!(key, SortKey::Usage) { document.usage() } else { [0; 256] };
        let rank = |index: u8| {
            let color = document.palette[index];
            let lightness = (Lab::from(color).lightness() * 1e6) as i64;
            match (key, hsl::from_rgb(color)) {
                (SortKey::Usage, _) => (-i64::from(usage[usize::from(index)]), 0),
                // Greys first, then twelve sectors of hue, each a ramp from dark to light.
                (SortKey::Hue, [hue, saturation, _]) if saturation >= 8.0 => {
                    (1 + ((hue + 15.0) / 30.0) as i64 % 12, lightness)
                }
                (SortKey::Hue | SortKey::Lightness, _) => (0, lightness),
            }
        };
        let indices: Vec<u8> = range.indices().collect();
        let mut blocks: Vec<&[u8]> = indices
            .chunk_by(|&a, &b| {
                document
                    .meta
                    .moving_cycles()
                    .any(|cycle| cycle.range.contains(a) && cycle.range.contains(b))
            })
            .collect();
        blocks.sort_by_cached_key(|block| block.iter().map(|&index| rank(index)).min());
        Self::arrange(&document.palette, range, blocks.concat())
    }

    /// Merges entries of equal colour into the first of them.
    pub fn merge_duplicates(document: &Document, range: ColorRange) -> Self {
        let alpha = document.meta.alpha_table();
        let look = |index: u8| {
            (!is_pinned(document, index))
                .then(|| (document.palette[index], *alpha.get(usize::from(index)).unwrap_or(&255)))
        };
        let mut entries: Vec<(Rgb, Vec<u8>)> = Vec::new();
        for index in range.indices() {
            match entries
                .iter_mut()
                .find(|(_, members)| look(index).is_some() && look(members[0]) == look(index))
            {
                Some((_, members)) => members.push(index),
                None => entries.push((document.palette[index], vec![index])),
            }
        }
        Self::refill(&document.palette, range, entries)
    }

    pub fn drop_unused(document: &Document, range: ColorRange) -> Self {
        let usage = document.references();
        Self::arrange(
            &document.palette,
            range,
            range.indices().filter(|&index| {
                usage[usize::from(index)] > 0
                    || is_pinned(document, index)
                    || document.meta.background == Some(index)
            }),
        )
    }
}

/// Whether an entry has a job besides its colour: it is see-through, or part of a cycle.
pub fn is_pinned(document: &Document, index: u8) -> bool {
    document.see_through() == Some(index)
        || document.meta.moving_cycles().any(|cycle| cycle.range.contains(index))
}
