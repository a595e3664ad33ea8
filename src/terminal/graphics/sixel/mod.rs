//! Sixel. An image takes the place of whole cells, and text takes them back, so it is kept up
//! to date a cell at a time.

mod pitch;
pub mod wire;

pub use pitch::Pitch;

use super::{distance, go_to, pixels_of, rectangles};
use crate::picture::{Point, Rect};
use crate::ui::Scene;
use crate::ui::canvas::Surface;

/// xterm draws nothing of a wider image.
pub const WIDEST: i32 = 1000;
/// So many rows of cells go at a time, so that a slow link can start at the cursor.
const TALLEST: i32 = 12;

/// How one terminal's sixel differs from another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub scrolling: Scrolling,
    /// Across and down, where cells are not a whole number of pixels.
    pub fractional_cells: Option<[Pitch; 2]>,
}

/// In which directions images move along when a region of the screen is scrolled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scrolling {
    Never,
    UpOnly,
    UpAndDown,
}

impl Dialect {
    /// That of xterm and foot.
    pub const USUAL: Self = Self { scrolling: Scrolling::UpAndDown, fractional_cells: None };
}

pub struct Sixel {
    dialect: Dialect,
    /// For each cell of the screen, a hash of the pixels that it shows.
    shown: Vec<Option<u64>>,
}

/// Multiplying alone would keep a change in the high bits from the low ones.
fn mix(hash: u64, value: u64) -> u64 {
    (hash.rotate_left(23) ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// A hash for each cell of a surface.
fn hashes(surface: &Surface) -> Vec<u64> {
    let (columns, width) = (usize::from(surface.cells.width), surface.width());
    let (mut hashes, mut of_row, mut above) = (Vec::new(), vec![0; columns], &[][..]);
    for rows in surface.pixels.chunks(width * surface.cell.y as usize) {
        let mut of_cells = vec![0; columns];
        for row in rows.chunks(width) {
            if std::mem::replace(&mut above, row) != row {
                for (hash, part) in of_row.iter_mut().zip(row.chunks(surface.cell.x as usize)) {
                    *hash = part.iter().fold(1, |hash, &pixel| mix(hash, pixel.into()));
                }
            }
            for (hash, &own) in of_cells.iter_mut().zip(&of_row) {
                *hash = mix(*hash, own);
            }
        }
        hashes.extend(of_cells);
    }
    hashes
}

/// The cell of the screen that a surface starts on.
fn corner_of(surface: &Surface) -> Point {
    Point::new(surface.cells.x.into(), surface.cells.y.into())
}

/// The pixels of the image for some cells of a surface, and its width.
fn image_of(surface: &Surface, cells: Rect, dialect: Dialect) -> (Vec<u32>, usize) {
    let area = pixels_of(cells, surface.cell);
    let mut pixels = Vec::new();
    let Some([across, down]) = dialect.fractional_cells else {
        for y in area.min.y..=area.max.y {
            pixels.extend(surface.row(area, y));
        }
        return (pixels, (area.max.x - area.min.x + 1) as usize);
    };
    let on_screen = cells.moved(corner_of(surface));
    let columns = across.sources(on_screen.min.x..on_screen.max.x + 1);
    for y in down.sources(on_screen.min.y..on_screen.max.y + 1) {
        let row = surface.row(area, area.min.y + y as i32);
        pixels.extend(columns.iter().map(|&x| row[x]));
    }
    (pixels, columns.len())
}

/// Some cells of a surface, with as many around them as it takes for their image to leave no gap.
fn without_gaps(surface: &Surface, cells: Rect, dialect: Dialect) -> Rect {
    let Some([across, down]) = dialect.fractional_cells else { return cells };
    let corner = corner_of(surface);
    let (width, height) = (i32::from(surface.cells.width), i32::from(surface.cells.height));
    let is_visible = |x: i32, y: i32| {
        let at = Point::new(x, y) - corner;
        (0..width).contains(&at.x)
            && (0..height).contains(&at.y)
            && surface.visible[(at.y * width + at.x) as usize]
    };
    let Rect { min, max } = cells.moved(corner);
    let columns = across.widened(min.x..max.x + 1, |x| (min.y..=max.y).all(|y| is_visible(x, y)));
    let rows = down.widened(min.y..max.y + 1, |y| columns.clone().all(|x| is_visible(x, y)));
    Rect {
        min: Point::new(columns.start, rows.start) - corner,
        max: Point::new(columns.end - 1, rows.end - 1) - corner,
    }
}

/// Sends some cells of a surface, in halves if they have too many colours for one image.
/// `go_to` puts the cursor on one of them.
pub fn send(
    surface: &Surface,
    cells: Rect,
    dialect: Dialect,
    go_to: &dyn Fn(Point, &mut Vec<u8>),
    out: &mut Vec<u8>,
) {
    let (pixels, width) = image_of(surface, cells, dialect);
    let start = out.len();
    go_to(cells.min, out);
    if wire::image(&pixels, width, out) {
        return;
    }
    let (Rect { min, max }, middle) = (cells, cells.center());
    if min == max {
        // A single cell can only do with fewer colours: 3, 3 and 2 bits make 256.
        wire::image(&pixels.iter().map(|pixel| pixel & 0xE0_E0C0).collect::<Vec<_>>(), width, out);
        return;
    }
    out.truncate(start);
    let (first_ends, second_starts) = if max.x - min.x > 2 * (max.y - min.y) {
        (Point::new(middle.x, max.y), Point::new(middle.x + 1, min.y))
    } else {
        (Point::new(max.x, middle.y), Point::new(min.x, middle.y + 1))
    };
    send(surface, Rect { min, max: first_ends }, dialect, go_to, out);
    send(surface, Rect { min: second_starts, max }, dialect, go_to, out);
}

impl Sixel {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, shown: Vec::new() }
    }

    /// Whether images move along when the screen scrolls up by so many rows, or down if negative.
    pub fn can_scroll(&self, by: i32) -> bool {
        // Rows of different heights would show their images with gaps between them.
        let has_even_rows = self.dialect.fractional_cells.is_none_or(|[_, down]| down.is_whole());
        match self.dialect.scrolling {
            Scrolling::Never => false,
            Scrolling::UpOnly => by > 0 && has_even_rows,
            Scrolling::UpAndDown => has_even_rows,
        }
    }

    pub fn forget(&mut self) {
        self.shown.clear();
    }

    /// Follows the terminal in scrolling the top `rows` of the screen by so many.
    pub fn scroll(&mut self, columns: usize, rows: usize, by: i32) {
        self.shown.resize(self.shown.len().max(columns * rows), None);
        let (region, shift) =
            (&mut self.shown[..columns * rows], columns * by.unsigned_abs() as usize);
        if by > 0 {
            region[..shift].fill(None);
            region.rotate_left(shift);
        } else {
            region.rotate_right(shift);
            region[..shift].fill(None);
        }
    }

    pub fn draw(
        &mut self,
        scene: &mut Scene,
        columns: usize,
        budget: usize,
        out: &mut Vec<u8>,
    ) -> bool {
        let (before, mut complete) = (std::mem::take(&mut self.shown), true);
        for surface in scene.surfaces.iter_mut().rev() {
            surface.flatten();
            let (hashes, width) = (hashes(surface), usize::from(surface.cells.width));
            let corner = corner_of(surface);
            let on_screen =
                |at: Point| (corner.y + at.y) as usize * columns + (corner.x + at.x) as usize;
            self.shown
                .resize(self.shown.len().max(usize::from(surface.cells.bottom()) * columns), None);

            let mut wrong = vec![false; hashes.len()];
            for number in (0..hashes.len()).filter(|&number| surface.visible[number]) {
                let place = on_screen(Point::new((number % width) as i32, (number / width) as i32));
                self.shown[place] = before.get(place).copied().flatten();
                wrong[number] = self.shown[place] != Some(hashes[number]);
            }
            bridge_gaps(&mut wrong, &surface.visible, width);

            let mut patches = patches(&wrong, surface);
            patches.sort_by_key(|&cells| distance(cells, scene.focus - corner));
            for cells in patches {
                if out.len() >= budget {
                    complete = false;
                    break;
                }
                let cells = without_gaps(surface, cells, self.dialect);
                send(surface, cells, self.dialect, &|at, out| go_to(corner + at, out), out);
                for at in cells.points() {
                    self.shown[on_screen(at)] = Some(hashes[at.y as usize * width + at.x as usize]);
                }
            }
        }
        complete
    }
}

