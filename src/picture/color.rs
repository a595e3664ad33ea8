//! Colours, and the DAC depth at which they are shown and edited.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Red, green and blue at eight bits a channel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Rgb(pub [u8; 3]);

impl Rgb {
    pub(crate) const BLACK: Self = Self([0; 3]);
    pub(crate) const WHITE: Self = Self([255; 3]);

    /// From `0xRRGGBB`.
    pub(crate) const fn hex(value: u32) -> Self {
        let [_, red, green, blue] = value.to_be_bytes();
        Self([red, green, blue])
    }

    pub(crate) const fn to_hex(self) -> u32 {
        u32::from_be_bytes([0, self.0[0], self.0[1], self.0[2]])
    }

    /// From `RRGGBB`, with or without a `#`.
    pub(crate) fn parse_hex(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').unwrap_or(text);
        let well_formed = digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        u32::from_str_radix(digits, 16).ok().filter(|_| well_formed).map(Self::hex)
    }

    /// From a list as websites and source code give it. The error is the word that is no colour.
    pub(crate) fn parse_list(text: &str) -> Result<Vec<Self>, &str> {
        let words = text
            .split(|c: char| c.is_whitespace() || ",\"'[]".contains(c))
            .filter(|word| !word.is_empty());
        let colors: Vec<Self> = words
            .map(|word| Self::parse_hex(word.strip_prefix("0x").unwrap_or(word)).ok_or(word))
            .collect::<Result<_, _>>()?;
        if colors.is_empty() { Err(text) } else { Ok(colors) }
    }

    /// Brightness by the Rec. 601 weights, which VGA's grey summing uses too.
    pub(crate) fn luma(self) -> u8 {
        let [red, green, blue] = self.0.map(u32::from);
        ((299 * red + 587 * green + 114 * blue + 500) / 1000) as u8
    }

    /// Black or white, whichever stands out against this colour.
    pub(crate) fn contrast(self) -> Self {
        if self.luma() < 135 { Self::WHITE } else { Self::BLACK }
    }

    /// The colour `share / total` of the way to `other`.
    pub(crate) fn mix(self, other: Self, share: u32, total: u32) -> Self {
        Self(std::array::from_fn(|channel| {
            let sum =
                u32::from(self.0[channel]) * (total - share) + u32::from(other.0[channel]) * share;
            ((sum + total / 2) / total) as u8
        }))
    }
}

/// Six hexadecimal digits, without a `#`.
impl fmt::Display for Rgb {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(f, "{red:02x}{green:02x}{blue:02x}")
    }
}

/// The bits a channel of a digital-to-analogue converter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth(u8);

impl Depth {
    /// Six bits: levels from 0 to 63.
    pub const VGA: Self = Self(6);
    pub(crate) const ST: Self = Self(3);
    pub(crate) const STE: Self = Self(4);
    pub(crate) const FIVE: Self = Self(5);
    pub(crate) const FULL: Self = Self(8);

    pub(crate) const CHOICES: &str = "the depth is 2, 3, 4, 5, 6 or 8 bits";

    /// The depth of 2, 3, 4, 5, 6 or 8 bits.
    pub fn new(bits: u8) -> Option<Self> {
        matches!(bits, 2..=6 | 8).then_some(Self(bits))
    }

    /// The level that an eight-bit channel has at this depth.
    pub fn narrow(self, byte: u8) -> u8 {
        byte >> (8 - self.0)
    }

    /// The eight-bit channel for a level; its bits repeat, so the top level gives 255.
    pub fn widen(self, level: u8) -> u8 {
        let high = level.min(self.max()) << (8 - self.0);
        (0..8).step_by(self.0.into()).fold(0, |byte, shift| byte | high >> shift)
    }

    pub(crate) fn bits(self) -> u8 {
        self.0
    }

    pub(crate) fn max(self) -> u8 {
        self.narrow(255)
    }

    /// Whether these bytes could all be levels of this depth.
    pub(crate) fn holds(self, levels: &[u8]) -> bool {
        levels.iter().all(|&level| level <= self.max())
    }

    pub(crate) fn levels(self, color: Rgb) -> [u8; 3] {
        color.0.map(|byte| self.narrow(byte))
    }

    pub(crate) fn color(self, levels: [u8; 3]) -> Rgb {
        Rgb(levels.map(|level| self.widen(level)))
    }

    pub(crate) fn snap(self, color: Rgb) -> Rgb {
        self.color(self.levels(color))
    }

    /// `color` at new levels. A channel whose level stays keeps its byte.
    pub(crate) fn edit(self, color: Rgb, levels: [u8; 3]) -> Rgb {
        Rgb(std::array::from_fn(|channel| {
            let (byte, level) = (color.0[channel], levels[channel]);
            if self.narrow(byte) == level { byte } else { self.widen(level) }
        }))
    }

    /// Whether the DAC can show this colour. Many programs widened by a plain shift
    /// (`v * 4`), which counts as exact too.
    pub(crate) fn is_exact(self, color: Rgb) -> bool {
        color.0.iter().all(|&byte| {
            let level = self.narrow(byte);
            byte == self.widen(level) || byte == level << (8 - self.0)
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
            assert!((0..=depth.max()).all(|level| depth.narrow(depth.widen(level)) == level));
        }
        assert!((0..64).all(|level| Depth::VGA.widen(level) == level << 2 | level >> 4));
    }

    #[test]
    fn only_the_edited_channel_snaps() {
        assert_eq!(Depth::VGA.edit(Rgb([1, 130, 252]), [1, 32, 63]), Rgb([4, 130, 252]));
        assert!(Depth::VGA.is_exact(Rgb([252, 255, 0])));
        assert!(!Depth::VGA.is_exact(Rgb([253, 0, 0])));
    }
}
