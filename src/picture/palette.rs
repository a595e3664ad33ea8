//! Palettes and ranges of their entries.

use std::fmt;
use std::ops::{Index, RangeInclusive};

use serde::{Deserialize, Serialize};

use super::{Depth, Rgb};

/// From 1 to 256 colours. An index past the end shows as black.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<Rgb>", into = "Vec<Rgb>")]
pub struct Palette(Vec<Rgb>);

impl Palette {
    /// The entries in order.
    pub fn colors(&self) -> &[Rgb] {
        &self.0
    }

    /// Changes an entry. A shorter palette first grows, with black, to hold it.
    pub fn set(&mut self, index: u8, color: Rgb) {
        self.cover(index);
        self.0[usize::from(index)] = color;
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    /// The last entry, not counting the black that many formats pad a palette with.
    pub(crate) fn last_colored(&self) -> u8 {
        self.0.iter().rposition(|&color| color != Rgb::BLACK).unwrap_or(0) as u8
    }

    /// A colour for every index.
    pub(crate) fn table(&self) -> [Rgb; 256] {
        std::array::from_fn(|index| self[index as u8])
    }

    pub(crate) fn last_index(&self) -> u8 {
        (self.len() - 1) as u8
    }

    /// Grows the palette, with black, until it has this index.
    pub(crate) fn cover(&mut self, index: u8) {
        self.0.resize(self.len().max(usize::from(index) + 1), Rgb::BLACK);
    }

    /// From red, green and blue levels of the given depth.
    pub(crate) fn from_bytes(bytes: &[u8], depth: Depth) -> Self {
        bytes.as_chunks().0.iter().map(|&levels| depth.color(levels)).collect()
    }

    /// Red, green and blue levels for exactly `count` entries.
    pub(crate) fn to_bytes(&self, count: usize, depth: Depth) -> Vec<u8> {
        (0..=255).take(count).flat_map(|index| depth.levels(self[index])).collect()
    }

    /// An even ramp from black to white.
    pub(crate) fn greys(count: usize) -> Self {
        (0..count).map(|step| Rgb([(step * 255 / (count - 1).max(1)) as u8; 3])).collect()
    }

    /// The 16 colours of the CGA, which are also the EGA's default.
    pub(crate) fn ega() -> Self {
        let color = |index: u8| {
            let channel = |bit: u8| (index >> bit & 1) * 170 + (index >> 3) * 85;
            // The monitor halves the green of dark yellow, which makes it brown.
            Rgb([channel(2), if index == 6 { 85 } else { channel(1) }, channel(0)])
        };
        (0..16).map(color).collect()
    }

    /// What the BIOS loads in mode 13h: the EGA colours, 16 greys, nine hue wheels and black.
    pub(crate) fn vga() -> Self {
        const GREYS: [u8; 16] = [0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63];
        const WHEELS: [[u8; 5]; 9] = [
            [0, 16, 31, 47, 63],
            [31, 39, 47, 55, 63],
            [45, 49, 54, 58, 63],
            [0, 7, 14, 21, 28],
            [14, 17, 21, 24, 28],
            [20, 22, 24, 26, 28],
            [0, 4, 8, 12, 16],
            [8, 10, 12, 14, 16],
            [11, 12, 13, 15, 16],
        ];
        // Around a wheel each channel rises, holds, falls and rests, a third of a turn apart.
        let wave = |step: usize| (step % 24).min(16usize.saturating_sub(step % 24)).min(4);
        let wheel = |levels: [u8; 5]| {
            (0..24).map(move |hue| [hue, hue + 16, hue + 8].map(|step| levels[wave(step)]))
        };
        let levels =
            GREYS.map(|grey| [grey; 3]).into_iter().chain(WHEELS.into_iter().flat_map(wheel));
        let rest = levels.chain([[0; 3]; 8]).map(|levels| Depth::VGA.color(levels));
        Self::ega().0.into_iter().chain(rest).collect()
    }
}

/// The VGA's palette in mode 13h.
impl Default for Palette {
    fn default() -> Self {
        Self::vga()
    }
}

impl Index<u8> for Palette {
    type Output = Rgb;

    fn index(&self, index: u8) -> &Rgb {
        self.0.get(usize::from(index)).unwrap_or(&Rgb::BLACK)
    }
}

/// Takes the first 256 colours; none at all gives a single black.
impl FromIterator<Rgb> for Palette {
    fn from_iter<I: IntoIterator<Item = Rgb>>(colors: I) -> Self {
        let mut palette = Self(colors.into_iter().take(256).collect());
        palette.cover(0);
        palette
    }
}

impl From<Vec<Rgb>> for Palette {
    fn from(colors: Vec<Rgb>) -> Self {
        colors.into_iter().collect()
    }
}

impl From<Palette> for Vec<Rgb> {
    fn from(palette: Palette) -> Self {
        palette.0
    }
}

/// Neighbouring palette entries, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(u8, u8)", into = "(u8, u8)")]
pub(crate) struct ColorRange {
    pub first: u8,
    pub last: u8,
}

impl ColorRange {
    /// The range between two entries, in either order.
    pub fn new(a: u8, b: u8) -> Self {
        Self { first: a.min(b), last: a.max(b) }
    }

    /// The fewest ranges that hold these indices, which are in order.
    pub fn covering(indices: impl IntoIterator<Item = u8>) -> Vec<Self> {
        let indices: Vec<u8> = indices.into_iter().collect();
        indices
            .chunk_by(|a, b| b - a == 1)
            .map(|run| Self::new(run[0], run[run.len() - 1]))
            .collect()
    }

    pub fn indices(self) -> RangeInclusive<u8> {
        self.first..=self.last
    }

    /// The same entries, for slicing a table.
    pub fn slots(self) -> RangeInclusive<usize> {
        self.first.into()..=self.last.into()
    }

    pub fn len(self) -> usize {
        usize::from(self.last - self.first) + 1
    }

    pub fn contains(self, index: u8) -> bool {
        self.indices().contains(&index)
    }
}

impl From<(u8, u8)> for ColorRange {
    fn from((a, b): (u8, u8)) -> Self {
        Self::new(a, b)
    }
}

impl From<ColorRange> for (u8, u8) {
    fn from(range: ColorRange) -> Self {
        (range.first, range.last)
    }
}

impl fmt::Display for ColorRange {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.len() == 1 {
            write!(f, "{}", self.first)
        } else {
            write!(f, "{}-{}", self.first, self.last)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vga_palette_has_its_landmarks() {
        let vga = Palette::vga();
        let levels =
            [6, 15, 31, 32, 36, 40, 44, 48, 55, 104, 247, 255].map(|i| Depth::VGA.levels(vga[i]));
        #[rustfmt::skip]
        assert_eq!(levels, [
            [42, 21, 0], [63, 63, 63], [63, 63, 63], [0, 0, 63], [63, 0, 63], [63, 0, 0],
            [63, 63, 0], [0, 63, 0], [0, 16, 63], [0, 0, 28], [11, 12, 16], [0, 0, 0],
        ]);
        assert_eq!(vga.len(), 256);
    }
}
