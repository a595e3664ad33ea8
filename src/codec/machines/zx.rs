//! The ZX Spectrum's screen: a bitmap whose rows are interleaved, then an attribute byte for each
//! cell of 8×8. A set bit shows the cell's ink colour, and a clear one its paper colour.

use super::cells::{self, Cell, ScreenFormat};
use crate::codec::retro::replace_index;
use crate::codec::{Capabilities, Codec, EncodeContext, Feature, Result, Signature};
use crate::machine::{self, Machine};
use crate::picture::Point;

pub const SCR: Codec = Codec {
    name: "scr",
    title: "ZX Spectrum screen",
    extensions: &["scr"],
    capabilities: Capabilities { machine: Some(&machine::ZX), ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| bytes.len() == FILE_LENGTH),
    decode: |bytes, _| cells::decode::<Spectrum>(bytes),
    encode,
};

const COLUMNS: usize = 32;
const ROWS: usize = 24;
const ATTRIBUTES_OFFSET: usize = 6144;
const FILE_LENGTH: usize = ATTRIBUTES_OFFSET + COLUMNS * ROWS;

const BLACK: u8 = 0;
const WHITE: u8 = 7;
/// The bright colours follow the normal ones in the palette, starting with this index.
const BRIGHT_BLACK: u8 = 8;

const PAPER_SLOT: usize = 0;
const INK_SLOT: usize = 1;

/// The byte that gives a cell its colours.
#[derive(Clone, Copy)]
struct Attribute {
    is_flashing: bool,
    /// Whether both colours are bright.
    is_bright: bool,
    /// The colour of clear bits, from 0 to 7.
    paper: u8,
    /// The colour of set bits, from 0 to 7.
    ink: u8,
}

impl Attribute {
    const FLASH_BIT: u8 = 0x80;
    const BRIGHT_BIT: u8 = 0x40;
    const PAPER_SHIFT: u8 = 3;
    const COLOR_MASK: u8 = 0b111;

    fn from_byte(byte: u8) -> Self {
        Self {
            is_flashing: byte & Self::FLASH_BIT != 0,
            is_bright: byte & Self::BRIGHT_BIT != 0,
            paper: (byte >> Self::PAPER_SHIFT) & Self::COLOR_MASK,
            ink: byte & Self::COLOR_MASK,
        }
    }

    fn to_byte(self) -> u8 {
        let mut byte = (self.paper << Self::PAPER_SHIFT) | self.ink;
        if self.is_flashing {
            byte |= Self::FLASH_BIT;
        }
        if self.is_bright {
            byte |= Self::BRIGHT_BIT;
        }
        byte
    }

    /// Returns the palette index of the paper or ink colour. Black is index 0, bright or not.
    fn palette_index(self, color: u8) -> u8 {
        if self.is_bright && color != BLACK { BRIGHT_BLACK + color } else { color }
    }
}

/// Returns the offsets of a cell's eight rows of pixels.
///
/// Each third of the screen is stored apart. It has the top pixel rows of all its 256 cells, then
/// their second rows, and so on.
fn pattern_offsets(corner: Point) -> [usize; 8] {
    const CELLS_PER_THIRD: usize = 256;
    let third = cell_number(corner) / CELLS_PER_THIRD;
    let cell_in_third = cell_number(corner) % CELLS_PER_THIRD;
    std::array::from_fn(|pixel_row| (third * 8 + pixel_row) * CELLS_PER_THIRD + cell_in_third)
}

fn attribute_offset(corner: Point) -> usize {
    ATTRIBUTES_OFFSET + cell_number(corner)
}

/// Returns a cell's position in reading order.
fn cell_number(corner: Point) -> usize {
    let column = corner.x as usize / 8;
    let row = corner.y as usize / 8;
    row * COLUMNS + column
}

struct Spectrum;

impl ScreenFormat for Spectrum {
    const MACHINE: Machine = machine::ZX;
    const FILE_KEY: &str = "zx.file";

    fn blank_file() -> Vec<u8> {
        let attribute =
            Attribute { is_flashing: false, is_bright: false, paper: BLACK, ink: WHITE };
        let mut file = vec![0; ATTRIBUTES_OFFSET];
        file.resize(FILE_LENGTH, attribute.to_byte());
        file
    }

    fn read_cell(file: &[u8], corner: Point) -> Cell {
        let attribute = Attribute::from_byte(file[attribute_offset(corner)]);
        let paper = attribute.palette_index(attribute.paper);
        let ink = attribute.palette_index(attribute.ink);
        let pattern = pattern_offsets(corner).map(|offset| file[offset]);
        Cell::new(&[paper, ink], &pattern)
    }

    fn write_cell(file: &mut [u8], corner: Point, cell: &Cell) {
        let mut attribute = Attribute::from_byte(file[attribute_offset(corner)]);
        attribute.paper = cell.slots[PAPER_SLOT] & Attribute::COLOR_MASK;
        attribute.ink = cell.slots[INK_SLOT] & Attribute::COLOR_MASK;
        // Only a colour that shows decides the brightness. A cell that is all black keeps its own.
        if let Some(index) = cell.pixels().into_iter().find(|&index| index != BLACK) {
            attribute.is_bright = index >= BRIGHT_BLACK;
        }
        file[attribute_offset(corner)] = attribute.to_byte();

        let mut pattern = [0; 8];
        cell.write_pattern(&mut pattern);
        for (offset, byte) in pattern_offsets(corner).into_iter().zip(pattern) {
            file[offset] = byte;
        }
    }
}

fn encode(context: &mut EncodeContext) -> Result<Vec<u8>> {
    cells::check_picture(Spectrum::MACHINE, context)?;
    let bitmap = context.bitmap();
    if bitmap.pixels().contains(&BRIGHT_BLACK) {
        context.warn_lost(Feature::Indices, "bright black, index 8, became index 0");
    }
    let bitmap = replace_index(&bitmap, Some(BRIGHT_BLACK), BLACK);

    let mut file = cells::starting_file::<Spectrum>(context.document);
    cells::write_changed_cells::<Spectrum>(&mut file, &bitmap);
    Ok(file)
}
