//! Decoding a BMP.

use super::header::{self, ChannelMasks, Encoding, Header, Settings};
use super::runs;
use crate::codec::truecolor::Rgba;
use crate::codec::{DecodeContext, Result, Truecolor, bits};
use crate::picture::{Bitmap, Document, Palette, Rgb};
use crate::task;

pub(super) fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let header = Header::parse(bytes)?;
    let mut document = match header.encoding {
        Encoding::Indexed => Document::new(read_indices(&header, context)?, read_palette(&header)),
        Encoding::RunLength => {
            let mut bitmap = Bitmap::new(header.size, 0);
            let row_count = runs::unpack(&header, &mut bitmap);
            context.check_rows_found(header.size, row_count)?;
            Document::new(bitmap, read_palette(&header))
        }
        Encoding::Truecolor(masks) => {
            read_truecolor(&header, masks, context)?.into_indexed(context)
        }
    };

    let settings =
        Settings { bits_per_pixel: header.bits_per_pixel, resolution: header.resolution };
    settings.preserve(&mut document.meta.opaque_chunks);
    Ok(document)
}

fn read_palette(header: &Header) -> Palette {
    if header.palette.is_empty() {
        return Palette::greys(1 << header.bits_per_pixel);
    }
    let entries = header.palette.chunks_exact(header.entry_length);
    let bgr_triples = entries.filter_map(|entry| entry.first_chunk::<3>());
    bgr_triples.map(|&[blue, green, red]| Rgb([red, green, blue])).collect()
}

/// The rows of an uncompressed file.
struct Rows<'a> {
    header: &'a Header<'a>,
    stride: usize,
}

impl<'a> Rows<'a> {
    /// Finds the rows, and reports it if the file is too short for all of them.
    fn find(header: &'a Header, context: &mut DecodeContext) -> Result<Self> {
        let width = header.size.width() as usize;
        let stride = header::stride(width, header.bits_per_pixel);
        let padding = stride - (width * usize::from(header.bits_per_pixel)).div_ceil(8);
        // The last row may lack its padding.
        let row_count = (header.pixels.len() + padding) / stride;
        context.check_rows_found(header.size, row_count)?;
        Ok(Self { header, stride })
    }

    /// The bytes from the start of the picture's row `y` to the end of the file.
    fn starting_at(&self, y: usize) -> &'a [u8] {
        let start = self.header.convert_row(y) * self.stride;
        self.header.pixels.get(start..).unwrap_or_default()
    }
}

fn read_indices(header: &Header, context: &mut DecodeContext) -> Result<Bitmap> {
    let rows = Rows::find(header, context)?;
    let mut bitmap = Bitmap::new(header.size, 0);
    for (y, row) in bitmap.rows_mut().enumerate() {
        task::cancel_point(row.len());
        bits::unpack(rows.starting_at(y), header.bits_per_pixel, row);
    }
    Ok(bitmap)
}

fn read_truecolor(
    header: &Header,
    masks: ChannelMasks,
    context: &mut DecodeContext,
) -> Result<Truecolor> {
    let rows = Rows::find(header, context)?;
    let bytes_per_pixel = usize::from(header.bits_per_pixel / 8);
    let pixel_at = |x: usize, y: usize| {
        let start = x * bytes_per_pixel;
        // A pixel that a truncated file lacks has no bytes, and so is read as zero.
        let bytes = rows.starting_at(y).get(start..start + bytes_per_pixel).unwrap_or_default();
        to_rgba(little_endian(bytes), masks)
    };
    Ok(Truecolor::from_fn(header.size, pixel_at).ignoring_empty_alpha())
}

/// The number that up to four bytes make, with the lowest first.
fn little_endian(bytes: &[u8]) -> u32 {
    let mut value = 0;
    for &byte in bytes.iter().rev() {
        value = value << 8 | u32::from(byte);
    }
    value
}

fn to_rgba(pixel: u32, masks: ChannelMasks) -> Rgba {
    let red = channel_level(pixel, masks.red).unwrap_or(0);
    let green = channel_level(pixel, masks.green).unwrap_or(0);
    let blue = channel_level(pixel, masks.blue).unwrap_or(0);
    let alpha = channel_level(pixel, masks.alpha).unwrap_or(255);
    [red, green, blue, alpha]
}

/// The bits of a pixel under a mask, scaled to the nearest level from 0 to 255. Returns `None` if
/// the mask has no bits.
fn channel_level(pixel: u32, mask: u32) -> Option<u8> {
    // The mask is also the channel's highest value, so dividing by it needs no shift.
    let value = u64::from(pixel & mask);
    let max_value = u64::from(mask);
    let level = (value * 255 + max_value / 2).checked_div(max_value)?;
    Some(level as u8)
}
