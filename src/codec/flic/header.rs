//! The header of a FLIC file, and what sets FLI and FLC apart in it.

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged, unsupported};
use crate::picture::Size;

const FLI_MAGIC: u16 = 0xAF11;
const FLC_MAGIC: u16 = 0xAF12;

/// An FLI counts time in refreshes of the screen.
const TICKS_PER_SECOND: u32 = 70;

/// The flags of an FLC that is finished and has its ring frame.
const FINISHED: u16 = 3;
/// Where an FLC has the width and the height of a pixel, as a ratio.
const PIXEL_ASPECT_OFFSET: usize = 38;
/// Where an FLC has the offsets of its first two frames.
const FRAME_TABLE_OFFSET: usize = 80;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variant {
    Fli,
    Flc,
}

impl Variant {
    /// The variant that a file's magic number names, if any. That number follows the file's length.
    pub fn of_file(bytes: &[u8]) -> Option<Self> {
        let &[_, _, _, _, low, high] = bytes.first_chunk::<6>()?;
        Self::from_magic(u16::from_le_bytes([low, high]))
    }

    fn from_magic(magic: u16) -> Option<Self> {
        match magic {
            FLI_MAGIC => Some(Self::Fli),
            FLC_MAGIC => Some(Self::Flc),
            _ => None,
        }
    }

    fn magic(self) -> u16 {
        match self {
            Self::Fli => FLI_MAGIC,
            Self::Flc => FLC_MAGIC,
        }
    }

    /// The duration of a frame, in milliseconds, for a value of the header's speed field.
    pub fn speed_to_milliseconds(self, speed: u32) -> u32 {
        match self {
            Self::Flc => speed,
            Self::Fli => {
                // In an FLI, the field has only 16 bits.
                let ticks = u32::from(speed as u16);
                (ticks * 1000 + TICKS_PER_SECOND / 2) / TICKS_PER_SECOND
            }
        }
    }

    /// The value of the header's speed field that comes nearest to a duration.
    pub fn milliseconds_to_speed(self, milliseconds: u32) -> u32 {
        match self {
            Self::Flc => milliseconds,
            Self::Fli => {
                let ticks = (u64::from(milliseconds) * u64::from(TICKS_PER_SECOND) + 500) / 1000;
                ticks.min(u16::MAX.into()) as u32
            }
        }
    }
}

pub(super) struct Header {
    pub variant: Variant,
    /// The number of frames, not counting the ring frame.
    pub frame_count: u16,
    pub size: Size,
    /// The duration of a frame: in milliseconds in an FLC, and in ticks in an FLI.
    pub speed: u32,
}

impl Header {
    /// The length of the header in bytes.
    pub const LENGTH: usize = 128;

    pub fn read(file: &mut Reader) -> Result<Self> {
        let mut fields = Reader::new(file.take(Self::LENGTH)?, "the FLIC header");
        let _file_length = fields.u32_le()?;
        let magic = fields.u16_le()?;
        let frame_count = fields.u16_le()?;
        let width = fields.u16_le()?;
        let height = fields.u16_le()?;
        let bits = fields.u16_le()?;
        let _flags = fields.u16_le()?;
        let speed = fields.u32_le()?;

        let Some(variant) = Variant::from_magic(magic) else {
            return Err(damaged(
                "it is named like an Autodesk animation, but does not start like one",
            ));
        };
        // A depth of zero is taken to mean eight bits.
        if !matches!(bits, 0 | 8) {
            return Err(unsupported(format!("an FLC of {bits} bits a pixel is not supported")));
        }
        let size = Size::new(width.into(), height.into())?;
        Ok(Self { variant, frame_count, size, speed })
    }

    /// The header of a file whose first frame directly follows it.
    pub fn to_bytes(&self, file_length: usize, second_frame_offset: usize) -> Vec<u8> {
        let bits_per_pixel = 8u16;
        let flags = match self.variant {
            Variant::Fli => 0,
            Variant::Flc => FINISHED,
        };

        let mut bytes = Vec::new();
        bytes.extend((file_length as u32).to_le_bytes());
        bytes.extend(self.variant.magic().to_le_bytes());
        bytes.extend(self.frame_count.to_le_bytes());
        bytes.extend((self.size.width() as u16).to_le_bytes());
        bytes.extend((self.size.height() as u16).to_le_bytes());
        bytes.extend(bits_per_pixel.to_le_bytes());
        bytes.extend(flags.to_le_bytes());
        bytes.extend(self.speed.to_le_bytes());

        if self.variant == Variant::Flc {
            // The pixels of a 320×200 screen are not square.
            let pixel_aspect: [u16; 2] = if self.size == Size::MCGA { [6, 5] } else { [1, 1] };
            bytes.resize(PIXEL_ASPECT_OFFSET, 0);
            bytes.extend(pixel_aspect.map(u16::to_le_bytes).as_flattened());

            let first_frame_offset = Self::LENGTH;
            bytes.resize(FRAME_TABLE_OFFSET, 0);
            bytes.extend((first_frame_offset as u32).to_le_bytes());
            bytes.extend((second_frame_offset as u32).to_le_bytes());
        }
        bytes.resize(Self::LENGTH, 0);
        bytes
    }
}
