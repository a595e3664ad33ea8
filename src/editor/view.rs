//! Which part of the picture the canvas shows, and how large.
//!
//! The canvas is measured in dots. In half blocks a cell is one dot wide and two high; with real
//! pixels, a dot is one of the screen's. The view scrolls by whole cells,
//! so that the terminal can move what it already shows.

use crate::picture::{Point, Rect, Size};

pub const MAX_ZOOM: u32 = 32;
const STEPS: [u32; 10] = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];
/// The dots of a cell in half blocks.
pub const HALF_BLOCKS: Point = Point::new(1, 2);
/// How many cells of the surroundings show at a picture's edge.
const BORDER: Point = Point::new(2, 1);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zoom {
    /// A pixel is so many cells wide, however many dots those have.
    Times(u32),
    Fixed(Scale),
    /// The whole picture, as large as it goes.
    Fit,
    /// Like `Fit`, but at actual size if fitting would reduce it to no less than this percentage.
    FitOrActual(u32),
}

/// So many dots for so many pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    pub dots: u32,
    pub pixels: u32,
}

impl Scale {
    pub const ACTUAL: Self = Self::times(1);

    pub const fn times(dots: u32) -> Self {
        Self { dots, pixels: 1 }
    }

    /// The largest scale at which `size` fits in `room` dots. It enlarges by whole factors only.
    pub fn fitting(size: Size, room: Point) -> Self {
        let across = Self { dots: room.x.max(1) as u32, pixels: size.width() };
        let down = Self { dots: room.y.max(1) as u32, pixels: size.height() };
        let tighter = if across.exceeds(down) { down } else { across };
        if tighter.is_reduced() { tighter } else { Self::times(tighter.dots / tighter.pixels) }
    }

    pub fn exceeds(self, other: Self) -> bool {
        u64::from(self.dots) * u64::from(other.pixels)
            > u64::from(other.dots) * u64::from(self.pixels)
    }

    pub fn is_reduced(self) -> bool {
        self.dots < self.pixels
    }

    /// The first dot that shows this pixel or a later one.
    pub fn dot(self, pixel: i32) -> i32 {
        -(-i64::from(pixel) * i64::from(self.dots)).div_euclid(self.pixels.into()) as i32
    }

    /// The first pixel that this dot shows.
    pub fn pixel(self, dot: i32) -> i32 {
        (i64::from(dot) * i64::from(self.pixels)).div_euclid(self.dots.into()) as i32
    }

    /// The first and last dot of a pixel.
    fn dots_of(self, pixel: i32) -> (i32, i32) {
        let last = self.dot(pixel + 1) - 1;
        (self.dot(pixel).min(last), last)
    }
}

/// The small views in a corner of the canvas.
#[derive(Clone, Copy, Debug, Default)]
pub struct Insets {
    pub navigator: bool,
    /// The picture at actual size while zoomed in. Unless chosen, it shows where there is free room.
    pub preview: Option<bool>,
}

#[derive(Clone, Debug)]
pub struct View {
    /// Whether fitting leaves room for the picture's repeats around it.
    pub tiled: bool,
    zoom: Zoom,
    /// A pixel's width to its height.
    aspect: (u32, u32),
    picture: Size,
    /// The dots of a cell.
    cell: Point,
    /// The canvas's size in dots.
    room: Point,
    /// The dot of the scaled picture that is at the canvas's top left. It is a whole number of cells.
    scroll: Point,
}

impl View {
    pub fn new(picture: Size) -> Self {
        Self {
            tiled: false,
            aspect: (1, 1),
            zoom: Zoom::Times(1),
            picture,
            cell: HALF_BLOCKS,
            room: Point::new(80, 40),
            scroll: Point::default(),
        }
    }

    /// A view of a whole picture in so many cells.
    pub fn whole(picture: Size, zoom: Zoom, columns: u16, rows: u16, cell: Point) -> Self {
        let mut view = Self { zoom, cell, ..Self::new(picture) };
        view.set_canvas(columns, rows, Point::default());
        view
    }

