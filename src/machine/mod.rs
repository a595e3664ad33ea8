//! 8- and 16-bit machines, and their rules about which colours go together. A machine is a row of
//! [`MACHINES`].

mod survey;

pub use survey::{Fault, Survey};

use crate::color::{hsl, presets};
use crate::picture::{Depth, Palette, Size};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Machine {
    pub name: &'static str,
    pub title: &'static str,
    pub screen: Size,
    /// A pixel's width to its height.
    pub aspect: (u32, u32),
    /// The built-in palette that a picture starts with. Without one, it gets a ramp in each row.
    pub preset: Option<&'static str>,
    /// Of the colours that can be chosen, if any can.
    pub depth: Option<Depth>,
    /// What the rule applies to.
    pub cell: Size,
    pub rule: Rule,
    /// Whether a tile can be shown mirrored, and so serves for its mirror images.
    pub flips: bool,
    pub most_tiles: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// Anything goes.
    None,
    /// Two of 16 colours.
    Two,
    /// Two of them, both bright or both not. Black is either.
    TwoAlike,
    /// Three of 16, and one that the whole picture shares.
    ThreeAndBackground,
    /// One of `count` palettes, each a row of `length` entries.
    Row { length: u8, count: u8, first: First },
}

/// What the first entry of each palette is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum First {
    Color,
    Clear,
    /// The same colour in all of them.
    Backdrop,
}

pub const TILE: Size = Size::fixed(8, 8);

const fn computer(
    name: &'static str,
    title: &'static str,
    (width, height): (u16, u16),
    preset: &'static str,
    rule: Rule,
) -> Machine {
    Machine {
        name,
        title,
        screen: Size::fixed(width, height),
        aspect: (1, 1),
        preset: Some(preset),
        depth: None,
        cell: TILE,
        rule,
        flips: false,
        most_tiles: None,
    }
}

const fn console(
    name: &'static str,
    title: &'static str,
    screen: (u16, u16),
    depth: Depth,
    (count, length, first): (u8, u8, First),
) -> Machine {
    Machine {
        preset: None,
        depth: Some(depth),
        flips: true,
        ..computer(name, title, screen, "", Rule::Row { length, count, first })
    }
}

/// For counting tiles where there are no rules.
pub const ANY: Machine = computer("any", "any machine", (320, 200), "vga", Rule::None);
pub const ZX: Machine = computer("zx", "ZX Spectrum", (256, 192), "zx", Rule::TwoAlike);
pub const C64_HIRES: Machine = computer("c64-hires", "C64 hires", (320, 200), "c64", Rule::Two);
pub const C64_MULTICOLOR: Machine = Machine {
    aspect: (2, 1),
    cell: Size::fixed(4, 8),
    ..computer("c64-multicolor", "C64 multicolour", (160, 200), "c64", Rule::ThreeAndBackground)
};
pub const MSX2: Machine = Machine {
    cell: Size::fixed(8, 1),
    depth: Some(Depth::ST),
    ..computer("msx2", "MSX SCREEN 2", (256, 192), "msx", Rule::Two)
};

#[rustfmt::skip]
pub const MACHINES: &[Machine] = &[
    ZX,
    C64_HIRES,
    C64_MULTICOLOR,
    MSX2,
    computer("gb", "Game Boy", (160, 144), "gameboy", Rule::Row { length: 4, count: 1, first: First::Color }),
    console("gbc", "Game Boy Color", (160, 144), Depth::FIVE, (8, 4, First::Color)),
    Machine {
        cell: Size::fixed(16, 16),
        most_tiles: Some(256),
        ..computer("nes", "NES", (256, 240), "nes", Rule::Row { length: 4, count: 4, first: First::Backdrop })
    },
    console("md", "Mega Drive", (320, 224), Depth::ST, (4, 16, First::Clear)),
    console("snes", "SNES", (256, 224), Depth::FIVE, (8, 16, First::Clear)),
    console("gba", "Game Boy Advance", (240, 160), Depth::FIVE, (16, 16, First::Clear)),
];

impl Machine {
    pub fn named(name: &str) -> Option<&'static Self> {
        MACHINES.iter().find(|machine| machine.name.eq_ignore_ascii_case(name))
    }

    pub fn names() -> Vec<&'static str> {
        MACHINES.iter().map(|machine| machine.name).collect()
    }

    /// The number of its palettes, and the entries of each.
    pub fn rows(&self) -> (usize, usize) {
        match self.rule {
            Rule::Row { length, count, .. } => (count.into(), length.into()),
            Rule::None => (1, 256),
            Rule::TwoAlike => (2, 8),
            Rule::Two | Rule::ThreeAndBackground => (1, 16),
        }
    }

    pub fn colors(&self) -> usize {
        self.rows().0 * self.rows().1
    }

    pub fn has_tiles(&self) -> bool {
        matches!(self.rule, Rule::Row { .. })
    }

    /// The palette that a new picture gets.
    pub fn palette(&self) -> Palette {
        /// Black, then greys, reds, greens and blues, by their numbers on the NES.
        const CHOSEN: [u8; 16] = [15, 0, 16, 48, 15, 6, 22, 39, 15, 10, 26, 42, 15, 2, 18, 33];
        let (count, length) = self.rows();
        let ramp = |index: usize| {
            let (row, step) = (index / length, index % length);
            let saturation = if row == 0 { 0.0 } else { 70.0 };
            let color = hsl::to_rgb([
                (360 * row / count) as f32,
                saturation,
                (90 * step / (length - 1)) as f32,
            ]);
            self.depth.unwrap_or(Depth::FULL).snap(color)
        };
        match self.preset.and_then(presets::named) {
            Some(all) if all.len() > self.colors() => {
                CHOSEN.iter().map(|&index| all[index]).collect()
            }
            Some(all) => all,
            None => (0..self.colors()).map(ramp).collect(),
        }
    }
}
