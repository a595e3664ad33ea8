//! Writing an image in the sixel format.
//!
//! The image is cut into bands of six rows. A *sixel* is one column of a band, written as one
//! character whose six bits say which pixels get the present colour. So a band takes one pass from
//! left to right for each of its colours.

use std::cmp::Reverse;
use std::io::Write;

use crate::terminal::graphics::indexed::IndexedImage;

/// Starts an image. The 1 asks that pixels which no colour sets stay as they are.
const START_IMAGE: &str = "\x1bP;1q";
/// Declares the pixels to be square. The width and the height follow.
const SQUARE_PIXELS: &str = "\"1;1;";
const END_IMAGE: &[u8] = b"\x1b\\";
/// Goes back to the left edge, for another pass over the same band.
const RESTART_BAND: u8 = b'$';
/// Goes to the left edge of the next band.
const NEXT_BAND: u8 = b'-';
/// The character of a sixel with no bits set. The bits of any other are added to it.
const EMPTY_SIXEL: u8 = b'?';

const BAND_HEIGHT: usize = 6;
/// Up to this many equal sixels take no more bytes in full than with a repeat count.
const MAX_UNCOUNTED_RUN: usize = 3;

/// An image has more than 256 colours, which is as many as some terminals have registers for.
pub struct TooManyColors;

/// Writes an image of `0xRRGGBB` pixels, which appears at the cursor. On an error nothing is
/// written.
pub fn write_image(pixels: &[u32], width: usize, out: &mut Vec<u8>) -> Result<(), TooManyColors> {
    let image = IndexedImage::new(pixels, width).ok_or(TooManyColors)?;
    let height = pixels.len() / width;
    _ = write!(out, "{START_IMAGE}{SQUARE_PIXELS}{width};{height}");

    let mut writer = BandWriter::new(&image.colors, width);
    for (band_number, band) in image.indices.chunks(BAND_HEIGHT * width).enumerate() {
        if band_number > 0 {
            out.push(NEXT_BAND);
        }
        writer.write_band(band, out);
    }
    out.extend(END_IMAGE);
    Ok(())
}

/// Writes the bands of one image.
struct BandWriter<'a> {
    colors: &'a [u32],
    width: usize,
    /// For each colour, whether it has been loaded into the register of the same number.
    is_defined: Vec<bool>,
    /// For each colour, a row of `width` sixels. It is all zeros between two bands.
    sixels: Vec<u8>,
}

impl<'a> BandWriter<'a> {
    fn new(colors: &'a [u32], width: usize) -> Self {
        let is_defined = vec![false; colors.len()];
        let sixels = vec![0; colors.len() * width];
        Self { colors, width, is_defined, sixels }
    }

    /// Writes up to six rows of indices.
    fn write_band(&mut self, band: &[u8], out: &mut Vec<u8>) {
        let indices = self.separate_colors(band);

        // For each column, the pixels whose own colour has not had its pass yet.
        let row_count = band.len() / self.width;
        let all_rows = (1 << row_count) - 1;
        let mut unfinished = vec![all_rows; self.width];

        for (pass, index) in indices.into_iter().enumerate() {
            if pass > 0 {
                out.push(RESTART_BAND);
            }
            self.select_color(index, out);
            let sixels = &mut self.sixels[index * self.width..][..self.width];
            write_pass(sixels, &unfinished, out);
            for (unfinished, sixel) in unfinished.iter_mut().zip(sixels) {
                *unfinished &= !*sixel;
                *sixel = 0;
            }
        }
    }

    /// Sets the bit of each pixel in the sixels of its colour. Returns the indices that occur in
    /// the band, the most frequent first.
    fn separate_colors(&mut self, band: &[u8]) -> Vec<usize> {
        let width = self.width;
        let sixels = self.sixels.as_mut_slice();
        let mut pixel_counts = vec![0usize; self.colors.len()];
        for (y, row) in band.chunks(width).enumerate() {
            for (x, &index) in row.iter().enumerate() {
                let index = usize::from(index);
                sixels[index * width + x] |= 1 << y;
                pixel_counts[index] += 1;
            }
        }

        let mut indices: Vec<usize> =
            (0..self.colors.len()).filter(|&index| pixel_counts[index] > 0).collect();
        indices.sort_by_key(|&index| Reverse(pixel_counts[index]));
        indices
    }

    /// Makes a colour the present one, after defining it if this is its first use.
    fn select_color(&mut self, index: usize, out: &mut Vec<u8>) {
        if !self.is_defined[index] {
            self.is_defined[index] = true;
            let [_, red, green, blue] = self.colors[index].to_be_bytes().map(to_percent);
            // The 2 says that the colour is given as RGB.
            _ = write!(out, "#{index};2;{red};{green};{blue}");
        }
        _ = write!(out, "#{index}");
    }
}

/// Sixel gives each channel in percent, which is why its colours are not exact.
fn to_percent(channel: u8) -> u32 {
    (u32::from(channel) * 100 + 127) / 255
}

/// Writes the pass of one colour, which must set the bits in `own`.
///
/// It may also set any bits that are `unfinished`, since later passes paint over them. That makes
/// for far longer runs of equal sixels.
fn write_pass(own: &[u8], unfinished: &[u8], out: &mut Vec<u8>) {
    let Some(last_column) = own.iter().rposition(|&bits| bits != 0) else { return };
    let mut x = 0;
    while x <= last_column {
        // A run goes on for as long as all its columns allow the bits that any of them requires.
        let run_start = x;
        let mut required = 0;
        let mut allowed = u8::MAX;
        while x <= last_column {
            let next_required = required | own[x];
            let next_allowed = allowed & unfinished[x];
            if next_required & !next_allowed != 0 {
                break;
            }
            required = next_required;
            allowed = next_allowed;
            x += 1;
        }
        write_run(required, x - run_start, out);
    }
}

fn write_run(bits: u8, count: usize, out: &mut Vec<u8>) {
    let sixel = EMPTY_SIXEL + bits;
    if count <= MAX_UNCOUNTED_RUN {
        out.extend(std::iter::repeat_n(sixel, count));
    } else {
        _ = write!(out, "!{count}{}", char::from(sixel));
    }
}
