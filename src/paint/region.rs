//! Sets of pixels, held as horizontal spans.

use std::ops::Range;

use crate::picture::{Point, Rect};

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

    pub fn clipped(&self, clip: Rect) -> Self {
        Self(self.0.iter().filter_map(|span| span.clipped(clip)).collect())
    }
}

/// The union of spans or points, in any order.
impl<S: Into<Span>> FromIterator<S> for Region {
    fn from_iter<I: IntoIterator<Item = S>>(spans: I) -> Self {
        let mut spans: Vec<Span> = spans.into_iter().map(Into::into).collect();
        spans.sort_unstable();
        spans.dedup_by(|next, last| {
            let joins = next.y == last.y && next.left <= last.right.saturating_add(1);
            if joins {
                last.right = last.right.max(next.right);
            }
            joins
        });
        spans.shrink_to_fit();
        Self(spans)
    }
}
