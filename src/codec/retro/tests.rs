use crate::codec::{Encoded, Format, ReadOptions, Result, WriteOptions, decode_with, encode_with};
use crate::picture::{Bitmap, Document, Palette, Point, Size};

const TILE: Size = Size::fixed(8, 1);

fn read(name: &str, bytes: &[u8], companion: &[u8]) -> Result<Document> {
    let options = ReadOptions {
        format: Format::from_name(name),
        size: Some(Size::fixed(8, 2)),
        tile: Some(TILE),
        companion: Some(companion.into()),
        ..Default::default()
    };
    decode_with(bytes, &options).map(|read| read.document)
}

fn write(name: &str, document: &Document, tile: Option<Size>) -> Result<Encoded> {
    encode_with(
        document,
        Format::from_name(name).unwrap(),
        &WriteOptions { tile, ..Default::default() },
    )
}

fn noise(length: usize) -> Vec<u8> {
    (0..length).map(|at| ((at * at * 31 + at * 7) >> 3) as u8).collect()
}

/// Five cells with tiles 1, 1, 0, 3, 3 of four. Tiles 1 and 2 are equal; 2 and 4 are unused.
fn level() -> (Vec<u8>, Vec<u8>) {
    let records = (1..=4).flat_map(|tile| [0xFF, 0xFF, 0xFF, 0xFF, tile, 0xFF, 0xFF, 0xFF]);
    let map =
        [0, 5, 0, 1, 8, 1, 0, 4, 0xFF, 0xFF, 1, 1, 0, 3, 3].into_iter().chain(records).collect();
    (
        map,
        [0, 0x80, 0x80, 0x40, 0x20]
            .into_iter()
            .flat_map(|bits| [bits, 0x55, 0, 0, 0, 0, 0, 0])
            .collect(),
    )
}

#[test]
fn opened_and_saved_unchanged_gives_the_same_bytes() {
    let (map, tiles) = level();
    let font = [&[0xA9, 14][..], &noise(256 + 28 * 100)].concat();
    let dump = [noise(16), vec![63; 768]].concat();
    let files = [
        ("crs", noise(760)),
        ("fnt", font),
        ("spt", noise(32 + 160 * 19)),
        ("tls", noise(8 * 21)),
        ("tlm", map),
        ("modex", dump),
        ("mode13h", noise(16)),
    ];
    for (name, bytes) in files {
        let written = write(name, &read(name, &bytes, &tiles).unwrap(), None).unwrap();
        assert_eq!((written.bytes, written.warnings), (bytes.clone(), vec![]), "{name}");
        assert_eq!(written.companion, (name == "tlm").then(|| tiles.clone()));
        let error = read(name, &bytes[..bytes.len() - 1], &tiles).unwrap_err().to_string();
        assert!(error.contains("bytes"), "{name}: {error}");
    }
}

