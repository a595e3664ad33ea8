//! What each cell of a picture uses, and whether a machine's rule allows that.

use std::cmp::Reverse;
use std::ops::BitOrAssign;

use super::grid::Grid;
use super::{FirstEntry, Machine, Rule};
use crate::picture::{Bitmap, Document, Point};
use crate::task;

/// The ZX Spectrum's bright black, which looks the same as its normal black at index 0.
const BRIGHT_BLACK: u8 = 8;

/// A set of the things that a cell uses.
///
/// Each of the low 16 bits stands for a colour, or for a palette on a machine with several of
/// them. The bits above those stand for pixels that no cell may have.
#[derive(Clone, Copy)]
pub struct Usage(u32);

impl Usage {
    const NOTHING: Self = Self(0);
    /// The ZX Spectrum's colours 1 to 7.
    const NORMAL_COLORS: Self = Self(0x00FE);
    /// The ZX Spectrum's colours 9 to 15.
    const BRIGHT_COLORS: Self = Self(0xFE00);
    /// An index that is beyond the machine's colours.
    const INDEX_TOO_HIGH: Self = Self(1 << 16);
    /// The first entry of a palette, which should have the backdrop colour but has another.
    const WRONG_BACKDROP: Self = Self(1 << 17);

    /// The set of just the colour or palette with this number, which must be below 16.
    fn only(number: u8) -> Self {
        Self(1 << number)
    }

    /// What a pixel of this index adds to its cell.
    fn of_index(index: u8, machine: &Machine, document: &Document) -> Self {
        let is_too_high = usize::from(index) >= machine.color_count();
        let is_transparent = Some(index) == document.transparent();
        match machine.rule {
            // On a machine with tiles, the transparent index need not be one of its colours.
            Rule::OnePalette { .. } if is_too_high && is_transparent => Self::NOTHING,
            _ if is_too_high => Self::INDEX_TOO_HIGH,

            Rule::None => Self::NOTHING,
            Rule::TwoOfSameBrightness if index == BRIGHT_BLACK => Self::only(0),
            Rule::TwoColors | Rule::TwoOfSameBrightness | Rule::ThreeAndBackground => {
                Self::only(index)
            }
            Rule::OnePalette { length, first, .. } => {
                let its_palette = Self::only(index / length);
                let is_first_entry = index.is_multiple_of(length);
                if !is_first_entry {
                    return its_palette;
                }
                let is_backdrop_color = document.palette[index] == document.palette[0];
                match first {
                    _ if is_transparent => Self::NOTHING,
                    FirstEntry::Color => its_palette,
                    FirstEntry::Clear => Self::NOTHING,
                    FirstEntry::Backdrop if is_backdrop_color => Self::NOTHING,
                    FirstEntry::Backdrop => Self::WRONG_BACKDROP,
                }
            }
        }
    }

    fn len(self) -> u32 {
        self.0.count_ones()
    }

