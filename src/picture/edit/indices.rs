//! Changes to which index stands for which colour.

use std::sync::Arc;

use super::Planner;
use crate::picture::{ColorRange, Cycle, Palette, Stack};

/// Where each old index went; none for an entry that was dropped.
#[derive(Clone)]
pub(crate) struct IndexMap(pub [Option<u8>; 256]);

impl IndexMap {
    pub fn get(&self, old: u8) -> Option<u8> {
        self.0[usize::from(old)]
    }

    /// With 0 for those that were dropped.
    pub fn table(&self) -> [u8; 256] {
        self.0.map(|index| index.unwrap_or(0))
    }

    /// A cycle on its colours' new indices, if they are still side by side.
    fn cycle(&self, cycle: Cycle) -> Option<Cycle> {
        let mut places: Vec<u8> =
            cycle.range.indices().map(|index| self.get(index)).collect::<Option<_>>()?;
        let backwards = places.len() > 1 && places.is_sorted_by(|a, b| a > b);
        places.sort_unstable();
        places.windows(2).all(|pair| pair[1] - pair[0] == 1).then(|| Cycle {
            range: ColorRange::new(places[0], places[places.len() - 1]),
            reverse: cycle.reverse ^ backwards,
            ..cycle
        })
    }
}

impl Planner<'_> {
    pub(super) fn reindex(&mut self, palette: Palette, map: &IndexMap, redrawn: Option<Stack>) {
        let (document, table) = (self.document, map.table());
        self.set_stack(
            redrawn.unwrap_or_else(|| document.stack.map(|bitmap| bitmap.translated(&table))),
        );

        let meta = &mut self.meta;
        // Index 0 may be what layers show through only by default, and has to follow too.
        let layered = document.see_through().filter(|_| meta.transparent.is_none());
        meta.transparent = meta.transparent.and_then(|index| map.get(index));
        meta.background = layered.or(meta.background).and_then(|index| map.get(index));
        if !meta.alpha.is_empty() {
            let mut alpha = vec![255; 256];
            for (new, &opacity) in map.0.iter().zip(&meta.alpha) {
                if let Some(new) = *new {
                    alpha[usize::from(new)] = opacity;
                }
            }
            alpha.truncate(palette.len());
            meta.alpha = alpha;
        }
        if let Some(level) = &mut meta.level {
            Arc::make_mut(level).follow_indices(&table);
        }
        // A cycle that is torn apart stays on its old indices, if the palette still has them.
        meta.cycles.retain_mut(|cycle| {
            let Some(moved) = map.cycle(*cycle) else {
                if cycle.moves() {
                    self.warnings.push(format!(
                        "The colours of cycle {} are no longer side by side",
                        cycle.range
                    ));
                }
                return cycle.range.last <= palette.last_index();
            };
            *cycle = moved;
            true
        });
        if document.meta.background.is_some() && meta.background.is_none() {
            self.warnings.push("The picture's background colour was unused, and is gone".into());
        }
        self.palette = palette;
    }
}
