//! The palettes of Animator Pro and of Doom.

use super::binary::{TABLE, whole_table};
use super::swatches;
use crate::codec::{Capabilities, Codec, Reading, Result, Signature, Writing, damaged};
use crate::picture::{Depth, Document, Palette, Rgb};

const COL_MAGIC: [u8; 4] = [0x23, 0xB1, 0, 0];

pub const COL: Codec = Codec {
    name: "col",
    title: "Animator Pro palette",
    extensions: &["col"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(|bytes| bytes.get(4..8) == Some(&COL_MAGIC)),
    decode: |bytes, _| match bytes.split_first_chunk::<8>() {
        Some((header, colors)) if header[4..] == COL_MAGIC => {
            swatches(colors.as_chunks().0.iter().copied().map(Rgb).collect())
        }
        _ => Err(damaged("it is named like an Animator palette, but does not start like one")),
    },
    encode: |writing| {
        Ok([&(8 + TABLE as u32).to_le_bytes()[..], &COL_MAGIC, &whole_table(writing, Depth::FULL)]
            .concat())
    },
};

pub const PLAYPAL: Codec = Codec {
    name: "playpal",
    title: "Doom PLAYPAL",
    extensions: &["lmp"],
    capabilities: Capabilities::PALETTE,
    signature: Signature::Shape(|bytes| bytes.len() == PLAYPAL_BYTES),
    decode: decode_playpal,
    encode: encode_playpal,
};

const PLAYPAL_BYTES: usize = 14 * TABLE;
const KEPT_PLAYPAL: &str = "playpal.all";

fn decode_playpal(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    if bytes.len() != PLAYPAL_BYTES {
        return Err(damaged(format!("a PLAYPAL has {PLAYPAL_BYTES} bytes, not {}", bytes.len())));
    }
    let mut document = Document::swatches(Palette::from_bytes(&bytes[..TABLE], Depth::FULL));
    document.meta.kept.set(KEPT_PLAYPAL, bytes);
    Ok(document)
}

fn encode_playpal(writing: &mut Writing) -> Result<Vec<u8>> {
    let mut file = whole_table(writing, Depth::FULL);
    match writing.document.meta.kept.get(KEPT_PLAYPAL).and_then(|all| all.split_at_checked(TABLE)) {
        Some((first, others)) => {
            if first != file {
                writing.warn("the other 13 palettes were kept as they were, and are stale now");
            }
            file.extend(others);
        }
        None => {
            // The flashes of pain, of a pick-up and of the radiation suit.
            let tints = (1..=8)
                .map(|step| (0xFF0000, step, 9))
                .chain((1..=4).map(|step| (0xD7BA45, step, 8)))
                .chain([(0x00FF00, 1, 8)]);
            let colors = writing.document.palette.table();
            file.extend(
                tints
                    .flat_map(|(tint, share, of)| {
                        colors.map(|color| color.mix(Rgb::hex(tint), share, of).0)
                    })
                    .flatten(),
            );
        }
    }
    Ok(file)
}
