//! Tests of the dumps, fonts, sprites, tile sets and levels.

use std::sync::Arc;

use super::{fonts, level};
use crate::codec::{Encoded, Format, ReadOptions, Result, WriteOptions, decode_with, encode_with};
use crate::picture::{Bitmap, Document, Edit, Geometry, Palette, Point, Size};
use crate::task;

const TILE_SIZE: Size = Size::fixed(8, 1);

/// Reads a file. A dump is taken to be 8×2, and tiles to be of [`TILE_SIZE`].
fn read(name: &str, bytes: &[u8], companion: &[u8]) -> Result<Document> {
    let options = ReadOptions {
        format: Format::from_name(name),
        size: Some(Size::fixed(8, 2)),
        tile: Some(TILE_SIZE),
        companion: Some(companion.into()),
        ..ReadOptions::default()
    };
    Ok(decode_with(bytes, &options)?.document)
}

fn write(name: &str, document: &Document, tile: Option<Size>) -> Result<Encoded> {
    let options = WriteOptions { tile, ..WriteOptions::default() };
    encode_with(document, Format::from_name(name).unwrap(), &options)
}

fn noise(length: usize) -> Vec<u8> {
    (0..length).map(|offset| ((offset * offset * 31 + offset * 7) >> 3) as u8).collect()
}

fn ega_picture(width: u16, height: u16, index_at: fn(Point) -> u8) -> Document {
    Document::new(Bitmap::from_fn(Size::fixed(width, height), index_at), Palette::ega())
}

/// Returns a map of five cells in a row, which have the tiles 1, 1, 0, 3 and 3. There are four
/// tiles, and the first property of each is its number.
fn example_map() -> Vec<u8> {
    let mut map = vec![0, 5, 0, 1, 8, 1, 0, 4, 0xFF, 0xFF];
    map.extend([1, 1, 0, 3, 3]);
    for number in 1..=4 {
        map.extend([0xFF, 0xFF, 0xFF, 0xFF, number, 0xFF, 0xFF, 0xFF]);
    }
    map
}

/// Returns the tiles for [`example_map`], of which 1 and 2 are equal. Each has bits set in its
/// unused right half too.
fn example_tile_set() -> Vec<u8> {
    let tile = |first_plane| [first_plane, 0x55, 0, 0, 0, 0, 0, 0];
    [0x00, 0x80, 0x80, 0x40, 0x20].map(tile).concat()
}

#[test]
fn opened_and_saved_unchanged_gives_the_same_bytes() {
    let tile_set = example_tile_set();
    let font_of_9_by_14 = [vec![0xA9, 14], noise(256 + 28 * 100)].concat();
    let dump_with_palette = [noise(16), vec![63; 768]].concat();
    for (name, bytes) in [
        ("crs", noise(760)),
        ("fnt", font_of_9_by_14),
        ("spt", noise(32 + 160 * 19)),
        ("tls", noise(8 * 21)),
        ("tlm", example_map()),
        ("modex", dump_with_palette),
        ("mode13h", noise(16)),
    ] {
        let document = read(name, &bytes, &tile_set).unwrap();
        let saved = write(name, &document, None).unwrap();
        assert_eq!(saved.bytes, bytes, "{name}");
        assert!(saved.warnings.is_empty(), "{name}: {:?}", saved.warnings);
        let expected_companion = if name == "tlm" { Some(&tile_set) } else { None };
        assert_eq!(saved.companion.as_ref(), expected_companion, "{name}");

        let truncated = &bytes[..bytes.len() - 1];
        let error = read(name, truncated, &tile_set).unwrap_err().to_string();
        assert!(error.contains("bytes"), "{name}: {error}");
    }
}

/// Writes a text in the font that a document is.
fn typeset(font_document: &Document, text: &str) -> Bitmap {
    fonts::text_font(font_document).unwrap().render(text, 1).unwrap().to_bitmap(0)
}

#[test]
fn the_letter_e_of_the_specification() {
    let mut charset = vec![0; 760];
    let glyph_offset = 8 * usize::from(b'E' - b' ');
    charset[glyph_offset..][..8].copy_from_slice(&[0x00, 0xFC, 0x80, 0x80, 0xF0, 0x80, 0x80, 0xFC]);
    typeset(&read("crs", &charset, &[]).unwrap(), "E").assert_art(
        "........
         111111..
         1.......
         1.......
         1111....
         1.......
         1.......
         111111..",
    );
}

