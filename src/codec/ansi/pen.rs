//! Writing coloured cells in few bytes, by keeping track of the colours that the terminal has set.
//!
//! Colours and boldness are set with an SGR sequence (Select Graphic Rendition): `ESC [`, then
//! numbers separated by `;`, then `m`.

use crate::picture::Rgb;

/// A colour, in one of the forms in which a terminal can be given one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TerminalColor {
    /// The terminal's own foreground or background.
    #[default]
    Default,
    /// An entry of the terminal's palette.
    Slot(u8),
    /// A truecolor value.
    Rgb(Rgb),
}

/// Which characters are used to show two pixels in a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Blocks {
    /// Only ▄, which has the fewest gaps across fonts
    #[default]
    Lower,
    /// Only ▀
    Upper,
    /// Whichever needs the fewest bytes; seams show where the cell height is odd
    Mixed,
}

const SGR_START: &[u8] = b"\x1b[";
const SGR_BOLD: u8 = 1;
const SGR_NOT_BOLD: u8 = 22;
/// After [`ColorCodes::extended`], says that an entry of the terminal's palette follows.
const SGR_INDEXED: u8 = 5;
/// After [`ColorCodes::extended`], says that red, green and blue follow.
const SGR_RGB: u8 = 2;

/// The SGR numbers that set either the foreground or the background.
struct ColorCodes {
    /// The first of eight numbers for the palette entries 0 to 7.
    basic: u8,
    /// The first of eight numbers for the palette entries 8 to 15.
    bright: u8,
    /// Starts any other colour, which further numbers then give.
    extended: u8,
    /// Goes back to the terminal's own colour.
    default: u8,
}

const FOREGROUND: ColorCodes = ColorCodes { basic: 30, bright: 90, extended: 38, default: 39 };
const BACKGROUND: ColorCodes = ColorCodes { basic: 40, bright: 100, extended: 48, default: 49 };

/// One way to draw a cell: a character, and the colours that it needs. A colour that the character
/// does not show is `None`.
#[derive(Clone, Copy)]
struct BlockCell {
    symbol: &'static str,
    foreground: Option<TerminalColor>,
    background: Option<TerminalColor>,
}

impl BlockCell {
    fn space(color: TerminalColor) -> Self {
        Self { symbol: " ", foreground: None, background: Some(color) }
    }

    fn full_block(color: TerminalColor) -> Self {
        Self { symbol: "█", foreground: Some(color), background: None }
    }

    fn lower_half(top: TerminalColor, bottom: TerminalColor) -> Self {
        Self { symbol: "▄", foreground: Some(bottom), background: Some(top) }
    }

    fn upper_half(top: TerminalColor, bottom: TerminalColor) -> Self {
        Self { symbol: "▀", foreground: Some(top), background: Some(bottom) }
    }
}

/// The attributes that a cell needs. A colour of `None` does not matter, and so stays as it is.
#[derive(Clone, Copy, Default)]
pub struct Attributes {
    pub foreground: Option<TerminalColor>,
    pub background: Option<TerminalColor>,
    pub bold: bool,
}

/// The attributes with which the terminal will write next. A new pen assumes the defaults.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pen {
    foreground: TerminalColor,
    background: TerminalColor,
    bold: bool,
}

impl Pen {
    /// Writes a cell that shows `top` above `bottom`. For either, [`TerminalColor::Default`]
    /// means the terminal's background.
    pub fn write_half_blocks(
        &mut self,
        out: &mut Vec<u8>,
        top: TerminalColor,
        bottom: TerminalColor,
        blocks: Blocks,
    ) {
        let cell = self.choose_cell(top, bottom, blocks);
        // Bold does not show on a space, so there it need not be turned off.
        let bold = self.bold && cell.foreground.is_none();
        let attributes =
            Attributes { foreground: cell.foreground, background: cell.background, bold };
        self.set_attributes(out, attributes);
        out.extend(cell.symbol.as_bytes());
    }

    /// Chooses the character with which to show `top` above `bottom`.
    ///
    /// The terminal's background cannot be used as a foreground colour, so a half that is
    /// [`TerminalColor::Default`] decides the matter, whatever `blocks` says.
    fn choose_cell(&self, top: TerminalColor, bottom: TerminalColor, blocks: Blocks) -> BlockCell {
        if top == bottom {
            let space = BlockCell::space(top);
            if blocks == Blocks::Mixed && top != TerminalColor::Default {
                return self.cheaper(space, BlockCell::full_block(top));
            }
            return space;
        }

        let lower = BlockCell::lower_half(top, bottom);
        let upper = BlockCell::upper_half(top, bottom);
        if top == TerminalColor::Default {
            return lower;
        }
        if bottom == TerminalColor::Default {
            return upper;
        }
        match blocks {
            Blocks::Lower => lower,
            Blocks::Upper => upper,
            Blocks::Mixed => self.cheaper(lower, upper),
        }
    }

