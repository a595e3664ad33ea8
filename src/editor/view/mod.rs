//! Which part of the picture the canvas shows, and how large.
//!
//! Three units meet here. A *pixel* belongs to the picture, and a *cell* is one character of the
//! terminal. A *dot* is the smallest thing that the canvas can colour. In half blocks, a cell is
//! one dot wide and two high. With real pixels, a dot is one of the screen's own pixels.

mod scale;
mod scrolling;
mod zooming;

#[cfg(test)]
mod tests;

pub use scale::Scale;

use crate::picture::{PixelAspect, Point, Rect, Size};

/// The most cells that a pixel can be wide.
pub const MAX_ZOOM: u32 = 32;

/// The width and height of a cell in dots, when the picture is drawn in half blocks.
pub const HALF_BLOCK_CELL: Point = Point::new(1, 2);

/// The size of the canvas in dots, until the real one is known.
const DEFAULT_CANVAS_SIZE: Point = Point::new(80, 40);

/// A scale for each axis. The two differ where pixels are not square.
#[derive(Clone, Copy)]
pub struct AxisScales {
    pub horizontal: Scale,
    pub vertical: Scale,
}

/// How large the picture is to be shown. [`View::scale`] tells what that comes to in dots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zoom {
    /// A pixel is this many cells wide, however many dots those have.
    Times(u32),
    /// Exactly this scale, whatever the size of a cell.
    Fixed(Scale),
    /// The whole picture, as large as it fits.
    Fit,
    /// Like `Fit`, but at actual size if fitting would reduce the picture and still leave it
    /// larger than this percentage.
    FitOrActual(u32),
}

/// Which of the small views in a corner of the canvas are shown.
#[derive(Clone, Copy, Debug, Default)]
pub struct Insets {
    /// Whether to show the whole picture in small, with a mark on the part that is in view.
    pub navigator: bool,
    /// Whether to show the picture at actual size while zoomed in. If the user has not chosen, it
    /// is shown when there is free room for it.
    pub preview: Option<bool>,
}

/// The zoom and scroll position of a picture on a canvas. It converts between pixels and dots.
///
/// Methods that take a `cursor` keep that pixel in view.
#[derive(Clone, Debug)]
pub struct View {
    /// Whether fitting leaves room for the picture's repeats around it.
    pub tiled: bool,
    zoom: Zoom,
    /// The ratio of a pixel's width to its height.
    aspect: PixelAspect,
    picture_size: Size,
    /// The width and height of a cell, in dots.
    cell_size: Point,
    /// The width and height of the canvas, in dots.
    canvas_size: Point,
    /// The dot of the scaled picture that is at the canvas's top left. It is a whole number of
    /// cells, so that the terminal can scroll what it already shows.
    scroll: Point,
}

impl View {
    /// A view in half blocks at ×1, for a canvas whose size is not known yet.
    pub fn new(picture_size: Size) -> Self {
        Self {
            tiled: false,
            zoom: Zoom::Times(1),
            aspect: PixelAspect::SQUARE,
            picture_size,
            cell_size: HALF_BLOCK_CELL,
            canvas_size: DEFAULT_CANVAS_SIZE,
            scroll: Point::ZERO,
        }
    }

    /// A view on a canvas of `columns` by `rows` cells. The picture is centred if it fits, and is
    /// otherwise shown from its top left.
    pub fn on_canvas(
        picture_size: Size,
        zoom: Zoom,
        columns: u16,
        rows: u16,
        cell_size: Point,
    ) -> Self {
        let mut view = Self { zoom, cell_size, ..Self::new(picture_size) };
        view.set_canvas_size(columns, rows, Point::ZERO);
        view
    }

    /// Like [`Self::set_aspect`], for a view that has no cursor. It keeps the picture's top left
    /// pixel in view.
    pub fn with_aspect(mut self, aspect: PixelAspect) -> Self {
        let top_left = Point::ZERO;
        self.set_aspect(aspect, top_left);
        self
    }

