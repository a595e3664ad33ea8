//! The header of a TGA file.

use super::runs::MAX_PACKET_LENGTH;
use crate::codec::Result;
use crate::codec::bytes::Reader;

// The kinds of image.
pub(super) const COLOR_MAPPED: u8 = 1;
const TRUECOLOR: u8 = 2;
pub(super) const GREY: u8 = 3;
/// The flag that is added to the kind of an image whose pixels are run-length encoded.
pub(super) const RUN_LENGTH: u8 = 8;

// The types of colour map.
const NO_MAP: u8 = 0;
pub(super) const HAS_MAP: u8 = 1;

// The parts of the descriptor.
const ALPHA_BITS: u8 = 0x0F;
const RIGHT_TO_LEFT: u8 = 0x10;
const TOP_TO_BOTTOM: u8 = 0x20;
const UNUSED_BITS: u8 = 0xC0;

/// Every field of the header, in file order.
pub(super) struct Header {
    pub comment_length: u8,
    pub map_type: u8,
    /// The kind of image, perhaps with the [`RUN_LENGTH`] flag.
    pub image_type: u8,
    /// The index of the first entry in the colour map, which need not be 0.
    pub first_map_index: u16,
    pub map_entry_count: u16,
    pub bits_per_map_entry: u8,
    /// Where the picture is on a screen.
    pub position: [u8; 4],
    pub width: u16,
    pub height: u16,
    pub bits_per_pixel: u8,
    /// The number of alpha bits, and flags for the order of the pixels.
    pub descriptor: u8,
}

/// Whether a file looks like a TGA. The format has no magic number, so this has to be strict.
pub(super) fn is_plausible(bytes: &[u8]) -> bool {
    let Ok(header) = Header::read(&mut Reader::new(bytes, "the TGA header")) else { return false };
    let area = usize::from(header.width) * usize::from(header.height);
    let pixels_length = area * header.bytes_per_pixel();
    let min_stored_length =
        if header.is_run_length() { pixels_length / MAX_PACKET_LENGTH } else { pixels_length };

    header.is_supported()
        && header.descriptor & UNUSED_BITS == 0
        && pixels_length > 0
        && bytes.len() > min_stored_length
}

impl Header {
    pub fn read(file: &mut Reader) -> Result<Self> {
        Ok(Self {
            comment_length: file.u8()?,
            map_type: file.u8()?,
            image_type: file.u8()?,
            first_map_index: file.u16_le()?,
            map_entry_count: file.u16_le()?,
            bits_per_map_entry: file.u8()?,
            position: file.array()?,
            width: file.u16_le()?,
            height: file.u16_le()?,
            bits_per_pixel: file.u8()?,
            descriptor: file.u8()?,
        })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = vec![self.comment_length, self.map_type, self.image_type];
        bytes.extend(self.first_map_index.to_le_bytes());
        bytes.extend(self.map_entry_count.to_le_bytes());
        bytes.push(self.bits_per_map_entry);
        bytes.extend(self.position);
        bytes.extend(self.width.to_le_bytes());
        bytes.extend(self.height.to_le_bytes());
        bytes.extend([self.bits_per_pixel, self.descriptor]);
        bytes
    }

    /// Whether the decoder knows this combination of kind, pixel depth and colour map.
    pub fn is_supported(&self) -> bool {
        let has_known_map =
            self.map_type == HAS_MAP && matches!(self.bits_per_map_entry, 15 | 16 | 24 | 32);
        match (self.kind(), self.bits_per_pixel) {
            (COLOR_MAPPED, 8) => has_known_map,
            (TRUECOLOR, 15 | 16 | 24 | 32) | (GREY, 8 | 16) => {
                has_known_map || self.map_type == NO_MAP
            }
            _ => false,
        }
    }

    /// The kind of image, however its pixels are compressed.
    pub fn kind(&self) -> u8 {
        self.image_type & !RUN_LENGTH
    }

    pub fn is_run_length(&self) -> bool {
        self.image_type & RUN_LENGTH != 0
    }

    pub fn bytes_per_pixel(&self) -> usize {
        usize::from(self.bits_per_pixel).div_ceil(8)
    }

    pub fn bytes_per_map_entry(&self) -> usize {
        usize::from(self.bits_per_map_entry).div_ceil(8)
    }

    /// The length of the colour map in bytes.
    pub fn map_length(&self) -> usize {
        if self.map_type == NO_MAP {
            return 0;
        }
        usize::from(self.map_entry_count) * self.bytes_per_map_entry()
    }

    pub fn alpha_bits(&self) -> u8 {
        self.descriptor & ALPHA_BITS
    }

    pub fn is_right_to_left(&self) -> bool {
        self.descriptor & RIGHT_TO_LEFT != 0
    }

    pub fn is_top_to_bottom(&self) -> bool {
        self.descriptor & TOP_TO_BOTTOM != 0
    }
}
