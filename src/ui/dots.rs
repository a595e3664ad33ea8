//! Pictures as grids of dots, two to a cell.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Modifier};

use super::{Dac, theme};
use crate::editor::view::{Scale, View};
use crate::paint::Patch;
use crate::picture::{Document, Point, Rgb};

/// A reduced dot averages at most this many pixels each way. That evens out dithering, and
/// keeps the cost of a frame the same for any size of picture.
const SAMPLES: i32 = 4;

/// One frame of a document, as it is to be shown.
pub struct Subject<'a> {
    pub document: &'a Document,
    pub frame: usize,
    /// Paint that is not yet on a layer.
    pub preview: Option<(usize, &'a Patch)>,
    /// What each index shows as; none for the transparent one.
    pub inks: [Option<Color>; 256],
    /// The colours that `Color::Indexed` stands for.
    pub dac: Dac,
    /// Whether the picture repeats in all directions.
    pub tiled: bool,
    /// Whether a reduced dot averages its pixels. If not it shows one, and so keeps an index.
    pub smooth: bool,
}

impl<'a> Subject<'a> {
    /// A document in its own colours, whatever is being edited.
    pub fn plain(document: &'a Document, frame: usize) -> Self {
        let dac = document.palette().table();
        Self::with_inks(document, frame, dac, |index| theme::color(dac[usize::from(index)]))
    }

    pub fn with_inks(
        document: &'a Document,
        frame: usize,
        dac: Dac,
        ink: impl Fn(u8) -> Color,
    ) -> Self {
        let inks = std::array::from_fn(|index| {
            (Some(index as u8) != document.transparent()).then(|| ink(index as u8))
        });
        Self { document, frame, preview: None, inks, dac, tiled: false, smooth: true }
    }

    /// The indices that show at some columns of a row.
    fn sample(&self, y: i32, columns: &[i32], indices: &mut Vec<u8>) {
        let clear = self.document.clear_index();
        indices.clear();
        indices.resize(columns.len(), clear);
        for (layer, bitmap) in self.document.visible(self.frame) {
            let (row, patch) = (bitmap.row(y), self.preview.filter(|preview| preview.0 == layer));
            for (shown, &x) in indices.iter_mut().zip(columns) {
                let index = patch
                    .and_then(|(_, patch)| patch.get(Point::new(x, y)))
                    .unwrap_or(row[x as usize]);
                *shown = if index == clear { *shown } else { index };
            }
        }
    }

    /// The pixels that a dot shows along one axis; none if it is outside the picture.
    fn pixels_of(&self, dot: i32, scale: Scale, extent: i32) -> impl Iterator<Item = i32> {
        let (first, next) = (scale.pixel(dot), scale.pixel(dot + 1));
        let count = (next - first).clamp(1, if self.smooth { SAMPLES } else { 1 });
        let start = first + (next - first - count).max(0) / 2;
        let inside = self.tiled || (0..extent).contains(&first);
        let place = move |pixel: i32| {
            if self.tiled { pixel.rem_euclid(extent) } else { pixel.min(extent - 1) }
        };
        (start..start + count).filter(move |_| inside).map(place)
    }
}

