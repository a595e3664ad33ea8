//! Reading fields without running past the end, and scanning bytes a word at a time.

use super::{Result, damaged};

/// The most bytes that one byte of deflate data can become.
pub(super) const MOST_INFLATION: usize = 1032;

/// A position in a part of a file. Running out is an error that names the part.
#[derive(Clone)]
pub(super) struct Reader<'a> {
    rest: &'a [u8],
    part: &'static str,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8], part: &'static str) -> Self {
        Self { rest: bytes, part }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.rest
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(|| damaged(format!("{} is truncated", self.part)))
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        let bytes = self.take(N)?;
        Ok(std::array::from_fn(|at| bytes[at]))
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

/// A bit for each of 64 bytes, set where `test` passes; the first byte's is the lowest.
///
/// The run-length coders walk such masks instead of testing byte by byte, which on dithered
/// pictures would mispredict a branch for every other pixel.
#[inline(always)]
pub(super) fn mask(test: impl Fn(usize) -> bool) -> u64 {
    // The comparisons vectorise, and a multiplication gathers each eight of their results.
    let mut flags = [0u8; 64];
    flags.iter_mut().enumerate().for_each(|(at, flag)| *flag = test(at).into());
    let gather =
        |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |mask, eight| mask << 8 | gather(eight))
}

/// Copies the first `length` of 64 bytes, and perhaps more. Copies of a fixed size are single
/// instructions, and what overshoots is overwritten by whatever comes next.
#[inline(always)]
pub(super) fn copy_short(to: &mut [u8], from: &[u8], length: usize) {
    to[..16].copy_from_slice(&from[..16]);
    if length > 16 {
        to[16..64].copy_from_slice(&from[16..64]);
    }
}

/// Like [`copy_short`], for a run of at most 64 equal bytes.
#[inline(always)]
pub(super) fn fill_short(to: &mut [u8], value: u8, length: usize) {
    to[..16].fill(value);
    if length > 16 {
        to[16..64].fill(value);
    }
}
