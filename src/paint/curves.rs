//! Bézier curves, and the test for doubled corners that keeps curves and freehand lines thin.

use crate::picture::{Point, Rect};

/// The pixels of the cubic Bézier curve with these control points, from its start to its end. Most
/// of those outside `clip` are left out.
pub fn bezier(controls: [Point; 4], clip: Rect) -> Vec<Point> {
    /// A part of the curve that is at most this wide and high, in pixels, is not split further.
    const MAX_PART_SIZE: f64 = 0.5;

    let mut points = Vec::new();
    let mut pending = vec![Cubic { controls: controls.map(SubpixelPoint::from) }];
    while let Some(part) = pending.pop() {
        // A curve stays within the box around its control points, so if that is out of sight, the
        // part need not be followed.
        let (min, max) = part.control_box();
        let pixel_box = Rect::spanning(min.nearest_pixel(), max.nearest_pixel());
        if pixel_box.intersect(clip).is_none() {
            continue;
        }

        if max.x - min.x > MAX_PART_SIZE || max.y - min.y > MAX_PART_SIZE {
            // The first half goes on top of the stack, so that the pixels come out in order.
            let (first_half, second_half) = part.split();
            pending.push(second_half);
            pending.push(first_half);
        } else {
            let [start, _, _, end] = part.controls;
            extend_thin_line(&mut points, start.nearest_pixel());
            extend_thin_line(&mut points, end.nearest_pixel());
        }
    }
    points
}

/// Adds a pixel to the end of a line, without repeating one and without doubling a corner.
fn extend_thin_line(points: &mut Vec<Point>, next: Point) {
    if let [.., before, last] = points[..]
        && is_doubled_corner(before, last, next)
    {
        points.pop();
    }
    if points.last() != Some(&next) {
        points.push(next);
    }
}

/// Whether three pixels of a line form an L, in which `middle` only thickens the diagonal step from
/// `before` to `after`.
pub fn is_doubled_corner(before: Point, middle: Point, after: Point) -> bool {
    let is_diagonal_step = before.x.abs_diff(after.x) == 1 && before.y.abs_diff(after.y) == 1;
    let corners = [Point::new(before.x, after.y), Point::new(after.x, before.y)];
    is_diagonal_step && corners.contains(&middle)
}

/// A point that may lie between pixels.
#[derive(Clone, Copy)]
struct SubpixelPoint {
    x: f64,
    y: f64,
}

impl From<Point> for SubpixelPoint {
    fn from(point: Point) -> Self {
        Self { x: point.x.into(), y: point.y.into() }
    }
}

impl SubpixelPoint {
    fn midpoint(self, other: Self) -> Self {
        Self { x: self.x.midpoint(other.x), y: self.y.midpoint(other.y) }
    }

    fn nearest_pixel(self) -> Point {
        Point::new(self.x.round() as i32, self.y.round() as i32)
    }
}

/// A cubic Bézier curve, which runs from its first control point to its last.
#[derive(Clone, Copy)]
struct Cubic {
    controls: [SubpixelPoint; 4],
}

impl Cubic {
    /// The top left and bottom right corners of the box around the control points.
    fn control_box(self) -> (SubpixelPoint, SubpixelPoint) {
        let mut min = self.controls[0];
        let mut max = self.controls[0];
        for control in self.controls {
            min.x = min.x.min(control.x);
            min.y = min.y.min(control.y);
            max.x = max.x.max(control.x);
            max.y = max.y.max(control.y);
        }
        (min, max)
    }

    /// The first and the second half of the curve, by de Casteljau's algorithm.
    fn split(self) -> (Self, Self) {
        let [a, b, c, d] = self.controls;
        let ab = a.midpoint(b);
        let bc = b.midpoint(c);
        let cd = c.midpoint(d);
        let abc = ab.midpoint(bc);
        let bcd = bc.midpoint(cd);
        let middle = abc.midpoint(bcd);

        let first_half = Self { controls: [a, ab, abc, middle] };
        let second_half = Self { controls: [middle, bcd, cd, d] };
        (first_half, second_half)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Size;

    #[test]
    fn a_curve_is_thin_and_unbroken_from_end_to_end() {
        let controls = [(0, 30), (10, -20), (60, 70), (40, 3)].map(|(x, y)| Point::new(x, y));
        let points = bezier(controls, Size::fixed(99, 99).bounds());

        assert_eq!(points.first(), controls.first());
        assert_eq!(points.last(), controls.last());
        for pair in points.windows(2) {
            let step = pair[1] - pair[0];
            assert_eq!(step.x.abs().max(step.y.abs()), 1, "not neighbours: {pair:?}");
        }
        for three in points.windows(3) {
            assert!(
                !is_doubled_corner(three[0], three[1], three[2]),
                "a doubled corner: {three:?}"
            );
        }
    }

    #[test]
    fn a_huge_curve_is_followed_only_where_it_shows() {
        let controls = [i32::MIN, -9, 9, i32::MAX].map(|x| Point::new(x, 1));
        let points = bezier(controls, Size::fixed(4, 4).bounds());
        assert!((4..=6).contains(&points.len()), "{points:?}");
    }
}
