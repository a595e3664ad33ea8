//! Finding where a picture breaks a machine's rules. What each cell and tile holds is remembered,
//! so that paint costs only the cells that it touches.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::{First, Machine, Rule, TILE};
use crate::picture::{Bitmap, Document, Point, Rect, Size};
use crate::task;

/// A bit for each of the 16 colours or palettes that a cell uses, and these two.
type Uses = u32;
const BEYOND: Uses = 1 << 16;
const OTHER_BACKDROP: Uses = 1 << 17;

#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub area: Rect,
    pub text: String,
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{},{}: {}", self.area.min.x, self.area.min.y, self.text)
    }
}

pub struct Survey {
    pub machine: Machine,
    size: Size,
    /// What each index counts as in a cell, and in a tile.
    uses: [Uses; 256],
    shades: [u8; 256],
    cells: Vec<Uses>,
    /// A hash of each, if they are counted.
    tiles: Vec<u64>,
    /// The colour that all cells share, on a machine that has one.
    pub background: u8,
    /// The cells at fault, by their numbers.
    faulty: Vec<usize>,
    /// Where each distinct tile first is, by number.
    distinct: Vec<usize>,
}

fn uses_of(machine: &Machine, document: &Document, index: u8) -> Uses {
    let own = || 1 << index;
    match machine.rule {
        Rule::Row { length, .. }
            if Some(index) == document.transparent()
                && (usize::from(index) >= machine.colors() || index.is_multiple_of(length)) =>
        {
            0
        }
        _ if usize::from(index) >= machine.colors() => BEYOND,
        Rule::TwoAlike if index == 8 => 1,
        Rule::Two | Rule::TwoAlike | Rule::ThreeAndBackground => own(),
        Rule::Row { length, first, .. }
            if first == First::Color || !index.is_multiple_of(length) =>
        {
            1 << (index / length)
        }
        Rule::Row { first: First::Backdrop, .. }
            if document.palette[index] != document.palette[0] =>
        {
            OTHER_BACKDROP
        }
        Rule::Row { .. } | Rule::None => 0,
    }
}

/// How many cells go across a picture and down it. Those at the edges may be cut.
fn counts(size: Size, cell: Size) -> (usize, usize) {
    (size.width().div_ceil(cell.width()) as usize, size.height().div_ceil(cell.height()) as usize)
}

fn listed(uses: Uses) -> String {
    let numbers: Vec<String> =
        (0..16).filter(|bit| uses >> bit & 1 != 0).map(|bit| bit.to_string()).collect();
    numbers.join(", ")
}

impl Survey {
    /// Tiles are counted if the machine has any, or a limit on them.
    pub fn new(machine: Machine, document: &Document, frame: usize) -> Self {
        let (size, area) = (document.size(), |(across, down)| across * down);
        let shade = |index: u8| {
            if machine.has_tiles()
                && Some(index) == document.transparent()
                && usize::from(index) >= machine.colors()
            {
                0
            } else if machine.has_tiles() {
                index % machine.rows().1 as u8
            } else {
                index
            }
        };
        let tiles = if machine.has_tiles() || machine.most_tiles.is_some() {
            area(counts(size, TILE))
        } else {
            0
        };
        let mut survey = Self {
            machine,
            size,
            uses: std::array::from_fn(|index| uses_of(&machine, document, index as u8)),
            shades: std::array::from_fn(|index| shade(index as u8)),
            cells: vec![0; area(counts(size, machine.cell))],
            tiles: vec![0; tiles],
            background: document.meta.background.unwrap_or(0) & 15,
            faulty: Vec::new(),
            distinct: Vec::new(),
        };
        survey.read(&document.flatten(frame), Point::default());
        survey
    }

    /// Looks again at an area that has been painted.
    pub fn update(&mut self, document: &Document, frame: usize, area: Rect) {
        /// Every cell and tile lies within one of these.
        const BLOCK: Size = Size::fixed(16, 16);
        let whole = Rect {
            min: area.min - BLOCK.wrap(area.min),
            max: Rect::at(area.max - BLOCK.wrap(area.max), BLOCK).max,
        };
        let Some((corner, size)) = whole
            .intersect(self.size.bounds())
            .and_then(|area| Some((area.min, area.size().ok()?)))
        else {
            return;
        };
        let mut flat = Bitmap::new(size, document.clear_index());
        for (_, bitmap) in
            document.visible(frame).filter(|&(layer, _)| document.stack.layers[layer].is_exported())
        {
            flat.overlay(&bitmap.window(corner, size, 0), document.clear_index());
        }
        self.read(&flat, corner);
    }

