//! BMP's headers, from OS/2's twelve bytes to Windows's fifth version.

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged, unsupported};
use crate::picture::Size;

const FILE_HEADER: usize = 14;
const OS2: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coding {
    Indices,
    Runs,
    /// Truecolor: the bits of red, green, blue and alpha.
    Masks([u32; 4]),
}

pub(super) struct Header<'a> {
    pub size: Size,
    pub top_down: bool,
    pub bits: u8,
    pub coding: Coding,
    pub resolution: [u8; 8],
    /// Blue, green and red, in entries of `entry_bytes`.
    pub colors: &'a [u8],
    pub entry_bytes: usize,
    pub pixels: &'a [u8],
}

impl<'a> Header<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self> {
        if !bytes.starts_with(b"BM") {
            return Err(damaged("it is named like a BMP, but does not start like one"));
        }
        let mut file = Reader::new(bytes, "the BMP header");
        file.take(10)?;
        let (start, length) = (file.u32_le()? as usize, file.u32_le()? as usize);
        if !(OS2..=124).contains(&length) {
            return Err(damaged(format!("a BMP header of {length} bytes is unknown")));
        }
        // A short header leaves its later fields at zero. Masks follow one of 40 bytes.
        let mut fields = file.clone().take(length - 4)?.to_vec();
        fields.extend(if length == 40 { &file.rest()[36..file.rest().len().min(52)] } else { &[] });
        fields.resize(120, 0);
        let mut fields = Reader::new(&fields, "the BMP header");

        let mut side = || {
            if length == OS2 {
                fields.u16_le().map(i32::from)
            } else {
                fields.array().map(i32::from_le_bytes)
            }
        };
        let (width, height) = (side()?, side()?);
        let size = Size::new(width.unsigned_abs(), height.unsigned_abs())?;
        let (_planes, bits, compression, _length) =
            (fields.u16_le()?, fields.u16_le()?, fields.u32_le()?, fields.u32_le()?);
        let (resolution, used, _important) =
            (fields.array()?, fields.u32_le()? as usize, fields.u32_le()?);
        let masks = [fields.u32_le()?, fields.u32_le()?, fields.u32_le()?, fields.u32_le()?];
        let coding = match (bits, compression) {
            (1 | 2 | 4 | 8, 0) => Coding::Indices,
            (8, 1) | (4, 2) => Coding::Runs,
            (16, 0) => Coding::Masks([0x7C00, 0x03E0, 0x001F, 0]),
            (24 | 32, 0) => Coding::Masks([0xFF_0000, 0xFF00, 0xFF, 0]),
            (16 | 32, 3) if length == 40 => Coding::Masks([masks[0], masks[1], masks[2], 0]),
            (16 | 32, 3 | 6) => Coding::Masks(masks),
            _ => {
                return Err(unsupported(format!(
                    "a BMP of {bits} bits with compression {compression} is not supported"
                )));
            }
        };

        let (entries, table) =
            (if used == 0 { 1 << bits.min(8) } else { used.min(256) }, FILE_HEADER + length);
        // Some files with OS/2's second header have the short entries of its first.
        let is_short = matches!(length, 16 | 64)
            && (table + 3 * entries..table + 4 * entries).contains(&start);
        let entry_bytes = if length == OS2 || is_short { 3 } else { 4 };
        let start =
            if start == 0 && bits <= 8 { table + entries * entry_bytes } else { start.max(table) };
        let colors = bytes
            .get(table..start.min(table + entries * entry_bytes))
            .ok_or_else(|| damaged("the BMP palette is truncated"))?;
        Ok(Self {
            size,
            top_down: height < 0,
            bits: bits as u8,
            coding,
            resolution,
            colors,
            entry_bytes,
            pixels: bytes.get(start..).unwrap_or_default(),
        })
    }
}
