//! The PNG files in which images are sent by the kitty protocol.
//!
//! They are written here because the png crate filters all rows alike. An enlarged picture is
//! mostly made of repeated rows, which are far smaller as their difference from the row above,
//! while any other row is best left as it is.

use std::io::Write;

use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};

use crate::codec::bits;
use crate::terminal::graphics::indexed::IndexedImage;

/// A pixel with this value in place of a colour lets what is below it show.
pub const TRANSPARENT: u32 = u32::MAX;

const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

const COLOR_TYPE_INDEXED: u8 = 3;
const COLOR_TYPE_RGBA: u8 = 6;

/// Marks a row that is stored as it is.
const FILTER_NONE: u8 = 0;
/// Marks a row that is stored as its difference from the row above.
const FILTER_UP: u8 = 2;

/// The fields of the `IHDR` chunk that differ between our files.
struct Header {
    width: usize,
    height: usize,
    bits_per_sample: u8,
    color_type: u8,
}

/// Encodes `0xRRGGBB` pixels as a PNG file, which has a palette if there are few enough colours.
pub fn encode(pixels: &[u32], width: usize) -> Vec<u8> {
    let height = pixels.len() / width;
    let mut file = SIGNATURE.to_vec();
    let image_data = match IndexedImage::new(pixels, width) {
        Some(image) => {
            // PNG allows 1, 2, 4 or 8 bits for an index.
            let bits_per_sample = bits::needed_for(image.colors.len()).next_power_of_two();
            let header = Header { width, height, bits_per_sample, color_type: COLOR_TYPE_INDEXED };
            write_header(&header, &mut file);
            write_palette(&image.colors, &mut file);
            compress_rows(&image.indices, width, bits_per_sample)
        }
        None => {
            let header = Header { width, height, bits_per_sample: 8, color_type: COLOR_TYPE_RGBA };
            write_header(&header, &mut file);
            let samples: Vec<u8> = pixels.iter().flat_map(|&pixel| to_rgba(pixel)).collect();
            compress_rows(&samples, 4 * width, header.bits_per_sample)
        }
    };
    write_chunk(b"IDAT", &image_data, &mut file);
    write_chunk(b"IEND", &[], &mut file);
    file
}

fn to_rgba(pixel: u32) -> [u8; 4] {
    if pixel == TRANSPARENT {
        return [0; 4];
    }
    let [_, red, green, blue] = pixel.to_be_bytes();
    [red, green, blue, u8::MAX]
}

fn write_header(header: &Header, file: &mut Vec<u8>) {
    let mut data = Vec::new();
    data.extend((header.width as u32).to_be_bytes());
    data.extend((header.height as u32).to_be_bytes());
    data.push(header.bits_per_sample);
    data.push(header.color_type);
    // The standard compression, the standard filters, and no interlacing.
    data.extend([0, 0, 0]);
    write_chunk(b"IHDR", &data, file);
}

fn write_palette(colors: &[u32], file: &mut Vec<u8>) {
    let mut palette = Vec::with_capacity(3 * colors.len());
    for &color in colors {
        let [red, green, blue, _] = to_rgba(color);
        palette.extend([red, green, blue]);
    }
    write_chunk(b"PLTE", &palette, file);

    // The list of alpha values can end at the transparent entry, since the rest default to opaque.
    if let Some(transparent_index) = colors.iter().position(|&color| color == TRANSPARENT) {
        let mut alphas = vec![u8::MAX; transparent_index];
        alphas.push(0);
        write_chunk(b"tRNS", &alphas, file);
    }
}

/// Packs, filters and deflates rows of samples, which gives the data of the `IDAT` chunk.
fn compress_rows(samples: &[u8], samples_per_row: usize, bits_per_sample: u8) -> Vec<u8> {
    let mut zlib = ZlibEncoder::new(Vec::new(), Compression::default());
    let bytes_per_row = (samples_per_row * usize::from(bits_per_sample)).div_ceil(8);
    // A scanline is the number of its filter, and then the row.
    let mut scanline = vec![0; 1 + bytes_per_row];
    let mut row_above: &[u8] = &[];
    for row in samples.chunks(samples_per_row) {
        scanline.fill(0);
        if row == row_above {
            scanline[0] = FILTER_UP;
        } else {
            scanline[0] = FILTER_NONE;
            bits::pack(row, bits_per_sample, &mut scanline[1..]);
        }
        row_above = row;
        // Writing to memory cannot fail.
        _ = zlib.write_all(&scanline);
    }
    zlib.finish().unwrap_or_default()
}

fn write_chunk(name: &[u8; 4], data: &[u8], file: &mut Vec<u8>) {
    let mut checksum = Crc::new();
    checksum.update(name);
    checksum.update(data);

    file.extend((data.len() as u32).to_be_bytes());
    file.extend(name);
    file.extend(data);
    file.extend(checksum.sum().to_be_bytes());
}
