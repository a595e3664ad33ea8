//! A set of pixels that is built up bit by bit.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Region, Span};
use crate::picture::{Point, Rect};

/// Held by rows, so that a change costs only the rows that it touches. None of them is empty.
/// Copies share their rows until one of them changes.
#[derive(Clone, Debug, Default)]
pub struct Selection(Arc<BTreeMap<i32, Region>>);

fn rows(region: &Region) -> impl Iterator<Item = (i32, Region)> {
    let rows = region.spans().chunk_by(|a, b| a.y == b.y);
    rows.map(|spans| (spans[0].y, spans.iter().copied().collect()))
}

impl From<&Region> for Selection {
    fn from(region: &Region) -> Self {
        Self(Arc::new(rows(region).collect()))
    }
}

impl Selection {
    pub fn add(&mut self, region: &Region) {
        let selected = Arc::make_mut(&mut self.0);
        for span in region.spans() {
            selected.entry(span.y).or_default().insert(*span);
        }
    }

    pub fn subtract(&mut self, region: &Region) {
        let selected = Arc::make_mut(&mut self.0);
        for (y, holes) in rows(region) {
            let rest = selected.remove(&y).map(|row| row.difference(&holes));
            selected.extend(rest.filter(|rest| !rest.is_empty()).map(|rest| (y, rest)));
        }
    }

    /// Whether subtracting a region would leave nothing.
    pub fn is_within(&self, region: &Region) -> bool {
        self.spans().all(|span| region.overlaps(span).any(|(_, part)| part == span))
    }

    pub fn contains(&self, point: Point) -> bool {
        self.0.get(&point.y).is_some_and(|row| row.contains(point))
    }

    /// The part of a region that is selected.
    pub fn clip(&self, region: &Region) -> Region {
        let parts =
            |&span: &Span| self.0.get(&span.y).into_iter().flat_map(move |row| row.overlaps(span));
        region.spans().iter().flat_map(parts).map(|(_, part)| part).collect()
    }

    fn spans(&self) -> impl Iterator<Item = Span> {
        self.0.values().flat_map(Region::spans).copied()
    }

    pub fn bounds(&self) -> Option<Rect> {
        let ends = |row: &Region| {
            Some(Rect::spanning(
                row.spans().first()?.start(),
                Point::new(row.spans().last()?.right, row.spans()[0].y),
            ))
        };
        self.0.values().filter_map(ends).reduce(Rect::union)
    }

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
        fn it_agrees_with_the_operations_on_whole_regions(a in regions(), b in regions()) {
            let (mut sum, mut rest) = (Selection::from(&a), Selection::from(&a));
            prop_assert_eq!(sum.clip(&b), a.intersection(&b));
            prop_assert_eq!(sum.is_within(&b), a.difference(&b).is_empty());
            sum.add(&b);
            rest.subtract(&b);
            prop_assert_eq!((sum.region(), rest.region()), (a.union(&b), a.difference(&b)));
        }
    }
}
