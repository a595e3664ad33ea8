//! Which pixels a line, a rectangle or an ellipse covers. Each takes a `clip` rectangle and
//! spends time only on what lies inside it.

use super::{Region, Span};
use crate::picture::{Point, Rect};

/// How a line spreads its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    /// Each pixel is the nearest to the true line, which leaves half runs at the ends.
    Nearest,
    /// All runs are as long as each other, where the ends allow it.
    Even,
}

/// The end nearest to `to` at which a line has runs of one length, from one to four pixels.
pub fn clean_end(from: Point, to: Point) -> Point {
    let (offset, steep) = (to - from, from.y.abs_diff(to.y) > from.x.abs_diff(to.x));
    let (long, short) = if steep { (offset.y, offset.x) } else { (offset.x, offset.y) };
    let (columns, rows) = (f64::from(long).abs() + 1.0, f64::from(short).abs() + 1.0);
    let run = (columns / rows).round().min(4.0);
    let runs = if short == 0 || columns / rows > 8.0 { 1.0 } else { (columns / run).round() };
    let along = if runs == 1.0 { long } else { (runs * run - 1.0) as i32 * long.signum() };
    let aside = (runs - 1.0) as i32 * short.signum();
    from + if steep { Point::new(aside, along) } else { Point::new(along, aside) }
}

/// The pixels from `from` to `to`, in that order. Both directions give the same pixels.
pub fn line(from: Point, to: Point, steps: Steps, clip: Rect) -> Vec<Point> {
    let steep = from.y.abs_diff(to.y) > from.x.abs_diff(to.x);
    let turn = |point: Point| if steep { Point::new(point.y, point.x) } else { point };
    let backwards = turn(from).x > turn(to).x;
    let (start, end) = if backwards { (turn(to), turn(from)) } else { (turn(from), turn(to)) };
    let run = (i128::from(end.x) - i128::from(start.x)).max(1);
    let rise = i128::from(end.y) - i128::from(start.y);

    let columns = start.x.max(turn(clip.min).x)..=end.x.min(turn(clip.max).x);
    let point_at = |x: i32| {
        let gone = i128::from(x) - i128::from(start.x);
        let climbed = match steps {
            Steps::Nearest => (2 * rise * gone + rise.signum() * run) / (2 * run),
            Steps::Even => (rise + rise.signum()) * gone / (run + 1),
        };
        turn(Point::new(x, (i128::from(start.y) + climbed) as i32))
    };
    let mut points: Vec<Point> =
        columns.map(point_at).filter(|&point| clip.contains(point)).collect();
    if backwards {
        points.reverse();
    }
    points
}

/// Lines through the corners in turn, each corner once.
pub fn polyline(corners: &[Point], steps: Steps, clip: Rect) -> Vec<Point> {
    let ends = corners.iter().zip(corners.iter().skip(1).chain(corners.last()));
    let mut points: Vec<Point> =
        ends.flat_map(|(&from, &to)| line(from, to, steps, clip)).collect();
    points.dedup();
    points
}

pub fn rect_outline(Rect { min, max }: Rect, clip: Rect) -> Vec<Point> {
    polyline(
        &[min, Point::new(max.x, min.y), max, Point::new(min.x, max.y), min],
        Steps::Nearest,
        clip,
    )
}

/// A closed outline, and by the even-odd rule what it encloses.
pub fn filled_polygon(corners: &[Point], steps: Steps, clip: Rect) -> Region {
    let closed = [corners, &corners[..1]].concat();
    let mut crossings: Vec<(i32, i32)> = Vec::new();
    for edge in closed.windows(2) {
        let (top, bottom) =
            if edge[0].y < edge[1].y { (edge[0], edge[1]) } else { (edge[1], edge[0]) };
        let slope =
            (f64::from(bottom.x) - f64::from(top.x)) / (f64::from(bottom.y) - f64::from(top.y));
        let x_at =
            |y: i32| (f64::from(top.x) + slope * (f64::from(y) - f64::from(top.y))).ceil() as i32;
        crossings
            .extend((top.y.max(clip.min.y)..bottom.y.min(clip.max.y + 1)).map(|y| (y, x_at(y))));
    }
    crossings.sort_unstable();
    let inside = crossings.as_chunks().0.iter().filter_map(|&[(y, left), (_, right)]| {
        Span::new(y, left, right.saturating_sub(1)).clipped(clip)
    });
    inside.chain(polyline(&closed, steps, clip).into_iter().map(Span::from)).collect()
}

