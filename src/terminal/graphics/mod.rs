//! Sending surfaces of real pixels, by the kitty protocol or as sixel.

pub mod kitty;
pub mod sixel;

#[cfg(test)]
mod model;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::io::Write;

use crate::picture::{Point, Rect};
use crate::ui::Scene;
use kitty::Kitty;
use sixel::Sixel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Sixel(sixel::Dialect),
}

/// What the terminal shows of the surfaces.
pub enum Images {
    Kitty(Kitty),
    Sixel(Sixel),
}

impl Images {
    pub fn new(protocol: Protocol) -> Self {
        match protocol {
            Protocol::Kitty => Self::Kitty(Kitty::default()),
            Protocol::Sixel(dialect) => Self::Sixel(Sixel::new(dialect)),
        }
    }

    /// Sends what differs until `out` has about `budget` bytes. False if more is left.
    pub fn draw(
        &mut self,
        scene: &mut Scene,
        columns: usize,
        budget: usize,
        out: &mut Vec<u8>,
    ) -> bool {
        match self {
            Self::Kitty(kitty) => kitty.draw(scene, budget, out),
            Self::Sixel(sixel) => sixel.draw(scene, columns, budget, out),
        }
    }

    /// Removes them all, and clears the screen.
    pub fn clear(&mut self, out: &mut Vec<u8>) {
        match self {
            Self::Kitty(kitty) => kitty.clear(out),
            Self::Sixel(sixel) => sixel.forget(),
        }
        out.extend(b"\x1b[0m\x1b[2J");
    }
}

fn go_to(cell: Point, out: &mut Vec<u8>) {
    _ = write!(out, "\x1b[{};{}H", cell.y + 1, cell.x + 1);
}

/// The set cells of a grid as rectangles of at most `largest` cells: its rows' runs, each joined
/// with an equal one above it.
fn rectangles(cells: &[bool], columns: usize, largest: Point) -> Vec<Rect> {
    let (mut found, mut above) = (Vec::<Rect>::new(), HashMap::new());
    for (y, row) in (0..).zip(cells.chunks(columns)) {
        let (mut left, mut here) = (0, HashMap::new());
        for run in row.chunk_by(|a, b| a == b) {
            // A run that is too long is cut into equal parts.
            for part in run.chunks(run.len().div_ceil(run.len().div_ceil(largest.x as usize))) {
                let ends = (left, left + part.len() as i32 - 1);
                left = ends.1 + 1;
                if !part[0] {
                    continue;
                }
                let has_room = |&&number: &&usize| y - found[number].min.y < largest.y;
                let number = above.get(&ends).filter(has_room).copied().unwrap_or_else(|| {
                    found.push(Rect::spanning(Point::new(ends.0, y), Point::new(ends.1, y)));
                    found.len() - 1
                });
                found[number].max.y = y;
                here.insert(ends, number);
            }
        }
        above = here;
    }
    found
}

/// The pixels of some cells.
fn pixels_of(cells: Rect, cell: Point) -> Rect {
    let scaled = |at: Point| Point::new(at.x * cell.x, at.y * cell.y);
    Rect { min: scaled(cells.min), max: scaled(cells.max) + cell - Point::new(1, 1) }
}

/// How far a point is from a rectangle, along the axis on which it is farther.
fn distance(rect: Rect, point: Point) -> i32 {
    let gap = rect.clamp(point) - point;
    gap.x.abs().max(gap.y.abs())
}

/// The colours of an image as they first appear, and each pixel's number among them. None if
/// there are more than 256.
fn indexed(pixels: &[u32], width: usize) -> Option<(Vec<u32>, Vec<u8>)> {
    let (mut colors, mut numbers) = (Vec::new(), HashMap::new());
    let (mut indices, mut above) = (Vec::with_capacity(pixels.len()), &[][..]);
    for row in pixels.chunks(width) {
        if std::mem::replace(&mut above, row) == row {
            indices.extend_from_within(indices.len() - width..);
            continue;
        }
        for run in row.chunk_by(|a, b| a == b) {
            let number = *numbers.entry(run[0]).or_insert_with(|| {
                colors.push(run[0]);
                colors.len() - 1
            });
            indices.resize(indices.len() + run.len(), u8::try_from(number).ok()?);
        }
    }
    Some((colors, indices))
}
