//! Colours, and the DAC depth at which they are shown and edited.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Red, green and blue, at eight bits per channel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub(crate) const BLACK: Self = Self([0; 3]);
    pub(crate) const WHITE: Self = Self([255; 3]);

    /// The colour for a number of the form `0xRRGGBB`.
    pub(crate) const fn hex(value: u32) -> Self {
        let [_, red, green, blue] = value.to_be_bytes();
        Self([red, green, blue])
    }

    /// The colour as a number of the form `0xRRGGBB`.
    pub(crate) const fn to_hex(self) -> u32 {
        let Self([red, green, blue]) = self;
        u32::from_be_bytes([0, red, green, blue])
    }

    /// Parses `RRGGBB` or `#RRGGBB`.
    pub(crate) fn parse_hex(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        // `from_str_radix` alone would also accept a plus sign.
        if digits.len() != 6 || !digits.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return None;
        }
        u32::from_str_radix(digits, 16).ok().map(Self::hex)
    }

    /// Parses a list of colours as websites and source code give it, such as
    /// `["#1a1c2c", 0x5d275d]`. The error is the first word that is not a colour, or the whole
    /// text if it has no words.
    pub(crate) fn parse_list(text: &str) -> Result<Vec<Self>, &str> {
        let is_separator = |c: char| c.is_whitespace() || matches!(c, ',' | '"' | '\'' | '[' | ']');
        let mut colors = Vec::new();
        for word in text.split(is_separator).filter(|word| !word.is_empty()) {
            let digits = word.strip_prefix("0x").unwrap_or(word);
            colors.push(Self::parse_hex(digits).ok_or(word)?);
        }
        if colors.is_empty() {
            return Err(text);
        }
        Ok(colors)
    }

    /// The brightness by the Rec. 601 weights, which the VGA's grey summing uses too.
    pub(crate) fn luma(self) -> u8 {
        let [red, green, blue] = self.0.map(u32::from);
        let thousandths = 299 * red + 587 * green + 114 * blue;
        ((thousandths + 500) / 1000) as u8
    }

    /// Black or white, whichever stands out against this colour.
    pub(crate) fn contrasting(self) -> Self {
        /// The lowest brightness on which black is used.
        const LIGHT: u8 = 135;
        if self.luma() < LIGHT { Self::WHITE } else { Self::BLACK }
    }

    /// The colour that lies `share / total` of the way from this one to `other`.
    pub(crate) fn mix(self, other: Self, share: u32, total: u32) -> Self {
        Self(std::array::from_fn(|channel| {
            let from = u32::from(self.0[channel]);
            let to = u32::from(other.0[channel]);
            let weighted_sum = from * (total - share) + to * share;
            ((weighted_sum + total / 2) / total) as u8
        }))
    }
}

/// Writes six hexadecimal digits, without a `#`.
impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self([red, green, blue]) = self;
        write!(f, "{red:02x}{green:02x}{blue:02x}")
    }
}

/// The number of bits per channel of a digital-to-analogue converter (DAC).
///
/// The value of a channel at such a depth is called a level, to tell it from the byte in an
/// [`Rgb`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth(u8);

impl Depth {
    /// Six bits, which give levels from 0 to 63.
    pub const VGA: Self = Self(6);
    /// Three bits, as on the Atari ST.
    pub(crate) const ST: Self = Self(3);
    /// Four bits, as on the Atari STE.
    pub(crate) const STE: Self = Self(4);
    /// Five bits, as on the SNES and the Game Boy Color.
    pub(crate) const FIVE_BITS: Self = Self(5);
    /// Eight bits, at which every colour is exact.
    pub(crate) const FULL: Self = Self(8);

    /// The message for a number of bits that [`Self::new`] refuses.
    pub(crate) const INVALID_BITS_MESSAGE: &str = "the depth is 2, 3, 4, 5, 6 or 8 bits";

    /// The depth of 2, 3, 4, 5, 6 or 8 bits. Returns `None` for any other number.
    pub fn new(bits: u8) -> Option<Self> {
        match bits {
            2..=6 | 8 => Some(Self(bits)),
            _ => None,
        }
    }

    /// The level that an eight-bit channel has at this depth.
    pub fn narrow(self, byte: u8) -> u8 {
        byte >> self.dropped_bits()
    }

    /// The eight-bit channel for a level. The level's bits are repeated to fill the byte, so the
    /// highest level gives 255.
    pub fn widen(self, level: u8) -> u8 {
        let top_bits = level.min(self.max()) << self.dropped_bits();
        let mut byte = 0;
        for shift in (0..8).step_by(self.bits().into()) {
            byte |= top_bits >> shift;
        }
        byte
    }

    pub(crate) fn bits(self) -> u8 {
        self.0
    }

    /// How many of a byte's low bits a level lacks.
    fn dropped_bits(self) -> u8 {
        8 - self.bits()
    }

    /// The highest level.
    pub(crate) fn max(self) -> u8 {
        self.narrow(u8::MAX)
    }

    /// Whether all these bytes are small enough to be levels of this depth.
    pub(crate) fn accepts_levels(self, levels: &[u8]) -> bool {
        levels.iter().all(|&level| level <= self.max())
    }

    /// The red, green and blue levels of a colour.
    pub(crate) fn levels(self, color: Rgb) -> [u8; 3] {
        color.0.map(|byte| self.narrow(byte))
    }

    /// The colour with these red, green and blue levels.
    pub(crate) fn color(self, levels: [u8; 3]) -> Rgb {
        Rgb(levels.map(|level| self.widen(level)))
    }

    /// The colour that the DAC shows for `color`.
    pub(crate) fn snap(self, color: Rgb) -> Rgb {
        self.color(self.levels(color))
    }

    /// Gives a colour new levels. A channel whose level does not change keeps its exact byte.
    pub(crate) fn apply_levels(self, color: Rgb, levels: [u8; 3]) -> Rgb {
        let Rgb(mut bytes) = color;
        for (byte, level) in bytes.iter_mut().zip(levels) {
            if self.narrow(*byte) != level {
                *byte = self.widen(level);
            }
        }
        Rgb(bytes)
    }

    /// Whether the DAC can show this colour. Many programs widened levels by a plain shift
    /// (`level * 4` on the VGA), which counts as exact too.
    pub(crate) fn is_exact(self, color: Rgb) -> bool {
        color.0.iter().all(|&byte| {
            let level = self.narrow(byte);
            let shifted = level << self.dropped_bits();
            byte == self.widen(level) || byte == shifted
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_survives_widening() {
        for depth in (0..=8).filter_map(Depth::new) {
            assert_eq!(depth.widen(depth.max()), 255);
            for level in 0..=depth.max() {
                assert_eq!(depth.narrow(depth.widen(level)), level, "{depth:?}");
            }
        }
    }

    #[test]
    fn widening_repeats_the_top_bits() {
        for level in 0..64 {
            assert_eq!(Depth::VGA.widen(level), (level << 2) | (level >> 4));
        }
    }

    #[test]
    fn only_the_edited_channel_snaps() {
        assert_eq!(Depth::VGA.apply_levels(Rgb([1, 130, 252]), [1, 32, 63]), Rgb([4, 130, 252]));
    }

    #[test]
    fn both_ways_of_widening_count_as_exact() {
        assert!(Depth::VGA.is_exact(Rgb([252, 255, 0])));
        assert!(!Depth::VGA.is_exact(Rgb([253, 0, 0])));
    }
}
