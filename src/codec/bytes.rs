//! Reading the fields of a file without running past its end.

use super::{Result, damaged};

/// The most bytes that one byte of deflate data can expand to.
pub(super) const MAX_DEFLATE_EXPANSION: usize = 1032;

/// Reads fields, one after another, from a part of a file. Reading past the end is an error that
/// names the part.
#[derive(Clone)]
pub(super) struct Reader<'a> {
    rest: &'a [u8],
    part_name: &'static str,
}

impl<'a> Reader<'a> {
    /// `part_name` starts the error message, as in "the PCX header is truncated".
    pub fn new(bytes: &'a [u8], part_name: &'static str) -> Self {
        Self { rest: bytes, part_name }
    }

    /// The bytes that have not been read yet.
    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    /// Reads the next `count` bytes. If there are fewer, the position does not move.
    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        let bytes = self.rest.split_off(..count);
        bytes.ok_or_else(|| damaged(format!("{} is truncated", self.part_name)))
    }

    /// Reads the next `N` bytes into an array.
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let bytes = self.take(N)?;
        Ok(std::array::from_fn(|i| bytes[i]))
    }

    pub fn u8(&mut self) -> Result<u8> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16_le(&mut self) -> Result<u16> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u16_be(&mut self) -> Result<u16> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn u32_le(&mut self) -> Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn u32_be(&mut self) -> Result<u32> {
        self.array().map(u32::from_be_bytes)
    }
}
