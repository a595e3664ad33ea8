//! The pixels of cels and tilesets.

use std::io::Read;

use super::palette::Entries;
use super::{chunk, truecolor};
use crate::codec::bytes::{MOST_INFLATION, Reader};
use crate::codec::truecolor::index_all;
use crate::codec::{Reading, Result, damaged, unsupported};
use crate::picture::{Bitmap, Point, Rgb, Size, SizeError};

/// All the images of a file, in its own pixel format.
pub struct Images {
    /// 1 for indexed, 2 for grey and 4 for RGBA.
    pixel_bytes: usize,
    sizes: Vec<Size>,
    bytes: Vec<u8>,
    /// The pixels and tiles so far, which the limit is on.
    total: u64,
}

pub enum Content {
    /// The number of an image.
    Image(usize),
    /// The same as this frame's cel.
    Link(usize),
    Tiles(Tilemap),
}

pub struct Tilemap {
    size: Size,
    tiles: Vec<u8>,
    /// The bits of a tile's number, and of its flips across, down and over the diagonal.
    masks: [u32; 4],
}

pub struct Cel {
    pub layer: u16,
    pub corner: Point,
    /// Opacity, then the z-index's two bytes.
    pub settings: [u8; 3],
    pub content: Content,
}

pub struct Tileset {
    pub id: u32,
    tile: Size,
    /// The number of the image with all tiles, in one long row each.
    image: usize,
}

fn read_size(file: &mut Reader) -> Result<Size> {
    Ok(Size::new(file.u16_le()?.into(), file.u16_le()?.into())?)
}

fn inflate(data: &[u8], length: usize, bytes: &mut Vec<u8>) -> Result<()> {
    let start = bytes.len();
    if length <= data.len().saturating_mul(MOST_INFLATION) {
        flate2::read::ZlibDecoder::new(data).take(length as u64).read_to_end(bytes).ok();
    }
    if bytes.len() - start == length {
        Ok(())
    } else {
        Err(damaged("the pixels of an Aseprite cel are damaged"))
    }
}

impl Images {
    pub fn new(pixel_bytes: usize) -> Self {
        Self { pixel_bytes, sizes: Vec::new(), bytes: Vec::new(), total: 0 }
    }

    fn count(&mut self, size: Size) -> Result<()> {
        self.total += size.area() as u64;
        if self.total > Size::MAX_PIXELS { Err(SizeError::Area(self.total).into()) } else { Ok(()) }
    }

    fn add(&mut self, size: Size, file: &mut Reader, compressed: bool) -> Result<usize> {
        self.count(size)?;
        let length = size.area() * self.pixel_bytes;
        if compressed {
            inflate(file.rest(), length, &mut self.bytes)?
        } else {
            self.bytes.extend(file.take(length)?)
        }
        self.sizes.push(size);
        Ok(self.sizes.len() - 1)
    }

    pub fn read_cel(&mut self, content: &[u8]) -> Result<Cel> {
        let mut file = Reader::new(content, "an Aseprite cel");
        let (layer, x, y, opacity, kind) = (
            file.u16_le()?,
            file.u16_le()? as i16,
            file.u16_le()? as i16,
            file.u8()?,
            file.u16_le()?,
        );
        let [low, high, ..] = file.array::<7>()?;
        let content = match kind {
            0 | 2 => Content::Image(self.add(read_size(&mut file)?, &mut file, kind == 2)?),
            1 => Content::Link(file.u16_le()?.into()),
            3 => {
                let (size, bits) = (read_size(&mut file)?, file.u16_le()?);
                let (masks, _reserved) = (
                    [file.u32_le()?, file.u32_le()?, file.u32_le()?, file.u32_le()?],
                    file.take(10)?,
                );
                if bits != 32 {
                    return Err(unsupported(format!(
                        "tilemaps of {bits} bits a tile are not supported"
                    )));
                }
                let mut tiles = Vec::new();
                self.count(size)
                    .and_then(|()| inflate(file.rest(), 4 * size.area(), &mut tiles))?;
                Content::Tiles(Tilemap { size, tiles, masks })
            }
            _ => {
                return Err(unsupported(format!("Aseprite cels of type {kind} are not supported")));
            }
        };
        Ok(Cel {
            layer,
            corner: Point::new(x.into(), y.into()),
            settings: [opacity, low, high],
            content,
        })
    }

