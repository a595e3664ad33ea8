//! Truevision TGA, which is read in all its common forms and written indexed.
//!
//! A file has a header, a comment, a colour map and the pixels. It may end in a footer, which can
//! point to an extension area.

mod header;
mod read;
mod runs;
mod write;

#[cfg(test)]
mod tests;

use super::{Capabilities, Codec, Signature};

pub(super) const CODEC: Codec = Codec {
    name: "tga",
    title: "TGA",
    extensions: &["tga"],
    capabilities: Capabilities {
        transparency: true,
        alpha: true,
        comment: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Shape(header::is_plausible),
    decode: read::decode,
    encode: write::encode,
};

/// The key, in a document's `OpaqueChunks`, that is present if its pixels were run-length encoded.
const RUN_LENGTH_KEY: &str = "tga.packed";

/// The footer starts with two 32-bit offsets, of the extension area and of the developer area.
const FOOTER_OFFSETS_LENGTH: usize = 8;
/// The end of the footer.
const FOOTER_SIGNATURE: &[u8] = b"TRUEVISION-XFILE.\0";