    /// Takes in a part of the picture that starts on a cell and a tile.
    fn read(&mut self, part: &Bitmap, corner: Point) {
        let first = |cell: Size, band: usize| {
            (corner.y as usize / cell.height() as usize + band) * counts(self.size, cell).0
                + corner.x as usize / cell.width() as usize
        };
        let (cell, width) = (self.machine.cell, part.width());
        for (band, rows) in part.pixels().chunks(width * cell.height() as usize).enumerate() {
            task::cancel_point(rows.len());
            let cells =
                &mut self.cells[first(cell, band)..][..width.div_ceil(cell.width() as usize)];
            cells.fill(0);
            for row in rows.chunks(width) {
                for (uses, pixels) in cells.iter_mut().zip(row.chunks(cell.width() as usize)) {
                    *uses |=
                        pixels.iter().fold(0, |uses, &index| uses | self.uses[usize::from(index)]);
                }
            }
        }
        for (band, rows) in part
            .pixels()
            .chunks(width * 8)
            .enumerate()
            .filter(|_| !self.tiles.is_empty())
            .collect::<Vec<_>>()
        {
            let mut tiles = vec![[[0; 8]; 8]; width.div_ceil(8)];
            for (y, row) in rows.chunks(width).enumerate() {
                for (tile, pixels) in tiles.iter_mut().zip(row.chunks(8)) {
                    tile[y]
                        .iter_mut()
                        .zip(pixels)
                        .for_each(|(shade, &index)| *shade = self.shades[usize::from(index)]);
                }
            }
            for (hash, tile) in self.tiles[first(TILE, band)..].iter_mut().zip(tiles) {
                *hash = hash_of(tile.map(u64::from_le_bytes), self.machine.flips);
            }
        }
        self.conclude();
    }

    fn conclude(&mut self) {
        if self.machine.rule == Rule::ThreeAndBackground {
            // The colour that most cells of four have, and among equals the one so far.
            let mut votes = [0; 16];
            for uses in self.cells.iter().filter(|uses| uses.count_ones() == 4) {
                (0..16).for_each(|color| votes[color] += uses >> color & 1);
            }
            self.background = (0..16)
                .rev()
                .max_by_key(|&color| (votes[usize::from(color)], color == self.background))
                .unwrap_or(0);
        }
        self.faulty =
            (0..self.cells.len()).filter(|&number| self.is_faulty(self.cells[number])).collect();
        let mut seen = HashSet::with_capacity(self.distinct.len());
        self.distinct =
            (0..self.tiles.len()).filter(|&number| seen.insert(self.tiles[number])).collect();
    }

    fn is_faulty(&self, uses: Uses) -> bool {
        uses >= BEYOND
            || match self.machine.rule {
                Rule::None => false,
                Rule::Two => uses.count_ones() > 2,
                Rule::TwoAlike => uses.count_ones() > 2 || (uses & 0xFE != 0 && uses & 0xFE00 != 0),
                Rule::ThreeAndBackground => (uses & !(1 << self.background)).count_ones() > 3,
                Rule::Row { .. } => uses.count_ones() > 1,
            }
    }

    fn explain(&self, uses: Uses) -> String {
        let (number, cell) = (uses.count_ones(), self.machine.cell);
        match self.machine.rule {
            _ if uses & BEYOND != 0 => {
                format!("an index over {} is used", self.machine.colors() - 1)
            }
            _ if uses & OTHER_BACKDROP != 0 => {
                "a palette's first entry is not the backdrop colour, entry 0".to_owned()
            }
            Rule::TwoAlike if number == 2 => {
                format!("a bright and a normal colour ({}) are in one {cell} cell", listed(uses))
            }
            Rule::Two | Rule::TwoAlike => {
                format!("{number} colours ({}) are in one {cell} cell, which takes 2", listed(uses))
            }
            Rule::ThreeAndBackground => format!(
                "{number} colours ({}) are in one {cell} cell, which takes 3 and the background, {}",
                listed(uses),
                self.background
            ),
            Rule::Row { .. } | Rule::None => format!(
                "colours of {number} palettes ({}) are in one {cell} cell, which takes 1",
                listed(uses)
            ),
        }
    }

    fn area(&self, number: usize, cell: Size) -> Rect {
        let across = counts(self.size, cell).0;
        Rect::at(
            Point::new(
                (number % across) as i32 * cell.signed().0,
                (number / across) as i32 * cell.signed().1,
            ),
            cell,
        )
    }

    /// None if they are not counted.
    pub fn tile_count(&self) -> Option<usize> {
        (!self.tiles.is_empty()).then_some(self.distinct.len())
    }

    /// At the first tile that is one too many.
    fn excess(&self) -> Option<Fault> {
        let most = self.machine.most_tiles?;
        Some(Fault {
            area: self.area(*self.distinct.get(most)?, TILE),
            text: format!(
                "{} different tiles are over the limit of {most} from this one on",
                self.distinct.len()
            ),
        })
    }

    pub fn fault_count(&self) -> usize {
        self.faulty.len() + usize::from(self.excess().is_some())
    }

