//! The kitty graphics protocol. Images are sent once, already scaled, and then only placed:
//! again after a pan, and in parts around whatever covers them.

mod plane;
pub mod wire;

use std::collections::HashMap;

use super::{go_to, pixels_of, rectangles};
use crate::picture::{Point, Rect};
use crate::ui::canvas::{Figure, Surface};
use crate::ui::{Dac, Scene};
use plane::Plane;

/// Figures lie above all other images.
const FIGURES_Z: u32 = 1 << 24;

/// Numbers from 1, the lowest free one first. Using them again bounds the terminal's memory
/// even where deleting an image frees nothing.
#[derive(Default)]
struct Numbers(Vec<bool>);

impl Numbers {
    fn take(&mut self) -> u32 {
        let free = self.0.iter().position(|&is_taken| !is_taken).unwrap_or(self.0.len());
        self.0.resize(self.0.len().max(free + 1), false);
        self.0[free] = true;
        free as u32 + 1
    }

    fn give_back(&mut self, number: u32) {
        self.0[number as usize - 1] = false;
    }
}

/// What images and placements are named by. iTerm2 needs the latter to differ between images.
#[derive(Default)]
struct Ids {
    images: Numbers,
    placements: Numbers,
}

/// An image that the terminal holds, and where parts of it show.
struct Image {
    id: u32,
    z: u32,
    /// Each with its id, its pixels, and its top left pixel on the screen.
    placements: Vec<(u32, Rect, Point)>,
}

impl Image {
    fn send(pixels: &[u32], width: usize, z: u32, ids: &mut Ids, out: &mut Vec<u8>) -> Self {
        let id = ids.images.take();
        wire::transmit(format_args!("i={id}"), pixels, width, out);
        Self { id, z, placements: Vec::new() }
    }

    fn delete(&self, ids: &mut Ids, out: &mut Vec<u8>) {
        wire::command(format_args!("a=d,d=I,i={}", self.id), out);
        ids.images.give_back(self.id);
        for placement in &self.placements {
            ids.placements.give_back(placement.0);
        }
    }

    /// Shows it on these pixels of the screen, as far as they are `open`.
    fn place(&mut self, area: Rect, open: &[Rect], cell: Point, ids: &mut Ids, out: &mut Vec<u8>) {
        let (whole, mut count) = (area.moved(Point::default() - area.min), 0);
        for shown in open.iter().filter_map(|open| open.intersect(area)) {
            let (part, at) = (shown.moved(Point::default() - area.min), shown.min);
            let old = self.placements.get(count).copied();
            let id = old.map_or_else(|| ids.placements.take(), |old| old.0);
            self.placements.splice(count..count + usize::from(old.is_some()), [(id, part, at)]);
            count += 1;
            if old == Some((id, part, at)) {
                continue;
            }
            let extent = part.max - part.min + Point::new(1, 1);
            // A whole image needs no size, which keeps a move of the cursor short.
            let size = if part == whole { Point::default() } else { extent };
            let numbers = [
                ('x', part.min.x),
                ('y', part.min.y),
                ('w', size.x),
                ('h', size.y),
                ('X', at.x % cell.x),
                ('Y', at.y % cell.y),
            ];
            let keys: String = numbers
                .iter()
                .filter(|key| key.1 > 0)
                .map(|(key, value)| format!(",{key}={value}"))
                .collect();
            go_to(Point::new(at.x / cell.x, at.y / cell.y), out);
            wire::command(format_args!("a=p,i={},p={id}{keys},z={},C=1", self.id, self.z), out);
        }
        for (id, ..) in self.placements.drain(count..) {
            wire::command(format_args!("a=d,d=i,i={},p={id}", self.id), out);
            ids.placements.give_back(id);
        }
    }
}

/// What the terminal has of one surface.
#[derive(Default)]
struct Pane {
    plane: Plane,
    figures: Vec<(Figure, Image)>,
}

#[derive(Default)]
pub struct Kitty {
    panes: HashMap<u8, Pane>,
    ids: Ids,
    dac: Option<Box<Dac>>,
}

