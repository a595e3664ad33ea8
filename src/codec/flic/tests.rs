//! Tests of the FLIC decoder, on a file whose chunks are written out by hand.

use super::chunk;
use super::header::Header;
use crate::codec::decode;
use crate::picture::{Document, Rgb};

/// An FLI of 4×2 pixels, in which each frame lasts 7 ticks.
fn fli(frames: &[Vec<Vec<u8>>]) -> Vec<u8> {
    let unused_length = [0; 4];
    let magic = 0xAF11;
    let width = 4;
    let height = 2;
    let bits_per_pixel = 8;
    let flags = 0;
    let ticks = 7;

    let mut file = Vec::from(unused_length);
    for field in [magic, frames.len() as u16, width, height, bits_per_pixel, flags, ticks] {
        file.extend(field.to_le_bytes());
    }
    file.resize(Header::LENGTH, 0);
    for chunks in frames {
        file.extend(chunk::encode_frame(chunks));
    }
    file
}

fn top_left_color(document: &Document, frame: usize) -> Rgb {
    document.palette[document.flatten(frame).pixels()[0]]
}

#[test]
fn every_kind_of_chunk_is_played_and_the_palette_may_change() {
    const UNKNOWN_KIND: u16 = 18;
    const MINUS_1: u8 = 0xFF;
    const MINUS_2: u8 = 0xFE;

    let frames = [
        vec![
            // Entry 1 becomes red.
            chunk::encode(chunk::COLOR_64, &[1, 0, 1, 1, 63, 0, 0]),
            // The first row is a run. The second has two literal pixels and a run.
            chunk::encode(chunk::BYTE_RUN, &[1, 4, 1, 2, MINUS_2, 2, 3, 2, 4]),
        ],
        // The second row gets a literal pixel and, after a gap, a run.
        vec![chunk::encode(chunk::BYTE_DELTA, &[1, 0, 1, 0, 2, 0, 1, 5, 1, MINUS_2, 6])],
        // A row is skipped. In the next, the last pixel becomes 7 and the first pair 8 and 9.
        vec![chunk::encode(
            chunk::WORD_DELTA,
            &[1, 0, 0xFF, 0xFF, 7, 0x80, 1, 0, 0, MINUS_1, 8, 9],
        )],
        vec![chunk::encode(chunk::BLACK, &[]), chunk::encode(UNKNOWN_KIND, &[1, 2])],
        vec![chunk::encode(chunk::LITERAL, &[1, 1, 0, 0, 0, 0, 0, 0])],
        // Entry 1 changes again.
        vec![chunk::encode(chunk::COLOR_256, &[1, 0, 1, 1, 1, 2, 3])],
    ];
    let document = decode(&fli(&frames)).unwrap().document;

    let expected = ["1111 2344", "1111 5366", "1111 8967", ".... ....", "11.. ...."];
    for (frame, art) in expected.into_iter().enumerate() {
        document.flatten(frame).assert_art(art);
    }
    assert_eq!(top_left_color(&document, 4), Rgb([255, 0, 0]));
    assert_eq!(top_left_color(&document, 5), Rgb([1, 2, 3]));
    assert_eq!(document.stack.frames[0].milliseconds, 100);
}
