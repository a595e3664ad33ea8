//! Circles and ellipses.
//!
//! An ellipse is worked out row by row. Each row has an *inset*: the number of columns, at either
//! end of the ellipse's bounding box, that lie outside the ellipse.

use crate::paint::{Region, Span};
use crate::picture::{Point, Rect};

/// The bounding box of the circle around `center` that passes through `edge`.
pub fn circle_box(center: Point, edge: Point) -> Rect {
    let dx = f64::from(center.x.abs_diff(edge.x));
    let dy = f64::from(center.y.abs_diff(edge.y));
    let radius = dx.hypot(dy).round() as i32;
    Rect::spanning(center, center).grown(Point::new(radius, radius))
}

/// The filled ellipse that touches all four sides of `rect`.
pub fn filled_ellipse(rect: Rect, clip: Rect) -> Region {
    let ellipse = Ellipse::inside(rect);
    let mut spans = Vec::new();
    for y in visible_rows(rect, clip) {
        let Some(inset) = ellipse.filled_inset(y) else { continue };
        spans.extend(clipped_span(y, ellipse.left + inset, ellipse.right - inset, clip));
    }
    Region::from_iter(spans)
}

/// The outline, one pixel thick, of the ellipse that touches all four sides of `rect`.
pub fn ellipse_outline(rect: Rect, clip: Rect) -> Region {
    let ellipse = Ellipse::inside(rect);
    let Ellipse { left, right, .. } = ellipse;
    let mut spans = Vec::new();
    for y in visible_rows(rect, clip) {
        let Some(inset) = ellipse.outline_inset(y) else { continue };
        let inset_above = ellipse.outline_inset(y - 1);
        let inset_below = ellipse.outline_inset(y + 1);

        if let Some(above) = inset_above
            && let Some(below) = inset_below
        {
            // The outline is what the narrower neighbouring row leaves uncovered, and at least one
            // pixel on each side.
            let inner_inset = (above.max(below) - 1).max(inset);
            spans.extend(clipped_span(y, left + inset, left + inner_inset, clip));
            spans.extend(clipped_span(y, right - inner_inset, right - inset, clip));
        } else {
            // The top and bottom rows are outline all the way across.
            spans.extend(clipped_span(y, left + inset, right - inset, clip));
        }
    }
    Region::from_iter(spans)
}

/// The rows that `rect` and `clip` have in common.
fn visible_rows(rect: Rect, clip: Rect) -> impl Iterator<Item = i64> {
    let top = rect.min.y.max(clip.min.y);
    let bottom = rect.max.y.min(clip.max.y);
    (top..=bottom).map(i64::from)
}

fn clipped_span(y: i64, left: i64, right: i64, clip: Rect) -> Option<Span> {
    Span::new(y as i32, left as i32, right as i32).clipped(clip)
}

/// An ellipse, given by its bounding box. With 64 bits, no size of a box overflows.
struct Ellipse {
    left: i64,
    right: i64,
    top: i64,
    bottom: i64,
}

impl Ellipse {
    fn inside(rect: Rect) -> Self {
        Self {
            left: rect.min.x.into(),
            right: rect.max.x.into(),
            top: rect.min.y.into(),
            bottom: rect.max.y.into(),
        }
    }

    fn width(&self) -> i64 {
        self.right - self.left + 1
    }

    fn height(&self) -> i64 {
        self.bottom - self.top + 1
    }

    /// How far row `y` is below the centre, in half pixels. That unit makes even and odd heights
    /// equally symmetric.
    fn half_pixels_below_center(&self, y: i64) -> i64 {
        2 * y - self.top - self.bottom
    }

    /// Whether `y` is the middle row, or one of the two that an even height has.
    fn is_middle_row(&self, y: i64) -> bool {
        self.half_pixels_below_center(y).abs() <= 1
    }

    /// The inset of row `y` of the filled ellipse, or `None` if the row is outside the box.
    fn filled_inset(&self, y: i64) -> Option<i64> {
        let width = self.width();
        let height = self.height();
        let distance = self.half_pixels_below_center(y).abs();
        if distance >= height {
            return None;
        }
        // The middle rows always reach the sides of the box.
        if self.is_middle_row(y) {
            return Some(0);
        }

        // Half a pixel off each diameter keeps small circles from turning into squares, but would
        // turn those of 8 and 9 pixels into diamonds.
        let shrink = if matches!((width, height), (8 | 9, 8 | 9)) { 0.0 } else { 0.5 };
        let x_diameter = width as f64 - shrink;
        let y_diameter = height as f64 - shrink;

        let share_of_radius = distance as f64 / y_diameter;
        let chord = x_diameter * (1.0 - share_of_radius.powi(2)).sqrt();
        let inset = (((width - 1) as f64 - chord) / 2.0).ceil() as i64;

        // The middle columns always reach the top and bottom of the box.
        let inset_of_middle_column = (width - 1) / 2;
        Some(inset.clamp(0, inset_of_middle_column))
    }

    /// Like [`Self::filled_inset`], but wide enough for an outline to be hollow. Where there are
    /// two middle rows or columns, the outline must part right beside them, or its tip is solid.
    fn hollow_inset(&self, y: i64) -> Option<i64> {
        let mut inset = self.filled_inset(y)?;

        let is_beside_two_middle_rows = self.half_pixels_below_center(y).abs() == 3;
        if is_beside_two_middle_rows {
            inset = inset.min(1);
        }

        let has_two_middle_columns = self.width() % 2 == 0;
        if has_two_middle_columns && y != self.top && y != self.bottom {
            let inset_beside_middle_columns = self.width() / 2 - 2;
            inset = inset.min(inset_beside_middle_columns).max(0);
        }
        Some(inset)
    }

    /// Like [`Self::hollow_inset`], but without the pixel where a horizontal run of the outline
    /// would meet a vertical one in a doubled corner.
    fn outline_inset(&self, y: i64) -> Option<i64> {
        let inset = self.hollow_inset(y)?;
        if self.is_middle_row(y) {
            return Some(inset);
        }
        let outwards = self.half_pixels_below_center(y).signum();
        let outer_inset = self.hollow_inset(y + outwards);
        let inner_inset = self.hollow_inset(y - outwards);

        let row_length = self.width() - 2 * inset;
        let runs_horizontally = row_length > 2 && outer_inset.is_none_or(|outer| outer - inset > 1);
        let runs_vertically = inner_inset == Some(inset);
        if runs_horizontally && runs_vertically { Some(inset + 1) } else { Some(inset) }
    }
}