/// The box of the circle around `center` that passes through `edge`.
pub fn circle_box(center: Point, edge: Point) -> Rect {
    let radius =
        f64::from(center.x.abs_diff(edge.x)).hypot(center.y.abs_diff(edge.y).into()).round() as i32;
    Rect::spanning(center, center).grown(Point::new(radius, radius))
}

/// How many columns of row `y` lie outside the true ellipse at each end; none outside its box.
fn true_inset(rect: Rect, y: i64) -> Option<i64> {
    let (top, bottom) = (i64::from(rect.min.y), i64::from(rect.max.y));
    let (width, height) = (i64::from(rect.max.x) - i64::from(rect.min.x) + 1, bottom - top + 1);
    // In half pixels from the centre, which makes even and odd sizes alike symmetric.
    let down = (2 * y - top - bottom).abs();
    if down >= height {
        return None;
    }
    // A quarter pixel off each radius keeps small circles from turning into squares, but would
    // turn those of 8 and 9 pixels into diamonds.
    let shave = if matches!((width, height), (8 | 9, 8 | 9)) { 0.0 } else { 0.5 };
    let across =
        (width as f64 - shave) * (1.0 - (down as f64 / (height as f64 - shave)).powi(2)).sqrt();
    let inset = (((width - 1) as f64 - across) / 2.0).ceil() as i64;
    // The middle rows reach the sides, and the middle columns the top and bottom.
    Some(if down <= 1 { 0 } else { inset.clamp(0, (width - 1) / 2) })
}

/// The same for an outline. Two middle rows or columns part at once, or the tip would be solid.
fn open_inset(rect: Rect, y: i64) -> Option<i64> {
    let (top, bottom) = (i64::from(rect.min.y), i64::from(rect.max.y));
    let (width, inset) = (i64::from(rect.max.x) - i64::from(rect.min.x) + 1, true_inset(rect, y)?);
    let inset = if (2 * y - top - bottom).abs() == 3 { inset.min(1) } else { inset };
    Some(if width % 2 == 0 && y != top && y != bottom {
        inset.min(width / 2 - 2).max(0)
    } else {
        inset
    })
}

/// The same, less the pixel where a run across would meet a run down in a doubled corner.
fn outline_inset(rect: Rect, y: i64) -> Option<i64> {
    let inset = open_inset(rect, y)?;
    let down = 2 * y - i64::from(rect.min.y) - i64::from(rect.max.y);
    let [outer, inner] = [1, -1].map(|step| open_inset(rect, y + step * down.signum()));
    let length = i64::from(rect.max.x) - i64::from(rect.min.x) + 1 - 2 * inset;
    let runs_across = length > 2 && outer.is_none_or(|outer| outer - inset > 1);
    Some(inset + i64::from(down.abs() > 1 && runs_across && inner == Some(inset)))
}

