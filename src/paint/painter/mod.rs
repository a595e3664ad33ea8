//! Joining a shape, a brush and an ink into a patch.
//!
//! Painting takes three steps. The first finds which pixels take paint, given symmetry,
//! wrap-around, the selection, the stencil and the sieve. The second puts the paint's colours on
//! them, and the third lets the ink combine those with the picture.

mod ink;
mod smooth;

use super::effects::Ink;
use super::{Brush, Effects, Gradient, Patch, Piece, Region, Selection, Span};
use crate::picture::{Bitmap, Palette, Point, Rect, Size};
use crate::task;

/// Which pixels a tool touches, and with what.
pub enum Mark<'a> {
    /// The brush, stamped at each of these points in turn.
    Path(Vec<Point>),
    /// A region filled with the chosen colour. The brush plays no part.
    Area(Region),
    /// A region filled with a gradient.
    Gradient(Region, Gradient),
    /// A piece in its own colours, with its top left corner at the point.
    Piece(&'a Piece, Point),
}

/// All that is needed to turn a [`Mark`] into a [`Patch`] for a bitmap.
pub struct Painter<'a> {
    pub bitmap: &'a Bitmap,
    pub palette: &'a Palette,
    /// The index that does not show as its colour, and that inks therefore do not mix.
    pub transparent: Option<u8>,
    pub brush: &'a Brush,
    pub effects: &'a Effects,
    /// The chosen colour.
    pub color: u8,
    /// Whether the stroke is made with the background colour. A brush then loses its own colours,
    /// and shading goes down its ramp.
    pub erasing: bool,
    /// The part of the bitmap for which a patch is wanted. It must lie within the bitmap.
    pub clip: Rect,
    /// The only pixels that may be painted, or `None` if all may.
    pub selection: Option<&'a Selection>,
    /// Where the stroke starts. Smearing goes in the direction from here to `stroke_end`.
    pub stroke_start: Point,
    pub stroke_end: Point,
    /// The pixels that the stroke has painted already, so that an ink works on each only once.
    pub covered: &'a Region,
}

