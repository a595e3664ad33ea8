//! The habits of other programs' files, each in its smallest form.

use crate::codec::*;
use crate::commands::testing::{editor, editor_on};
use crate::picture::{Bitmap, ColorRange, Document, Palette, Point, Rgb};

fn format(name: &str) -> Format {
    Format::from_name(name).unwrap()
}

fn again(document: &Document, name: &str) -> Document {
    decode(&encode(document, format(name)).unwrap().bytes).unwrap().document
}

fn converted(file: impl AsRef<[u8]>, name: &str) -> String {
    String::from_utf8(encode(&decode(file.as_ref()).unwrap().document, format(name)).unwrap().bytes)
        .unwrap()
}

fn colors(list: &[u32]) -> Palette {
    list.iter().copied().map(Rgb::hex).collect()
}

fn truecolor_png(document: &Document) -> Vec<u8> {
    encode_with(
        document,
        Format::PNG,
        &WriteOptions { layout: Some(BitLayout::Rgb), ..WriteOptions::default() },
    )
    .unwrap()
    .bytes
}

fn remapped(file: &[u8], palette: Palette, reserved: Option<ColorRange>) -> Document {
    decode_with(file, &ReadOptions { palette: Some(palette), reserved, ..ReadOptions::default() })
        .unwrap()
        .document
}

#[test]
fn remapping_keeps_black_twins_and_a_reserved_range() {
    let mut sprite = Document::new(Bitmap::from_art(".12"), colors(&[0xFF00FF, 0, 0xFFFFFF]));
    sprite.meta.transparent = Some(0);
    let (indexed, truecolor) =
        (encode(&sprite, Format::PNG).unwrap().bytes, truecolor_png(&sprite));
    let in_editor = editor_on(sprite).run("palette remap ega").page.document().clone();
    for document in [
        remapped(&indexed, Palette::vga(), None),
        remapped(&truecolor, Palette::vga(), None),
        in_editor,
    ] {
        let [clear, black, _] = document.flatten(0).pixels()[..] else { panic!() };
        assert_eq!((document.transparent(), black), (Some(clear), 0));
    }
    let spared = remapped(&indexed, Palette::ega(), Some(ColorRange::new(8, 15)));
    assert_eq!(spared.flatten(0).pixels(), [16, 0, 7]);
    editor("f").run("palette reserve 8-255; palette remap ega").shows("7");

    let twins = Document::new(Bitmap::from_art("1323"), colors(&[0, 0xFF, 0xFF00, 0xFF]));
    remapped(&encode(&twins, Format::PNG).unwrap().bytes, twins.palette.clone(), None)
        .flatten(0)
        .assert_art("1323");
}

#[test]
fn a_strip_gives_every_swatch_and_a_sprite_each_colour_once() {
    let hex = |art| {
        converted(truecolor_png(&Document::new(Bitmap::from_art(art), Palette::ega())), "hex")
            .lines()
            .count()
    };
    assert_eq!(
        [hex(".1.2"), hex("..11..22 ..11..22"), hex(".123 456."), hex(".11. 1221 .11.")],
        [4, 4, 8, 3]
    );
}

#[test]
fn every_clear_entry_is_transparent_in_a_gif() {
    let mut document = Document::new(Bitmap::from_art(".12"), Palette::ega());
    document.meta.set_alpha(&[0, 255, 0]);
    again(&document, "gif").flatten(0).assert_art(".1.");
}

#[test]
fn a_gif_stores_only_what_changes_and_warns_of_short_delays() {
    let mut editor = editor_on(Document::new(
        Bitmap::from_fn("64x64".parse().unwrap(), |at| (at.x * at.y) as u8),
        Palette::vga(),
    ));
    let mut written = |line: &str| encode(editor.run(line).page.document(), Format::GIF).unwrap();
    let still = written("color 9").bytes.len();
    let moving =
        written(&(0..10).map(|x| format!("frame duplicate; pixel {x} 0;")).collect::<String>());
    assert!(moving.bytes.len() < still + 300 && moving.warnings.is_empty());
    assert!(written("frame duration 10").warnings[0].starts_with("browsers"));
}

#[test]
fn grafx2s_layers_and_cycles_are_read_and_kept() {
    let mut encoder = ::gif::Encoder::new(Vec::new(), 2, 1, &[9; 12]).unwrap();
    encoder
        .write_raw_extension(
            ::gif::AnyExtension(0xFF),
            &[b"CRNG\0\0\0\x001.0", &[10, 0, 0, 1, 1, 3]],
        )
        .unwrap();
    for (delay, transparent, pixels) in [(5, None, [1, 1]), (u16::MAX, Some(0), [0, 2])] {
        encoder
            .write_frame(&::gif::Frame {
                width: 2,
                height: 1,
                delay,
                transparent,
                buffer: pixels[..].into(),
                ..Default::default()
            })
            .unwrap();
    }
    let document = decode(&encoder.into_inner().unwrap()).unwrap().document;
    assert_eq!(
        (document.frame_count(), document.layer_count(), document.meta.cycles[0].range),
        (1, 2, ColorRange::new(1, 3))
    );
    document.flatten(0).assert_art("12");
    assert_eq!(again(&document, "gif"), document);
}

#[test]
fn a_file_without_a_palette_says_that_it_gets_one() {
    let read =
        decode(&truecolor_png(&Document::new(Bitmap::from_art("12"), Palette::ega()))).unwrap();
    let warnings = |name| encode(&read.document, format(name)).unwrap().warnings;
    assert_eq!(
        (warnings("png"), warnings("pcx")),
        (vec!["the PNG that was read had no palette, and this one is indexed".to_owned()], vec![])
    );
}

