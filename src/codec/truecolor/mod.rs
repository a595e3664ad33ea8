//! Giving a palette to a picture that has none.

use std::collections::HashMap;
use std::ops::Range;

use super::DecodeContext;
use super::palettes::strips;
use super::text::count;
use crate::color::dither::{self, Dither};
use crate::color::quantise;
use crate::color::remap::TargetPalette;
use crate::picture::{Bitmap, Depth, Document, Palette, Rgb, Size};
use crate::task;

/// The key of an opaque chunk that holds the name of the file's format, if the file was truecolor.
pub(super) const TRUECOLOR_SOURCE_KEY: &str = "truecolor";

/// Red, green, blue and alpha.
pub(super) type Rgba = [u8; 4];

/// The position of the alpha channel in an [`Rgba`].
const ALPHA: usize = 3;
/// The alpha of a pixel that is fully opaque.
pub(super) const OPAQUE: u8 = 255;
/// The alpha of a pixel that is fully transparent.
pub(super) const TRANSPARENT: u8 = 0;
/// A pixel with less alpha than this becomes transparent, and any other becomes opaque.
const ALPHA_THRESHOLD: u8 = 128;

/// How many pixels a pass over the picture handles between two cancel points.
const BATCH: usize = 1 << 14;

/// The colour of a pixel, or `None` if it is more transparent than opaque.
pub(super) fn color_of([red, green, blue, alpha]: Rgba) -> Option<Rgb> {
    if alpha >= ALPHA_THRESHOLD { Some(Rgb([red, green, blue])) } else { None }
}

/// A picture that has a colour for each pixel, and no palette.
pub(super) struct Truecolor {
    size: Size,
    pixels: Vec<Rgba>,
}

impl Truecolor {
    /// Makes a picture by calling `pixel_at(x, y)` for each pixel.
    pub fn from_fn(size: Size, pixel_at: impl Fn(usize, usize) -> Rgba) -> Self {
        let width = size.width() as usize;
        let mut pixels = Vec::with_capacity(size.area());
        for y in 0..size.height() as usize {
            task::cancel_point(width);
            pixels.extend((0..width).map(|x| pixel_at(x, y)));
        }
        Self { size, pixels }
    }

    /// The colours that the first frame of a document shows.
    pub fn from_document(document: &Document) -> Self {
        let bitmap = document.flatten(0);
        Self::from_fn(document.size(), |x, y| {
            let index = bitmap.row(y as i32)[x];
            let Rgb([red, green, blue]) = document.palette[index];
            let alpha = if Some(index) == document.transparent() { TRANSPARENT } else { OPAQUE };
            [red, green, blue, alpha]
        })
    }

    /// Makes the picture opaque if all of it is transparent. Many programs leave the fourth channel
    /// at zero, and do not mean the picture to be invisible.
    pub fn ignoring_empty_alpha(mut self) -> Self {
        if any_pixel(&self.pixels, |pixel| pixel[ALPHA] != TRANSPARENT) {
            return self;
        }
        for batch in self.pixels.chunks_mut(BATCH) {
            task::cancel_point(batch.len());
            for pixel in batch {
                pixel[ALPHA] = OPAQUE;
            }
        }
        self
    }

    /// Converts the picture to an indexed document. The colours are exact if they fit in a palette
    /// and the options ask for nothing else.
    pub fn into_indexed(mut self, context: &mut DecodeContext) -> Document {
        context.was_truecolor = true;
        if let Some(size) = context.options.fit
            && size != self.size
        {
            context.warn_altered(format!("scaled from {} to {size}", self.size));
            self = self.scaled_to_fill(size);
        }

        let dither = context.options.dither;
        let (palette, transparent, bitmap) = index_pixels(self.size, &self.pixels, dither, context);
        let mut document = Document::new(bitmap, palette);
        document.meta.transparent = transparent;
        strips::record_swatches(&mut document);
        document
    }