    fn fault(&self, number: usize) -> Fault {
        Fault { area: self.area(number, self.machine.cell), text: self.explain(self.cells[number]) }
    }

    /// Those of cells in reading order, and then that of too many tiles.
    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        self.faulty.iter().map(|&number| self.fault(number)).chain(self.excess())
    }

    /// Like [`Self::faults`], for a survey that is needed no longer.
    pub fn into_faults(mut self) -> impl Iterator<Item = Fault> {
        let excess = self.excess();
        let faulty = std::mem::take(&mut self.faulty);
        faulty.into_iter().map(move |number| self.fault(number)).chain(excess)
    }

    /// Like [`Self::faults`], for those who need no words.
    pub fn areas(&self) -> impl Iterator<Item = Rect> {
        self.faulty
            .iter()
            .map(|&number| self.area(number, self.machine.cell))
            .chain(self.excess().map(|fault| fault.area))
    }

    pub fn fault_at(&self, at: Point) -> Option<Fault> {
        let at = self.size.wrap(at);
        let (width, height) = self.machine.cell.signed();
        let number = (at.y / height) as usize * counts(self.size, self.machine.cell).0
            + (at.x / width) as usize;
        self.faulty
            .binary_search(&number)
            .ok()
            .map(|_| self.fault(number))
            .or(self.excess().filter(|fault| fault.area.contains(at)))
    }
}

/// The same for a tile's mirror images, if the machine `flips`.
fn hash_of(rows: [u64; 8], flips: bool) -> u64 {
    let mirrored = rows.map(u64::swap_bytes);
    let upside_down = |rows: [u64; 8]| std::array::from_fn(|y| rows[7 - y]);
    let least = if flips {
        rows.min(mirrored).min(upside_down(rows)).min(upside_down(mirrored))
    } else {
        rows
    };
    BuildHasherDefault::<DefaultHasher>::default().hash_one(least)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::testing::editor;

    fn survey(name: &str, line: &str) -> Survey {
        Survey::new(
            *Machine::named(name).unwrap(),
            editor(".").run(&format!("new 32 16; {line}")).page.document(),
            0,
        )
    }

    fn dots(pixels: &[(u8, i32, i32)]) -> String {
        pixels.iter().map(|(color, x, y)| format!("color {color}; pixel {x} {y};")).collect()
    }

    #[test]
    fn each_rule_finds_its_faults_and_no_others() {
        type Case<'a> = (&'a str, &'a [(u8, i32, i32)], &'a str);
        let cases: [Case; 11] = [
            ("zx", &[(9, 0, 0), (8, 1, 0), (2, 8, 0)], ""),
            ("zx", &[(1, 9, 9), (2, 10, 9)], "8,8: 3 colours (0, 1, 2)"),
            ("c64-hires", &[(16, 30, 0)], "24,0: an index over 15"),
            ("msx2", &[(1, 0, 0), (2, 0, 1), (3, 1, 1)], "0,1: 3 colours"),
            (
                "c64-multicolor",
                &[(1, 0, 0), (2, 1, 0), (3, 2, 0), (4, 4, 0), (5, 5, 0), (6, 6, 0)],
                "",
            ),
            ("c64-multicolor", &[(1, 4, 0), (2, 5, 0), (3, 6, 0), (4, 7, 0)], "4,0: 5 colours"),
            ("gb", &[(4, 0, 0)], "0,0: an index over 3"),
            ("gbc", &[(5, 0, 0)], "0,0: colours of 2 palettes (0, 1)"),
            ("nes", &[(1, 0, 0), (5, 15, 15)], "0,0: colours of 2"),
            ("nes", &[(4, 16, 0)], "16,0: a palette's first"),
            ("md", &[(17, 0, 0), (32, 1, 0), (1, 8, 0)], ""),
        ];
        for (name, pixels, expected) in cases {
            let faults: Vec<String> =
                survey(name, &dots(pixels)).faults().map(|fault| fault.to_string()).collect();
            assert!(
                faults.len() == usize::from(!expected.is_empty())
                    && faults.concat().starts_with(expected),
                "{name}: {faults:?}"
            );
        }
        assert!(
            survey("zx", "color 1; rect 0 0 7 7 filled; color 10; pixel 0 0")
                .faults()
                .next()
                .unwrap()
                .text
                .starts_with("a bright")
        );
    }

    #[test]
    fn tiles_are_counted_with_flips_and_palettes_merged() {
        assert_eq!(
            survey("snes", &dots(&[(1, 0, 0), (17, 15, 0), (1, 16, 7)])).tile_count(),
            Some(2)
        );
        assert_eq!(survey("gb", &dots(&[(1, 0, 0), (1, 15, 0), (1, 16, 7)])).tile_count(), Some(4));
    }
}
