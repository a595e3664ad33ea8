//! Tests of the machines' screens, tiles and bitplanes.

use proptest::prelude::*;

use crate::codec::{Format, ReadOptions, WriteOptions, decode_with, encode, encode_with};
use crate::machine::{self, Survey, TILE};
use crate::picture::{Bitmap, Document, Palette, Point, Size};
use crate::testing::seeded;

/// The name of each screen format, and the usual length of its files.
const SCREENS: [(&str, usize); 4] =
    [("scr", 6912), ("art", 9009), ("koala", 10_003), ("sc2", 14_343)];

/// The ZX Spectrum's bright black, which is saved as index 0.
const BRIGHT_BLACK: u8 = 8;

fn format(name: &str) -> Format {
    Format::from_name(name).unwrap()
}

/// Reads a file. Bitplanes are taken to be 16×2.
fn read(bytes: &[u8], name: &str) -> Document {
    let options = ReadOptions {
        format: Some(format(name)),
        size: Some(Size::fixed(16, 2)),
        ..ReadOptions::default()
    };
    decode_with(bytes, &options).unwrap().document
}

fn write(document: &Document, name: &str) -> Vec<u8> {
    encode(document, format(name)).unwrap().bytes
}

fn write_error(document: &Document, name: &str) -> String {
    encode(document, format(name)).unwrap_err().to_string()
}

/// Paints `length` pixels, from `start` to the right.
fn paint_row(document: &mut Document, start: Point, length: usize, index: u8) {
    let width = document.size().width() as usize;
    let offset = start.y as usize * width + start.x as usize;
    document.pixels_mut(0, 0).unwrap()[offset..offset + length].fill(index);
}

/// Returns random bytes that start as an MSX screen must. They are a valid screen in every format,
/// with ink and paper either way round, unused colours and shared patterns.
fn random_screen_file(seed: u32, length: usize) -> Vec<u8> {
    let mut file = vec![0xFE, 0, 0];
    for offset in file.len()..length {
        let mixed = seed.wrapping_add(offset as u32).wrapping_mul(0x9E37_79B1);
        let hash = mixed.rotate_left(15).wrapping_mul(0x85EB_CA6B);
        file.push((hash >> 24) as u8);
    }
    file
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_picture_can_be_saved_exactly_when_it_passes_the_check(
        seed in any::<u32>(),
        dots in prop::collection::vec((0..160, 0..192, 0..17u8), 0..3),
    ) {
        for (name, length) in SCREENS {
            let file = random_screen_file(seed, length);
            let mut edited = read(&file, name);
            prop_assert!(write(&edited, name) == file, "{name}");

            for &(x, y, index) in &dots {
                if index != BRIGHT_BLACK {
                    paint_row(&mut edited, Point::new(x, y), 1, index);
                }
            }
            let machine = *format(name).capabilities().machine.unwrap();
            let passes_check = Survey::new(machine, &edited, 0).fault_count() == 0;

            // The edited picture is saved over the bytes that were read, and its copy from nothing.
            let copy = Document::new(edited.flatten(0).into_owned(), edited.palette.clone());
            for document in [copy, edited] {
                let outcome = encode(&document, format(name));
                prop_assert_eq!(outcome.is_ok(), passes_check, "{}", name);
                if let Ok(encoded) = outcome {
                    let reopened = read(&encoded.bytes, name);
                    prop_assert!(reopened.flatten(0) == document.flatten(0), "{name}");
                }
            }
        }
    }
}

#[test]
fn an_edit_rewrites_only_its_cell() {
    for (name, length) in SCREENS {
        let file = random_screen_file(1, length);
        let mut document = read(&file, name);
        let index_in_cell = document.flatten(0).get(Point::new(41, 40)).unwrap();
        paint_row(&mut document, Point::new(40, 40), 4, index_in_cell);

        let saved = write(&document, name);
        let changed_bytes = saved.iter().zip(&file).filter(|(new, old)| new != old).count();
        // On the MSX, the tile may need a pattern of its own: a name, 8 rows and their colours.
        let limit = if name == "sc2" { 17 } else { 1 };
        assert!(changed_bytes <= limit, "{name}: {changed_bytes} bytes changed");
    }
}

#[test]
fn a_refusal_says_where_the_faults_are() {
    let mut document = Document::new(Bitmap::new(machine::ZX.screen, 0), machine::ZX.palette());
    paint_row(&mut document, Point::new(0, 0), 21, 1);
    paint_row(&mut document, Point::new(0, 1), 21, 2);

    let error = write_error(&document, "scr");
    assert!(error.contains("at 0,0: 3 colours"), "{error}");
    assert!(error.ends_with("also at 8,0 16,0"), "{error}");
}

#[test]
fn each_console_has_its_layout() {
    let mut document = Document::new(Bitmap::new(TILE, 0), Palette::greys(16));
    paint_row(&mut document, Point::new(0, 0), 1, 1);
    paint_row(&mut document, Point::new(1, 1), 1, 2);

    // The offset and the value of each byte that is not 0.
    for (name, expected) in [
        ("gb", [(0, 0x80), (3, 0x40)]),
        ("nes", [(0, 0x80), (9, 0x40)]),
        ("snes", [(0, 0x80), (3, 0x40)]),
        ("md", [(0, 0x10), (4, 0x02)]),
        ("gba", [(0, 0x01), (4, 0x20)]),
    ] {
        let file = write(&document, name);
        let nonzero_bytes: Vec<(usize, u8)> =
            file.iter().copied().enumerate().filter(|&(_, byte)| byte != 0).collect();
        assert_eq!(nonzero_bytes, expected, "{name}");
        assert_eq!(read(&file, name).flatten(0), document.flatten(0), "{name}");
    }
}

#[test]
fn a_tile_that_uses_two_palettes_is_refused() {
    let mut document = Document::new(Bitmap::new(TILE, 0), Palette::greys(16));
    paint_row(&mut document, Point::new(0, 0), 1, 1);
    paint_row(&mut document, Point::new(2, 0), 1, 5);
    assert!(write_error(&document, "gb").contains("2 palettes"));
}

/// Returns a sprite of two colour planes, of which only the first column is opaque.
fn masked_sprite() -> Document {
    let bitmap = Bitmap::from_art("1444444444444444 2444444444444444");
    let mut document = Document::new(bitmap, Palette::greys(5));
    document.meta.transparent = Some(4);
    document
}

#[test]
fn bitplanes_and_their_mask_are_written_in_either_order() {
    const SET: [u8; 2] = [0x80, 0];
    const CLEAR: [u8; 2] = [0, 0];
    let document = masked_sprite();
    for (name, rows) in [
        ("amiga-mask", [SET, CLEAR, CLEAR, SET, SET, SET]),
        ("amiga-interleaved-mask", [SET, CLEAR, SET, CLEAR, SET, SET]),
    ] {
        let file = write(&document, name);
        assert_eq!(file, rows.concat(), "{name}");
        assert_eq!(read(&file, name).flatten(0), document.flatten(0), "{name}");
    }
}

#[test]
fn the_extension_asks_for_assembler_or_c() {
    let source_code = |file_name: &str| {
        let options = WriteOptions { name: file_name.into(), ..WriteOptions::default() };
        let encoded = encode_with(&masked_sprite(), format("amiga-mask"), &options).unwrap();
        String::from_utf8(encoded.bytes).unwrap()
    };
    assert!(source_code("My bob.s").starts_with("my_bob:\n    dc.b $80, $00,"));
    assert!(source_code("bob.c").starts_with("const unsigned char bob[12] = {\n    0x80, 0x00,"));
}
