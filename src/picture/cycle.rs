//! Colour cycling: ranges of the palette whose colours rotate as time passes.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::ColorRange;

/// The Amiga's unit of speed is such that this rate is one step for each refresh of the screen.
const FULL_RATE: f64 = 16384.0;
/// How many steps per second [`FULL_RATE`] stands for.
const STEPS_AT_FULL_RATE: f64 = 60.0;
/// The rate that Deluxe Paint gave a range that stands still.
const STOPPED_RATE: u16 = 36;

// The flags in a stored record.
const ACTIVE_FLAG: u8 = 0b01;
const REVERSE_FLAG: u8 = 0b10;

/// A range of colours that rotates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cycle {
    pub range: ColorRange,
    /// The speed in the Amiga's unit, in which 16384 is 60 steps per second.
    pub rate: u16,
    /// Whether the colours move towards lower indices.
    pub reverse: bool,
    /// Whether the cycle is switched on. Files also hold ranges that are not.
    pub active: bool,
}

impl Cycle {
    /// The number of bytes in which a file stores a cycle.
    pub const RECORD_LENGTH: usize = 6;
    /// How many cycles a picture may have.
    pub const MAX_COUNT: usize = 16;

    /// Reads the record that IFF and GrafX2's PNG chunk share: the rate and the flags as
    /// big-endian words, and then the first and the last index.
    pub fn from_record(record: [u8; Self::RECORD_LENGTH]) -> Self {
        let [rate_high, rate_low, _, flags, first, last] = record;
        Self {
            range: ColorRange::new(first, last),
            rate: u16::from_be_bytes([rate_high, rate_low]),
            reverse: flags & REVERSE_FLAG != 0,
            active: flags & ACTIVE_FLAG != 0,
        }
    }

    /// The record that [`Self::from_record`] reads.
    pub fn to_record(self) -> [u8; Self::RECORD_LENGTH] {
        let [rate_high, rate_low] = self.rate.to_be_bytes();
        let mut flags = 0;
        if self.active {
            flags |= ACTIVE_FLAG;
        }
        if self.reverse {
            flags |= REVERSE_FLAG;
        }
        [rate_high, rate_low, 0, flags, self.range.first, self.range.last]
    }

    /// The nearest rate for a speed, other than the one that means standing still.
    pub fn rate_for_speed(steps_per_second: f64) -> u16 {
        let rate = (steps_per_second * FULL_RATE / STEPS_AT_FULL_RATE).round() as u16;
        if rate == STOPPED_RATE { rate + 1 } else { rate }
    }

    /// How many entries each colour moves on in a second.
    pub fn steps_per_second(self) -> f64 {
        f64::from(self.rate) * STEPS_AT_FULL_RATE / FULL_RATE
    }

    /// Rotates the cycle's range by so many steps, in a table that has a value for each index.
    pub fn rotate<T>(self, table: &mut [T; 256], steps: usize) {
        let entries = &mut table[self.range.as_usize_range()];
        let steps = steps % self.range.len();
        if self.reverse {
            entries.rotate_left(steps);
        } else {
            entries.rotate_right(steps);
        }
    }

    /// Whether the cycle ever changes a colour.
    pub fn is_moving(self) -> bool {
        let has_speed = self.rate > 0 && self.rate != STOPPED_RATE;
        self.active && has_speed && self.range.len() > 1
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} at {:.1} a second", self.range, self.steps_per_second())?;
        if self.reverse {
            write!(f, ", reversed")?;
        }
        Ok(())
    }
}
