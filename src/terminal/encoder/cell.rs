//! Cells reduced to what can be seen, so that two that look the same compare equal.

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use super::colors::Inks;
use crate::codec::ansi::{Blocks, Ink, Pen};
use crate::codec::text::is_unprintable;
use crate::ui::canvas::SEE_THROUGH;

/// A character with at most one combining mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glyph {
    base: char,
    mark: Option<char>,
    wide: bool,
    bold: bool,
}

impl Glyph {
    pub fn plain(base: char) -> Self {
        Self { base, mark: None, wide: false, bold: false }
    }

    pub fn thin(self) -> Self {
        Self { bold: false, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content<C> {
    /// Two colours, top and bottom. Spaces and blocks are all this.
    Halves(C, C),
    /// A glyph with its foreground and background.
    Text(Glyph, C, C),
    /// Real pixels show here, over a blank of this colour.
    Image(C),
    /// The right half of a wide glyph.
    Covered,
    /// On the terminal: anything.
    Unknown,
}

/// A cell in the widgets' colours.
pub type Wanted = Content<Color>;
/// A cell in the terminal's colours.
pub type Look = Content<Ink>;

impl<C> Content<C> {
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Text(Glyph { wide: true, .. }, ..))
    }
}

impl From<&Cell> for Wanted {
    fn from(cell: &Cell) -> Self {
        let colored = cell.fg != Color::Reset;
        match cell.symbol() {
            " " => Self::Halves(cell.bg, cell.bg),
            SEE_THROUGH => Self::Image(cell.bg),
            "▄" if colored => Self::Halves(cell.bg, cell.fg),
            "▀" if colored => Self::Halves(cell.fg, cell.bg),
            "█" if colored => Self::Halves(cell.fg, cell.fg),
            symbol => {
                // The last guard: whatever a widget let through is not sent as a control code.
                let mut characters = symbol.chars().filter(|&c| !is_unprintable(c));
                let (base, mark) = (characters.next().unwrap_or('?'), characters.next());
                Self::Text(
                    Glyph {
                        base,
                        mark,
                        wide: symbol.width() > 1,
                        bold: cell.modifier.contains(Modifier::BOLD),
                    },
                    cell.fg,
                    cell.bg,
                )
            }
        }
    }
}

impl Wanted {
    pub const BLANK: Self = Self::Halves(Color::Reset, Color::Reset);

    pub fn colors(&self) -> [Color; 2] {
        match *self {
            Self::Halves(first, second) | Self::Text(_, first, second) => [first, second],
            Self::Image(_) | Self::Covered | Self::Unknown => [Color::Reset; 2],
        }
    }

    pub fn look(&self, inks: &Inks) -> Look {
        match *self {
            Self::Halves(top, bottom) => Look::Halves(inks.of(top), inks.of(bottom)),
            Self::Text(glyph, foreground, background) => {
                Look::Text(glyph, inks.of(foreground), inks.of(background))
            }
            Self::Image(color) => Look::Image(inks.of(color)),
            Self::Covered | Self::Unknown => Look::Covered,
        }
    }
}

impl Look {
    /// Writes the cell, and tells whether the cursor has surely moved by one column.
    pub fn write(self, pen: &mut Pen, blocks: Blocks, out: &mut Vec<u8>) -> bool {
        match self {
            Self::Halves(top, bottom) => {
                pen.halves(out, top, bottom, blocks);
                true
            }
            Self::Text(glyph, foreground, background) => {
                pen.set(out, Some(foreground), Some(background), glyph.bold);
                for c in [glyph.base].into_iter().chain(glyph.mark) {
                    out.extend(c.encode_utf8(&mut [0; 4]).as_bytes());
                }
                !glyph.wide && glyph.mark.is_none()
            }
            Self::Image(_) | Self::Covered | Self::Unknown => false,
        }
    }
}
