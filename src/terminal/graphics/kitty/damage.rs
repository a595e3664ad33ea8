//! Finding the pixels of a surface that the terminal does not show yet.
//!
//! Rectangles here are in the pixels of the whole scaled picture. The *viewport* is the rectangle
//! that the surface shows.

use std::ops::Range;

use crate::picture::{Point, Rect};
use crate::terminal::graphics::grid::{area, width};
use crate::ui::canvas::Surface;

/// Large changes are sent in blocks of at most this size, so that a slow link can start at the
/// cursor.
const MAX_BLOCK_SIZE: Point = Point::new(400, 400);

/// Some pixels that the terminal shows in the wrong colour, or not at all.
#[derive(Clone, Copy)]
pub struct Damage {
    /// The smallest rectangle that holds them all.
    pub bounds: Rect,
    pixel_count: usize,
}

impl Damage {
    pub fn union(self, other: Self) -> Self {
        Self {
            bounds: self.bounds.union(other.bounds),
            pixel_count: self.pixel_count + other.pixel_count,
        }
    }

    /// Whether the damaged pixels fill less than a third of their bounds.
    pub fn is_sparse(self) -> bool {
        3 * self.pixel_count < area(self.bounds)
    }
}

/// The pixels of a viewport twice over: as they should be, and as the terminal shows them.
pub struct Comparison<'a> {
    pub viewport: Rect,
    pub wanted: &'a [u32],
    pub shown: &'a [u32],
}

impl Comparison<'_> {
    /// The damage within a rectangle, if there is any.
    pub fn damage_in(&self, rect: Rect) -> Option<Damage> {
        let rows = rect.min.y..=rect.max.y;
        rows.filter_map(|y| self.damage_in_row(rect, y)).reduce(Damage::union)
    }

    fn damage_in_row(&self, rect: Rect, y: i32) -> Option<Damage> {
        let (wanted, shown) = self.row(rect, y);
        // Most rows are unchanged, and comparing whole slices is much quicker than the search
        // below.
        if wanted == shown {
            return None;
        }

        let pairs = || wanted.iter().zip(shown);
        let first = pairs().position(|(wanted, shown)| wanted != shown)?;
        let last = pairs().rposition(|(wanted, shown)| wanted != shown)?;
        let pixel_count = pairs().filter(|(wanted, shown)| wanted != shown).count();
        let min = Point::new(rect.min.x + first as i32, y);
        let max = Point::new(rect.min.x + last as i32, y);
        Some(Damage { bounds: Rect { min, max }, pixel_count })
    }

    /// Whether all the damaged pixels should get the same colour.
    pub fn needs_only_one_color(&self, damage: Damage) -> bool {
        let mut only_color = None;
        for y in damage.bounds.min.y..=damage.bounds.max.y {
            let (wanted, shown) = self.row(damage.bounds, y);
            for (&wanted, &shown) in wanted.iter().zip(shown) {
                if wanted == shown {
                    continue;
                }
                match only_color {
                    None => only_color = Some(wanted),
                    Some(color) if color != wanted => return false,
                    Some(_) => {}
                }
            }
        }
        only_color.is_some()
    }

    /// The wanted and the shown pixels in one row of a rectangle.
    fn row(&self, rect: Rect, y: i32) -> (&[u32], &[u32]) {
        let range = row_range(self.viewport, rect, y);
        (&self.wanted[range.clone()], &self.shown[range])
    }
}

/// The part of the scaled picture that a surface shows.
pub fn viewport_of(surface: &Surface) -> Rect {
    surface.bounds().moved(surface.origin)
}

/// Where one row of a rectangle lies in a list of the viewport's pixels.
pub fn row_range(viewport: Rect, rect: Rect, y: i32) -> Range<usize> {
    let row = (y - viewport.min.y) as usize;
    let column = (rect.min.x - viewport.min.x) as usize;
    let start = row * width(viewport) + column;
    start..start + width(rect)
}

/// Splits a viewport into blocks of about equal size, row by row.
pub fn split_into_blocks(viewport: Rect) -> Vec<Rect> {
    let mut blocks = Vec::new();
    for rows in split_evenly(viewport.min.y..viewport.max.y + 1, MAX_BLOCK_SIZE.y) {
        for columns in split_evenly(viewport.min.x..viewport.max.x + 1, MAX_BLOCK_SIZE.x) {
            let top_left = Point::new(columns.start, rows.start);
            let bottom_right = Point::new(columns.end - 1, rows.end - 1);
            blocks.push(Rect::spanning(top_left, bottom_right));
        }
    }
    blocks
}

/// Splits a range into the fewest parts of about equal length, none longer than `max_length`.
fn split_evenly(range: Range<i32>, max_length: i32) -> impl Iterator<Item = Range<i32>> {
    let length = range.end - range.start;
    let part_count = (length - 1) / max_length + 1;
    let start_of = move |part: i32| range.start + length * part / part_count;
    (0..part_count).map(move |part| start_of(part)..start_of(part + 1))
}