    pub fn picture(&self) -> Size {
        self.picture
    }

    pub fn zoom(&self) -> Zoom {
        self.zoom
    }

    pub fn cell(&self) -> Point {
        self.cell
    }

    /// Whether its dots are the screen's own pixels.
    pub fn is_fine(&self) -> bool {
        self.cell != HALF_BLOCKS
    }

    pub fn set_cell(&mut self, cell: Point, cursor: Point) {
        if cell != self.cell {
            self.room =
                Point::new(self.room.x / self.cell.x * cell.x, self.room.y / self.cell.y * cell.y);
            self.cell = cell;
            if let Zoom::Fixed(_) = self.zoom {
                self.zoom = Zoom::Fit;
            }
            self.center(cursor);
        }
    }

    /// The canvas, from its top left dot.
    pub fn dots(&self) -> Rect {
        Rect::spanning(Point::default(), self.room - Point::new(1, 1))
    }

    /// The scale at which a pixel is so many cells wide.
    pub fn times(&self, cells: u32) -> Scale {
        Scale::times(cells * self.cell.x as u32)
    }

    /// The zoom as the user knows it: in cells, or else in the screen's pixels, or else in percent.
    pub fn label(&self) -> String {
        let (Scale { dots, pixels }, cell) = (self.scale(), self.cell.x as u32);
        match dots / pixels {
            0 => format!("{}%", (100 * dots / pixels).max(1)),
            whole if whole % cell == 0 => format!("×{}", whole / cell),
            whole => format!("{whole} px"),
        }
    }

    pub fn scroll(&self) -> Point {
        self.scroll
    }

    pub fn fitting(&self) -> Scale {
        // The room shrinks by as much as the picture is stretched.
        let (across, down) = self.stretch();
        let fitting = |parts: i32| {
            Scale::fitting(
                self.picture,
                Point::new(across.pixel(self.room.x / parts), down.pixel(self.room.y / parts)),
            )
        };
        let fitting = if self.tiled && !fitting(2).is_reduced() { fitting(2) } else { fitting(1) };
        if fitting.exceeds(self.times(MAX_ZOOM)) { self.times(MAX_ZOOM) } else { fitting }
    }

    /// The longer side of a pixel is stretched, so that no pixel is lost.
    fn stretch(&self) -> (Scale, Scale) {
        let (wide, tall) = self.aspect;
        (Scale { dots: wide.max(tall), pixels: tall }, Scale { dots: wide.max(tall), pixels: wide })
    }

    pub fn is_stretched(&self) -> bool {
        self.aspect != (1, 1)
    }

    pub fn set_aspect(&mut self, aspect: (u32, u32), cursor: Point) {
        self.aspect = aspect;
        self.center(cursor);
    }

    pub fn scale(&self) -> Scale {
        let fitting = self.fitting();
        match self.zoom {
            Zoom::Times(cells) => self.times(cells),
            Zoom::Fixed(scale) => scale,
            Zoom::FitOrActual(least)
                if fitting.is_reduced() && fitting.exceeds(Scale { dots: least, pixels: 100 }) =>
            {
                Scale::ACTUAL
            }
            Zoom::Fit | Zoom::FitOrActual(_) => fitting,
        }
    }

    /// The scale across and the scale down.
    pub fn scales(&self) -> (Scale, Scale) {
        let (scale, (across, down)) = (self.scale(), self.stretch());
        let stretched =
            |by: Scale| Scale { dots: scale.dots * by.dots, pixels: scale.pixels * by.pixels };
        (stretched(across), stretched(down))
    }

    /// The pixel at a dot of the canvas; it may be outside the picture.
    pub fn pixel_at(&self, dot: Point) -> Point {
        let ((across, down), dot) = (self.scales(), dot + self.scroll);
        Point::new(across.pixel(dot.x), down.pixel(dot.y))
    }

