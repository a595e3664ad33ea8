//! The bitmap header, which is the content of the `BMHD` chunk.

use crate::codec::Result;
use crate::codec::bytes::Reader;
use crate::picture::OpaqueChunks;

// The kinds of masking.
pub(super) const NO_MASK: u8 = 0;
/// Each row has an extra plane, in which a set bit marks an opaque pixel.
pub(super) const MASK_PLANE: u8 = 1;
pub(super) const TRANSPARENT_INDEX: u8 = 2;

// The kinds of compression.
pub(super) const UNCOMPRESSED: u8 = 0;
pub(super) const PACKBITS: u8 = 1;

/// The flag that says that the palette uses all eight bits of each channel.
pub(super) const FULL_PALETTE: u8 = 0x80;

pub(super) const SQUARE_PIXELS: [u8; 2] = [1, 1];

/// The key of the whole header in a document's `OpaqueChunks`.
const HEADER_KEY: &str = "iff.header";
const LENGTH: usize = 20;

/// Every field of the header, in file order, so that it can be written back as it was read.
#[derive(Default)]
pub(super) struct Header {
    pub width: u16,
    pub height: u16,
    position: [u8; 4],
    pub planes: u8,
    pub masking: u8,
    pub compression: u8,
    pub flags: u8,
    /// The transparent index has 16 bits, of which only the low byte is looked at.
    transparent_high_byte: u8,
    pub transparent_index: u8,
    /// The width and the height of a pixel, as a ratio.
    pub pixel_aspect: [u8; 2],
    pub screen_width: u16,
    pub screen_height: u16,
}

impl Header {
    pub fn parse(content: &[u8]) -> Result<Self> {
        let mut file = Reader::new(content, "the IFF header");
        Ok(Self {
            width: file.u16_be()?,
            height: file.u16_be()?,
            position: file.array()?,
            planes: file.u8()?,
            masking: file.u8()?,
            compression: file.u8()?,
            flags: file.u8()?,
            transparent_high_byte: file.u8()?,
            transparent_index: file.u8()?,
            pixel_aspect: file.array()?,
            screen_width: file.u16_be()?,
            screen_height: file.u16_be()?,
        })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(LENGTH);
        bytes.extend(self.width.to_be_bytes());
        bytes.extend(self.height.to_be_bytes());
        bytes.extend(self.position);
        bytes.extend([self.planes, self.masking, self.compression, self.flags]);
        bytes.extend([self.transparent_high_byte, self.transparent_index]);
        bytes.extend(self.pixel_aspect);
        bytes.extend(self.screen_width.to_be_bytes());
        bytes.extend(self.screen_height.to_be_bytes());
        bytes
    }

    /// Stores the header with a document, so that its planes and its pixel aspect survive a save.
    pub fn preserve(&self, preserved: &mut OpaqueChunks) {
        preserved.set(HEADER_KEY, &self.to_bytes());
    }

    /// The header that a document was read with, or else a blank one with square pixels.
    pub fn restore(preserved: &OpaqueChunks) -> Self {
        let bytes = preserved.get(HEADER_KEY).filter(|bytes| bytes.len() == LENGTH);
        let header = bytes.and_then(|bytes| Self::parse(bytes).ok());
        header.unwrap_or(Self { pixel_aspect: SQUARE_PIXELS, ..Self::default() })
    }
}
