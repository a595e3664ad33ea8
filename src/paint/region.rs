//! Sets of pixels, held as horizontal spans.

use std::ops::Range;

use crate::picture::{Point, Rect};
use crate::task;

/// Neighbouring pixels of one row, both ends included. Spans sort in reading order.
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

    /// The number of pixels.
    pub fn len(self) -> usize {
        self.right.abs_diff(self.left) as usize + 1
    }

    /// The leftmost pixel.
    pub fn start(self) -> Point {
        Point::new(self.left, self.y)
    }

    /// The rightmost pixel.
    pub fn end(self) -> Point {
        Point::new(self.right, self.y)
    }

    /// The range with which to slice a bitmap's row. The span must lie inside the bitmap.
    pub fn columns(self) -> Range<usize> {
        self.left as usize..self.right as usize + 1
    }

    /// Every pixel, from left to right.
    pub fn points(self) -> impl Iterator<Item = Point> {
        (self.left..=self.right).map(move |x| Point::new(x, self.y))
    }

    /// The span shifted by an offset. Coordinates saturate.
    pub fn moved(self, by: Point) -> Self {
        Self {
            y: self.y.saturating_add(by.y),
            left: self.left.saturating_add(by.x),
            right: self.right.saturating_add(by.x),
        }
    }

    /// The part of the span that lies in `clip`, if any does.
    pub fn clipped(self, clip: Rect) -> Option<Self> {
        if self.y < clip.min.y || self.y > clip.max.y {
            return None;
        }
        let left = self.left.max(clip.min.x);
        let right = self.right.min(clip.max.x);
        (left <= right).then_some(Self::new(self.y, left, right))
    }

    /// The span with one more pixel at each end.
    fn padded(self) -> Self {
        Self::new(self.y, self.left.saturating_sub(1), self.right.saturating_add(1))
    }

    /// Whether the whole span comes before `point` in reading order.
    fn is_before(self, point: Point) -> bool {
        (self.y, self.right) < (point.y, point.x)
    }

    /// Whether the whole span comes after `point` in reading order.
    fn is_after(self, point: Point) -> bool {
        (self.y, self.left) > (point.y, point.x)
    }
}

impl From<Point> for Span {
    fn from(point: Point) -> Self {
        Self::new(point.y, point.x, point.x)
    }
}

/// Which pixels count as the neighbours of a pixel.
#[derive(Clone, Copy)]
pub enum Neighbors {
    /// The four that share an edge with it.
    Edges,
    /// Those, and the four that share only a corner.
    EdgesAndCorners,
}

/// A set of pixels of any shape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Region {
    /// These are in reading order, and neither overlap nor touch.
    spans: Vec<Span>,
}

impl Region {
    /// The part of a rectangle that lies in `clip`.
    pub fn rect(rect: Rect, clip: Rect) -> Self {
        let Some(Rect { min, max }) = rect.intersect(clip) else {
            return Self::default();
        };
        let spans = (min.y..=max.y).map(|y| Span::new(y, min.x, max.x)).collect();
        Self { spans }
    }

    /// Makes a region without sorting. The spans must be in reading order, and must neither overlap
    /// nor touch.
    pub(super) fn from_sorted_spans(spans: Vec<Span>) -> Self {
        Self { spans }
    }

    /// The spans, in reading order. They neither overlap nor touch.
    pub fn spans(&self) -> &[Span] {
        &self.spans
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// Every pixel, in reading order.
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.spans.iter().flat_map(|span| span.points())
    }

    /// The position in [`Self::spans`] of the span that holds `point`.
    pub(super) fn find_span(&self, point: Point) -> Option<usize> {
        let position = self.spans.partition_point(|span| span.is_before(point));
        let span = self.spans.get(position)?;
        if span.is_after(point) { None } else { Some(position) }
    }

    pub fn contains(&self, point: Point) -> bool {
        self.find_span(point).is_some()
    }

    /// The smallest rectangle around the region, or `None` if it is empty.
    pub fn bounds(&self) -> Option<Rect> {
        self.spans.iter().map(|span| Rect::spanning(span.start(), span.end())).reduce(Rect::union)
    }

