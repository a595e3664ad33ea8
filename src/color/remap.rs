//! Remapping: giving a picture another palette, while it looks as much as possible as it did.

use super::Matcher;
use super::dither::{self, Dither};
use crate::picture::{Bitmap, ColorRange, Document, Edit, IndexMap, Metadata, Palette, Rgb};

/// The palette that a picture is remapped to, and which of its entries are off limits.
#[derive(Clone, Debug)]
pub struct TargetPalette {
    pub palette: Palette,
    /// The index that is transparent in the new palette.
    pub transparent: Option<u8>,
    /// Entries that no pixel is to get, such as a game's full-bright colours.
    pub reserved: Option<ColorRange>,
}

impl TargetPalette {
    /// Whether an opaque pixel may be given this index.
    fn is_available(&self, index: u8) -> bool {
        let exists = index <= self.palette.last_index();
        let is_transparent = self.transparent == Some(index);
        let is_reserved = self.reserved.is_some_and(|range| range.contains(index));
        exists && !is_transparent && !is_reserved
    }

    /// A matcher that chooses from the entries that an opaque pixel may be given.
    pub fn matcher(&self) -> Matcher {
        Matcher::among(&self.palette, |index| self.is_available(index))
    }

    /// Makes one entry transparent, and returns its index.
    ///
    /// `demand` says how many opaque pixels would take each entry. `old` is the index and colour of
    /// the picture's transparent entry so far. That index is kept if nothing speaks against it.
    /// Otherwise an entry is added, or if the palette is full, the one in least demand is taken.
    pub fn choose_transparent(&mut self, demand: &[u64; 256], old: Option<(u8, Rgb)>) -> u8 {
        let index = if let Some((old_index, old_color)) = old
            && self.can_stay_transparent(old_index, old_color, demand)
        {
            old_index
        } else if let Some(free_index) = self.first_free_index() {
            free_index
        } else {
            self.least_demanded_index(demand)
        };
        self.palette.grow_to_include(index);
        self.transparent = Some(index);
        index
    }

    /// The index after the last entry, or `None` if the palette is full.
    fn first_free_index(&self) -> Option<u8> {
        u8::try_from(self.palette.len()).ok()
    }

    /// Whether `index`, which was transparent and had `old_color`, is the best one to be so again.
    fn can_stay_transparent(&self, index: u8, old_color: Rgb, demand: &[u64; 256]) -> bool {
        let is_unused = demand[usize::from(index)] == 0;
        let has_same_color = self.palette.colors().get(usize::from(index)) == Some(&old_color);
        let is_full = self.first_free_index().is_none();
        is_unused && (has_same_color || is_full)
    }

    /// The entry that the fewest pixels would take. In a tie, an available one goes first, so that
    /// reserved entries are left alone.
    fn least_demanded_index(&self, demand: &[u64; 256]) -> u8 {
        let cost = |&index: &u8| (demand[usize::from(index)], !self.is_available(index));
        (0..=u8::MAX).min_by_key(cost).unwrap_or(0)
    }
}

/// The error that the reserved entries are all that a palette has.
#[derive(Debug, thiserror::Error)]
#[error("the reserved range leaves no colour to use")]
pub struct AllColorsReserved;

/// Fails if `reserved` covers the whole palette.
pub fn check_reserved(
    palette: &Palette,
    reserved: Option<ColorRange>,
) -> Result<(), AllColorsReserved> {
    match reserved {
        Some(range) if range.first == 0 && range.last >= palette.last_index() => {
            Err(AllColorsReserved)
        }
        _ => Ok(()),
    }
}

/// Remaps any number of bitmaps from one palette to another.
pub struct Remapper {
    /// The colour of each old index, or `None` if its pixels stay transparent.
    old_colors: [Option<Rgb>; 256],
    /// The new index for each old one, without dithering.
    new_indices: [u8; 256],
    matcher: Matcher,
    dither: Dither,
}

