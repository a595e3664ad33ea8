//! Straight lines.
//!
//! A line of pixels is a staircase. Each stair is a *run*: pixels that lie side by side along the
//! axis in which the line is longer. The code is written for lines that are wider than tall, and
//! swaps x and y for the steep ones.

use crate::picture::{Point, Rect};

/// How a line spreads its steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    /// Each pixel is the nearest to the true line, which leaves half runs at the ends.
    Nearest,
    /// All runs are as long as each other, where the ends allow it.
    Even,
}

/// Whether a line is taller than it is wide.
fn is_steep(from: Point, to: Point) -> bool {
    from.y.abs_diff(to.y) > from.x.abs_diff(to.x)
}

/// Swaps x and y if the line is `steep`. Doing it twice gives the first point again.
fn transpose_if(steep: bool, point: Point) -> Point {
    if steep { Point::new(point.y, point.x) } else { point }
}

/// The end nearest to `to` that gives a line from `from` runs of equal length, from one to four
/// pixels. A line that is nearly horizontal or vertical becomes exactly so.
pub fn snap_line_end(from: Point, to: Point) -> Point {
    const MAX_RUN_LENGTH: f64 = 4.0;
    /// A line whose runs are longer than this on average is straightened into a single run.
    const STRAIGHTEN_ABOVE: f64 = 8.0;

    let steep = is_steep(from, to);
    let offset = transpose_if(steep, to - from);
    let columns = f64::from(offset.x).abs() + 1.0;
    let rows = f64::from(offset.y).abs() + 1.0;

    let average_run_length = columns / rows;
    let run_length = average_run_length.round().min(MAX_RUN_LENGTH);
    let is_straight = offset.y == 0 || average_run_length > STRAIGHTEN_ABOVE;
    let run_count = if is_straight { 1.0 } else { (columns / run_length).round() };

    let snapped = if run_count == 1.0 {
        Point::new(offset.x, 0)
    } else {
        let last_column = (run_count * run_length - 1.0) as i32;
        let last_row = (run_count - 1.0) as i32;
        Point::new(last_column * offset.x.signum(), last_row * offset.y.signum())
    };
    from + transpose_if(steep, snapped)
}

/// The pixels of the line from `from` to `to`, in that order. Both directions give the same pixels.
pub fn line(from: Point, to: Point, steps: Steps, clip: Rect) -> Vec<Point> {
    let steep = is_steep(from, to);
    let mut start = transpose_if(steep, from);
    let mut end = transpose_if(steep, to);

    // Always working from left to right is what makes both directions round alike.
    let is_backwards = start.x > end.x;
    if is_backwards {
        std::mem::swap(&mut start, &mut end);
    }

    // The product of two distances between far-off points does not fit in 64 bits.
    let dx = (i128::from(end.x) - i128::from(start.x)).max(1);
    let dy = i128::from(end.y) - i128::from(start.y);

    let first_x = start.x.max(transpose_if(steep, clip.min).x);
    let last_x = end.x.min(transpose_if(steep, clip.max).x);
    let mut points = Vec::new();
    for x in first_x..=last_x {
        let x_offset = i128::from(x) - i128::from(start.x);
        let y_offset = match steps {
            // This is `dy * x_offset / dx`, rounded to the nearest whole number.
            Steps::Nearest => (2 * dy * x_offset + dy.signum() * dx) / (2 * dx),
            // The `dx + 1` columns are shared out evenly among the `|dy| + 1` rows.
            Steps::Even => (dy + dy.signum()) * x_offset / (dx + 1),
        };
        let y = (i128::from(start.y) + y_offset) as i32;
        let point = transpose_if(steep, Point::new(x, y));
        if clip.contains(point) {
            points.push(point);
        }
    }

    if is_backwards {
        points.reverse();
    }
    points
}

/// The pixels of the lines that join `corners` in turn. A corner where two lines meet comes once.
pub fn polyline(corners: &[Point], steps: Steps, clip: Rect) -> Vec<Point> {
    let mut points = Vec::new();
    for (position, &from) in corners.iter().enumerate() {
        // The last corner is joined to itself, so that a lone corner still gives a pixel.
        let to = corners.get(position + 1).copied().unwrap_or(from);
        points.extend(line(from, to, steps, clip));
    }
    points.dedup();
    points
}
