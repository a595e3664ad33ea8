//! JPEG photographs, through the zune-jpeg crate. They are only read.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::bytes::Reader;
use super::{Capabilities, Codec, Reading, Result, Signature, Truecolor, damaged, unfit};
use crate::picture::{Document, Size};

pub(super) const CODEC: Codec = Codec {
    name: "jpeg",
    title: "JPEG",
    extensions: &["jpg", "jpeg"],
    capabilities: Capabilities { reopens: false, ..Capabilities::PLAIN },
    signature: Signature::Magic(|bytes| bytes.starts_with(&[0xFF, 0xD8, 0xFF])),
    decode,
    encode: |_| Err(unfit("JPEG has no palette and is only read; save under another extension")),
};

/// The pixels that a byte can stand for, at a bit for each block of 8×8.
const MOST_PIXELS_A_BYTE: usize = 512;

fn decode(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let explain = |error: zune_jpeg::errors::DecodeErrors| {
        damaged(format!("damaged JPEG: {}", error.to_string().trim().trim_matches('"')))
    };
    let options = DecoderOptions::default()
        .jpeg_set_out_colorspace(ColorSpace::RGB)
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder.decode_headers().map_err(explain)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let size = Size::new(width as u32, height as u32)?;
    reading.expect_rows(size, bytes.len().saturating_mul(MOST_PIXELS_A_BYTE) / width)?;
    let samples = decoder.decode().map_err(explain)?;
    let channels = (samples.len() / size.area()).max(1);
    if !bytes.windows(2).rev().any(|marker| marker == [0xFF, 0xD9]) {
        reading.cut_short("the file is truncated: part of the picture is missing");
    }

    // A camera stores the sensor's rows, and notes how it was held.
    let orientation = decoder.exif().and_then(|exif| orientation(exif).ok()).unwrap_or(1);
    let pixel = |x: usize, y: usize| {
        let (x, y) = if orientation >= 5 { (y, x) } else { (x, y) };
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { height - 1 - y } else { y };
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            samples.get((y * width + x) * channels + channel % channels).copied().unwrap_or(0)
        });
        [red, green, blue, 255]
    };
    Ok(Truecolor::from_fn(if orientation >= 5 { size.turned() } else { size }, pixel)
        .index(reading))
}

/// The orientation tag of the first directory of EXIF's TIFF structure.
fn orientation(exif: &[u8]) -> Result<u16> {
    let little = exif.starts_with(b"II");
    let word = |file: &mut Reader| if little { file.u16_le() } else { file.u16_be() };
    let mut file = Reader::new(exif, "EXIF");
    file.take(4)?;
    let start = if little { file.u32_le()? } else { file.u32_be()? };
    let mut directory = Reader::new(exif.get(start as usize..).unwrap_or_default(), "EXIF");
    for _ in 0..word(&mut directory)? {
        let mut entry = Reader::new(directory.take(12)?, "EXIF");
        if word(&mut entry)? == 0x112 {
            return entry.take(6).and_then(|_| word(&mut entry));
        }
    }
    Ok(1)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_orientation_is_found_in_either_byte_order() {
        assert_eq!(
            super::orientation(b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0"),
            Ok(6)
        );
        assert_eq!(
            super::orientation(b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x08\0\0\0"),
            Ok(8)
        );
    }
}
