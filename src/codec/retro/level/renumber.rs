//! Finding tile numbers for a level's cells, changing as few as possible.

use std::collections::{HashMap, HashSet};

use super::map::{CELL_LIMIT, Map, UNUSED_RECORD};
use crate::codec::retro::tiles::TileSet;
use crate::codec::{Result, unfit};
use crate::picture::Bitmap;

/// A cell that still shows its tile keeps it, and one that shows another tile takes that. New
/// pixels replace their cell's old tile if no cell still shows it, or else become a new tile
/// with the old one's properties. Unused tiles stay.
pub fn level(
    cells: &[Bitmap],
    columns: usize,
    old: Option<(Map, TileSet)>,
) -> Result<(Map, TileSet)> {
    let tile = cells[0].size();
    if cells.len() >= CELL_LIMIT {
        return Err(unfit(format!(
            "a map has at most {} cells, but this one has {columns}×{} = {}",
            CELL_LIMIT - 1,
            cells.len() / columns,
            cells.len()
        )));
    }
    let blank = || {
        (
            Map { columns, tile, reserved: [0xFF; 2], numbers: Vec::new(), records: Vec::new() },
            TileSet::new(tile),
        )
    };
    let (mut map, mut set) = old
        .filter(|(map, set)| map.tile == tile && map.records.len() < set.len())
        .unwrap_or_else(blank);
    let before: Vec<u16> = (0..cells.len())
        .map(|cell| map.number(cell % columns, cell / columns).unwrap_or(0))
        .collect();

    let tiles: Vec<Bitmap> = (0..=map.records.len()).map(|number| set.drawn(number)).collect();
    let existing: HashMap<&[u8], u16> = tiles
        .iter()
        .enumerate()
        .rev()
        .map(|(number, tile)| (tile.pixels(), number as u16))
        .collect();
    let found = |(cell, &own): (&Bitmap, &u16)| {
        if *cell == tiles[usize::from(own)] {
            Some(own)
        } else {
            existing.get(cell.pixels()).copied()
        }
    };
    let found: Vec<Option<u16>> = cells.iter().zip(&before).map(found).collect();
    let mut spoken_for: HashSet<u16> = found.iter().flatten().copied().chain([0]).collect();

    let (mut numbers, mut made) = (Vec::new(), HashMap::new());
    let most = if tile.width() == 8 { 255 } else { 65_535 };
    for (place, ((cell, own), found)) in cells.iter().zip(before).zip(found).enumerate() {
        let record = map.record(own).unwrap_or(UNUSED_RECORD);
        let number = match found.or_else(|| made.get(&(cell.pixels(), record)).copied()) {
            Some(number) => number,
            None => {
                let number = if spoken_for.insert(own) { own.into() } else { set.len() };
                if number > most {
                    let (x, y) = (
                        place % columns * tile.width() as usize,
                        place / columns * tile.height() as usize,
                    );
                    let distinct = cells
                        .iter()
                        .filter(|cell| cell.highest_index() > 0)
                        .map(Bitmap::pixels)
                        .collect::<HashSet<_>>()
                        .len();
                    return Err(unfit(format!(
                        "{tile} tiles are limited to {most}, but the one at {x},{y} is number {number}; the picture has {distinct} different ones"
                    )));
                }
                set.set(number, cell);
                map.records.resize(map.records.len().max(number), UNUSED_RECORD);
                map.records[number - 1] = record;
                *made.entry((cell.pixels(), record)).or_insert(number as u16)
            }
        };
        numbers.push(number);
    }
    Ok((Map { columns, numbers, ..map }, set))
}