/// Returns a .FNT file with solid glyphs of 3×1 up to `A`, each of which has a width of 2.
fn solid_font_file() -> Vec<u8> {
    let mut file = vec![0xA3, 1];
    file.extend([3; 256]);
    file.extend([0b1110_0000; 66]);
    file
}

#[test]
fn the_width_of_a_glyph_spaces_the_text_and_is_saved() {
    let mut file = solid_font_file();
    let mut document = read("fnt", &file, &[]).unwrap();
    document.meta.charset.as_mut().unwrap().set_width(b'A', 1);
    typeset(&document, "A@A").assert_art("1.11.1.");

    // The file counts the blank column after a glyph as part of its width.
    file[2 + usize::from(b'A')] = 2;
    assert_eq!(write("fnt", &document, None).unwrap().bytes, file);
}

#[test]
fn the_map_and_the_tile_of_the_specification() {
    // There are 40×28 cells, and 38 tiles of 8×7.
    let header = [0x00, 0x28, 0x00, 0x1C, 0x08, 0x07, 0x00, 0x26, 0xFF, 0xFF];
    let mut numbers = [0; 40 * 28];
    numbers[6] = 1;
    let mut records = [0xFF; 8 * 38];
    records[4] = 2;
    let map = [&header[..], &numbers, &records].concat();

    const TILE_BYTES: usize = 8 * 7;
    let mut tile_set = vec![0; TILE_BYTES];
    for row in [0x0F, 0x30, 0x40, 0x47, 0x88, 0x90, 0x90] {
        // Planes 1 and 3 make index 10.
        tile_set.extend([0, 0, row, 0, 0, 0, row, 0]);
    }
    tile_set.resize(39 * TILE_BYTES, 0);

    let document = read("tlm", &map, &tile_set).unwrap();
    assert_eq!(document.size(), Size::fixed(320, 196));
    let top_of_tile = document.flatten(0).window(Point::new(48, 0), Size::fixed(8, 3), 0);
    top_of_tile.assert_art("....aaaa ..aa.... .a......");

    let level = document.meta.tile_map.as_ref().unwrap();
    let number = level.number_at(Point::new(50, 3));
    assert_eq!(level.tiles[usize::from(number)].properties, [2, 0xFF, 0xFF]);
}

fn example_level() -> Document {
    read("tlm", &example_map(), &example_tile_set()).unwrap()
}

/// Returns the example level with a new colour in these columns.
fn level_painted_at(columns: &[usize]) -> Document {
    let mut document = example_level();
    for &x in columns {
        document.pixels_mut(0, 0).unwrap()[x] = 5;
    }
    document
}

/// Saves a level of five cells, and checks their tile numbers and each tile's first property.
#[track_caller]
fn assert_saved_map(document: &Document, tile_numbers: [u8; 5], first_properties: &[u8]) {
    let map = write("tlm", document, None).unwrap().bytes;
    let (saved_numbers, records) = map[10..].split_at(5);
    let saved_properties: Vec<u8> = records.chunks(8).map(|record| record[4]).collect();
    assert_eq!(saved_numbers, tile_numbers);
    assert_eq!(saved_properties, first_properties);
}

#[test]
fn a_tile_that_is_painted_in_all_its_cells_keeps_its_number() {
    assert_saved_map(&level_painted_at(&[7, 15]), [1, 1, 0, 3, 3], &[1, 2, 3, 4]);
}

#[test]
fn a_cell_that_is_painted_alone_gets_a_new_tile_with_the_same_properties() {
    assert_saved_map(&level_painted_at(&[7]), [5, 1, 0, 3, 3], &[1, 2, 3, 4, 1]);
}

#[test]
fn an_empty_cell_that_is_painted_gets_a_new_tile_without_properties() {
    assert_saved_map(&level_painted_at(&[16]), [1, 1, 5, 3, 3], &[1, 2, 3, 4, 0xFF]);
}

#[test]
fn tile_numbers_move_with_their_cells() {
    let mut document = example_level();
    document.apply(Edit::Geometry(Geometry::Scroll(Point::new(8, 0)))).unwrap();
    assert_saved_map(&document, [3, 1, 1, 0, 3], &[1, 2, 3, 4]);
}

#[test]
fn changed_properties_are_saved() {
    let mut document = example_level();
    let mut level = level::renumbered(&document, 0, TILE_SIZE).unwrap();
    level.tiles[3].properties = [9, 0, 0];
    document.meta.tile_map = Some(Arc::new(level));
    assert_saved_map(&document, [1, 1, 0, 3, 3], &[1, 2, 9, 4]);
}

