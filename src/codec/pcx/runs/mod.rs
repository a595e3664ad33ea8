//! PCX's run-length coding.
//!
//! A byte with its top two bits set is a count. Its other six bits say how many times the byte
//! after it is repeated. Any other byte is a literal, which stands for itself. So a single byte
//! that looks like a count has to be written as a run of one.

mod pack;
mod unpack;

pub(super) use pack::Packer;
pub(super) use unpack::{Counts, unpack};

/// The two bits that mark a count. This is also the lowest byte that is one.
const COUNT_FLAG: u8 = 0xC0;
/// The longest run that one count can give.
const LONGEST_RUN: usize = 63;
/// The most bytes that one byte of packed data can expand to, rounded up.
pub(super) const MAX_EXPANSION: usize = LONGEST_RUN.div_ceil(2);
