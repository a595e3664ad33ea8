//! Sixel graphics.
//!
//! A sixel image takes the place of whole cells, and text takes them back. So the screen is kept up
//! to date cell by cell: a hash of each cell's pixels shows which ones have to be sent again.

mod dialect;
mod image;
mod pitch;
mod wire;

pub use dialect::{Dialect, Scrolling};
pub use image::send;
pub use pitch::{GridPitch, Pitch};

use super::grid::{cover_with_rectangles, distance, move_cursor, top_left_cell};
use crate::picture::{Point, Rect};
use crate::ui::Scene;
use crate::ui::canvas::Surface;

/// The most pixels that an image may be wide. xterm draws nothing of a wider one.
pub const MAX_IMAGE_WIDTH: i32 = 1000;
/// The most rows of cells in one image, so that a slow link can start at the cursor.
const MAX_IMAGE_ROWS: i32 = 12;

/// Remembers what each cell of the screen shows, and sends only the cells that have changed.
pub struct SixelEncoder {
    dialect: Dialect,
    /// For each cell of the screen, a hash of the pixels that it shows, or `None` if it is not
    /// known to show any. The list may end before the screen does.
    shown: Vec<Option<u64>>,
}

impl SixelEncoder {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, shown: Vec::new() }
    }

    /// Whether images move along when the screen scrolls up by so many rows, or down if negative.
    pub fn can_scroll(&self, rows_up: i32) -> bool {
        // Rows of different heights would show their images with gaps between them.
        let has_even_rows =
            self.dialect.fractional_cells.is_none_or(|pitch| pitch.vertical.is_whole());
        match self.dialect.scrolling {
            Scrolling::Never => false,
            Scrolling::UpOnly => rows_up > 0 && has_even_rows,
            Scrolling::UpAndDown => has_even_rows,
        }
    }

    /// Notes that the top `region_rows` of the screen have scrolled up by so many rows, or down if
    /// negative.
    pub fn record_scroll(&mut self, screen_columns: usize, region_rows: usize, rows_up: i32) {
        let region_length = screen_columns * region_rows;
        self.extend_to(region_length);
        let region = &mut self.shown[..region_length];
        let shift = screen_columns * rows_up.unsigned_abs() as usize;
        if rows_up > 0 {
            region.rotate_left(shift);
            region[region_length - shift..].fill(None);
        } else {
            region.rotate_right(shift);
            region[..shift].fill(None);
        }
    }

    /// Notes that the screen shows no images any more.
    pub fn forget_screen(&mut self) {
        self.shown.clear();
    }

    /// Makes sure that `shown` has at least so many cells.
    fn extend_to(&mut self, cell_count: usize) {
        if self.shown.len() < cell_count {
            self.shown.resize(cell_count, None);
        }
    }

    /// Brings the scene's surfaces up to date, or stops once `out` has about `budget` bytes.
    /// Returns false if more is left to send.
    pub fn draw(
        &mut self,
        scene: &mut Scene,
        screen_columns: usize,
        budget: usize,
        out: &mut Vec<u8>,
    ) -> bool {
        // Only the cells that a surface still shows in are carried over. The others have text now.
        let shown_before = std::mem::take(&mut self.shown);
        let mut is_complete = true;
        for surface in scene.surfaces.iter_mut().rev() {
            surface.paint_figures();
            let cells = HashedSurface::new(surface, screen_columns);
            self.extend_to(usize::from(surface.cells.bottom()) * screen_columns);

            let mut is_stale = self.carry_over(&cells, &shown_before);
            bridge_gaps(&mut is_stale, surface);
            let mut images = plan_images(&is_stale, surface);
            let focus = scene.focus - top_left_cell(surface);
            images.sort_by_key(|&image| distance(image, focus));

            for image in images {
                if out.len() >= budget {
                    is_complete = false;
                    break;
                }
                self.send_cells(&cells, image, out);
            }
        }
        is_complete
    }

    /// Keeps what the visible cells of a surface showed in the frame before. Returns, for each cell
    /// of the surface, whether it is visible and shows something else than it should.
    fn carry_over(&mut self, cells: &HashedSurface, shown_before: &[Option<u64>]) -> Vec<bool> {
        let mut is_stale = vec![false; cells.hashes.len()];
        for (index, &hash) in cells.hashes.iter().enumerate() {
            if cells.surface.visible[index] {
                let screen_index = cells.screen_index(index);
                let shown = shown_before.get(screen_index).copied().flatten();
                self.shown[screen_index] = shown;
                is_stale[index] = shown != Some(hash);
            }
        }
        is_stale
    }

    /// Sends a rectangle of a surface's cells, and notes that they are up to date.
    fn send_cells(&mut self, cells: &HashedSurface, rect: Rect, out: &mut Vec<u8>) {
        let rect = image::widen_to_avoid_gaps(cells.surface, rect, self.dialect);
        let corner = top_left_cell(cells.surface);
        send(cells.surface, rect, self.dialect, &|cell, out| move_cursor(corner + cell, out), out);

        for cell in rect.points() {
            let index = cell.y as usize * cells.columns() + cell.x as usize;
            self.shown[cells.screen_index(index)] = Some(cells.hashes[index]);
        }
    }
}

