//! Real pixels for some cells of the screen. The terminal layer chooses how to send them.

use ratatui::buffer::Buffer;
use ratatui::layout::{self, Position};

use crate::picture::{Point, Rect, Rgb};

/// The symbol of a cell in which a surface shows. Whatever is drawn in the cell later replaces the
/// symbol, and so covers the surface there. It is a character from Unicode's private use area.
pub const SEE_THROUGH: &str = "\u{F8F0}";

/// An image in real pixels that fills a rectangle of the screen's cells.
#[derive(Clone, Debug)]
pub struct Surface {
    /// Tells the surfaces on screen apart. A view of a picture keeps its id from frame to frame.
    pub id: u8,
    /// The cells of the screen that the surface fills.
    pub cells: layout::Rect,
    /// The size of a cell, in pixels.
    pub cell_size: Point,
    /// Where the top left pixel is in the scaled picture, which tells how far it has scrolled.
    pub origin: Point,
    /// The pixels as `0xRRGGBB`, row by row.
    pub pixels: Vec<u32>,
    /// What is drawn over the pixels, topmost last.
    pub figures: Vec<Figure>,
    /// Whether each of the cells is uncovered, row by row. It is empty until `resolve_visibility`
    /// has run.
    pub visible: Vec<bool>,
}

/// A few lines that move about over a surface, such as the cursor.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    /// The pixel of the surface that the strokes are measured from.
    pub position: Point,
    /// The filled rectangles that make up the figure, each with its colour.
    pub strokes: Vec<(Rect, Rgb)>,
}

impl Surface {
    /// The width in pixels.
    pub fn width(&self) -> usize {
        usize::from(self.cells.width) * self.cell_size.x as usize
    }

    /// The rectangle of all the pixels, with the top left one at (0, 0).
    pub fn bounds(&self) -> Rect {
        let width = self.width() as i32;
        let height = i32::from(self.cells.height) * self.cell_size.y;
        Rect { min: Point::ZERO, max: Point::new(width - 1, height - 1) }
    }

    /// The pixels of row `y` that lie between the left and right edges of `area`.
    pub fn row(&self, area: Rect, y: i32) -> &[u32] {
        let row_start = y as usize * self.width();
        let first = row_start + area.min.x as usize;
        let last = row_start + area.max.x as usize;
        &self.pixels[first..=last]
    }

    /// Paints the figures into the pixels, and removes them from the list.
    pub fn paint_figures(&mut self) {
        for figure in std::mem::take(&mut self.figures) {
            for (stroke, color) in figure.strokes {
                self.fill(stroke.moved(figure.position), color);
            }
        }
    }

    /// Paints the part of a rectangle that is on the surface.
    fn fill(&mut self, area: Rect, color: Rgb) {
        let Some(area) = area.intersect(self.bounds()) else { return };
        let width = self.width();
        for Point { x, y } in area.points() {
            self.pixels[y as usize * width + x as usize] = color.to_hex();
        }
    }
}

/// Works out which cells of each surface show in the finished screen, and drops the surfaces that
/// are wholly covered. A surface is covered by text, and by the surfaces after it in the list.
pub fn resolve_visibility(surfaces: &mut Vec<Surface>, buffer: &Buffer) {
    for index in 0..surfaces.len() {
        let surfaces_above = &surfaces[index + 1..];
        let positions = surfaces[index].cells.positions();
        let visible = positions.map(|at| is_uncovered(at, buffer, surfaces_above)).collect();
        surfaces[index].visible = visible;
    }
    surfaces.retain(|surface| surface.visible.contains(&true));
}

/// Whether a cell of the screen has no text, and is under none of these surfaces.
fn is_uncovered(position: Position, buffer: &Buffer, surfaces_above: &[Surface]) -> bool {
    let is_see_through = buffer.cell(position).is_some_and(|cell| cell.symbol() == SEE_THROUGH);
    is_see_through && !surfaces_above.iter().any(|above| above.cells.contains(position))
}
