//! Encoding a PCX. It gets the layout that the user asks for, or else the layout of the file that
//! it came from, for as long as the picture fits that.

use std::ops::ControlFlow;

use super::header::{Header, Layout};
use super::runs::Packer;
use super::{HEADER_KEY, PALETTE_MARKER_KEY, palette};
use crate::codec::appearance::is_in_order_of_appearance;
use crate::codec::truecolor::{OPAQUE, TRANSPARENT};
use crate::codec::{EncodeContext, Feature, Result, bits, parallel, unfit};
use crate::picture::{Bitmap, Depth, Document, Palette, Rgb};

/// The rows are packed in bands of about this many pixels, which are shared out among threads.
const PIXELS_PER_BAND: usize = 1 << 17;

pub(super) fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    let bitmap = context.bitmap();
    let header = choose_header(context, &bitmap)?;
    let layout = header.layout()?;

    // Reading a truecolor file numbers its colours in order of appearance.
    if layout.is_truecolor() && !is_in_order_of_appearance(bitmap.pixels(), &document.palette) {
        context.warn_lost(
            Feature::Indices,
            "a truecolor PCX keeps the colours, but not their indices",
        );
    }
    context.capabilities.transparency = layout == Layout::RGBA;

    // Reserving too much costs nothing while its pages are untouched, but growing would copy.
    let mut file = Vec::with_capacity(bitmap.pixels().len() * 3 / 2 + 1024);
    file.extend(header.to_bytes());
    RowEncoder::new(&header, layout, document).write_rows(&bitmap, &mut file);
    if layout == Layout::VGA {
        write_trailer(document, &mut file);
    }
    Ok(file)
}

/// Makes the header, starting from that of the file that the picture came from if there is one.
fn choose_header(context: &mut EncodeContext, bitmap: &Bitmap) -> Result<Header> {
    let document = context.document;
    let original = document.meta.opaque_chunks.get(HEADER_KEY);
    let mut header = match original {
        Some(bytes) => Header::read(bytes)?,
        None => Header::new(),
    };
    header.set_screen(document.meta.screen);

    if let Some(requested) = context.options.layout {
        return header_for_requested_layout(context, &header, requested.into(), bitmap);
    }
    if original.is_some() {
        if let Some(header) = header_for_original_layout(&header, &document.palette, bitmap) {
            return Ok(header);
        }
        context.warn("the picture no longer fits its PCX layout, and now has 8 bits per pixel");
    }
    Ok(header.with_shape(bitmap.size(), Layout::VGA))
}

fn header_for_requested_layout(
    context: &mut EncodeContext,
    header: &Header,
    layout: Layout,
    bitmap: &Bitmap,
) -> Result<Header> {
    let palette = &context.document.palette;
    if let Some(color_count) = layout.colors_in_header() {
        context.check_color_limit(bitmap, color_count)?;
    }
    let is_black_and_white = palette[0] == Rgb::BLACK && palette[1] == Rgb::WHITE;
    if layout.bits_per_pixel() == 1 && !is_black_and_white {
        context.warn("most other programs show a 1-bit PCX in black and white");
    }
    header_for_layout(header, layout, palette, bitmap).ok_or_else(|| {
        unfit("this palette would be mistaken for CGA settings; use the 4-bit layout")
    })
}

/// Returns `None` if the picture no longer fits the layout that `header` has.
fn header_for_original_layout(
    header: &Header,
    palette: &Palette,
    bitmap: &Bitmap,
) -> Option<Header> {
    let layout = header.layout().ok()?;
    if layout.colors_in_header().is_some_and(|color_count| palette.len() > color_count) {
        return None;
    }
    header_for_layout(header, layout, palette, bitmap)
}

