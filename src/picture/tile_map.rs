//! Tile maps: which numbered tile each cell of a game's level shows.

use serde::{Deserialize, Serialize};

use super::{Bitmap, Geometry, Point, Size};

/// The number of the tile that is blank, and is never drawn.
const BLANK_TILE: u16 = 0;

/// The tiles of a picture and the cells that show them, as of when they were last numbered.
/// Painting does not update the map, so a cell may have come to differ from its tile.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct TileMap {
    /// The size of every tile.
    #[serde(rename = "tile")]
    pub tile_size: Size,
    /// How many cells make up a row of the map.
    pub columns: usize,
    /// The number of each cell's tile, in reading order.
    pub numbers: Vec<u16>,
    /// The tiles by number. Tile 0 is blank, and is never drawn.
    pub tiles: Vec<Tile>,
}

/// One tile of a tile map.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tile {
    /// The tile's indices, row by row.
    pub pixels: Vec<u8>,
    /// Three values whose meaning is up to the game.
    pub properties: [u8; 3],
    /// The rest of the tile's record in the file, which is written back as it was.
    pub reserved: [u8; 5],
}

impl TileMap {
    /// The pixels of the tile with this number, which must exist.
    pub fn tile_bitmap(&self, number: u16) -> Bitmap {
        let tile = &self.tiles[usize::from(number)];
        Bitmap::from_pixels(self.tile_size, tile.pixels.clone())
    }

    /// The number of the tile at a point. Outside the map, that is the blank tile 0.
    pub fn number_at(&self, point: Point) -> u16 {
        let number = self.cell_at(point).and_then(|cell| self.numbers.get(cell));
        number.copied().unwrap_or(BLANK_TILE)
    }

    /// The position in reading order of the cell that holds a point. It may be below the map.
    fn cell_at(&self, point: Point) -> Option<usize> {
        let (tile_width, tile_height) = self.tile_size.signed();
        let column = usize::try_from(point.x.div_euclid(tile_width)).ok()?;
        let row = usize::try_from(point.y.div_euclid(tile_height)).ok()?;
        if column >= self.columns {
            return None;
        }
        Some(row * self.columns + column)
    }

    /// Whether the cell of `bitmap` that holds a point differs from the tile that the map gives it.
    pub fn is_edited(&self, bitmap: &Bitmap, point: Point) -> bool {
        let corner = point - self.tile_size.wrap(point);
        let cell_pixels = bitmap.window(corner, self.tile_size, 0);
        cell_pixels != self.tile_bitmap(self.number_at(point))
    }

    /// Whether the map is safe to use: its width is within the limits, every cell has a tile that
    /// exists, and every tile has the right number of pixels.
    pub(super) fn is_consistent(&self) -> bool {
        (1..=Size::MAX_SIDE as usize).contains(&self.columns)
            && !self.tiles.is_empty()
            && self.numbers.iter().all(|&number| usize::from(number) < self.tiles.len())
            && self.tiles.iter().all(|tile| tile.pixels.len() == self.tile_size.area())
    }

    /// The memory that the cells and tiles take.
    pub(super) fn bytes(&self) -> usize {
        let bytes_per_tile = size_of::<Tile>() + self.tile_size.area();
        size_of_val(self.numbers.as_slice()) + self.tiles.len() * bytes_per_tile
    }

    /// Follows a change to the geometry of a picture of `old_size`. Each cell takes the tile, and
    /// so the properties, of the cell whose pixels have come to its centre.
    pub(super) fn follow_geometry(&mut self, geometry: Geometry, old_size: Size) {
        let new_size = geometry.new_size(old_size);
        let centers = new_size.cell_centers(self.tile_size);
        let sources = centers.map(|center| geometry.source_point(center, old_size));
        self.numbers = sources.map(|source| self.number_at(source)).collect();
        self.columns = new_size.width().div_ceil(self.tile_size.width()) as usize;
    }

    /// Replaces each index in the tiles by its entry in a table. The blank tile stays as it is.
    pub(super) fn follow_indices(&mut self, table: &[u8; 256]) {
        for tile in self.tiles.iter_mut().skip(1) {
            for index in &mut tile.pixels {
                *index = table[usize::from(*index)];
            }
        }
    }
}
