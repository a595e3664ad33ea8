//! IFF pictures, as Deluxe Paint wrote them: ILBM with bit planes, and PBM with a byte a pixel.

mod read;
mod write;

pub(super) use read::upgrade;

use super::bytes::Reader;
use super::{Capabilities, Codec, Signature};

const KEEPS: Capabilities = Capabilities {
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
    capabilities: KEEPS,
    signature: Signature::Magic(|bytes| is_form(bytes, b"ILBM")),
    decode: |bytes, reading| read::decode(bytes, true, reading),
    encode: |writing| write::encode(writing, true),
};

pub(super) const PBM: Codec = Codec {
    name: "pbm",
    title: "IFF PBM",
    extensions: &["bbm", "pbm", "lbm", "iff"],
    capabilities: KEEPS,
    signature: Signature::Magic(|bytes| is_form(bytes, b"PBM ")),
    decode: |bytes, reading| read::decode(bytes, false, reading),
    encode: |writing| write::encode(writing, false),
};

const KEPT_HEADER: &str = "iff.header";
/// Present if the palette had four bits a channel.
const KEPT_NIBBLES: &str = "iff.nibbles";
const KEPT_VIEW_MODE: &str = "iff.view-mode";
/// The other chunks with those among them that name palette entries, while these hold.
const KEPT_INDEXED: &str = "iff.indexed";
const KEPT_OTHERS: &str = "iff.others";

/// In the header's byte 11: the palette has all eight bits.
const FULL_PALETTE: u8 = 0x80;

/// The Amiga's view modes that change what an index means.
const HOLD_AND_MODIFY: u32 = 0x800;
const EXTRA_HALF_BRITE: u32 = 0x80;

fn is_form(bytes: &[u8], kind: &[u8]) -> bool {
    bytes.starts_with(b"FORM") && bytes.get(8..12) == Some(kind)
}

/// Each chunk's name and content, until something is no chunk. The last one may be cut short.
fn chunks(bytes: &[u8]) -> impl Iterator<Item = ([u8; 4], &[u8])> {
    let is_name = |bytes: &[u8]| {
        bytes
            .first_chunk::<4>()
            .is_some_and(|name| name.iter().all(|byte| (b' '..=b'~').contains(byte)))
    };
    let mut rest = Reader::new(bytes, "a chunk");
    std::iter::from_fn(move || {
        let (name, length) = (rest.array().ok()?, rest.u32_be().ok()? as usize);
        let content = rest.take(length.min(rest.rest().len())).ok()?;
        // Some programs leave out the byte that pads an odd length.
        let is_unpadded = is_name(rest.rest()) && !is_name(&rest.rest()[1..]);
        rest.take(if is_unpadded { 0 } else { length % 2 }).ok();
        Some((name, content))
    })
}

/// The chunks of a file. Those that it needs count even beyond the length that it gives for them.
fn form(bytes: &[u8]) -> Vec<([u8; 4], &[u8])> {
    let all = bytes.get(12..).unwrap_or_default();
    let length =
        Reader::new(bytes.get(4..).unwrap_or_default(), "FORM").u32_be().unwrap_or(0) as usize;
    let inside = chunks(&all[..length.saturating_sub(4).min(all.len())]).count();
    let is_needed = |name: &[u8; 4]| {
        [b"BMHD", b"CMAP", b"BODY", b"CAMG", b"CRNG", b"GRAB", b"DPPS", b"TINY", b"ANNO"]
            .contains(&name)
    };
    chunks(all)
        .enumerate()
        .take_while(|(number, (name, _))| *number < inside || is_needed(name))
        .map(|(_, chunk)| chunk)
        .collect()
}

/// The first Amigas had four bits a channel, and their programs left the lower four at zero.
fn has_empty_nibbles(colors: &[u8]) -> bool {
    colors.len() <= 3 * 64 && colors.iter().all(|byte| byte & 0x0F == 0)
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

    #[test]
    fn a_short_form_and_a_missing_pad_byte_lose_no_palette() {
        let mut bytes = file(1, 0, &[], &[0xFF, 0, 7]);
        bytes.pop();
        bytes[7] -= 1;
        put_chunk(&mut bytes, b"CMAP", &[1, 2, 3, 4, 5, 6]);
        let read = decode(&[bytes, vec![0x1A; 20]].concat()).unwrap();
        assert_eq!((read.document.palette[1].0, read.warnings), ([4, 5, 6], vec![]));
    }

    #[test]
    fn the_old_amigas_conventions() {
        let six_planes =
            |colors: usize| decode(&file(6, 0, &[(b"CMAP", &vec![200; 3 * colors])], &[0x80; 12]));
        assert_eq!(six_planes(32).unwrap().document.palette[63].0, [100; 3]);
        assert!(six_planes(16).unwrap_err().to_string().contains("HAM"));

        let more: [(_, &[u8]); 2] =
            [(b"CMAP", &[0, 0, 0, 0xF0, 0xF0, 0xF0]), (b"CRNG", &[0, 0, 0, 36, 0, 1, 0, 1])];
        let mut document = decode(&file(1, 0, &more, &[0xFF, 0])).unwrap().document;
        assert_eq!((document.palette[1].0, document.meta.moving_cycles().count()), ([255; 3], 0));
        assert!(
            encode(&document, Format(&ILBM))
                .unwrap()
                .bytes
                .windows(3)
                .any(|color| color == [0xF0; 3])
        );
        document.palette.set(1, crate::picture::Rgb([0x80; 3]));
        assert_eq!(
            decode(&encode(&document, Format(&ILBM)).unwrap().bytes).unwrap().document.palette,
            document.palette
        );
    }
}