    /// The dots of the canvas that show a pixel.
    pub fn dots_of(&self, pixel: Point) -> Rect {
        let (across, down) = self.scales();
        let ((left, right), (top, bottom)) = (across.dots_of(pixel.x), down.dots_of(pixel.y));
        Rect {
            min: Point::new(left, top) - self.scroll,
            max: Point::new(right, bottom) - self.scroll,
        }
    }

    /// The dots of the canvas that the picture covers, or would if the canvas were large enough.
    pub fn picture_dots(&self) -> Rect {
        self.dots_of(Point::default()).union(self.dots_of(self.picture.bounds().max))
    }

    /// The pixels that the canvas covers; some may be outside the picture.
    pub fn visible(&self) -> Rect {
        Rect::spanning(self.pixel_at(Point::default()), self.pixel_at(self.room - Point::new(1, 1)))
    }

    pub fn set_canvas(&mut self, columns: u16, rows: u16, cursor: Point) {
        let room = Point::new(
            i32::from(columns.max(1)) * self.cell.x,
            i32::from(rows.max(1)) * self.cell.y,
        );
        if room != self.room {
            self.room = room;
            self.center(cursor);
        }
        self.clamp();
    }

    pub fn set_picture(&mut self, picture: Size, cursor: Point) {
        self.picture = picture;
        self.center(cursor);
    }

    /// Changes the zoom, keeping the cursor at its place on the screen.
    pub fn set_zoom(&mut self, zoom: Zoom, cursor: Point) {
        let before = self.dots_of(cursor).center();
        self.zoom = zoom;
        self.scroll = self.scroll + (self.dots_of(cursor).center() - before);
        self.follow(cursor);
    }

    /// The next zoom in or out. Zooming out goes on to where the whole picture fits.
    pub fn step(&self, inwards: bool) -> Zoom {
        let (now, fitting) = (self.scale(), self.fitting());
        let reduced = (1..=8).rev().map(|halvings| Scale { dots: 1, pixels: 1 << halvings });
        // A step that is barely larger than the fit would look like no step at all.
        let mut steps = reduced
            .filter(|step| {
                step.exceeds(Scale { dots: 4 * fitting.dots, pixels: 3 * fitting.pixels })
            })
            .chain(STEPS.map(Scale::times).into_iter().filter(|&step| self.times(1).exceeds(step)))
            .chain(STEPS.map(|cells| self.times(cells)));
        match if inwards {
            steps.find(|step| step.exceeds(now))
        } else {
            steps.rfind(|&step| now.exceeds(step))
        } {
            Some(step) if self.times(1).exceeds(step) => Zoom::Fixed(step),
            Some(step) => Zoom::Times(step.dots / self.cell.x as u32),
            None if !inwards && fitting.is_reduced() => Zoom::Fit,
            None => self.zoom,
        }
    }

    pub fn center(&mut self, pixel: Point) {
        self.scroll = self.scroll + self.dots_of(pixel).center()
            - Point::new(self.room.x / 2, self.room.y / 2);
        self.follow(pixel);
    }

    /// Scrolls as little as it takes to show a pixel with some room around it.
    pub fn follow(&mut self, pixel: Point) {
        self.clamp();
        let wanted = self.dots_of(pixel).grown(self.margin());
        let needed = |min: i32, max: i32, room: i32, cell: i32| {
            cell * if min < 0 { min.div_euclid(cell) } else { (max - room + cell).max(0) / cell }
        };
        self.scroll = self.scroll
            + Point::new(
                needed(wanted.min.x, wanted.max.x, self.room.x, self.cell.x),
                needed(wanted.min.y, wanted.max.y, self.room.y, self.cell.y),
            );
        self.clamp();
    }

    /// Scrolls by cells, and returns the nearest pixel to the cursor that is still in view.
    pub fn pan(&mut self, cells: Point, cursor: Point) -> Point {
        self.scroll = self.scroll
            + Point::new(cells.x.saturating_mul(self.cell.x), cells.y.saturating_mul(self.cell.y));
        self.clamp();
        let canvas = self.dots();
        let dot = self.dots_of(cursor).center();
        let inside =
            self.pixel_at(Rect::spanning(self.margin(), canvas.max - self.margin()).clamp(dot));
        let keep = |dot: i32, room: i32, cursor: i32, inside: i32| {
            if (0..room).contains(&dot) { cursor } else { inside }
        };
        let cursor = Point::new(
            keep(dot.x, self.room.x, cursor.x, inside.x),
            keep(dot.y, self.room.y, cursor.y, inside.y),
        );
        self.picture.bounds().clamp(cursor)
    }

