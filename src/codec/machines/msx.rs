//! The MSX's SCREEN 2, as BASIC's BSAVE writes its video memory.
//!
//! The screen is made of 8×8 tiles, and each third of it has 256 patterns of its own. The name
//! table says which pattern each tile shows. Every row of a pattern has a byte of pixels in the
//! pattern table, and a byte of two colours in the colour table. A set bit shows the high nibble.

use std::ops::Range;

use super::cells::{self, COLOR_COUNT, Cell, ScreenFormat, high_nibble, join_nibbles, low_nibble};
use crate::codec::{
    Capabilities, Codec, DecodeContext, EncodeContext, Feature, Result, Signature, damaged,
};
use crate::machine::{self, Machine};
use crate::picture::{Depth, Document, Palette, Point, Rgb};

pub const SC2: Codec = Codec {
    name: "sc2",
    title: "MSX SCREEN 2",
    extensions: &["sc2", "grp"],
    capabilities: Capabilities {
        machine: Some(&machine::MSX2),
        transparency: true,
        ..Capabilities::PLAIN
    },
    signature: Signature::Shape(|bytes| {
        bytes.starts_with(&MAGIC) && (MIN_LENGTH..=MAX_USUAL_LENGTH).contains(&bytes.len())
    }),
    decode,
    encode,
};

/// BSAVE's mark, then three little-endian addresses: the first, the last, and where to start.
const HEADER: [u8; 7] = [0xFE, 0, 0, 0xFF, 0x37, 0, 0];
/// The part of the header that every screen has: the mark, and a first address of 0.
const MAGIC: [u8; 3] = [0xFE, 0, 0];

// The offsets in the file are the addresses in video memory, plus the length of the header.
const PATTERN_TABLE: usize = HEADER.len();
const NAME_TABLE: usize = HEADER.len() + 0x1800;
const PALETTE_TABLE: Range<usize> = HEADER.len() + 0x1B80..HEADER.len() + 0x1BA0;
const COLOR_TABLE: usize = HEADER.len() + 0x2000;
/// The length of a file that ends with the colour table.
const MIN_LENGTH: usize = COLOR_TABLE + 0x1800;
/// The length of a file that goes on to address 4000h.
const MAX_USUAL_LENGTH: usize = HEADER.len() + 0x4001;

const TILE_COLUMNS: usize = 32;
const TILES_PER_THIRD: usize = 256;
const TILE_COUNT: usize = 3 * TILES_PER_THIRD;
const PATTERN_ROWS: usize = 8;
const TRANSPARENT_INDEX: u8 = 0;

/// Returns the number of the tile that holds a pixel, counted in reading order.
fn tile_at(point: Point) -> usize {
    let column = point.x as usize / 8;
    let row = point.y as usize / PATTERN_ROWS;
    row * TILE_COLUMNS + column
}

/// Returns the number of the first tile in the same third of the screen.
fn first_tile_of_third(tile: usize) -> usize {
    tile - tile % TILES_PER_THIRD
}

/// Returns where a tile's pattern starts, counted from the start of the pattern or colour table.
fn pattern_offset(file: &[u8], tile: usize) -> usize {
    let name = usize::from(file[NAME_TABLE + tile]);
    (first_tile_of_third(tile) + name) * PATTERN_ROWS
}

/// Returns where a pixel's row is, counted from the start of the pattern or colour table.
fn row_offset(file: &[u8], point: Point) -> usize {
    pattern_offset(file, tile_at(point)) + point.y as usize % PATTERN_ROWS
}

/// Gives a tile its own copy of its pattern, if other tiles show the same one.
fn unshare_pattern(file: &mut [u8], tile: usize) {
    let name = file[NAME_TABLE + tile];
    let names_in_third = &file[NAME_TABLE + first_tile_of_third(tile)..][..TILES_PER_THIRD];
    let use_count = names_in_third.iter().filter(|&&other| other == name).count();
    if use_count == 1 {
        return;
    }
    // There are as many patterns as tiles, so if one is shared, another is free.
    let Some(free_name) = (0..=255).find(|name| !names_in_third.contains(name)) else { return };

    let old_offset = pattern_offset(file, tile);
    file[NAME_TABLE + tile] = free_name;
    let new_offset = pattern_offset(file, tile);
    for table in [PATTERN_TABLE, COLOR_TABLE] {
        let old_start = table + old_offset;
        file.copy_within(old_start..old_start + PATTERN_ROWS, table + new_offset);
    }
}

