//! Scanning and copying bytes in blocks of 64, for the run-length coders of PCX and PKM.
//!
//! Testing byte by byte would mispredict a branch for every other pixel of a dithered picture.
//! So those coders test a whole block at once, with [`bits_where`], and then visit only the set
//! bits.

/// The number of bytes in a block, which is the number of bits that [`bits_where`] returns.
pub(super) const BLOCK: usize = 64;

/// The number of bytes that one vector instruction copies or fills.
const VECTOR: usize = 16;

/// Returns a mask whose bit `i` is set if `test(i)` is true, for each offset `i` in a block.
#[inline(always)]
pub(super) fn bits_where(test: impl Fn(usize) -> bool) -> u64 {
    // This loop has no branches, so the compiler vectorises it.
    let mut flags = [0u8; BLOCK];
    for (offset, flag) in flags.iter_mut().enumerate() {
        *flag = u8::from(test(offset));
    }

    let (groups, _) = flags.as_chunks::<8>();
    let mut mask = 0;
    for group in groups.iter().rev() {
        mask = (mask << 8) | flags_to_bits(group);
    }
    mask
}

/// The `LENGTH` bytes that start `lookbehind` bytes before `block_start`, or `None` if they reach
/// past either end of `bytes`.
#[inline(always)]
pub(super) fn window_around<const LENGTH: usize>(
    bytes: &[u8],
    block_start: usize,
    lookbehind: usize,
) -> Option<&[u8; LENGTH]> {
    // A start before the first byte wraps around, so one bounds check refuses that too.
    let window_start = block_start.wrapping_sub(lookbehind);
    bytes.get(window_start..)?.first_chunk()
}

/// Turns eight bytes that are each 0 or 1 into eight bits. The first byte gives the lowest bit.
#[inline(always)]
fn flags_to_bits(flags: &[u8; 8]) -> u64 {
    // Multiplying by this adds up eight shifted copies, which puts flag `i` at bit `56 + i`.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    u64::from_le_bytes(*flags).wrapping_mul(GATHER) >> 56
}

/// Copies at least `length` bytes, and at most a block. Both slices must hold a whole block.
///
/// A copy of a fixed size needs neither a loop nor a call. The caller overwrites the excess with
/// whatever comes next.
#[inline(always)]
pub(super) fn copy_short(to: &mut [u8], from: &[u8], length: usize) {
    to[..VECTOR].copy_from_slice(&from[..VECTOR]);
    if length > VECTOR {
        to[VECTOR..BLOCK].copy_from_slice(&from[VECTOR..BLOCK]);
    }
}

/// Fills at least `length` bytes, and at most a block, in the manner of [`copy_short`].
#[inline(always)]
pub(super) fn fill_short(to: &mut [u8], value: u8, length: usize) {
    to[..VECTOR].fill(value);
    if length > VECTOR {
        to[VECTOR..BLOCK].fill(value);
    }
}

/// Zeroes the excess that [`copy_short`] or [`fill_short`] may have left at the start of
/// `unwritten`. In a truncated file, it would otherwise show as pixels.
pub(super) fn clear_excess(unwritten: &mut [u8]) {
    let length = unwritten.len().min(BLOCK);
    unwritten[..length].fill(0);
}
