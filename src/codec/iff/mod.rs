//! IFF pictures, as Deluxe Paint wrote them: ILBM with bit planes, and PBM with a byte a pixel.

mod read;
mod write;

pub(super) use read::upgrade;

use super::bytes::Reader;
use super::{Codec, Keeps, Signature};

const KEEPS: Keeps =
    Keeps { transparency: true, cycles: true, comment: true, origin: true, ..Keeps::PLAIN };

pub(super) const ILBM: Codec = Codec {
    name: "ilbm",
    title: "IFF ILBM",
    extensions: &["iff", "ilbm", "lbm"],
    keeps: KEEPS,
    signature: Signature::Magic(|bytes| is_form(bytes, b"ILBM")),
    decode: |bytes, reading| read::decode(bytes, true, reading),
    encode: |writing| write::encode(writing, true),
};

pub(super) const PBM: Codec = Codec {
    name: "pbm",
    title: "IFF PBM",
    extensions: &["bbm", "pbm", "lbm", "iff"],
    keeps: KEEPS,
    signature: Signature::Magic(|bytes| is_form(bytes, b"PBM ")),
    decode: |bytes, reading| read::decode(bytes, false, reading),
    encode: |writing| write::encode(writing, false),
};

const KEPT_HEADER: &str = "iff.header";
const KEPT_VIEW_MODE: &str = "iff.view-mode";
/// The other chunks with those among them that name palette entries, while these hold.
const KEPT_INDEXED: &str = "iff.indexed";
const KEPT_OTHERS: &str = "iff.others";

/// The Amiga's view modes that change what an index means.
const HOLD_AND_MODIFY: u32 = 0x800;
const EXTRA_HALF_BRITE: u32 = 0x80;

fn is_form(bytes: &[u8], kind: &[u8]) -> bool {
    bytes.starts_with(b"FORM") && bytes.get(8..12) == Some(kind)
}

/// Each chunk's name and content. The last one may be cut short.
fn chunks(bytes: &[u8]) -> impl Iterator<Item = ([u8; 4], &[u8])> {
    let mut rest = Reader::new(bytes, "a chunk");
    std::iter::from_fn(move || {
        let (name, length) = (rest.array().ok()?, rest.u32_be().ok()? as usize);
        let content = rest.take(length.min(rest.rest().len())).ok()?;
        rest.take(length % 2).ok();
        Some((name, content))
    })
}

fn put_chunk(file: &mut Vec<u8>, name: &[u8; 4], content: &[u8]) {
    file.extend(
        [name, &(content.len() as u32).to_be_bytes()[..], content, &[0][..content.len() % 2]]
            .into_iter()
            .flatten(),
    );
}

/// In half-brite mode the upper 32 colours are the lower ones at half their brightness.
fn half_brite(palette: &crate::picture::Palette) -> crate::picture::Palette {
    (0..64)
        .map(|index| crate::picture::Rgb(palette[index % 32].0.map(|byte| byte >> (index / 32))))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::codec::{Format, decode, encode};
    use crate::commands::testing::editor_on;

    /// One row of 16 pixels, uncompressed.
    fn file(planes: u8, masking: u8, more: &[(&[u8; 4], &[u8])], body: &[u8]) -> Vec<u8> {
        let mut form = b"ILBM".to_vec();
        put_chunk(
            &mut form,
            b"BMHD",
            &[0, 16, 0, 1, 0, 0, 0, 0, planes, masking, 0, 0, 0, 0, 10, 11, 1, 64, 0, 200],
        );
        more.iter()
            .chain([&(b"BODY", body)])
            .for_each(|(name, content)| put_chunk(&mut form, name, content));
        let mut file = Vec::new();
        put_chunk(&mut file, b"FORM", &form);
        file
    }

    #[test]
    fn ham_is_refused_by_name() {
        assert!(
            decode(&file(6, 0, &[(b"CAMG", &[0, 0, 8, 0])], &[0; 12]))
                .unwrap_err()
                .to_string()
                .contains("HAM")
        );
    }

    #[test]
    fn half_brite_and_other_chunks_survive() {
        let read = decode(&file(
            6,
            0,
            &[(b"CMAP", &[200; 96]), (b"CAMG", &[0, 0, 0, 0x80]), (b"GRAB", &[1, 2, 3])],
            &[0x80; 12],
        ))
        .unwrap();
        assert_eq!(
            (read.document.flatten(0).pixels()[0], read.document.palette[63].0),
            (63, [100; 3])
        );
        let again = decode(&encode(&read.document, read.format).unwrap().bytes).unwrap().document;
        assert_eq!(
            (again.palette, again.meta.kept.get(KEPT_OTHERS)),
            (read.document.palette, Some(&b"GRAB\0\0\0\x03\x01\x02\x03\0"[..]))
        );
    }

    #[test]
    fn a_mask_of_one_index_is_the_transparent_one() {
        let masked =
            |mask| decode(&file(1, 1, &[(b"CMAP", &[9; 6])], &[0xFF, 0, mask, 0xFF])).unwrap();
        assert_eq!((masked(0).document.transparent(), masked(0).altered), (Some(1), false));
        assert_eq!((masked(1).document.transparent(), masked(1).altered), (None, true));
    }

    #[test]
    fn other_kinds_of_cycle_last_until_indices_move() {
        let more: [(_, &[u8]); 3] = [(b"CMAP", &[9; 6]), (b"DRNG", &[0; 8]), (b"CCRT", &[0; 14])];
        let mut editor = editor_on(decode(&file(1, 0, &more, &[0xFF, 0])).unwrap().document);
        let mut has_them = |line| {
            let written = encode(editor.run(line).page.document(), Format(&ILBM)).unwrap().bytes;
            [b"DRNG", b"CCRT"].map(|name| written.windows(4).any(|found| found == name))
        };
        assert_eq!([has_them("flip x"), has_them("palette swap 0 1")], [[true; 2], [false; 2]]);
        assert!(editor.messages[0].text.starts_with("Dropped the IFF file's CCRT, DRNG"));
    }
}
