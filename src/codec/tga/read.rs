//! Decoding a TGA.

use std::borrow::Cow;

use super::header::{COLOR_MAPPED, GREY, Header};
use super::{FOOTER_OFFSETS_LENGTH, FOOTER_SIGNATURE, RUN_LENGTH_KEY, runs};
use crate::codec::bytes::Reader;
use crate::codec::truecolor::Rgba;
use crate::codec::{DecodeContext, Result, Truecolor, damaged, text, unsupported};
use crate::picture::{Bitmap, Document, Palette, Rgb, Size};

const OPAQUE_BLACK: Rgba = [0, 0, 0, 255];

pub(super) fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the TGA header");
    let header = Header::read(&mut file)?;
    if !header.is_supported() {
        return Err(unsupported(format!(
            "a TGA of type {} and {} bits is not supported",
            header.image_type, header.bits_per_pixel
        )));
    }
    let size = Size::new(header.width.into(), header.height.into())?;
    let comment = file.take(header.comment_length.into())?;
    let color_map = file.take(header.map_length())?;
    let pixels = Pixels::read(file, &header, size, context)?;

    let mut document = if header.bytes_per_pixel() > 1 {
        let truecolor = Truecolor::from_fn(size, |x, y| to_rgba(pixels.at(x, y), &header));
        truecolor.ignoring_empty_alpha().into_indexed(context)
    } else {
        let bitmap = Bitmap::from_fn(size, |point| {
            let pixel = pixels.at(point.x as usize, point.y as usize);
            pixel.first().copied().unwrap_or(0)
        });
        context.was_truecolor = header.kind() == GREY;
        Document::new(bitmap, Palette::greys(256))
    };
    if header.kind() == COLOR_MAPPED {
        apply_color_map(color_map, &header, &mut document)?;
    }

    document.meta.comment = text::from_dos(comment).trim_end_matches('\0').to_owned();
    if header.is_run_length() {
        document.meta.opaque_chunks.set(RUN_LENGTH_KEY, &[1]);
    }
    if author_and_notes(bytes).is_some_and(has_visible_text) {
        context.warn_altered("the author and the notes in the TGA's extension area were dropped");
    }
    Ok(document)
}

/// The pixels of a file, uncompressed but still in the order in which it stores them.
struct Pixels<'a> {
    bytes: Cow<'a, [u8]>,
    header: &'a Header,
}

impl<'a> Pixels<'a> {
    /// Reads the pixels, and reports it if the file is too short for all of them.
    fn read(
        file: Reader<'a>,
        header: &'a Header,
        size: Size,
        context: &mut DecodeContext,
    ) -> Result<Self> {
        let width = size.width() as usize;
        let bytes_per_pixel = header.bytes_per_pixel();
        let max_pixels = file.rest().len().saturating_mul(runs::MAX_PACKET_LENGTH);
        context.check_enough_data(size, max_pixels / width)?;

        let bytes = if header.is_run_length() {
            Cow::Owned(runs::unpack(file, bytes_per_pixel, size.area() * bytes_per_pixel))
        } else {
            Cow::Borrowed(file.rest())
        };
        context.check_rows_found(size, bytes.len() / (width * bytes_per_pixel))?;
        Ok(Self { bytes, header })
    }

    /// The bytes of a pixel, counted from the top left. One that a truncated file lacks has none.
    #[inline]
    fn at(&self, x: usize, y: usize) -> &[u8] {
        let header = self.header;
        let width = usize::from(header.width);
        let height = usize::from(header.height);
        let column = if header.is_right_to_left() { width - 1 - x } else { x };
        let row = if header.is_top_to_bottom() { y } else { height - 1 - y };

        let length = header.bytes_per_pixel();
        let start = (row * width + column) * length;
        self.bytes.get(start..start + length).unwrap_or_default()
    }
}

/// The colour in the bytes of a pixel or of an entry in the colour map.
fn to_rgba(bytes: &[u8], header: &Header) -> Rgba {
    match *bytes {
        [grey, alpha] if header.kind() == GREY => [grey, grey, grey, alpha],
        [low, high] => from_five_bit_channels(u16::from_le_bytes([low, high]), header),
        [blue, green, red] => [red, green, blue, 255],
        [blue, green, red, alpha] => [red, green, blue, alpha],
        _ => OPAQUE_BLACK,
    }
}

/// The colour in 16 bits: from the top, one for alpha and five each for red, green and blue.
fn from_five_bit_channels(bits: u16, header: &Header) -> Rgba {
    const ALPHA_BIT: u16 = 0x8000;

    let channel = |shift: u32| {
        let level = (bits >> shift) as u8 & 0x1F;
        // Repeating the top bits below makes the highest level 255.
        level << 3 | level >> 2
    };
    let is_opaque = header.alpha_bits() == 0 || bits & ALPHA_BIT != 0;
    [channel(10), channel(5), channel(0), if is_opaque { 255 } else { 0 }]
}

/// Gives a document the colours and the opacities in a colour map.
fn apply_color_map(color_map: &[u8], header: &Header, document: &mut Document) -> Result<()> {
    let skipped = std::iter::repeat_n(OPAQUE_BLACK, header.first_map_index.into());
    let stored = color_map.chunks(header.bytes_per_map_entry()).map(|entry| to_rgba(entry, header));
    let entries: Vec<Rgba> = skipped.chain(stored).take(256).collect();
    if entries.is_empty() {
        return Err(damaged("the TGA's palette is empty"));
    }
    document.palette =
        entries.iter().map(|&[red, green, blue, _]| Rgb([red, green, blue])).collect();

    // Many programs leave alpha at zero, and do not mean an invisible picture.
    let alpha: Vec<u8> = entries.iter().map(|&[_, _, _, alpha]| alpha).collect();
    let is_alpha_meant = header.alpha_bits() == 8 || alpha.iter().any(|&opacity| opacity > 0);
    if is_alpha_meant {
        document.meta.set_alpha(&alpha);
    }
    Ok(())
}

/// The fields of the extension area for the author's name and notes, if the file has that area.
fn author_and_notes(file: &[u8]) -> Option<&[u8]> {
    const AUTHOR_LENGTH: usize = 41;
    const NOTES_LENGTH: usize = 324;

    let offsets = file.strip_suffix(FOOTER_SIGNATURE)?.last_chunk::<FOOTER_OFFSETS_LENGTH>()?;
    let area_start = u32::from_le_bytes(*offsets.first_chunk::<4>()?) as usize;
    if area_start == 0 {
        return None;
    }
    let mut area = Reader::new(file.get(area_start..)?, "the TGA's extension area");
    let _area_length = area.u16_le().ok()?;
    area.take(AUTHOR_LENGTH + NOTES_LENGTH).ok()
}

/// Whether a text field holds more than the zeros and spaces that pad it.
fn has_visible_text(field: &[u8]) -> bool {
    field.iter().any(|&byte| byte > b' ')
}
