//! An effect for the YM2149 sound chip: the registers to write at each timer tick.
//!
//! In a .AEF file, a tick is a count of bytes and then that many bytes, in pairs of a register
//! and a value. A count of FFh ends the file.

use crate::codec::bytes::Reader;
use crate::codec::{Result, damaged, text};

const END_MARKER: u8 = 0xFF;
/// With more writes than this, a tick's count of bytes would not be below the end marker.
pub const MAX_WRITES_PER_TICK: usize = 127;
const MAX_TICKS: usize = 1 << 20;

/// A value for one of the sound chip's registers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RegisterWrite {
    /// The channel, Ah to Ch, in the high nibble, and the register's number in the low one.
    pub register: u8,
    pub value: u8,
}

impl RegisterWrite {
    pub fn has_valid_channel(self) -> bool {
        let channel = self.register >> 4;
        (0xA..=0xC).contains(&channel)
    }
}

/// The writes of one timer tick. Without any, the sound is held as it is.
pub type Tick = Vec<RegisterWrite>;

/// A sound effect, as its ticks in order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Effect {
    ticks: Vec<Tick>,
}

impl Effect {
    pub fn ticks(&self) -> &[Tick] {
        &self.ticks
    }

    /// Adds `count` copies of a tick, unless the effect would get too long.
    pub(super) fn append(&mut self, tick: Tick, count: usize) -> Result<()> {
        if count > MAX_TICKS - self.ticks.len() {
            return Err(damaged(format!("the effect is over the limit of {MAX_TICKS} ticks")));
        }
        self.ticks.resize(self.ticks.len() + count, tick);
        Ok(())
    }

    pub(super) fn from_aef(bytes: &[u8]) -> Result<Self> {
        let mut file = Reader::new(bytes, "the effect, which should end in FFh,");
        let mut effect = Self::default();
        loop {
            let length = file.u8()?;
            if length == END_MARKER {
                break;
            }
            let tick_number = effect.ticks().len() + 1;
            let tick = read_tick(file.take(length.into())?, tick_number)?;
            effect.append(tick, 1)?;
        }

        if !file.rest().is_empty() {
            let extra_bytes = text::count(file.rest().len(), "byte");
            return Err(damaged(format!("the effect's end is followed by {extra_bytes}")));
        }
        Ok(effect)
    }

    pub(super) fn to_aef(&self) -> Vec<u8> {
        let mut file = Vec::new();
        for tick in self.ticks() {
            file.push(2 * tick.len() as u8);
            for write in tick {
                file.extend([write.register, write.value]);
            }
        }
        file.push(END_MARKER);
        file
    }
}

/// Reads the writes of one tick. Errors name it by `tick_number`.
fn read_tick(bytes: &[u8], tick_number: usize) -> Result<Tick> {
    let (pairs, leftover) = bytes.as_chunks::<2>();
    if !leftover.is_empty() {
        let length = bytes.len();
        return Err(damaged(format!("tick {tick_number} has an odd number of bytes, {length}")));
    }
    let mut tick = Tick::with_capacity(pairs.len());
    for &[register, value] in pairs {
        let write = RegisterWrite { register, value };
        if !write.has_valid_channel() {
            return Err(damaged(format!(
                "tick {tick_number} writes to {register:02X}h, which is not on channel A, B or C"
            )));
        }
        tick.push(write);
    }
    Ok(tick)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(aef: &[u8]) -> String {
        Effect::from_aef(aef).unwrap_err().to_string()
    }

    #[test]
    fn an_error_says_what_is_wrong() {
        assert_eq!(error(&[0, 1, 0xA1, 0xFF]), "tick 2 has an odd number of bytes, 1");
        assert_eq!(error(&[2, 0xA1]), "the effect, which should end in FFh, is truncated");
    }
}
