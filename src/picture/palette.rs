//! Palettes and ranges of their entries.

use std::fmt;
use std::ops::{Index, RangeInclusive};

use serde::{Deserialize, Serialize};

use super::{Depth, Rgb};

const MAX_COLORS: usize = 256;

/// The levels of the greys that follow the EGA colours in the VGA's default palette.
const VGA_GREYS: [u8; 16] = [0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63];

/// For each hue wheel in the VGA's default palette, the five levels that its channels go through.
/// There are three saturations at each of three brightnesses.
const VGA_WHEELS: [[u8; 5]; 9] = [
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
const HUES_PER_WHEEL: usize = 24;

/// From 1 to 256 colours. An index past the end shows as black.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Vec<Rgb>", into = "Vec<Rgb>")]
pub struct Palette(Vec<Rgb>);

impl Palette {
    /// The entries in order.
    pub fn colors(&self) -> &[Rgb] {
        &self.0
    }

    /// Changes an entry. A palette that is too short to have it is first padded with black.
    pub fn set(&mut self, index: u8, color: Rgb) {
        self.grow_to_include(index);
        self.0[usize::from(index)] = color;
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn last_index(&self) -> u8 {
        (self.len() - 1) as u8
    }

    /// The index of the last entry that is not black, or 0 if all are. Many formats pad a palette
    /// with black.
    pub(crate) fn last_non_black(&self) -> u8 {
        let last = self.colors().iter().rposition(|&color| color != Rgb::BLACK);
        last.unwrap_or(0) as u8
    }

    /// The colour of each of the 256 indices.
    pub(crate) fn table(&self) -> [Rgb; 256] {
        std::array::from_fn(|index| self[index as u8])
    }

    /// Pads the palette with black until it has an entry for this index.
    pub(crate) fn grow_to_include(&mut self, index: u8) {
        let needed = usize::from(index) + 1;
        if self.len() < needed {
            self.0.resize(needed, Rgb::BLACK);
        }
    }

    /// Reads a red, a green and a blue level of the given depth for each entry.
    pub(crate) fn from_bytes(bytes: &[u8], depth: Depth) -> Self {
        let (entries, _incomplete) = bytes.as_chunks::<3>();
        entries.iter().map(|&levels| depth.color(levels)).collect()
    }

    /// The red, green and blue levels of the first `count` indices, at the given depth.
    pub(crate) fn to_bytes(&self, count: usize, depth: Depth) -> Vec<u8> {
        let indices = (0..=u8::MAX).take(count);
        indices.flat_map(|index| depth.levels(self[index])).collect()
    }

    /// An even ramp of so many greys, from black to white.
    pub(crate) fn greys(count: usize) -> Self {
        let last_step = count.saturating_sub(1).max(1);
        let brightnesses = (0..count).map(|step| (step * 255 / last_step) as u8);
        brightnesses.map(|brightness| Rgb([brightness; 3])).collect()
    }

    /// The 16 colours of the CGA, which are also the EGA's default.
    pub(crate) fn ega() -> Self {
        (0..16).map(cga_color).collect()
    }

    /// What the BIOS loads in mode 13h: the EGA colours, 16 greys, nine hue wheels and black.
    pub(crate) fn vga() -> Self {
        let Self(mut colors) = Self::ega();
        for grey in VGA_GREYS {
            colors.push(Depth::VGA.color([grey; 3]));
        }
        for wheel in VGA_WHEELS {
            for hue in 0..HUES_PER_WHEEL {
                colors.push(wheel_color(wheel, hue));
            }
        }
        colors.resize(MAX_COLORS, Rgb::BLACK);
        colors.into()
    }
}

/// The colour that a CGA monitor shows for the four bits of an index.
fn cga_color(index: u8) -> Rgb {
    const BLUE: u8 = 0b0001;
    const GREEN: u8 = 0b0010;
    const RED: u8 = 0b0100;
    const INTENSITY: u8 = 0b1000;

    // The monitor halves the green of dark yellow, which makes it brown.
    if index == RED | GREEN {
        return Rgb([170, 85, 0]);
    }
    let base = if index & INTENSITY != 0 { 85 } else { 0 };
    Rgb([RED, GREEN, BLUE].map(|bit| if index & bit != 0 { base + 170 } else { base }))
}

/// One hue of a wheel in the VGA's default palette. Hue 0 is blue.
fn wheel_color(wheel: [u8; 5], hue: usize) -> Rgb {
    // Around a wheel each channel rises, holds, falls and rests, a third of a turn apart.
    const THIRD: usize = HUES_PER_WHEEL / 3;
    let level_at = |position: usize| match position % HUES_PER_WHEEL {
        rising @ 0..4 => wheel[rising],
        4..12 => wheel[4],
        falling @ 12..16 => wheel[16 - falling],
        _ => wheel[0],
    };
    let red = level_at(hue);
    let green = level_at(hue + 2 * THIRD);
    let blue = level_at(hue + THIRD);
    Depth::VGA.color([red, green, blue])
}

/// The default is the VGA's palette in mode 13h.
impl Default for Palette {
    fn default() -> Self {
        Self::vga()
    }
}

impl Index<u8> for Palette {
    type Output = Rgb;

    fn index(&self, index: u8) -> &Rgb {
        self.colors().get(usize::from(index)).unwrap_or(&Rgb::BLACK)
    }
}

/// Takes the first 256 colours. If there are none, the palette has a single black entry.
impl FromIterator<Rgb> for Palette {
    fn from_iter<I: IntoIterator<Item = Rgb>>(colors: I) -> Self {
        let mut palette = Self(colors.into_iter().take(MAX_COLORS).collect());
        palette.grow_to_include(0);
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

/// Neighbouring palette entries, with both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(u8, u8)", into = "(u8, u8)")]
pub(crate) struct ColorRange {
    pub first: u8,
    pub last: u8,
}

impl ColorRange {
    /// The range between two entries, which may be given in either order.
    pub fn new(a: u8, b: u8) -> Self {
        Self { first: a.min(b), last: a.max(b) }
    }

    /// The fewest ranges that hold exactly these indices, which must be in ascending order.
    pub fn covering(indices: impl IntoIterator<Item = u8>) -> Vec<Self> {
        let mut ranges: Vec<Self> = Vec::new();
        for index in indices {
            match ranges.last_mut() {
                Some(range) if index - range.last == 1 => range.last = index,
                _ => ranges.push(Self::new(index, index)),
            }
        }
        ranges
    }

    pub fn indices(self) -> RangeInclusive<u8> {
        self.first..=self.last
    }

    /// The indices as `usize`, for slicing a table.
    pub fn as_usize_range(self) -> RangeInclusive<usize> {
        usize::from(self.first)..=usize::from(self.last)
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

/// Writes a range as `3-7`, or as `3` if it has only one entry.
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
    fn the_vga_palette_has_its_well_known_colors() {
        let vga = Palette::vga();
        assert_eq!(vga.len(), 256);
        for (index, levels) in [
            (6, [42, 21, 0]),
            (15, [63, 63, 63]),
            (31, [63, 63, 63]),
            (32, [0, 0, 63]),
            (36, [63, 0, 63]),
            (40, [63, 0, 0]),
            (44, [63, 63, 0]),
            (48, [0, 63, 0]),
            (55, [0, 16, 63]),
            (104, [0, 0, 28]),
            (247, [11, 12, 16]),
            (255, [0, 0, 0]),
        ] {
            assert_eq!(Depth::VGA.levels(vga[index]), levels, "entry {index}");
        }
    }
}
