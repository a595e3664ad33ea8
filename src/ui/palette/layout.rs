//! Choosing how the parts of the palette panel are arranged, and how large the swatches are.

use ratatui::layout::Rect;

use crate::editor::Editor;
use crate::editor::palette_panel::SwatchGrid;

/// The free columns on each side of the panel.
pub const MARGIN: u16 = 1;
/// The free columns between two parts of the panel.
pub const GAP: u16 = 2;
/// The width of the column of information about the chosen colour.
pub const INFO_WIDTH: u16 = 12;
/// The least width of the colour field.
pub const FIELD_WIDTH: u16 = 36;
/// The limits to the width of the sliders when they are beside the swatches.
const MIN_SLIDER_WIDTH: u16 = 40;
pub const MAX_SLIDER_WIDTH: u16 = 72;

/// A screen with fewer columns than this never has the wide arrangement.
const MIN_WIDE_SCREEN_WIDTH: u16 = 110;
/// Sliders and the field go beside the swatches only if each swatch keeps at least this width.
const MIN_SWATCH_WIDTH: u16 = 2;
/// The height of the wide arrangement: three sliders, with a row after each.
const WIDE_HEIGHT: u16 = 6;
/// The least height of the column of information in the narrow arrangement, with its legend.
const NARROW_INFO_HEIGHT: u16 = 7;
/// On a screen with at least this many rows, the stacked arrangement has taller swatches.
const TALL_SCREEN_HEIGHT: u16 = 30;

/// Where the parts of the panel are. The swatches are always at the top left.
#[derive(Clone, Copy)]
pub enum Arrangement {
    /// The swatches, the sliders and the information each go across the screen, in that order.
    Stacked,
    /// The information is beside the swatches, and the sliders are in a row below both.
    Narrow,
    /// The swatches, the information, the sliders and perhaps the field are side by side.
    Wide { has_field: bool },
}

/// The layout of the panel for one screen and one palette.
pub struct PanelLayout {
    pub arrangement: Arrangement,
    pub swatches: SwatchLayout,
}

impl PanelLayout {
    /// Chooses the wide arrangement if it fits. Otherwise a single row of swatches is stacked, and
    /// several rows get the narrow arrangement.
    pub fn new(screen: Rect, editor: &Editor) -> Self {
        let grid = SwatchGrid::new(&editor.page, &editor.colors);
        let min_grid_width = MIN_SWATCH_WIDTH * grid.columns as u16;

        // The width that is left for the swatches, as one more part is put beside them.
        let room_alone = screen.width.saturating_sub(2 * MARGIN);
        let room_with_info = room_alone.saturating_sub(GAP + INFO_WIDTH);
        let room_with_sliders = room_with_info.saturating_sub(GAP + MIN_SLIDER_WIDTH);
        let room_with_field = room_with_sliders.saturating_sub(GAP + FIELD_WIDTH);

        if screen.width >= MIN_WIDE_SCREEN_WIDTH && room_with_sliders >= min_grid_width {
            let has_field = room_with_field >= min_grid_width;
            let room = if has_field { room_with_field } else { room_with_sliders };
            // The last row is for the marks.
            let swatches = SwatchLayout::new(grid, room, WIDE_HEIGHT - 1);
            Self { arrangement: Arrangement::Wide { has_field }, swatches }
        } else if grid.rows() == 1 {
            let swatch_height = if screen.height >= TALL_SCREEN_HEIGHT { 3 } else { 2 };
            let swatches = SwatchLayout::new(grid, room_alone, swatch_height);
            Self { arrangement: Arrangement::Stacked, swatches }
        } else {
            let swatches = SwatchLayout::new(grid, room_with_info, 1);
            Self { arrangement: Arrangement::Narrow, swatches }
        }
    }

    /// How many rows it takes to show the whole panel.
    pub fn height(&self) -> u16 {
        const SLIDER_ROW: u16 = 1;
        const INFO_ROW: u16 = 1;

        let swatches_height = self.swatches.height();
        match self.arrangement {
            Arrangement::Stacked => swatches_height + SLIDER_ROW + INFO_ROW,
            Arrangement::Narrow => swatches_height.max(NARROW_INFO_HEIGHT) + SLIDER_ROW,
            Arrangement::Wide { .. } => swatches_height.max(WIDE_HEIGHT),
        }
    }
}

/// The rows and columns of swatches, and the size of each swatch in cells.
#[derive(Clone, Copy)]
pub struct SwatchLayout {
    pub grid: SwatchGrid,
    pub swatch_width: u16,
    pub swatch_height: u16,
}

impl SwatchLayout {
    const MAX_WIDTH_IN_SINGLE_ROW: u16 = 10;
    const MAX_WIDTH_IN_SEVERAL_ROWS: u16 = 4;
    /// Up to this many rows of swatches each have their own row of marks.
    const MAX_ROWS_WITH_OWN_MARKS: usize = 3;

    /// Fits the swatches into `room` columns. They have `single_row_height` if they are all in one
    /// row, and are otherwise one cell tall.
    fn new(grid: SwatchGrid, room: u16, single_row_height: u16) -> Self {
        let fitting_width = (room / grid.columns as u16).max(1);
        if grid.rows() == 1 {
            let swatch_width = fitting_width.min(Self::MAX_WIDTH_IN_SINGLE_ROW);
            Self { grid, swatch_width, swatch_height: single_row_height }
        } else {
            let swatch_width = fitting_width.min(Self::MAX_WIDTH_IN_SEVERAL_ROWS);
            Self { grid, swatch_width, swatch_height: 1 }
        }
    }

    /// Whether there are so many rows that they share one row of marks. That then shows the marks
    /// of the row that has the chosen colour.
    pub fn is_dense(self) -> bool {
        self.grid.rows() > Self::MAX_ROWS_WITH_OWN_MARKS
    }

    /// The width of a full row of swatches.
    pub fn width(self) -> u16 {
        self.swatch_width * self.grid.columns as u16
    }

    /// The height of all the swatches and their marks.
    pub fn height(self) -> u16 {
        let rows = self.grid.rows() as u16;
        let mark_rows = if self.is_dense() { 1 } else { rows };
        rows * self.swatch_height + mark_rows
    }

    /// The row of swatches that has a palette index.
    pub fn row_of(self, index: u8) -> usize {
        usize::from(index) / self.grid.columns
    }

    /// The palette indices in a row of swatches.
    pub fn indices_in_row(self, row: usize) -> impl Iterator<Item = u8> {
        let start = row * self.grid.columns;
        let end = self.grid.slots.min(start + self.grid.columns);
        (start..end).map(|index| index as u8)
    }
}