    /// The cell that needs fewer changes of colour, or `first` if they need as many.
    fn cheaper(&self, first: BlockCell, second: BlockCell) -> BlockCell {
        if self.color_changes(second) < self.color_changes(first) { second } else { first }
    }

    /// How many of the pen's two colours must change to draw `cell`.
    fn color_changes(&self, cell: BlockCell) -> usize {
        let changes_foreground = cell.foreground.is_some_and(|color| color != self.foreground);
        let changes_background = cell.background.is_some_and(|color| color != self.background);
        usize::from(changes_foreground) + usize::from(changes_background)
    }

    /// Writes one sequence that sets those attributes which differ from the present ones, or
    /// nothing if none does.
    pub fn set_attributes(&mut self, out: &mut Vec<u8>, wanted: Attributes) {
        let Attributes { foreground, background, bold } = wanted;
        let sequence_start = out.len();
        out.extend(SGR_START);

        if bold != self.bold {
            self.bold = bold;
            push_numbers(out, &[if bold { SGR_BOLD } else { SGR_NOT_BOLD }]);
        }
        if let Some(color) = foreground
            && color != self.foreground
        {
            self.foreground = color;
            push_color(out, color, &FOREGROUND);
        }
        if let Some(color) = background
            && color != self.background
        {
            self.background = color;
            push_color(out, color, &BACKGROUND);
        }

        match out.last_mut() {
            // The separator after the last number becomes the end of the sequence.
            Some(last @ b';') => *last = b'm',
            // Nothing has changed, so no sequence is needed.
            _ => out.truncate(sequence_start),
        }
    }

    /// Writes a line of cells, each given as its top and its bottom colour. The attributes are
    /// reset at the end, so that no colour spills into the next line.
    pub fn write_line(
        out: &mut Vec<u8>,
        cells: impl Iterator<Item = (TerminalColor, TerminalColor)>,
        blocks: Blocks,
    ) {
        let mut pen = Self::default();
        for (top, bottom) in cells {
            pen.write_half_blocks(out, top, bottom, blocks);
        }
        out.extend(b"\x1b[0m\n");
    }
}

/// Writes the shortest SGR numbers that select `color`, each followed by `;`.
fn push_color(out: &mut Vec<u8>, color: TerminalColor, codes: &ColorCodes) {
    match color {
        TerminalColor::Default => push_numbers(out, &[codes.default]),
        TerminalColor::Slot(slot @ 0..8) => push_numbers(out, &[codes.basic + slot]),
        TerminalColor::Slot(slot @ 8..16) => push_numbers(out, &[codes.bright + (slot - 8)]),
        TerminalColor::Slot(slot) => push_numbers(out, &[codes.extended, SGR_INDEXED, slot]),
        TerminalColor::Rgb(Rgb([red, green, blue])) => {
            push_numbers(out, &[codes.extended, SGR_RGB, red, green, blue]);
        }
    }
}

/// Writes numbers in decimal, each followed by `;`. This is the hot path, on which `write!` takes
/// three times as long.
fn push_numbers(out: &mut Vec<u8>, numbers: &[u8]) {
    for &number in numbers {
        let hundreds = b'0' + number / 100;
        let tens = b'0' + number / 10 % 10;
        let ones = b'0' + number % 10;
        let text = [hundreds, tens, ones, b';'];
        let leading_zeros = match number {
            0..10 => 2,
            10..100 => 1,
            100.. => 0,
        };
        out.extend(&text[leading_zeros..]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What a new pen writes for cells of a top and a bottom palette entry, without the escapes.
    fn written(cells: &[(u8, u8)], blocks: Blocks) -> String {
        let mut pen = Pen::default();
        let mut out = Vec::new();
        for &(top, bottom) in cells {
            pen.write_half_blocks(
                &mut out,
                TerminalColor::Slot(top),
                TerminalColor::Slot(bottom),
                blocks,
            );
        }
        String::from_utf8(out).unwrap().replace('\x1b', "")
    }

    #[test]
    fn only_the_color_that_changes_is_sent() {
        let cells = [(1, 20), (1, 1), (20, 1), (20, 20), (1, 200)];
        assert_eq!(written(&cells, Blocks::Lower), "[38;5;20;41m▄ [31;48;5;20m▄ [38;5;200;41m▄");
        assert_eq!(written(&cells, Blocks::Mixed), "[38;5;20;41m▄ ▀█[38;5;200m▄");
    }
}
