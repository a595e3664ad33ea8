//! A level: which tile each cell of the picture is, as of when that was last worked out.

use serde::{Deserialize, Serialize};

use super::{Bitmap, Geometry, Point, Size};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Level {
    pub tile: Size,
    pub columns: usize,
    /// Each cell's tile, in reading order.
    pub numbers: Vec<u16>,
    /// Tile 0 is blank, and is never drawn.
    pub tiles: Vec<Tile>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tile {
    pub pixels: Vec<u8>,
    pub properties: [u8; 3],
    /// The rest of its record in the file.
    pub reserved: [u8; 5],
}

impl Level {
    pub fn bitmap(&self, number: u16) -> Bitmap {
        Bitmap::from_pixels(self.tile, self.tiles[usize::from(number)].pixels.clone())
    }

    /// The tile of the cell that holds a point; 0 beyond the map.
    pub fn number_at(&self, point: Point) -> u16 {
        let (width, height) = self.tile.signed();
        let place = || {
            let column = usize::try_from(point.x.div_euclid(width)).ok()?;
            let row = usize::try_from(point.y.div_euclid(height)).ok()?;
            (column < self.columns).then(|| row * self.columns + column)
        };
        place().and_then(|place| self.numbers.get(place)).copied().unwrap_or(0)
    }

    /// Whether the cell that holds a point no longer shows its tile.
    pub fn is_edited(&self, bitmap: &Bitmap, point: Point) -> bool {
        bitmap.window(point - self.tile.wrap(point), self.tile, 0)
            != self.bitmap(self.number_at(point))
    }

    pub(super) fn is_consistent(&self) -> bool {
        (1..=Size::MAX_SIDE as usize).contains(&self.columns)
            && !self.tiles.is_empty()
            && self.numbers.iter().all(|&number| usize::from(number) < self.tiles.len())
            && self.tiles.iter().all(|tile| tile.pixels.len() == self.tile.area())
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.numbers[..]) + self.tiles.len() * (size_of::<Tile>() + self.tile.area())
    }

    /// Each cell takes the tile, and so the properties, of the one whose pixels came to it.
    pub(super) fn follow_geometry(&mut self, geometry: Geometry, old: Size, new: Size) {
        let sources = new.cell_centers(self.tile).map(|center| geometry.source(center, old));
        self.numbers = sources.map(|source| self.number_at(source)).collect();
        self.columns = new.width().div_ceil(self.tile.width()) as usize;
    }

    pub(super) fn follow_indices(&mut self, table: &[u8; 256]) {
        for index in self.tiles.iter_mut().skip(1).flat_map(|tile| &mut tile.pixels) {
            *index = table[usize::from(*index)];
        }
    }
}
