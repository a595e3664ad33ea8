//! 8- and 16-bit machines, and their rules about which colours go together.
//!
//! Each machine is an entry of [`MACHINES`]. A [`Survey`] finds where a picture breaks its rules.

mod cells;
mod grid;
mod survey;
mod tiles;

#[cfg(test)]
mod tests;

pub use survey::{Fault, Survey};

use crate::color::{hsl, presets};
use crate::picture::{Depth, Palette, PixelAspect, Rgb, Size};

/// A machine's screen and colours, and the limits on what it can show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Machine {
    /// The short name that commands and flags take.
    pub name: &'static str,
    /// The name that the user is shown.
    pub title: &'static str,
    pub screen: Size,
    /// The ratio of a pixel's width to its height.
    pub aspect: PixelAspect,
    /// The built-in palette that a new picture starts with. Without one, it gets a ramp in each
    /// row of its palette.
    pub preset: Option<&'static str>,
    /// Bits per colour channel, or `None` if the colours are fixed.
    pub depth: Option<Depth>,
    /// The size of the cells that `rule` applies to.
    pub cell: Size,
    pub rule: Rule,
    /// Whether a tile can be shown mirrored, so that its mirror images need no tiles of their own.
    pub can_flip_tiles: bool,
    /// How many different tiles a picture may have, or `None` if there is no limit.
    pub max_tiles: Option<usize>,
}

/// Which colours a machine can show together in one cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// Any colours at all.
    None,
    /// Two of the 16 colours.
    TwoColors,
    /// Two of the 16 colours, which are both bright or both normal. Black counts as either.
    TwoOfSameBrightness,
    /// Three of the 16 colours, and a background colour that the whole picture shares.
    ThreeAndBackground,
    /// The colours of one of the machine's `count` palettes. Each of those is a row of `length`
    /// entries in the picture's palette.
    OnePalette { length: u8, count: u8, first: FirstEntry },
}

/// What the first entry of each of a machine's palettes is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FirstEntry {
    /// A colour like any other.
    Color,
    /// Transparent.
    Clear,
    /// The backdrop, which is the same colour in all the palettes.
    Backdrop,
}

/// The size of a tile, which is the same on all machines.
pub const TILE: Size = Size::fixed(8, 8);

/// A machine without rules, for counting tiles. The real machines say how they differ from it.
pub const ANY: Machine = Machine {
    name: "any",
    title: "any machine",
    screen: Size::MCGA,
    aspect: PixelAspect::SQUARE,
    preset: Some("vga"),
    depth: None,
    cell: TILE,
    rule: Rule::None,
    can_flip_tiles: false,
    max_tiles: None,
};

/// What the consoles with colours that can be chosen freely have in common.
const RGB_CONSOLE: Machine = Machine { preset: None, can_flip_tiles: true, ..ANY };

pub const ZX: Machine = Machine {
    name: "zx",
    title: "ZX Spectrum",
    screen: Size::fixed(256, 192),
    preset: Some("zx"),
    rule: Rule::TwoOfSameBrightness,
    ..ANY
};

pub const C64_HIRES: Machine = Machine {
    name: "c64-hires",
    title: "C64 hires",
    screen: Size::fixed(320, 200),
    preset: Some("c64"),
    rule: Rule::TwoColors,
    ..ANY
};

pub const C64_MULTICOLOR: Machine = Machine {
    name: "c64-multicolor",
    title: "C64 multicolour",
    screen: Size::fixed(160, 200),
    aspect: PixelAspect { width: 2, height: 1 },
    preset: Some("c64"),
    cell: Size::fixed(4, 8),
    rule: Rule::ThreeAndBackground,
    ..ANY
};

pub const MSX2: Machine = Machine {
    name: "msx2",
    title: "MSX SCREEN 2",
    screen: Size::fixed(256, 192),
    preset: Some("msx"),
    depth: Some(Depth::ST),
    cell: Size::fixed(8, 1),
    rule: Rule::TwoColors,
    ..ANY
};

