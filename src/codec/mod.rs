//! Bytes to documents and back.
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
mod bits;
mod bytes;
mod error;
mod format;
mod palettes;
mod pcx;
mod pkm;
mod png;
mod reading;
pub(crate) mod text;
mod writing;

pub use error::Error;
pub use format::Format;
pub use reading::{Decoded, decode};
pub use writing::{Encoded, encode};

pub(crate) use pkm::runs;
pub(crate) use reading::{ReadOptions, decode_with};
pub(crate) use writing::{WriteOptions, encode_with};

use error::{Result, damaged, unfit, unsupported};
use format::{Codec, Keeps, Signature};
use reading::Reading;
use writing::Writing;

/// Every format. Content is tried in this order, so those with the weakest signatures go last.
const CODECS: &[&Codec] = &[
    &pkm::CODEC,
    &png::CODEC,
    &pcx::CODEC,
    &palettes::GIMP,
    &palettes::JASC,
    &palettes::RIFF,
    &palettes::HEX,
    &palettes::PAINT_NET,
    &palettes::RAW_VGA,
    &palettes::RAW,
    &palettes::ACT,
];

#[cfg(test)]
mod tests;
