//! IFF pictures, as Deluxe Paint wrote them: ILBM with bit planes, and PBM with a byte per pixel.
//!
//! A file is one `FORM` chunk that holds all others. The main ones are `BMHD` for the header,
//! `CMAP` for the palette, `CAMG` for the Amiga's view mode and `BODY` for the pixels.

mod amiga;
mod body;
mod chunk;
mod header;
mod metadata;
mod read;
mod write;

#[cfg(test)]
mod tests;

pub(super) use metadata::upgrade;

use super::{Capabilities, Codec, Signature};
use body::Layout;

const CAPABILITIES: Capabilities = Capabilities {
    transparency: true,
    cycles: true,
    comment: true,
    origin: true,
    ..Capabilities::PLAIN
};

pub(super) const ILBM: Codec = Codec {
    name: "ilbm",
    title: "IFF ILBM",
    extensions: &["iff", "ilbm", "lbm"],
    capabilities: CAPABILITIES,
    signature: Signature::Magic(|bytes| chunk::is_form(bytes, Layout::Planar.form_type())),
    decode: |bytes, context| read::decode(bytes, Layout::Planar, context),
    encode: |context| write::encode(context, Layout::Planar),
};

pub(super) const PBM: Codec = Codec {
    name: "pbm",
    title: "IFF PBM",
    extensions: &["bbm", "pbm", "lbm", "iff"],
    capabilities: CAPABILITIES,
    signature: Signature::Magic(|bytes| chunk::is_form(bytes, Layout::Chunky.form_type())),
    decode: |bytes, context| read::decode(bytes, Layout::Chunky, context),
    encode: |context| write::encode(context, Layout::Chunky),
};