/// What to send on the shell's screen, once an editor that has shown images has left its own.
///
/// kitty 0.26 goes on drawing the shell's images in the places and sizes that ours had, until one
/// of the shell's images changes. So this adds a clear pixel, and deletes it again.
pub fn refresh_shell_images() -> Vec<u8> {
    /// Above the ids of `view --play`, whose images may be among the shell's.
    const ID: u32 = 0x0DAC_0000;
    let mut out = Vec::new();
    wire::transmit(format_args!("a=T,C=1,i={ID}"), &[wire::TRANSPARENT], 1, &mut out);
    wire::command(format_args!("a=d,d=I,i={ID}"), &mut out);
    out
}

impl Kitty {
    pub fn draw(&mut self, scene: &Scene, budget: usize, out: &mut Vec<u8>) -> bool {
        let is_first_frame = self.dac.is_none();
        if is_first_frame {
            // An editor that was killed has left its images on this screen.
            wire::command(format_args!("a=d,d=A"), out);
        }
        for (_, pane) in
            self.panes.extract_if(|&id, _| scene.surfaces.iter().all(|surface| surface.id != id))
        {
            pane.delete(&mut self.ids, out);
        }
        let has_new_colors =
            self.dac.replace(Box::new(scene.dac)).is_some_and(|old| *old != scene.dac);
        let mut complete = true;
        // The topmost first: it is the smallest, or the one that the user has opened.
        for surface in scene.surfaces.iter().rev() {
            let (pane, cell) = (self.panes.entry(surface.id).or_default(), surface.cell);
            let corner = Point::new(
                i32::from(surface.cells.x) * cell.x,
                i32::from(surface.cells.y) * cell.y,
            );
            let focus = Point::new(scene.focus.x * cell.x, scene.focus.y * cell.y) - corner;
            let open = rectangles(
                &surface.visible,
                surface.cells.width.into(),
                Point::new(i32::MAX, i32::MAX),
            );
            let open: Vec<Rect> =
                open.into_iter().map(|cells| pixels_of(cells, cell).moved(corner)).collect();

            let mut link = plane::Link { ids: &mut self.ids, out, budget };
            complete &= pane.plane.update(surface, focus, has_new_colors, &mut link);
            for (area, image) in pane.plane.images() {
                image.place(area.moved(corner - surface.origin), &open, cell, &mut self.ids, out);
            }
            pane.plane.drop_hidden(&mut self.ids, out);
            pane.draw_figures(surface, corner, &open, &mut self.ids, out);
        }
        complete
    }

    pub fn clear(&mut self, out: &mut Vec<u8>) {
        for pane in std::mem::take(&mut self.panes).into_values() {
            pane.delete(&mut self.ids, out);
        }
    }
}

fn extent(figure: &Figure) -> Rect {
    let strokes = figure.strokes.iter().map(|stroke| stroke.0);
    strokes.fold(Rect::spanning(Point::default(), Point::default()), Rect::union)
}

impl Pane {
    fn delete(mut self, ids: &mut Ids, out: &mut Vec<u8>) {
        self.plane.forget();
        self.plane.drop_hidden(ids, out);
        for (_, image) in &self.figures {
            image.delete(ids, out);
        }
    }

    fn draw_figures(
        &mut self,
        surface: &Surface,
        corner: Point,
        open: &[Rect],
        ids: &mut Ids,
        out: &mut Vec<u8>,
    ) {
        let pairs = self.figures.iter().zip(&surface.figures);
        let same = pairs.take_while(|((old, _), new)| old.strokes == new.strokes).count();
        for (_, image) in self.figures.drain(same..) {
            image.delete(ids, out);
        }
        for (number, figure) in surface.figures.iter().enumerate() {
            let area = extent(figure);
            if number >= same {
                let color = |point| figure.strokes.iter().rfind(|stroke| stroke.0.contains(point));
                let pixels = area.points().map(|point| {
                    color(point).map_or(wire::TRANSPARENT, |stroke| stroke.1.to_hex())
                });
                let (width, z) =
                    ((area.max.x - area.min.x + 1) as usize, FIGURES_Z + number as u32);
                self.figures.push((
                    figure.clone(),
                    Image::send(&pixels.collect::<Vec<_>>(), width, z, ids, out),
                ));
            }
            self.figures[number].1.place(
                area.moved(corner + figure.at),
                open,
                surface.cell,
                ids,
                out,
            );
        }
    }
}
