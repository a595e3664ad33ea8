//! Reading the pixels that a view shows. The work depends on the size of the view, and not on that
//! of the picture.

use std::ops::Range;

use super::dot::Dot;
use super::dots::Dots;
use super::subject::Subject;
use crate::editor::view::{Scale, View};
use crate::picture::{Point, Rect, Rgb};

/// The most pixels that a dot of a reduced view averages along each axis. That evens out dithering,
/// and keeps the cost of a frame the same for any size of picture.
const MAX_AVERAGED_PIXELS: i32 = 4;

/// The room around the picture for the lines that are drawn there, in real pixels.
const MARGIN_FOR_MARKS: Point = Point::new(8, 8);

/// What a view shows, with one value for each pixel in it. If the view is reduced, there is one for
/// each dot instead.
pub struct Samples<'a> {
    view: &'a View,
    /// The dots of the view that the samples are for.
    bounds: Rect,
    columns: Vec<DotRun>,
    rows: Vec<DotRun>,
    /// A value for each of the columns in each of the rows, row by row.
    pub values: Vec<Dot>,
}

/// The dots along one axis that show the same pixel. In a reduced view, it is a single dot.
struct DotRun {
    /// The pixel that they show, or the first of several. It may be outside the picture.
    pixel: i32,
    dots: Range<i32>,
}

impl<'a> Samples<'a> {
    /// Reads what a view shows of a subject.
    pub fn new(subject: &Subject, view: &'a View) -> Self {
        // Real pixels are never averaged: that gives more colours than an indexed image can hold.
        let allows_averaging = subject.allows_averaging && !view.has_real_pixels();
        let scales = view.axis_scales();
        let (width, height) = subject.document.size().signed();
        let axis = |scale, scroll, picture_length| AxisMapping {
            scale,
            scroll,
            picture_length,
            is_tiled: subject.is_tiled,
            max_pixels_per_dot: if allows_averaging { MAX_AVERAGED_PIXELS } else { 1 },
        };
        let x_axis = axis(scales.horizontal, view.scroll().x, width);
        let y_axis = axis(scales.vertical, view.scroll().y, height);

        let bounds = dots_to_sample(subject, view);
        let columns = x_axis.split_into_runs(bounds.min.x..bounds.max.x + 1);
        let rows = y_axis.split_into_runs(bounds.min.y..bounds.max.y + 1);

        let is_reduced = scales.horizontal.is_reduced() || scales.vertical.is_reduced();
        let mut sampler = RowSampler::new(subject, &x_axis, &columns);
        let mut values = vec![Dot::OUTSIDE; columns.len() * rows.len()];
        for (row, row_values) in rows.iter().zip(values.chunks_mut(columns.len())) {
            let pixel_rows = y_axis.pixels_to_read(row);
            if allows_averaging && is_reduced {
                sampler.average(pixel_rows, row_values);
            } else {
                sampler.copy(pixel_rows, row_values);
            }
        }
        Self { view, bounds, columns, rows, values }
    }

    /// Each value, with the position of its pixel in the picture.
    pub fn pixels_mut(&mut self) -> impl Iterator<Item = (Point, &mut Dot)> {
        let positions = self
            .rows
            .iter()
            .flat_map(|row| self.columns.iter().map(|column| Point::new(column.pixel, row.pixel)));
        positions.zip(&mut self.values)
    }

    /// Repeats each value for all the dots that show its pixel.
    pub fn into_dots(self) -> Dots {
        let width = (self.bounds.max.x - self.bounds.min.x + 1) as usize;
        let height = (self.bounds.max.y - self.bounds.min.y + 1) as usize;
        let dot_count = width * height;
        if self.values.len() == dot_count {
            return Dots::new(self.view, self.bounds, self.values);
        }

        let mut dots = Vec::with_capacity(dot_count);
        for (row, row_values) in self.rows.iter().zip(self.values.chunks(self.columns.len())) {
            // The first row of dots is built, and the others are copies of it.
            let row_start = dots.len();
            for (column, &value) in self.columns.iter().zip(row_values) {
                dots.resize(dots.len() + column.dots.len(), value);
            }
            for _ in 1..row.dots.len() {
                dots.extend_from_within(row_start..row_start + width);
            }
        }
        Dots::new(self.view, self.bounds, dots)
    }
}

/// The part of a view that is sampled. In half blocks, that is all of it. In real pixels, it is
/// only the cells that the picture and the lines around it touch.
fn dots_to_sample(subject: &Subject, view: &View) -> Rect {
    if !view.has_real_pixels() || subject.is_tiled {
        return view.canvas_dots();
    }
    let with_margin = view.picture_dots().grown(MARGIN_FOR_MARKS);
    let Some(in_view) = with_margin.intersect(view.canvas_dots()) else {
        return view.canvas_dots();
    };

    let cell = view.cell_size();
    let first_dot_of_cell = |dot: Point| Point::new(dot.x - dot.x % cell.x, dot.y - dot.y % cell.y);
    let min = first_dot_of_cell(in_view.min);
    let max = first_dot_of_cell(in_view.max) + cell - Point::new(1, 1);
    Rect { min, max }
}

/// How the dots of a view map to the pixels of a picture, either across or down.
struct AxisMapping {
    scale: Scale,
    /// Where the view's first dot is in the scaled picture.
    scroll: i32,
    /// The picture's width or height, in pixels.
    picture_length: i32,
    is_tiled: bool,
    max_pixels_per_dot: i32,
}

