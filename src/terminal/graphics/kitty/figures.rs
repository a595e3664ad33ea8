//! The figures over a surface, such as the cursor. Each is an image of its own, so that moving
//! one takes only a new placement.

use super::image::{Clip, Connection, Image};
use super::png::TRANSPARENT;
use crate::picture::{Point, Rect};
use crate::terminal::graphics::grid::width;
use crate::ui::canvas::Figure;

/// The z-index of the lowest figure, which lies above all other images.
pub const FIRST_FIGURE_Z_INDEX: u32 = 1 << 24;

struct SentFigure {
    figure: Figure,
    image: Image,
}

/// The figures of one surface that the terminal has, from the lowest to the topmost.
#[derive(Default)]
pub struct FigureImages {
    sent: Vec<SentFigure>,
}

impl FigureImages {
    /// Shows the figures of a surface whose top left pixel is at `corner` on the screen.
    pub fn draw(
        &mut self,
        figures: &[Figure],
        corner: Point,
        clip: &Clip,
        connection: &mut Connection,
    ) {
        // The images are kept up to the first figure whose shape or colour has changed.
        let pairs = self.sent.iter().zip(figures);
        let reusable = pairs.take_while(|(old, new)| old.figure.strokes == new.strokes).count();
        for outdated in self.sent.drain(reusable..) {
            outdated.image.delete(connection);
        }

        for (index, figure) in figures.iter().enumerate() {
            let bounds = bounds_of(figure);
            if index >= reusable {
                let pixels: Vec<u32> =
                    bounds.points().map(|point| pixel_at(figure, point)).collect();
                let z_index = FIRST_FIGURE_Z_INDEX + index as u32;
                let image = Image::transmit(&pixels, width(bounds), z_index, connection);
                self.sent.push(SentFigure { figure: figure.clone(), image });
            }
            self.sent[index].image.place(bounds.moved(corner + figure.position), clip, connection);
        }
    }

    /// Deletes all the images from the terminal.
    pub fn delete(self, connection: &mut Connection) {
        for sent in self.sent {
            sent.image.delete(connection);
        }
    }
}

/// The smallest rectangle that holds a figure's strokes and its origin.
fn bounds_of(figure: &Figure) -> Rect {
    let origin = Point::default();
    let mut bounds = Rect { min: origin, max: origin };
    for &(stroke, _) in &figure.strokes {
        bounds = bounds.union(stroke);
    }
    bounds
}

/// The colour of the topmost stroke at a point, which is transparent if there is none.
fn pixel_at(figure: &Figure, point: Point) -> u32 {
    match figure.strokes.iter().rfind(|(stroke, _)| stroke.contains(point)) {
        Some((_, color)) => color.to_hex(),
        None => TRANSPARENT,
    }
}
