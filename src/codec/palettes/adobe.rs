//! Adobe's swatch files, which are only read.

use palette::{FromColor, Hsv, Lab, Srgb, Xyz};

use super::swatches;
use crate::codec::bytes::Reader;
use crate::codec::{Capabilities, Codec, Reading, Result, Signature, Writing, unfit, unsupported};
use crate::picture::{Document, Rgb};

const KEEPS: Capabilities = Capabilities { reopens: false, ..Capabilities::PALETTE };

pub const ACO: Codec = Codec {
    name: "aco",
    title: "Photoshop swatches",
    extensions: &["aco"],
    capabilities: KEEPS,
    signature: Signature::Shape(|bytes| match *bytes {
        // Version 2 may follow, with the same colours and their names.
        [0, 1, high, low, ref rest @ ..] => {
            let count = u16::from_be_bytes([high, low]);
            count > 0
                && rest
                    .get(10 * usize::from(count)..)
                    .is_some_and(|more| more.is_empty() || more.starts_with(&[0, 2, high, low]))
        }
        _ => false,
    }),
    decode: decode_aco,
    encode: refuse,
};

pub const ADOBE_ASE: Codec = Codec {
    name: "adobe-ase",
    title: "Adobe swatch exchange",
    extensions: &["ase"],
    capabilities: KEEPS,
    signature: Signature::Magic(|bytes| bytes.starts_with(b"ASEF")),
    decode: decode_ase,
    encode: refuse,
};

fn refuse(_: &mut Writing) -> Result<Vec<u8>> {
    Err(unfit("Adobe's swatch files are only read; save the palette as .act or .gpl"))
}

/// A colour with parts from 0 to 1, but for Lab's own units.
enum Swatch {
    Rgb([f32; 3]),
    Hsb([f32; 3]),
    Cmyk([f32; 4]),
    Lab([f32; 3]),
}

impl Swatch {
    fn rgb(self, reading: &mut Reading) -> Rgb {
        if matches!(self, Self::Cmyk(_) | Self::Lab(_)) {
            reading
                .warn("CMYK and Lab swatches were converted without a profile, and are only close");
        }
        let channels: [f32; 3] = match self {
            Self::Rgb(channels) => channels,
            Self::Hsb([hue, saturation, value]) => {
                Srgb::from_color(Hsv::new(360.0 * hue, saturation, value)).into()
            }
            Self::Cmyk([cyan, magenta, yellow, black]) => {
                [cyan, magenta, yellow].map(|ink| (1.0 - ink) * (1.0 - black))
            }
            // Taking its white for the screen's is near enough.
            Self::Lab([lightness, a, b]) => {
                Srgb::from_color(Xyz::from_color(Lab::new(lightness, a, b))).into()
            }
        };
        Rgb(channels.map(|channel| (255.0 * channel).round() as u8))
    }
}

fn decode_aco(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    let mut file = Reader::new(bytes, "the swatch file");
    let (version, count) = (file.u16_be()?, file.u16_be()?);
    let color = |_| {
        let (space, words) =
            (file.u16_be()?, [file.u16_be()?, file.u16_be()?, file.u16_be()?, file.u16_be()?]);
        if version == 2 {
            file.u32_be().and_then(|letters| file.take((letters as usize).saturating_mul(2)))?;
        }
        let parts @ [first, second, third, _] = words.map(|word| f32::from(word) / 65535.0);
        let swatch = match space {
            0 => Swatch::Rgb([first, second, third]),
            1 => Swatch::Hsb([first, second, third]),
            2 => Swatch::Cmyk(parts.map(|paper| 1.0 - paper)),
            7 => Swatch::Lab([0, 1, 2].map(|part| f32::from(words[part] as i16) / 100.0)),
            8 => Swatch::Rgb([1.0 - f32::from(words[0]) / 10_000.0; 3]),
            _ => {
                return Err(unsupported(format!(
                    "swatches in colour space {space} are not supported"
                )));
            }
        };
        Ok(swatch.rgb(reading))
    };
    swatches((0..count).map(color).collect::<Result<_>>()?)
}

fn decode_ase(bytes: &[u8], reading: &mut Reading) -> Result<Document> {
    const COLOR: u16 = 1;
    let (mut file, mut colors) = (Reader::new(bytes, "the swatch file"), Vec::new());
    file.take(8)?;
    for _ in 0..file.u32_be()? {
        let (kind, length) = (file.u16_be()?, file.u32_be()?);
        let mut block = Reader::new(file.take(length as usize)?, "a swatch");
        if kind != COLOR {
            continue;
        }
        block.u16_be().and_then(|letters| block.take(2 * usize::from(letters)))?;
        let model = block.array::<4>()?.map(|letter| letter.to_ascii_uppercase());
        let mut part = || block.array().map(f32::from_be_bytes);
        let swatch = match &model {
            b"RGB " => Swatch::Rgb([part()?, part()?, part()?]),
            b"CMYK" => Swatch::Cmyk([part()?, part()?, part()?, part()?]),
            b"LAB " => Swatch::Lab([100.0 * part()?, part()?, part()?]),
            b"GRAY" => Swatch::Rgb([part()?; 3]),
            _ => return Err(unsupported("a swatch has an unknown colour model")),
        };
        colors.push(swatch.rgb(reading));
    }
    swatches(colors)
}
