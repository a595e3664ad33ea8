//! The ZX Spectrum's screen: a bitmap whose rows are interleaved, then an attribute for each cell.

use super::cells::{self, Cell, Screen};
use crate::codec::{Capabilities, Codec, Feature, Result, Signature, Writing};
use crate::machine::{self, Machine};
use crate::picture::Point;

pub const SCR: Codec = Codec {
    name: "scr",
    title: "ZX Spectrum screen",
    extensions: &["scr"],
    capabilities: Capabilities { machine: Some(&machine::ZX), ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| bytes.len() == LENGTH),
    decode: |bytes, _| cells::decode::<Spectrum>(bytes),
    encode,
};

const ATTRIBUTES: usize = 6144;
const LENGTH: usize = ATTRIBUTES + 768;
const FLASH: u8 = 0x80;
const BRIGHT: u8 = 0x40;

struct Spectrum;

/// Where a cell's eight rows are, and its attribute.
fn places(Point { x, y }: Point) -> ([usize; 8], usize) {
    let (column, y) = (x as usize / 8, y as usize);
    (
        std::array::from_fn(|row| (y & 0xC0) << 5 | row << 8 | (y & 0x38) << 2 | column),
        ATTRIBUTES + y / 8 * 32 + column,
    )
}

impl Screen for Spectrum {
    const MACHINE: Machine = machine::ZX;
    const KEPT: &str = "zx.file";

    /// Black paper with white ink.
    fn blank() -> Vec<u8> {
        [vec![0; ATTRIBUTES], vec![7; LENGTH - ATTRIBUTES]].concat()
    }

    fn cell(file: &[u8], corner: Point) -> Cell {
        let (rows, attribute) = places(corner);
        let color = |own: u8| if own > 0 && file[attribute] & BRIGHT != 0 { own + 8 } else { own };
        Cell {
            slots: vec![color(file[attribute] >> 3 & 7), color(file[attribute] & 7)],
            codes: cells::codes(rows.map(|row| file[row]), 1),
        }
    }

    fn set_cell(file: &mut [u8], corner: Point, Cell { slots, codes }: &Cell) {
        let (rows, attribute) = places(corner);
        let shown = codes.iter().map(|&code| slots[usize::from(code)]).find(|&color| color > 0);
        let bright = shown.map_or(file[attribute] & BRIGHT, |color| color / 8 * BRIGHT);
        file[attribute] = file[attribute] & FLASH | bright | (slots[0] & 7) << 3 | slots[1] & 7;
        rows.into_iter().zip(cells::packed::<8>(codes)).for_each(|(row, byte)| file[row] = byte);
    }
}

fn encode(writing: &mut Writing) -> Result<Vec<u8>> {
    let ((mut file, _), bitmap) = (cells::prepare::<Spectrum>(writing)?, writing.bitmap());
    if bitmap.pixels().contains(&8) {
        writing.lose(Feature::Indices, "bright black, index 8, became index 0");
    }
    cells::update::<Spectrum>(
        &mut file,
        &bitmap.translated(&std::array::from_fn(|index| if index == 8 { 0 } else { index as u8 })),
    );
    Ok(file)
}
