//! PCX, the format of ZSoft's PC Paintbrush.
//!
//! A file has a header of 128 bytes, and then the rows, each as a run-length coded line for each
//! plane. A picture with 256 colours has its palette at the end.

mod header;
mod palette;
mod read;
mod runs;
mod write;

use super::{Capabilities, Codec, Signature};
use header::Layout;

pub(super) const CODEC: Codec = Codec {
    name: "pcx",
    title: "PCX",
    extensions: &["pcx", "pcc"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::Shape(header::is_plausible),
    decode: read::decode,
    encode: write::encode,
};

/// The ways of storing pixels that the user can choose from for a PCX or a PNG.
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

impl From<BitLayout> for Layout {
    fn from(layout: BitLayout) -> Self {
        match layout {
            BitLayout::Mono => Self { bits: 1, planes: 1 },
            BitLayout::Cga => Self { bits: 2, planes: 1 },
            BitLayout::Packed => Self { bits: 4, planes: 1 },
            BitLayout::Ega => Self { bits: 1, planes: 4 },
            BitLayout::Vga => Self::VGA,
            BitLayout::Rgb => Self::RGB,
        }
    }
}

/// The key of an opaque chunk that holds the header of the file that was read.
const HEADER_KEY: &str = "pcx.header";
/// The key of an opaque chunk that holds the marker that came before the 256-colour palette.
const PALETTE_MARKER_KEY: &str = "pcx.marker";

#[cfg(test)]
mod tests;
