//! Which pixels a line, a rectangle, a polygon or an ellipse covers.
//!
//! Each shape takes a `clip` rectangle and spends time only on what lies inside it. The shape's own
//! coordinates may be anywhere in the range of an `i32`.

mod ellipses;
mod lines;
mod polygons;
#[cfg(test)]
mod tests;

pub use ellipses::{circle_box, ellipse_outline, filled_ellipse};
pub use lines::{Steps, line, polyline, snap_line_end};
pub use polygons::{filled_polygon, rect_outline};