/// The ellipse that touches all four sides of `rect`.
pub fn ellipse(rect: Rect, filled: bool, clip: Rect) -> Region {
    let (left, right) = (i64::from(rect.min.x), i64::from(rect.max.x));
    let (mut spans, inset_of) = (Vec::new(), if filled { true_inset } else { outline_inset });
    for y in rect.min.y.max(clip.min.y)..=rect.max.y.min(clip.max.y) {
        let [above, Some(inset), below] =
            [-1, 0, 1].map(|step| inset_of(rect, i64::from(y) + step))
        else {
            continue;
        };
        let mut add =
            |from: i64, to: i64| spans.extend(Span::new(y, from as i32, to as i32).clipped(clip));
        match above.zip(below) {
            // The outline is what the narrower neighbouring row leaves uncovered.
            Some((above, below)) if !filled => {
                let inner = (above.max(below) - 1).max(inset);
                add(left + inset, left + inner);
                add(right - inner, right - inset);
            }
            _ => add(left + inset, right - inset),
        }
    }
    spans.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paint::fill;
    use crate::picture::{Bitmap, Size};

    fn drawn(width: u32, height: u32, shape: impl Fn(Rect) -> Region) -> Bitmap {
        let size = Size::new(width, height).unwrap();
        let region = shape(size.bounds());
        Bitmap::from_fn(size, |point| region.find(point).is_some().into())
    }

    #[test]
    fn a_line_is_the_same_in_both_directions() {
        let (a, b) = (Point::new(0, 2), Point::new(5, 0));
        for (from, to) in [(a, b), (b, a)] {
            drawn(6, 3, |clip| line(from, to, Steps::Nearest, clip).into_iter().collect())
                .assert_art("....11 ..11.. 11....");
        }
    }

    #[test]
    fn far_coordinates_are_clipped() {
        let all = Rect::spanning(Point::new(i32::MIN, i32::MIN), Point::new(i32::MAX, i32::MAX));
        drawn(3, 3, |clip| line(all.min, all.max, Steps::Nearest, clip).into_iter().collect())
            .assert_art("1.. .1. ..1");
        drawn(2, 2, |clip| ellipse(all, true, clip)).assert_art("11 11");
        drawn(2, 2, |clip| ellipse(all, false, clip)).assert_art(".. ..");
        drawn(2, 2, |clip| rect_outline(all, clip).into_iter().collect()).assert_art(".. ..");
    }

    #[test]
    fn a_clean_line_has_equal_runs() {
        let from = Point::new(0, 2);
        let clean = |clip| {
            line(from, clean_end(from, Point::new(9, 0)), Steps::Even, clip).into_iter().collect()
        };
        drawn(10, 3, clean).assert_art("......111. ...111.... 111.......");
        assert_eq!(clean_end(from, Point::new(1, 40)), Point::new(0, 40));
    }

    #[test]
    fn a_polygon_covers_its_outline_and_not_its_notch() {
        let corners = [(0, 0), (3, 3), (6, 0), (6, 4), (0, 4)].map(|(x, y)| Point::new(x, y));
        drawn(7, 5, |clip| filled_polygon(&corners, Steps::Nearest, clip))
            .assert_art("1.....1 11...11 111.111 1111111 1111111");
    }

    #[test]
    fn small_circles_are_round() {
        drawn(3, 3, |rect| ellipse(rect, false, rect)).assert_art(".1. 1.1 .1.");
        drawn(7, 7, |rect| ellipse(rect, false, rect)).assert_art(
            "..111..
             .1...1.
             1.....1
             1.....1
             1.....1
             .1...1.
             ..111..",
        );
    }

    #[test]
    fn ellipses_are_symmetric_and_touch_their_box_at_every_size() {
        for Point { x: right, y: bottom } in Size::fixed(33, 33).bounds().points() {
            for filled in [false, true] {
                let rect = Rect::spanning(Point::default(), Point::new(right, bottom));
                let shape = ellipse(rect, filled, rect);
                let has = |x, y| shape.find(Point::new(x, y)).is_some();
                assert!(
                    shape.points().all(|Point { x, y }| has(right - x, y) && has(x, bottom - y)),
                    "{rect:?}"
                );
                assert!(has(0, bottom / 2) && has(right / 2, 0), "{rect:?}");
            }
        }
    }

    #[test]
    fn an_outline_has_no_doubled_corner_at_any_size() {
        for corner in Rect::spanning(Point::new(2, 2), Point::new(64, 64)).points() {
            let rect = Rect::spanning(Point::default(), corner);
            let outline = ellipse(rect, false, rect);
            let sheet =
                Bitmap::from_fn(rect.size().unwrap(), |point| outline.contains(point).into());
            assert!(!fill::connected(&sheet, Point::default()).contains(rect.center()), "{rect:?}");
            for point in outline.points() {
                let has = |x, y| outline.contains(point + Point::new(x, y));

                assert!(!((has(-1, 0) || has(1, 0)) && (has(0, -1) || has(0, 1))), "{rect:?}");
            }
        }
        drawn(8, 8, |rect| ellipse(rect, false, rect))
            .assert_art("..1111.. .1....1. 1......1 1......1 1......1 1......1 .1....1. ..1111..");
    }
}