/// A surface, with a hash of the pixels in each of its cells.
struct HashedSurface<'a> {
    surface: &'a Surface,
    hashes: Vec<u64>,
    screen_columns: usize,
}

impl<'a> HashedSurface<'a> {
    fn new(surface: &'a Surface, screen_columns: usize) -> Self {
        Self { surface, hashes: hash_cells(surface), screen_columns }
    }

    fn columns(&self) -> usize {
        usize::from(self.surface.cells.width)
    }

    /// Converts the index of a cell in the surface to its index on the screen.
    fn screen_index(&self, index: usize) -> usize {
        let row = usize::from(self.surface.cells.y) + index / self.columns();
        let column = usize::from(self.surface.cells.x) + index % self.columns();
        row * self.screen_columns + column
    }
}

/// A hash for each cell of a surface, row by row.
///
/// Each line of pixels in a cell is hashed by itself, and then mixed into the cell's hash. That way
/// a line that repeats the one above, as most do in an enlarged picture, is not hashed again.
fn hash_cells(surface: &Surface) -> Vec<u64> {
    let columns = usize::from(surface.cells.width);
    let line_length = surface.width();
    let cell_width = surface.cell_size.x as usize;
    let cell_height = surface.cell_size.y as usize;

    let mut hashes = Vec::new();
    let mut line_hashes = vec![0; columns];
    let mut line_above: &[u32] = &[];
    for row_of_cells in surface.pixels.chunks(line_length * cell_height) {
        let mut cell_hashes = vec![0; columns];
        for line in row_of_cells.chunks(line_length) {
            if line != line_above {
                for (line_hash, pixels) in line_hashes.iter_mut().zip(line.chunks(cell_width)) {
                    *line_hash = hash_pixels(pixels);
                }
            }
            line_above = line;
            for (cell_hash, &line_hash) in cell_hashes.iter_mut().zip(&line_hashes) {
                *cell_hash = mix(*cell_hash, line_hash);
            }
        }
        hashes.extend(cell_hashes);
    }
    hashes
}

fn hash_pixels(pixels: &[u32]) -> u64 {
    let mut hash = 1;
    for &pixel in pixels {
        hash = mix(hash, pixel.into());
    }
    hash
}

/// Mixes a value into a hash.
fn mix(hash: u64, value: u64) -> u64 {
    /// 2⁶⁴ divided by the golden ratio, which spreads bits well.
    const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    // Without the rotation, a change in the high bits would never reach the low ones.
    (hash.rotate_left(23) ^ value).wrapping_mul(MULTIPLIER)
}

/// Where many cells are stale, marks those between them as stale too. Every image has to define its
/// colours, so one larger image is cheaper than many small ones.
fn bridge_gaps(is_stale: &mut [bool], surface: &Surface) {
    /// Up to this many stale cells in a surface are sent just as they are.
    const MAX_STALE_IN_SURFACE: usize = 64;
    /// Each row is judged in spans of this many cells.
    const SPAN_LENGTH: usize = 16;
    /// A span with more stale cells than this is sent whole, as far as it is visible.
    const MAX_STALE_IN_SPAN: usize = 2;

    let count_stale = |cells: &[bool]| cells.iter().filter(|&&is_stale| is_stale).count();
    if count_stale(is_stale) <= MAX_STALE_IN_SURFACE {
        return;
    }
    let columns = usize::from(surface.cells.width);
    for (row, visible_row) in is_stale.chunks_mut(columns).zip(surface.visible.chunks(columns)) {
        for (span, visible) in row.chunks_mut(SPAN_LENGTH).zip(visible_row.chunks(SPAN_LENGTH)) {
            if count_stale(span) > MAX_STALE_IN_SPAN {
                span.copy_from_slice(visible);
            }
        }
    }
}

/// Covers the stale cells of a surface with rectangles, each of which is to be sent as an image.
///
/// They are cut at every [`MAX_IMAGE_ROWS`]th row counted from the top of the picture, not of the
/// surface. A band of sixels that starts there is most likely to hold whole pixels of the picture.
fn plan_images(is_stale: &[bool], surface: &Surface) -> Vec<Rect> {
    let columns = usize::from(surface.cells.width);
    let max_columns = (MAX_IMAGE_WIDTH / surface.cell_size.x).max(1);
    let max_size = Point::new(max_columns, MAX_IMAGE_ROWS);

    // Pad the top with rows that are not stale, so that the grid starts at a cut.
    let rows_above_surface = surface.origin.y.div_euclid(surface.cell_size.y);
    let padding_rows = rows_above_surface.rem_euclid(MAX_IMAGE_ROWS);
    let mut padded = vec![false; padding_rows as usize * columns];
    padded.extend(is_stale);

    let mut images = Vec::new();
    let mut top_row = -padding_rows;
    for section in padded.chunks(MAX_IMAGE_ROWS as usize * columns) {
        for rect in cover_with_rectangles(section, columns, max_size) {
            images.push(rect.moved(Point::new(0, top_row)));
        }
        top_row += MAX_IMAGE_ROWS;
    }
    images
}
