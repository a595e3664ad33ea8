//! Rectangles and polygons.

use super::lines::{Steps, polyline};
use crate::paint::{Region, Span};
use crate::picture::{Point, Rect};

/// The pixels on the edge of `rect`, clockwise from its top left corner and back to it.
pub fn rect_outline(rect: Rect, clip: Rect) -> Vec<Point> {
    let top_right = Point::new(rect.max.x, rect.min.y);
    let bottom_left = Point::new(rect.min.x, rect.max.y);
    let corners = [rect.min, top_right, rect.max, bottom_left, rect.min];
    polyline(&corners, Steps::Nearest, clip)
}

/// Where an edge of a polygon crosses a row. Crossings sort in reading order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Crossing {
    y: i32,
    /// The first column that is on the edge or to the right of it.
    x: i32,
}

/// The outline of a polygon, and what it encloses by the even-odd rule. There must be at least one
/// corner.
pub fn filled_polygon(corners: &[Point], steps: Steps, clip: Rect) -> Region {
    let mut closed_path = corners.to_vec();
    closed_path.push(corners[0]);

    let mut crossings = Vec::new();
    for edge in closed_path.windows(2) {
        push_crossings(&mut crossings, edge[0], edge[1], clip);
    }
    crossings.sort_unstable();

    // Each row has an even number of crossings, which enter and leave the polygon in turn.
    let (pairs, _) = crossings.as_chunks::<2>();
    let interior = pairs.iter().filter_map(|[entry, exit]| {
        Span::new(entry.y, entry.x, exit.x.saturating_sub(1)).clipped(clip)
    });
    let outline = polyline(&closed_path, steps, clip).into_iter().map(Span::from);
    interior.chain(outline).collect()
}

/// Adds a crossing for each row of `clip` that the edge from `from` to `to` passes.
///
/// The edge's bottom row is left out, so that a corner is not counted for both the edge above it
/// and the edge below. A horizontal edge thus has no crossings.
fn push_crossings(crossings: &mut Vec<Crossing>, from: Point, to: Point, clip: Rect) {
    let (top, bottom) = if from.y < to.y { (from, to) } else { (to, from) };
    let dx = f64::from(bottom.x) - f64::from(top.x);
    let dy = f64::from(bottom.y) - f64::from(top.y);
    let columns_per_row = dx / dy;

    let first_row = top.y.max(clip.min.y);
    let end_row = bottom.y.min(clip.max.y + 1);
    for y in first_row..end_row {
        let rows_below_top = f64::from(y) - f64::from(top.y);
        let x = f64::from(top.x) + columns_per_row * rows_below_top;
        crossings.push(Crossing { y, x: x.ceil() as i32 });
    }
}