impl AxisMapping {
    /// Groups dots by the pixel that they show.
    fn split_into_runs(&self, dots: Range<i32>) -> Vec<DotRun> {
        let mut runs = Vec::new();
        let mut start = dots.start;
        while start < dots.end {
            let pixel = self.scale.dot_to_pixel(self.scroll + start);
            let start_of_next_pixel = self.scale.pixel_to_dot(pixel + 1) - self.scroll;
            let end = start_of_next_pixel.clamp(start + 1, dots.end);
            runs.push(DotRun { pixel, dots: start..end });
            start = end;
        }
        runs
    }

    /// The pixels that give a run its colour. There are none if it is outside the picture.
    fn pixels_to_read(&self, run: &DotRun) -> impl Iterator<Item = i32> {
        let is_on_picture = self.is_tiled || (0..self.picture_length).contains(&run.pixel);
        let pixel_of_next_dot = self.scale.dot_to_pixel(self.scroll + run.dots.start + 1);
        let covered_count = pixel_of_next_dot - run.pixel;
        let count = if is_on_picture { covered_count.clamp(1, self.max_pixels_per_dot) } else { 0 };

        // If the dot covers more pixels than are read, those in the middle are taken.
        let unread_count = (covered_count - count).max(0);
        let start = run.pixel + unread_count / 2;
        (start..start + count).map(|pixel| self.bring_into_picture(pixel))
    }

    fn bring_into_picture(&self, pixel: i32) -> i32 {
        if self.is_tiled {
            pixel.rem_euclid(self.picture_length)
        } else {
            pixel.min(self.picture_length - 1)
        }
    }
}

/// Works out the samples a row at a time. All rows read the same columns of the picture, so those
/// are found once, and the buffers are used again for each row.
struct RowSampler<'a> {
    subject: &'a Subject<'a>,
    /// The columns of the picture that are read.
    pixel_columns: Vec<i32>,
    /// For each of `pixel_columns`, the column of samples that it belongs to.
    sample_columns: Vec<usize>,
    /// For each of `pixel_columns`, its palette index in the row that was last read.
    indices: Vec<u8>,
    /// The colour of each palette index, ready for adding up, or `None` if it is clear.
    colors: [Option<Channels>; 256],
    /// An average for each column of samples. They are all empty between rows.
    averages: Vec<Average>,
}

impl<'a> RowSampler<'a> {
    fn new(subject: &'a Subject, x_axis: &AxisMapping, columns: &[DotRun]) -> Self {
        let mut pixel_columns = Vec::new();
        let mut sample_columns = Vec::new();
        for (sample_column, run) in columns.iter().enumerate() {
            for x in x_axis.pixels_to_read(run) {
                pixel_columns.push(x);
                sample_columns.push(sample_column);
            }
        }
        Self {
            subject,
            pixel_columns,
            sample_columns,
            indices: Vec::new(),
            colors: subject.dots_by_index.map(|dot| dot.color(&subject.dac).map(channels_of)),
            averages: vec![Average::default(); columns.len()],
        }
    }

    /// Sets each value to the dot of its one pixel. Values outside the picture are left alone.
    fn copy(&mut self, pixel_rows: impl Iterator<Item = i32>, values: &mut [Dot]) {
        let dots_by_index = &self.subject.dots_by_index;
        for y in pixel_rows {
            self.subject.read_row(y, &self.pixel_columns, &mut self.indices);
            for (&column, &index) in self.sample_columns.iter().zip(&self.indices) {
                values[column] = dots_by_index[usize::from(index)];
            }
        }
    }

    /// Sets each value to the average of its pixels in these rows of the picture.
    fn average(&mut self, pixel_rows: impl Iterator<Item = i32>, values: &mut [Dot]) {
        let averages = self.averages.as_mut_slice();
        for y in pixel_rows {
            self.subject.read_row(y, &self.pixel_columns, &mut self.indices);
            for (&column, &index) in self.sample_columns.iter().zip(&self.indices) {
                averages[column].add(self.colors[usize::from(index)]);
            }
        }
        for (value, average) in values.iter_mut().zip(averages) {
            *value = std::mem::take(average).to_dot();
        }
    }
}

/// Red, green and blue, in numbers that are wide enough for sums.
type Channels = [u32; 3];

fn channels_of(Rgb(bytes): Rgb) -> Channels {
    bytes.map(u32::from)
}

/// The running total of the pixels under one dot of a reduced view.
#[derive(Clone, Copy, Default)]
struct Average {
    /// The sum of the opaque pixels.
    sum: Channels,
    opaque_count: u32,
    clear_count: u32,
}

impl Average {
    /// Counts a pixel, which is clear if it has no colour.
    fn add(&mut self, color: Option<Channels>) {
        let Some(color) = color else {
            self.clear_count += 1;
            return;
        };
        self.sum = std::array::from_fn(|channel| self.sum[channel] + color[channel]);
        self.opaque_count += 1;
    }

    /// The mean of the opaque pixels, unless most of the pixels are clear.
    fn to_dot(self) -> Dot {
        let Self { sum, opaque_count, clear_count } = self;
        if opaque_count == 0 && clear_count == 0 {
            return Dot::OUTSIDE;
        }
        if opaque_count < clear_count {
            return Dot::CLEAR;
        }
        let rounded_mean = |total: u32| ((total + opaque_count / 2) / opaque_count) as u8;
        Rgb(sum.map(rounded_mean)).into()
    }
}