    fn has_any_of(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// The numbers of the colours or palettes in the set, in ascending order.
    fn numbers(self) -> impl Iterator<Item = u8> {
        (0..16).filter(move |&number| self.has_any_of(Self::only(number)))
    }

    /// Whether a cell that uses this breaks the rule. `background` is the colour that all cells
    /// share, on a machine that has one.
    pub fn breaks(self, rule: Rule, background: u8) -> bool {
        if self.has_any_of(Self::INDEX_TOO_HIGH) || self.has_any_of(Self::WRONG_BACKDROP) {
            return true;
        }
        match rule {
            Rule::None => false,
            Rule::TwoColors => self.len() > 2,
            Rule::TwoOfSameBrightness => {
                let mixes_brightness =
                    self.has_any_of(Self::NORMAL_COLORS) && self.has_any_of(Self::BRIGHT_COLORS);
                self.len() > 2 || mixes_brightness
            }
            Rule::ThreeAndBackground => self.without(Self::only(background)).len() > 3,
            Rule::OnePalette { .. } => self.len() > 1,
        }
    }

    /// Tells the user how a cell that uses this breaks the machine's rule.
    pub fn explain(self, machine: &Machine, background: u8) -> String {
        if self.has_any_of(Self::INDEX_TOO_HIGH) {
            return format!("an index over {} is used", machine.color_count() - 1);
        }
        if self.has_any_of(Self::WRONG_BACKDROP) {
            return "a palette's first entry is not the backdrop colour, entry 0".to_owned();
        }

        let count = self.len();
        let cell = machine.cell;
        let numbers: Vec<String> = self.numbers().map(|number| number.to_string()).collect();
        let list = numbers.join(", ");
        match machine.rule {
            Rule::TwoOfSameBrightness if count == 2 => {
                format!("a bright and a normal colour ({list}) are in one {cell} cell")
            }
            Rule::TwoColors | Rule::TwoOfSameBrightness => {
                format!("{count} colours ({list}) are in one {cell} cell, which allows 2")
            }
            Rule::ThreeAndBackground => format!(
                "{count} colours ({list}) are in one {cell} cell, \
                 which allows 3 and the background, {background}"
            ),
            Rule::OnePalette { .. } | Rule::None => format!(
                "colours of {count} palettes ({list}) are in one {cell} cell, which allows 1"
            ),
        }
    }
}

impl BitOrAssign for Usage {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// What each cell of a picture uses.
pub struct Cells {
    pub grid: Grid,
    /// The usage of each cell, by its number in the grid.
    pub usages: Vec<Usage>,
    usage_by_index: [Usage; 256],
}

impl Cells {
    /// The cells of a document, which use nothing until its pixels are scanned.
    pub fn new(machine: &Machine, document: &Document) -> Self {
        let grid = Grid::new(document.size(), machine.cell);
        Self {
            grid,
            usages: vec![Usage::NOTHING; grid.cell_count()],
            usage_by_index: std::array::from_fn(|i| Usage::of_index(i as u8, machine, document)),
        }
    }

    /// Updates the cells that a part of the picture covers. The part must consist of whole cells,
    /// except at the picture's edges, and have its top left pixel at `corner`.
    pub fn scan(&mut self, part: &Bitmap, corner: Point) {
        let cell_width = self.grid.cell.width() as usize;
        let cell_height = self.grid.cell.height() as usize;
        let width = part.width();
        let cells_across = width.div_ceil(cell_width);

        // A band is the pixels of one row of cells.
        let mut first_cell = self.grid.number_at(corner);
        for band in part.pixels().chunks(width * cell_height) {
            task::cancel_point(band.len());
            let usages = &mut self.usages[first_cell..][..cells_across];
            usages.fill(Usage::NOTHING);
            for row in band.chunks(width) {
                for (usage, pixels) in usages.iter_mut().zip(row.chunks(cell_width)) {
                    *usage |= usage_of_pixels(pixels, &self.usage_by_index);
                }
            }
            first_cell += self.grid.columns;
        }
    }

    /// The background colour that suits the most cells, under [`Rule::ThreeAndBackground`]. Among
    /// colours that do equally well, `current` is preferred, and then the lowest.
    pub fn best_background(&self, current: u8) -> u8 {
        // Only cells of four colours depend on the choice: one of the four has to be it.
        let mut votes = [0u32; 16];
        for usage in self.usages.iter().filter(|usage| usage.len() == 4) {
            for color in usage.numbers() {
                votes[usize::from(color)] += 1;
            }
        }
        let rank = |&color: &u8| (votes[usize::from(color)], color == current, Reverse(color));
        (0..16).max_by_key(rank).unwrap_or(0)
    }
}

fn usage_of_pixels(pixels: &[u8], usage_by_index: &[Usage; 256]) -> Usage {
    let mut usage = Usage::NOTHING;
    for &index in pixels {
        usage |= usage_by_index[usize::from(index)];
    }
    usage
}