impl Remapper {
    /// Prepares to remap bitmaps that have the palette `from`. The indices for which
    /// `is_transparent` is true stay transparent, if the target has an entry for that.
    pub fn new(
        from: &Palette,
        is_transparent: impl Fn(u8) -> bool,
        to: &TargetPalette,
        dither: Dither,
    ) -> Self {
        let mut matcher = to.matcher();
        let mut old_colors = [None; 256];
        let mut new_indices = [0; 256];
        for index in 0..=u8::MAX {
            if is_transparent(index)
                && let Some(new_transparent) = to.transparent
            {
                new_indices[usize::from(index)] = new_transparent;
                continue;
            }

            // An entry that is the same in both palettes keeps its index, even if an earlier entry
            // has the same colour.
            let color = from[index];
            let is_unchanged = to.is_available(index) && to.palette[index] == color;
            let new_index = if is_unchanged { index } else { matcher.nearest(color) };
            old_colors[usize::from(index)] = Some(color);
            new_indices[usize::from(index)] = new_index;
        }
        Self { old_colors, new_indices, matcher, dither }
    }

    /// Redraws a bitmap in the new palette.
    pub fn remap(&mut self, old: &Bitmap) -> Bitmap {
        let undithered = old.remapped(&self.new_indices);
        if self.dither == Dither::None {
            return undithered;
        }
        dither::recolor(old, &self.old_colors, undithered, &mut self.matcher, self.dither)
    }
}

/// Works out how to remap a whole document to `palette`, without changing it.
///
/// Returns the edits to apply in order, and the new index that each old one has without dithering.
pub fn plan_edits(
    document: &Document,
    palette: Palette,
    reserved: Option<ColorRange>,
    dither: Dither,
) -> ([Edit; 2], [u8; 256]) {
    let old_palette = document.palette();
    let old_transparent = document.see_through_index();
    let alpha_table = document.meta.alpha_table();
    let is_transparent = |index: u8| {
        Some(index) == old_transparent || alpha_table.get(usize::from(index)) == Some(&0)
    };

    let mut target = TargetPalette { palette, transparent: None, reserved };
    if let Some(index) = old_transparent {
        let demand = count_demand(document, is_transparent, &target);
        target.choose_transparent(&demand, Some((index, old_palette[index])));
    }

    let mut remapper = Remapper::new(old_palette, is_transparent, &target, dither);
    let redrawn = document.stack.map_bitmaps(|bitmap| remapper.remap(bitmap));
    let new_indices = remapper.new_indices;

    let metadata = surviving_metadata(document, &target.palette, &new_indices);
    let metadata_edit = Edit::Properties(old_palette.clone(), Box::new(metadata));
    let palette_edit = Edit::Indices {
        palette: target.palette,
        map: Box::new(IndexMap(new_indices.map(Some))),
        redrawn: Some(redrawn),
    };
    ([metadata_edit, palette_edit], new_indices)
}

/// How many opaque pixels of `document` would take each entry of `target`, without dithering.
fn count_demand(
    document: &Document,
    is_transparent: impl Fn(u8) -> bool,
    target: &TargetPalette,
) -> [u64; 256] {
    let remapper = Remapper::new(document.palette(), &is_transparent, target, Dither::None);
    let mut demand = [0; 256];
    for (old_index, pixel_count) in (0..=u8::MAX).zip(document.usage_with_tiles()) {
        if !is_transparent(old_index) {
            let new_index = remapper.new_indices[usize::from(old_index)];
            demand[usize::from(new_index)] += u64::from(pixel_count);
        }
    }
    demand
}

/// The document's metadata, without what the remapping makes wrong. Colour cycles and partial alpha
/// belong to palette entries, so they only survive where those keep both index and colour.
fn surviving_metadata(
    document: &Document,
    new_palette: &Palette,
    new_indices: &[u8; 256],
) -> Metadata {
    let old_palette = document.palette();
    let is_unchanged = |index: u8| {
        new_indices[usize::from(index)] == index && new_palette[index] == old_palette[index]
    };

    let mut metadata = document.meta.clone();
    metadata.cycles.retain(|cycle| cycle.range.indices().all(is_unchanged));
    if !(0..=old_palette.last_index()).all(is_unchanged) {
        metadata.alpha.clear();
    }
    metadata
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Size;
    use crate::task;

    #[test]
    fn remapping_a_large_picture_can_be_stopped() {
        let picture = Document::new(Bitmap::new(Size::fixed(256, 256), 7), Palette::ega());
        for dither in [Dither::None, Dither::Ordered, Dither::FloydSteinberg] {
            let remap = || plan_edits(&picture, Palette::greys(2), None, dither);
            assert!(task::stop_after(2, remap).is_none(), "{dither:?}");
        }
    }
}