impl Painter<'_> {
    /// The rectangle outside which the points of a shape cannot affect the patch. Shapes can be
    /// clipped to it.
    pub fn reach(&self) -> Rect {
        let area = if self.effects.wrap {
            grown_by(self.bitmap.bounds(), self.bitmap.size())
        } else if self.effects.symmetry.is_some() {
            // Paint from anywhere in the picture may be mirrored into the clip rectangle.
            self.bitmap.bounds()
        } else {
            self.clip
        };
        grown_by(area, self.brush.piece.size())
    }

    /// Works out what `mark` does to the bitmap, without changing the bitmap.
    pub fn paint(&self, mark: &Mark) -> Patch {
        let mut patch = match mark {
            Mark::Path(points) => self.stamp_brush(points),
            Mark::Area(region) => self.fill_solid(region.spans().iter().copied()),
            Mark::Gradient(region, gradient) => self.fill_gradient(region, gradient),
            Mark::Piece(piece, corner) => self.stamp_in_own_colors(piece, &[*corner]),
        };
        self.apply_ink(&mut patch);
        patch
    }

    /// Stamps the brush with its handle at each of `points`.
    fn stamp_brush(&self, points: &[Point]) -> Patch {
        let handle = self.brush.handle();
        let corners: Vec<Point> = points.iter().map(|&point| point - handle).collect();
        if self.brush.colored && !self.erasing {
            self.stamp_in_own_colors(&self.brush.piece, &corners)
        } else {
            self.stamp_silhouette(&self.brush.piece, &corners)
        }
    }

    /// Stamps the shape of `piece` in the chosen colour, with its top left at each of `corners`.
    fn stamp_silhouette(&self, piece: &Piece, corners: &[Point]) -> Patch {
        let shape = piece.shape().spans();
        let shape_at = |corner: Point| shape.iter().map(move |span| span.moved(corner));
        self.fill_solid(self.corners_in_reach(piece, corners).flat_map(shape_at))
    }

    /// Stamps `piece` as it is, with its top left at each of `corners`. Later stamps go on top.
    fn stamp_in_own_colors(&self, piece: &Piece, corners: &[Point]) -> Patch {
        let mut patch = self.stamp_silhouette(piece, corners);
        for corner in self.corners_in_reach(piece, corners) {
            for span in piece.shape().spans() {
                let indices = &piece.bitmap.row(span.y)[span.columns()];
                self.write_copies(&mut patch, span.moved(corner), indices);
            }
        }
        patch
    }

    /// Those of `corners` at which a stamp of `piece` can affect the patch.
    fn corners_in_reach(&self, piece: &Piece, corners: &[Point]) -> impl Iterator<Item = Point> {
        let reach = self.reach();
        let size = piece.size();
        let is_in_reach = move |&corner: &Point| Rect::at(corner, size).intersect(reach).is_some();
        corners.iter().copied().filter(is_in_reach)
    }

    fn fill_gradient(&self, region: &Region, gradient: &Gradient) -> Patch {
        let mut patch = self.fill_solid(region.spans().iter().copied());
        for &span in region.spans() {
            let indices: Vec<u8> = span.points().map(|point| gradient.index_at(point)).collect();
            self.write_copies(&mut patch, span, &indices);
        }
        patch
    }

    /// A patch of the chosen colour, wherever `spans` land on pixels that may be painted.
    fn fill_solid(&self, spans: impl Iterator<Item = Span>) -> Patch {
        let size = self.bitmap.size();
        let copies = spans.flat_map(|span| self.effects.copies(self.trim_overdrawn(span), size));
        let mut region: Region = copies.filter_map(|copy| copy.span.clipped(self.clip)).collect();

        if let Some(selection) = self.selection {
            region = selection.clip(&region);
        }
        let paints_each_pixel_once = !matches!(self.effects.ink, Ink::Plain | Ink::Smear);
        if paints_each_pixel_once {
            region = region.difference(self.covered);
        }
        if !self.effects.stencil.is_empty() || self.effects.sieve.is_some() {
            region = region.filtered(|point| self.passes_sieve(point) && !self.is_protected(point));
        }
        Patch::solid(region, self.color)
    }

    fn passes_sieve(&self, point: Point) -> bool {
        self.effects.sieve.as_ref().is_none_or(|sieve| sieve.lets_through(point))
    }

    /// Whether the stencil protects the pixel at `point`.
    fn is_protected(&self, point: Point) -> bool {
        self.effects.stencil.iter().any(|range| range.contains(self.index_at(point)))
    }

    /// With wrap-around, a span that is wider than the picture paints over its own start. This cuts
    /// it down to the end that stays in sight.
    fn trim_overdrawn(&self, span: Span) -> Span {
        if !self.effects.wrap {
            return span;
        }
        let first_visible = span.right - self.bitmap.bounds().max.x;
        Span { left: span.left.max(first_visible), ..span }
    }

    /// Writes `indices` into the patch at `span`, and at its mirrored and wrapped copies.
    fn write_copies(&self, patch: &mut Patch, span: Span, indices: &[u8]) {
        task::cancel_point(span.len());
        let span = self.trim_overdrawn(span);
        let trimmed_pixels = indices.len() - span.len();
        let indices = &indices[trimmed_pixels..];

        for copy in self.effects.copies(span, self.bitmap.size()) {
            if copy.is_reversed {
                let reversed: Vec<u8> = indices.iter().rev().copied().collect();
                patch.write(copy.span, &reversed);
            } else {
                patch.write(copy.span, indices);
            }
        }
    }

    /// The bitmap's index at `point`. A point outside the bitmap wraps around if paint does, and
    /// otherwise stands for the nearest pixel.
    fn index_at(&self, point: Point) -> u8 {
        let inside = if self.effects.wrap {
            self.bitmap.size().wrap(point)
        } else {
            self.bitmap.bounds().clamp(point)
        };
        self.bitmap.row(inside.y)[inside.x as usize]
    }
}

/// Adds the width of `margin` to the left and right of `rect`, and its height above and below.
fn grown_by(rect: Rect, margin: Size) -> Rect {
    let (width, height) = margin.signed();
    rect.grown(Point::new(width, height))
}
