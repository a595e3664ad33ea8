//! Sheets: bitmaps that are a grid of equal cells, such as tiles or glyphs, in reading order.

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;

use super::{Patch, Region, Span};
use crate::picture::{Bitmap, Point, Size, SizeError};

/// The top left corner of each cell, or `None` if the cells do not fill the sheet exactly.
pub fn cell_corners(
    sheet: Size,
    cell: Size,
) -> Option<impl ExactSizeIterator<Item = Point> + Clone> {
    let fits_across = sheet.width().is_multiple_of(cell.width());
    let fits_down = sheet.height().is_multiple_of(cell.height());
    if !fits_across || !fits_down {
        return None;
    }
    let columns = (sheet.width() / cell.width()) as usize;
    let cell_count = sheet.area() / cell.area();
    Some((0..cell_count).map(move |number| corner_of_cell(number, columns, cell)))
}

/// The top left corners of as many cells as fit on a sheet that has a `margin` before the first row
/// and column, and `spacing` between the cells. Returns `None` if not even one cell fits.
pub fn spaced_cell_corners(
    sheet: Size,
    cell: Size,
    margin: i32,
    spacing: i32,
) -> Option<Vec<Point>> {
    let (sheet_width, sheet_height) = sheet.signed();
    let (cell_width, cell_height) = cell.signed();
    let cell_starts = |sheet_side: i32, cell_side: i32| {
        let last_start = sheet_side - cell_side;
        (margin..=last_start).step_by((cell_side + spacing) as usize)
    };

    let mut corners = Vec::new();
    for y in cell_starts(sheet_height, cell_height) {
        for x in cell_starts(sheet_width, cell_width) {
            corners.push(Point::new(x, y));
        }
    }
    if corners.is_empty() { None } else { Some(corners) }
}

/// Lays out `cells` on a new sheet, with at most `columns` in a row. Whatever is left of the last
/// row gets the index `fill`.
pub fn assemble(
    cells: impl ExactSizeIterator<Item = impl Borrow<Bitmap>>,
    cell: Size,
    columns: usize,
    fill: u8,
) -> Result<Bitmap, SizeError> {
    let columns = columns.min(cells.len()).max(1);
    let rows = cells.len().div_ceil(columns);
    let sheet_side = |cell_count: usize, cell_side: u32| {
        u32::try_from(cell_count).unwrap_or(u32::MAX).saturating_mul(cell_side)
    };
    let size = Size::new(sheet_side(columns, cell.width()), sheet_side(rows, cell.height()))?;

    let mut sheet = Bitmap::new(size, fill);
    for (number, bitmap) in cells.enumerate() {
        sheet.blit(bitmap.borrow(), corner_of_cell(number, columns, cell));
    }
    Ok(sheet)
}

/// The top left corner of the cell with this number, on a sheet that is `columns` cells wide.
fn corner_of_cell(number: usize, columns: usize, cell: Size) -> Point {
    let (cell_width, cell_height) = cell.signed();
    let column = (number % columns) as i32;
    let row = (number / columns) as i32;
    Point::new(column * cell_width, row * cell_height)
}

/// What two cells must have in common to be copies of each other.
#[derive(PartialEq, Eq, Hash)]
struct CellIdentity<K> {
    kind: K,
    pixels: Vec<u8>,
}

/// Extends a patch so that what it does to a cell is also done to every copy of that cell.
///
/// Cells are copies if they have the same pixels and are of the same kind. `kind_at` gives the kind
/// of the cell with a top left corner, or `None` for a cell that is to have no copies.
pub fn repeat_in_copies<K: Eq + Hash>(
    patch: &Patch,
    bitmap: &Bitmap,
    cell: Size,
    kind_at: impl Fn(Point) -> Option<K>,
) -> Patch {
    let identity_at = |corner: Point| {
        let kind = kind_at(corner)?;
        let pixels = bitmap.window(corner, cell, 0).pixels().to_vec();
        Some(CellIdentity { kind, pixels })
    };

    // The changes to all copies of a cell are joined first, so that the work does not grow with
    // the square of their number.
    let mut changes: HashMap<CellIdentity<K>, Patch> = HashMap::new();
    for ((x, y), runs) in split_by_cell(patch, cell) {
        let Some(identity) = identity_at(Point::new(x, y)) else { continue };
        let change = patch_from_runs(|| runs.iter().copied());
        let joined = changes.entry(identity).or_default();
        *joined = joined.overlaid_with(&change);
    }

    let changed_kinds: HashSet<&K> = changes.keys().map(|identity| &identity.kind).collect();
    let mut copies: Vec<(Point, &Patch)> = Vec::new();
    for corner in cell_corners(bitmap.size(), cell).into_iter().flatten() {
        // Looking at the kind first saves copying the pixels of cells that cannot match.
        let may_match = kind_at(corner).is_some_and(|kind| changed_kinds.contains(&kind));
        if may_match
            && let Some(identity) = identity_at(corner)
            && let Some(change) = changes.get(&identity)
        {
            copies.push((corner, change));
        }
    }

    patch_from_runs(|| {
        let repeated = copies.iter().flat_map(|&(corner, change)| moved_runs(change, corner));
        patch.runs().chain(repeated)
    })
}

/// A span, and the indices of its pixels.
type Run<'a> = (Span, &'a [u8]);

/// Cuts the runs of a patch at the edges of the cells, and groups them by the x and y of their
/// cell's top left corner. The spans are measured from that corner.
fn split_by_cell(patch: &Patch, cell: Size) -> BTreeMap<(i32, i32), Vec<Run<'_>>> {
    let mut runs_by_cell: BTreeMap<_, Vec<Run>> = BTreeMap::new();
    for (span, mut indices) in patch.runs() {
        let mut start = span.start();
        while !indices.is_empty() {
            let offset = cell.wrap(start);
            let corner = start - offset;
            let room_in_cell = cell.width() as usize - offset.x as usize;
            let length = indices.len().min(room_in_cell);
            let (in_cell, rest) = indices.split_at(length);

            let span_in_cell = Span::new(offset.y, offset.x, offset.x + length as i32 - 1);
            runs_by_cell.entry((corner.x, corner.y)).or_default().push((span_in_cell, in_cell));

            indices = rest;
            start.x += length as i32;
        }
    }
    runs_by_cell
}

/// The runs of a patch, shifted by an offset.
fn moved_runs(patch: &Patch, by: Point) -> impl Iterator<Item = Run<'_>> {
    patch.runs().map(move |(span, indices)| (span.moved(by), indices))
}

/// Builds a patch from runs, of which the later win where they overlap. `runs` is called twice:
/// once for the shape, and once for the pixels.
fn patch_from_runs<'a, I: Iterator<Item = Run<'a>>>(runs: impl Fn() -> I) -> Patch {
    let region: Region = runs().map(|(span, _)| span).collect();
    let mut patch = Patch::solid(region, 0);
    for (span, indices) in runs() {
        patch.write(span, indices);
    }
    patch
}