    /// The parts of `span` that are in the region, from left to right. Each comes with the position
    /// in [`Self::spans`] of the span that holds it.
    pub fn overlaps(&self, span: Span) -> impl Iterator<Item = (usize, Span)> {
        let first = self.spans.partition_point(|own| own.is_before(span.start()));
        let candidates = (first..).zip(&self.spans[first..]);
        let overlapping = candidates.take_while(move |(_, own)| !own.is_after(span.end()));
        overlapping.map(move |(position, own)| {
            let part = Span::new(span.y, own.left.max(span.left), own.right.min(span.right));
            (position, part)
        })
    }

    /// The pixels that are in both regions.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut spans = Vec::new();
        for &span in &self.spans {
            for (_, part) in other.overlaps(span) {
                spans.push(part);
            }
        }
        Self { spans }
    }

    /// Adds a span, and joins it with those that it overlaps or touches.
    pub fn insert(&mut self, span: Span) {
        let padded = span.padded();
        let first = self.spans.partition_point(|own| own.is_before(padded.start()));
        let end = self.spans.partition_point(|own| !own.is_after(padded.end()));

        let mut joined = span;
        for neighbor in &self.spans[first..end] {
            joined.left = joined.left.min(neighbor.left);
            joined.right = joined.right.max(neighbor.right);
        }
        self.spans.splice(first..end, [joined]);
    }

    /// The pixels that are in either region.
    pub fn union(&self, other: &Self) -> Self {
        self.spans.iter().chain(&other.spans).copied().collect()
    }

    /// The pixels that are in this region and not in `other`.
    pub fn difference(&self, other: &Self) -> Self {
        let mut spans = Vec::new();
        for &span in &self.spans {
            let mut left = span.left;
            for (_, hole) in other.overlaps(span) {
                spans.push(Span::new(span.y, left, hole.left - 1));
                left = hole.right + 1;
            }
            spans.push(Span::new(span.y, left, span.right));
        }
        // A hole at either end of a span leaves an empty span beside it.
        spans.retain(|span| span.left <= span.right);
        Self { spans }
    }

    /// The pixels for which `keep` is true.
    pub fn filtered(&self, keep: impl Fn(Point) -> bool) -> Self {
        let mut spans: Vec<Span> = Vec::new();
        for span in &self.spans {
            task::cancel_point(span.len());
            for point in span.points() {
                if !keep(point) {
                    continue;
                }
                match spans.last_mut() {
                    Some(last) if last.y == point.y && last.right + 1 == point.x => {
                        last.right = point.x;
                    }
                    _ => spans.push(Span::from(point)),
                }
            }
        }
        Self { spans }
    }

    /// The region together with its neighbouring pixels.
    pub fn dilated(&self, neighbors: Neighbors) -> Self {
        let with_neighbors = |&span: &Span| {
            let padded = span.padded();
            let adjacent = match neighbors {
                Neighbors::Edges => span,
                Neighbors::EdgesAndCorners => padded,
            };
            let above = adjacent.moved(Point::new(0, -1));
            let below = adjacent.moved(Point::new(0, 1));
            [above, padded, below]
        };
        self.spans.iter().flat_map(with_neighbors).collect()
    }

    /// The region shifted by an offset.
    pub fn moved(&self, by: Point) -> Self {
        self.spans.iter().map(|span| span.moved(by)).collect()
    }
}

/// How many spans are collected before they are first merged.
const FIRST_MERGE_AT: usize = 1 << 20;

/// Collects the union of spans or points, which may come in any order.
impl<S: Into<Span>> FromIterator<S> for Region {
    fn from_iter<I: IntoIterator<Item = S>>(items: I) -> Self {
        // A wide brush on a long path repeats most spans, so they are merged as they pile up.
        let mut spans = Vec::new();
        let mut next_merge_at = FIRST_MERGE_AT;
        for item in items {
            task::cancel_point(1);
            spans.push(item.into());
            if spans.len() == next_merge_at {
                sort_and_merge(&mut spans);
                next_merge_at = next_merge_at.max(4 * spans.len());
            }
        }
        sort_and_merge(&mut spans);
        spans.shrink_to_fit();
        Self { spans }
    }
}

/// Puts spans in reading order, and joins those that overlap or touch.
fn sort_and_merge(spans: &mut Vec<Span>) {
    spans.sort();
    spans.dedup_by(|next, previous| {
        let touches = next.y == previous.y && next.left <= previous.right.saturating_add(1);
        if touches {
            previous.right = previous.right.max(next.right);
        }
        touches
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
