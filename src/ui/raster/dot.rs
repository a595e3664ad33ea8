//! The colour of one dot of the screen.

use ratatui::style::Color;

use crate::picture::Rgb;
use crate::ui::{Dac, theme};

/// What a dot shows: an RGB colour, an entry of the picture's palette, or no paint.
///
/// This is an enum packed by hand, with the kind in the top byte. An RGB dot is plain `0xRRGGBB`,
/// so it is a pixel of a surface without any conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dot(u32);

const KIND_MASK: u32 = 0xFF << 24;
const KIND_RGB: u32 = 0;
const KIND_INDEXED: u32 = 1 << 24;
const KIND_CLEAR: u32 = 2 << 24;
const KIND_OUTSIDE: u32 = 3 << 24;

impl Dot {
    /// A transparent pixel.
    pub const CLEAR: Self = Self(KIND_CLEAR);
    /// A dot that is beyond the picture's edge.
    pub const OUTSIDE: Self = Self(KIND_OUTSIDE);

    /// A dot that shows an entry of the picture's palette.
    pub fn indexed(index: u8) -> Self {
        Self(KIND_INDEXED | u32::from(index))
    }

    /// The dot's colour, or `None` if it is clear or outside the picture.
    pub fn color(self, dac: &Dac) -> Option<Rgb> {
        match self.kind() {
            KIND_RGB => Some(Rgb::hex(self.0)),
            KIND_INDEXED => Some(dac[usize::from(self.index())]),
            _ => None,
        }
    }

    /// Like [`Self::color`], but for a cell. An index is left for the terminal layer to look up.
    pub(super) fn cell_color(self) -> Option<Color> {
        match self.kind() {
            KIND_RGB => Some(theme::color(Rgb::hex(self.0))),
            KIND_INDEXED => Some(Color::Indexed(self.index())),
            _ => None,
        }
    }

    pub(super) fn is_rgb(self) -> bool {
        self.kind() == KIND_RGB
    }

    /// Whether each of the dots is an RGB colour.
    pub(super) fn are_all_rgb(dots: &[Self]) -> bool {
        // A loop that has no early exit can be vectorised.
        let mut all_bits = 0;
        for dot in dots {
            all_bits |= dot.0;
        }
        all_bits & KIND_MASK == KIND_RGB
    }

    /// The colour of an RGB dot, as `0xRRGGBB`.
    pub(super) fn to_hex(self) -> u32 {
        self.0
    }

    fn kind(self) -> u32 {
        self.0 & KIND_MASK
    }

    /// The palette index of an indexed dot.
    fn index(self) -> u8 {
        self.0 as u8
    }
}

impl From<Rgb> for Dot {
    fn from(color: Rgb) -> Self {
        Self(color.to_hex())
    }
}