    pub fn read_tileset(&mut self, content: &[u8]) -> Result<Tileset> {
        let mut file = Reader::new(content, "an Aseprite tileset");
        let (id, flags, count, tile) =
            (file.u32_le()?, file.u32_le()?, file.u32_le()?, read_size(&mut file)?);
        file.take(16).and_then(|_| chunk::string(&mut file))?;
        if flags & 2 == 0 {
            return Err(unsupported(
                "a tileset is in another file, and tilemaps cannot be converted without it",
            ));
        }
        file.take(if flags & 1 != 0 { 12 } else { 4 })?;
        Ok(Tileset {
            id,
            tile,
            image: self.add(Size::new(tile.area() as u32, count)?, &mut file, true)?,
        })
    }

    /// The images as indices. If they had none, `entries` gets their colours, and there is a new transparent index.
    pub fn indexed(
        self,
        entries: &mut Entries,
        is_exported: impl Fn(usize) -> bool,
        reading: &mut Reading,
    ) -> Result<(Vec<Bitmap>, Option<u8>)> {
        let (mut indices, mut clear) = (self.bytes, None);
        if self.pixel_bytes > 1 {
            let rgba = |pixel: &[u8]| {
                if let [grey, alpha] = *pixel {
                    [grey, grey, grey, alpha]
                } else {
                    std::array::from_fn(|channel| pixel[channel])
                }
            };
            let mut pixels: Vec<[u8; 4]> = indices.chunks(self.pixel_bytes).map(rgba).collect();
            reading.alter(format!(
                "the {} sprite was converted to indexed colours",
                if self.pixel_bytes == 2 { "grey" } else { "RGBA" }
            ));
            let options = reading.options;
            let transparent;
            if options.palette.is_none() && options.colors.is_none() && options.depth.is_none() {
                let mut rest = &pixels[..];
                let images: Vec<_> = self
                    .sizes
                    .iter()
                    .enumerate()
                    .filter_map(|(number, size)| {
                        Some((rest.split_off(..size.area())?, is_exported(number)))
                    })
                    .collect();
                (*entries, transparent, indices) =
                    truecolor::index(&images, std::mem::take(entries), reading);
                reading.colors_settled = true;
            } else {
                // All images as one, which ends in a clear pixel so that there is a transparent index.
                let width = (pixels.len() + 1).min(16_000);
                let size = Size::new(width as u32, (pixels.len() + 1).div_ceil(width) as u32)?;
                pixels.resize(size.area(), [0; 4]);
                let (palette, found, bitmap) =
                    index_all(size, &pixels, crate::color::dither::Dither::None, reading);
                *entries = palette
                    .colors()
                    .iter()
                    .map(|&Rgb([red, green, blue])| [red, green, blue, 255])
                    .collect();
                (transparent, indices) = (found.unwrap_or(0), bitmap.pixels().to_vec());
            }
            clear = Some(transparent);
        }
        // Taken from the end, so that memory is given back as fast as the bitmaps need it.
        indices.truncate(self.sizes.iter().map(|size| size.area()).sum());
        let take_last = |&size: &Size| {
            let pixels = indices.split_off(indices.len() - size.area());
            indices.shrink_to_fit();
            Bitmap::from_pixels(size, pixels)
        };
        let mut bitmaps: Vec<_> = self.sizes.iter().rev().map(take_last).collect();
        bitmaps.reverse();
        Ok((bitmaps, clear))
    }
}

impl Tilemap {
    /// The index at a point, counted from the map's corner.
    pub fn index_at(&self, point: Point, tileset: &Tileset, images: &[Bitmap]) -> Option<u8> {
        let (width, height) = tileset.tile.signed();
        let cell = Point::new(point.x.div_euclid(width), point.y.div_euclid(height));
        let place = self
            .size
            .bounds()
            .contains(cell)
            .then(|| (cell.y * self.size.signed().0 + cell.x) as usize)?;
        let [number, across, down, diagonal] =
            self.masks.map(|mask| u32::from_le_bytes(self.tiles.as_chunks().0[place]) & mask);
        let Point { x, y } = tileset.tile.wrap(point);
        let (x, y) = (
            if across != 0 { width - 1 - x } else { x },
            if down != 0 { height - 1 - y } else { y },
        );
        let (x, y) = if diagonal != 0 { (y, x) } else { (x, y) };
        images[tileset.image].get(Point::new(y * width + x, number.try_into().ok()?))
    }
}
