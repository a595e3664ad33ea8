//! Carrying pictures from one palette to another.

use super::Matcher;
use super::dither::{self, Dither};
use crate::picture::{Bitmap, ColorRange, Document, Edit, IndexMap, Palette, Rgb};

/// The colours to carry a picture to.
#[derive(Clone, Debug)]
pub struct Target {
    pub palette: Palette,
    /// The entry that is see-through there.
    pub clear: Option<u8>,
    /// Entries that no pixel is to get, such as a game's full-bright colours.
    pub reserved: Option<ColorRange>,
}

impl Target {
    fn offers(&self, index: u8) -> bool {
        index <= self.palette.last_index()
            && Some(index) != self.clear
            && self.reserved.is_none_or(|range| !range.contains(index))
    }

    pub fn matcher(&self) -> Matcher {
        Matcher::among(&self.palette, |index| self.offers(index))
    }

    /// Makes see-through an entry that none of the `needed` ones is: the `old` one if nothing speaks
    /// against that, else a new one, else the least needed.
    pub fn choose_clear(&mut self, needed: &[u64; 256], old: Option<(u8, Rgb)>) -> u8 {
        let added = u8::try_from(self.palette.len()).ok();
        let stays = |&(index, color): &(u8, Rgb)| {
            needed[usize::from(index)] == 0
                && (added.is_none()
                    || self.palette.colors().get(usize::from(index)) == Some(&color))
        };
        let cost = |&index: &u8| (needed[usize::from(index)], !self.offers(index));
        let clear = old
            .filter(stays)
            .map(|old| old.0)
            .or(added)
            .or((0..=255).min_by_key(cost))
            .unwrap_or(0);
        self.palette.cover(clear);
        self.clear = Some(clear);
        clear
    }
}

/// Refuses to reserve all of a palette.
pub fn check_reserved(palette: &Palette, reserved: Option<ColorRange>) -> Result<(), &'static str> {
    let is_all =
        reserved.is_some_and(|range| range.first == 0 && range.last >= palette.last_index());
    if is_all { Err("the reserved range leaves no colour to use") } else { Ok(()) }
}

pub struct Remapper {
    colors: [Option<Rgb>; 256],
    table: [u8; 256],
    matcher: Matcher,
    dither: Dither,
}

impl Remapper {
    /// What `is_clear` stays see-through, if the target has an entry for that.
    pub fn new(from: &Palette, is_clear: impl Fn(u8) -> bool, to: &Target, dither: Dither) -> Self {
        let mut matcher = to.matcher();
        let colors: [_; 256] = std::array::from_fn(|index| {
            (!is_clear(index as u8) || to.clear.is_none()).then(|| from[index as u8])
        });
        let table = std::array::from_fn(|index| match (colors[index], index as u8) {
            (None, _) => to.clear.unwrap_or(0),
            // An entry that is the same in both keeps its index, even if it has a twin.
            (Some(color), index) if to.offers(index) && to.palette[index] == color => index,
            (Some(color), _) => matcher.nearest(color),
        });
        Self { colors, table, matcher, dither }
    }

    pub fn bitmap(&mut self, old: &Bitmap) -> Bitmap {
        let nearest = old.translated(&self.table);
        if self.dither == Dither::None {
            nearest
        } else {
            dither::recolor(old, &self.colors, nearest, &mut self.matcher, self.dither)
        }
    }
}

/// The edits that carry a whole document over, and where its indices go without dithering.
pub fn document(
    document: &Document,
    palette: Palette,
    reserved: Option<ColorRange>,
    dither: Dither,
) -> ([Edit; 2], [u8; 256]) {
    let (old, clear, alpha) =
        (document.palette(), document.see_through(), document.meta.alpha_table());
    let is_clear = |index: u8| Some(index) == clear || alpha.get(usize::from(index)) == Some(&0);
    let mut target = Target { palette, clear: None, reserved };
    if let Some(clear) = clear {
        let (table, mut needed) =
            (Remapper::new(old, is_clear, &target, Dither::None).table, [0; 256]);
        for (index, pixels) in
            (0..=255).zip(document.references()).filter(|&(index, _)| !is_clear(index))
        {
            needed[usize::from(table[usize::from(index)])] += u64::from(pixels);
        }
        target.choose_clear(&needed, Some((clear, old[clear])));
    }
    let mut remapper = Remapper::new(old, is_clear, &target, dither);
    let (redrawn, table) = (document.stack.map(|bitmap| remapper.bitmap(bitmap)), remapper.table);

    // Cycles and partial alpha belong to entries, and last only where those do.
    let stays =
        |index: u8| table[usize::from(index)] == index && target.palette[index] == old[index];
    let mut meta = document.meta.clone();
    meta.cycles.retain(|cycle| cycle.range.indices().all(stays));
    if !(0..=old.last_index()).all(stays) {
        meta.alpha.clear();
    }
    let indices = Edit::Indices {
        palette: target.palette,
        map: Box::new(IndexMap(table.map(Some))),
        redrawn: Some(redrawn),
    };
    ([Edit::Properties(old.clone(), Box::new(meta)), indices], table)
}
