//! The Commodore 64's bitmaps: Art Studio's in high resolution, and Koala Painter's in multicolour.
//! Both start with a load address, the bitmap in cells, and a byte of two colours for each cell.

use super::cells::{self, Cell, Screen};
use crate::codec::{Capabilities, Codec, Reading, Result, Signature, Writing};
use crate::machine::{self, Machine};
use crate::picture::{Document, Point};

pub const ART_STUDIO: Codec = Codec {
    name: "art",
    title: "Art Studio",
    extensions: &["art"],
    capabilities: Capabilities { machine: Some(&machine::C64_HIRES), ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| bytes.len() == ART_LENGTH),
    decode: |bytes, _| cells::decode::<Hires>(bytes),
    encode: encode_art,
};

pub const KOALA: Codec = Codec {
    name: "koala",
    title: "Koala",
    extensions: &["koa", "kla"],
    capabilities: Capabilities { machine: Some(&machine::C64_MULTICOLOR), ..Capabilities::PLAIN },
    signature: Signature::Shape(|bytes| matches!(bytes.len().checked_sub(BACKGROUND), Some(0 | 1))),
    decode: decode_koala,
    encode: encode_koala,
};

const BITMAP: usize = 2;
const SCREEN: usize = BITMAP + 8000;
const COLOR_RAM: usize = SCREEN + 1000;
const BACKGROUND: usize = COLOR_RAM + 1000;
const ART_LENGTH: usize = COLOR_RAM + 7;

fn blank(address: u16, length: usize) -> Vec<u8> {
    [&address.to_le_bytes(), &vec![0; length - BITMAP][..]].concat()
}

/// A cell's number, and where its eight rows are.
fn places(corner: Point, width: i32) -> (usize, std::ops::Range<usize>) {
    let number = (corner.y / 8 * 40 + corner.x / width) as usize;
    (number, BITMAP + 8 * number..BITMAP + 8 * number + 8)
}

struct Hires;

impl Screen for Hires {
    const MACHINE: Machine = machine::C64_HIRES;
    const KEPT: &str = "art.file";

    fn blank() -> Vec<u8> {
        blank(0x2000, COLOR_RAM)
    }

    fn cell(file: &[u8], corner: Point) -> Cell {
        let (number, rows) = places(corner, 8);
        Cell {
            slots: vec![file[SCREEN + number] & 15, file[SCREEN + number] >> 4],
            codes: cells::codes(file[rows].iter().copied(), 1),
        }
    }

    fn set_cell(file: &mut [u8], corner: Point, Cell { slots, codes }: &Cell) {
        let (number, rows) = places(corner, 8);
        file[SCREEN + number] = slots[1] << 4 | slots[0];
        file[rows].copy_from_slice(&cells::packed::<8>(codes));
    }
}

fn encode_art(writing: &mut Writing) -> Result<Vec<u8>> {
    let (mut file, _) = cells::prepare::<Hires>(writing)?;
    if writing.document.meta.kept.get(Hires::KEPT).is_none() {
        file.resize(ART_LENGTH, 0);
    }
    cells::update::<Hires>(&mut file, &writing.bitmap());
    Ok(file)
}

struct Multicolor;

/// Some files end just before it.
fn background(file: &[u8]) -> u8 {
    file.get(BACKGROUND).map_or(0, |byte| byte & 15)
}

impl Screen for Multicolor {
    const MACHINE: Machine = machine::C64_MULTICOLOR;
    const KEPT: &str = "koala.file";
    const SHARED: usize = 1;

    fn blank() -> Vec<u8> {
        blank(0x6000, BACKGROUND)
    }

    fn cell(file: &[u8], corner: Point) -> Cell {
        let (number, rows) = places(corner, 4);
        let slots = vec![
            background(file),
            file[SCREEN + number] >> 4,
            file[SCREEN + number] & 15,
            file[COLOR_RAM + number] & 15,
        ];
        Cell { slots, codes: cells::codes(file[rows].iter().copied(), 2) }
    }

    fn set_cell(file: &mut [u8], corner: Point, Cell { slots, codes }: &Cell) {
        let (number, rows) = places(corner, 4);
        file[SCREEN + number] = slots[1] << 4 | slots[2];
        file[COLOR_RAM + number] = file[COLOR_RAM + number] & 0xF0 | slots[3];
        file[rows].copy_from_slice(&cells::packed::<8>(codes));
    }
}

fn decode_koala(bytes: &[u8], _: &mut Reading) -> Result<Document> {
    let mut document = cells::decode::<Multicolor>(bytes)?;
    document.meta.background = Some(background(bytes));
    Ok(document)
}

fn encode_koala(writing: &mut Writing) -> Result<Vec<u8>> {
    let (mut file, survey) = cells::prepare::<Multicolor>(writing)?;
    if survey.background != background(&file)
        || writing.document.meta.kept.get(Multicolor::KEPT).is_none()
    {
        file.resize(file.len().max(BACKGROUND + 1), 0);
        file[BACKGROUND] = survey.background;
    }
    cells::update::<Multicolor>(&mut file, &writing.bitmap());
    Ok(file)
}
