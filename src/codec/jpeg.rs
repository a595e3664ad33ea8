//! JPEG photographs, through the zune-jpeg crate. They can be read, but not written.

use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::bytes::Reader;
use super::cancellable::CancellableReader;
use super::truecolor::{OPAQUE, Rgba};
use super::{
    Capabilities, Codec, DecodeContext, Error, Result, Signature, Truecolor, damaged, unfit,
};
use crate::picture::{Document, Size};

pub(super) const CODEC: Codec = Codec {
    name: "jpeg",
    title: "JPEG",
    extensions: &["jpg", "jpeg"],
    capabilities: Capabilities { can_reopen: false, ..Capabilities::PLAIN },
    signature: Signature::Magic(|bytes| bytes.starts_with(MAGIC)),
    decode,
    encode: |_| Err(unfit("JPEG has no palette and is only read; save under another extension")),
};

/// The start-of-image marker, and the first byte of the marker after it.
const MAGIC: &[u8] = &[0xFF, 0xD8, 0xFF];
const END_OF_IMAGE: &[u8] = &[0xFF, 0xD9];

/// The most pixels that one byte can stand for, since a block of 8×8 takes at least one bit.
const MAX_PIXELS_PER_BYTE: usize = 512;

fn decode(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let photo = Photo::read(bytes, context)?;
    let is_complete = bytes.windows(2).rev().any(|marker| marker == END_OF_IMAGE);
    if !is_complete {
        context.warn_truncated("the file is truncated: part of the picture is missing");
    }
    Ok(photo.upright().into_indexed(context))
}

/// The pixels of a JPEG as they are stored. A camera stores the rows of its sensor, and notes how
/// it was held.
struct Photo {
    size: Size,
    samples: Vec<u8>,
    orientation: Orientation,
}

impl Photo {
    fn read(bytes: &[u8], context: &DecodeContext) -> Result<Self> {
        // The size is checked below, against dacpaint's limits instead of the crate's.
        let options = DecoderOptions::default()
            .jpeg_set_out_colorspace(ColorSpace::RGB)
            .set_max_width(usize::MAX)
            .set_max_height(usize::MAX);
        let input = CancellableReader::new(ZCursor::new(bytes));
        let mut decoder = JpegDecoder::new_with_options(input, options);

        decoder.decode_headers().map_err(convert_error)?;
        let (width, height) = decoder.dimensions().unwrap_or_default();
        let size = Size::new(width as u32, height as u32)?;
        let max_rows = bytes.len().saturating_mul(MAX_PIXELS_PER_BYTE) / width;
        context.check_enough_data(size, max_rows)?;

        let samples = decoder.decode().map_err(convert_error)?;
        let tag = decoder.exif().and_then(|exif| orientation_tag(exif).ok());
        Ok(Self { size, samples, orientation: Orientation::from_tag(tag.unwrap_or(UPRIGHT)) })
    }

    /// The picture, turned and mirrored as its orientation says.
    fn upright(&self) -> Truecolor {
        let Orientation { transposed, mirrored_x, mirrored_y } = self.orientation;
        let width = self.size.width() as usize;
        let height = self.size.height() as usize;
        let channels = (self.samples.len() / self.size.area()).max(1);

        let stored_pixel = |x: usize, y: usize| -> Rgba {
            let column = if mirrored_x { width - 1 - x } else { x };
            let row = if mirrored_y { height - 1 - y } else { y };
            let start = (row * width + column) * channels;
            // If there is only one channel, it serves for all three.
            let sample =
                |channel: usize| self.samples.get(start + channel % channels).copied().unwrap_or(0);
            [sample(0), sample(1), sample(2), OPAQUE]
        };
        if transposed {
            Truecolor::from_fn(self.size.transposed(), |x, y| stored_pixel(y, x))
        } else {
            Truecolor::from_fn(self.size, stored_pixel)
        }
    }
}

fn convert_error(error: DecodeErrors) -> Error {
    // The crate puts some of its messages in quotes.
    damaged(format!("damaged JPEG: {}", error.to_string().trim().trim_matches('"')))
}