pub fn rgb(color: Color, dac: &Dac) -> Rgb {
    match color {
        Color::Indexed(index) => dac[usize::from(index)],
        Color::Rgb(red, green, blue) => Rgb([red, green, blue]),
        _ => Rgb::BLACK,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dot {
    Outside,
    Clear,
    Ink(Color),
}

/// The pixels under one reduced dot.
#[derive(Clone, Copy, Default)]
struct Average {
    sum: [u32; 3],
    opaque: u32,
    clear: u32,
}

impl Average {
    fn dot(self) -> Dot {
        match self.opaque {
            0 if self.clear == 0 => Dot::Outside,
            opaque if opaque < self.clear => Dot::Clear,
            opaque => {
                Dot::Ink(theme::color(Rgb(self.sum.map(|sum| ((sum + opaque / 2) / opaque) as u8))))
            }
        }
    }
}

pub struct Dots {
    width: usize,
    dots: Vec<Dot>,
    /// Where the top left dot is in the scaled picture, so that patterns scroll with it.
    origin: Point,
    /// Glyphs that take the place of cells: each with the dot whose colour it stands on.
    signs: Vec<(Point, &'static str, Rgb)>,
}

impl Dots {
    /// What a view of so many cells shows.
    pub fn of(subject: &Subject, view: &View, columns: u16, rows: u16) -> Self {
        let ((across, down), origin) = (view.scales(), view.scroll());
        let (width, height) = subject.document.size().signed();
        let samples = (0..columns).flat_map(|column| {
            subject
                .pixels_of(origin.x + i32::from(column), across, width)
                .map(move |x| (usize::from(column), x))
        });
        let (owners, xs): (Vec<usize>, Vec<i32>) = samples.unzip();
        let colors = subject.inks.map(|ink| ink.map(|ink| rgb(ink, &subject.dac).0.map(u32::from)));

        let averaging = subject.smooth && (across.is_reduced() || down.is_reduced());
        let width = usize::from(columns.max(1));
        let mut dots = vec![Dot::Outside; width * 2 * usize::from(rows)];
        let (mut indices, mut averages) = (Vec::new(), vec![Average::default(); width]);
        for (row, line) in (0..).zip(dots.chunks_mut(width)) {
            for y in subject.pixels_of(origin.y + row, down, height) {
                subject.sample(y, &xs, &mut indices);
                let found = owners.iter().zip(indices.iter().map(|&index| usize::from(index)));
                if !averaging {
                    found.for_each(|(&owner, index)| {
                        line[owner] = subject.inks[index].map_or(Dot::Clear, Dot::Ink)
                    });
                    continue;
                }
                for (&owner, index) in found {
                    let average = &mut averages[owner];
                    match colors[index] {
                        Some(color) => {
                            (average.sum, average.opaque) = (
                                std::array::from_fn(|channel| {
                                    average.sum[channel] + color[channel]
                                }),
                                average.opaque + 1,
                            )
                        }
                        None => average.clear += 1,
                    }
                }
            }
            if averaging {
                line.iter_mut()
                    .zip(&mut averages)
                    .for_each(|(dot, average)| *dot = std::mem::take(average).dot());
            }
        }
        Self { width, dots, origin, signs: Vec::new() }
    }

    pub fn bounds(&self) -> crate::picture::Rect {
        crate::picture::Rect {
            min: Point::default(),
            max: Point::new(self.width as i32 - 1, (self.dots.len() / self.width) as i32 - 1),
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Dot]> {
        self.dots.chunks(self.width)
    }

    fn place(&self, at: Point) -> Option<usize> {
        let (x, y) = (usize::try_from(at.x).ok()?, usize::try_from(at.y).ok()?);
        Some(y * self.width + x).filter(|&place| x < self.width && place < self.dots.len())
    }

    pub fn get(&self, at: Point) -> Dot {
        self.place(at).map_or(Dot::Outside, |place| self.dots[place])
    }

    fn color(&self, at: Point) -> Color {
        let square = at + self.origin;
        match self.get(at) {
            Dot::Ink(color) => color,
            Dot::Clear => {
                theme::color(theme::CHECKER[((square.x >> 1 ^ square.y >> 1) & 1) as usize])
            }
            Dot::Outside => theme::OUTSIDE,
        }
    }

    pub fn rgb(&self, at: Point, dac: &Dac) -> Rgb {
        rgb(self.color(at), dac)
    }

    /// Draws over a dot, if it is in view.
    pub fn mark(&mut self, at: Point, color: Rgb) {
        if let Some(place) = self.place(at) {
            self.dots[place] = Dot::Ink(theme::color(color));
        }
    }

    /// Draws a glyph in the cell that holds a dot, if it is in view.
    pub fn sign(&mut self, at: Point, glyph: &'static str, color: Rgb) {
        if self.place(at).is_some() {
            self.signs.push((at, glyph, color));
        }
    }

    pub fn render(&self, area: Rect, buffer: &mut Buffer) {
        for position in area.intersection(buffer.area).positions() {
            let top = Point::new((position.x - area.x).into(), 2 * i32::from(position.y - area.y));
            let bottom = top + Point::new(0, 1);
            let cell = &mut buffer[position];
            cell.reset();
            cell.set_symbol("▄").set_bg(self.color(top)).set_fg(self.color(bottom));
            // Sparse dots tell the surroundings from any flat colour in the picture.
            let outside = |at| self.get(at) == Dot::Outside;
            if (top.x + self.origin.x) & 3 == 2
                && (top.y + self.origin.y) & 3 == 2
                && outside(top)
                && outside(bottom)
            {
                cell.set_symbol("·").set_fg(theme::OUTSIDE_DOT);
            }
        }
        for &(at, glyph, color) in &self.signs {
            if let Some(cell) = buffer.cell_mut((area.x + at.x as u16, area.y + at.y as u16 / 2)) {
                cell.set_symbol(glyph).set_bg(self.color(at)).set_fg(theme::color(color));
                cell.modifier = Modifier::BOLD;
            }
        }
    }
}
