//! Sheets: equal cells in reading order.

use std::borrow::Borrow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;

use super::{Patch, Span};

use crate::picture::{Bitmap, Point, Size, SizeError};

/// The top left corner of each cell; none unless the cells fill the sheet exactly.
pub fn corners(sheet: Size, cell: Size) -> Option<impl ExactSizeIterator<Item = Point> + Clone> {
    let whole =
        sheet.width().is_multiple_of(cell.width()) && sheet.height().is_multiple_of(cell.height());
    let columns = (sheet.width() / cell.width()) as usize;
    whole.then(|| (0..sheet.area() / cell.area()).map(move |number| corner(number, columns, cell)))
}

/// The corners of as many cells as fit, with a margin before the first and spacing between them.
pub fn spaced_corners(sheet: Size, cell: Size, margin: i32, spacing: i32) -> Option<Vec<Point>> {
    let along = |sheet: i32, cell: i32| (margin..=sheet - cell).step_by((cell + spacing) as usize);
    let row = |y| along(sheet.signed().0, cell.signed().0).map(move |x| Point::new(x, y));
    Some(along(sheet.signed().1, cell.signed().1).flat_map(row).collect::<Vec<_>>())
        .filter(|corners| !corners.is_empty())
}

/// A patch, repeated in every cell that is a copy of one it touches. Cells are copies if they
/// have the same pixels and the same `kind`; those without a kind have none.
pub fn repeat_in_copies<K: Eq + Hash>(
    patch: &Patch,
    bitmap: &Bitmap,
    cell: Size,
    kind: impl Fn(Point) -> Option<K>,
) -> Patch {
    let identity = |corner| Some((kind(corner)?, bitmap.window(corner, cell, 0).pixels().to_vec()));
    let mut touched: BTreeMap<(i32, i32), Vec<_>> = BTreeMap::new();
    for (span, mut indices) in patch.runs() {
        let mut start = span.start();
        while let Some(part) = indices
            .split_off(..indices.len().min((cell.signed().0 - cell.wrap(start).x) as usize))
            .filter(|part| !part.is_empty())
        {
            let (inside, corner) = (cell.wrap(start), start - cell.wrap(start));
            touched
                .entry((corner.x, corner.y))
                .or_default()
                .push((Span::new(inside.y, inside.x, inside.x + part.len() as i32 - 1), part));
            start.x += part.len() as i32;
        }
    }
    // Each tile's changes are joined first, so that the work does not grow with the square of its copies.
    let mut changes: HashMap<_, Patch> = HashMap::new();
    for ((x, y), parts) in touched {
        let Some(identity) = identity(Point::new(x, y)) else { continue };
        let mut change = Patch::solid(parts.iter().map(|part| part.0).collect(), 0);
        parts.into_iter().for_each(|(span, indices)| change.write(span, indices));
        let joined = changes.entry(identity).or_default();
        *joined = joined.under(&change);
    }
    let kinds: HashSet<&K> = changes.keys().map(|(kind, _)| kind).collect();
    let corners = corners(bitmap.size(), cell)
        .into_iter()
        .flatten()
        .filter(|&corner| kind(corner).is_some_and(|kind| kinds.contains(&kind)));
    let copies: Vec<(Point, &Patch)> =
        corners.filter_map(|corner| Some((corner, changes.get(&identity(corner)?)?))).collect();
    let runs = || {
        patch.runs().chain(copies.iter().flat_map(|&(corner, change)| {
            change.runs().map(move |(span, indices)| (span.moved(corner), indices))
        }))
    };
    let mut all = Patch::solid(runs().map(|(span, _)| span).collect(), 0);
    runs().for_each(|(span, indices)| all.write(span, indices));
    all
}

fn corner(number: usize, columns: usize, cell: Size) -> Point {
    Point::new(
        (number % columns) as i32 * cell.signed().0,
        (number / columns) as i32 * cell.signed().1,
    )
}

/// A sheet of at most `columns` cells a row. What is left of the last row is `fill`.
pub fn assemble(
    cells: impl ExactSizeIterator<Item = impl Borrow<Bitmap>>,
    cell: Size,
    columns: usize,
    fill: u8,
) -> Result<Bitmap, SizeError> {
    let columns = columns.min(cells.len()).max(1);
    let side =
        |count: usize, each: u32| u32::try_from(count).unwrap_or(u32::MAX).saturating_mul(each);
    let mut sheet = Bitmap::new(
        Size::new(side(columns, cell.width()), side(cells.len().div_ceil(columns), cell.height()))?,
        fill,
    );
    cells
        .enumerate()
        .for_each(|(number, bitmap)| sheet.blit(bitmap.borrow(), corner(number, columns, cell)));
    Ok(sheet)
}
