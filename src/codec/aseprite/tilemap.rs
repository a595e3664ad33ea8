//! Tilemaps and their tilesets. They are only read, and become ordinary pixels.

use super::chunk;
use super::images::{self, ImageId, Images};
use crate::codec::bytes::Reader;
use crate::codec::{Result, unsupported};
use crate::picture::{Bitmap, Point, Size};
use crate::task;

/// The flag of a tileset that refers to another file.
const LINKS_TO_FILE: u32 = 1;
/// The flag of a tileset whose tiles are in this file.
const INCLUDES_TILES: u32 = 2;

/// The length of a tilemap's cell. The format allows others, which are refused.
const BYTES_PER_CELL: usize = 4;

pub struct Tileset {
    /// The number by which layers refer to this tileset.
    pub id: u32,
    tile_size: Size,
    /// An image with a row for each tile, which holds all of that tile's pixels.
    image: ImageId,
}

impl Tileset {
    /// Reads the content of a tileset chunk, and adds its pixels to `images`.
    pub fn read(content: &[u8], images: &mut Images) -> Result<Self> {
        let mut file = Reader::new(content, "an Aseprite tileset");
        let id = file.u32_le()?;
        let flags = file.u32_le()?;
        let tile_count = file.u32_le()?;
        let tile_size = images::read_size(&mut file)?;
        let _base_index = file.u16_le()?;
        let _reserved = file.take(14)?;
        let _name = chunk::read_string(&mut file)?;

        if flags & INCLUDES_TILES == 0 {
            return Err(unsupported(
                "a tileset is in another file, and tilemaps cannot be converted without it",
            ));
        }
        if flags & LINKS_TO_FILE != 0 {
            let _file_id = file.u32_le()?;
            let _id_in_that_file = file.u32_le()?;
        }
        let _compressed_length = file.u32_le()?;

        let image_size = Size::new(tile_size.area() as u32, tile_count)?;
        let image = images.add_compressed(image_size, file.rest())?;
        Ok(Self { id, tile_size, image })
    }
}

/// The content of a cel that is a grid of tiles.
pub struct Tilemap {
    /// The number of columns and rows.
    size: Size,
    /// The cells row by row, each a little-endian number that `masks` takes apart.
    cells: Vec<u8>,
    masks: CellMasks,
}

/// Which bits of a cell mean what.
struct CellMasks {
    tile_number: u32,
    flip_x: u32,
    flip_y: u32,
    /// Exchanges x and y.
    flip_diagonal: u32,
}

impl Tilemap {
    /// Reads the part of a cel chunk that follows the fields which all cels have.
    pub fn read(file: &mut Reader, images: &mut Images) -> Result<Self> {
        let size = images::read_size(file)?;
        let bits = file.u16_le()?;
        let masks = CellMasks {
            tile_number: file.u32_le()?,
            flip_x: file.u32_le()?,
            flip_y: file.u32_le()?,
            flip_diagonal: file.u32_le()?,
        };
        let _reserved = file.take(10)?;
        if usize::from(bits) != 8 * BYTES_PER_CELL {
            return Err(unsupported(format!("tilemaps of {bits} bits a tile are not supported")));
        }

        images.count_towards_limit(size)?;
        let mut cells = Vec::new();
        images::inflate(file.rest(), BYTES_PER_CELL * size.area(), &mut cells)?;
        task::cancel_point(size.area());
        Ok(Self { size, cells, masks })
    }

    /// The palette index at a pixel, counted from the map's top left corner. Returns `None` outside
    /// the map, and where it names a tile that the tileset does not have.
    pub fn index_at(&self, pixel: Point, tileset: &Tileset, images: &[Bitmap]) -> Option<u8> {
        let (tile_width, tile_height) = tileset.tile_size.signed();
        let column = pixel.x.div_euclid(tile_width);
        let row = pixel.y.div_euclid(tile_height);
        let cell = self.cell(column, row)?;

        let Point { mut x, mut y } = tileset.tile_size.wrap(pixel);
        if cell & self.masks.flip_x != 0 {
            x = tile_width - 1 - x;
        }
        if cell & self.masks.flip_y != 0 {
            y = tile_height - 1 - y;
        }
        if cell & self.masks.flip_diagonal != 0 {
            std::mem::swap(&mut x, &mut y);
        }

        let tile_number = i32::try_from(cell & self.masks.tile_number).ok()?;
        let offset_in_tile = y * tile_width + x;
        images[tileset.image].get(Point::new(offset_in_tile, tile_number))
    }

    fn cell(&self, column: i32, row: i32) -> Option<u32> {
        if !self.size.bounds().contains(Point::new(column, row)) {
            return None;
        }
        let (cells, _) = self.cells.as_chunks::<BYTES_PER_CELL>();
        let position = row as usize * self.size.width() as usize + column as usize;
        Some(u32::from_le_bytes(cells[position]))
    }
}
