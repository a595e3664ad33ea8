//! Sets of pixels, held as horizontal spans.

use std::ops::Range;

use crate::picture::{Point, Rect};
use crate::task;

/// Pixels of one row, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub y: i32,
    pub left: i32,
    pub right: i32,
}

impl Span {
    pub fn new(y: i32, left: i32, right: i32) -> Self {
        Self { y, left, right }
    }

    pub fn len(self) -> usize {
        self.right.abs_diff(self.left) as usize + 1
    }

    pub fn start(self) -> Point {
        Point::new(self.left, self.y)
    }

    /// For slicing a bitmap's row. The span must lie inside the bitmap.
    pub fn columns(self) -> Range<usize> {
        self.left as usize..self.right as usize + 1
    }

    pub fn points(self) -> impl Iterator<Item = Point> {
        (self.left..=self.right).map(move |x| Point::new(x, self.y))
    }

    pub fn moved(self, by: Point) -> Self {
        Self::new(
            self.y.saturating_add(by.y),
            self.left.saturating_add(by.x),
            self.right.saturating_add(by.x),
        )
    }

    pub fn clipped(self, clip: Rect) -> Option<Self> {
        let span = Self::new(self.y, self.left.max(clip.min.x), self.right.min(clip.max.x));
        ((clip.min.y..=clip.max.y).contains(&span.y) && span.left <= span.right).then_some(span)
    }
}

impl From<Point> for Span {
    fn from(point: Point) -> Self {
        Self::new(point.y, point.x, point.x)
    }
}

/// A set of pixels. Its spans are in reading order, and neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Region(Vec<Span>);

impl Region {
    /// The part of a rectangle that lies in `clip`.
    pub fn rect(rect: Rect, clip: Rect) -> Self {
        let rows = |rect: Rect| {
            (rect.min.y..=rect.max.y).map(move |y| Span::new(y, rect.min.x, rect.max.x))
        };
        Self(rect.intersect(clip).into_iter().flat_map(rows).collect())
    }

    /// From spans that are as a region's have to be.
    pub(super) fn in_order(spans: Vec<Span>) -> Self {
        Self(spans)
    }

    pub fn spans(&self) -> &[Span] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.0.iter().flat_map(|span| span.points())
    }

    /// The number of the span that holds a point.
    pub fn find(&self, point: Point) -> Option<usize> {
        let number = self.0.partition_point(|span| (span.y, span.right) < (point.y, point.x));
        self.0
            .get(number)
            .is_some_and(|span| span.y == point.y && span.left <= point.x)
            .then_some(number)
    }

    pub fn contains(&self, point: Point) -> bool {
        self.find(point).is_some()
    }

    pub fn bounds(&self) -> Option<Rect> {
        self.0
            .iter()
            .map(|span| Rect::spanning(span.start(), Point::new(span.right, span.y)))
            .reduce(Rect::union)
    }

    /// The parts of `span` that are in the region, each with the number of the span that holds it.
    pub fn overlaps(&self, span: Span) -> impl Iterator<Item = (usize, Span)> {
        let first = self.0.partition_point(|own| (own.y, own.right) < (span.y, span.left));
        let touching = (first..)
            .zip(&self.0[first..])
            .take_while(move |(_, own)| own.y == span.y && own.left <= span.right);
        touching.map(move |(number, own)| {
            (number, Span::new(span.y, own.left.max(span.left), own.right.min(span.right)))
        })
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self(self.0.iter().flat_map(|&span| other.overlaps(span).map(|(_, part)| part)).collect())
    }

    /// Adds a span, joined with those that it overlaps or touches.
    pub fn insert(&mut self, span: Span) {
        let first = self
            .0
            .partition_point(|own| (own.y, own.right.saturating_add(1)) < (span.y, span.left));
        let end = self
            .0
            .partition_point(|own| (own.y, own.left) <= (span.y, span.right.saturating_add(1)));
        let joined = self.0[first..end].iter().fold(span, |all, own| {
            Span::new(span.y, all.left.min(own.left), all.right.max(own.right))
        });
        self.0.splice(first..end, [joined]);
    }

    pub fn union(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).copied().collect()
    }

    pub fn difference(&self, other: &Self) -> Self {
        let mut spans = Vec::new();
        for &span in &self.0 {
            let mut left = span.left;
            for (_, hole) in other.overlaps(span) {
                spans.push(Span::new(span.y, left, hole.left - 1));
                left = hole.right + 1;
            }
            spans.push(Span { left, ..span });
        }
        spans.retain(|span| span.left <= span.right);
        Self(spans)
    }

    /// The pixels that pass a test.
    pub fn filtered(&self, keep: impl Fn(Point) -> bool) -> Self {
        let mut spans: Vec<Span> = Vec::new();
        let all = self
            .0
            .iter()
            .inspect(|span| task::cancel_point(span.len()))
            .flat_map(|span| span.points());
        for point in all.filter(|&point| keep(point)) {
            match spans.last_mut() {
                Some(last) if (last.y, last.right + 1) == (point.y, point.x) => {
                    last.right = point.x
                }
                _ => spans.push(point.into()),
            }
        }
        Self(spans)
    }

    /// With the pixels that share an edge with it, or if `diagonal`, a corner too.
    pub fn widened(&self, diagonal: bool) -> Self {
        let around = |&span: &Span| {
            let wider =
                Span::new(span.y, span.left.saturating_sub(1), span.right.saturating_add(1));
            let next = if diagonal { wider } else { span };
            [next.moved(Point::new(0, -1)), wider, next.moved(Point::new(0, 1))]
        };
        self.0.iter().flat_map(around).collect()
    }

    pub fn moved(&self, by: Point) -> Self {
        self.0.iter().map(|span| span.moved(by)).collect()
    }
}

/// The union of spans or points, in any order.
impl<S: Into<Span>> FromIterator<S> for Region {
    fn from_iter<I: IntoIterator<Item = S>>(spans: I) -> Self {
        // A wide brush on a long path repeats most spans, so they are merged as they pile up.
        let (mut all, mut limit) = (Vec::new(), 1 << 20);
        for span in spans {
            task::cancel_point(1);
            all.push(span.into());
            if all.len() == limit {
                merge(&mut all);
                limit = limit.max(4 * all.len());
            }
        }
        merge(&mut all);
        all.shrink_to_fit();
        Self(all)
    }
}

fn merge(spans: &mut Vec<Span>) {
    spans.sort();
    spans.dedup_by(|next, last| {
        let joins = next.y == last.y && next.left <= last.right.saturating_add(1);
        if joins {
            last.right = last.right.max(next.right);
        }
        joins
    });
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::testing::{regions, seeded};

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn set_operations_agree_with_pixel_by_pixel_ones(a in regions(), b in regions()) {
            prop_assert_eq!(a.intersection(&b), a.filtered(|point| b.contains(point)));
            prop_assert_eq!(a.difference(&b), a.filtered(|point| !b.contains(point)));
            prop_assert_eq!(a.union(&b), a.points().chain(b.points()).collect());
        }
    }
}
