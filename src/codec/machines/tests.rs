use proptest::prelude::*;

use crate::codec::{Format, ReadOptions, WriteOptions, decode_with, encode, encode_with};
use crate::commands::testing::{editor, editor_on};
use crate::machine::Survey;
use crate::picture::{Bitmap, Document, Point};
use crate::testing::seeded;

fn format(name: &str) -> Format {
    Format::from_name(name).unwrap()
}

fn read(bytes: &[u8], name: &str) -> Document {
    decode_with(
        bytes,
        &ReadOptions {
            format: Some(format(name)),
            size: "16x2".parse().ok(),
            ..ReadOptions::default()
        },
    )
    .unwrap()
    .document
}

const SCREENS: [(&str, usize); 4] =
    [("scr", 6912), ("art", 9009), ("koala", 10_003), ("sc2", 14_343)];

/// Any bytes are a screen, with ink and paper either way round, unused colours and shared patterns.
fn noise(seed: u32, length: usize) -> Vec<u8> {
    let byte = |at: u32| {
        (at.wrapping_add(seed).wrapping_mul(0x9E37_79B1).rotate_left(15).wrapping_mul(0x85EB_CA6B)
            >> 24) as u8
    };
    [0xFE, 0, 0].into_iter().chain((3..length as u32).map(byte)).collect()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_picture_can_be_saved_exactly_when_it_passes_the_check(
        seed in any::<u32>(),
        dots in prop::collection::vec((0..160, 0..192, 0..17u8), 0..3),
    ) {
        for (name, length) in SCREENS {
            let file = noise(seed, length);
            let mut document = read(&file, name);
            prop_assert!(encode(&document, format(name)).unwrap().bytes == file, "{name}");

            let width = document.size().signed().0;
            for &(x, y, index) in dots.iter().filter(|dot| dot.2 != 8) {
                document.pixels_mut(0, 0).unwrap()[(y * width + x) as usize] = index;
            }
            let passes = Survey::new(*format(name).capabilities().machine.unwrap(), &document, 0).fault_count() == 0;
            // Once over the file that was read, and once from nothing.
            for document in [Document::new(document.flatten(0).into_owned(), document.palette.clone()), document] {
                let written = encode(&document, format(name));
                prop_assert_eq!(written.is_ok(), passes, "{}", name);
                let is_same = |bytes: &[u8]| read(bytes, name).flatten(0) == document.flatten(0);
                prop_assert!(written.is_err() || is_same(&written.unwrap().bytes), "{name}");
            }
        }
    }
}

#[test]
fn an_edit_rewrites_only_its_cell() {
    for (name, length) in SCREENS {
        let file = noise(1, length);
        let mut editor = editor_on(read(&file, name));
        let index = editor.page.bitmap().get(Point::new(41, 40)).unwrap();
        let written = encode(
            editor.run(&format!("color {index}; line 40 40 43 40")).page.document(),
            format(name),
        )
        .unwrap()
        .bytes;
        // On the MSX, the tile may need a pattern of its own.
        assert!(
            written.iter().zip(&file).filter(|(new, old)| new != old).count()
                <= if name == "sc2" { 17 } else { 1 },
            "{name}"
        );
    }
}

#[test]
fn a_refusal_names_the_places() {
    let mut editor = editor(".");
    editor.run("new zx; color 1; line 0 0 20 0; color 2; line 0 1 20 1");
    let error = encode(editor.page.document(), format("scr")).unwrap_err().to_string();
    assert!(error.contains("at 0,0: 3 colours") && error.ends_with("also at 8,0 16,0"), "{error}");
}

#[test]
fn each_console_has_its_layout() {
    let mut document = editor(".")
        .run("new 8 8 greys16; color 1; pixel 0 0; color 2; pixel 1 1")
        .page
        .document()
        .clone();
    for (name, set) in [
        ("gb", [(0, 0x80), (3, 0x40)]),
        ("nes", [(0, 0x80), (9, 0x40)]),
        ("snes", [(0, 0x80), (3, 0x40)]),
        ("md", [(0, 0x10), (4, 0x02)]),
        ("gba", [(0, 0x01), (4, 0x20)]),
    ] {
        let bytes = encode(&document, format(name)).unwrap().bytes;
        assert_eq!(
            bytes.iter().copied().enumerate().filter(|byte| byte.1 != 0).collect::<Vec<_>>(),
            set,
            "{name}"
        );
        assert_eq!(read(&bytes, name).flatten(0), document.flatten(0));
    }
    document.pixels_mut(0, 0).unwrap()[2] = 5;
    assert!(encode(&document, format("gb")).unwrap_err().to_string().contains("2 palettes"));
}

#[test]
fn bitplanes_in_both_orders_with_a_mask_and_as_source() {
    let mut document = Document::new(
        Bitmap::from_art("1444444444444444 2444444444444444"),
        crate::picture::Palette::greys(5),
    );
    document.meta.transparent = Some(4);
    for (name, firsts) in [
        ("amiga-mask", [0x80, 0, 0, 0x80, 0x80, 0x80]),
        ("amiga-interleaved-mask", [0x80, 0, 0x80, 0, 0x80, 0x80]),
    ] {
        let bytes = encode(&document, format(name)).unwrap().bytes;
        assert_eq!(bytes, firsts.map(|first| [first, 0]).concat());
        assert_eq!(read(&bytes, name).flatten(0), document.flatten(0));
    }
    let source = |name: &str| {
        String::from_utf8(
            encode_with(
                &document,
                format("amiga-mask"),
                &WriteOptions { name: name.into(), ..WriteOptions::default() },
            )
            .unwrap()
            .bytes,
        )
        .unwrap()
    };
    assert!(source("My bob.s").starts_with("my_bob:\n    dc.b $80, $00,"));
    assert!(source("bob.c").starts_with("const unsigned char bob[12] = {\n    0x80, 0x00,"));
}
