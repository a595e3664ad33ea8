//! BMP, from OS/2 and Windows. It is read with or without a palette, and written with one.

mod header;
mod read;
mod runs;
mod write;

#[cfg(test)]
mod tests;

use super::{Capabilities, Codec, Signature};

pub(super) const CODEC: Codec = Codec {
    name: "bmp",
    title: "BMP",
    extensions: &["bmp", "dib"],
    capabilities: Capabilities::PLAIN,
    signature: Signature::Shape(header::is_plausible),
    decode: read::decode,
    encode: write::encode,
};