/// A cell of this format is one row of a tile.
struct Screen2;

impl ScreenFormat for Screen2 {
    const MACHINE: Machine = machine::MSX2;
    const FILE_KEY: &str = "sc2.file";

    fn blank_file() -> Vec<u8> {
        let mut file = HEADER.to_vec();
        file.resize(MIN_LENGTH, 0);
        for tile in 0..TILE_COUNT {
            file[NAME_TABLE + tile] = (tile % TILES_PER_THIRD) as u8;
        }
        file
    }

    fn read_cell(file: &[u8], corner: Point) -> Cell {
        let row = row_offset(file, corner);
        let colors = file[COLOR_TABLE + row];
        let pattern = file[PATTERN_TABLE + row];
        Cell::new(&[low_nibble(colors), high_nibble(colors)], &[pattern])
    }

    fn write_cell(file: &mut [u8], corner: Point, cell: &Cell) {
        unshare_pattern(file, tile_at(corner));
        let row = row_offset(file, corner);
        file[COLOR_TABLE + row] = join_nibbles(cell.slots[1], cell.slots[0]);
        cell.write_pattern(&mut file[PATTERN_TABLE + row..][..1]);
    }
}

/// Returns the file's own palette if it has one, and else the machine's. The file has none if the
/// table is all zeros, or holds anything but levels of three bits.
fn read_palette(file: &[u8]) -> Palette {
    let (entries, _) = file[PALETTE_TABLE].as_chunks::<2>();
    let levels: Vec<[u8; 3]> = entries
        .iter()
        .map(|&[red_blue, green]| [high_nibble(red_blue), green, low_nibble(red_blue)])
        .collect();
    let is_all_zeros = levels.as_flattened().iter().all(|&level| level == 0);
    if is_all_zeros || !Depth::ST.accepts_levels(levels.as_flattened()) {
        return machine::MSX2.palette();
    }
    Palette::from_bytes(levels.as_flattened(), Depth::ST)
}

fn write_palette(file: &mut [u8], colors: &[Rgb]) {
    let (entries, _) = file[PALETTE_TABLE].as_chunks_mut::<2>();
    for (entry, &color) in entries.iter_mut().zip(colors) {
        let [red, green, blue] = Depth::ST.levels(color);
        *entry = [join_nibbles(red, blue), green];
    }
}

fn decode(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    if !bytes.starts_with(&MAGIC) {
        return Err(damaged("it is named like an MSX screen, but does not start like one"));
    }
    let mut document = cells::decode::<Screen2>(bytes)?;
    document.palette = read_palette(bytes);
    document.meta.transparent = Some(TRANSPARENT_INDEX);
    Ok(document)
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let document = context.document;
    cells::check_picture(Screen2::MACHINE, context)?;
    let mut file = cells::starting_file::<Screen2>(document);

    let colors = &document.palette.table()[..COLOR_COUNT];
    if read_palette(&file).colors() != colors {
        write_palette(&mut file, colors);
        if read_palette(&file).colors() != colors {
            context.warn_lost(Feature::ExactColors, "the colours were rounded to 3 bits");
        }
    }

    // The format cannot choose its transparent index, so any other one is lost.
    context.capabilities.transparency = document.transparent() == Some(TRANSPARENT_INDEX);
    if document.transparent().is_none() && context.bitmap().pixels().contains(&TRANSPARENT_INDEX) {
        context.warn("index 0 is transparent on the MSX");
    }

    cells::write_changed_cells::<Screen2>(&mut file, &document.flatten(context.options.frame));
    Ok(file)
}