    pub fn picture_size(&self) -> Size {
        self.picture_size
    }

    pub fn set_picture_size(&mut self, picture_size: Size, cursor: Point) {
        self.picture_size = picture_size;
        self.center(cursor);
    }

    /// The width and height of a cell, in dots.
    pub fn cell_size(&self) -> Point {
        self.cell_size
    }

    /// Changes how many dots a cell has. The canvas keeps its columns and rows.
    pub fn set_cell_size(&mut self, cell_size: Point, cursor: Point) {
        if cell_size == self.cell_size {
            return;
        }
        let columns = self.canvas_size.x / self.cell_size.x;
        let rows = self.canvas_size.y / self.cell_size.y;
        self.canvas_size = Point::new(columns * cell_size.x, rows * cell_size.y);
        self.cell_size = cell_size;

        // A fixed scale was chosen for dots of the old size.
        if matches!(self.zoom, Zoom::Fixed(_)) {
            self.zoom = Zoom::Fit;
        }
        self.center(cursor);
    }

    /// Whether the dots are the screen's own pixels, and not half blocks.
    pub fn has_real_pixels(&self) -> bool {
        self.cell_size != HALF_BLOCK_CELL
    }

    /// Sets the size of the canvas, in cells. If that changes it, the cursor is centred.
    pub fn set_canvas_size(&mut self, columns: u16, rows: u16, cursor: Point) {
        let width = i32::from(columns.max(1)) * self.cell_size.x;
        let height = i32::from(rows.max(1)) * self.cell_size.y;
        let canvas_size = Point::new(width, height);
        if canvas_size != self.canvas_size {
            self.canvas_size = canvas_size;
            self.center(cursor);
        }
        self.clamp_scroll();
    }

    /// Whether pixels are shown with a shape other than square.
    pub fn is_stretched(&self) -> bool {
        self.aspect != PixelAspect::SQUARE
    }

    /// Sets the ratio of a pixel's width to its height.
    pub fn set_aspect(&mut self, aspect: PixelAspect, cursor: Point) {
        self.aspect = aspect;
        self.center(cursor);
    }

    /// All dots of the canvas. The one at its top left is (0, 0).
    pub fn canvas_dots(&self) -> Rect {
        Rect::spanning(Point::ZERO, self.last_dot())
    }

    /// The dot at the canvas's bottom right.
    fn last_dot(&self) -> Point {
        self.canvas_size - Point::new(1, 1)
    }

    /// The pixel at a dot of the canvas. It may be outside the picture.
    pub fn pixel_at(&self, dot: Point) -> Point {
        let AxisScales { horizontal, vertical } = self.axis_scales();
        let scrolled = dot + self.scroll;
        Point::new(horizontal.dot_to_pixel(scrolled.x), vertical.dot_to_pixel(scrolled.y))
    }

    /// The dots that show a pixel. They may be outside the canvas.
    pub fn dots_of(&self, pixel: Point) -> Rect {
        let AxisScales { horizontal, vertical } = self.axis_scales();
        let (left, right) = horizontal.first_and_last_dot(pixel.x);
        let (top, bottom) = vertical.first_and_last_dot(pixel.y);
        Rect {
            min: Point::new(left, top) - self.scroll,
            max: Point::new(right, bottom) - self.scroll,
        }
    }

    /// The dots that the picture covers, or would cover if the canvas were large enough.
    pub fn picture_dots(&self) -> Rect {
        let top_left = self.dots_of(Point::ZERO);
        let bottom_right = self.dots_of(self.picture_size.bounds().max);
        top_left.union(bottom_right)
    }

    /// The pixels that the canvas covers. Some may be outside the picture.
    pub fn visible_pixels(&self) -> Rect {
        Rect::spanning(self.pixel_at(Point::ZERO), self.pixel_at(self.last_dot()))
    }
}
