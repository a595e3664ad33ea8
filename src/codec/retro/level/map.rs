//! The .TLM file: a header, a tile number for each cell, and a record for each tile from 1 on.
//! Numbers of two bytes are big-endian.

use crate::codec::bytes::Reader;
use crate::codec::retro::tiles::check_tile_size;
use crate::codec::{Result, damaged};
use crate::picture::Size;

pub const MAX_CELLS: usize = 65_534;
/// The reserved bytes in the header of a new map.
pub const DEFAULT_RESERVED: [u8; 2] = [0xFF; 2];
const HEADER_BYTES: usize = 10;
const RECORD_BYTES: usize = 8;

/// What a map says about one tile. In the file, the properties come between the fourth and the
/// fifth reserved byte.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TileRecord {
    pub properties: [u8; 3],
    /// Four bytes for the engine to put an address in, and one that is reserved.
    pub reserved: [u8; 5],
}

impl TileRecord {
    /// The record of a tile that has not been given any properties.
    pub const UNSET: Self = Self { properties: [0xFF; 3], reserved: [0xFF; 5] };

    fn from_bytes(bytes: [u8; RECORD_BYTES]) -> Self {
        let [a0, a1, a2, a3, properties @ .., last] = bytes;
        Self { properties, reserved: [a0, a1, a2, a3, last] }
    }

    fn write(self, file: &mut Vec<u8>) {
        let [address @ .., last] = self.reserved;
        file.extend(address);
        file.extend(self.properties);
        file.push(last);
    }
}

/// The content of a .TLM file.
pub struct Map {
    pub columns: usize,
    pub tile_size: Size,
    /// The last two bytes of the header.
    pub reserved: [u8; 2],
    /// Each cell's tile number, in reading order.
    pub numbers: Vec<u16>,
    /// The records of tile 1 and the tiles after it. Tile 0 has none.
    pub records: Vec<TileRecord>,
}

/// Whether a tile number takes one byte, as it does for tiles of width 8, instead of two.
fn has_byte_numbers(tile_size: Size) -> bool {
    tile_size.width() == 8
}

/// Returns the highest number that a map can give a tile of this size.
pub fn max_tile_number(tile_size: Size) -> usize {
    if has_byte_numbers(tile_size) { u8::MAX.into() } else { u16::MAX.into() }
}

/// Whether a file starts with a valid tile size and the usual reserved bytes.
pub fn has_usual_header(bytes: &[u8]) -> bool {
    let Some(&[_, _, _, _, width, height, _, _, reserved @ ..]) =
        bytes.first_chunk::<HEADER_BYTES>()
    else {
        return false;
    };
    matches!(width, 8 | 16) && matches!(height, 1..=16) && reserved == DEFAULT_RESERVED
}

impl Map {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let mut file = Reader::new(bytes, "the map's header");
        let columns = usize::from(file.u16_be()?);
        let rows = usize::from(file.u16_be()?);
        let [tile_width, tile_height] = file.array()?;
        let tile_count = file.u16_be()?;
        let reserved = file.array()?;

        let tile_size = Size::new(tile_width.into(), tile_height.into())?;
        check_tile_size(tile_size).map_err(|error| damaged(error.to_string()))?;
        let cell_count = columns * rows;
        if !(1..=MAX_CELLS).contains(&cell_count) {
            return Err(damaged(format!(
                "a map has from 1 to {MAX_CELLS} cells, not {columns}×{rows}"
            )));
        }
        let number_bytes = if has_byte_numbers(tile_size) { 1 } else { 2 };
        let expected_length =
            HEADER_BYTES + cell_count * number_bytes + usize::from(tile_count) * RECORD_BYTES;
        if bytes.len() != expected_length {
            return Err(damaged(format!(
                "a map of {columns}×{rows} with {tile_count} tiles has {expected_length} bytes, \
                 not {}",
                bytes.len()
            )));
        }

        let mut numbers = Vec::with_capacity(cell_count);
        for cell in 0..cell_count {
            let number =
                if has_byte_numbers(tile_size) { file.u8()?.into() } else { file.u16_be()? };
            if number > tile_count {
                let column = cell % columns;
                let row = cell / columns;
                return Err(damaged(format!(
                    "cell {column},{row} has tile {number}, but the last tile is {tile_count}"
                )));
            }
            numbers.push(number);
        }

        let (records, _) = file.rest().as_chunks::<RECORD_BYTES>();
        let records = records.iter().copied().map(TileRecord::from_bytes).collect();
        Ok(Self { columns, tile_size, reserved, numbers, records })
    }

    pub fn write(&self) -> Vec<u8> {
        let rows = self.numbers.len() / self.columns;
        let mut file = Vec::new();
        file.extend((self.columns as u16).to_be_bytes());
        file.extend((rows as u16).to_be_bytes());
        file.push(self.tile_size.width() as u8);
        file.push(self.tile_size.height() as u8);
        file.extend((self.records.len() as u16).to_be_bytes());
        file.extend(self.reserved);

        for &number in &self.numbers {
            if has_byte_numbers(self.tile_size) {
                file.push(number as u8);
            } else {
                file.extend(number.to_be_bytes());
            }
        }
        for record in &self.records {
            record.write(&mut file);
        }
        file
    }

    /// Returns a cell's tile number, or `None` if the cell is outside the map.
    pub fn number_at(&self, column: usize, row: usize) -> Option<u16> {
        if column >= self.columns {
            return None;
        }
        self.numbers.get(row * self.columns + column).copied()
    }

    /// Returns a tile's record. Tile 0 and the tiles after the last have [`TileRecord::UNSET`].
    pub fn record(&self, number: usize) -> TileRecord {
        let record = number.checked_sub(1).and_then(|position| self.records.get(position));
        record.copied().unwrap_or(TileRecord::UNSET)
    }

    /// Changes or adds the record of a tile, which must not be tile 0.
    pub fn set_record(&mut self, number: usize, record: TileRecord) {
        if self.records.len() < number {
            self.records.resize(number, TileRecord::UNSET);
        }
        self.records[number - 1] = record;
    }
}
