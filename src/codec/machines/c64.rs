//! The Commodore 64's bitmaps: Art Studio's in high resolution, and Koala Painter's in multicolour.
//!
//! Both start with a load address, the bitmap cell by cell, and the screen RAM, which has a byte of
//! two colours for each cell. Koala adds the colour RAM, with a third colour for each cell, and
//! the background colour.

use std::ops::Range;

use super::cells::{self, Cell, ScreenFormat, high_nibble, join_nibbles, low_nibble};
use crate::codec::{Capabilities, Codec, DecodeContext, EncodeContext, Result, Signature};
use crate::machine::{self, Machine};
use crate::picture::{Document, Point};

pub const ART_STUDIO: Codec = Codec {
    name: "art",
    title: "Art Studio",
    extensions: &["art"],
    capabilities: Capabilities { machine: Some(&machine::C64_HIRES), ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| bytes.len() == ART_STUDIO_LENGTH),
    decode: |bytes, _| cells::decode::<ArtStudio>(bytes),
    encode: encode_art_studio,
};

pub const KOALA: Codec = Codec {
    name: "koala",
    title: "Koala",
    extensions: &["koa", "kla"],
    capabilities: Capabilities { machine: Some(&machine::C64_MULTICOLOR), ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| matches!(bytes.len(), SHORT_KOALA_LENGTH | KOALA_LENGTH)),
    decode: decode_koala,
    encode: encode_koala,
};

const COLUMNS: usize = 40;
const CELL_COUNT: usize = COLUMNS * 25;
/// The bitmap has a byte for each of a cell's eight rows.
const PATTERN_BYTES: usize = 8;

const BITMAP_OFFSET: usize = 2;
const SCREEN_RAM_OFFSET: usize = BITMAP_OFFSET + CELL_COUNT * PATTERN_BYTES;
const SCREEN_RAM_END: usize = SCREEN_RAM_OFFSET + CELL_COUNT;

const ART_STUDIO_LOAD_ADDRESS: u16 = 0x2000;
/// Seven bytes follow the screen RAM. They are not needed to read the picture.
const ART_STUDIO_LENGTH: usize = SCREEN_RAM_END + 7;

const KOALA_LOAD_ADDRESS: u16 = 0x6000;
const COLOR_RAM_OFFSET: usize = SCREEN_RAM_END;
const BACKGROUND_OFFSET: usize = COLOR_RAM_OFFSET + CELL_COUNT;
const KOALA_LENGTH: usize = BACKGROUND_OFFSET + 1;
/// Some Koala files end just before the background colour.
const SHORT_KOALA_LENGTH: usize = BACKGROUND_OFFSET;

/// Returns a file that has only zeros after its load address.
fn zeroed_file(load_address: u16, length: usize) -> Vec<u8> {
    let mut file = load_address.to_le_bytes().to_vec();
    file.resize(length, 0);
    file
}

/// Where in a file the parts of one cell are.
struct CellOffsets {
    pattern: Range<usize>,
    screen_ram: usize,
    /// Only a Koala file has this part.
    color_ram: usize,
}

impl CellOffsets {
    fn new(machine: Machine, corner: Point) -> Self {
        let (cell_width, cell_height) = machine.cell.signed();
        let column = (corner.x / cell_width) as usize;
        let row = (corner.y / cell_height) as usize;
        let cell_number = row * COLUMNS + column;
        let pattern_start = BITMAP_OFFSET + cell_number * PATTERN_BYTES;
        Self {
            pattern: pattern_start..pattern_start + PATTERN_BYTES,
            screen_ram: SCREEN_RAM_OFFSET + cell_number,
            color_ram: COLOR_RAM_OFFSET + cell_number,
        }
    }
}

/// High resolution. A clear bit chooses the low nibble of the screen RAM, and a set bit the high
/// one.
struct ArtStudio;

impl ScreenFormat for ArtStudio {
    const MACHINE: Machine = machine::C64_HIRES;
    const FILE_KEY: &str = "art.file";

