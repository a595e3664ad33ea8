//! GrafX2's 60 video modes.

mod crtc;

use std::fmt;

pub(crate) use crtc::Table;

use crate::picture::{Document, Size};

const VGA_WIDTHS: [u16; 3] = [320, 360, 400];
const VGA_HEIGHTS: [u16; 15] =
    [200, 224, 240, 256, 270, 282, 300, 360, 400, 448, 480, 512, 540, 564, 600];
const HEIGHTS_AT_640: [u16; 13] = [224, 240, 256, 270, 300, 350, 400, 448, 480, 512, 540, 564, 600];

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
    /// The screen size to store for a picture that fills a video mode.
    pub(crate) fn screen_of(size: Size) -> Option<(u16, u16)> {
        Self::find(size).map(|_| (size.width() as u16, size.height() as u16))
    }

    /// Every mode, by width and then by height.
    pub fn all() -> impl Iterator<Item = Self> {
        let vga =
            VGA_WIDTHS.into_iter().flat_map(|width| VGA_HEIGHTS.map(|height| (width, height)));
        let vesa =
            HEIGHTS_AT_640.map(|height| (640, height)).into_iter().chain([(800, 600), (1024, 768)]);
        vga.chain(vesa).map(|(width, height)| Self(Size::fixed(width, height)))
    }

    /// The mode of exactly this size.
    pub fn find(size: Size) -> Option<Self> {
        Self::all().find(|mode| mode.0 == size)
    }

    /// The mode that a picture fills, or else the one that it was made in.
    pub(crate) fn of(document: &Document) -> Option<Self> {
        let screen = || {
            Self::find(
                document
                    .meta
                    .screen
                    .and_then(|(width, height)| Size::new(width.into(), height.into()).ok())?,
            )
        };
        Self::find(document.size()).or_else(screen)
    }

    /// The size in pixels.
    pub fn size(self) -> Size {
        self.0
    }

    /// How the mode is set up.
    pub fn kind(self) -> Kind {
        match self.0.signed() {
            (320, 200) => Kind::Mcga,
            (..640, _) => Kind::ModeX,
            (640, 400 | 480) | (800.., _) => Kind::Vesa,
            _ => Kind::ExtendedVesa,
        }
    }

    /// The VESA mode to set; an extended mode then changes its height.
    pub fn vesa_number(self) -> Option<u16> {
        match self.0.signed() {
            (..640, _) => None,
            (640, 400) => Some(0x100),
            (640, _) => Some(0x101),
            (800, _) => Some(0x103),
            _ => Some(0x105),
        }
    }

    /// A pixel's width to its height, in lowest terms, when the mode fills a 4:3 screen.
    pub fn pixel_aspect(self) -> (u32, u32) {
        let (wide, tall) = (4 * self.0.height(), 3 * self.0.width());
        let (mut divisor, mut rest) = (wide, tall);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        (wide / divisor, tall / divisor)
    }

    /// Frames a second, unless that depends on the card. An extended VESA mode is taken to
    /// have the VGA's line timing.
    pub fn refresh_rate(self) -> Option<f64> {
        if self.kind() == Kind::Mcga { Some(Table::unchanged()) } else { Table::of(self) }?
            .refresh_rate()
    }

    /// What there is to say about the mode, as names and values.
    pub(crate) fn facts(self) -> Vec<(&'static str, String)> {
        let (wide, tall) = self.pixel_aspect();
        let mut facts = vec![("Kind", self.kind().to_string())];
        facts.extend(self.vesa_number().map(|number| ("VESA number", format!("{number:X}h"))));
        facts.push(("Pixel aspect", format!("{wide}:{tall}")));
        facts.push(("Video memory", format!("{} bytes", self.0.area())));
        facts.push((
            "Refresh rate",
            match self.refresh_rate() {
                Some(rate) if self.kind() == Kind::ExtendedVesa => format!("about {rate:.0} Hz"),
                Some(rate) => format!("{rate:.1} Hz"),
                None if self.kind() == Kind::Vesa => "set by the card".into(),
                None => "unknown: external clock".into(),
            },
        ));
        if let Some(table) = Table::of(self) {
            facts.push((
                "Misc output",
                if table.misc == 0 { "unchanged".into() } else { format!("{:02X}h", table.misc) },
            ));
            let pairs: Vec<String> = table
                .registers
                .iter()
                .map(|(index, value)| format!("{index:02X}={value:02X}"))
                .collect();
            facts.extend(
                pairs
                    .chunks(4)
                    .enumerate()
                    .map(|(line, pairs)| (if line == 0 { "CRTC" } else { "" }, pairs.join(" "))),
            );
        }
        facts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn there_are_sixty_modes_of_four_kinds() {
        let count = |kind| Mode::all().filter(|mode| mode.kind() == kind).count();
        assert_eq!(
            [Kind::Mcga, Kind::ModeX, Kind::Vesa, Kind::ExtendedVesa].map(count),
            [1, 44, 4, 11]
        );
    }

    #[test]
    fn pixels_fill_a_four_to_three_screen() {
        let aspect = |text: &str| Mode::find(text.parse().unwrap()).unwrap().pixel_aspect();
        assert_eq!(
            ["320x200", "320x240", "320x400", "640x256"].map(aspect),
            [(5, 6), (1, 1), (5, 3), (8, 15)]
        );
    }
}
