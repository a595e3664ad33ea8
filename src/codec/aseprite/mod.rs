//! Aseprite's own format, by its public specification: a header, then frames of chunks.
//!
//! User data and the like are kept with the layer, cel, tag or slice that they belong to.

mod cels;
mod chunk;
mod extras;
mod layers;
pub(super) mod legacy;
mod marks;
mod palette;
mod read;
mod truecolor;

mod write;

#[cfg(test)]
mod tests;

use super::{Capabilities, Codec, Signature};
use crate::picture::Stack;

pub(super) const CODEC: Codec = Codec {
    name: "aseprite",
    title: "Aseprite",
    extensions: &["aseprite", "ase"],
    capabilities: Capabilities {
        transparency: true,
        alpha: true,
        frames: true,
        layers: true,
        marks: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Shape(|bytes| bytes.get(4..6) == Some(&FILE_MAGIC)),
    decode: read::decode,
    encode: write::encode,
};

/// Whether a layer has an opacity, a blend mode or a z-index, which only Aseprite shows.
pub(crate) fn is_blended(stack: &Stack, layer: usize) -> bool {
    layers::is_blended(&stack.layers[layer])
        || stack
            .frames
            .iter()
            .any(|frame| extras::of_cel(&frame.cels[layer].kept).0 != extras::PLAIN)
}

const FILE_MAGIC: [u8; 2] = [0xE0, 0xA5];
const FRAME_MAGIC: [u8; 2] = [0xFA, 0xF1];
const HEADER_BYTES: usize = 128;

const KEPT_HEADER: &str = "aseprite.header";

/// A layer's or a group's chunk, with its additions.
const KEPT_LAYER: &str = "aseprite.layer";
