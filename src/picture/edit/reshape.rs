//! Changes of geometry: where they take pixels, points and rectangles.

use std::sync::Arc;

use super::Planner;
use crate::picture::transform::{self, Axis, Turn};
use crate::picture::{Aspect, Bitmap, Point, Rect, Size, SizeError, Stack};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Geometry {
    /// Crops or extends to this size from this corner. What is new gets the index `fill`.
    Window {
        from: Point,
        size: Size,
        fill: u8,
    },
    Scale(Size),
    Flip(Axis),
    Turn(Turn),
    /// What leaves at one edge comes back at the other.
    Scroll(Point),
}

/// The first pixel of `new` that shows `pixel` of `old`, or a later one.
fn scaled(pixel: i32, old: i32, new: i32) -> i32 {
    let (pixel, old, new) = (i64::from(pixel), i64::from(old), i64::from(new));
    let first = -(old - 2 * new * pixel).div_euclid(2 * old);
    first.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

/// The pixels of `new` that show a run of `old`. A run that shrinks away keeps one.
fn scaled_run(first: i32, last: i32, old: i32, new: i32) -> (i32, i32) {
    let start = scaled(first, old, new).min(if first < old { new - 1 } else { i32::MAX });
    (start, scaled(last.saturating_add(1), old, new).saturating_sub(1).max(start))
}

impl Geometry {
    pub fn size(self, old: Size) -> Size {
        match self {
            Self::Window { size, .. } | Self::Scale(size) => size,
            Self::Turn(Turn::Quarter | Turn::ThreeQuarters) => old.turned(),
            Self::Flip(_) | Self::Turn(Turn::Half) | Self::Scroll(_) => old,
        }
    }

    fn moves_nothing(self, old: Size) -> bool {
        match self {
            Self::Window { from, size, .. } => (from, size) == (Point::default(), old),
            Self::Scale(size) => size == old,
            Self::Scroll(by) => old.wrap(by) == Point::default(),
            Self::Flip(_) | Self::Turn(_) => false,
        }
    }

    pub fn bitmap(self, old: &Bitmap) -> Bitmap {
        match self {
            Self::Window { from, size, fill } => old.window(from, size, fill),
            Self::Scale(size) => transform::scale(old, size),
            Self::Flip(axis) => transform::flip(old, axis),
            Self::Turn(turn) => transform::rotate(old, turn),
            Self::Scroll(by) => transform::scroll(old, by),
        }
    }

    /// Where a pixel of a picture of size `old` goes. It may lie outside, before or after.
    pub fn point(self, point: Point, old: Size) -> Point {
        let opposite = old.bounds().max - point;
        match self {
            Self::Window { from, .. } => point - from,
            Self::Scale(_) => self.rect(Rect::spanning(point, point), old).min,
            Self::Flip(Axis::X) => Point::new(opposite.x, point.y),
            Self::Flip(Axis::Y) => Point::new(point.x, opposite.y),
            Self::Turn(Turn::Quarter) => Point::new(opposite.y, point.x),
            Self::Turn(Turn::Half) => opposite,
            Self::Turn(Turn::ThreeQuarters) => Point::new(point.y, opposite.x),
            Self::Scroll(by) if old.bounds().contains(point) => old.wrap(point + old.wrap(by)),
            Self::Scroll(by) => point + by,
        }
    }

    pub fn rect(self, Rect { min, max }: Rect, old: Size) -> Rect {
        let Self::Scale(new) = self else {
            return Rect::spanning(self.point(min, old), self.point(max, old));
        };
        let (left, right) = scaled_run(min.x, max.x, old.signed().0, new.signed().0);
        let (top, bottom) = scaled_run(min.y, max.y, old.signed().1, new.signed().1);
        Rect { min: Point::new(left, top), max: Point::new(right, bottom) }
    }

    /// Where a pixel of the new picture comes from.
    pub fn source(self, point: Point, old: Size) -> Point {
        let inverse = match self {
            Self::Window { from, .. } => return point + from,
            Self::Scale(_) => Self::Scale(old),
            Self::Turn(Turn::Quarter) => Self::Turn(Turn::ThreeQuarters),
            Self::Turn(Turn::ThreeQuarters) => Self::Turn(Turn::Quarter),
            Self::Flip(_) | Self::Turn(Turn::Half) => self,
            Self::Scroll(by) => Self::Scroll(Point::default() - old.wrap(by)),
        };
        inverse.point(point, self.size(old))
    }
}

impl Planner<'_> {
    pub(super) fn reshape(&mut self, geometry: Geometry) -> Result<(), SizeError> {
        let (document, old) = (self.document, self.document.size());
        let new = geometry.size(old);
        Stack::check(new, document.frame_count(), document.layer_count())?;
        if geometry.moves_nothing(old) {
            return Ok(());
        }
        let mut stack = document.stack.map(|bitmap| geometry.bitmap(bitmap));
        for cel in stack.cels_mut() {
            cel.kept.drop_stale(&[Aspect::Geometry], &mut self.warnings);
        }
        self.set_stack(stack);

        let meta = &mut self.meta;
        meta.origin = meta.origin.map(|origin| geometry.point(origin, old));
        for slice in meta.slices.iter_mut() {
            slice.follow_geometry(geometry, old);
        }
        if let Some(level) = &mut meta.level {
            Arc::make_mut(level).follow_geometry(geometry, old, new);
        }
        if let Some((charset, cell)) = meta.charset.as_mut().zip(meta.grid) {
            meta.grid = Some(charset.follow_geometry(geometry, cell, old, new));
        }
        Ok(())
    }
}
