//! The quirks of formats and of other programs' files, each in its smallest form.

use std::path::PathBuf;

use super::{convert_to_text, ega_picture, format_named, hex_palette, read, read_as, write};
use crate::codec::{Format, ReadOptions, WriteOptions, decode, decode_with, encode, encode_with};
use crate::picture::{Bitmap, ColorRange, Document, Edit, FrameEdit, Palette, Rgb, Size};

#[test]
fn every_fully_transparent_entry_is_transparent_in_a_gif() {
    let mut document = ega_picture(".12");
    document.meta.set_alpha(&[0, 255, 0]);
    read(&write(&document, Format::GIF)).flatten(0).assert_art(".1.");
}

#[test]
fn a_gif_stores_only_what_changes_and_warns_of_short_delays() {
    let bitmap = Bitmap::from_fn(Size::fixed(64, 64), |point| (point.x * point.y) as u8);
    let mut document = Document::new(bitmap, Palette::vga());
    let still_length = write(&document, Format::GIF).len();

    // Each new frame differs from the one before in a single pixel.
    for frame in 0..10 {
        document.apply(Edit::Frames(FrameEdit::Duplicate(frame))).unwrap();
        document.pixels_mut(frame + 1, 0).unwrap()[frame] = 9;
    }
    let animation = encode(&document, Format::GIF).unwrap();
    assert!(animation.bytes.len() < still_length + 300);
    assert!(animation.warnings.is_empty());

    let last_frame = 10..11;
    let milliseconds = 10;
    document.apply(Edit::Durations(last_frame, milliseconds)).unwrap();
    assert!(encode(&document, Format::GIF).unwrap().warnings[0].starts_with("browsers"));
}

#[test]
fn the_layers_and_cycles_in_a_grafx2_gif_are_read_and_kept() {
    const APPLICATION_EXTENSION: gif::AnyExtension = gif::AnyExtension(0xFF);
    let cycle_of_entries_1_to_3 = &[10, 0, 0, 1, 1, 3];
    let row = |pixels: &[u8]| gif::Frame {
        width: 2,
        height: 1,
        buffer: pixels.to_vec().into(),
        ..gif::Frame::default()
    };
    let bottom_layer = gif::Frame { delay: 5, ..row(&[1, 1]) };
    let top_layer = gif::Frame { delay: u16::MAX, transparent: Some(0), ..row(&[0, 2]) };

    let mut encoder = gif::Encoder::new(Vec::new(), 2, 1, &[9; 12]).unwrap();
    let blocks: [&[u8]; 2] = [b"CRNG\0\0\0\x001.0", cycle_of_entries_1_to_3];
    encoder.write_raw_extension(APPLICATION_EXTENSION, &blocks).unwrap();
    encoder.write_frame(&bottom_layer).unwrap();
    encoder.write_frame(&top_layer).unwrap();

    let document = read(&encoder.into_inner().unwrap());
    assert_eq!(document.frame_count(), 1);
    assert_eq!(document.layer_count(), 2);
    assert_eq!(document.meta.cycles[0].range, ColorRange::new(1, 3));
    document.flatten(0).assert_art("12");
    assert_eq!(read(&write(&document, Format::GIF)), document);
}

#[test]
fn a_gimp_palette_keeps_its_credits_and_alpha() {
    let file = concat!(
        "GIMP Palette\n",
        "Name: Two\n",
        "Columns: 2\n",
        "Channels: RGBA\n",
        "# Licence: CC-BY\n",
        "  0   0   0   0\tClear\n",
        "# warm\n",
        "255   0   0 128\tRed\n",
    );
    assert_eq!(convert_to_text(file, "gpl"), file);
    assert!(convert_to_text("ff000080\n00000080", "gpl").contains("255   0   0 128"));
}

#[test]
fn a_gimp_palette_may_have_its_name_in_a_comment() {
    let converted = convert_to_text("GIMP Palette\n#Palette Name: Sea\n1 2 3", "gpl");
    assert!(converted.contains("\nName: Sea\n"));
}

#[test]
fn a_control_character_in_a_comment_adds_no_colour_to_a_gimp_palette() {
    let mut document = Document::swatches(hex_palette(&[0]));
    document.meta.comment = "A\r9 9 9".into();
    assert_eq!(read(&write(&document, format_named("gpl"))).palette.len(), 1);
}

