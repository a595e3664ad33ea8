//! Writing coloured cells in as few bytes as the terminal's present colours allow.

use crate::picture::Rgb;

/// A colour as a terminal is told it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    /// The terminal's own foreground or background.
    #[default]
    Default,
    /// An entry of the terminal's palette.
    Slot(u8),
    Rgb(Rgb),
}

/// Which characters show two pixels in a cell.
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

/// The colours that the terminal will write with next. A new pen assumes the defaults.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pen {
    foreground: Ink,
    background: Ink,
    bold: bool,
}

/// A way to show a cell: a character, its foreground if that shows, and its background if that does.
type Way = (&'static str, Option<Ink>, Option<Ink>);

impl Pen {
    /// Writes a cell that shows `top` above `bottom`. [`Ink::Default`] is the terminal's background.
    pub fn halves(&mut self, out: &mut Vec<u8>, top: Ink, bottom: Ink, blocks: Blocks) {
        let (lower, upper): (Way, Way) =
            (("▄", Some(bottom), Some(top)), ("▀", Some(top), Some(bottom)));
        let (symbol, foreground, background) = match blocks {
            Blocks::Mixed if top == bottom && top != Ink::Default => {
                self.cheaper((" ", None, Some(top)), ("█", Some(top), None))
            }
            _ if top == bottom => (" ", None, Some(top)),
            _ if top == Ink::Default => lower,
            _ if bottom == Ink::Default => upper,
            Blocks::Lower => lower,
            Blocks::Upper => upper,
            Blocks::Mixed => self.cheaper(lower, upper),
        };
        self.set(out, foreground, background, self.bold && symbol == " ");
        out.extend(symbol.as_bytes());
    }

    fn cheaper(&self, first: Way, second: Way) -> Way {
        let changes = |(_, foreground, background): Way| {
            usize::from(foreground.is_some_and(|ink| ink != self.foreground))
                + usize::from(background.is_some_and(|ink| ink != self.background))
        };
        if changes(second) < changes(first) { second } else { first }
    }

    /// Sends the attributes that differ from the present ones, in one sequence.
    pub fn set(
        &mut self,
        out: &mut Vec<u8>,
        foreground: Option<Ink>,
        background: Option<Ink>,
        bold: bool,
    ) {
        let start = out.len();
        out.extend(b"\x1b[");
        if std::mem::replace(&mut self.bold, bold) != bold {
            push_numbers(out, &[if bold { 1 } else { 22 }]);
        }
        for (wanted, present, code) in
            [(foreground, &mut self.foreground, 38), (background, &mut self.background, 48)]
        {
            let Some(ink) = wanted.filter(|ink| ink != present) else { continue };
            *present = ink;
            match ink {
                Ink::Default => push_numbers(out, &[code + 1]),
                Ink::Slot(slot @ ..8) => push_numbers(out, &[code - 8 + slot]),
                Ink::Slot(slot @ ..16) => push_numbers(out, &[code + 44 + slot]),
                Ink::Slot(slot) => push_numbers(out, &[code, 5, slot]),
                Ink::Rgb(Rgb([red, green, blue])) => {
                    push_numbers(out, &[code, 2, red, green, blue])
                }
            }
        }
        if out.pop() == Some(b';') { out.push(b'm') } else { out.truncate(start) }
    }

    /// Writes a line of text from cells of two colours. No colour spills into the next line.
    pub fn line(out: &mut Vec<u8>, cells: impl Iterator<Item = (Ink, Ink)>, blocks: Blocks) {
        let mut pen = Self::default();
        cells.for_each(|(top, bottom)| pen.halves(out, top, bottom, blocks));
        out.extend(b"\x1b[0m\n");
    }
}

/// Each number with a `;` after it. This is the hot path, where `write!` takes thrice as long.
fn push_numbers(out: &mut Vec<u8>, numbers: &[u8]) {
    for &number in numbers {
        let digits = [b'0' + number / 100, b'0' + number / 10 % 10, b'0' + number % 10, b';'];
        out.extend(&digits[usize::from(number < 100) + usize::from(number < 10)..]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(cells: &[(u8, u8)], blocks: Blocks) -> String {
        let (mut pen, mut out) = (Pen::default(), Vec::new());
        cells.iter().for_each(|&(top, bottom)| {
            pen.halves(&mut out, Ink::Slot(top), Ink::Slot(bottom), blocks)
        });
        String::from_utf8(out).unwrap().replace('\x1b', "")
    }

    #[test]
    fn only_the_colour_that_changes_is_sent() {
        let cells = [(1, 20), (1, 1), (20, 1), (20, 20), (1, 200)];
        assert_eq!(written(&cells, Blocks::Lower), "[38;5;20;41m▄ [31;48;5;20m▄ [38;5;200;41m▄");
        assert_eq!(written(&cells, Blocks::Mixed), "[38;5;20;41m▄ ▀█[38;5;200m▄");
    }
}
