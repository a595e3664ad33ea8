//! Decoding a PCX.

use super::header::{self, Header, Layout};
use super::palette::{self, Trailer};
use super::runs::{self, Counts};
use super::{HEADER_KEY, PALETTE_MARKER_KEY};
use crate::codec::truecolor::OPAQUE;
use crate::codec::{DecodeContext, Result, Truecolor, bits, damaged};
use crate::picture::{Bitmap, Document, Palette, Size};

pub(super) fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut header = Header::read(bytes)?;
    let (scanlines, rest) = Scanlines::read(&header, &bytes[header::LENGTH..], context)?;
    let Scanlines { size, layout, .. } = scanlines;

    let mut document;
    if layout.is_truecolor() {
        document = scanlines.to_truecolor().ignoring_empty_alpha().into_indexed(context);
        if context.is_altered() {
            // A picture that had to be reduced to a palette is saved as an indexed one.
            header = header.with_shape(size, Layout::VGA);
        }
    } else if let Some(color_count) = layout.colors_in_header() {
        let palette = read_header_palette(&header, size, color_count, context);
        document = Document::new(scanlines.into_bitmap(), palette);
    } else {
        let trailer = read_trailer(rest, context);
        document = Document::new(scanlines.into_bitmap(), trailer.palette);
        document.meta.opaque_chunks.set(PALETTE_MARKER_KEY, &[trailer.marker]);
    }

    document.meta.screen = header.screen();
    document.meta.opaque_chunks.set(HEADER_KEY, &header.to_bytes());
    Ok(document)
}

/// The palette in the header, or else the EGA colours with a warning.
fn read_header_palette(
    header: &Header,
    size: Size,
    color_count: usize,
    context: &mut DecodeContext,
) -> Palette {
    if let Some(palette) = palette::from_header(header, size, color_count) {
        return palette;
    }
    context.warn("this PCX version has no palette, so the EGA colours are shown");
    Palette::ega().colors()[..color_count].iter().copied().collect()
}

/// The palette after the pixels, or else greys with a warning.
fn read_trailer(rest: &[u8], context: &mut DecodeContext) -> Trailer {
    if let Some(trailer) = Trailer::find(rest) {
        return trailer;
    }
    // The palette is the last thing in the file, so it may not have been written yet.
    context.is_truncated = true;
    context.warn("the file has no palette, so greys are shown");
    Trailer { marker: palette::MARKER, palette: Palette::greys(256) }
}

/// The unpacked rows of a picture. Each row has a line of `stride` bytes for each plane.
struct Scanlines {
    size: Size,
    layout: Layout,
    stride: usize,
    /// This has fewer rows than the picture if the file is truncated.
    bytes: Vec<u8>,
}

impl Scanlines {
    /// Unpacks the rows as far as the data goes, and returns them with the data that is left.
    fn read<'a>(
        header: &Header,
        data: &'a [u8],
        context: &mut DecodeContext,
    ) -> Result<(Self, &'a [u8])> {
        let size = header.size()?;
        let layout = header.layout()?;
        let stride = header.stride();
        let min_stride = layout.min_stride(size);
        if stride < min_stride {
            return Err(damaged(format!(
                "the PCX has {stride} bytes per line, but its width needs {min_stride}"
            )));
        }

        // Only as many rows are allocated as the data could fill.
        let row_length = stride * usize::from(layout.planes);
        let max_expansion = if header.is_compressed() { runs::MAX_EXPANSION } else { 1 };
        let max_length = data.len().saturating_mul(max_expansion);
        context.check_enough_data(size, max_length / row_length)?;
        let row_count = max_length.div_ceil(row_length).min(size.height() as usize);
        let mut bytes = vec![0; row_length * row_count];

        let counts = if header.is_compressed() {
            runs::unpack(data, &mut bytes)
        } else {
            let length = data.len().min(bytes.len());
            bytes[..length].copy_from_slice(&data[..length]);
            Counts { read: length, written: length }
        };
        context.check_rows_found(size, counts.written / row_length)?;
        Ok((Self { size, layout, stride, bytes }, &data[counts.read..]))
    }

    /// The bytes that one row takes, in all its planes.
    fn row_length(&self) -> usize {
        self.stride * usize::from(self.layout.planes)
    }

    fn to_truecolor(&self) -> Truecolor {
        let Self { size, layout, stride, .. } = *self;
        let row_length = self.row_length();
        Truecolor::from_fn(size, |x, y| {
            let byte =
                |offset: usize| self.bytes.get(y * row_length + offset).copied().unwrap_or(0);
            let plane = |plane: usize| byte(plane * stride + x);
            match layout {
                Layout::BGR => [byte(3 * x + 2), byte(3 * x + 1), byte(3 * x), OPAQUE],
                Layout::RGBA => [plane(0), plane(1), plane(2), plane(3)],
                _ => [plane(0), plane(1), plane(2), OPAQUE],
            }
        })
    }

    fn into_bitmap(self) -> Bitmap {
        // With a byte for each pixel and no padding, the bytes need not be copied.
        if self.layout == Layout::VGA && self.stride == self.size.width() as usize {
            return Bitmap::from_pixels(self.size, self.bytes);
        }

        let mut bitmap = Bitmap::new(self.size, 0);
        for (row, lines) in bitmap.rows_mut().zip(self.bytes.chunks(self.row_length())) {
            if self.layout.planes == 1 {
                bits::unpack(lines, self.layout.bits, row);
            } else {
                for (plane, line) in lines.chunks(self.stride).enumerate() {
                    bits::merge_plane(line, plane, row);
                }
            }
        }
        bitmap
    }
}
