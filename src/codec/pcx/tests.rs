//! Tests of whole PCX files.

use super::header::{self, Header, Layout};
use super::palette::{GENUS_MARKER, MARKER, ega_colors};
use crate::codec::{BitLayout, Decoded, Format, WriteOptions, decode, encode, encode_with};
use crate::picture::{Bitmap, Document, Palette, Rgb, Size};

fn header(width: u16, height: u16, layout: impl Into<Layout>) -> Header {
    Header::new().with_shape(Size::fixed(width, height), layout.into())
}

fn file(header: &Header, data: &[u8]) -> Vec<u8> {
    [&header.to_bytes(), data].concat()
}

fn read(header: &Header, data: &[u8]) -> Decoded {
    decode(&file(header, data)).unwrap()
}

fn write(document: &Document) -> Vec<u8> {
    encode(document, Format::PCX).unwrap().bytes
}

/// The red, green and blue of each pixel.
fn rgb_pixels(document: &Document) -> Vec<u8> {
    document.flatten(0).pixels().iter().flat_map(|&index| document.palette[index].0).collect()
}

#[test]
fn the_fields_of_the_header_are_where_the_format_has_them() {
    let bytes: Vec<u8> = [10, 5, 1].into_iter().chain(3..128).collect();
    let header = Header::read(&bytes).unwrap();
    let word_at = |offset: u8| u16::from_le_bytes([offset, offset + 1]);

    assert_eq!(header.bits, 3);
    assert_eq!(header.window.left, word_at(4));
    assert_eq!(header.window.right, word_at(8));
    assert_eq!(header.colormap[0], 16);
    assert_eq!(header.planes, 65);
    assert_eq!(header.bytes_per_line, word_at(66));
    assert_eq!(header.palette_info, word_at(68));
    assert_eq!(header.screen(), Some((word_at(70), word_at(72))));
    assert_eq!(header.to_bytes(), bytes);
}

#[test]
fn runs_cross_planes_and_rows_and_the_last_may_be_too_long() {
    let header = header(3, 2, Layout { bits: 1, planes: 2 });
    let decoded = read(&header, &[0xA0, 0xC4, 0x60, 0, 0xC9, 0xE0]);
    decoded.document.flatten(0).assert_art("123 233");
    assert!(decoded.warnings.is_empty());
}

#[test]
fn the_palette_is_found_between_stray_bytes_and_padding() {
    let color_read = |before_palette: &[u8], after_palette: &[u8]| {
        let pixels = [1, 2];
        let data = [&pixels, before_palette, &[63; 768], after_palette].concat();
        read(&header(2, 1, Layout::VGA), &data).document.palette[1]
    };
    assert_eq!(color_read(&[MARKER], &[]), Rgb([63; 3]));
    assert_eq!(color_read(&[0, 0, MARKER], &[]), Rgb([63; 3]));
    assert_eq!(color_read(&[MARKER], &[0x1A; 40]), Rgb([63; 3]));
    assert_eq!(color_read(&[GENUS_MARKER], &[]), Rgb::WHITE);
}

#[test]
fn a_pixel_is_not_mistaken_for_the_palette_marker() {
    let decoded = read(&header(800, 1, Layout::VGA), &[MARKER; 800]);
    assert_eq!(decoded.document.palette, Palette::greys(256));
    assert_eq!(decoded.warnings, ["the file has no palette, so greys are shown"]);
}

#[test]
fn cga_settings_become_colours() {
    let palette_read = |mut header: Header, settings: [u8; 6]| {
        header.colormap[..6].copy_from_slice(&settings);
        read(&header, &[0; 16_000]).document.palette
    };
    let four_colors = Header { palette_info: 0, ..header(320, 200, BitLayout::Cga) };
    let paintbrush_iv = Header { palette_info: 1, ..four_colors.clone() };
    let two_colors = Header { palette_info: 0, ..header(640, 200, BitLayout::Mono) };

    let bright_cyan_on_blue = palette_read(four_colors.clone(), [0x10, 0, 0, 0x60, 0, 0]);
    assert_eq!(bright_cyan_on_blue, ega_colors(&[1, 11, 13, 15]));
    assert_eq!(palette_read(four_colors, [0; 6]), ega_colors(&[0, 2, 4, 6]));
    assert_eq!(palette_read(paintbrush_iv, [0, 0, 0, 0, 255, 9]), ega_colors(&[0, 10, 12, 14]));
    assert_eq!(palette_read(two_colors, [0x20, 0, 0, 0, 0, 0]), ega_colors(&[0, 2]));
}

#[test]
fn untouched_files_keep_every_byte() {
    let mut unusual = header(16, 1, BitLayout::Ega);
    unusual.version = 3;
    unusual.window.left = 5;
    unusual.window.right = 20;
    unusual.colormap[4] = 99;
    unusual.filler[26] = 42;
    let unusual = file(&unusual, &[1, 2, 3, 4, 5, 6, 7, 8]);

    let genus_data = [&[1, 2, GENUS_MARKER][..], &[33; 768]].concat();
    let genus = file(&header(2, 1, Layout::VGA), &genus_data);

    for original in [unusual, genus] {
        assert_eq!(write(&decode(&original).unwrap().document), original);
    }
}

