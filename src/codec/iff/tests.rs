//! Tests of the IFF codec, on small ILBM files that are written out by hand.

use super::chunk::{self, ChunkId};
use super::header::{MASK_PLANE, NO_MASK};
use super::metadata::LASTING_CHUNKS_KEY;
use crate::codec::{Format, decode, encode};
use crate::picture::transform::Axis;
use crate::picture::{Document, Edit, Geometry, IndexMap, Rgb};

/// A body of one plane, in which the left half of the pixels is index 1.
const HALF_SET: [u8; 2] = [0xFF, 0];
/// A body of six planes, in which the first pixel is index 63.
const SIX_PLANES: [u8; 12] = [0x80; 12];

/// An uncompressed ILBM with one row of 16 pixels, as an Amiga would have written it. The other
/// chunks go between the header and the body.
fn ilbm(planes: u8, masking: u8, other_chunks: &[(&ChunkId, &[u8])], body: &[u8]) -> Vec<u8> {
    let size_and_position = [0, 16, 0, 1, 0, 0, 0, 0];
    let compression_flags_and_transparent_index = [0; 4];
    let pixel_aspect = [10, 11];
    let screen_size = [320, 200].map(u16::to_be_bytes);

    let mut header = Vec::from(size_and_position);
    header.extend([planes, masking]);
    header.extend(compression_flags_and_transparent_index);
    header.extend(pixel_aspect);
    header.extend(screen_size.as_flattened());

    let mut form = b"ILBM".to_vec();
    chunk::write(&mut form, b"BMHD", &header);
    for (id, content) in other_chunks {
        chunk::write(&mut form, id, content);
    }
    chunk::write(&mut form, b"BODY", body);

    let mut file = Vec::new();
    chunk::write(&mut file, b"FORM", &form);
    file
}

fn to_ilbm(document: &Document) -> Vec<u8> {
    encode(document, Format(&super::ILBM)).unwrap().bytes
}

fn round_trip(document: &Document) -> Document {
    decode(&to_ilbm(document)).unwrap().document
}

fn contains(file: &[u8], bytes: &[u8]) -> bool {
    file.windows(bytes.len()).any(|window| window == bytes)
}

#[test]
fn ham_is_refused_by_name() {
    let file = ilbm(6, NO_MASK, &[(b"CAMG", &[0, 0, 8, 0])], &[0; 12]);
    assert!(decode(&file).unwrap_err().to_string().contains("HAM"));
}

#[test]
fn half_brite_and_other_chunks_survive() {
    // This `GRAB` has the wrong length for an origin, so it is only preserved.
    let chunks: [(_, &[u8]); 3] =
        [(b"CMAP", &[200; 3 * 32]), (b"CAMG", &[0, 0, 0, 0x80]), (b"GRAB", &[1, 2, 3])];
    let decoded = decode(&ilbm(6, NO_MASK, &chunks, &SIX_PLANES)).unwrap();
    assert_eq!(decoded.format, Format(&super::ILBM));
    let document = decoded.document;
    assert_eq!(document.flatten(0).pixels()[0], 63);
    assert_eq!(document.palette[63], Rgb([100; 3]));

    let reopened = round_trip(&document);
    assert_eq!(reopened.palette, document.palette);
    assert_eq!(
        reopened.meta.opaque_chunks.get(LASTING_CHUNKS_KEY).unwrap(),
        b"GRAB\0\0\0\x03\x01\x02\x03\0"
    );
}

#[test]
fn a_mask_that_hides_exactly_one_index_makes_it_transparent() {
    let decode_with_mask = |mask: [u8; 2]| {
        let body = [HALF_SET, mask].concat();
        decode(&ilbm(1, MASK_PLANE, &[(b"CMAP", &[9; 6])], &body)).unwrap()
    };

    let all_hidden = decode_with_mask([0, 0xFF]);
    assert_eq!(all_hidden.document.transparent(), Some(1));
    assert!(!all_hidden.altered);

    let one_pixel_shown = decode_with_mask([1, 0xFF]);
    assert_eq!(one_pixel_shown.document.transparent(), None);
    assert!(one_pixel_shown.altered);
}

