//! Aseprite's own format, as its public specification describes it.
//!
//! A file is a header followed by frames, and each frame is a list of chunks. What dacpaint does
//! not use, such as user data, is preserved as bytes with the layer, cel, tag or slice that it
//! belongs to, and is written back from there.

mod canvas;
mod cels;
mod chunk;
mod extras;
mod frames;
mod header;
mod images;
mod layers;
pub(super) mod legacy;
mod palette;
mod read;
mod slices;
mod tags;
mod tilemap;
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
        tags_and_slices: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Shape(header::has_magic),
    decode: read::decode,
    encode: write::encode,
};

/// Whether a layer or one of its cels has an opacity, a blend mode or a z-index. dacpaint
/// preserves these, but only Aseprite shows their effect.
pub(crate) fn is_blended(stack: &Stack, layer: usize) -> bool {
    layers::is_blended(&stack.layers[layer])
        || stack.frames.iter().any(|frame| cels::is_blended(&frame.cels[layer]))
}
