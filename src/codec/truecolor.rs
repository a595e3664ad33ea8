//! Giving a palette to a picture that has none.

use std::collections::HashMap;

use super::Reading;
use super::palettes::strips;
use super::text::count;
use crate::color::dither::{self, Dither};
use crate::color::quantise;
use crate::color::remap::Target;
use crate::picture::{Bitmap, Depth, Document, Palette, Rgb, Size};

/// The name of the format, if the file had no indices.
pub(super) const KEPT_TRUECOLOR: &str = "truecolor";

/// Red, green, blue and opacity.
pub(super) type Rgba = [u8; 4];

pub(super) struct Truecolor {
    size: Size,
    pixels: Vec<Rgba>,
}

/// None for a pixel that is more clear than opaque.
pub(super) fn color_of([red, green, blue, alpha]: Rgba) -> Option<Rgb> {
    (alpha >= 128).then_some(Rgb([red, green, blue]))
}

impl Truecolor {
    pub fn from_fn(size: Size, pixel: impl Fn(usize, usize) -> Rgba) -> Self {
        let mut pixels = Vec::with_capacity(size.area());
        (0..size.height() as usize)
            .for_each(|y| pixels.extend((0..size.width() as usize).map(|x| pixel(x, y))));
        Self { size, pixels }
    }

    /// The colours that a document's first frame shows.
    pub fn of(document: &Document) -> Self {
        let bitmap = document.flatten(0);
        Self::from_fn(document.size(), |x, y| {
            let index = bitmap.row(y as i32)[x];
            let [red, green, blue] = document.palette[index].0;
            [red, green, blue, if Some(index) == document.transparent() { 0 } else { 255 }]
        })
    }

    /// Many programs leave a fourth channel at zero, and do not mean an invisible picture.
    pub fn ignoring_empty_alpha(mut self) -> Self {
        if self.pixels.iter().all(|pixel| pixel[3] == 0) {
            self.pixels.iter_mut().for_each(|pixel| pixel[3] = 255);
        }
        self
    }

    /// An indexed picture: exact if the colours fit and nothing else is asked for.
    pub fn index(mut self, reading: &mut Reading) -> Document {
        reading.was_truecolor = true;
        if let Some(size) = reading.options.fit.filter(|&size| size != self.size) {
            reading.alter(format!("scaled from {} to {size}", self.size));
            self = self.fitted(size);
        }
        let (palette, transparent, bitmap) =
            index_all(self.size, &self.pixels, reading.options.dither, reading);
        let mut document = Document::new(bitmap, palette);
        document.meta.transparent = transparent;
        strips::note(&mut document);
        document
    }

    /// The middle of the picture in the shape of `size`, with each new pixel the average of those it covers.
    fn fitted(&self, size: Size) -> Self {
        let ((width, height), (new_width, new_height)) = (self.size.signed(), size.signed());
        let step = (f64::from(width) / f64::from(new_width))
            .min(f64::from(height) / f64::from(new_height));
        let covered = |place: usize, old: i32, new: i32| {
            let edge =
                |place: usize| (f64::from(old) - step * f64::from(new)) / 2.0 + step * place as f64;
            let first = (edge(place) as usize).min(old as usize - 1);
            first..(edge(place + 1) as usize).clamp(first + 1, old as usize)
        };
        Self::from_fn(size, |x, y| {
            let (mut sum, mut total) = ([0u64; 4], 0);
            for row in covered(y, height, new_height) {
                for pixel in &self.pixels[row * width as usize..][covered(x, width, new_width)] {
                    (0..3).for_each(|channel| {
                        sum[channel] += u64::from(pixel[channel]) * u64::from(pixel[3])
                    });
                    (sum[3], total) = (sum[3] + u64::from(pixel[3]), total + 1);
                }
            }
            std::array::from_fn(|channel| if channel == 3 { sum[3] / total } else { (sum[channel] + sum[3] / 2) / sum[3].max(1) } as u8)
        })
    }
}

/// A palette for some pixels, its transparent index, and their indices.
pub(super) fn index_all(
    size: Size,
    pixels: &[Rgba],
    how: Dither,
    reading: &mut Reading,
) -> (Palette, Option<u8>, Bitmap) {
    let options = reading.options;
    reading.colors_settled = true;
    if pixels.iter().any(|pixel| !matches!(pixel[3], 0 | 255)) {
        reading.lose_alpha();
    }
    let most = options.colors.unwrap_or(256);
    if options.palette.is_none()
        && let Some((palette, transparent, indices)) = exact(pixels, most)
    {
        let snapped = options.depth.map_or_else(
            || palette.clone(),
            |depth| palette.colors().iter().map(|&color| depth.snap(color)).collect(),
        );
        if snapped != palette {
            reading.alter("the colours were rounded to the depth asked for");
        }
        return (snapped, transparent, Bitmap::from_pixels(size, indices));
    }

    let has_clear = pixels.iter().any(|&pixel| color_of(pixel).is_none());
    let opaque = pixels.iter().filter_map(|&pixel| color_of(pixel));
    let palette = options.palette.clone().unwrap_or_else(|| {
        quantise::palette(
            opaque,
            most - usize::from(has_clear),
            options.depth.unwrap_or(Depth::VGA),
        )
    });
    let mut target = Target { palette, clear: None, reserved: options.reserved };
    if has_clear {
        let (mut matcher, mut needed) = (target.matcher(), [0; 256]);
        for color in pixels
            .iter()
            .filter_map(|&pixel| color_of(pixel))
            .filter(|_| target.palette.len() == 256)
        {
            needed[usize::from(matcher.nearest(color))] += 1;
        }
        target.choose_clear(&needed, None);
    }
    let (mut matcher, Target { palette, clear: transparent, .. }) = (target.matcher(), target);
    let bitmap = dither::map(
        size,
        |place| color_of(pixels[place]),
        &mut matcher,
        transparent.unwrap_or(0),
        how,
    );
    let how = if options.palette.is_some() { "remapped" } else { "quantised" };
    reading.alter(format!("{how} to {}", count(palette.len(), "colour")));
    (palette, transparent, bitmap)
}

