//! Tests that the commands for fonts, levels and machines change what a file format then saves.

use crate::codec::{Format, ReadOptions, decode_with, encode};
use crate::commands::Runner;
use crate::commands::testing::{editor, editor_on};

fn open(format: Format, bytes: &[u8], companion: Option<Vec<u8>>) -> Runner {
    let options = ReadOptions { format: Some(format), companion, ..ReadOptions::default() };
    editor_on(decode_with(bytes, &options).unwrap().document)
}

fn save(runner: &Runner, format: Format) -> Vec<u8> {
    encode(runner.page.document(), format).unwrap().bytes
}

#[test]
fn glyph_width_changes_the_glyph_under_the_cursor() {
    // The glyphs are 3×1, and each advances by 3. `A` is the second glyph of the fifth row.
    let header = [0xA3, 1];
    let mut advances = [3; 256];
    let glyphs = [0b1110_0000; 66];
    let mut runner = open(Format::FNT, &[&header[..], &advances, &glyphs].concat(), None);

    runner.run("goto 3 4; glyph width -1");
    advances[usize::from(b'A')] = 2;
    assert_eq!(save(&runner, Format::FNT), [&header[..], &advances, &glyphs].concat());
}

/// Opens a level of five cells of 8×1, which have the tiles 1, 1, 0, 3 and 3. There are four
/// tiles, of which 1 and 2 are equal. The first property of each is its number.
fn open_level() -> Runner {
    let mut map = vec![0, 5, 0, 1, 8, 1, 0, 4, 0xFF, 0xFF];
    map.extend([1, 1, 0, 3, 3]);
    for number in 1..=4 {
        map.extend([0xFF, 0xFF, 0xFF, 0xFF, number, 0xFF, 0xFF, 0xFF]);
    }
    let tile = |first_plane| [first_plane, 0, 0, 0, 0, 0, 0, 0];
    let tile_set = [0x00, 0x80, 0x80, 0x40, 0x20].map(tile).concat();
    open(Format::TLM, &map, Some(tile_set))
}

/// Runs a line on the level and saves it. Checks the cells' tile numbers, and each tile's first
/// property.
#[track_caller]
fn assert_saved_map(line: &str, tile_numbers: [u8; 5], first_properties: &[u8]) {
    let map = save(open_level().run("color 5").run(line), Format::TLM);
    let (saved_numbers, records) = map[10..].split_at(5);
    let saved_properties: Vec<u8> = records.chunks(8).map(|record| record[4]).collect();
    assert_eq!(saved_numbers, tile_numbers);
    assert_eq!(saved_properties, first_properties);
}

#[test]
fn tile_link_decides_whether_paint_changes_a_tile_or_makes_a_new_one() {
    assert_saved_map("tile link on; pixel 7 0", [1, 1, 0, 3, 3], &[1, 2, 3, 4]);
    assert_saved_map("tile link off; pixel 7 0", [5, 1, 0, 3, 3], &[1, 2, 3, 4, 1]);
}

#[test]
fn linked_paint_on_an_empty_cell_makes_a_new_tile() {
    assert_saved_map("tile link on; pixel 16 0", [1, 1, 5, 3, 3], &[1, 2, 3, 4, 0xFF]);
}

#[test]
fn scroll_moves_tile_numbers_with_their_cells() {
    assert_saved_map("scroll 8 0", [3, 1, 1, 0, 3], &[1, 2, 3, 4]);
}

#[test]
fn tile_properties_changes_the_tile_under_the_cursor() {
    assert_saved_map("goto 25 0; tile properties 9 0 0", [1, 1, 0, 3, 3], &[1, 2, 9, 4]);
}

#[test]
fn new_zx_starts_a_screen_that_saves_without_loss() {
    let mut runner = editor(".");
    runner.run("new zx; color 1; line 0 0 20 0");
    let saved = encode(runner.page.document(), Format::from_name("scr").unwrap()).unwrap();
    assert!(saved.warnings.is_empty(), "{:?}", saved.warnings);
}
