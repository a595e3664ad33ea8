//! BMP's headers, from OS/2's twelve bytes to the fifth version of Windows's.
//!
//! A file starts with a file header, which says where the pixels are. Then comes an info header,
//! whose length tells its version, and then the palette.

use std::ops::RangeInclusive;

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged, unsupported};
use crate::picture::{OpaqueChunks, Size};

pub(super) const MAGIC: &[u8] = b"BM";
pub(super) const FILE_HEADER_LENGTH: usize = 14;

// The lengths of the versions of the info header.
const OS2_V1_LENGTH: usize = 12;
const OS2_V2_SHORT_LENGTH: usize = 16;
const OS2_V2_LENGTH: usize = 64;
pub(super) const WINDOWS_V1_LENGTH: usize = 40;
const WINDOWS_V5_LENGTH: usize = 124;
const INFO_LENGTHS: RangeInclusive<usize> = OS2_V1_LENGTH..=WINDOWS_V5_LENGTH;

// The kinds of compression.
pub(super) const UNCOMPRESSED: u32 = 0;
const RLE8: u32 = 1;
const RLE4: u32 = 2;
const BITFIELDS: u32 = 3;
const ALPHA_BITFIELDS: u32 = 6;

/// A palette entry is blue, green, red and an unused byte.
pub(super) const ENTRY_LENGTH: usize = 4;
/// OS/2's first version leaves out the unused byte.
const SHORT_ENTRY_LENGTH: usize = 3;

/// The key of the [`Settings`] in a document's `OpaqueChunks`.
const SETTINGS_KEY: &str = "bmp.fields";

/// Whether a file starts like a BMP. Two letters are a weak sign, so the length of the info header
/// is checked too, if the file goes that far.
pub(super) fn is_plausible(bytes: &[u8]) -> bool {
    if !bytes.starts_with(MAGIC) {
        return false;
    }
    let info_header = bytes.get(FILE_HEADER_LENGTH..).unwrap_or_default();
    let Some(&length_bytes) = info_header.first_chunk::<4>() else { return true };
    let info_length = u32::from_le_bytes(length_bytes) as usize;
    INFO_LENGTHS.contains(&info_length)
}

/// The length in bytes of a stored row, which is padded to a multiple of four.
pub(super) fn stride(width: usize, bits_per_pixel: u8) -> usize {
    (width * usize::from(bits_per_pixel)).div_ceil(32) * 4
}

/// How the pixels are stored.
#[derive(Clone, Copy)]
pub(super) enum Encoding {
    /// Palette indices, uncompressed.
    Indexed,
    /// Palette indices, run-length encoded.
    RunLength,
    Truecolor(ChannelMasks),
}

/// Which bits of a truecolor pixel belong to each channel.
#[derive(Clone, Copy)]
pub(super) struct ChannelMasks {
    pub red: u32,
    pub green: u32,
    pub blue: u32,
    /// Zero if the pixels have no alpha.
    pub alpha: u32,
}

impl ChannelMasks {
    const FIVE_BITS_EACH: Self = Self { red: 0x7C00, green: 0x03E0, blue: 0x001F, alpha: 0 };
    const EIGHT_BITS_EACH: Self = Self { red: 0xFF_0000, green: 0xFF00, blue: 0xFF, alpha: 0 };
}

/// The fields that are preserved with a document, so that it is saved as it was read.
#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub bits_per_pixel: u8,
    /// Pixels per metre across and down, as two little-endian numbers.
    pub resolution: [u8; 8],
}

impl Settings {
    pub fn preserve(self, preserved: &mut OpaqueChunks) {
        let mut bytes = vec![self.bits_per_pixel];
        bytes.extend(self.resolution);
        preserved.set(SETTINGS_KEY, &bytes);
    }

    /// The settings that a document was read with, if it came from a BMP.
    pub fn restore(preserved: &OpaqueChunks) -> Option<Self> {
        let (&bits_per_pixel, resolution) = preserved.get(SETTINGS_KEY)?.split_first()?;
        Some(Self { bits_per_pixel, resolution: resolution.try_into().ok()? })
    }
}

/// What the headers say, with the parts of the file that they point at.
pub(super) struct Header<'a> {
    pub size: Size,
    /// Whether the first stored row is the top one. Usually it is the bottom one.
    pub is_top_down: bool,
    pub bits_per_pixel: u8,
    pub encoding: Encoding,
    pub resolution: [u8; 8],
    /// The palette, in entries of `entry_length` bytes that start with blue, green and red.
    pub palette: &'a [u8],
    pub entry_length: usize,
    /// All bytes from the start of the pixels on.
    pub pixels: &'a [u8],
}

