//! The kitty graphics protocol.
//!
//! Images are sent once, already scaled, and are then only placed: again after a pan, and in parts
//! around whatever covers them. The keys of the commands are explained in [`wire`].

mod damage;
mod figures;
mod image;
mod png;
mod stack;
pub mod wire;

use std::collections::HashMap;

use super::grid::{cover_with_rectangles, first_pixel_of, pixels_of, top_left_cell};
use crate::picture::Point;
use crate::ui::canvas::Surface;
use crate::ui::{Dac, Scene};
use figures::FigureImages;
use image::{Clip, Connection, Ids};
use stack::{ImageStack, UpdateRequest};

/// Remembers which images the terminal holds, and sends only what has changed.
#[derive(Default)]
pub struct KittyEncoder {
    /// The images of each surface, by the surface's id.
    surfaces: HashMap<u8, SurfaceImages>,
    ids: Ids,
    /// The picture's palette in the frame before, or `None` until a frame has been drawn.
    previous_dac: Option<Box<Dac>>,
}

impl KittyEncoder {
    /// Brings the scene's surfaces up to date, or stops sending their pixels once `out` has about
    /// `budget` bytes. Returns false if more is left to send.
    pub fn draw(&mut self, scene: &Scene, budget: usize, out: &mut Vec<u8>) -> bool {
        let is_first_frame = self.previous_dac.is_none();
        if is_first_frame {
            // Delete all images: an editor that was killed may have left its own on this screen.
            wire::command(format_args!("a=d,d=A"), out);
        }
        let has_palette_changed = self.previous_dac.as_deref().is_some_and(|dac| *dac != scene.dac);
        self.previous_dac = Some(Box::new(scene.dac));

        let mut connection = Connection { ids: &mut self.ids, out };
        let is_in_scene = |id: u8| scene.surfaces.iter().any(|surface| surface.id == id);
        for (_, images) in self.surfaces.extract_if(|&id, _| !is_in_scene(id)) {
            images.delete(&mut connection);
        }

        let mut is_complete = true;
        // The topmost surface goes first: it is the smallest, or the one that the user has opened.
        for surface in scene.surfaces.iter().rev() {
            let focus = first_pixel_of(scene.focus, surface.cell_size) - corner_on_screen(surface);
            let request = UpdateRequest { focus, has_palette_changed, budget };
            let images = self.surfaces.entry(surface.id).or_default();
            is_complete &= images.draw(surface, request, &mut connection);
        }
        is_complete
    }

    /// Deletes all our images from the terminal.
    pub fn delete_all(&mut self, out: &mut Vec<u8>) {
        let mut connection = Connection { ids: &mut self.ids, out };
        for (_, images) in self.surfaces.drain() {
            images.delete(&mut connection);
        }
    }
}

/// The images that the terminal holds for one surface.
#[derive(Default)]
struct SurfaceImages {
    picture: ImageStack,
    figures: FigureImages,
}

impl SurfaceImages {
    /// Sends and places the images of a surface. Returns false if the budget ran out first.
    fn draw(
        &mut self,
        surface: &Surface,
        request: UpdateRequest,
        connection: &mut Connection,
    ) -> bool {
        let corner = corner_on_screen(surface);
        let clip = clip_for(surface);

        let is_complete = self.picture.update(surface, request, connection);
        self.picture.place(corner - surface.origin, &clip, connection);
        self.picture.delete_hidden(connection);
        self.figures.draw(&surface.figures, corner, &clip, connection);
        is_complete
    }

    fn delete(mut self, connection: &mut Connection) {
        self.picture.delete_all(connection);
        self.figures.delete(connection);
    }
}

/// The pixel of the screen that a surface starts on.
fn corner_on_screen(surface: &Surface) -> Point {
    first_pixel_of(top_left_cell(surface), surface.cell_size)
}

/// The parts of the screen in which nothing covers a surface.
fn clip_for(surface: &Surface) -> Clip {
    const ANY_SIZE: Point = Point::new(i32::MAX, i32::MAX);
    let corner = corner_on_screen(surface);
    let uncovered = cover_with_rectangles(&surface.visible, surface.cells.width.into(), ANY_SIZE)
        .into_iter()
        .map(|cells| pixels_of(cells, surface.cell_size).moved(corner))
        .collect();
    Clip { uncovered, cell_size: surface.cell_size }
}

/// The bytes to send on the shell's screen, once an editor that has shown images has left its own.
///
/// kitty 0.26 goes on drawing the shell's images with the positions and sizes that ours had, until
/// one of the shell's images changes. So this shows a transparent pixel, and deletes it again.
pub fn refresh_shell_images() -> Vec<u8> {
    /// This is above the ids of `view --play`, whose images may be among the shell's.
    const IMAGE_ID: u32 = 0x0DAC_0000;
    let mut out = Vec::new();
    wire::transmit(format_args!("a=T,C=1,i={IMAGE_ID}"), &[png::TRANSPARENT], 1, &mut out);
    wire::command(format_args!("a=d,d=I,i={IMAGE_ID}"), &mut out);
    out
}
