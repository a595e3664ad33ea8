//! Autodesk's FLIC animations: Animator's FLI, and Animator Pro's FLC.
//!
//! A file is a header followed by frames. Each frame holds chunks that change the palette or the
//! pixels that the frame before it left. After the last frame comes a *ring frame*, which leads
//! back to the first.

mod chunk;
mod header;
mod pack;
mod player;
mod read;
mod write;

#[cfg(test)]
mod tests;

use super::{Capabilities, Codec, Signature};
use crate::picture::Depth;
use header::Variant;

pub(super) const FLC: Codec = Codec {
    name: "flc",
    title: "FLC",
    extensions: &["flc", "flic"],
    capabilities: Capabilities { frames: true, ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| Variant::of_file(bytes) == Some(Variant::Flc)),
    decode: read::decode,
    encode: |context| write::encode(context, Variant::Flc),
};

pub(super) const FLI: Codec = Codec {
    name: "fli",
    title: "FLI",
    extensions: &["fli"],
    capabilities: Capabilities { frames: true, depth: Depth::VGA, ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| Variant::of_file(bytes) == Some(Variant::Fli)),
    decode: read::decode,
    encode: |context| write::encode(context, Variant::Fli),
};
