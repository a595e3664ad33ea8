//! Tests that span several formats, and the helpers that they share.

mod cancel_points;
mod conversions;
mod losses;
mod quirks;
mod round_trips;

use super::{BitLayout, Decoded, Encoded, Format, ReadOptions, Result, WriteOptions};
use super::{decode, decode_with, encode, encode_with};
use crate::picture::{Bitmap, Document, Palette, Rgb};

fn format_named(name: &str) -> Format {
    Format::from_name(name).unwrap()
}

/// A picture that is drawn as text, with the EGA palette.
fn ega_picture(art: &str) -> Document {
    Document::new(Bitmap::from_art(art), Palette::ega())
}

/// A palette of colours that are given as `0xRRGGBB`.
fn hex_palette(colors: &[u32]) -> Palette {
    colors.iter().copied().map(Rgb::hex).collect()
}

fn read(file: &[u8]) -> Document {
    decode(file).unwrap().document
}

fn read_as(file: &[u8], format: Format) -> Decoded {
    decode_with(file, &ReadOptions { format: Some(format), ..ReadOptions::default() }).unwrap()
}

fn write(document: &Document, format: Format) -> Vec<u8> {
    encode(document, format).unwrap().bytes
}

fn write_png(document: &Document, layout: BitLayout) -> Result<Encoded> {
    let options = WriteOptions { layout: Some(layout), ..WriteOptions::default() };
    encode_with(document, Format::PNG, &options)
}

/// Converts a file to a text format.
fn convert_to_text(file: impl AsRef<[u8]>, format_name: &str) -> String {
    let bytes = write(&read(file.as_ref()), format_named(format_name));
    String::from_utf8(bytes).unwrap()
}