#[test]
fn other_kinds_of_cycle_last_until_indices_move() {
    let chunks: [(_, &[u8]); 3] = [(b"CMAP", &[9; 6]), (b"DRNG", &[0; 8]), (b"CCRT", &[0; 14])];
    let mut document = decode(&ilbm(1, NO_MASK, &chunks, &HALF_SET)).unwrap().document;

    document.apply(Edit::Geometry(Geometry::Flip(Axis::X))).unwrap();
    let flipped = to_ilbm(&document);
    assert!(contains(&flipped, b"DRNG"));
    assert!(contains(&flipped, b"CCRT"));

    let mut new_indices = std::array::from_fn(|index| Some(index as u8));
    new_indices.swap(0, 1);
    let swap = Edit::Indices {
        palette: document.palette.clone(),
        map: Box::new(IndexMap(new_indices)),
        redrawn: None,
    };
    let warnings = document.apply(swap).unwrap();
    let swapped = to_ilbm(&document);
    assert!(!contains(&swapped, b"DRNG"));
    assert!(!contains(&swapped, b"CCRT"));
    assert!(warnings[0].starts_with("Dropped the IFF file's CCRT, DRNG"));
}

#[test]
fn a_short_form_and_a_missing_pad_byte_lose_no_palette() {
    const FORM_LENGTH_LOW_BYTE: usize = 7;

    // The body has an odd length, and loses its pad byte.
    let mut file = ilbm(1, NO_MASK, &[], &[0xFF, 0, 7]);
    file.pop();
    file[FORM_LENGTH_LOW_BYTE] -= 1;
    // The palette comes after the end of the form, and is itself followed by rubbish.
    chunk::write(&mut file, b"CMAP", &[1, 2, 3, 4, 5, 6]);
    file.extend([0x1A; 20]);

    let decoded = decode(&file).unwrap();
    assert_eq!(decoded.document.palette[1], Rgb([4, 5, 6]));
    assert!(decoded.warnings.is_empty(), "{:?}", decoded.warnings);
}

#[test]
fn the_view_mode_of_six_planes_is_guessed_from_the_palette() {
    let decode_with_colors = |count: usize| {
        let levels = vec![200; 3 * count];
        decode(&ilbm(6, NO_MASK, &[(b"CMAP", &levels)], &SIX_PLANES))
    };
    assert_eq!(decode_with_colors(32).unwrap().document.palette[63], Rgb([100; 3]));
    assert!(decode_with_colors(16).unwrap_err().to_string().contains("HAM"));
}

#[test]
fn a_four_bit_palette_is_widened_and_written_back_while_it_fits() {
    let chunks: [(_, &[u8]); 1] = [(b"CMAP", &[0, 0, 0, 0xF0, 0xF0, 0xF0])];
    let mut document = decode(&ilbm(1, NO_MASK, &chunks, &HALF_SET)).unwrap().document;
    assert_eq!(document.palette[1], Rgb([255; 3]));
    assert!(contains(&to_ilbm(&document), &[0xF0; 3]));

    document.palette.set(1, Rgb([0x80; 3]));
    assert_eq!(round_trip(&document).palette, document.palette);
}

#[test]
fn a_cycle_at_deluxe_paints_idle_rate_stands_still() {
    let idle_rate = 36;
    let chunks: [(_, &[u8]); 2] =
        [(b"CMAP", &[9; 6]), (b"CRNG", &[0, 0, 0, idle_rate, 0, 1, 0, 1])];
    let document = decode(&ilbm(1, NO_MASK, &chunks, &HALF_SET)).unwrap().document;
    assert_eq!(document.meta.cycles.len(), 1);
    assert_eq!(document.meta.moving_cycles().count(), 0);
}
