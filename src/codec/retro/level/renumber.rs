//! Finding tile numbers for a level's cells, changing as few as possible.

use std::collections::{HashMap, HashSet};

use super::files::LevelFiles;
use super::map::{MAX_CELLS, Map, max_tile_number};
use crate::codec::{Error, Result, unfit};
use crate::picture::Bitmap;
use crate::task;

/// What the previous version of a level says about one cell of the picture.
struct CellMatch {
    /// The tile that the cell had, or 0 if the cell was outside the map.
    old_tile: u16,
    /// The existing tile that the cell shows, or `None` if its pixels are new.
    shown_tile: Option<u16>,
}

/// Gives each cell a tile number, and returns the updated files. `cells` are in reading order,
/// and must have the tile size of `previous`.
///
/// - A cell that still shows its tile keeps it.
/// - A cell that shows another tile takes that one.
/// - New pixels replace their cell's old tile, if no cell still shows that.
/// - Otherwise they become a new tile, with the old one's properties.
///
/// Unused tiles stay.
pub fn number_cells(cells: &[Bitmap], columns: usize, previous: LevelFiles) -> Result<LevelFiles> {
    if cells.len() > MAX_CELLS {
        let cell_count = cells.len();
        let rows = cell_count / columns;
        return Err(unfit(format!(
            "a map has at most {MAX_CELLS} cells, but this one has {columns}×{rows} = {cell_count}"
        )));
    }
    let matches = match_cells(cells, columns, &previous);
    let LevelFiles { mut map, mut tile_set } = previous;

    // The tiles that must not be redrawn. Tile 0 is always blank, so it is one of them.
    let mut taken: HashSet<u16> = matches.iter().filter_map(|cell| cell.shown_tile).collect();
    taken.insert(0);
    // The tiles drawn so far. Cells with the same new pixels and the same record share one.
    let mut drawn_tiles = HashMap::new();

    let mut numbers = Vec::with_capacity(cells.len());
    for (position, (cell, cell_match)) in cells.iter().zip(matches).enumerate() {
        task::cancel_point(cell.pixels().len());
        let CellMatch { old_tile, shown_tile } = cell_match;
        if let Some(number) = shown_tile {
            numbers.push(number);
            continue;
        }
        let record = map.record(old_tile.into());
        if let Some(&number) = drawn_tiles.get(&(cell.pixels(), record)) {
            numbers.push(number);
            continue;
        }

        let was_free = taken.insert(old_tile);
        let number = if was_free { old_tile.into() } else { tile_set.len() };
        if number > max_tile_number(map.tile_size) {
            return Err(too_many_tiles(cells, columns, position, number));
        }
        tile_set.set_tile(number, cell);
        map.set_record(number, record);
        drawn_tiles.insert((cell.pixels(), record), number as u16);
        numbers.push(number as u16);
    }
    Ok(LevelFiles { map: Map { columns, numbers, ..map }, tile_set })
}

/// Looks for each cell's pixels among the tiles that the previous map has.
fn match_cells(cells: &[Bitmap], columns: usize, previous: &LevelFiles) -> Vec<CellMatch> {
    let LevelFiles { map, tile_set } = previous;
    let tile_area = map.tile_size.area();

    let mut tiles = Vec::new();
    for number in 0..=map.records.len() {
        tiles.push(tile_set.tile_as_drawn(number));
        task::cancel_point(tile_area);
    }
    // Among equal tiles, the lowest number wins.
    let mut numbers_by_pixels: HashMap<&[u8], u16> = HashMap::with_capacity(tiles.len());
    for (number, tile) in tiles.iter().enumerate() {
        numbers_by_pixels.entry(tile.pixels()).or_insert(number as u16);
    }

    let mut matches = Vec::with_capacity(cells.len());
    for (position, cell) in cells.iter().enumerate() {
        let old_tile = map.number_at(position % columns, position / columns).unwrap_or(0);
        let shown_tile = if *cell == tiles[usize::from(old_tile)] {
            Some(old_tile)
        } else {
            numbers_by_pixels.get(cell.pixels()).copied()
        };
        matches.push(CellMatch { old_tile, shown_tile });
        task::cancel_point(tile_area);
    }
    matches
}

/// Returns the error for the cell at `position`, whose tile would get a `number` over the limit.
fn too_many_tiles(cells: &[Bitmap], columns: usize, position: usize, number: usize) -> Error {
    let tile_size = cells[position].size();
    let limit = max_tile_number(tile_size);
    let x = position % columns * tile_size.width() as usize;
    let y = position / columns * tile_size.height() as usize;
    let non_blank_cells = cells.iter().filter(|cell| cell.highest_index() > 0);
    let distinct_tiles: HashSet<&[u8]> = non_blank_cells.map(Bitmap::pixels).collect();
    unfit(format!(
        "{tile_size} tiles are limited to {limit}, but the one at {x},{y} is number {number}; \
         the picture has {} different ones",
        distinct_tiles.len()
    ))
}
