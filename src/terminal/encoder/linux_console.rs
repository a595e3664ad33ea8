//! Adapting cells to the Linux console, which has 16 colours. The eight bright ones can only be
//! used in the foreground.

use std::ops::Range;

use ratatui::style::Color;

use super::cell::{CellGlyph, TerminalCell, WidgetCell};
use super::standard_colors::squared_distance;
use crate::codec::ansi::TerminalColor;
use crate::picture::Rgb;

/// The console's colours, as `0xRRGGBB`.
const PALETTE: [u32; 16] = [
    0x000000, 0xAA0000, 0x00AA00, 0xAA5500, 0x0000AA, 0xAA00AA, 0x00AAAA, 0xAAAAAA, 0x555555,
    0xFF5555, 0x55FF55, 0xFFFF55, 0x5555FF, 0xFF55FF, 0x55FFFF, 0xFFFFFF,
];
const FOREGROUNDS: Range<u8> = 0..16;
const BACKGROUNDS: Range<u8> = 0..8;
const BLACK: u8 = 0;
const LIGHT_GRAY: u8 = 7;

/// An entry of the console's palette, and how far it is from the colour that it stands in for.
#[derive(Clone, Copy, Default)]
struct Match {
    entry: u8,
    error: u32,
}

/// Converts a cell to the console's colours. `drawn` is the same cell as its widget drew it.
pub fn adapt(cell: TerminalCell, drawn: &WidgetCell) -> TerminalCell {
    let is_part_of_picture = matches!(drawn.colors(), [Color::Indexed(_), _]);
    match cell {
        TerminalCell::Text { glyph, foreground, background } => {
            adapt_text(glyph, foreground, background)
        }
        // The blank cells of a panel have to match the background of its text.
        TerminalCell::Halves { top, bottom } if top == bottom && !is_part_of_picture => {
            text_cell(CellGlyph::plain(' '), LIGHT_GRAY, nearest(top, BACKGROUNDS).entry)
        }
        TerminalCell::Halves { top, bottom } => adapt_pixels(top, bottom),
        other => other,
    }
}

fn adapt_text(
    glyph: CellGlyph,
    foreground: TerminalColor,
    background: TerminalColor,
) -> TerminalCell {
    let background = nearest(background, BACKGROUNDS).entry;
    let legible_foregrounds = FOREGROUNDS.filter(|&entry| entry != background);
    let foreground = nearest(foreground, legible_foregrounds).entry;
    // The console shows bold text in another colour.
    text_cell(glyph.without_bold(), foreground, background)
}

/// Only one of a cell's two pixels can be the foreground. This chooses the block character that
/// leaves the smaller error.
fn adapt_pixels(top: TerminalColor, bottom: TerminalColor) -> TerminalCell {
    let top_as_foreground = nearest(top, FOREGROUNDS);
    let bottom_as_foreground = nearest(bottom, FOREGROUNDS);
    if top_as_foreground.entry == bottom_as_foreground.entry {
        return text_cell(CellGlyph::plain('█'), top_as_foreground.entry, BLACK);
    }

    let top_as_background = nearest(top, BACKGROUNDS);
    let bottom_as_background = nearest(bottom, BACKGROUNDS);
    let upper_block_error = top_as_foreground.error + bottom_as_background.error;
    let lower_block_error = bottom_as_foreground.error + top_as_background.error;
    if upper_block_error < lower_block_error {
        text_cell(CellGlyph::plain('▀'), top_as_foreground.entry, bottom_as_background.entry)
    } else {
        text_cell(CellGlyph::plain('▄'), bottom_as_foreground.entry, top_as_background.entry)
    }
}

/// The nearest to a colour among some entries. The terminal's default colour counts as black.
fn nearest(color: TerminalColor, entries: impl Iterator<Item = u8>) -> Match {
    let rgb = match color {
        TerminalColor::Rgb(rgb) => rgb,
        _ => Rgb::BLACK,
    };
    let matches = entries.map(|entry| {
        let entry_color = Rgb::hex(PALETTE[usize::from(entry)]);
        Match { entry, error: squared_distance(rgb, entry_color) }
    });
    matches.min_by_key(|candidate| candidate.error).unwrap_or_default()
}

fn text_cell(glyph: CellGlyph, foreground: u8, background: u8) -> TerminalCell {
    TerminalCell::Text {
        glyph,
        foreground: TerminalColor::Slot(foreground),
        background: TerminalColor::Slot(background),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLUE: u8 = 4;
    const YELLOW: u8 = 11;
    const WHITE: u8 = 15;

    /// Adapts a cell of the picture whose pixels have these colours.
    fn adapted(top: u32, bottom: u32) -> TerminalCell {
        let drawn = WidgetCell::Halves { top: Color::Indexed(0), bottom: Color::Indexed(1) };
        let top = TerminalColor::Rgb(Rgb::hex(top));
        let bottom = TerminalColor::Rgb(Rgb::hex(bottom));
        adapt(TerminalCell::Halves { top, bottom }, &drawn)
    }

    #[test]
    fn a_bright_half_is_the_foreground() {
        assert_eq!(adapted(0xFFFFFF, 0x0000A0), text_cell(CellGlyph::plain('▀'), WHITE, BLUE));
        assert_eq!(adapted(0x0000A0, 0xFFFF50), text_cell(CellGlyph::plain('▄'), YELLOW, BLUE));
        assert_eq!(adapted(0xFFFFFF, 0xF0F0F0), text_cell(CellGlyph::plain('█'), WHITE, BLACK));
    }
}