/// Every image has to name its colours, so where many cells are wrong, those between them go along.
fn bridge_gaps(wrong: &mut [bool], visible: &[bool], width: usize) {
    const FEW: usize = 64;
    const BLOCK: usize = 16;
    if wrong.iter().filter(|&&is| is).count() <= FEW {
        return;
    }
    for (wrong, visible) in wrong.chunks_mut(width).zip(visible.chunks(width)) {
        for (wrong, visible) in wrong.chunks_mut(BLOCK).zip(visible.chunks(BLOCK)) {
            if wrong.iter().filter(|&&is| is).count() > 2 {
                wrong.copy_from_slice(visible);
            }
        }
    }
}

/// The wrong cells as images. They are cut at rows counted from the picture's top, where a band
/// of sixels is most likely to hold whole pixels.
fn patches(wrong: &[bool], surface: &Surface) -> Vec<Rect> {
    let (width, largest) =
        (usize::from(surface.cells.width), Point::new((WIDEST / surface.cell.x).max(1), TALLEST));
    let above = surface.origin.y.div_euclid(surface.cell.y).rem_euclid(TALLEST);
    let padded = [&vec![false; above as usize * width], wrong].concat();
    let of_part = |(part, cells)| {
        rectangles(cells, width, largest)
            .into_iter()
            .map(move |found| found.moved(Point::new(0, part * TALLEST - above)))
    };
    (0..).zip(padded.chunks(TALLEST as usize * width)).flat_map(of_part).collect()
}
