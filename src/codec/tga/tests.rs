//! Tests of the TGA codec, on small files that are written out by hand.

use crate::codec::{decode, encode};
use crate::picture::Rgb;

#[test]
fn a_run_length_image_from_the_bottom_right_with_a_map_that_starts_late() {
    let parts: [&[u8]; 9] = [
        &[2, 1, 9],          // A comment of two bytes, a colour map, and run-length indices.
        &[2, 0, 2, 0, 16],   // The map starts at index 2, and has two entries of 16 bits.
        &[0; 4],             // The position.
        &[3, 0, 2, 0],       // The size.
        &[8, 0x10],          // Pixels of 8 bits, from right to left.
        b"hi",               // The comment.
        &[0, 0x7C, 0x1F, 0], // Red and blue.
        &[0x83, 2],          // A run of four pixels, which crosses into the next row.
        &[1, 3, 3],          // Two literal pixels.
    ];
    let decoded = decode(&parts.concat()).unwrap();
    let document = decoded.document;
    document.flatten(0).assert_art("332 222");
    assert_eq!(document.palette[2], Rgb([255, 0, 0]));
    assert_eq!(document.comment(), "hi");

    let saved = encode(&document, decoded.format).unwrap().bytes;
    assert_eq!(decode(&saved).unwrap().document, document);
}

#[test]
fn saving_a_truecolor_image_warns_that_it_becomes_indexed() {
    let parts: [&[u8]; 6] = [
        &[0, 0, 2],      // No comment, no colour map, and uncompressed truecolor.
        &[0; 9],         // The fields for the map, and the position.
        &[2, 0, 1, 0],   // The size.
        &[32, 8],        // Pixels of 32 bits, 8 of them alpha.
        &[1, 2, 3, 255], // An opaque pixel.
        &[9, 9, 9, 0],   // A transparent pixel.
    ];
    let decoded = decode(&parts.concat()).unwrap();
    assert_eq!(decoded.document.palette[0], Rgb([3, 2, 1]));
    assert_eq!(decoded.document.transparent(), Some(1));

    let warnings = encode(&decoded.document, decoded.format).unwrap().warnings;
    assert!(warnings[0].ends_with("is indexed"));
}