    /// Crops the middle of the picture to the proportions of `size`, and scales it to that size.
    /// Each new pixel is the average of the old ones that it covers.
    fn scaled_to_fill(&self, size: Size) -> Self {
        let step_across = f64::from(self.size.width()) / f64::from(size.width());
        let step_down = f64::from(self.size.height()) / f64::from(size.height());
        let step = step_across.min(step_down);
        let across = ScaledAxis::centered(self.size.width(), size.width(), step);
        let down = ScaledAxis::centered(self.size.height(), size.height(), step);

        let mut pixels = Vec::with_capacity(size.area());
        for y in 0..size.height() as usize {
            let rows = down.covered_by(y);
            task::cancel_point(rows.len() * across.old_length);
            for x in 0..size.width() as usize {
                pixels.push(self.average(across.covered_by(x), rows.clone()));
            }
        }
        Self { size, pixels }
    }

    /// The average of the pixels in a rectangle. Each colour is weighted by its alpha, so that the
    /// colours of transparent pixels do not show.
    fn average(&self, columns: Range<usize>, rows: Range<usize>) -> Rgba {
        let width = self.size.width() as usize;
        let pixel_count = (columns.len() * rows.len()) as u64;

        let mut color_sums = [0u64; 3];
        let mut alpha_sum = 0;
        for y in rows {
            for pixel in &self.pixels[y * width..][columns.clone()] {
                let alpha = u64::from(pixel[ALPHA]);
                for (sum, &level) in color_sums.iter_mut().zip(pixel) {
                    *sum += u64::from(level) * alpha;
                }
                alpha_sum += alpha;
            }
        }

        let rounded_mean = |sum: u64| ((sum + alpha_sum / 2) / alpha_sum.max(1)) as u8;
        let [red, green, blue] = color_sums.map(rounded_mean);
        [red, green, blue, (alpha_sum / pixel_count) as u8]
    }
}

/// How the pixels of a scaled picture lie over those of the old one, across or down.
struct ScaledAxis {
    old_length: usize,
    /// The number of old pixels that are cropped off at each end.
    margin: f64,
    /// The number of old pixels in each new one.
    step: f64,
}

impl ScaledAxis {
    fn centered(old_length: u32, new_length: u32, step: f64) -> Self {
        let margin = (f64::from(old_length) - step * f64::from(new_length)) / 2.0;
        Self { old_length: old_length as usize, margin, step }
    }

    /// The old pixels that the new pixel at `position` covers. There is always at least one.
    fn covered_by(&self, position: usize) -> Range<usize> {
        let edge = |position: usize| (self.margin + self.step * position as f64) as usize;
        let start = edge(position).min(self.old_length - 1);
        let end = edge(position + 1).clamp(start + 1, self.old_length);
        start..end
    }
}

/// Chooses a palette for some pixels, as the context's options ask. Returns the palette, its
/// transparent index if it needs one, and the index of each pixel.
pub(super) fn index_pixels(
    size: Size,
    pixels: &[Rgba],
    dither: Dither,
    context: &mut DecodeContext,
) -> (Palette, Option<u8>, Bitmap) {
    let options = context.options;
    context.color_options_applied = true;
    if any_pixel(pixels, |pixel| !matches!(pixel[ALPHA], TRANSPARENT | OPAQUE)) {
        context.warn_lost_alpha();
    }

    let max_colors = options.colors.unwrap_or(256);
    if options.palette.is_none()
        && let Some(exact) = number_colors(pixels, max_colors)
    {
        let palette = round_to_requested_depth(exact.palette, context);
        return (palette, exact.transparent, Bitmap::from_pixels(size, exact.indices));
    }

    let has_transparency = any_pixel(pixels, |pixel| color_of(pixel).is_none());
    let palette = match &options.palette {
        Some(palette) => palette.clone(),
        None => {
            let colors = pixels.iter().filter_map(|&pixel| color_of(pixel));
            let color_count = if has_transparency { max_colors - 1 } else { max_colors };
            quantise::choose_palette(colors, color_count, options.depth.unwrap_or(Depth::VGA))
        }
    };
    let mut target = TargetPalette { palette, transparent: None, reserved: options.reserved };
    if has_transparency {
        choose_transparent_index(&mut target, pixels);
    }

    let color_at = |offset: usize| color_of(pixels[offset]);
    let mut matcher = target.matcher();
    let bitmap =
        dither::to_indexed(size, color_at, &mut matcher, target.transparent.unwrap_or(0), dither);

    let verb = if options.palette.is_some() { "remapped" } else { "quantised" };
    context.warn_altered(format!("{verb} to {}", count(target.palette.len(), "colour")));
    (target.palette, target.transparent, bitmap)
}