#[test]
fn a_picture_becomes_a_level_with_equal_tiles_merged() {
    let picture = ega_picture(32, 1, |point| [7, 0, 7, 2][point.x as usize / 8]);
    let saved = write("tlm", &picture, Some(TILE_SIZE)).unwrap();
    let (header, body) = saved.bytes.split_at(10);
    assert_eq!(header, [0, 4, 0, 1, 8, 1, 0, 2, 0xFF, 0xFF]);
    assert_eq!(body[..4], [1, 0, 1, 2]);
    assert_eq!(saved.companion.unwrap().len(), 3 * 8);
}

#[test]
fn a_picture_over_a_limit_of_levels_is_refused_with_the_reason() {
    let error =
        |picture, tile_size| write("tlm", &picture, Some(tile_size)).unwrap_err().to_string();

    // Each row spells its own number in hexadecimal digits, so no two are equal.
    let numbered_rows = ega_picture(8, 300, |point| ((point.y >> (4 * (point.x % 3))) & 15) as u8);
    assert_eq!(
        error(numbered_rows, TILE_SIZE),
        "8×1 tiles are limited to 255, but the one at 0,256 is number 256; \
         the picture has 299 different ones"
    );

    let too_colorful = error(ega_picture(8, 2, |point| 16 * point.y as u8), TILE_SIZE);
    assert!(too_colorful.contains("holds 16 colours, but pixel 0,1 has index 16"));

    let too_high = error(ega_picture(16, 17, |_| 0), Size::fixed(16, 17));
    assert!(too_high.ends_with("at most 16 high, not 16×17"));

    let too_many_cells = error(ega_picture(2048, 256, |_| 0), TILE_SIZE);
    assert!(too_many_cells.ends_with("has 256×256 = 65536"));
}

#[test]
fn a_set_mask_bit_is_transparent_and_colour_0_can_be_opaque() {
    let palette = [0; 32];
    let mut planes = [0; 128];
    planes[0] = 0b0010_0000;
    let mut mask = [0; 32];
    mask[0] = 0b1000_0000;

    let document = read("spt", &[&palette[..], &planes, &mask].concat(), &[]).unwrap();
    assert_eq!(document.flatten(0).pixels()[..3], [16, 0, 1]);
    assert_eq!(document.transparent(), Some(16));
}

fn counting_picture() -> Document {
    Document::new(Bitmap::from_art("12345678 9abcdef."), Palette::ega())
}

#[test]
fn mode_x_has_every_fourth_pixel_in_a_plane() {
    let dump = write("modex", &counting_picture(), None).unwrap().bytes;
    let (planes, palette) = dump.split_at(16);
    assert_eq!(planes[..4], [1, 5, 9, 13]);
    assert_eq!(planes[4..8], [2, 6, 10, 14]);
    assert_eq!(palette.len(), 768);
    assert_eq!(palette[..6], [0, 0, 0, 0, 0, 42]);
}

#[test]
fn a_c_header_has_the_size_and_the_pixels() {
    let bytes = write("c", &counting_picture(), None).unwrap().bytes;
    let header = String::from_utf8(bytes).unwrap();
    assert!(header.contains("#define PICTURE_WIDTH 8\n"), "{header}");
    assert!(header.contains("picture_pixels[16] = {\n    1, 2, 3,"), "{header}");
}

#[test]
fn reading_and_writing_a_large_picture_can_be_stopped() {
    let size = Size::fixed(256, 256);
    let picture = Document::new(Bitmap::new(size, 1), Palette::ega());
    for name in ["mode13h", "modex", "tls", "tlm", "spt", "gb", "amiga"] {
        let saved = write(name, &picture, None).unwrap();
        let options = ReadOptions {
            format: Format::from_name(name),
            size: Some(size),
            tile: Some(Size::fixed(16, 16)),
            companion: saved.companion,
            ..ReadOptions::default()
        };
        let read_outcome = task::stop_after(0, || decode_with(&saved.bytes, &options));
        assert!(read_outcome.is_none(), "reading {name}");
        let write_outcome = task::stop_after(0, || write(name, &picture, None));
        assert!(write_outcome.is_none(), "writing {name}");
    }
    assert!(task::stop_after(0, || write("c", &picture, None)).is_none());
}

#[test]
fn a_glyph_of_width_0_shows_no_ink() {
    let mut document = read("fnt", &solid_font_file(), &[]).unwrap();
    document.meta.charset.as_mut().unwrap().set_width(b'A', 0);
    typeset(&document, "@A@").assert_art("11..11.");
}
