//! Joining a shape, a brush and an ink into a patch.

use super::effects::Ink;
use super::{Brush, Effects, Gradient, Patch, Piece, Region, Selection, Span};
use crate::color::Matcher;
use crate::picture::{Bitmap, Palette, Point, Rect, Rgb};
use crate::task;

/// Which pixels a tool touches, and with what.
pub enum Mark<'a> {
    /// The brush at each point in turn.
    Path(Vec<Point>),
    /// The chosen colour, without the brush.
    Area(Region),
    Gradient(Region, Gradient),
    /// A piece in its own colours, with its top left corner here.
    Piece(&'a Piece, Point),
}

pub struct Painter<'a> {
    pub bitmap: &'a Bitmap,
    pub palette: &'a Palette,
    pub transparent: Option<u8>,
    pub brush: &'a Brush,
    pub effects: &'a Effects,
    pub color: u8,
    /// Whether this is the background's stroke: brushes lose their colours, and shading goes down.
    pub erasing: bool,
    /// The part of the bitmap that is wanted, within its bounds.
    pub clip: Rect,
    pub selection: Option<&'a Selection>,
    /// Where the stroke starts and ends, which gives smear its direction.
    pub motion: (Point, Point),
    /// What the stroke has covered already, so that an ink works on each pixel once.
    pub covered: &'a Region,
}

