//! Cells reduced to what can be seen, so that two that look the same compare equal.

use ratatui::buffer::Cell;
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use crate::codec::ansi::{Attributes, Blocks, Pen, TerminalColor};
use crate::codec::text::is_unprintable;
use crate::ui::canvas::SEE_THROUGH;

/// A character with at most one combining mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CellGlyph {
    base: char,
    combining_mark: Option<char>,
    /// Whether the glyph takes up two columns.
    is_wide: bool,
    is_bold: bool,
}

impl CellGlyph {
    /// A character of one column that is not bold.
    pub fn plain(base: char) -> Self {
        Self { base, combining_mark: None, is_wide: false, is_bold: false }
    }

    pub fn without_bold(self) -> Self {
        Self { is_bold: false, ..self }
    }

    fn from_cell(cell: &Cell) -> Self {
        // This is the last guard: whatever a widget has let through is not sent as a control code.
        let mut characters = cell.symbol().chars().filter(|&c| !is_unprintable(c));
        let base = characters.next().unwrap_or('?');
        let combining_mark = characters.next();
        Self {
            base,
            combining_mark,
            is_wide: cell.symbol().width() > 1,
            is_bold: cell.modifier.contains(Modifier::BOLD),
        }
    }

    fn write(self, out: &mut Vec<u8>) {
        let mut buffer = [0; 4];
        out.extend(self.base.encode_utf8(&mut buffer).as_bytes());
        if let Some(mark) = self.combining_mark {
            out.extend(mark.encode_utf8(&mut buffer).as_bytes());
        }
    }
}

/// What can be seen in a cell, in colours of the type `C`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellContent<C> {
    /// One colour above another. Spaces, half blocks and full blocks are all stored as this.
    Halves {
        top: C,
        bottom: C,
    },
    Text {
        glyph: CellGlyph,
        foreground: C,
        background: C,
    },
    /// Real pixels show here, over a blank cell.
    Image {
        background: C,
    },
    /// The right half of a wide glyph.
    Covered,
    /// The terminal may be showing anything here.
    Unknown,
}

/// A cell in the widgets' colours, where an index stands for an entry of the picture's palette.
pub type WidgetCell = CellContent<Color>;
/// A cell in the colours that the terminal is sent.
pub type TerminalCell = CellContent<TerminalColor>;

impl<C> CellContent<C> {
    /// Whether this is a glyph that also covers the cell to its right.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Text { glyph, .. } if glyph.is_wide)
    }
}

impl From<&Cell> for WidgetCell {
    fn from(cell: &Cell) -> Self {
        // In `Halves`, the default colour means the default background. So a block in the default
        // foreground has to stay text.
        let has_foreground = cell.fg != Color::Reset;
        match cell.symbol() {
            " " => Self::Halves { top: cell.bg, bottom: cell.bg },
            SEE_THROUGH => Self::Image { background: cell.bg },
            "▄" if has_foreground => Self::Halves { top: cell.bg, bottom: cell.fg },
            "▀" if has_foreground => Self::Halves { top: cell.fg, bottom: cell.bg },
            "█" if has_foreground => Self::Halves { top: cell.fg, bottom: cell.fg },
            _ => Self::Text {
                glyph: CellGlyph::from_cell(cell),
                foreground: cell.fg,
                background: cell.bg,
            },
        }
    }
}

impl WidgetCell {
    pub const BLANK: Self = Self::Halves { top: Color::Reset, bottom: Color::Reset };

    /// The two colours that the cell is written with. Both are `Color::Reset` if it has none.
    pub fn colors(&self) -> [Color; 2] {
        match *self {
            Self::Halves { top, bottom } => [top, bottom],
            Self::Text { foreground, background, .. } => [foreground, background],
            Self::Image { .. } | Self::Covered | Self::Unknown => [Color::Reset; 2],
        }
    }

    /// The same cell, with each colour converted by `convert`.
    pub fn to_terminal(self, convert: impl Fn(Color) -> TerminalColor) -> TerminalCell {
        match self {
            Self::Halves { top, bottom } => {
                TerminalCell::Halves { top: convert(top), bottom: convert(bottom) }
            }
            Self::Text { glyph, foreground, background } => TerminalCell::Text {
                glyph,
                foreground: convert(foreground),
                background: convert(background),
            },
            Self::Image { background } => TerminalCell::Image { background: convert(background) },
            Self::Covered | Self::Unknown => TerminalCell::Covered,
        }
    }
}

impl TerminalCell {
    /// Writes the cell's character, after those of its colours that the pen does not have yet.
    pub fn write(self, pen: &mut Pen, blocks: Blocks, out: &mut Vec<u8>) {
        match self {
            Self::Halves { top, bottom } => pen.write_half_blocks(out, top, bottom, blocks),
            Self::Text { glyph, foreground, background } => {
                let attributes = Attributes {
                    foreground: Some(foreground),
                    background: Some(background),
                    bold: glyph.is_bold,
                };
                pen.set_attributes(out, attributes);
                glyph.write(out);
            }
            Self::Image { .. } | Self::Covered | Self::Unknown => {}
        }
    }

    /// Whether writing the cell moves the cursor by exactly one column in every terminal.
    pub fn advances_one_column(self) -> bool {
        match self {
            Self::Halves { .. } => true,
            Self::Text { glyph, .. } => !glyph.is_wide && glyph.combining_mark.is_none(),
            Self::Image { .. } | Self::Covered | Self::Unknown => false,
        }
    }
}

/// How many cells differ between two equally long parts of a screen.
pub fn count_differences(first: &[TerminalCell], second: &[TerminalCell]) -> usize {
    first.iter().zip(second).filter(|(first, second)| first != second).count()
}