impl<'a> Header<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        if !bytes.starts_with(MAGIC) {
            return Err(damaged("it is named like a BMP, but does not start like one"));
        }
        let mut file = Reader::new(bytes, "the BMP header");
        let _magic_length_and_reserved = file.take(10)?;
        let declared_pixels_start = file.u32_le()? as usize;

        let info = InfoHeader::read(file)?;
        let size = Size::new(info.width.unsigned_abs(), info.height.unsigned_abs())?;
        let encoding = info.encoding()?;

        let entry_length = info.entry_length(declared_pixels_start);
        let palette_start = info.palette_start();
        let palette_end = info.palette_end(entry_length);
        let pixels_start = if declared_pixels_start == 0 && info.bits_per_pixel <= 8 {
            palette_end
        } else {
            declared_pixels_start.max(palette_start)
        };
        // Where the palette would overlap the pixels, it is shorter than the header says.
        let Some(palette) = bytes.get(palette_start..palette_end.min(pixels_start)) else {
            return Err(damaged("the BMP palette is truncated"));
        };

        Ok(Self {
            size,
            is_top_down: info.height < 0,
            bits_per_pixel: info.bits_per_pixel as u8,
            encoding,
            resolution: info.resolution,
            palette,
            entry_length,
            pixels: bytes.get(pixels_start..).unwrap_or_default(),
        })
    }

    /// Converts a row's number in the picture to its number in the file, or the other way round.
    pub fn convert_row(&self, y: usize) -> usize {
        if self.is_top_down { y } else { self.size.height() as usize - 1 - y }
    }
}

/// The fields of an info header of any version. Those that its version lacks are zero.
struct InfoHeader {
    length: usize,
    width: i32,
    /// Negative if the rows are stored from the top down.
    height: i32,
    bits_per_pixel: u16,
    compression: u32,
    resolution: [u8; 8],
    /// The number of palette entries, or 0 for as many as the bits of a pixel can number.
    colors_used: usize,
    masks: ChannelMasks,
}

impl InfoHeader {
    fn read(mut file: Reader) -> Result<Self> {
        let length = file.u32_le()? as usize;
        if !INFO_LENGTHS.contains(&length) {
            return Err(damaged(format!("a BMP header of {length} bytes is unknown")));
        }

        // The fields are copied and padded to the longest version, so that all versions read alike.
        let mut bytes = file.take(length - size_of::<u32>())?.to_vec();
        if length == WINDOWS_V1_LENGTH {
            // Any masks follow this version, in the place where later versions include them.
            bytes.extend(file.rest().iter().take(size_of::<ChannelMasks>()));
        }
        bytes.resize(WINDOWS_V5_LENGTH, 0);
        let mut fields = Reader::new(&bytes, "the BMP header");

        let width = read_dimension(&mut fields, length)?;
        let height = read_dimension(&mut fields, length)?;
        let _planes = fields.u16_le()?;
        let bits_per_pixel = fields.u16_le()?;
        let compression = fields.u32_le()?;
        let _pixels_length = fields.u32_le()?;
        let resolution = fields.array()?;
        let colors_used = fields.u32_le()? as usize;
        let _important_colors = fields.u32_le()?;
        let masks = ChannelMasks {
            red: fields.u32_le()?,
            green: fields.u32_le()?,
            blue: fields.u32_le()?,
            alpha: fields.u32_le()?,
        };
        Ok(Self {
            length,
            width,
            height,
            bits_per_pixel,
            compression,
            resolution,
            colors_used,
            masks,
        })
    }

    fn encoding(&self) -> Result<Encoding> {
        match (self.bits_per_pixel, self.compression) {
            (1 | 2 | 4 | 8, UNCOMPRESSED) => Ok(Encoding::Indexed),
            (8, RLE8) | (4, RLE4) => Ok(Encoding::RunLength),
            (16, UNCOMPRESSED) => Ok(Encoding::Truecolor(ChannelMasks::FIVE_BITS_EACH)),
            (24 | 32, UNCOMPRESSED) => Ok(Encoding::Truecolor(ChannelMasks::EIGHT_BITS_EACH)),
            // Only three masks follow the header here, so what was read as a fourth is not one.
            (16 | 32, BITFIELDS) if self.length == WINDOWS_V1_LENGTH => {
                Ok(Encoding::Truecolor(ChannelMasks { alpha: 0, ..self.masks }))
            }
            (16 | 32, BITFIELDS | ALPHA_BITFIELDS) => Ok(Encoding::Truecolor(self.masks)),
            (bits, compression) => Err(unsupported(format!(
                "a BMP of {bits} bits with compression {compression} is not supported"
            ))),
        }
    }

    fn palette_start(&self) -> usize {
        FILE_HEADER_LENGTH + self.length
    }

    fn palette_end(&self, entry_length: usize) -> usize {
        let color_count = match self.colors_used {
            0 => 1 << self.bits_per_pixel.min(8),
            count => count.min(256),
        };
        self.palette_start() + color_count * entry_length
    }

    /// The length of a palette entry in bytes.
    fn entry_length(&self, pixels_start: usize) -> usize {
        let room_for_short_entries_only =
            self.palette_end(SHORT_ENTRY_LENGTH)..self.palette_end(ENTRY_LENGTH);
        match self.length {
            OS2_V1_LENGTH => SHORT_ENTRY_LENGTH,
            // Some files with OS/2's second header have the short entries of its first.
            OS2_V2_SHORT_LENGTH | OS2_V2_LENGTH
                if room_for_short_entries_only.contains(&pixels_start) =>
            {
                SHORT_ENTRY_LENGTH
            }
            _ => ENTRY_LENGTH,
        }
    }
}

/// Reads a width or a height, which has only 16 bits in OS/2's first version.
fn read_dimension(fields: &mut Reader, info_length: usize) -> Result<i32> {
    if info_length == OS2_V1_LENGTH {
        Ok(fields.u16_le()?.into())
    } else {
        Ok(fields.u32_le()? as i32)
    }
}
