//! Changes of geometry, and where they take pixels, points and rectangles.

use std::sync::Arc;

use super::Planner;
use crate::picture::transform::{self, Axis, Turn};
use crate::picture::{Aspect, Bitmap, Point, Rect, Size, SizeError, Stack};

/// A change to the size of a picture, or to where its pixels are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Geometry {
    /// Crops or extends the picture to the area of this size whose top left corner is `from`. New
    /// pixels get the index `fill`.
    Window {
        from: Point,
        size: Size,
        fill: u8,
    },
    /// Stretches the picture to this size.
    Scale(Size),
    Flip(Axis),
    Turn(Turn),
    /// Moves the picture by this offset. What leaves at one edge comes back at the other.
    Scroll(Point),
}

impl Geometry {
    /// The size that a picture of `old_size` has afterwards.
    pub fn new_size(self, old_size: Size) -> Size {
        match self {
            Self::Window { size, .. } | Self::Scale(size) => size,
            Self::Turn(Turn::Quarter | Turn::ThreeQuarters) => old_size.transposed(),
            Self::Flip(_) | Self::Turn(Turn::Half) | Self::Scroll(_) => old_size,
        }
    }

    fn changes_nothing(self, old_size: Size) -> bool {
        match self {
            Self::Window { from, size, .. } => from == Point::ZERO && size == old_size,
            Self::Scale(size) => size == old_size,
            Self::Scroll(offset) => old_size.wrap(offset) == Point::ZERO,
            Self::Flip(_) | Self::Turn(_) => false,
        }
    }

    /// What becomes of a bitmap.
    pub fn map_bitmap(self, bitmap: &Bitmap) -> Bitmap {
        match self {
            Self::Window { from, size, fill } => bitmap.window(from, size, fill),
            Self::Scale(size) => transform::scale(bitmap, size),
            Self::Flip(axis) => transform::flip(bitmap, axis),
            Self::Turn(turn) => transform::rotate(bitmap, turn),
            Self::Scroll(offset) => transform::scroll(bitmap, offset),
        }
    }

    /// Where a point of a picture of `old_size` goes. It may lie outside the picture, both before
    /// and afterwards.
    pub fn map_point(self, point: Point, old_size: Size) -> Point {
        let mirrored = old_size.bounds().max - point;
        match self {
            Self::Window { from, .. } => point - from,
            Self::Scale(_) => self.map_rect(Rect::spanning(point, point), old_size).min,
            Self::Flip(Axis::X) => Point::new(mirrored.x, point.y),
            Self::Flip(Axis::Y) => Point::new(point.x, mirrored.y),
            Self::Turn(Turn::Quarter) => Point::new(mirrored.y, point.x),
            Self::Turn(Turn::Half) => mirrored,
            Self::Turn(Turn::ThreeQuarters) => Point::new(point.y, mirrored.x),
            Self::Scroll(offset) if old_size.bounds().contains(point) => {
                // The offset is wrapped first, since a huge one would make the sum saturate.
                old_size.wrap(point + old_size.wrap(offset))
            }
            Self::Scroll(offset) => point + offset,
        }
    }

    /// Where a rectangle of a picture of `old_size` goes.
    pub fn map_rect(self, rect: Rect, old_size: Size) -> Rect {
        if let Self::Scale(new_size) = self {
            return scale_rect(rect, old_size, new_size);
        }
        Rect::spanning(self.map_point(rect.min, old_size), self.map_point(rect.max, old_size))
    }

    /// Where in the old picture, of `old_size`, a point of the new picture comes from.
    pub fn source_point(self, point: Point, old_size: Size) -> Point {
        let inverse = match self {
            Self::Window { from, .. } => return point + from,
            Self::Scale(_) => Self::Scale(old_size),
            Self::Turn(Turn::Quarter) => Self::Turn(Turn::ThreeQuarters),
            Self::Turn(Turn::ThreeQuarters) => Self::Turn(Turn::Quarter),
            Self::Flip(_) | Self::Turn(Turn::Half) => self,
            Self::Scroll(offset) => Self::Scroll(-old_size.wrap(offset)),
        };
        inverse.map_point(point, self.new_size(old_size))
    }
}

