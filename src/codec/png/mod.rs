//! PNG, through the png crate.

pub(super) mod chunks;
mod deflate;
mod read;
mod write;

use super::{Capabilities, Codec, Signature};

pub(super) const CODEC: Codec = Codec {
    name: "png",
    title: "PNG",
    extensions: &["png"],
    capabilities: Capabilities {
        transparency: true,
        alpha: true,
        cycles: true,
        comment: true,
        origin: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Magic(|bytes| bytes.starts_with(b"\x89PNG")),
    decode: read::decode,
    encode: write::encode,
};

/// The key of an opaque chunk that holds the bits per pixel of the file that was read.
const BIT_DEPTH_KEY: &str = "png.bits";
