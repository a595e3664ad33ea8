//! Working out the size of a cell in pixels, from sources that may be missing or disagree.
//!
//! Images make do with the best guess. The mouse needs certainty: a wrong size would put every
//! click in the wrong place, whereas reports in cells only lose some precision.

use ratatui::layout::Size;

use crate::terminal::graphics::sixel::{GridPitch, Pitch};
use crate::terminal::known_terminals::CellSizeSource;
use crate::terminal::port::{TerminalSize, is_plausible_cell_size};

/// The size of a cell in the pixels of mouse reports, which need not be a whole number.
#[derive(Clone, Copy)]
pub struct MouseCellSize {
    pub width: f64,
    pub height: f64,
}

impl From<Size> for MouseCellSize {
    fn from(size: Size) -> Self {
        Self { width: size.width.into(), height: size.height.into() }
    }
}

/// The sizes that the operating system and the terminal have reported.
#[derive(Default)]
pub struct Measurements {
    /// The size of the window, according to the operating system.
    pub window: TerminalSize,
    /// The text area that the terminal has reported, with the cells that it had at the time.
    text_area: Option<GridPitch>,
    /// The size of a cell that the terminal has reported.
    reported_cell: Option<Size>,
}

impl Measurements {
    /// Takes in the reported size of a cell. An implausible size is ignored.
    pub fn record_cell(&mut self, pixels: Size) {
        if is_plausible_cell_size(pixels) {
            self.reported_cell = Some(pixels);
        }
    }

    /// Takes in the reported size of the text area. After an implausible one, it is unknown.
    pub fn record_text_area(&mut self, pixels: Size) {
        if self.window.cell_size_for(pixels).is_none() {
            self.text_area = None;
            return;
        }
        let cells = self.window.cells;
        self.text_area = Some(GridPitch {
            horizontal: Pitch { pixels: pixels.width, cells: cells.width },
            vertical: Pitch { pixels: pixels.height, cells: cells.height },
        });
    }

    /// The spacing of the cells, if that is not a whole number of pixels.
    pub fn fractional_cells(&self, source: CellSizeSource) -> Option<GridPitch> {
        if source != CellSizeSource::Fractional {
            return None;
        }
        self.text_area.filter(|pitch| !pitch.is_whole())
    }

    /// The best guess at the size of a cell, in the whole pixels of images.
    pub fn cell_for_images(&self, source: CellSizeSource) -> Option<Size> {
        match source {
            CellSizeSource::CrossChecked
            | CellSizeSource::Reported
            | CellSizeSource::ReportedOrSystem => {
                self.reported_cell.or(self.cell_from_text_area()).or(self.cell_from_system())
            }
            CellSizeSource::Fractional => self.cell_from_text_area(),
            CellSizeSource::SystemForImages => self.cell_from_system(),
        }
    }

    /// The size of a cell in the pixels of mouse reports, or `None` if there is any doubt about it.
    pub fn cell_for_mouse(&self, source: CellSizeSource) -> Option<MouseCellSize> {
        let size = match source {
            CellSizeSource::CrossChecked => self.cross_checked_cell()?.into(),
            CellSizeSource::Reported => self.reported_cell?.into(),
            // The system's figure includes xterm's border, but that is less than a pixel for
            // each cell, so it is lost in the division.
            CellSizeSource::ReportedOrSystem => {
                self.reported_cell.or(self.cell_from_system())?.into()
            }
            CellSizeSource::Fractional => {
                let pitch = self.text_area?;
                MouseCellSize { width: pitch.horizontal.exact(), height: pitch.vertical.exact() }
            }
            CellSizeSource::SystemForImages => return None,
        };
        Some(size)
    }

    fn cell_from_text_area(&self) -> Option<Size> {
        let pitch = self.text_area?;
        Some(Size::new(pitch.horizontal.whole(), pitch.vertical.whole()))
    }

    fn cell_from_system(&self) -> Option<Size> {
        self.window.cell_size_for(self.window.pixels)
    }

    /// The reported cell, unless the reported text area shows it to be rounded or in other units.
    fn cross_checked_cell(&self) -> Option<Size> {
        let cell = self.reported_cell?;
        let Some(pitch) = self.text_area else { return Some(cell) };
        let is_consistent =
            agrees_with(pitch.horizontal, cell.width) && agrees_with(pitch.vertical, cell.height);
        is_consistent.then_some(cell)
    }
}

/// Whether cells of this length fill the text area, leaving less than one cell over.
fn agrees_with(pitch: Pitch, cell_length: u16) -> bool {
    let leftover_pixels = pitch.pixels % pitch.cells;
    pitch.whole() == cell_length && leftover_pixels < cell_length
}
