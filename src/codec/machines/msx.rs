//! The MSX's SCREEN 2, as BSAVE writes its video memory. Each third of the screen names its tiles
//! among 256 patterns, and every row of a pattern has two colours.

use super::cells::{self, Cell, Screen};
use crate::codec::{Capabilities, Codec, Feature, Reading, Result, Signature, Writing, damaged};
use crate::machine::{self, Machine};
use crate::picture::{Depth, Document, Palette, Point};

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
        bytes.starts_with(&HEADER[..3]) && (LENGTH..=PATTERNS + 0x4001).contains(&bytes.len())
    }),
    decode,
    encode,
};

/// A mark, and the first, the last and the starting address.
const HEADER: [u8; 7] = [0xFE, 0, 0, 0xFF, 0x37, 0, 0];
const PATTERNS: usize = HEADER.len();
const NAMES: usize = PATTERNS + 0x1800;
const PALETTE: std::ops::Range<usize> = PATTERNS + 0x1B80..PATTERNS + 0x1BA0;
const COLORS: usize = PATTERNS + 0x2000;
const LENGTH: usize = COLORS + 0x1800;

struct Screen2;

/// A tile's number on the screen.
fn tile(at: Point) -> usize {
    (at.y / 8 * 32 + at.x / 8) as usize
}

/// Where a tile's rows start, among the patterns and among the colours.
fn rows(file: &[u8], tile: usize) -> usize {
    8 * (tile / 256 * 256 + usize::from(file[NAMES + tile]))
}

/// Gives a tile a pattern of its own, if others have the same. One is free for each that is shared.
fn unshare(file: &mut [u8], tile: usize) {
    let third = &file[NAMES + tile / 256 * 256..][..256];
    if third.iter().filter(|&&name| name == file[NAMES + tile]).count() == 1 {
        return;
    }
    let (Some(free), old) = ((0..=255).find(|name| !third.contains(name)), rows(file, tile)) else {
        return;
    };
    file[NAMES + tile] = free;
    let new = rows(file, tile);
    for table in [PATTERNS, COLORS] {
        file.copy_within(table + old..table + old + 8, table + new);
    }
}

impl Screen for Screen2 {
    const MACHINE: Machine = machine::MSX2;
    const KEPT: &str = "sc2.file";

    fn blank() -> Vec<u8> {
        let mut file = [&HEADER[..], &[0; LENGTH - PATTERNS]].concat();
        (0..768).for_each(|tile| file[NAMES + tile] = tile as u8);
        file
    }

    fn cell(file: &[u8], corner: Point) -> Cell {
        let row = rows(file, tile(corner)) + corner.y as usize % 8;
        Cell {
            slots: vec![file[COLORS + row] & 15, file[COLORS + row] >> 4],
            codes: cells::codes([file[PATTERNS + row]], 1),
        }
    }

    fn set_cell(file: &mut [u8], corner: Point, Cell { slots, codes }: &Cell) {
        unshare(file, tile(corner));
        let row = rows(file, tile(corner)) + corner.y as usize % 8;
        (file[COLORS + row], [file[PATTERNS + row]]) =
            (slots[1] << 4 | slots[0], cells::packed(codes));
    }
}

/// The file's own colours if it has any, and else the machine's.
fn palette(file: &[u8]) -> Palette {
    let entries: &[[u8; 2]] = file[PALETTE].as_chunks().0;
    let is_own = entries.iter().any(|&entry| entry != [0; 2])
        && entries.iter().all(|&[red_blue, green]| red_blue & 0x88 == 0 && green < 8);
    if is_own {
        entries
            .iter()
            .map(|&[red_blue, green]| Depth::ST.color([red_blue >> 4, green, red_blue & 7]))
            .collect()
    } else {
        machine::MSX2.palette()
    }
}

fn decode(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    if !bytes.starts_with(&HEADER[..3]) {
        return Err(damaged("it is named like an MSX screen, but does not start like one"));
    }
    let mut document = cells::decode::<Screen2>(bytes)?;
    (document.palette, document.meta.transparent) = (palette(bytes), Some(0));
    Ok(document)
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let (mut file, _) = cells::prepare::<Screen2>(writing)?;
    let colors = &writing.document.palette.table()[..16];
    if palette(&file).colors() != colors {
        let entries = colors
            .iter()
            .map(|&color| Depth::ST.levels(color))
            .flat_map(|[red, green, blue]| [red << 4 | blue, green]);
        file.splice(PALETTE, entries);
        if palette(&file).colors() != colors {
            writing.lose(Feature::ExactColors, "the colours were rounded to 3 bits");
        }
    }
    writing.capabilities.transparency = writing.document.transparent() == Some(0);
    if writing.document.transparent().is_none() && writing.bitmap().pixels().contains(&0) {
        writing.warn("index 0 is transparent on the MSX");
    }
    cells::update::<Screen2>(&mut file, &writing.document.flatten(writing.options.frame));
    Ok(file)
}
