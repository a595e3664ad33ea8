//! Decoding a PNG.

use std::io::Cursor;

use png::{BitDepth, ColorType, DecodingError, Transformations};

use super::{BIT_DEPTH_KEY, chunks};
use crate::codec::bytes::MAX_DEFLATE_EXPANSION;
use crate::codec::cancellable::CancellableReader;
use crate::codec::{DecodeContext, Error, Result, Truecolor, bits, damaged};
use crate::picture::{Bitmap, Depth, Document, Palette, Size};
use crate::task;

type PngReader<'a> = png::Reader<CancellableReader<Cursor<&'a [u8]>>>;

pub(super) fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut reader = open(bytes, context)?;
    let scanlines = Scanlines::read(&mut reader, context)?;

    let info = reader.info();
    if info.bit_depth == BitDepth::Sixteen {
        context.warn_altered("the colours were reduced from 16 to 8 bits per channel");
    }
    if info.animation_control.is_some_and(|animation| animation.num_frames > 1) {
        context.warn_altered("only the first frame of the animated PNG was read");
    }

    let mut document = if samples_are_indices(info) {
        indexed_document(scanlines.to_bitmap(info.bit_depth), info)?
    } else {
        scanlines.to_truecolor().into_indexed(context)
    };
    // A greyscale file counts as truecolor here, since it has no palette either.
    context.was_truecolor = info.color_type != ColorType::Indexed;
    chunks::read(bytes, info.color_type, &mut document.meta);
    Ok(document)
}

/// Reads and checks all that comes before the pixels.
fn open<'a>(bytes: &'a [u8], context: &DecodeContext) -> Result<PngReader<'a>> {
    let mut decoder = png::Decoder::new(CancellableReader::new(Cursor::new(bytes)));
    // `chunks::read` deals with these itself.
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);

    let header = decoder.read_header_info().map_err(convert_error)?;
    let size = Size::new(header.width, header.height)?;
    let max_rows = bytes.len().saturating_mul(MAX_DEFLATE_EXPANSION) / header.raw_row_length();
    context.check_enough_data(size, max_rows)?;

    if !samples_are_indices(header) {
        // Each pixel then arrives as grey and alpha, or as RGBA, with a byte for each channel.
        decoder.set_transformations(Transformations::ALPHA | Transformations::STRIP_16);
    }
    decoder.read_info().map_err(convert_error)
}

/// Whether the samples can be used as indices. Greys of up to eight bits can.
fn samples_are_indices(info: &png::Info) -> bool {
    match info.color_type {
        ColorType::Indexed => true,
        ColorType::Grayscale => info.bit_depth != BitDepth::Sixteen,
        _ => false,
    }
}

/// The rows of a picture, as the png crate gives them.
struct Scanlines {
    size: Size,
    bytes: Vec<u8>,
    /// The number of bytes in each row.
    stride: usize,
}

impl Scanlines {
    /// Reads as much of the picture as the file has. The rest is left at zero.
    fn read(reader: &mut PngReader, context: &mut DecodeContext) -> Result<Self> {
        let size = Size::new(reader.info().width, reader.info().height)?;
        let too_large = || damaged("the PNG is too large for this computer");
        let stride = reader.output_line_size(size.width()).ok_or_else(too_large)?;
        let length = reader.output_buffer_size().ok_or_else(too_large)?;

        let mut bytes = vec![0; length];
        match reader.next_frame(&mut bytes) {
            Ok(_) => {}
            // The input is in memory, so the only possible I/O error is reaching its end.
            Err(DecodingError::IoError(_)) => {
                context.warn_truncated("the file is truncated: part of the picture is missing");
            }
            Err(error) => return Err(convert_error(error)),
        }
        Ok(Self { size, bytes, stride })
    }

    fn to_bitmap(&self, bit_depth: BitDepth) -> Bitmap {
        let mut bitmap = Bitmap::new(self.size, 0);
        for (row, line) in bitmap.rows_mut().zip(self.bytes.chunks(self.stride)) {
            task::cancel_point(row.len());
            bits::unpack(line, bit_depth as u8, row);
        }
        bitmap
    }

    fn to_truecolor(&self) -> Truecolor {
        let channels = self.stride / self.size.width() as usize;
        Truecolor::from_fn(self.size, |x, y| {
            let start = y * self.stride + x * channels;
            match self.bytes[start..][..channels] {
                [grey, alpha] => [grey, grey, grey, alpha],
                [red, green, blue, alpha] => [red, green, blue, alpha],
                _ => [0; 4],
            }
        })
    }
}

/// Gives the bitmap of an indexed or greyscale PNG its palette and its transparency.
fn indexed_document(bitmap: Bitmap, info: &png::Info) -> Result<Document> {
    let bits_per_pixel = info.bit_depth as u8;
    let transparency = info.trns.as_deref().unwrap_or_default();

    let mut document;
    if info.color_type == ColorType::Indexed {
        let colors = info.palette.as_deref().ok_or_else(|| damaged("the PNG has no palette"))?;
        document = Document::new(bitmap, Palette::from_bytes(colors, Depth::FULL));
        document.meta.set_alpha(transparency);
    } else {
        document = Document::new(bitmap, Palette::greys(1 << bits_per_pixel));
        // In a greyscale file, tRNS gives the one grey that is transparent, with its low byte last.
        document.meta.transparent = transparency.last().copied();
    }
    document.meta.opaque_chunks.set(BIT_DEPTH_KEY, &[bits_per_pixel]);
    Ok(document)
}

fn convert_error(error: DecodingError) -> Error {
    match error {
        DecodingError::IoError(_) => damaged("the PNG is truncated before its pixels"),
        error => damaged(format!("damaged PNG: {error}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::ReadOptions;

    #[test]
    fn decompressing_and_unpacking_can_be_stopped_halfway() {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, 512, 512);
        encoder.set_compression(png::Compression::NoCompression);
        encoder.write_header().unwrap().write_image_data(&vec![7; 512 * 512]).unwrap();

        let options = ReadOptions::default();
        let read_scanlines = || {
            let mut context = DecodeContext::new(&options);
            let mut reader = open(&file, &context).unwrap();
            Scanlines::read(&mut reader, &mut context).unwrap()
        };
        assert!(task::stop_after(2, read_scanlines).is_none());

        let scanlines = read_scanlines();
        assert!(task::stop_after(2, || scanlines.to_bitmap(BitDepth::Eight)).is_none());
    }
}
