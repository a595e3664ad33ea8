//! Aseprite's own format, by its public specification: a header, then frames of chunks.
//!
//! Layers, cels and the palette become the document. Groups, tags, slices, user data and the
//! like are kept beside the layer or frame that they belong to, so they follow its edits.

mod cels;
mod chunk;
mod layers;
mod palette;
mod read;
mod tags;
mod write;

#[cfg(test)]
mod tests;

pub(super) use read::extras;

use super::{Codec, Keeps, Signature};

pub(super) const CODEC: Codec = Codec {
    name: "aseprite",
    title: "Aseprite",
    extensions: &["aseprite", "ase"],
    keeps: Keeps { transparency: true, alpha: true, frames: true, layers: true, ..Keeps::PLAIN },
    signature: Signature::Shape(|bytes| bytes.get(4..6) == Some(&FILE_MAGIC)),
    decode: read::decode,
    encode: write::encode,
};

const FILE_MAGIC: [u8; 2] = [0xE0, 0xA5];
const FRAME_MAGIC: [u8; 2] = [0xFA, 0xF1];
const HEADER_BYTES: usize = 128;

const KEPT_HEADER: &str = "aseprite.header";
/// The sprite's own chunks, in order. An empty palette chunk marks the palette's place.
const KEPT_CHUNKS: &str = "aseprite.chunks";
/// A frame's or a layer's number in the file that it came from.
const KEPT_NUMBER: &str = "aseprite.number";

fn number(kept: &crate::picture::Kept) -> Option<u16> {
    kept.get(KEPT_NUMBER)?.try_into().ok().map(u16::from_le_bytes)
}

/// Where a frame keeps its cel's opacity, z-index and following chunks, for a layer's number.
fn cel_key(layer: u16) -> String {
    format!("aseprite.cel.{layer}")
}
