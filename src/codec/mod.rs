//! Reading and writing files: from bytes to documents, and back.
//!
//! ```
//! use dacpaint::codec::{self, Format};
//! use dacpaint::picture::{Bitmap, Document, Palette, Size};
//!
//! let picture = Document::new(Bitmap::new(Size::new(320, 200)?, 4), Palette::default());
//! let file = codec::encode(&picture, Format::PKM)?;
//! let read = codec::decode(&file.bytes)?;
//! assert_eq!(read.format, Format::PKM);
//! assert_eq!(read.document.bitmap(0, 0), picture.bitmap(0, 0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod ansi;
mod appearance;
mod aseprite;
mod atari;
pub(crate) mod atlas;
pub(crate) mod bits;
mod blocks;
mod bmp;
mod bytes;
mod cancellable;
pub(crate) mod cycling;
mod decode_context;
mod decoding;
mod encode_context;
mod encoding;
mod error;
mod features;
mod flic;
mod foreign;
mod format;
mod gif;
mod identify;
mod iff;
mod jpeg;
pub(crate) mod json;
mod legacy;
mod machines;
mod packbits;
mod palettes;
mod parallel;
mod pcx;
mod pkm;
mod png;
pub(crate) mod retro;
mod shared_palette;
pub(crate) mod text;
mod tga;
mod truecolor;

pub use decode_context::Decoded;
pub use decoding::decode;
pub use encode_context::Encoded;
pub use encoding::encode;
pub use error::Error;
pub use format::Format;

pub(crate) use aseprite::is_blended;
pub(crate) use decode_context::ReadOptions;
pub(crate) use decoding::decode_with;
pub(crate) use encode_context::WriteOptions;
pub(crate) use encoding::encode_with;
pub(crate) use features::Feature;
pub(crate) use identify::identify;
pub(crate) use legacy::upgrade;
pub(crate) use palettes::strips::palette_of;
pub(crate) use pcx::BitLayout;
pub(crate) use pkm::runs;

// The codecs import these from here.
use decode_context::DecodeContext;
use encode_context::EncodeContext;
use error::{Result, damaged, unfit, unsupported};
use format::{Capabilities, Codec, Signature};
use truecolor::Truecolor;

/// Every format. Where several fit a file or an extension equally well, the first wins.
const CODECS: &[&Codec] = &[
    &pkm::CODEC,
    &pcx::CODEC,
    &png::CODEC,
    &gif::CODEC,
    &aseprite::CODEC,
    &bmp::CODEC,
    &iff::ILBM,
    &iff::PBM,
    &flic::FLC,
    &flic::FLI,
    &tga::CODEC,
    &atari::NEO,
    &atari::PI1,
    &atari::PI2,
    &atari::PI3,
    &atari::PC1,
    &atari::PC2,
    &atari::PC3,
    &jpeg::CODEC,
    &ansi::CODEC,
    &palettes::GIMP,
    &palettes::JASC,
    &palettes::RIFF,
    &palettes::HEX,
    &palettes::PAINT_NET,
    &palettes::COL,
    &palettes::PLAYPAL,
    &palettes::ADOBE_ASE,
    &palettes::ACO,
    &palettes::RAW_VGA,
    &palettes::RAW_8_BIT,
    &palettes::ACT,
    &retro::MODE_13H,
    &retro::MODE_X,
    &retro::C_HEADER,
    &retro::FNT,
    &retro::CRS,
    &retro::TLM,
    &retro::TLS,
    &retro::SPT,
    &machines::SCR,
    &machines::KOALA,
    &machines::ART_STUDIO,
    &machines::SC2,
    &machines::GB,
    &machines::NES,
    &machines::SNES,
    &machines::MD,
    &machines::GBA,
    &machines::AMIGA,
    &machines::AMIGA_MASKED,
    &machines::AMIGA_INTERLEAVED,
    &machines::AMIGA_INTERLEAVED_MASKED,
];

#[cfg(test)]
mod tests;