#[test]
fn the_letter_e_of_the_specification() {
    let mut charset = vec![0; 760];
    charset[8 * usize::from(b'E' - b' ')..][..8]
        .copy_from_slice(&[0x00, 0xFC, 0x80, 0x80, 0xF0, 0x80, 0x80, 0xFC]);
    let font = super::fonts::for_text(&read("crs", &charset, &[]).unwrap()).unwrap();
    font.set("E", 1).unwrap().on(0).assert_art(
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

#[test]
fn proportional_widths_set_the_text_and_can_be_changed() {
    let mut file = [&[0xA3, 1][..], &[3; 256], &[0xE0; 66]].concat();
    let mut editor = crate::commands::testing::editor_on(read("fnt", &file, &[]).unwrap());
    let document = editor.run("goto 3 4; glyph width -1").page.document();
    super::fonts::for_text(document).unwrap().set("A@A", 1).unwrap().on(0).assert_art("1.11.1.");
    file[2 + usize::from(b'A')] = 2;
    assert_eq!(write("fnt", document, None).unwrap().bytes, file);
}

#[test]
fn the_map_and_the_tile_of_the_specification() {
    let mut map = [
        &[0x00, 0x28, 0x00, 0x1C, 0x08, 0x07, 0x00, 0x26, 0xFF, 0xFF][..],
        &[0; 1120],
        &[0xFF; 8 * 38],
    ]
    .concat();
    (map[16], map[1134]) = (1, 2);
    let rows =
        [0x0F, 0x30, 0x40, 0x47, 0x88, 0x90, 0x90].map(|bits| [0, 0, bits, 0, 0, 0, bits, 0]);
    let document =
        read("tlm", &map, &[&[0; 56], rows.as_flattened(), &[0; 56 * 37]].concat()).unwrap();
    assert_eq!(document.size(), Size::fixed(320, 196));
    document
        .flatten(0)
        .window(Point::new(48, 0), Size::fixed(8, 3), 0)
        .assert_art("....aaaa ..aa.... .a......");
    let level = document.meta.level.as_ref().unwrap();
    assert_eq!(
        level.tiles[usize::from(level.number_at(Point::new(50, 3)))].properties,
        [2, 0xFF, 0xFF]
    );
}

#[test]
fn edits_keep_tile_numbers_unused_tiles_and_properties() {
    let (map, tiles) = level();
    let saved = |line: &str| {
        let mut editor = crate::commands::testing::editor_on(read("tlm", &map, &tiles).unwrap());
        let bytes =
            write("tlm", editor.run("color 5").run(line).page.document(), None).unwrap().bytes;
        (bytes[10..15].to_vec(), bytes[15..].chunks(8).map(|record| record[4]).collect::<Vec<_>>())
    };
    assert_eq!(saved("tile link on; pixel 7 0"), (vec![1, 1, 0, 3, 3], vec![1, 2, 3, 4]));
    assert_eq!(saved("tile link off; pixel 7 0"), (vec![5, 1, 0, 3, 3], vec![1, 2, 3, 4, 1]));
    assert_eq!(saved("tile link on; pixel 16 0"), (vec![1, 1, 5, 3, 3], vec![1, 2, 3, 4, 255]));
    assert_eq!(saved("scroll 8 0"), (vec![3, 1, 1, 0, 3], vec![1, 2, 3, 4]));
    assert_eq!(saved("goto 25 0; tile properties 9 0 0"), (vec![1, 1, 0, 3, 3], vec![1, 2, 9, 4]));
}

#[test]
fn a_picture_becomes_a_level_with_equal_tiles_merged_or_is_refused_with_the_place() {
    let picture = |width, height, index: fn(Point) -> u8| {
        Document::new(Bitmap::from_fn(Size::fixed(width, height), index), Palette::ega())
    };
    let written =
        write("tlm", &picture(32, 1, |point| [7, 0, 7, 2][point.x as usize / 8]), Some(TILE))
            .unwrap();
    assert_eq!(
        (&written.bytes[..14], written.companion.unwrap().len()),
        (&[0, 4, 0, 1, 8, 1, 0, 2, 0xFF, 0xFF, 1, 0, 1, 2][..], 24)
    );

    let error = |document, tile| write("tlm", &document, Some(tile)).unwrap_err().to_string();
    let numbered = picture(8, 300, |point| (point.y >> (4 * (point.x % 3)) & 15) as u8);
    assert_eq!(
        error(numbered, TILE),
        "8×1 tiles are limited to 255, but the one at 0,256 is number 256; the picture has 299 different ones"
    );
    assert!(
        error(picture(8, 2, |point| 16 * point.y as u8), TILE)
            .contains("holds 16 colours, but pixel 0,1 has index 16")
    );
    assert!(
        error(picture(16, 17, |_| 0), Size::fixed(16, 17)).ends_with("at most 16 high, not 16×17")
    );
    assert!(error(picture(2048, 256, |_| 0), TILE).ends_with("has 256×256 = 65536"));
}

#[test]
fn a_set_mask_bit_is_transparent_and_colour_0_can_be_opaque() {
    let mut file = vec![0; 192];
    (file[32], file[160]) = (0x20, 0x80);
    let document = read("spt", &file, &[]).unwrap();
    assert_eq!(
        (&document.flatten(0).pixels()[..3], document.transparent()),
        (&[16, 0, 1][..], Some(16))
    );
}

#[test]
fn mode_x_has_every_fourth_pixel_in_a_plane() {
    let document = Document::new(Bitmap::from_art("12345678 9abcdef."), Palette::ega());
    let bytes = write("modex", &document, None).unwrap().bytes;
    assert_eq!(
        (&bytes[..8], &bytes[16..22], bytes.len()),
        (&[1, 5, 9, 13, 2, 6, 10, 14][..], &[0, 0, 0, 0, 0, 42][..], 784)
    );
    let header = String::from_utf8(write("c", &document, None).unwrap().bytes).unwrap();
    assert!(
        header.contains("#define PICTURE_WIDTH 8\n")
            && header.contains("picture_pixels[16] = {\n    1, 2, 3,"),
        "{header}"
    );
}
