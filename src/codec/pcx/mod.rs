//! PCX, ZSoft's format: a 128-byte header, run-length coded planes, and perhaps a palette.

mod header;
mod palette;
mod read;
mod runs;
mod write;

use super::{Codec, Keeps, Signature};

pub(super) const CODEC: Codec = Codec {
    name: "pcx",
    title: "PCX",
    extensions: &["pcx", "pcc"],
    keeps: Keeps::PLAIN,
    signature: Signature::Shape(|bytes| matches!(bytes, [10, 0..=5, 0 | 1, 1..=32, ..])),
    decode: read::decode,
    encode: write::encode,
};

const KEPT_HEADER: &str = "pcx.header";
/// The marker before a 256-colour palette.
const KEPT_MARKER: &str = "pcx.marker";

#[cfg(test)]
mod tests;