/// Whether numbering the colours as they appear gives these indices, and all of the palette.
pub(super) fn is_in_order_of_appearance(indices: &[u8], palette: &Palette) -> bool {
    let seen = indices
        .iter()
        .map(|&index| usize::from(index))
        .try_fold(0, |seen, index| (index <= seen).then(|| seen.max(index + 1)));
    seen == Some(palette.len())
}

/// Numbers the colours as they appear, unless there are more than `most`.
fn exact(pixels: &[Rgba], most: usize) -> Option<(Palette, Option<u8>, Vec<u8>)> {
    let (mut known, mut colors) = (HashMap::new(), Vec::new());
    // Hashing every pixel properly would take longer than decoding it.
    let mut recent = [None; 1024];
    let mut indices = Vec::with_capacity(pixels.len());
    for &pixel in pixels {
        let slot =
            &mut recent[(u32::from_le_bytes(pixel).wrapping_mul(0x9E37_79B1) >> 22) as usize];
        let index = match *slot {
            Some((seen, index)) if seen == pixel => index,
            _ => *known.entry(color_of(pixel)).or_insert_with(|| {
                colors.push(Rgb([pixel[0], pixel[1], pixel[2]]));
                (colors.len() - 1) as u8
            }),
        };
        if colors.len() > most {
            return None;
        }
        *slot = Some((pixel, index));
        indices.push(index);
    }
    Some((colors.into(), known.get(&None).copied(), indices))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::{Format, ReadOptions, decode, decode_with, encode};
    use crate::picture::Point;

    fn png(size: Size, pixel: impl Fn(Point) -> Rgba) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, size.width(), size.height());
        encoder.set_color(png::ColorType::Rgba);
        encoder
            .write_header()
            .unwrap()
            .write_image_data(&size.bounds().points().flat_map(pixel).collect::<Vec<_>>())
            .unwrap();
        file
    }

    #[test]
    fn up_to_256_colours_are_exact() {
        let read =
            decode(&png(Size::fixed(16, 16), |Point { x, y }| [x as u8, y as u8, 1, 255])).unwrap();
        assert!(!read.altered && read.warnings.is_empty() && read.document.transparent().is_none());
        assert_eq!(
            (read.document.palette[255], read.document.flatten(0).pixels()[255]),
            (Rgb([15, 15, 1]), 255)
        );
    }

    #[test]
    fn more_are_quantised_closely_and_the_user_is_told() {
        let color = |Point { x, y }| [2 * x as u8, 2 * y as u8, 99, 255];
        let read = decode(&png(Size::fixed(128, 128), color)).unwrap();
        assert!(
            read.altered && read.warnings[0].starts_with("quantised to 2"),
            "{:?}",
            read.warnings
        );
        let error = |point| {
            (0..3)
                .map(|channel| {
                    u32::from(
                        read.document.palette[read.document.shown_at(0, point)].0[channel]
                            .abs_diff(color(point)[channel]),
                    )
                })
                .sum::<u32>()
        };
        assert!(read.document.size().bounds().points().map(error).sum::<u32>() < 14 * 128 * 128);
        assert!(encode(&read.document, Format::PKM).unwrap().warnings.is_empty());
    }

    #[test]
    fn alpha_becomes_one_transparent_index() {
        let read = decode(&png(Size::fixed(4, 1), |point| {
            [point.x as u8, 0, 0, [255, 0, 100, 200][point.x as usize]]
        }))
        .unwrap();
        read.document.flatten(0).assert_art(".112");
        assert_eq!((read.document.transparent(), read.altered), (Some(1), true));
    }

    #[test]
    fn a_size_and_a_palette_can_be_asked_for() {
        let options = ReadOptions {
            fit: Some(Size::fixed(2, 1)),
            palette: Some(Palette::ega()),
            ..ReadOptions::default()
        };
        let file = png(Size::fixed(8, 2), |point| {
            [[255, 0, 0, 255], [0, 0, 160, 255], [0, 180, 0, 255], [255; 4]][point.x as usize / 2]
        });
        decode_with(&file, &options).unwrap().document.flatten(0).assert_art("12");
    }
}
