//! Changes to which index stands for which colour.

use std::sync::Arc;

use super::Planner;
use crate::picture::metadata::OPAQUE;
use crate::picture::{ColorRange, Cycle, Palette, Stack};

/// For each old index, the new index of its colour, or `None` if the entry was dropped.
#[derive(Clone)]
pub(crate) struct IndexMap(pub [Option<u8>; 256]);

impl IndexMap {
    /// The new index for an old one, or `None` if its entry was dropped.
    pub fn get(&self, old_index: u8) -> Option<u8> {
        self.0[usize::from(old_index)]
    }

    /// The new index for each old one, with 0 for the entries that were dropped.
    pub fn table(&self) -> [u8; 256] {
        self.0.map(|new_index| new_index.unwrap_or(0))
    }

    /// A cycle on the new indices of its colours. Returns `None` if any of them was dropped, or if
    /// they are no longer side by side.
    fn moved_cycle(&self, cycle: Cycle) -> Option<Cycle> {
        let mut new_indices = Vec::new();
        for old_index in cycle.range.indices() {
            new_indices.push(self.get(old_index)?);
        }
        let is_order_reversed = new_indices.len() > 1 && new_indices.is_sorted_by(|a, b| a > b);

        new_indices.sort_unstable();
        let [range] = ColorRange::covering(new_indices)[..] else {
            return None;
        };
        // Colours in the opposite order have to rotate the other way to look the same.
        let reverse = if is_order_reversed { !cycle.reverse } else { cycle.reverse };
        Some(Cycle { range, reverse, ..cycle })
    }
}

impl Planner<'_> {
    /// Replaces the palette, and makes everything that holds an index follow the map. So do the
    /// pixels, unless `redrawn` gives new ones.
    pub(super) fn reindex(&mut self, palette: Palette, map: &IndexMap, redrawn: Option<Stack>) {
        self.palette = palette;

        let table = map.table();
        let stack = match redrawn {
            Some(stack) => stack,
            None => self.document.stack.map_bitmaps(|bitmap| bitmap.remapped(&table)),
        };
        self.set_stack(stack);

        if let Some(tile_map) = &mut self.meta.tile_map {
            Arc::make_mut(tile_map).follow_indices(&table);
        }
        self.reindex_alpha(map);
        self.reindex_cycles(map);
        self.reindex_transparent_and_background(map);
    }

    fn reindex_alpha(&mut self, map: &IndexMap) {
        if self.meta.alpha.is_empty() {
            return;
        }
        let mut alpha = vec![OPAQUE; 256];
        for (old_index, &opacity) in (0..=u8::MAX).zip(&self.meta.alpha) {
            if let Some(new_index) = map.get(old_index) {
                alpha[usize::from(new_index)] = opacity;
            }
        }
        alpha.truncate(self.palette.len());
        self.meta.alpha = alpha;
    }

    /// Moves each cycle along with its colours. A cycle whose colours are torn apart stays on its
    /// old indices if the palette still has them, and is removed otherwise.
    fn reindex_cycles(&mut self, map: &IndexMap) {
        let mut cycles = Vec::with_capacity(self.meta.cycles.len());
        for &cycle in &self.meta.cycles {
            if let Some(moved) = map.moved_cycle(cycle) {
                cycles.push(moved);
                continue;
            }
            let range = cycle.range;
            if cycle.is_moving() {
                let warning = format!("The colours of cycle {range} are no longer side by side");
                self.warnings.push(warning);
            }
            if range.last <= self.palette.last_index() {
                cycles.push(cycle);
            }
        }
        self.meta.cycles = cycles;
    }

    fn reindex_transparent_and_background(&mut self, map: &IndexMap) {
        let old_meta = &self.document.meta;
        self.meta.transparent = old_meta.transparent.and_then(|index| map.get(index));

        // With neither index set, layers show through index 0. That colour has to stay the clear
        // one wherever it goes, so it becomes the background.
        let is_layered_and_opaque =
            old_meta.transparent.is_none() && self.document.layer_count() > 1;
        let old_background = if is_layered_and_opaque {
            Some(self.document.clear_index())
        } else {
            old_meta.background
        };
        self.meta.background = old_background.and_then(|index| map.get(index));

        if old_meta.background.is_some() && self.meta.background.is_none() {
            self.warnings.push("Dropped the picture's background colour, which was unused".into());
        }
    }
}
