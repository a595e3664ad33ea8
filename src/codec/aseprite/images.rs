//! The pixels of cels and tilesets.
//!
//! All images of a file are collected before any becomes a bitmap, because those of an RGBA or
//! grey sprite have to be converted to one palette together.

use std::collections::HashSet;
use std::io::Read;

use flate2::read::ZlibDecoder;

use super::palette::Entries;
use super::truecolor::{self, RgbaImage};
use crate::codec::bytes::{MAX_DEFLATE_EXPANSION, Reader};
use crate::codec::truecolor::Rgba;
use crate::codec::{DecodeContext, Result, damaged, unsupported};
use crate::picture::{Bitmap, Size, SizeError};
use crate::task;

/// The position of an image among those of its file, counted from 0.
pub type ImageId = usize;

/// How a file stores each pixel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PixelFormat {
    Indexed,
    /// A grey level and an opacity.
    Grey,
    Rgba,
}

impl PixelFormat {
    pub fn from_bits_per_pixel(bits: u16) -> Result<Self> {
        match bits {
            8 => Ok(Self::Indexed),
            16 => Ok(Self::Grey),
            32 => Ok(Self::Rgba),
            _ => Err(unsupported(format!(
                "an Aseprite file of {bits} bits a pixel is not supported"
            ))),
        }
    }

    fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Indexed => 1,
            Self::Grey => 2,
            Self::Rgba => 4,
        }
    }
}

/// All the images of a file, in the file's own pixel format.
pub struct Images {
    format: PixelFormat,
    sizes: Vec<Size>,
    /// The pixels of all images, one image after the other.
    bytes: Vec<u8>,
    /// How many pixels and tilemap cells have been read, which the size limit applies to.
    total_area: u64,
}

/// The images of a file as bitmaps.
pub struct IndexedImages {
    /// A bitmap for each [`ImageId`].
    pub bitmaps: Vec<Bitmap>,
    /// The index that transparent pixels were given, if the images were converted from colours.
    pub new_transparent_index: Option<u8>,
}

impl Images {
    pub fn new(format: PixelFormat) -> Self {
        Self { format, sizes: Vec::new(), bytes: Vec::new(), total_area: 0 }
    }

    /// Counts an image or a tilemap towards the limit on the size of the whole file.
    pub fn count_towards_limit(&mut self, size: Size) -> Result<()> {
        self.total_area += size.area() as u64;
        if self.total_area > Size::MAX_PIXELS {
            return Err(SizeError::Area(self.total_area).into());
        }
        Ok(())
    }

    /// Adds an image whose pixels are stored uncompressed.
    pub fn add_raw(&mut self, size: Size, file: &mut Reader) -> Result<ImageId> {
        self.count_towards_limit(size)?;
        self.bytes.extend(file.take(self.byte_length(size))?);
        Ok(self.register(size))
    }

    /// Adds an image whose pixels are compressed with zlib.
    pub fn add_compressed(&mut self, size: Size, compressed: &[u8]) -> Result<ImageId> {
        self.count_towards_limit(size)?;
        inflate(compressed, self.byte_length(size), &mut self.bytes)?;
        Ok(self.register(size))
    }

    fn byte_length(&self, size: Size) -> usize {
        size.area() * self.format.bytes_per_pixel()
    }

    /// Records the size of the image whose pixels were just added.
    fn register(&mut self, size: Size) -> ImageId {
        task::cancel_point(size.area());
        self.sizes.push(size);
        self.sizes.len() - 1
    }

    /// Turns the images into bitmaps. If they have to be converted from colours, `entries` is
    /// changed to hold those colours, and the `unexported` images get the room that is left in it.
    pub fn into_indexed(
        self,
        entries: &mut Entries,
        unexported: &HashSet<ImageId>,
        context: &mut DecodeContext,
    ) -> Result<IndexedImages> {
        let format_name = match self.format {
            PixelFormat::Indexed => {
                let bitmaps = split_into_bitmaps(self.bytes, &self.sizes);
                return Ok(IndexedImages { bitmaps, new_transparent_index: None });
            }
            PixelFormat::Grey => "grey",
            PixelFormat::Rgba => "RGBA",
        };
        context.warn_altered(format!("the {format_name} sprite was converted to indexed colours"));
        let pixels = to_rgba(self.bytes, self.format);

        let options = context.options;
        let user_chose_colors =
            options.palette.is_some() || options.colors.is_some() || options.depth.is_some();
        let converted = if user_chose_colors {
            truecolor::convert_by_options(pixels, entries, context)?
        } else {
            let images = split_into_rgba_images(&pixels, &self.sizes, unexported);
            truecolor::convert_to_own_palette(&images, entries, context)
        };
        Ok(IndexedImages {
            bitmaps: split_into_bitmaps(converted.indices, &self.sizes),
            new_transparent_index: Some(converted.transparent_index),
        })
    }
}

/// Reads a 16-bit width and height.
pub fn read_size(file: &mut Reader) -> Result<Size> {
    let width = file.u16_le()?;
    let height = file.u16_le()?;
    Ok(Size::new(width.into(), height.into())?)
}

/// Decompresses exactly `length` bytes of zlib data onto the end of `output`.
pub fn inflate(compressed: &[u8], length: usize, output: &mut Vec<u8>) -> Result<()> {
    let start = output.len();
    let is_possible = length <= compressed.len().saturating_mul(MAX_DEFLATE_EXPANSION);
    if is_possible {
        // An error matters only if it leaves bytes missing, which the check below finds.
        _ = ZlibDecoder::new(compressed).take(length as u64).read_to_end(output);
    }
    if output.len() - start != length {
        return Err(damaged("the pixels of an Aseprite cel are damaged"));
    }
    Ok(())
}

/// Expands the pixels of a grey or an RGBA sprite to four channels.
fn to_rgba(bytes: Vec<u8>, format: PixelFormat) -> Vec<Rgba> {
    if format == PixelFormat::Grey {
        let (pixels, _) = bytes.as_chunks::<2>();
        pixels.iter().map(|&[grey, alpha]| [grey, grey, grey, alpha]).collect()
    } else {
        let (pixels, _) = bytes.as_chunks::<4>();
        pixels.to_vec()
    }
}

fn split_into_rgba_images<'a>(
    mut pixels: &'a [Rgba],
    sizes: &[Size],
    unexported: &HashSet<ImageId>,
) -> Vec<RgbaImage<'a>> {
    let mut images = Vec::new();
    for (id, size) in sizes.iter().enumerate() {
        let (image, rest) = pixels.split_at(size.area());
        images.push(RgbaImage { pixels: image, is_exported: !unexported.contains(&id) });
        pixels = rest;
    }
    images
}

/// Cuts the indices of all images into a bitmap for each. Any indices beyond those are ignored.
fn split_into_bitmaps(mut indices: Vec<u8>, sizes: &[Size]) -> Vec<Bitmap> {
    let total_area = sizes.iter().map(|size| size.area()).sum();
    indices.truncate(total_area);

    // Working from the end gives memory back as fast as the bitmaps need it.
    let mut bitmaps = Vec::with_capacity(sizes.len());
    for &size in sizes.iter().rev() {
        task::cancel_point(size.area());
        let pixels = indices.split_off(indices.len() - size.area());
        indices.shrink_to_fit();
        bitmaps.push(Bitmap::from_pixels(size, pixels));
    }
    bitmaps.reverse();
    bitmaps
}
