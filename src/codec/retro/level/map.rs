//! The .TLM file: a header, a tile number for each cell, and a record for each tile from 1.

use crate::codec::bytes::Reader;
use crate::codec::retro::tiles::check_size;
use crate::codec::{Result, damaged};
use crate::picture::Size;

/// A map has fewer cells than this.
pub const CELL_LIMIT: usize = 65_535;
/// Four bytes for the engine to put an address in, three properties and one reserved byte.
pub type Record = [u8; 8];
pub const UNUSED_RECORD: Record = [0xFF; 8];

pub struct Map {
    pub columns: usize,
    pub tile: Size,
    pub reserved: [u8; 2],
    pub numbers: Vec<u16>,
    pub records: Vec<Record>,
}

impl Map {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut file = Reader::new(bytes, "the map's header");
        let (columns, rows, [width, height]) =
            (usize::from(file.u16_be()?), usize::from(file.u16_be()?), file.array()?);
        let (count, reserved) = (file.u16_be()?, file.array()?);
        let tile = check_size(Size::new(width.into(), height.into())?).map_err(damaged)?;
        let (cells, each) = (columns * rows, usize::from(width / 8));
        if !(1..CELL_LIMIT).contains(&cells) {
            return Err(damaged(format!(
                "a map has from 1 to {} cells, not {columns}×{rows}",
                CELL_LIMIT - 1
            )));
        }
        let length = 10 + cells * each + 8 * usize::from(count);
        if bytes.len() != length {
            return Err(damaged(format!(
                "a map of {columns}×{rows} with {count} tiles has {length} bytes, not {}",
                bytes.len()
            )));
        }
        let numbers: Vec<u16> = file
            .take(cells * each)?
            .chunks(each)
            .map(|bytes| bytes.iter().fold(0, |number, &byte| number << 8 | u16::from(byte)))
            .collect();
        if let Some(cell) = numbers.iter().position(|&number| number > count) {
            return Err(damaged(format!(
                "cell {},{} has tile {}, but the last is {count}",
                cell % columns,
                cell / columns,
                numbers[cell]
            )));
        }
        Ok(Self { columns, tile, reserved, numbers, records: file.rest().as_chunks().0.to_vec() })
    }

    pub fn write(&self) -> Vec<u8> {
        let sizes = [self.columns, self.numbers.len() / self.columns]
            .map(|count| (count as u16).to_be_bytes());
        let tile = [self.tile.width() as u8, self.tile.height() as u8];
        let mut file =
            [sizes[0], sizes[1], tile, (self.records.len() as u16).to_be_bytes(), self.reserved]
                .concat();
        self.numbers
            .iter()
            .for_each(|number| file.extend(&number.to_be_bytes()[usize::from(tile[0] == 8)..]));
        file.extend(self.records.as_flattened());
        file
    }

    pub fn number(&self, column: usize, row: usize) -> Option<u16> {
        self.numbers.get(row * self.columns + column).copied().filter(|_| column < self.columns)
    }

    pub fn record(&self, number: u16) -> Option<Record> {
        self.records.get(usize::from(number).checked_sub(1)?).copied()
    }
}
