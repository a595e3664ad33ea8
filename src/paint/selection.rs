//! The selection: a set of pixels that the user builds up in many small changes.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Region, Span};
use crate::picture::{Point, Rect};

/// A set of pixels like a [`Region`], but held row by row, so that a change costs only the rows
/// that it touches.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The selected pixels of each row, by its y. No row is empty. Clones of a selection share the
    /// map until one of them changes.
    rows: Arc<BTreeMap<i32, Region>>,
}

/// Splits a region into one for each of its rows, and gives each with its y.
fn split_into_rows(region: &Region) -> impl Iterator<Item = (i32, Region)> {
    let rows = region.spans().chunk_by(|a, b| a.y == b.y);
    rows.map(|spans| {
        let row: Region = spans.iter().copied().collect();
        (spans[0].y, row)
    })
}

impl From<&Region> for Selection {
    fn from(region: &Region) -> Self {
        Self { rows: Arc::new(split_into_rows(region).collect()) }
    }
}

impl Selection {
    /// Selects the pixels of `region` as well.
    pub fn add(&mut self, region: &Region) {
        let rows = Arc::make_mut(&mut self.rows);
        for &span in region.spans() {
            rows.entry(span.y).or_default().insert(span);
        }
    }

    /// Deselects the pixels of `region`.
    pub fn subtract(&mut self, region: &Region) {
        let rows = Arc::make_mut(&mut self.rows);
        for (y, holes) in split_into_rows(region) {
            let Some(row) = rows.remove(&y) else { continue };
            let remainder = row.difference(&holes);
            if !remainder.is_empty() {
                rows.insert(y, remainder);
            }
        }
    }

    /// Whether every selected pixel is in `region`, so that subtracting it would leave nothing.
    pub fn is_within(&self, region: &Region) -> bool {
        let is_covered = |span: Span| region.overlaps(span).any(|(_, part)| part == span);
        self.spans().all(is_covered)
    }

    pub fn contains(&self, point: Point) -> bool {
        self.rows.get(&point.y).is_some_and(|row| row.contains(point))
    }

    /// The part of `region` that is selected.
    pub fn clip(&self, region: &Region) -> Region {
        region.spans().iter().flat_map(|&span| self.selected_parts(span)).collect()
    }

    /// The parts of `span` that are selected, from left to right.
    fn selected_parts(&self, span: Span) -> impl Iterator<Item = Span> {
        let row = self.rows.get(&span.y);
        row.into_iter().flat_map(move |row| row.overlaps(span)).map(|(_, part)| part)
    }

    fn spans(&self) -> impl Iterator<Item = Span> {
        self.rows.values().flat_map(Region::spans).copied()
    }

    /// The smallest rectangle around the selection, or `None` if nothing is selected.
    pub fn bounds(&self) -> Option<Rect> {
        let row_bounds = |row: &Region| {
            let leftmost = row.spans().first()?.start();
            let rightmost = row.spans().last()?.end();
            Some(Rect::spanning(leftmost, rightmost))
        };
        self.rows.values().filter_map(row_bounds).reduce(Rect::union)
    }

    /// All selected pixels as one region.
    pub fn region(&self) -> Region {
        self.spans().collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{regions, seeded};

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn a_selection_agrees_with_the_operations_on_regions(a in regions(), b in regions()) {
            let selection = Selection::from(&a);
            prop_assert_eq!(selection.clip(&b), a.intersection(&b));
            prop_assert_eq!(selection.is_within(&b), a.difference(&b).is_empty());

            let mut larger = selection.clone();
            larger.add(&b);
            prop_assert_eq!(larger.region(), a.union(&b));

            let mut smaller = selection.clone();
            smaller.subtract(&b);
            prop_assert_eq!(smaller.region(), a.difference(&b));
        }
    }
}