/// Whether any pixel passes `test`. The search can be stopped.
fn any_pixel(pixels: &[Rgba], test: impl Fn(Rgba) -> bool) -> bool {
    for batch in pixels.chunks(BATCH) {
        task::cancel_point(batch.len());
        if batch.iter().any(|&pixel| test(pixel)) {
            return true;
        }
    }
    false
}

/// Rounds the colours to the depth in the options, if there is one, and warns if any has changed.
fn round_to_requested_depth(palette: Palette, context: &mut DecodeContext) -> Palette {
    let Some(depth) = context.options.depth else { return palette };
    let rounded: Palette = palette.colors().iter().map(|&color| depth.snap(color)).collect();
    if rounded != palette {
        context.warn_altered("the colours were rounded to the requested depth");
    }
    rounded
}

/// Gives the target a transparent index: a new entry if the palette has room for one, or else the
/// entry that the fewest pixels need.
fn choose_transparent_index(target: &mut TargetPalette, pixels: &[Rgba]) {
    let mut pixels_per_entry = [0; 256];
    let is_full = target.palette.len() == 256;
    if is_full {
        let mut matcher = target.matcher();
        for batch in pixels.chunks(BATCH) {
            task::cancel_point(batch.len());
            for color in batch.iter().filter_map(|&pixel| color_of(pixel)) {
                pixels_per_entry[usize::from(matcher.nearest(color))] += 1;
            }
        }
    }
    target.choose_transparent(&pixels_per_entry, None);
}

/// Pixels that have been given indices without changing any colour.
struct NumberedColors {
    palette: Palette,
    transparent: Option<u8>,
    indices: Vec<u8>,
}

/// The cache in [`number_colors`] has a slot for each number of this many bits.
const CACHE_BITS: u32 = 10;

/// Numbers the colours in order of appearance, or returns `None` if there are over `max_colors`.
/// All transparent pixels share one entry, which has the colour of the first of them.
fn number_colors(pixels: &[Rgba], max_colors: usize) -> Option<NumberedColors> {
    let mut colors = Vec::new();
    let mut index_of_color: HashMap<Option<Rgb>, u8> = HashMap::new();
    // Looking every pixel up in the map would take longer than decoding it.
    let mut cache: [Option<(Rgba, u8)>; 1 << CACHE_BITS] = [None; _];

    let mut indices = Vec::with_capacity(pixels.len());
    for batch in pixels.chunks(BATCH) {
        task::cancel_point(batch.len());
        for &pixel in batch {
            let slot = &mut cache[cache_slot(pixel)];
            let index = match *slot {
                Some((cached_pixel, index)) if cached_pixel == pixel => index,
                _ => *index_of_color.entry(color_of(pixel)).or_insert_with(|| {
                    let [red, green, blue, _] = pixel;
                    colors.push(Rgb([red, green, blue]));
                    (colors.len() - 1) as u8
                }),
            };
            if colors.len() > max_colors {
                return None;
            }
            *slot = Some((pixel, index));
            indices.push(index);
        }
    }

    let transparent = index_of_color.get(&None).copied();
    Some(NumberedColors { palette: colors.into(), transparent, indices })
}

/// A quick hash of a pixel, by Fibonacci hashing.
fn cache_slot(pixel: Rgba) -> usize {
    /// A prime close to 2³² divided by the golden ratio.
    const MULTIPLIER: u32 = 0x9E37_79B1;
    let hash = u32::from_le_bytes(pixel).wrapping_mul(MULTIPLIER);
    (hash >> (u32::BITS - CACHE_BITS)) as usize
}

#[cfg(test)]
mod tests;