#[test]
fn a_picture_that_outgrows_its_layout_gets_a_byte_per_pixel() {
    let mut document = read(&header(2, 1, BitLayout::Packed), &[0x12, 0]).document;
    assert_eq!(Header::read(&write(&document)).unwrap().bits, 4);

    document.pixels_mut(0, 0).unwrap()[0] = 16;
    let file = write(&document);
    assert_eq!(Header::read(&file).unwrap().bits, 8);
    assert_eq!(file[header::LENGTH..][..2], [16, 2]);
}

#[test]
fn a_palette_that_would_be_taken_for_cga_settings_survives() {
    let mut document = read(&header(320, 200, BitLayout::Cga), &[0; 16_000]).document;
    document.palette = vec![Rgb([1, 2, 3]), Rgb::WHITE, Rgb::BLACK, Rgb::BLACK].into();

    let reopened = decode(&write(&document)).unwrap().document;
    assert_eq!(reopened.palette.colors()[..4], *document.palette.colors());
}

#[test]
fn every_layout_is_read_back_by_the_pcx_crate_at_every_small_width() {
    let layouts_and_color_counts = [
        (BitLayout::Mono, 2),
        (BitLayout::Cga, 4),
        (BitLayout::Packed, 16),
        (BitLayout::Ega, 16),
        (BitLayout::Vga, 16),
        (BitLayout::Rgb, 16),
    ];
    for (layout, color_count) in layouts_and_color_counts {
        for width in 1..=18 {
            assert_reads_back(layout, color_count, width);
        }
    }
}

fn assert_reads_back(layout: BitLayout, color_count: u8, width: u16) {
    let bitmap = Bitmap::from_fn(Size::fixed(width, 3), |point| {
        (point.x * 3 + point.y + 1) as u8 % color_count
    });
    let indices: Vec<u8> = (0..color_count).collect();
    let document = Document::new(bitmap, ega_colors(&indices));
    let expected = rgb_pixels(&document);
    let options = WriteOptions { layout: Some(layout), ..WriteOptions::default() };
    let file = encode_with(&document, Format::PCX, &options).unwrap().bytes;

    let bits = Layout::from(layout).bits;
    let words_per_line = (width * u16::from(bits)).div_ceil(16);
    assert_eq!(Header::read(&file).unwrap().bytes_per_line, 2 * words_per_line);
    assert_eq!(rgb_pixels(&decode(&file).unwrap().document), expected, "{layout:?} {width}");

    // The pcx crate shows every two-colour file in black and white, and cannot read a packed row of
    // fewer than 8 pixels.
    if color_count > 2 && (bits == 8 || width >= 8) {
        let mut read_by_crate = vec![0; expected.len()];
        ::pcx::Reader::from_mem(&file).unwrap().read_rgb_pixels(&mut read_by_crate).unwrap();
        assert_eq!(read_by_crate, expected, "{layout:?} {width}");
    }
}

#[test]
fn padding_between_planes_is_skipped() {
    let padded = Header { bytes_per_line: 4, ..header(1, 1, Layout::RGB) };
    let decoded = read(&padded, &[1, 9, 9, 9, 2, 9, 9, 9, 3, 9, 9, 9]);
    assert_eq!(decoded.document.palette.colors(), [Rgb([1, 2, 3])]);
}

#[test]
fn truecolor_is_saved_in_the_layout_that_it_came_in() {
    let rgba = file(&header(2, 1, Layout::RGBA), &[1, 2, 3, 4, 5, 6, 0xC1, 255, 0]);
    let bgr = file(&header(3, 1, Layout::BGR), &[1, 2, 3, 4, 5, 6, 7, 8, 9, 0]);
    for original in [rgba, bgr] {
        let encoded = encode(&decode(&original).unwrap().document, Format::PCX).unwrap();
        assert_eq!(encoded.bytes, original);
        assert!(encoded.warnings.is_empty());
    }
}

#[test]
fn a_colour_file_that_claims_to_be_grey_keeps_its_colours() {
    let claims_grey = Header { palette_info: 2, ..header(2, 1, Layout::VGA) };
    let data = [vec![0, 1, MARKER], [200, 10, 10].repeat(256)].concat();
    assert_eq!(read(&claims_grey, &data).document.palette[1], Rgb([200, 10, 10]));
}

#[test]
fn errors_say_what_is_wrong() {
    let error = |damage: fn(&mut Header)| {
        let mut header = header(8, 8, Layout::VGA);
        damage(&mut header);
        decode(&header.to_bytes()).unwrap_err().to_string()
    };
    assert_eq!(
        error(|header| header.bytes_per_line = 4),
        "the PCX has 4 bytes per line, but its width needs 8"
    );
    assert_eq!(
        error(|header| header.planes = 2),
        "a PCX of 8 bits in 2 planes is not a known layout"
    );
    assert_eq!(
        error(|header| header.window.left = 9),
        "the PCX window ends at 7,7, before its start at 9,0"
    );
}
