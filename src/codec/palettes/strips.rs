//! Palettes that are shared as truecolor pictures: a strip or a grid of swatches.
//!
//! Reading a truecolor picture gives each colour one entry, but a palette may repeat a colour. So
//! the order of the swatches is recorded, in case the picture is later used as a palette.

use std::collections::HashSet;

use crate::codec::appearance::is_in_order_of_appearance;
use crate::picture::{Aspect, Bitmap, Document, Palette};
use crate::task;

/// The key of an opaque chunk that holds the index of each swatch.
const SWATCHES_KEY: &str = "truecolor.swatches";
const MAX_SWATCHES: usize = 256;

/// Records the swatches of a picture that has just been converted from truecolor, if it looks like
/// a strip or a grid of them.
pub fn record_swatches(document: &mut Document) {
    let Some(SwatchLayout { cells: mut swatches, is_strip }) =
        SwatchLayout::find(&document.flatten(0))
    else {
        return;
    };
    if let Some(transparent) = document.transparent() {
        while swatches.last() == Some(&transparent) {
            swatches.pop();
        }
    }

    // A small sprite is a grid too, but it repeats its colours far more than a palette does.
    if is_strip || are_mostly_distinct(&swatches) {
        let depends_on = [Aspect::Pixels, Aspect::Indices, Aspect::Geometry];
        document.meta.opaque_chunks.set_dependent(SWATCHES_KEY, &swatches, &depends_on, None);
    }
}

/// The palette that a picture stands for. For a picture of swatches, that is every swatch in order,
/// including duplicates. For any other, it is the picture's own palette.
pub fn palette_of(document: &Document) -> Palette {
    let palette = &document.palette;
    let swatches = document.meta.opaque_chunks.get(SWATCHES_KEY).unwrap_or_default();
    let has_duplicates = swatches.len() > palette.len();
    if has_duplicates
        && swatches.len() <= MAX_SWATCHES
        && is_in_order_of_appearance(swatches, palette)
    {
        swatches.iter().map(|&index| palette[index]).collect()
    } else {
        palette.clone()
    }
}

/// Whether at least three in four swatches are distinct. A run of one colour at the end is taken
/// for padding, and does not count against that.
fn are_mostly_distinct(swatches: &[u8]) -> bool {
    let padding = swatches.iter().rev().take_while(|&index| Some(index) == swatches.last()).count();
    let distinct = swatches.iter().collect::<HashSet<_>>().len();
    4 * distinct >= 3 * (swatches.len() - padding)
}

/// A picture, seen as a grid of equally large cells that each have one colour.
struct SwatchLayout {
    /// The index of each cell, row by row.
    cells: Vec<u8>,
    /// Whether the cells are all in one row or one column.
    is_strip: bool,
}

impl SwatchLayout {
    /// Finds the grid with the largest cells, or returns `None` if it has too many for a palette.
    fn find(bitmap: &Bitmap) -> Option<Self> {
        let width = bitmap.width();
        let height = bitmap.rows().len();

        // The colour can change only at the edge of a cell, so the size of a cell must divide every
        // position at which it does.
        let mut cell_width = width;
        let mut cell_height = height;
        let mut row_above: &[u8] = &[];
        for (y, row) in bitmap.rows().enumerate() {
            task::cancel_point(width);
            if row == row_above {
                continue;
            }
            row_above = row;

            cell_height = greatest_common_divisor(cell_height, y);
            for x in 1..width {
                if row[x] != row[x - 1] {
                    cell_width = greatest_common_divisor(cell_width, x);
                }
            }
            if (width / cell_width) * (height / cell_height) > MAX_SWATCHES {
                return None;
            }
        }

        let mut cells = Vec::new();
        for row in bitmap.rows().step_by(cell_height) {
            cells.extend(row.iter().step_by(cell_width));
        }
        Some(Self { cells, is_strip: cell_width == width || cell_height == height })
    }
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
