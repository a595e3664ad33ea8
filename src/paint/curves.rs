//! Bézier curves, and lines without doubled corners.

use crate::picture::{Point, Rect};

type Controls = [[f64; 2]; 4];

/// The pixels of a cubic curve, in order.
pub fn bezier(controls: [Point; 4], clip: Rect) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::new();
    let mut waiting: Vec<Controls> = vec![controls.map(|point| [point.x.into(), point.y.into()])];
    while let Some(part) = waiting.pop() {
        let corner = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| part.iter().map(|control| control[axis]).fold(part[0][axis], pick))
        };
        let pixel = |[x, y]: [f64; 2]| Point::new(x.round() as i32, y.round() as i32);
        // A curve stays within its control points, so a part that is out of sight ends here.
        let (low, high) = (corner(f64::min), corner(f64::max));
        if Rect::spanning(pixel(low), pixel(high)).intersect(clip).is_none() {
            continue;
        }
        if high[0] - low[0] > 0.5 || high[1] - low[1] > 0.5 {
            waiting.extend(halves(part));
            continue;
        }
        for point in [pixel(part[0]), pixel(part[3])] {
            if matches!(points[..], [.., before, last] if is_corner(before, last, point)) {
                points.pop();
            }
            if points.last() != Some(&point) {
                points.push(point);
            }
        }
    }
    points
}

/// The second half of a curve, then the first.
fn halves([a, b, c, d]: Controls) -> [Controls; 2] {
    let middle = |from: [f64; 2], to: [f64; 2]| [from[0].midpoint(to[0]), from[1].midpoint(to[1])];
    let (ab, bc, cd) = (middle(a, b), middle(b, c), middle(c, d));
    let (abc, bcd) = (middle(ab, bc), middle(bc, cd));
    [[middle(abc, bcd), bcd, cd, d], [a, ab, abc, middle(abc, bcd)]]
}

/// Whether `middle` only thickens a diagonal step from `before` to `after`.
pub fn is_corner(before: Point, middle: Point, after: Point) -> bool {
    let diagonal = before.x.abs_diff(after.x) == 1 && before.y.abs_diff(after.y) == 1;
    diagonal && [Point::new(before.x, after.y), Point::new(after.x, before.y)].contains(&middle)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::Size;

    #[test]
    fn a_curve_is_thin_and_unbroken_from_end_to_end() {
        let controls = [(0, 30), (10, -20), (60, 70), (40, 3)].map(|(x, y)| Point::new(x, y));
        let points = bezier(controls, Size::fixed(99, 99).bounds());
        assert_eq!((points[0], points[points.len() - 1]), (controls[0], controls[3]));
        assert!(
            points.windows(2).all(|pair| pair[0]
                .x
                .abs_diff(pair[1].x)
                .max(pair[0].y.abs_diff(pair[1].y))
                == 1)
        );
        assert!(!points.windows(3).any(|three| is_corner(three[0], three[1], three[2])));
    }

    #[test]
    fn a_huge_curve_is_followed_only_where_it_shows() {
        let controls =
            [(i32::MIN, 1), (-9, 1), (9, 1), (i32::MAX, 1)].map(|(x, y)| Point::new(x, y));
        assert!((4..=6).contains(&bezier(controls, Size::fixed(4, 4).bounds()).len()));
    }
}
