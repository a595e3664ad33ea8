//! Finding where a picture breaks a machine's rules.

use std::fmt;

use super::cells::Cells;
use super::tiles::TileCounter;
use super::{Machine, Rule};
use crate::picture::{Bitmap, Document, Point, Rect, Size};

/// The picture is scanned again in blocks of this size. On every machine, each cell and each tile
/// lies within one block.
const BLOCK: Size = Size::fixed(16, 16);

/// A place where a picture breaks a machine's rules.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    /// The cell or tile that is at fault.
    pub area: Rect,
    /// What is wrong there, in words for the user.
    pub message: String,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Point { x, y } = self.area.min;
        write!(f, "{x},{y}: {}", self.message)
    }
}

/// The result of checking one frame against a machine's rules.
///
/// It remembers what each cell and tile holds, so that after painting only the pixels around the
/// paint have to be scanned again.
pub struct Survey {
    pub machine: Machine,
    /// The colour that all cells share, on a machine that has one.
    pub background: u8,
    picture_size: Size,
    cells: Cells,
    /// The numbers of the cells that break the rule, in ascending order.
    faulty_cells: Vec<usize>,
    /// This is `None` if tiles are not counted.
    tiles: Option<TileCounter>,
}

impl Survey {
    /// Checks a frame. Its tiles are counted if the machine has tiles, or a limit on them.
    pub fn new(machine: Machine, document: &Document, frame: usize) -> Self {
        let counts_tiles = machine.has_tiles() || machine.max_tiles.is_some();
        let tiles = if counts_tiles { Some(TileCounter::new(&machine, document)) } else { None };
        let mut survey = Self {
            machine,
            // A machine with a background has only 16 colours.
            background: document.meta.background.unwrap_or(0) % 16,
            picture_size: document.size(),
            cells: Cells::new(&machine, document),
            faulty_cells: Vec::new(),
            tiles,
        };
        survey.scan(&document.flatten(frame), Point::ZERO);
        survey
    }

    /// Brings the survey up to date after an area of the frame has been painted.
    pub fn update(&mut self, document: &Document, frame: usize, painted: Rect) {
        let blocks = block_at(painted.min).union(block_at(painted.max));
        let Some(area) = blocks.intersect(self.picture_size.bounds()) else {
            return;
        };
        let Ok(size) = area.size() else {
            return;
        };

        let clear = document.clear_index();
        let mut flattened = Bitmap::new(size, clear);
        for bitmap in document.exported_bitmaps(frame) {
            flattened.overlay(&bitmap.window(area.min, size, 0), clear);
        }
        self.scan(&flattened, area.min);
    }

    /// Takes in a part of the picture whose top left pixel, at `corner`, is also that of a block.
    fn scan(&mut self, part: &Bitmap, corner: Point) {
        self.cells.scan(part, corner);
        if let Some(tiles) = &mut self.tiles {
            tiles.scan(part, corner);
        }

        // Paint in one cell can change the best background, and so the verdict on any other.
        let rule = self.machine.rule;
        if rule == Rule::ThreeAndBackground {
            self.background = self.cells.best_background(self.background);
        }
        self.faulty_cells.clear();
        for (number, usage) in self.cells.usages.iter().enumerate() {
            if usage.breaks(rule, self.background) {
                self.faulty_cells.push(number);
            }
        }
    }

    /// How many different tiles the frame has, or `None` if they are not counted.
    pub fn tile_count(&self) -> Option<usize> {
        self.tiles.as_ref().map(TileCounter::count)
    }

    pub fn fault_count(&self) -> usize {
        let has_too_many_tiles = self.tile_limit_fault().is_some();
        self.faulty_cells.len() + usize::from(has_too_many_tiles)
    }

    /// The faults of cells in reading order, and then the fault of too many tiles.
    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        let cell_faults = self.faulty_cells.iter().map(|&number| self.cell_fault(number));
        cell_faults.chain(self.tile_limit_fault())
    }

    /// Like [`Self::faults`], but the iterator owns the survey.
    pub fn into_faults(mut self) -> impl Iterator<Item = Fault> {
        let tile_limit_fault = self.tile_limit_fault();
        let faulty_cells = std::mem::take(&mut self.faulty_cells);
        let cell_faults = faulty_cells.into_iter().map(move |number| self.cell_fault(number));
        cell_faults.chain(tile_limit_fault)
    }

    /// The area of each of [`Self::faults`], without the cost of a message for every cell.
    pub fn fault_areas(&self) -> impl Iterator<Item = Rect> {
        let cell_areas = self.faulty_cells.iter().map(|&number| self.cells.grid.area(number));
        cell_areas.chain(self.tile_limit_fault().map(|fault| fault.area))
    }

    /// The fault at a point, if there is one. A point outside the picture wraps around.
    pub fn fault_at(&self, point: Point) -> Option<Fault> {
        let point = self.picture_size.wrap(point);
        let number = self.cells.grid.number_at(point);
        if self.faulty_cells.binary_search(&number).is_ok() {
            return Some(self.cell_fault(number));
        }
        self.tile_limit_fault().filter(|fault| fault.area.contains(point))
    }

    /// The fault of a cell that is known to break the rule.
    fn cell_fault(&self, number: usize) -> Fault {
        let area = self.cells.grid.area(number);
        let message = self.cells.usages[number].explain(&self.machine, self.background);
        Fault { area, message }
    }

    /// The fault of having too many different tiles, which is put at the first that is too many.
    fn tile_limit_fault(&self) -> Option<Fault> {
        let limit = self.machine.max_tiles?;
        let tiles = self.tiles.as_ref()?;
        let area = tiles.first_over(limit)?;
        let count = tiles.count();
        let message = format!(
            "{count} different tiles are used; this is the first over the limit of {limit}"
        );
        Some(Fault { area, message })
    }
}

/// The block that holds a point.
fn block_at(point: Point) -> Rect {
    Rect::at(point - BLOCK.wrap(point), BLOCK)
}
