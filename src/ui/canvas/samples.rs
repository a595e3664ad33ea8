//! What a view shows of a picture, with one value for each pixel in it.

use std::ops::Range;

use super::dots::{Dot, Dots};
use crate::editor::view::{Scale, View};
use crate::paint::Patch;
use crate::picture::{Document, Point, Rect, Rgb};
use crate::ui::Dac;

/// A reduced dot averages at most this many pixels each way. That evens out dithering, and
/// keeps the cost of a frame the same for any size of picture.
const SAMPLES: i32 = 4;

/// One frame of a document, as it is to be shown.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub document: &'a Document,
    pub frame: usize,
    /// Paint that is not yet on a layer.
    pub preview: Option<(usize, &'a Patch)>,
    /// What each index shows as.
    pub inks: [Dot; 256],
    /// The colours that indexed dots stand for.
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
        Self::with_inks(document, frame, dac, |index| dac[usize::from(index)].into())
    }

    pub fn with_inks(
        document: &'a Document,
        frame: usize,
        dac: Dac,
        ink: impl Fn(u8) -> Dot,
    ) -> Self {
        let inks = std::array::from_fn(|index| {
            if Some(index as u8) == document.transparent() { Dot::CLEAR } else { ink(index as u8) }
        });
        Self { document, frame, preview: None, inks, dac, tiled: false, smooth: true }
    }

    /// The indices that show at some columns of a row.
    fn sample(&self, y: i32, columns: &[i32], indices: &mut Vec<u8>) {
        let clear = self.document.clear_index();
        indices.clear();
        indices.resize(columns.len(), clear);
        for (layer, bitmap) in self.document.visible_layers(self.frame) {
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

/// The pixels under one reduced dot.
#[derive(Clone, Copy, Default)]
struct Average {
    sum: [u32; 3],
    opaque: u32,
    clear: u32,
}

impl Average {
    fn add(&mut self, color: Option<[u32; 3]>) {
        let Some(color) = color else {
            self.clear += 1;
            return;
        };
        self.sum = std::array::from_fn(|channel| self.sum[channel] + color[channel]);
        self.opaque += 1;
    }

    fn dot(self) -> Dot {
        match self.opaque {
            0 if self.clear == 0 => Dot::OUTSIDE,
            opaque if opaque < self.clear => Dot::CLEAR,
            opaque => Rgb(self.sum.map(|sum| ((sum + opaque / 2) / opaque) as u8)).into(),
        }
    }
}

/// The dots along one axis that show the same pixel, or where the view is reduced, the same few.
struct Run {
    pixel: i32,
    dots: Range<i32>,
}

fn runs(dots: Range<i32>, scale: Scale, scroll: i32) -> Vec<Run> {
    let (mut runs, mut start) = (Vec::new(), dots.start);
    while start < dots.end {
        let pixel = scale.pixel(scroll + start);
        let end = (scale.dot(pixel + 1) - scroll).clamp(start + 1, dots.end);
        runs.push(Run { pixel, dots: start..end });
        start = end;
    }
    runs
}

pub struct Samples<'a> {
    view: &'a View,
    /// The dots that they are for.
    area: Rect,
    columns: Vec<Run>,
    rows: Vec<Run>,
    pub values: Vec<Dot>,
}

/// In half blocks all of the canvas; in real pixels, the cells that the picture and the lines
/// around it touch.
fn area_of(subject: &Subject, view: &View) -> Rect {
    const LINES: Point = Point::new(8, 8);
    let near = view.picture_dots().grown(LINES).intersect(view.dots());
    let (Some(Rect { min, max }), true) = (near, view.is_fine() && !subject.tiled) else {
        return view.dots();
    };
    let cell = view.cell();
    let corner = |dot: Point| Point::new(dot.x - dot.x % cell.x, dot.y - dot.y % cell.y);
    Rect { min: corner(min), max: corner(max) + cell - Point::new(1, 1) }
}

impl<'a> Samples<'a> {
    pub fn of(subject: &Subject, view: &'a View) -> Self {
        // Averages would be more colours than an indexed image can hold.
        let subject = &Subject { smooth: subject.smooth && !view.is_fine(), ..*subject };
        let ((across, down), scroll, area) = (view.scales(), view.scroll(), area_of(subject, view));
        let columns = runs(area.min.x..area.max.x + 1, across, scroll.x);
        let rows = runs(area.min.y..area.max.y + 1, down, scroll.y);
        let (width, height) = subject.document.size().signed();
        let of_column = |(number, run): (usize, &Run)| {
            subject.pixels_of(scroll.x + run.dots.start, across, width).map(move |x| (number, x))
        };
        let (owners, xs): (Vec<usize>, Vec<i32>) =
            columns.iter().enumerate().flat_map(of_column).unzip();
        let colors =
            subject.inks.map(|ink| ink.color(&subject.dac).map(|color| color.0.map(u32::from)));
        let averaging = subject.smooth && (across.is_reduced() || down.is_reduced());

        let mut values = vec![Dot::OUTSIDE; columns.len() * rows.len()];
        let (mut indices, mut averages) = (Vec::new(), vec![Average::default(); columns.len()]);
        for (row, line) in rows.iter().zip(values.chunks_mut(columns.len())) {
            for y in subject.pixels_of(scroll.y + row.dots.start, down, height) {
                subject.sample(y, &xs, &mut indices);
                let found = owners.iter().zip(indices.iter().map(|&index| usize::from(index)));
                if averaging {
                    found.for_each(|(&owner, index)| averages[owner].add(colors[index]));
                } else {
                    found.for_each(|(&owner, index)| line[owner] = subject.inks[index]);
                }
            }
            if averaging {
                for (value, average) in line.iter_mut().zip(&mut averages) {
                    *value = std::mem::take(average).dot();
                }
            }
        }
        Self { view, area, columns, rows, values }
    }

    /// Each value with the pixel that it is of.
    pub fn pixels_mut(&mut self) -> impl Iterator<Item = (Point, &mut Dot)> {
        let of_row = |row: &Run| {
            let y = row.pixel;
            self.columns.iter().map(move |column| Point::new(column.pixel, y))
        };
        self.rows.iter().flat_map(of_row).zip(&mut self.values)
    }

    /// Each value as often as its pixel has dots.
    pub fn enlarged(self) -> Dots {
        let width = (self.area.max.x - self.area.min.x + 1) as usize;
        let count = width * (self.area.max.y - self.area.min.y + 1) as usize;
        if self.values.len() == count {
            return Dots::new(self.view, self.area, self.values);
        }
        let mut dots = Vec::with_capacity(count);
        for (row, line) in self.rows.iter().zip(self.values.chunks(self.columns.len())) {
            let start = dots.len();
            for (column, &value) in self.columns.iter().zip(line) {
                dots.resize(dots.len() + column.dots.len(), value);
            }
            for _ in 1..row.dots.len() {
                dots.extend_from_within(start..start + width);
            }
        }
        Dots::new(self.view, self.area, dots)
    }
}