/// Adapts `header` to a layout, or returns `None` if the picture would not read back from that.
/// Some palettes of two or four colours would not, because they look like CGA settings.
fn header_for_layout(
    header: &Header,
    layout: Layout,
    palette: &Palette,
    bitmap: &Bitmap,
) -> Option<Header> {
    let size = bitmap.size();
    let mut header = header.with_shape(size, layout);
    let Some(color_count) = layout.colors_in_header() else { return Some(header) };
    if usize::from(bitmap.highest_index()) >= color_count {
        return None;
    }

    let palette_reads_back = |header: &Header| {
        let read = palette::from_header(header, size, color_count).unwrap_or_else(Palette::ega);
        read.to_bytes(color_count, Depth::FULL) == palette.to_bytes(color_count, Depth::FULL)
    };
    // The colour map is left alone if it is still right, since it may hold CGA settings.
    if !palette_reads_back(&header) {
        header.set_colormap(&palette.to_bytes(16, Depth::FULL));
    }
    palette_reads_back(&header).then_some(header)
}

/// Writes the 256-colour palette. A file from the Genus toolkit keeps its six bits per channel for
/// as long as they are exact.
fn write_trailer(document: &Document, file: &mut Vec<u8>) {
    let was_genus =
        document.meta.opaque_chunks.get(PALETTE_MARKER_KEY) == Some(&[palette::GENUS_MARKER]);
    let colors = document.palette.colors();
    if was_genus && colors.iter().all(|&color| Depth::VGA.snap(color) == color) {
        file.push(palette::GENUS_MARKER);
        file.extend(document.palette.to_bytes(256, Depth::VGA));
    } else {
        file.push(palette::MARKER);
        file.extend(document.palette.to_bytes(256, Depth::FULL));
    }
}

/// Turns rows of indices into the lines of a file.
struct RowEncoder {
    layout: Layout,
    stride: usize,
    is_compressed: bool,
    /// The red, green, blue and alpha of each index, for the truecolor layouts.
    channels: [[u8; 4]; 256],
}

impl RowEncoder {
    fn new(header: &Header, layout: Layout, document: &Document) -> Self {
        let channels = std::array::from_fn(|index| {
            let index = index as u8;
            let Rgb([red, green, blue]) = document.palette[index];
            let alpha = if Some(index) == document.transparent() { TRANSPARENT } else { OPAQUE };
            [red, green, blue, alpha]
        });
        Self { layout, stride: header.stride(), is_compressed: header.is_compressed(), channels }
    }

    /// Appends all the rows of a bitmap to `file`.
    fn write_rows(&self, bitmap: &Bitmap, file: &mut Vec<u8>) {
        let width = bitmap.width();
        let band_length = PIXELS_PER_BAND.next_multiple_of(width);
        let bands: Vec<&[u8]> = bitmap.pixels().chunks(band_length).collect();
        parallel::map_in_order(
            &bands,
            |band| self.encode_band(band, width),
            |_, encoded| {
                file.extend(encoded);
                ControlFlow::Continue(())
            },
        );
    }

    /// Encodes some whole rows of `width` pixels.
    fn encode_band(&self, band: &[u8], width: usize) -> Vec<u8> {
        let mut line = vec![0; self.stride];
        let mut packer = Packer::new(self.stride);
        let mut encoded = Vec::with_capacity(2 * band.len());
        for row in band.chunks(width) {
            for plane in 0..usize::from(self.layout.planes) {
                self.fill_line(row, plane, &mut line);
                if self.is_compressed {
                    packer.pack(&line, &mut encoded);
                } else {
                    encoded.extend(&line);
                }
            }
        }
        encoded
    }

    /// Writes one plane of a row into `line`. The padding at its end is left at zero.
    fn fill_line(&self, row: &[u8], plane: usize, line: &mut [u8]) {
        match self.layout {
            Layout::BGR => {
                let (pixels, _padding) = line.as_chunks_mut::<3>();
                for (pixel, &index) in pixels.iter_mut().zip(row) {
                    let [red, green, blue, _] = self.channels[usize::from(index)];
                    *pixel = [blue, green, red];
                }
            }
            Layout::RGB | Layout::RGBA => {
                for (byte, &index) in line.iter_mut().zip(row) {
                    *byte = self.channels[usize::from(index)][plane];
                }
            }
            Layout { bits, planes: 1 } => bits::pack(row, bits, line),
            _ => bits::split_plane(row, plane, line),
        }
    }
}
