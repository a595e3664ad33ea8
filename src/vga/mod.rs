//! The 60 video modes of GrafX2: their sizes, how each is set up, and its timing.

mod crtc;

use std::fmt;

pub(crate) use crtc::RegisterTable;

use crate::picture::{Document, Size};

/// A plain VGA has a mode for each of these widths with each of [`VGA_HEIGHTS`].
const VGA_WIDTHS: [u16; 3] = [320, 360, 400];
const VGA_HEIGHTS: [u16; 15] =
    [200, 224, 240, 256, 270, 282, 300, 360, 400, 448, 480, 512, 540, 564, 600];
/// The heights of the VESA modes that are 640 pixels wide.
const HEIGHTS_AT_640: [u16; 13] = [224, 240, 256, 270, 300, 350, 400, 448, 480, 512, 540, 564, 600];
const LARGE_VESA_SIZES: [Size; 2] = [Size::fixed(800, 600), Size::fixed(1024, 768)];

/// A 256-colour video mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode(Size);

/// How a mode is set up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// BIOS mode 13h.
    Mcga,
    /// Mode 13h unchained into four planes, with other timings.
    ModeX,
    /// A standard VESA mode.
    Vesa,
    /// A VESA mode with its height changed through the CRTC.
    ExtendedVesa,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Mcga => "MCGA",
            Self::ModeX => "Mode X",
            Self::Vesa => "VESA",
            Self::ExtendedVesa => "Xtd-VESA",
        })
    }
}

impl Mode {
    /// Every mode, by width and then by height.
    pub fn all() -> impl Iterator<Item = Self> {
        let vga_sizes_at = |width| VGA_HEIGHTS.map(|height| Size::fixed(width, height));
        let vga_sizes = VGA_WIDTHS.into_iter().flat_map(vga_sizes_at);
        let sizes_at_640 = HEIGHTS_AT_640.map(|height| Size::fixed(640, height));
        vga_sizes.chain(sizes_at_640).chain(LARGE_VESA_SIZES).map(Self)
    }

    /// The mode of exactly this size.
    pub fn find(size: Size) -> Option<Self> {
        Self::all().find(|mode| mode.size() == size)
    }

    /// The mode that a picture fills, or else the one that it was made in.
    pub(crate) fn of(document: &Document) -> Option<Self> {
        if let Some(mode) = Self::find(document.size()) {
            return Some(mode);
        }
        let (width, height) = document.meta.screen?;
        let screen = Size::new(width.into(), height.into()).ok()?;
        Self::find(screen)
    }

    /// The screen size to store in the metadata of a picture, if it fills a video mode.
    pub(crate) fn screen_of(size: Size) -> Option<(u16, u16)> {
        let screen = Self::find(size)?.size();
        Some((screen.width() as u16, screen.height() as u16))
    }

    /// The size in pixels.
    pub fn size(self) -> Size {
        self.0
    }

    /// How the mode is set up.
    pub fn kind(self) -> Kind {
        match (self.size().width(), self.size().height()) {
            (320, 200) => Kind::Mcga,
            (..640, _) => Kind::ModeX,
            (640, 400 | 480) | (800.., _) => Kind::Vesa,
            _ => Kind::ExtendedVesa,
        }
    }

    /// The number of the VESA mode to set, or `None` for a mode of the plain VGA. An extended mode
    /// sets that mode first, and then changes its height.
    pub fn vesa_number(self) -> Option<u16> {
        match (self.size().width(), self.size().height()) {
            (..640, _) => None,
            (640, 400) => Some(0x100),
            (640, _) => Some(0x101),
            (800, _) => Some(0x103),
            _ => Some(0x105),
        }
    }

    /// The ratio of a pixel's width to its height, in lowest terms, when the mode fills a 4:3
    /// screen.
    pub fn pixel_aspect(self) -> (u32, u32) {
        let pixel_width = 4 * self.size().height();
        let pixel_height = 3 * self.size().width();
        let divisor = greatest_common_divisor(pixel_width, pixel_height);
        (pixel_width / divisor, pixel_height / divisor)
    }

    /// The frames per second, or `None` if that depends on the card. An extended VESA mode is
    /// assumed to have the VGA's line timing.
    pub fn refresh_rate(self) -> Option<f64> {
        let table = match self.kind() {
            Kind::Mcga => RegisterTable::mode_13h(),
            _ => RegisterTable::of(self)?,
        };
        table.refresh_rate()
    }

    /// Describes the mode for the user, as lines that each have a label and a value. A line that
    /// continues the one before has an empty label.
    pub(crate) fn describe(self) -> Vec<(&'static str, String)> {
        let mut lines = vec![("Kind", self.kind().to_string())];
        if let Some(number) = self.vesa_number() {
            lines.push(("VESA number", format!("{number:X}h")));
        }
        let (pixel_width, pixel_height) = self.pixel_aspect();
        lines.push(("Pixel aspect", format!("{pixel_width}:{pixel_height}")));
        lines.push(("Video memory", format!("{} bytes", self.size().area())));
        lines.push(("Refresh rate", self.describe_refresh_rate()));
        if let Some(table) = RegisterTable::of(self) {
            lines.extend(describe_registers(&table));
        }
        lines
    }

    fn describe_refresh_rate(self) -> String {
        match (self.refresh_rate(), self.kind()) {
            (Some(rate), Kind::ExtendedVesa) => format!("about {rate:.0} Hz"),
            (Some(rate), _) => format!("{rate:.1} Hz"),
            (None, Kind::Vesa) => "set by the card".into(),
            (None, _) => "unknown: external clock".into(),
        }
    }
}

/// The lines of a mode's description that list its register values.
fn describe_registers(table: &RegisterTable) -> Vec<(&'static str, String)> {
    const REGISTERS_PER_LINE: usize = 4;

    let misc_output = match table.misc_output {
        0 => "unchanged".into(),
        value => format!("{value:02X}h"),
    };
    let mut lines = vec![("Misc output", misc_output)];

    for (line_number, registers) in table.registers.chunks(REGISTERS_PER_LINE).enumerate() {
        let label = if line_number == 0 { "CRTC" } else { "" };
        let assignments: Vec<String> =
            registers.iter().map(|(index, value)| format!("{index:02X}={value:02X}")).collect();
        lines.push((label, assignments.join(" ")));
    }
    lines
}

fn greatest_common_divisor(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_sixty_modes_of_four_kinds() {
        let count = |kind| Mode::all().filter(|mode| mode.kind() == kind).count();
        assert_eq!(count(Kind::Mcga), 1);
        assert_eq!(count(Kind::ModeX), 44);
        assert_eq!(count(Kind::Vesa), 4);
        assert_eq!(count(Kind::ExtendedVesa), 11);
    }

    #[test]
    fn pixels_fill_a_four_to_three_screen() {
        let aspect = |size: &str| Mode::find(size.parse().unwrap()).unwrap().pixel_aspect();
        assert_eq!(aspect("320x200"), (5, 6));
        assert_eq!(aspect("320x240"), (1, 1));
        assert_eq!(aspect("320x400"), (5, 3));
        assert_eq!(aspect("640x256"), (8, 15));
    }
}
