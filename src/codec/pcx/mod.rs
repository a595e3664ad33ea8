//! PCX, ZSoft's format: a 128-byte header, run-length coded planes, and perhaps a palette.

mod header;
mod palette;
mod read;
mod runs;
mod write;

use super::{Capabilities, Codec, Signature};

pub(super) const CODEC: Codec = Codec {
    name: "pcx",
    title: "PCX",
    extensions: &["pcx", "pcc"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::Shape(|bytes| matches!(bytes, [10, 0..=5, 0 | 1, 1..=32, ..])),
    decode: read::decode,
    encode: write::encode,
};

/// The layouts that can be asked for.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, strum::EnumString, strum::VariantNames,
)]
pub(crate) enum BitLayout {
    /// 2 colours
    #[value(name = "1", alias = "1-bit")]
    #[strum(serialize = "1-bit")]
    Mono,
    /// 4 colours
    #[value(name = "2", alias = "2-bit")]
    #[strum(serialize = "2-bit")]
    Cga,
    /// 16 colours, two pixels a byte
    #[value(name = "4", alias = "4-bit")]
    #[strum(serialize = "4-bit")]
    Packed,
    /// 16 colours in four planes
    #[strum(serialize = "ega")]
    Ega,
    /// 256 colours
    #[value(name = "8", alias = "8-bit")]
    #[strum(serialize = "8-bit")]
    Vga,
    /// Truecolor in three planes
    #[value(name = "24", alias = "24-bit")]
    #[strum(serialize = "24-bit")]
    Rgb,
}

impl From<BitLayout> for header::Layout {
    fn from(layout: BitLayout) -> Self {
        match layout {
            BitLayout::Mono => Self(1, 1),
            BitLayout::Cga => Self(2, 1),
            BitLayout::Packed => Self(4, 1),
            BitLayout::Ega => Self(1, 4),
            BitLayout::Vga => Self::VGA,
            BitLayout::Rgb => Self(8, 3),
        }
    }
}

const KEPT_HEADER: &str = "pcx.header";
/// The marker before a 256-colour palette.
const KEPT_MARKER: &str = "pcx.marker";

#[cfg(test)]
mod tests;
