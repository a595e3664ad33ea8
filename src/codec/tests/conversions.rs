//! Pictures that are converted as they are read or written: remapped, enlarged, given another
//! layout, or turned into a palette.

use super::{convert_to_text, ega_picture, hex_palette, read, write, write_png};
use crate::codec::{
    BitLayout, Format, ReadOptions, WriteOptions, decode_with, encode, encode_with,
};
use crate::color::dither::Dither;
use crate::color::remap;
use crate::picture::{Bitmap, ColorRange, Document, Palette, Point};

fn truecolor_png(document: &Document) -> Vec<u8> {
    write_png(document, BitLayout::Rgb).unwrap().bytes
}

fn remapped_on_reading(file: &[u8], palette: Palette, reserved: Option<ColorRange>) -> Document {
    let options = ReadOptions { palette: Some(palette), reserved, ..ReadOptions::default() };
    decode_with(file, &options).unwrap().document
}

fn remapped_by_edits(
    mut document: Document,
    palette: Palette,
    reserved: Option<ColorRange>,
) -> Document {
    let (edits, _) = remap::plan_edits(&document, palette, reserved, Dither::None);
    for edit in edits {
        document.apply(edit).unwrap();
    }
    document
}

/// A transparent, a black and a white pixel.
fn sprite() -> Document {
    let palette = hex_palette(&[0xFF00FF, 0x000000, 0xFFFFFF]);
    let mut sprite = Document::new(Bitmap::from_art(".12"), palette);
    sprite.meta.transparent = Some(0);
    sprite
}

#[test]
fn remapping_keeps_black_apart_from_transparency() {
    let from_indexed = remapped_on_reading(&write(&sprite(), Format::PNG), Palette::vga(), None);
    let from_truecolor = remapped_on_reading(&truecolor_png(&sprite()), Palette::vga(), None);
    let edited = remapped_by_edits(sprite(), Palette::ega(), None);

    for document in [from_indexed, from_truecolor, edited] {
        let [transparent, black, _white] = document.flatten(0).pixels().try_into().unwrap();
        assert_eq!(document.transparent(), Some(transparent));
        assert_eq!(black, 0);
    }
}

#[test]
fn remapping_avoids_a_reserved_range() {
    // White is entry 15 of the EGA palette, and light grey is entry 7.
    let file = write(&sprite(), Format::PNG);
    let document = remapped_on_reading(&file, Palette::ega(), Some(ColorRange::new(8, 15)));
    assert_eq!(document.flatten(0).pixels(), [16, 0, 7]);

    let reserved = Some(ColorRange::new(8, 255));
    remapped_by_edits(ega_picture("f"), Palette::ega(), reserved).flatten(0).assert_art("7");
}

#[test]
fn remapping_to_the_same_palette_keeps_duplicate_colours_apart() {
    let palette = hex_palette(&[0x000000, 0x0000FF, 0x00FF00, 0x0000FF]);
    let file = write(&Document::new(Bitmap::from_art("1323"), palette.clone()), Format::PNG);
    remapped_on_reading(&file, palette, None).flatten(0).assert_art("1323");
}

#[test]
fn a_strip_gives_every_swatch_and_a_sprite_each_colour_once() {
    let palette_length = |art| {
        let file = truecolor_png(&ega_picture(art));
        convert_to_text(file, "hex").lines().count()
    };
    assert_eq!(palette_length(".1.2"), 4, "a strip");
    assert_eq!(palette_length("..11..22 ..11..22"), 4, "a strip of larger swatches");
    assert_eq!(palette_length(".123 456."), 8, "a grid");
    assert_eq!(palette_length(".11. 1221 .11."), 3, "a sprite");
}

#[test]
fn saving_a_truecolor_file_back_as_an_indexed_one_gives_a_warning() {
    let document = read(&truecolor_png(&ega_picture("12")));
    assert_eq!(
        encode(&document, Format::PNG).unwrap().warnings,
        ["the original PNG had no palette, but this one is indexed"]
    );
    assert!(encode(&document, Format::PCX).unwrap().warnings.is_empty());
}

#[test]
fn a_png_has_the_bits_asked_for_and_keeps_its_origin() {
    const BIT_DEPTH_OFFSET: usize = 24;
    let mut document = ega_picture("12");
    document.meta.origin = Some(Point::new(-3, 40));

    let file = write_png(&document, BitLayout::Cga).unwrap().bytes;
    assert_eq!(file[BIT_DEPTH_OFFSET], 2);
    assert_eq!(read(&file).meta.origin, Some(Point::new(-3, 40)));

    // Index 2 does not fit in one bit.
    assert!(write_png(&document, BitLayout::Mono).is_err());
}

#[test]
fn a_truecolor_png_keeps_its_colour_profile_when_it_becomes_indexed() {
    let mut info = png::Info::with_size(1, 1);
    info.color_type = png::ColorType::Rgb;
    info.icc_profile = Some(b"profile"[..].into());
    let mut file = Vec::new();
    let encoder = png::Encoder::with_info(&mut file, info).unwrap();
    encoder.write_header().unwrap().write_image_data(&[1, 2, 3]).unwrap();

    let indexed = write(&read(&file), Format::PNG);
    assert!(indexed.windows(4).any(|chunk_type| chunk_type == b"iCCP"));
}

#[test]
fn an_export_is_enlarged_by_a_whole_factor() {
    let options = WriteOptions { scale: Some(2), ..WriteOptions::default() };
    let file = encode_with(&ega_picture("1.2 3f."), Format::PNG, &options).unwrap().bytes;
    read(&file).flatten(0).assert_art("11..22 11..22 33ff.. 33ff..");
}
