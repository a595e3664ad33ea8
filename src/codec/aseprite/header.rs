//! The header at the start of an Aseprite file.

use crate::codec::Result;
use crate::codec::bytes::Reader;
use crate::picture::OpaqueChunks;

pub const MAGIC: [u8; 2] = [0xE0, 0xA5];

/// The flag that says that the opacity field of layers is valid.
pub const HAS_LAYER_OPACITY: u32 = 1;
/// The flag that says that each layer chunk ends in a UUID.
pub const HAS_LAYER_UUIDS: u32 = 4;

/// The key of the whole header in a document's `OpaqueChunks`.
const HEADER_KEY: &str = "aseprite.header";

/// Whether a file starts like an Aseprite file. The magic number follows the file's length.
pub fn has_magic(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(&MAGIC)
}

/// Every field of the header, in file order, so that it can be written back as it was read.
pub struct Header {
    pub file_length: u32,
    pub magic: [u8; 2],
    pub frame_count: u16,
    pub width: u16,
    pub height: u16,
    pub bits_per_pixel: u16,
    pub flags: u32,
    /// The duration of a frame that does not give its own.
    pub default_milliseconds: u16,
    reserved: [u8; 8],
    pub transparent_index: u8,
    padding: [u8; 3],
    pub color_count: u16,
    /// The width and the height of a pixel, as a ratio.
    pixel_aspect: [u8; 2],
    grid_and_reserved: [u8; 92],
}

/// The header of a picture that did not come from an Aseprite file, before its size is filled in.
const BLANK: Header = Header {
    file_length: 0,
    magic: MAGIC,
    frame_count: 0,
    width: 0,
    height: 0,
    bits_per_pixel: 0,
    flags: 0,
    default_milliseconds: 100,
    reserved: [0; 8],
    transparent_index: 0,
    padding: [0; 3],
    color_count: 0,
    pixel_aspect: [1, 1],
    grid_and_reserved: [0; 92],
};

impl Header {
    /// The length of the header in bytes.
    pub const LENGTH: usize = 128;

    pub fn read(file: &mut Reader) -> Result<Self> {
        Ok(Self {
            file_length: file.u32_le()?,
            magic: file.array()?,
            frame_count: file.u16_le()?,
            width: file.u16_le()?,
            height: file.u16_le()?,
            bits_per_pixel: file.u16_le()?,
            flags: file.u32_le()?,
            default_milliseconds: file.u16_le()?,
            reserved: file.array()?,
            transparent_index: file.u8()?,
            padding: file.array()?,
            color_count: file.u16_le()?,
            pixel_aspect: file.array()?,
            grid_and_reserved: file.array()?,
        })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(Self::LENGTH);
        bytes.extend(self.file_length.to_le_bytes());
        bytes.extend(self.magic);
        bytes.extend(self.frame_count.to_le_bytes());
        bytes.extend(self.width.to_le_bytes());
        bytes.extend(self.height.to_le_bytes());
        bytes.extend(self.bits_per_pixel.to_le_bytes());
        bytes.extend(self.flags.to_le_bytes());
        bytes.extend(self.default_milliseconds.to_le_bytes());
        bytes.extend(self.reserved);
        bytes.push(self.transparent_index);
        bytes.extend(self.padding);
        bytes.extend(self.color_count.to_le_bytes());
        bytes.extend(self.pixel_aspect);
        bytes.extend(self.grid_and_reserved);
        bytes
    }

    pub fn has_flag(&self, flag: u32) -> bool {
        self.flags & flag != 0
    }

    /// Stores the header with a document, so that its pixel aspect and its grid survive a save.
    pub fn preserve(&self, preserved: &mut OpaqueChunks) {
        preserved.set(HEADER_KEY, &self.to_bytes());
    }

    /// The header that a document was read with, or a blank one if it has none.
    pub fn restore(preserved: &OpaqueChunks) -> Self {
        match preserved.get(HEADER_KEY) {
            Some(bytes) if bytes.len() == Self::LENGTH => {
                Self::read(&mut Reader::new(bytes, "the Aseprite header")).unwrap_or(BLANK)
            }
            _ => BLANK,
        }
    }
}