/// Every machine that the user can choose.
pub const MACHINES: &[Machine] = &[
    ZX,
    C64_HIRES,
    C64_MULTICOLOR,
    MSX2,
    Machine {
        name: "gb",
        title: "Game Boy",
        screen: Size::fixed(160, 144),
        preset: Some("gameboy"),
        rule: Rule::OnePalette { count: 1, length: 4, first: FirstEntry::Color },
        ..ANY
    },
    Machine {
        name: "gbc",
        title: "Game Boy Color",
        screen: Size::fixed(160, 144),
        depth: Some(Depth::FIVE_BITS),
        rule: Rule::OnePalette { count: 8, length: 4, first: FirstEntry::Color },
        ..RGB_CONSOLE
    },
    Machine {
        name: "nes",
        title: "NES",
        screen: Size::fixed(256, 240),
        preset: Some("nes"),
        cell: Size::fixed(16, 16),
        rule: Rule::OnePalette { count: 4, length: 4, first: FirstEntry::Backdrop },
        max_tiles: Some(256),
        ..ANY
    },
    Machine {
        name: "md",
        title: "Mega Drive",
        screen: Size::fixed(320, 224),
        depth: Some(Depth::ST),
        rule: Rule::OnePalette { count: 4, length: 16, first: FirstEntry::Clear },
        ..RGB_CONSOLE
    },
    Machine {
        name: "snes",
        title: "SNES",
        screen: Size::fixed(256, 224),
        depth: Some(Depth::FIVE_BITS),
        rule: Rule::OnePalette { count: 8, length: 16, first: FirstEntry::Clear },
        ..RGB_CONSOLE
    },
    Machine {
        name: "gba",
        title: "Game Boy Advance",
        screen: Size::fixed(240, 160),
        depth: Some(Depth::FIVE_BITS),
        rule: Rule::OnePalette { count: 16, length: 16, first: FirstEntry::Clear },
        ..RGB_CONSOLE
    },
];

/// The palettes that a new NES picture starts with, by the numbers of the NES's colours. Each has
/// black, and then greys, reds, greens or blues.
const NES_STARTING_PALETTES: [[u8; 4]; 4] =
    [[15, 0, 16, 48], [15, 6, 22, 39], [15, 10, 26, 42], [15, 2, 18, 33]];

impl Machine {
    /// The machine with this short name, in upper or lower case.
    pub fn named(name: &str) -> Option<&'static Self> {
        MACHINES.iter().find(|machine| machine.name.eq_ignore_ascii_case(name))
    }

    /// The short names of all machines.
    pub fn names() -> Vec<&'static str> {
        MACHINES.iter().map(|machine| machine.name).collect()
    }

    /// How the picture's palette is divided: the number of rows, and the entries in each row.
    pub fn palette_layout(&self) -> (usize, usize) {
        match self.rule {
            Rule::None => (1, 256),
            Rule::TwoColors | Rule::ThreeAndBackground => (1, 16),
            Rule::TwoOfSameBrightness => (2, 8),
            Rule::OnePalette { count, length, .. } => (count.into(), length.into()),
        }
    }

    /// How many palette entries the machine can use.
    pub fn color_count(&self) -> usize {
        let (row_count, row_length) = self.palette_layout();
        row_count * row_length
    }

    /// Whether the machine builds its screen from tiles.
    pub fn has_tiles(&self) -> bool {
        matches!(self.rule, Rule::OnePalette { .. })
    }

    /// The palette that a new picture gets.
    pub fn palette(&self) -> Palette {
        let Some(preset) = self.preset.and_then(presets::by_name) else {
            return (0..self.color_count()).map(|index| self.ramp_color(index)).collect();
        };
        // Only the NES has more colours to choose from than it can use at once.
        if preset.len() > self.color_count() {
            let numbers = NES_STARTING_PALETTES.as_flattened();
            return numbers.iter().map(|&number| preset[number]).collect();
        }
        preset
    }

    /// One entry of a palette in which each row is a ramp from black to a light colour. The first
    /// row is grey, and the hues of the others are spread around the colour wheel.
    fn ramp_color(&self, index: usize) -> Rgb {
        let (row_count, row_length) = self.palette_layout();
        let row = index / row_length;
        let step = index % row_length;

        let hue = (360 * row / row_count) as f32;
        let saturation = if row == 0 { 0.0 } else { 70.0 };
        let lightness = (90 * step / (row_length - 1)) as f32;
        let color = hsl::to_rgb([hue, saturation, lightness]);
        self.depth.unwrap_or(Depth::FULL).snap(color)
    }
}
