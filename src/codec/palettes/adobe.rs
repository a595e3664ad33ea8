//! Adobe's swatch files, which are only read: Photoshop's .aco, and the .ase exchange format.
//! Both are big-endian, and each swatch can have a colour model of its own.

use palette::{FromColor, Hsv, Lab, Srgb, Xyz};

use super::swatch_document;
use crate::codec::bytes::Reader;
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature, unfit, unsupported,
};
use crate::picture::{Document, Rgb};

pub const ACO: Codec = Codec {
    name: "aco",
    title: "Photoshop swatches",
    extensions: &["aco"],
    capabilities: CAPABILITIES,
    signature: Signature::Shape(looks_like_aco),
    decode: decode_aco,
    encode: refuse_to_encode,
};

pub const ADOBE_ASE: Codec = Codec {
    name: "adobe-ase",
    title: "Adobe swatch exchange",
    extensions: &["ase"],
    capabilities: CAPABILITIES,
    signature: Signature::Magic(|bytes| bytes.starts_with(b"ASEF")),
    decode: decode_ase,
    encode: refuse_to_encode,
};

const CAPABILITIES: Capabilities = Capabilities { can_reopen: false, ..Capabilities::PALETTE };

/// The length of a .aco swatch without a name: a word for its colour space, and four of values.
const ACO_SWATCH_BYTES: usize = 10;
/// The version of .aco in which each swatch is followed by its name.
const ACO_VERSION_WITH_NAMES: u16 = 2;
// The numbers of the colour spaces in a .aco file.
const ACO_RGB: u16 = 0;
const ACO_HSB: u16 = 1;
const ACO_CMYK: u16 = 2;
const ACO_LAB: u16 = 7;
const ACO_GRAY: u16 = 8;

/// The type of a .ase block that holds a swatch.
const ASE_COLOR_BLOCK: u16 = 1;

fn refuse_to_encode(_: &mut EncodeContext) -> Result<Vec<u8>> {
    Err(unfit("Adobe's swatch files are only read; save the palette as .act or .gpl"))
}

/// A colour in its own model. Components are from 0 to 1, except that Lab has its usual units.
enum Swatch {
    Rgb([f32; 3]),
    Hsb([f32; 3]),
    Cmyk([f32; 4]),
    Lab([f32; 3]),
}

impl Swatch {
    /// Converts the colour to RGB, with a warning if that can only be approximate.
    fn into_rgb(self, context: &mut DecodeContext) -> Rgb {
        if matches!(self, Self::Cmyk(_) | Self::Lab(_)) {
            context.warn("CMYK and Lab swatches are approximate, since no colour profile was used");
        }
        let channels: [f32; 3] = match self {
            Self::Rgb(channels) => channels,
            Self::Hsb([hue, saturation, brightness]) => {
                Srgb::from_color(Hsv::new(360.0 * hue, saturation, brightness)).into()
            }
            Self::Cmyk([cyan, magenta, yellow, black]) => {
                [cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black))
            }
            // This takes the swatch's white point to be the screen's, which is near enough.
            Self::Lab([lightness, a, b]) => {
                Srgb::from_color(Xyz::from_color(Lab::new(lightness, a, b))).into()
            }
        };
        Rgb(channels.map(|channel| (255.0 * channel).round() as u8))
    }
}

/// Whether a file is a version 1 list of swatches. A version 2 list may follow, with the same
/// colours and their names.
fn looks_like_aco(bytes: &[u8]) -> bool {
    let [0, 1, count_high, count_low, ref body @ ..] = *bytes else { return false };
    let count = usize::from(u16::from_be_bytes([count_high, count_low]));
    if count == 0 {
        return false;
    }
    let Some(rest) = body.get(count * ACO_SWATCH_BYTES..) else { return false };
    rest.is_empty() || rest.starts_with(&[0, 2, count_high, count_low])
}

fn decode_aco(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the swatch file");
    let version = file.u16_be()?;
    let count = file.u16_be()?;

    let mut colors = Vec::new();
    for _ in 0..count {
        let color_space = file.u16_be()?;
        let values = [file.u16_be()?, file.u16_be()?, file.u16_be()?, file.u16_be()?];
        if version == ACO_VERSION_WITH_NAMES {
            let name_length = file.u32_be()?;
            skip_utf16(&mut file, name_length as usize)?;
        }
        colors.push(aco_swatch(color_space, values)?.into_rgb(context));
    }
    swatch_document(colors)
}

/// Interprets the four words of a .aco swatch.
fn aco_swatch(color_space: u16, values: [u16; 4]) -> Result<Swatch> {
    let fraction = |value: u16| f32::from(value) / f32::from(u16::MAX);
    let [first, second, third, _] = values;
    let three_values = [first, second, third];
    match color_space {
        ACO_RGB => Ok(Swatch::Rgb(three_values.map(fraction))),
        ACO_HSB => Ok(Swatch::Hsb(three_values.map(fraction))),
        // A value of 0 is full ink.
        ACO_CMYK => Ok(Swatch::Cmyk(values.map(|value| 1.0 - fraction(value)))),
        // The values are signed, and count hundredths.
        ACO_LAB => Ok(Swatch::Lab(three_values.map(|value| f32::from(value as i16) / 100.0))),
        // The value goes from 0 for white to 10,000 for black.
        ACO_GRAY => Ok(Swatch::Rgb([1.0 - f32::from(first) / 10_000.0; 3])),
        _ => Err(unsupported(format!("swatches in colour space {color_space} are not supported"))),
    }
}

fn decode_ase(bytes: &[u8], context: &mut DecodeContext) -> Result<Document> {
    let mut file = Reader::new(bytes, "the swatch file");
    let _magic_and_version = file.take(8)?;
    let block_count = file.u32_be()?;

    let mut colors = Vec::new();
    for _ in 0..block_count {
        let block_type = file.u16_be()?;
        let length = file.u32_be()?;
        let block = file.take(length as usize)?;
        if block_type == ASE_COLOR_BLOCK {
            colors.push(read_ase_swatch(block)?.into_rgb(context));
        }
    }
    swatch_document(colors)
}

/// Reads a .ase colour block: a name, four letters for the model, and a float for each component.
fn read_ase_swatch(bytes: &[u8]) -> Result<Swatch> {
    let mut block = Reader::new(bytes, "a swatch");
    let name_length = block.u16_be()?;
    skip_utf16(&mut block, name_length.into())?;
    let mut model: [u8; 4] = block.array()?;
    model.make_ascii_uppercase();

    let mut read_float = || block.array().map(f32::from_be_bytes);
    match &model {
        b"RGB " => Ok(Swatch::Rgb([read_float()?, read_float()?, read_float()?])),
        b"CMYK" => Ok(Swatch::Cmyk([read_float()?, read_float()?, read_float()?, read_float()?])),
        // The lightness is stored from 0 to 1, instead of from 0 to 100.
        b"LAB " => Ok(Swatch::Lab([100.0 * read_float()?, read_float()?, read_float()?])),
        b"GRAY" => Ok(Swatch::Rgb([read_float()?; 3])),
        _ => Err(unsupported("a swatch has an unknown colour model")),
    }
}

/// Skips a text of `length` UTF-16 code units.
fn skip_utf16(reader: &mut Reader, length: usize) -> Result<()> {
    reader.take(length.saturating_mul(2))?;
    Ok(())
}