#[test]
fn a_png_has_the_bits_asked_for_and_keeps_its_profile_and_origin() {
    let document = editor("12").run("origin -3 40").page.document().clone();
    let with = |layout| {
        encode_with(
            &document,
            Format::PNG,
            &WriteOptions { layout: Some(layout), ..WriteOptions::default() },
        )
    };
    let file = with(BitLayout::Cga).unwrap().bytes;
    assert_eq!(
        (file[24], decode(&file).unwrap().document.meta.origin),
        (2, Some(Point::new(-3, 40)))
    );
    assert!(with(BitLayout::Mono).is_err());

    let mut file = Vec::new();
    let mut info = ::png::Info::with_size(1, 1);
    (info.color_type, info.icc_profile) = (::png::ColorType::Rgb, Some(b"profile"[..].into()));
    ::png::Encoder::with_info(&mut file, info)
        .unwrap()
        .write_header()
        .unwrap()
        .write_image_data(&[1, 2, 3])
        .unwrap();
    let written = encode(&decode(&file).unwrap().document, Format::PNG).unwrap().bytes;
    assert!(written.windows(4).any(|name| name == b"iCCP"));
}

#[test]
fn text_palettes_keep_credits_and_alpha_and_take_no_control_characters() {
    let file = "GIMP Palette\nName: Two\nColumns: 2\nChannels: RGBA\n# Licence: CC-BY\n  0   0   0   0\tClear\n# warm\n255   0   0 128\tRed\n";
    assert_eq!(converted(file, "gpl"), file);
    assert!(converted("ff000080\n00000080", "gpl").contains("255   0   0 128"));
    let (file, name) = (b"ff000080\n00000080\n", std::path::PathBuf::from("own.hex"));
    let read =
        decode_with(file, &ReadOptions { name: name.clone(), ..ReadOptions::default() }).unwrap();
    assert_eq!(
        encode_with(&read.document, read.format, &WriteOptions { name, ..WriteOptions::default() })
            .unwrap()
            .bytes,
        file
    );
    assert_eq!(converted(file, "hex"), "ff0000\n000000\n");
    assert!(converted("GIMP Palette\n#Palette Name: Sea\n1 2 3", "gpl").contains("\nName: Sea\n"));
    let mut document = Document::swatches(colors(&[0]));
    document.meta.comment = "A\r9 9 9".into();
    assert_eq!(again(&document, "gpl").palette.len(), 1);
}

#[test]
fn adobe_swatches_are_read() {
    let floats = [1.0f32, 0.5, 0.0].map(f32::to_be_bytes).concat();
    let ase = [
        &b"ASEF\0\x01\0\0\0\0\0\x02\xC0\x01\0\0\0\0\0\x01\0\0\0\x14\0\0RGB "[..],
        &floats,
        &[0, 2],
    ]
    .concat();
    assert_eq!(converted(ase, "hex"), "ff8000\n");
    let aco = [1u16, 2, 0, 0xFFFF, 0, 0x8080, 0, 8, 10_000, 0, 0, 0].map(u16::to_be_bytes).concat();
    assert_eq!(converted(aco, "hex"), "ff0080\n000000\n");
}

#[test]
fn a_playpal_keeps_its_other_palettes_and_says_when_they_are_stale() {
    let file: Vec<u8> = (0..14 * 768).map(|at| (at % 251) as u8).collect();
    let mut read = decode(&file).unwrap();
    assert!(encode(&read.document, read.format).unwrap().warnings.is_empty());
    read.document.palette.set(0, Rgb::WHITE);
    let written = encode(&read.document, read.format).unwrap();
    assert!(written.bytes[3..] == file[3..] && written.warnings[0].contains("stale"));
}

#[test]
fn well_known_formats_are_refused_by_name() {
    let files: [(&[u8], _); 6] = [
        (b"\0\0\x01\0\x01\0\x10\x10\0\0\x01\0", "ICO"),
        (b"/* XPM */\n", "XPM"),
        (b"FORM\0\0\0\x04ANIM", "ANIM"),
        (b"II*\0", "TIFF"),
        (b"RIFF\0\0\0\0WEBP", "WebP"),
        (b"8BPS", "PSD"),
    ];
    for (file, name) in files {
        assert!(decode(file).unwrap_err().to_string().contains(name));
    }
}

#[test]
fn an_os2_bmp_may_have_short_entries() {
    let mut file =
        [&b"BM"[..], &[0, 0, 84, 64, 1, 1, 0x1_0001].map(u32::to_le_bytes).concat()].concat();
    file.resize(78, 0);
    file.extend([1, 2, 3, 4, 5, 6, 0x80, 0, 0, 0]);
    assert_eq!(decode(&file).unwrap().document.palette, colors(&[0x030201, 0x060504]));
}

#[test]
fn bytes_after_an_atari_screen_stay() {
    for (name, length) in [("pi1", 32_034), ("neo", 32_128)] {
        let file = [vec![0; length], vec![7; 90]].concat();
        let read = decode_with(
            &file,
            &ReadOptions { format: Some(format(name)), ..ReadOptions::default() },
        )
        .unwrap();
        assert!(encode(&read.document, read.format).unwrap().bytes.ends_with(&[7; 90]), "{name}");
    }
}
