//! Palettes that are passed around as truecolor pictures of their swatches.

use std::collections::HashSet;

use crate::codec::truecolor::is_in_order_of_appearance;
use crate::picture::{Aspect, Bitmap, Document, Palette, Point};

/// The index of each swatch.
const KEPT_SWATCHES: &str = "truecolor.swatches";

fn common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// The index of each of the equal cells that a picture is made of, and whether they are in one line.
fn cells(bitmap: &Bitmap) -> Option<(Vec<u8>, bool)> {
    let (width, height) = (bitmap.width(), bitmap.rows().len());
    let (mut across, mut down, mut above) = (width, height, &[][..]);
    for (y, row) in
        bitmap.rows().enumerate().filter(|(_, row)| std::mem::replace(&mut above, row) != *row)
    {
        down = common_divisor(down, y);
        across = (1..width).filter(|&x| row[x] != row[x - 1]).fold(across, common_divisor);
        if (width / across) * (height / down) > 256 {
            return None;
        }
    }
    let row = |y| {
        (0..width).step_by(across).filter_map(move |x| bitmap.get(Point::new(x as i32, y as i32)))
    };
    Some(((0..height).step_by(down).flat_map(row).collect(), across == width || down == height))
}

/// Notes the swatches, if a picture that was numbered by colour is a strip or a grid of them.
pub fn note(document: &mut Document) {
    let Some((mut swatches, is_strip)) = cells(&document.flatten(0)) else { return };
    while swatches.last().is_some_and(|&last| Some(last) == document.transparent()) {
        swatches.pop();
    }
    // A small sprite is a grid too, but repeats its colours far more. Padding at the end does not count.
    let padding = swatches.iter().rev().take_while(|&index| Some(index) == swatches.last()).count();
    if is_strip
        || 4 * swatches.iter().collect::<HashSet<_>>().len() >= 3 * (swatches.len() - padding)
    {
        document.meta.kept.set_dependent(
            KEPT_SWATCHES,
            &swatches,
            &[Aspect::Pixels, Aspect::Indices, Aspect::Geometry],
            None,
        );
    }
}

/// The palette that a picture stands for: its own, or every swatch in order, duplicates too.
pub fn palette_of(document: &Document) -> Palette {
    let swatches = document
        .meta
        .kept
        .get(KEPT_SWATCHES)
        .filter(|swatches| (document.palette.len() + 1..=256).contains(&swatches.len()));
    swatches.filter(|swatches| is_in_order_of_appearance(swatches, &document.palette)).map_or_else(
        || document.palette.clone(),
        |swatches| swatches.iter().map(|&index| document.palette[index]).collect(),
    )
}