#[test]
fn a_hex_palette_keeps_its_alpha_when_it_is_saved_under_its_own_name() {
    let file = b"ff000080\n00000080\n";
    let name = PathBuf::from("own.hex");
    let read_options = ReadOptions { name: name.clone(), ..ReadOptions::default() };
    let write_options = WriteOptions { name, ..WriteOptions::default() };

    let decoded = decode_with(file, &read_options).unwrap();
    let encoded = encode_with(&decoded.document, decoded.format, &write_options).unwrap();
    assert_eq!(encoded.bytes, file);
    assert_eq!(convert_to_text(file, "hex"), "ff0000\n000000\n");
}

#[test]
fn adobe_swatch_exchange_files_are_read() {
    let header_for_two_blocks = b"ASEF\0\x01\0\0\0\0\0\x02";
    let start_of_group = b"\xC0\x01\0\0\0\0";
    let start_of_unnamed_color = b"\0\x01\0\0\0\x14\0\0RGB ";
    let orange = [1.0f32, 0.5, 0.0].map(f32::to_be_bytes).concat();
    let color_type = &[0, 2];

    let parts: [&[u8]; 5] =
        [header_for_two_blocks, start_of_group, start_of_unnamed_color, &orange, color_type];
    assert_eq!(convert_to_text(parts.concat(), "hex"), "ff8000\n");
}

#[test]
fn photoshop_swatches_are_read() {
    let version_and_count = &[1, 2];
    let rgb_pink = &[0, 0xFFFF, 0, 0x8080, 0];
    let greyscale_black = &[8, 10_000, 0, 0, 0];

    let parts: [&[u16]; 3] = [version_and_count, rgb_pink, greyscale_black];
    let file: Vec<u8> = parts.concat().into_iter().flat_map(u16::to_be_bytes).collect();
    assert_eq!(convert_to_text(file, "hex"), "ff0080\n000000\n");
}

#[test]
fn a_playpal_keeps_its_other_palettes_and_says_when_they_are_stale() {
    let file: Vec<u8> = (0..14 * 768).map(|offset| (offset % 251) as u8).collect();
    let mut decoded = decode(&file).unwrap();
    assert!(encode(&decoded.document, decoded.format).unwrap().warnings.is_empty());

    decoded.document.palette.set(0, Rgb::WHITE);
    let encoded = encode(&decoded.document, decoded.format).unwrap();
    assert!(encoded.bytes[3..] == file[3..]);
    assert!(encoded.warnings[0].contains("stale"));
}

#[test]
fn well_known_formats_are_refused_by_name() {
    let files_and_names: [(&[u8], _); 6] = [
        (b"\0\0\x01\0\x01\0\x10\x10\0\0\x01\0", "ICO"),
        (b"/* XPM */\n", "XPM"),
        (b"FORM\0\0\0\x04ANIM", "ANIM"),
        (b"II*\0", "TIFF"),
        (b"RIFF\0\0\0\0WEBP", "WebP"),
        (b"8BPS", "PSD"),
    ];
    for (file, name) in files_and_names {
        assert!(decode(file).unwrap_err().to_string().contains(name), "{name}");
    }
}

#[test]
fn an_os2_bmp_may_have_palette_entries_of_three_bytes() {
    const FILE_HEADER_LENGTH: u32 = 14;
    const INFO_HEADER_LENGTH: u32 = 64;
    let palette = [1, 2, 3, 4, 5, 6];
    let palette_start = FILE_HEADER_LENGTH + INFO_HEADER_LENGTH;
    let pixels_start = palette_start + palette.len() as u32;

    let mut file = b"BM".to_vec();
    file.extend([0; 8]);
    file.extend(pixels_start.to_le_bytes());
    file.extend(INFO_HEADER_LENGTH.to_le_bytes());
    // The width and the height, and then the planes and the bits per pixel, are all 1.
    file.extend(1u32.to_le_bytes().repeat(2));
    file.extend(1u16.to_le_bytes().repeat(2));
    file.resize(palette_start as usize, 0);
    file.extend(palette);
    file.extend([0x80, 0, 0, 0]);

    assert_eq!(read(&file).palette, hex_palette(&[0x030201, 0x060504]));
}

#[test]
fn bytes_after_an_atari_screen_are_kept() {
    let extra_bytes = [7; 90];
    for (name, usual_length) in [("pi1", 32_034), ("neo", 32_128)] {
        let mut file = vec![0; usual_length];
        file.extend(extra_bytes);
        let decoded = read_as(&file, format_named(name));
        assert!(write(&decoded.document, decoded.format).ends_with(&extra_bytes), "{name}");
    }
}
