//! Sheets of glyphs, tiles or sprites. A file that holds many small pictures opens as one sheet,
//! which is cut up again when it is saved.

use crate::codec::{Result, unfit};
use crate::paint::sheet;
use crate::picture::{Bitmap, Size};
use crate::task;

/// How many cells a row of a sheet has.
const SHEET_COLUMNS: usize = 16;

/// Lays cells out as a sheet, in reading order. The rest of the last row gets the index `blank`.
pub fn assemble(
    cells: impl ExactSizeIterator<Item = Bitmap>,
    cell_size: Size,
    blank: u8,
) -> Result<Bitmap> {
    let cells = cells.inspect(|_| task::cancel_point(cell_size.area()));
    Ok(sheet::assemble(cells, cell_size, SHEET_COLUMNS, blank)?)
}

/// Cuts a sheet into its cells, in reading order. If they do not fill it exactly, the error calls
/// them by `plural_noun`, such as "glyphs".
pub fn cut(sheet: &Bitmap, cell_size: Size, plural_noun: &str) -> Result<Vec<Bitmap>> {
    let sheet_size = sheet.size();
    let Some(corners) = sheet::cell_corners(sheet_size, cell_size) else {
        return Err(unfit(format!(
            "{sheet_size} is not a whole number of {cell_size} {plural_noun}"
        )));
    };
    let mut cells = Vec::with_capacity(corners.len());
    for corner in corners {
        cells.push(sheet.window(corner, cell_size, 0));
        task::cancel_point(cell_size.area());
    }
    Ok(cells)
}

/// Drops the blank cells at the end, which only fill up a sheet's last row. The `original_count`
/// cells that the file had stay even if they are blank, and so does the very first.
pub fn drop_trailing_blanks(cells: &mut Vec<Bitmap>, original_count: usize, blank: u8) {
    let is_blank = |cell: &Bitmap| cell.pixels().iter().all(|&index| index == blank);
    let min_count = original_count.max(1);
    while cells.len() > min_count
        && let Some(dropped) = cells.pop_if(|last| is_blank(last))
    {
        task::cancel_point(dropped.pixels().len());
    }
}
