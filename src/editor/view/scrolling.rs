//! Which part of its picture a view shows: following the cursor, panning and centring.

use super::{AxisScales, View};
use crate::picture::{Point, Rect};

impl View {
    /// The dot of the scaled picture that is at the canvas's top left.
    pub fn scroll(&self) -> Point {
        self.scroll
    }

    /// Scrolls a pixel as near to the middle of the canvas as the picture's edges allow.
    pub fn center(&mut self, pixel: Point) {
        let middle = Point::new(self.canvas_size.x / 2, self.canvas_size.y / 2);
        self.scroll = self.scroll + self.dots_of(pixel).center() - middle;
        self.follow(pixel);
    }

    /// Scrolls as little as it takes to show a pixel with a margin around it.
    pub fn follow(&mut self, pixel: Point) {
        self.clamp_scroll();
        let wanted = self.dots_of(pixel).grown(self.cursor_margin());
        let right = self.x_axis().distance_to_reveal(wanted.min.x, wanted.max.x);
        let down = self.y_axis().distance_to_reveal(wanted.min.y, wanted.max.y);
        self.scroll_by(Point::new(right, down));
    }

    /// Scrolls by a number of cells. Returns the pixel that the cursor must go to in order to stay
    /// in view, which is its own if it has not left the canvas.
    pub fn pan(&mut self, cells: Point, cursor: Point) -> Point {
        let right = cells.x.saturating_mul(self.cell_size.x);
        let down = cells.y.saturating_mul(self.cell_size.y);
        self.scroll_by(Point::new(right, down));

        let cursor_dot = self.dots_of(cursor).center();
        let margin = self.cursor_margin();
        let inside_margin = Rect::spanning(margin, self.last_dot() - margin);
        let nearest_inside = self.pixel_at(inside_margin.clamp(cursor_dot));

        // The cursor moves only along an axis on which it has left the canvas.
        let x = if self.x_axis().contains(cursor_dot.x) { cursor.x } else { nearest_inside.x };
        let y = if self.y_axis().contains(cursor_dot.y) { cursor.y } else { nearest_inside.y };
        self.picture_size.bounds().clamp(Point::new(x, y))
    }

    fn scroll_by(&mut self, dots: Point) {
        self.scroll = self.scroll + dots;
        self.clamp_scroll();
    }

    /// Centres a picture that fits, and keeps a larger one from leaving the canvas. It also rounds
    /// the scroll position to whole cells.
    pub(super) fn clamp_scroll(&mut self) {
        let AxisScales { horizontal, vertical } = self.axis_scales();
        let (width, height) = self.picture_size.signed();
        let x = self.x_axis().clamp_scroll(self.scroll.x, horizontal.pixel_to_dot(width));
        let y = self.y_axis().clamp_scroll(self.scroll.y, vertical.pixel_to_dot(height));
        self.scroll = Point::new(x, y);
    }

    /// How many dots are kept between the cursor and the canvas's edge.
    fn cursor_margin(&self) -> Point {
        let pixel = self.dots_of(Point::ZERO);
        let pixel_span = pixel.max - pixel.min;
        let x = self.x_axis().cursor_margin(pixel_span.x);
        let y = self.y_axis().cursor_margin(pixel_span.y);
        Point::new(x, y)
    }

    fn x_axis(&self) -> ScrollAxis {
        ScrollAxis {
            canvas_dots: self.canvas_size.x,
            cell_dots: self.cell_size.x,
            border_cells: 2,
            max_margin_cells: 6,
        }
    }

    fn y_axis(&self) -> ScrollAxis {
        ScrollAxis {
            canvas_dots: self.canvas_size.y,
            cell_dots: self.cell_size.y,
            border_cells: 1,
            max_margin_cells: 2,
        }
    }
}

/// The canvas in one direction. Scrolling works the same way across as it does down.
struct ScrollAxis {
    /// The length of the canvas.
    canvas_dots: i32,
    /// The length of a cell.
    cell_dots: i32,
    /// How much of the surroundings shows when the view is scrolled to the picture's edge.
    border_cells: i32,
    /// The widest margin that is kept between the cursor and the canvas's edge.
    max_margin_cells: i32,
}

impl ScrollAxis {
    /// A canvas of fewer cells than this has none to spare for a border.
    const MIN_CELLS_FOR_BORDER: i32 = 4;

    /// Whether a dot is on the canvas.
    fn contains(&self, dot: i32) -> bool {
        (0..self.canvas_dots).contains(&dot)
    }

    /// How many dots to scroll, in whole cells, to bring the dots from `first` to `last` onto the
    /// canvas. It is negative for scrolling back.
    fn distance_to_reveal(&self, first: i32, last: i32) -> i32 {
        let cells = if first < 0 {
            first.div_euclid(self.cell_dots)
        } else {
            // Adding a cell rounds up, since the canvas's last dot is `canvas_dots - 1`.
            (last - self.canvas_dots + self.cell_dots).max(0) / self.cell_dots
        };
        cells * self.cell_dots
    }

    /// The margin in dots around a cursor whose first and last dot are `pixel_span` apart.
    fn cursor_margin(&self, pixel_span: i32) -> i32 {
        let spare = self.canvas_dots - pixel_span;
        let preferred = spare / 4;
        // Both margins must fit with a cell left over, since scrolling goes by whole cells.
        let possible = (spare - self.cell_dots) / 2;
        preferred.min(possible).clamp(0, self.max_margin_cells * self.cell_dots)
    }

    /// Brings a scroll position within the limits for a picture that is `picture_dots` long, and
    /// rounds it towards zero to whole cells.
    fn clamp_scroll(&self, scroll: i32, picture_dots: i32) -> i32 {
        let excess = picture_dots - self.canvas_dots;
        let clamped = if excess <= 0 {
            // The picture fits, so it is centred.
            excess / 2
        } else {
            let border = self.border_dots();
            // Almost a cell is added, so that the rounding cannot hide the far edge.
            scroll.clamp(-border, excess + border + self.cell_dots - 1)
        };
        clamped - clamped % self.cell_dots
    }

    fn border_dots(&self) -> i32 {
        let canvas_cells = self.canvas_dots / self.cell_dots;
        if canvas_cells < Self::MIN_CELLS_FOR_BORDER {
            return 0;
        }
        self.border_cells * self.cell_dots
    }
}