    fn blank_file() -> Vec<u8> {
        zeroed_file(ART_STUDIO_LOAD_ADDRESS, SCREEN_RAM_END)
    }

    fn read_cell(file: &[u8], corner: Point) -> Cell {
        let offsets = CellOffsets::new(Self::MACHINE, corner);
        let colors = file[offsets.screen_ram];
        Cell::new(&[low_nibble(colors), high_nibble(colors)], &file[offsets.pattern])
    }

    fn write_cell(file: &mut [u8], corner: Point, cell: &Cell) {
        let offsets = CellOffsets::new(Self::MACHINE, corner);
        file[offsets.screen_ram] = join_nibbles(cell.slots[1], cell.slots[0]);
        cell.write_pattern(&mut file[offsets.pattern]);
    }
}

fn encode_art_studio(context: &mut EncodeContext) -> Result<Vec<u8>> {
    cells::check_picture(ArtStudio::MACHINE, context)?;
    let mut file = cells::starting_file::<ArtStudio>(context.document);
    let is_new_file = context.document.meta.opaque_chunks.get(ArtStudio::FILE_KEY).is_none();
    if is_new_file {
        file.resize(ART_STUDIO_LENGTH, 0);
    }
    cells::write_changed_cells::<ArtStudio>(&mut file, &context.bitmap());
    Ok(file)
}

/// Multicolour. A pixel's two bits choose the background (0), the high (1) or the low (2) nibble
/// of the screen RAM, or the low nibble of the colour RAM (3).
struct Koala;

/// Returns a Koala file's background colour, which is 0 if the file ends before it.
fn background(file: &[u8]) -> u8 {
    file.get(BACKGROUND_OFFSET).copied().map_or(0, low_nibble)
}

impl ScreenFormat for Koala {
    const MACHINE: Machine = machine::C64_MULTICOLOR;
    const FILE_KEY: &str = "koala.file";
    const SHARED_SLOTS: usize = 1;

    fn blank_file() -> Vec<u8> {
        zeroed_file(KOALA_LOAD_ADDRESS, SHORT_KOALA_LENGTH)
    }

    fn read_cell(file: &[u8], corner: Point) -> Cell {
        let offsets = CellOffsets::new(Self::MACHINE, corner);
        let slots = [
            background(file),
            high_nibble(file[offsets.screen_ram]),
            low_nibble(file[offsets.screen_ram]),
            low_nibble(file[offsets.color_ram]),
        ];
        Cell::new(&slots, &file[offsets.pattern])
    }

    fn write_cell(file: &mut [u8], corner: Point, cell: &Cell) {
        let offsets = CellOffsets::new(Self::MACHINE, corner);
        file[offsets.screen_ram] = join_nibbles(cell.slots[1], cell.slots[2]);
        let unused_nibble = high_nibble(file[offsets.color_ram]);
        file[offsets.color_ram] = join_nibbles(unused_nibble, cell.slots[3]);
        cell.write_pattern(&mut file[offsets.pattern]);
    }
}

fn decode_koala(bytes: &[u8], _: &mut DecodeContext) -> Result<Document> {
    let mut document = cells::decode::<Koala>(bytes)?;
    document.meta.background = Some(background(bytes));
    Ok(document)
}

fn encode_koala(context: &mut EncodeContext) -> Result<Vec<u8>> {
    let survey = cells::check_picture(Koala::MACHINE, context)?;
    let mut file = cells::starting_file::<Koala>(context.document);

    // A file that was read without a background byte gets one only if it needs it.
    let is_new_file = context.document.meta.opaque_chunks.get(Koala::FILE_KEY).is_none();
    if is_new_file || survey.background != background(&file) {
        file.resize(file.len().max(KOALA_LENGTH), 0);
        file[BACKGROUND_OFFSET] = survey.background;
    }
    cells::write_changed_cells::<Koala>(&mut file, &context.bitmap());
    Ok(file)
}
