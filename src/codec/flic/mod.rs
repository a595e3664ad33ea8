//! Autodesk's animations: Animator's FLI, and Animator Pro's FLC.

mod read;
mod write;

use super::{Capabilities, Codec, Signature};
use crate::picture::Depth;

pub(super) const FLC: Codec = Codec {
    name: "flc",
    title: "FLC",
    extensions: &["flc", "flic"],
    capabilities: Capabilities { frames: true, ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| is_kind(bytes, FLC_MAGIC)),
    decode: read::decode,
    encode: |writing| write::encode(writing, FLC_MAGIC),
};

pub(super) const FLI: Codec = Codec {
    name: "fli",
    title: "FLI",
    extensions: &["fli"],
    capabilities: Capabilities { frames: true, depth: Depth::VGA, ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| is_kind(bytes, FLI_MAGIC)),
    decode: read::decode,
    encode: |writing| write::encode(writing, FLI_MAGIC),
};

const FLI_MAGIC: u16 = 0xAF11;
const FLC_MAGIC: u16 = 0xAF12;
const HEADER_BYTES: usize = 128;
/// An FLI counts time in the screen's refreshes.
const TICKS_A_SECOND: u32 = 70;

const FRAME: u16 = 0xF1FA;
/// The chunks of a frame.
const COLORS: u16 = 4;
const WORD_CHANGES: u16 = 7;
const VGA_COLORS: u16 = 11;
const BYTE_CHANGES: u16 = 12;
const BLANK: u16 = 13;
const RUNS: u16 = 15;
const PLAIN: u16 = 16;

fn is_kind(bytes: &[u8], magic: u16) -> bool {
    bytes.get(4..6) == Some(&magic.to_le_bytes())
}

#[cfg(test)]
mod tests {
    use super::write::chunk;
    use super::*;
    use crate::codec::decode;

    #[test]
    fn every_chunk_and_a_palette_that_changes() {
        let frames: [&[(u16, &[u8])]; 6] = [
            &[(VGA_COLORS, &[1, 0, 1, 1, 63, 0, 0]), (RUNS, &[1, 4, 1, 2, 0xFE, 2, 3, 2, 4])],
            &[(BYTE_CHANGES, &[1, 0, 1, 0, 2, 0, 1, 5, 1, 0xFE, 6])],
            &[(WORD_CHANGES, &[1, 0, 0xFF, 0xFF, 7, 0x80, 1, 0, 0, 0xFF, 8, 9])],
            &[(BLANK, &[]), (18, &[1, 2])],
            &[(PLAIN, &[1, 1, 0, 0, 0, 0, 0, 0])],
            &[(COLORS, &[1, 0, 1, 1, 1, 2, 3])],
        ];
        let mut file = [0, 0, FLI_MAGIC, 6, 4, 2, 8, 0, 7].map(u16::to_le_bytes).concat();
        file.resize(HEADER_BYTES, 0);
        for chunks in frames {
            let content = chunks.iter().flat_map(|&(kind, content)| chunk(kind, content));
            file.extend(chunk(
                FRAME,
                &[chunks.len() as u8].into_iter().chain([0; 9]).chain(content).collect::<Vec<_>>(),
            ));
        }
        let document = decode(&file).unwrap().document;
        for (frame, art) in ["1111 2344", "1111 5366", "1111 8967", ".... ....", "11.. ...."]
            .into_iter()
            .enumerate()
        {
            document.flatten(frame).assert_art(art);
        }
        let shown = |frame| document.palette[document.flatten(frame).pixels()[0]].0;
        assert_eq!(
            (shown(4), shown(5), document.stack.frames[0].milliseconds),
            ([255, 0, 0], [1, 2, 3], 100)
        );
    }
}
