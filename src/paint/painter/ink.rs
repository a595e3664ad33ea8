//! The last step of painting, in which the ink combines the paint with the picture.

use super::Painter;
use super::smooth::NeighborhoodAverages;
use crate::color::Matcher;
use crate::paint::Patch;
use crate::paint::effects::Ink;
use crate::picture::{Point, Rgb};
use crate::task;

impl Painter<'_> {
    /// Replaces the paint in `patch` with what the ink makes of it.
    pub(super) fn apply_ink(&self, patch: &mut Patch) {
        match &self.effects.ink {
            Ink::Plain => {}
            Ink::Shade(ramp) => self.shade(patch, ramp),
            Ink::Smear => self.smear(patch),
            Ink::Smooth => self.smooth(patch),
            Ink::Translucent(opacity_percent) => self.blend(patch, *opacity_percent),
        }
    }

    /// Moves each pixel one step up `ramp`, or down it when erasing. Other colours stay as they
    /// are.
    fn shade(&self, patch: &mut Patch, ramp: &[u8]) {
        let mut shaded: [u8; 256] = std::array::from_fn(|index| index as u8);
        for step in ramp.windows(2) {
            let lower = step[0];
            let higher = step[1];
            if self.erasing {
                shaded[usize::from(higher)] = lower;
            } else {
                shaded[usize::from(lower)] = higher;
            }
        }
        repaint(patch, |point, _paint| shaded[usize::from(self.index_at(point))]);
    }

    /// Drags the picture along by one pixel in the direction of the stroke.
    fn smear(&self, patch: &mut Patch) {
        repaint(patch, |point, _paint| {
            let behind = point - self.stroke_direction_at(point);
            self.index_at(behind)
        });
    }

    /// One step along the stroke, or along its mirror image where `point` belongs to that.
    fn stroke_direction_at(&self, point: Point) -> Point {
        let from = self.stroke_start;
        let to = self.stroke_end;
        let movement = to - from;
        let mut step = Point::new(movement.x.signum(), movement.y.signum());

        // A point on the other side of the middle from the stroke's end is in the mirror image.
        let middle = self.bitmap.bounds().center();
        if self.effects.mirrors_x() && (point.x > middle.x) != (to.x > middle.x) {
            step.x = -step.x;
        }
        if self.effects.mirrors_y() && (point.y > middle.y) != (to.y > middle.y) {
            step.y = -step.y;
        }
        step
    }

    /// Gives each opaque pixel the average colour of its neighbourhood.
    fn smooth(&self, patch: &mut Patch) {
        let mut matcher = Matcher::new(self.palette, self.transparent);
        for (span, indices) in patch.runs_mut() {
            task::cancel_point(span.len());
            let mut averages = NeighborhoodAverages::starting_at(self, span.start());
            for pixel in indices {
                let (old, average) = averages.advance();
                *pixel = match average {
                    Some(color) => self.index_for(color, old, &mut matcher),
                    None => old,
                };
            }
        }
    }

    /// Mixes the paint with the picture. Where either is transparent, the paint lands unmixed.
    fn blend(&self, patch: &mut Patch, opacity_percent: u8) {
        let mut matcher = Matcher::new(self.palette, self.transparent);
        repaint(patch, |point, paint| {
            let old = self.index_at(point);
            if Some(old) == self.transparent || Some(paint) == self.transparent {
                return paint;
            }
            let mixed = self.palette[old].mix(self.palette[paint], opacity_percent.into(), 100);
            self.index_for(mixed, old, &mut matcher)
        });
    }

    /// The index with which to show `color` at a pixel that has the index `old`.
    ///
    /// A pixel whose colour stays the same keeps its index, even if another entry has that colour.
    fn index_for(&self, color: Rgb, old: u8, matcher: &mut Matcher) -> u8 {
        if self.palette[old] == color { old } else { matcher.nearest(color) }
    }
}

/// Replaces each index of `patch` with what `new_index` gives for its position and its paint.
fn repaint(patch: &mut Patch, mut new_index: impl FnMut(Point, u8) -> u8) {
    for (span, indices) in patch.runs_mut() {
        task::cancel_point(span.len());
        for (point, paint) in span.points().zip(indices) {
            *paint = new_index(point, *paint);
        }
    }
}
