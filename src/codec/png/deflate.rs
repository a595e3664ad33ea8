//! Filtering and compressing the pixels of a PNG, line by line, so that the work can be stopped.
//!
//! The png crate's `write_image_data` compresses a whole picture without touching its writer, so it
//! has no place for a cancel point. Its `StreamWriter` does, but it makes a different and slightly
//! longer file. The bytes that are made here are the same as those of `write_image_data`.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;

use crate::task;

/// The byte at the start of a line that is not filtered.
const NO_FILTER: u8 = 0;

/// Turns the lines of a picture into the content of its IDAT chunk.
pub(super) struct Deflater {
    zlib: ZlibEncoder<Vec<u8>>,
    filter: Option<AdaptiveFilter>,
}

impl Deflater {
    /// A deflater that compresses each line as it is.
    pub fn unfiltered() -> Self {
        Self { zlib: ZlibEncoder::new(Vec::new(), Compression::default()), filter: None }
    }

    /// A deflater that first applies the most promising filter to each line of `width` pixels.
    pub fn filtered(width: usize, bytes_per_pixel: usize) -> Self {
        Self { filter: Some(AdaptiveFilter::new(width, bytes_per_pixel)), ..Self::unfiltered() }
    }

    /// Compresses the next line. This is a cancel point.
    pub fn push_line(&mut self, line: &[u8]) -> io::Result<()> {
        task::cancel_point(line.len());
        let (filter_type, bytes) = match &mut self.filter {
            Some(filter) => filter.apply_best(line),
            None => (NO_FILTER, line),
        };
        self.zlib.write_all(&[filter_type])?;
        self.zlib.write_all(bytes)
    }

    pub fn finish(self) -> io::Result<Vec<u8>> {
        self.zlib.finish()
    }
}

/// A way to predict each byte from those to its left and above it, so that only the difference is
/// stored. Its number is the byte at the start of a line that uses it.
#[derive(Clone, Copy)]
enum Filter {
    Sub = 1,
    Up = 2,
    Average = 3,
    Paeth = 4,
}

/// Chooses a filter for each line, by trying them all.
struct AdaptiveFilter {
    bytes_per_pixel: usize,
    /// The line being filtered, after a pixel of zeros that serves as the first one's neighbour.
    current: Vec<u8>,
    /// The line before, padded in the same way. At the top of the picture, it is all zeros.
    previous: Vec<u8>,
    /// The result of the filter that is being tried.
    candidate: Vec<u8>,
    /// The result of the best filter so far.
    best: Vec<u8>,
}

impl AdaptiveFilter {
    fn new(width: usize, bytes_per_pixel: usize) -> Self {
        let line_length = width * bytes_per_pixel;
        Self {
            bytes_per_pixel,
            current: vec![0; bytes_per_pixel + line_length],
            previous: vec![0; bytes_per_pixel + line_length],
            candidate: vec![0; line_length],
            best: vec![0; line_length],
        }
    }

    /// Filters the next line. Returns the number of the filter that leaves the smallest
    /// differences, and those differences.
    fn apply_best(&mut self, line: &[u8]) -> (u8, &[u8]) {
        std::mem::swap(&mut self.previous, &mut self.current);
        self.current[self.bytes_per_pixel..].copy_from_slice(line);

        // The order of the filters and the breaking of ties are those of the png crate.
        let mut best_filter = Filter::Up;
        let mut lowest_cost = u32::MAX;
        for filter in [Filter::Up, Filter::Sub, Filter::Average, Filter::Paeth] {
            self.try_filter(filter);
            let cost = sum_of_magnitudes(&self.candidate);
            if cost <= lowest_cost {
                best_filter = filter;
                lowest_cost = cost;
                std::mem::swap(&mut self.best, &mut self.candidate);
            }
            if cost == 0 {
                break;
            }
        }
        (best_filter as u8, &self.best)
    }

    /// Filters the current line into `self.candidate`.
    fn try_filter(&mut self, filter: Filter) {
        match filter {
            Filter::Sub => self.subtract_predictions(|left, _, _| left),
            Filter::Up => self.subtract_predictions(|_, above, _| above),
            Filter::Average => self.subtract_predictions(|left, above, _| left.midpoint(above)),
            Filter::Paeth => self.subtract_predictions(paeth_predictor),
        }
    }

    /// `predict` is given the same channel of the pixels to the left, above, and above on the left.
    fn subtract_predictions(&mut self, predict: impl Fn(u8, u8, u8) -> u8) {
        // With slices of one length, the loop needs no bounds checks and can be vectorised.
        let differences = &mut self.candidate[..];
        let length = differences.len();
        let bytes = &self.current[self.bytes_per_pixel..][..length];
        let left = &self.current[..length];
        let above = &self.previous[self.bytes_per_pixel..][..length];
        let above_left = &self.previous[..length];
        for i in 0..length {
            differences[i] = bytes[i].wrapping_sub(predict(left[i], above[i], above_left[i]));
        }
    }
}

/// The neighbour that is closest to `left + above - above_left`. Ties go to the earlier parameter.
#[inline]
fn paeth_predictor(left: u8, above: u8, above_left: u8) -> u8 {
    let estimate = i16::from(left) + i16::from(above) - i16::from(above_left);
    let distance = |neighbor: u8| (estimate - i16::from(neighbor)).abs();
    let nearer_above = if distance(above) <= distance(above_left) { above } else { above_left };
    if distance(left) <= distance(above).min(distance(above_left)) { left } else { nearer_above }
}

/// Adds up the differences, each read as a signed byte and taken without its sign.
fn sum_of_magnitudes(differences: &[u8]) -> u32 {
    differences.iter().map(|&byte| u32::from(byte.cast_signed().unsigned_abs())).sum()
}