impl Painter<'_> {
    /// Where a shape's pixels can have any effect.
    pub fn reach(&self) -> Rect {
        let beyond = |size: crate::picture::Size| Point::new(size.signed().0, size.signed().1);
        let area = match self.effects {
            Effects { wrap: true, .. } => self.bitmap.bounds().grown(beyond(self.bitmap.size())),
            Effects { symmetry: Some(_), .. } => self.bitmap.bounds(),
            _ => self.clip,
        };
        area.grown(beyond(self.brush.piece.size()))
    }

    pub fn paint(&self, mark: &Mark) -> Patch {
        let mut patch = match mark {
            Mark::Path(points) => {
                let corners: Vec<Point> =
                    points.iter().map(|&point| point - self.brush.handle()).collect();
                self.stamp(&self.brush.piece, &corners, self.brush.colored && !self.erasing)
            }
            Mark::Piece(piece, corner) => self.stamp(piece, &[*corner], true),
            Mark::Area(region) => self.cover(region.spans().iter().copied()),
            Mark::Gradient(region, gradient) => {
                let mut patch = self.cover(region.spans().iter().copied());
                for &span in region.spans() {
                    self.write(
                        &mut patch,
                        span,
                        &span.points().map(|point| gradient.index_at(point)).collect::<Vec<_>>(),
                    );
                }
                patch
            }
        };
        self.apply_ink(&mut patch);
        patch
    }

    fn stamp(&self, piece: &Piece, corners: &[Point], colored: bool) -> Patch {
        let reach = self.reach();
        let corners = corners
            .iter()
            .filter(|&&corner| Rect::at(corner, piece.size()).intersect(reach).is_some());
        let spans = corners.flat_map(|&corner| {
            piece.shape().spans().iter().map(move |&span| (span, span.moved(corner)))
        });
        let mut patch = self.cover(spans.clone().map(|(_, placed)| placed));
        if colored {
            spans.for_each(|(span, placed)| {
                self.write(&mut patch, placed, &piece.bitmap.row(span.y)[span.columns()])
            });
        }
        patch
    }

    /// The chosen colour wherever these spans land and may paint.
    fn cover(&self, spans: impl Iterator<Item = Span>) -> Patch {
        let Effects { stencil, sieve, ink, .. } = self.effects;
        let copies =
            spans.flat_map(|span| self.effects.copies(self.once_around(span), self.bitmap.size()));
        let mut region: Region = copies.filter_map(|(span, _)| span.clipped(self.clip)).collect();
        if let Some(selection) = self.selection {
            region = selection.clip(&region);
        }
        if !matches!(ink, Ink::Plain | Ink::Smear) {
            region = region.difference(self.covered);
        }
        if !stencil.is_empty() || sieve.is_some() {
            let protected =
                |point| stencil.iter().any(|range| range.contains(self.index_at(point)));
            region = region.filtered(|point| {
                sieve.as_ref().is_none_or(|sieve| sieve.lets_through(point)) && !protected(point)
            });
        }
        Patch::solid(region, self.color)
    }

    /// With wrap-around, only the end of a span that is wider than the picture stays in sight.
    fn once_around(&self, span: Span) -> Span {
        if self.effects.wrap {
            Span { left: span.left.max(span.right - self.bitmap.bounds().max.x), ..span }
        } else {
            span
        }
    }

    fn write(&self, patch: &mut Patch, span: Span, indices: &[u8]) {
        task::cancel_point(span.len());
        let span = self.once_around(span);
        let indices = &indices[indices.len() - span.len()..];
        for (copy, backwards) in self.effects.copies(span, self.bitmap.size()) {
            if backwards {
                patch.write(copy, &indices.iter().rev().copied().collect::<Vec<_>>());
            } else {
                patch.write(copy, indices);
            }
        }
    }

    /// The index at a point, or for one outside, at the nearest or the wrapped one.
    fn index_at(&self, point: Point) -> u8 {
        let point = if self.effects.wrap {
            self.bitmap.size().wrap(point)
        } else {
            self.bitmap.bounds().clamp(point)
        };
        self.bitmap.row(point.y)[point.x as usize]
    }

    fn apply_ink(&self, patch: &mut Patch) {
        let mut each = |land: &mut dyn FnMut(Point, u8, u8) -> u8| {
            for (span, indices) in patch.runs_mut() {
                task::cancel_point(span.len());
                span.points()
                    .zip(indices)
                    .for_each(|(point, paint)| *paint = land(point, self.index_at(point), *paint));
            }
        };
        let matcher = || Matcher::new(self.palette, self.transparent);
        // A colour that stays the same keeps its index, even if it has a twin.
        let nearest = |matcher: &mut Matcher, color: Rgb, old: u8| {
            if self.palette[old] == color { old } else { matcher.nearest(color) }
        };
        match self.effects.ink {
            Ink::Plain => {}
            Ink::Shade(ref ramp) => {
                let mut next: [u8; 256] = std::array::from_fn(|index| index as u8);
                for pair in ramp.windows(2) {
                    let (from, to) =
                        if self.erasing { (pair[1], pair[0]) } else { (pair[0], pair[1]) };
                    next[usize::from(from)] = to;
                }
                each(&mut |_, old, _| next[usize::from(old)]);
            }
            Ink::Smear => each(&mut |point, _, _| self.index_at(point - self.direction_at(point))),
            Ink::Smooth => {
                let mut matcher = matcher();
                for (span, indices) in patch.runs_mut() {
                    task::cancel_point(span.len());
                    for (paint, (old, average)) in indices.iter_mut().zip(self.averages(span)) {
                        *paint = average.map_or(old, |color| nearest(&mut matcher, color, old));
                    }
                }
            }
            Ink::Translucent(percent) => {
                let mut matcher = matcher();
                each(&mut |_, old, paint| match self.transparent {
                    Some(clear) if old == clear || paint == clear => paint,
                    _ => nearest(
                        &mut matcher,
                        self.palette[old].mix(self.palette[paint], percent.into(), 100),
                        old,
                    ),
                });
            }
        }
    }

    /// One step along the stroke, or along its mirror image where the point belongs to that.
    fn direction_at(&self, point: Point) -> Point {
        let ((from, to), (across, down), middle) =
            (self.motion, self.effects.mirrors(), self.bitmap.bounds().center());
        let step = |mirrors: bool, from: i32, to: i32, point: i32, middle: i32| {
            to.saturating_sub(from).signum()
                * if mirrors && (point > middle) != (to > middle) { -1 } else { 1 }
        };
        Point::new(
            step(across, from.x, to.x, point.x, middle.x),
            step(down, from.y, to.y, point.y, middle.y),
        )
    }

    /// Each pixel of a span, and unless it is transparent, the average of the opaque ones in the 3×3
    /// around it. The nearer weigh more.
    fn averages(&self, span: Span) -> impl Iterator<Item = (u8, Option<Rgb>)> {
        // The three channels and the weight have 16 bits each, so one addition sums them all.
        let packed = move |index: u8| {
            let [red, green, blue] = self.palette[index].0.map(u64::from);
            u64::from(Some(index) != self.transparent) * (red | green << 16 | blue << 32 | 1 << 48)
        };
        let column = move |x: i32| {
            let [above, own, below] =
                [-1, 0, 1].map(|down| self.index_at(Point::new(x, span.y + down)));
            (own, packed(above) + 2 * packed(own) + packed(below))
        };
        let (mut left, mut middle) = (column(span.left - 1), column(span.left));
        (span.left..=span.right).map(move |x| {
            let (own, right) = (middle.0, column(x + 1));
            let sum = left.1 + 2 * middle.1 + right.1;
            (left, middle) = (middle, right);
            let total = (sum >> 48) as u16;
            let channel = |shift: u32| {
                let rounded = (sum >> shift) as u16 + total / 2;
                (if total == 16 { rounded / 16 } else { rounded / total }) as u8
            };
            (own, (Some(own) != self.transparent).then(|| Rgb([0, 16, 32].map(channel))))
        })
    }
}
