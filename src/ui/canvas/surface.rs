//! Real pixels for some cells of the screen. How they get there is the terminal layer's choice.

use ratatui::buffer::Buffer;
use ratatui::layout;

use crate::picture::{Point, Rect, Rgb};

/// The symbol of a cell in which a surface shows. Whatever is drawn there later covers it.
pub const SEE_THROUGH: &str = "\u{F8F0}";

#[derive(Clone, Debug)]
pub struct Surface {
    /// The same from frame to frame for the same view of a picture.
    pub id: u8,
    pub cells: layout::Rect,
    /// The pixels of a cell.
    pub cell: Point,
    /// Where its top left pixel is in the scaled picture, which tells how far it has scrolled.
    pub origin: Point,
    /// `0xRRGGBB`, row by row.
    pub pixels: Vec<u32>,
    pub figures: Vec<Figure>,
    /// For each of its cells, whether nothing covers it.
    pub visible: Vec<bool>,
}

/// A few lines that move about over a surface, such as the cursor.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub at: Point,
    /// Filled rectangles, from `at`.
    pub strokes: Vec<(Rect, Rgb)>,
}

impl Surface {
    pub fn width(&self) -> usize {
        usize::from(self.cells.width) * self.cell.x as usize
    }

    /// Its pixels, from the top left one.
    pub fn bounds(&self) -> Rect {
        let (width, height) = (self.width() as i32, i32::from(self.cells.height) * self.cell.y);
        Rect { min: Point::default(), max: Point::new(width - 1, height - 1) }
    }

    /// A row of a rectangle of its pixels.
    pub fn row(&self, area: Rect, y: i32) -> &[u32] {
        &self.pixels[y as usize * self.width()..][area.min.x as usize..=area.max.x as usize]
    }

    /// Paints the figures into the pixels.
    pub fn flatten(&mut self) {
        let (bounds, width) = (self.bounds(), self.width());
        for Figure { at, strokes } in std::mem::take(&mut self.figures) {
            for (stroke, color) in strokes {
                for Point { x, y } in
                    stroke.moved(at).intersect(bounds).into_iter().flat_map(Rect::points)
                {
                    self.pixels[y as usize * width + x as usize] = color.to_hex();
                }
            }
        }
    }
}

/// Finds out where each surface shows in the finished screen, and drops those that do nowhere.
pub fn settle(surfaces: &mut Vec<Surface>, buffer: &Buffer) {
    for number in 0..surfaces.len() {
        let (own, later) = (surfaces[number].cells, &surfaces[number + 1..]);
        let shows = |at| {
            buffer.cell(at).is_some_and(|cell| cell.symbol() == SEE_THROUGH)
                && !later.iter().any(|above| above.cells.contains(at))
        };
        surfaces[number].visible = own.positions().map(shows).collect();
    }
    surfaces.retain(|surface| surface.visible.contains(&true));
}
