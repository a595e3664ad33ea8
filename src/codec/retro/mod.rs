//! Formats that programs for DOS and the Atari ST use directly. Most have no header to speak
//! of, so the user supplies what the file does not say.

mod dump;
pub(crate) mod fonts;
pub(crate) mod level;
pub(crate) mod sound;
mod sprites;
mod tiles;

pub(super) use dump::{HEADER, MODE_13H, MODE_X};
pub(super) use fonts::{CRS, FNT};
pub(super) use level::TLM;
pub(super) use sprites::SPT;
pub(super) use tiles::TLS;

use super::{Result, unfit};
use crate::paint::sheet;
use crate::picture::{Bitmap, Size};

/// Glyphs, tiles and sprites open as a sheet with so many to a row.
pub(super) const SHEET_COLUMNS: usize = 16;

/// The cells of a sheet, in reading order.
pub(super) fn cut(sheet: &Bitmap, cell: Size, what: &str) -> Result<Vec<Bitmap>> {
    let corners = sheet::corners(sheet.size(), cell)
        .ok_or_else(|| unfit(format!("{} is not a whole number of {cell} {what}", sheet.size())))?;
    Ok(corners.map(|corner| sheet.window(corner, cell, 0)).collect())
}

/// Drops the blank cells that only fill up a sheet's last row, but none of the first `own`.
pub(super) fn drop_filler(cells: &mut Vec<Bitmap>, own: usize, blank: u8) {
    let used = cells
        .iter()
        .rposition(|cell| cell.pixels().iter().any(|&index| index != blank))
        .map_or(0, |last| last + 1);
    cells.truncate(used.max(own).max(1));
}

#[cfg(test)]
mod tests;
