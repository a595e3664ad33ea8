//! Counting the different tiles of a picture.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::grid::Grid;
use super::{Machine, TILE};
use crate::picture::{Bitmap, Document, Point, Rect};

/// The width and the height of a [`TILE`].
const SIDE: usize = 8;

/// The shades of a tile's pixels, row by row.
type Pattern = [[u8; SIDE]; SIDE];

/// Tells the tiles of a picture apart, by a hash of each.
pub struct TileCounter {
    grid: Grid,
    /// The shade that a tile stores for each index. See [`shade_of`].
    shade_by_index: [u8; 256],
    /// Whether a tile counts as the same as its mirror images.
    merges_mirror_images: bool,
    /// The hash of each tile, by its number in the grid.
    hashes: Vec<u64>,
    /// For each different tile, the number in the grid at which it first appears, in order.
    first_appearances: Vec<usize>,
}

impl TileCounter {
    /// A counter for a document, which finds no tiles until the pixels are scanned.
    pub fn new(machine: &Machine, document: &Document) -> Self {
        let grid = Grid::new(document.size(), TILE);
        Self {
            grid,
            shade_by_index: std::array::from_fn(|index| shade_of(index as u8, machine, document)),
            merges_mirror_images: machine.can_flip_tiles,
            hashes: vec![0; grid.cell_count()],
            first_appearances: Vec::new(),
        }
    }

    /// How many different tiles the picture has.
    pub fn count(&self) -> usize {
        self.first_appearances.len()
    }

    /// Where the first tile is that is one too many for a limit, if there is one.
    pub fn first_over(&self, limit: usize) -> Option<Rect> {
        let &number = self.first_appearances.get(limit)?;
        Some(self.grid.area(number))
    }

    /// Updates the tiles that a part of the picture covers. The part must consist of whole tiles,
    /// except at the picture's edges, and have its top left pixel at `corner`.
    pub fn scan(&mut self, part: &Bitmap, corner: Point) {
        // A band is the pixels of one row of tiles.
        let mut first_tile = self.grid.number_at(corner);
        for band in part.pixels().chunks(part.width() * SIDE) {
            let patterns = self.patterns_in(band, part.width());
            for (hash, pattern) in self.hashes[first_tile..].iter_mut().zip(patterns) {
                let mut rows = pattern.map(u64::from_le_bytes);
                if self.merges_mirror_images {
                    rows = least_mirror_image(rows);
                }
                *hash = BuildHasherDefault::<DefaultHasher>::default().hash_one(rows);
            }
            first_tile += self.grid.columns;
        }
        self.find_first_appearances();
    }

    /// The pattern of each tile in a band of this width. What lies beyond the picture's edges has
    /// shade 0.
    fn patterns_in(&self, band: &[u8], width: usize) -> Vec<Pattern> {
        let mut patterns = vec![Pattern::default(); width.div_ceil(SIDE)];
        for (y, row) in band.chunks(width).enumerate() {
            for (pattern, pixels) in patterns.iter_mut().zip(row.chunks(SIDE)) {
                for (shade, &index) in pattern[y].iter_mut().zip(pixels) {
                    *shade = self.shade_by_index[usize::from(index)];
                }
            }
        }
        patterns
    }

    fn find_first_appearances(&mut self) {
        let mut seen = HashSet::with_capacity(self.count());
        self.first_appearances.clear();
        for (number, &hash) in self.hashes.iter().enumerate() {
            if seen.insert(hash) {
                self.first_appearances.push(number);
            }
        }
    }
}

/// What a tile stores for a pixel of this index. On a machine with tiles that is the position in
/// one of its palettes, so tiles that differ only in their palette are the same.
fn shade_of(index: u8, machine: &Machine, document: &Document) -> u8 {
    if !machine.has_tiles() {
        return index;
    }
    let is_beyond_palettes = usize::from(index) >= machine.color_count();
    if is_beyond_palettes && Some(index) == document.transparent() {
        return 0;
    }
    let (_, row_length) = machine.palette_layout();
    index % row_length as u8
}

/// The one of a tile's four mirror images that sorts first, and so stands for them all. Each row
/// has a byte for each pixel.
fn least_mirror_image(rows: [u64; SIDE]) -> [u64; SIDE] {
    let mirrored = rows.map(u64::swap_bytes);
    rows.min(mirrored).min(upside_down(rows)).min(upside_down(mirrored))
}

fn upside_down(mut rows: [u64; SIDE]) -> [u64; SIDE] {
    rows.reverse();
    rows
}