/// The pixels of a scaled picture that show a rectangle of the old one.
fn scale_rect(rect: Rect, old_size: Size, new_size: Size) -> Rect {
    let (old_width, old_height) = old_size.signed();
    let (new_width, new_height) = new_size.signed();
    let horizontal = AxisScale { old_length: old_width, new_length: new_width };
    let vertical = AxisScale { old_length: old_height, new_length: new_height };

    let (left, right) = horizontal.scale_span(rect.min.x, rect.max.x);
    let (top, bottom) = vertical.scale_span(rect.min.y, rect.max.y);
    Rect { min: Point::new(left, top), max: Point::new(right, bottom) }
}

/// How scaling changes one side of a picture.
#[derive(Clone, Copy)]
struct AxisScale {
    old_length: i32,
    new_length: i32,
}

impl AxisScale {
    /// The first and the last new pixel that show the old ones from `first` to `last`. A span that
    /// would shrink to nothing keeps one pixel.
    fn scale_span(self, first: i32, last: i32) -> (i32, i32) {
        let mut new_first = self.first_showing(first);
        if first < self.old_length {
            // Shrinking may skip the last old pixels, which must not end up outside the picture.
            new_first = new_first.min(self.new_length - 1);
        }
        let new_end = self.first_showing(last.saturating_add(1));
        let new_last = new_end.saturating_sub(1).max(new_first);
        (new_first, new_last)
    }

    /// The first new pixel that shows this old pixel, or a later one if it is skipped.
    fn first_showing(self, old_pixel: i32) -> i32 {
        let old_length = i64::from(self.old_length);
        let new_length = i64::from(self.new_length);

        // New pixel `n` shows the old one under its centre, at `(n + 1/2) * old / new`. That
        // reaches `old_pixel` once `n` is at least this fraction.
        let numerator = 2 * new_length * i64::from(old_pixel) - old_length;
        let denominator = 2 * old_length;
        let rounded_up = (numerator + denominator - 1).div_euclid(denominator);
        rounded_up.clamp(i32::MIN.into(), i32::MAX.into()) as i32
    }
}

impl Planner<'_> {
    pub(super) fn reshape(&mut self, geometry: Geometry) -> Result<(), SizeError> {
        let document = self.document;
        let old_size = document.size();
        let new_size = geometry.new_size(old_size);
        Stack::check_limits(new_size, document.frame_count(), document.layer_count())?;
        if geometry.changes_nothing(old_size) {
            return Ok(());
        }

        let mut stack = document.stack.map_bitmaps(|bitmap| geometry.map_bitmap(bitmap));
        for cel in stack.cels_mut() {
            cel.opaque_chunks.drop_stale(&[Aspect::Geometry], &mut self.warnings);
        }
        self.set_stack(stack);
        self.reshape_metadata(geometry, old_size);
        Ok(())
    }

    /// Makes the origin, slices, tiles and glyphs go where their pixels go.
    fn reshape_metadata(&mut self, geometry: Geometry, old_size: Size) {
        let meta = &mut self.meta;
        if let Some(origin) = &mut meta.origin {
            *origin = geometry.map_point(*origin, old_size);
        }
        for slice in meta.slices.iter_mut() {
            slice.follow_geometry(geometry, old_size);
        }
        if let Some(tile_map) = &mut meta.tile_map {
            Arc::make_mut(tile_map).follow_geometry(geometry, old_size);
        }
        if let Some(charset) = &mut meta.charset
            && let Some(cell) = &mut meta.grid
        {
            *cell = charset.follow_geometry(geometry, *cell, old_size);
        }
    }
}