/// The number of the EXIF tag that gives the orientation.
const ORIENTATION_TAG: u16 = 0x112;
/// The value of that tag for a picture that is stored as it is to be shown.
const UPRIGHT: u16 = 1;

/// How the stored picture differs from the upright one.
#[derive(Clone, Copy)]
struct Orientation {
    /// Whether the stored rows are the upright picture's columns.
    transposed: bool,
    /// Whether each stored row runs backwards.
    mirrored_x: bool,
    /// Whether the stored rows are in reverse order.
    mirrored_y: bool,
}

impl Orientation {
    /// EXIF numbers the eight orientations from 1 to 8.
    fn from_tag(value: u16) -> Self {
        Self {
            transposed: value >= 5,
            mirrored_x: matches!(value, 2 | 3 | 7 | 8),
            mirrored_y: matches!(value, 3 | 4 | 6 | 7),
        }
    }
}

/// The value of the orientation tag. EXIF data has the structure of a TIFF file, and the tag is in
/// its first directory.
fn orientation_tag(exif: &[u8]) -> Result<u16> {
    const ENTRY_LENGTH: usize = 12;
    let is_little_endian = exif.starts_with(b"II");
    let read_u16 =
        |reader: &mut Reader| if is_little_endian { reader.u16_le() } else { reader.u16_be() };

    let mut header = Reader::new(exif, "EXIF");
    let _byte_order_and_magic = header.take(4)?;
    let directory_start = if is_little_endian { header.u32_le()? } else { header.u32_be()? };

    let directory = exif.get(directory_start as usize..).unwrap_or_default();
    let mut directory = Reader::new(directory, "EXIF");
    let entry_count = read_u16(&mut directory)?;
    for _ in 0..entry_count {
        let mut entry = Reader::new(directory.take(ENTRY_LENGTH)?, "EXIF");
        let tag = read_u16(&mut entry)?;
        if tag == ORIENTATION_TAG {
            let _type_and_count = entry.take(6)?;
            return read_u16(&mut entry);
        }
    }
    Ok(UPRIGHT)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::ReadOptions;
    use crate::task;

    #[test]
    fn the_orientation_is_found_in_either_byte_order() {
        let big_endian = b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0";
        let little_endian = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x08\0\0\0";
        assert_eq!(orientation_tag(big_endian), Ok(6));
        assert_eq!(orientation_tag(little_endian), Ok(8));
    }

    /// A plain grey JPEG of 1024×1024 pixels, in which each block takes four zero bytes.
    fn grey_jpeg() -> Vec<u8> {
        let segment = |marker: u8, parts: &[&[u8]]| {
            let data = parts.concat();
            [&[0xFF, marker, 0, data.len() as u8 + 2], &data[..]].concat()
        };
        // The only code has 16 bits. It stands for no change, or for the end of the block.
        let huffman_table = |class: u8| segment(0xC4, &[&[class << 4], &[0; 15], &[1, 0]]);

        let start_of_image = vec![0xFF, 0xD8];
        let quantisation_table = segment(0xDB, &[&[0], &[1; 64]]);
        let frame_header = segment(0xC0, &[&[8, 4, 0, 4, 0], &[1, 1, 0x11, 0]]);
        let scan_header = segment(0xDA, &[&[1, 1, 0], &[0, 63, 0]]);
        let blocks = vec![0; 4 * 128 * 128];
        [
            start_of_image,
            quantisation_table,
            frame_header,
            huffman_table(0),
            huffman_table(1),
            scan_header,
            blocks,
            END_OF_IMAGE.to_vec(),
        ]
        .concat()
    }

    #[test]
    fn decoding_can_be_stopped_halfway() {
        let file = grey_jpeg();
        let options = ReadOptions::default();
        let read_size =
            || Photo::read(&file, &DecodeContext::new(&options)).map(|photo| photo.size);

        assert_eq!(read_size(), Ok(Size::fixed(1024, 1024)));
        assert_eq!(task::stop_after(2, read_size), None);
    }
}