    /// The dots kept between the cursor and the canvas's edge.
    fn margin(&self) -> Point {
        let pixel = self.dots_of(Point::default());
        let spare = self.room - (pixel.max - pixel.min);
        // Scrolling goes by whole cells, so one of them is not to spare.
        let along = |spare: i32, cell: i32, most: i32| {
            (spare / 4).min((spare - cell) / 2).clamp(0, most * cell)
        };
        Point::new(along(spare.x, self.cell.x, 6), along(spare.y, self.cell.y, 2))
    }

    /// Centres a picture that fits, and keeps a larger one from leaving the canvas.
    fn clamp(&mut self) {
        let ((across, down), (width, height)) = (self.scales(), self.picture.signed());
        // `step` is the dots in a cell.
        let place = |scroll: i32, extent: i32, room: i32, step: i32, border: i32| {
            let border = step * border.min(room / step / 4 * border);
            let last = extent - room + border + step - 1;
            let scroll =
                if extent <= room { (extent - room) / 2 } else { scroll.clamp(-border, last) };
            scroll - scroll % step
        };
        self.scroll = Point::new(
            place(self.scroll.x, across.dot(width), self.room.x, self.cell.x, BORDER.x),
            place(self.scroll.y, down.dot(height), self.room.y, self.cell.y, BORDER.y),
        );
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn sprites_are_enlarged_and_big_pictures_reduced() {
        let fit = |width, height| {
            View::whole(Size::fixed(width, height), Zoom::Fit, 80, 20, HALF_BLOCKS).label()
        };
        assert_eq!(
            [fit(16, 16), fit(1, 1), fit(80, 40), fit(320, 200)],
            ["×2", "×32", "×1", "20%"]
        );
    }

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn the_cursor_stays_in_view(
            (width, height) in (1..600u16, 1..600u16),
            (columns, rows) in (0..120u16, 0..40u16),
            cell in prop::sample::select(vec![HALF_BLOCKS, Point::new(8, 17)]),
            moves in prop::collection::vec((0..4, -700..700, -700..700), 1..12),
        ) {
            let size = Size::fixed(width, height);
            let (mut view, mut cursor) = (View::whole(size, Zoom::Fit, columns, rows, cell), Point::default());
            for (action, x, y) in moves {
                match action {
                    0 => view.set_zoom(view.step(x > -300), cursor),
                    1 => cursor = view.pan(Point::new(x, y), cursor),
                    2 => view.set_canvas(x.unsigned_abs() as u16, rows, cursor),
                    _ => {
                        cursor = size.bounds().clamp(Point::new(x, y));
                        view.follow(cursor);
                    }
                }
                let canvas = Rect::spanning(Point::default(), view.room - Point::new(1, 1));
                prop_assert!(view.dots_of(cursor).intersect(canvas).is_some(), "{view:?} {cursor:?}");
                prop_assert_eq!(view.scroll.y % cell.y, 0);
            }
        }
    }

    #[test]
    fn real_pixels_fit_by_whole_numbers_and_keep_the_size_of_a_zoom() {
        let mut view = View::whole(Size::MCGA, Zoom::Fit, 200, 45, Point::new(8, 17));
        let labels = [(); 5].map(|()| {
            let label = view.label();
            view.set_zoom(view.step(true), Point::default());
            label
        });
        assert_eq!(labels, ["3 px", "4 px", "6 px", "×1", "×2"]);
        view.set_cell(HALF_BLOCKS, Point::default());
        assert_eq!((view.label(), view.scale()), ("×3".into(), Scale::times(3)));
    }
}
