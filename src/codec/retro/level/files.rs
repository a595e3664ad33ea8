//! The two files of a level, to and from the [`TileMap`] that a document holds.

use super::map::{DEFAULT_RESERVED, Map, TileRecord};
use crate::codec::retro::tiles::TileSet;
use crate::codec::{Result, damaged};
use crate::picture::{Size, Tile, TileMap};
use crate::task;

/// A level as it is stored: the .TLM map and the .TLS tile set.
pub struct LevelFiles {
    pub map: Map,
    pub tile_set: TileSet,
}

impl LevelFiles {
    /// Returns a level that has no cells, and only the blank tile 0.
    pub fn empty(tile_size: Size) -> Self {
        let map = Map {
            columns: 0,
            tile_size,
            reserved: DEFAULT_RESERVED,
            numbers: Vec::new(),
            records: Vec::new(),
        };
        Self { map, tile_set: TileSet::new(tile_size) }
    }

    /// Returns the files for a level. Its tiles are drawn into `tile_set`, which supplies what only
    /// the .TLS file has, such as tiles beyond those of the map.
    pub fn from_level(level: &TileMap, reserved: [u8; 2], mut tile_set: TileSet) -> Self {
        let mut records = Vec::new();
        // Tile 0 has no record, and its stored pixels stay as they are.
        for (number, tile) in (0..=u16::MAX).zip(&level.tiles).skip(1) {
            records.push(TileRecord { properties: tile.properties, reserved: tile.reserved });
            tile_set.set_tile(number.into(), &level.tile_bitmap(number));
            task::cancel_point(level.tile_size.area());
        }
        let map = Map {
            columns: level.columns,
            tile_size: level.tile_size,
            reserved,
            numbers: level.numbers.clone(),
            records,
        };
        Self { map, tile_set }
    }

    /// Joins the map with its tiles. This fails if the tile set lacks some of them.
    pub fn to_level(&self) -> Result<TileMap> {
        let Self { map, tile_set } = self;
        let last_in_map = map.records.len();
        let last_in_set = tile_set.len() - 1;
        if last_in_set < last_in_map {
            return Err(damaged(format!(
                "the map has {last_in_map} tiles, but its .TLS file has only {last_in_set}"
            )));
        }

        let mut tiles = Vec::with_capacity(last_in_map + 1);
        for number in 0..=last_in_map {
            let TileRecord { properties, reserved } = map.record(number);
            let pixels = tile_set.tile_as_drawn(number).pixels().to_vec();
            tiles.push(Tile { pixels, properties, reserved });
            task::cancel_point(map.tile_size.area());
        }
        Ok(TileMap {
            tile_size: map.tile_size,
            columns: map.columns,
            numbers: map.numbers.clone(),
            tiles,
        })
    }
}
