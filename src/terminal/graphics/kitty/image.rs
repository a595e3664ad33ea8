//! An image that the terminal holds, and its placements: the parts of it that are on the screen.
//!
//! The keys of the commands are explained in [`wire`].

use std::fmt::Write;

use super::wire;
use crate::picture::{Point, Rect};
use crate::terminal::graphics::grid::move_cursor;

/// Hands out ids from 1, the lowest free one first.
///
/// Using ids again bounds the terminal's memory even where deleting an image frees nothing, as in
/// Konsole.
#[derive(Default)]
struct IdPool {
    /// Whether each id is taken, starting with id 1.
    is_taken: Vec<bool>,
}

impl IdPool {
    fn take(&mut self) -> u32 {
        let index = match self.is_taken.iter().position(|&is_taken| !is_taken) {
            Some(free_index) => free_index,
            None => {
                self.is_taken.push(false);
                self.is_taken.len() - 1
            }
        };
        self.is_taken[index] = true;
        index as u32 + 1
    }

    fn give_back(&mut self, id: u32) {
        self.is_taken[id as usize - 1] = false;
    }
}

/// The ids that are in use in the terminal.
#[derive(Default)]
pub struct Ids {
    images: IdPool,
    /// All images share these, because iTerm2 ignores which image a placement's id belongs to.
    placements: IdPool,
}

/// Where commands are written, with the ids that they may use.
pub struct Connection<'a> {
    pub ids: &'a mut Ids,
    pub out: &'a mut Vec<u8>,
}

/// The parts of the screen in which a surface's images may show.
pub struct Clip {
    /// The rectangles that nothing covers, in the pixels of the screen.
    pub uncovered: Vec<Rect>,
    pub cell_size: Point,
}

/// One part of an image, shown at one position.
#[derive(Clone, Copy, PartialEq)]
struct Placement {
    id: u32,
    /// The pixels of the image that are shown.
    source: Rect,
    /// The pixel of the screen at which the top left one of them is.
    position: Point,
}

/// An image that has been sent to the terminal.
pub struct Image {
    id: u32,
    /// An image with a higher number lies on top.
    z_index: u32,
    placements: Vec<Placement>,
}

impl Image {
    /// Sends an image, without showing it yet.
    pub fn transmit(
        pixels: &[u32],
        width: usize,
        z_index: u32,
        connection: &mut Connection,
    ) -> Self {
        // One command could both send and place it, but if that has several chunks, kitty 0.26
        // cannot replace the placement later.
        let id = connection.ids.images.take();
        wire::transmit(format_args!("i={id}"), pixels, width, connection.out);
        Self { id, z_index, placements: Vec::new() }
    }

    /// Deletes the image and its placements from the terminal.
    pub fn delete(self, connection: &mut Connection) {
        wire::command(format_args!("a=d,d=I,i={}", self.id), connection.out);
        connection.ids.images.give_back(self.id);
        for placement in &self.placements {
            connection.ids.placements.give_back(placement.id);
        }
    }

    /// Shows the image on the pixels `target` of the screen, with a placement for each uncovered
    /// rectangle that it meets. Placements that are right already are not sent again.
    pub fn place(&mut self, target: Rect, clip: &Clip, connection: &mut Connection) {
        let screen_to_image = Point::default() - target.min;
        let whole_image = target.moved(screen_to_image);

        let mut count = 0;
        for visible in clip.uncovered.iter().filter_map(|uncovered| uncovered.intersect(target)) {
            // Placing with the id of an old placement moves that one.
            let old = self.placements.get(count).copied();
            let id = match old {
                Some(old) => old.id,
                None => connection.ids.placements.take(),
            };
            let placement =
                Placement { id, source: visible.moved(screen_to_image), position: visible.min };
            if old != Some(placement) {
                self.write_placement(placement, whole_image, clip.cell_size, connection.out);
            }
            match old {
                Some(_) => self.placements[count] = placement,
                None => self.placements.push(placement),
            }
            count += 1;
        }

        for unused in self.placements.drain(count..) {
            wire::command(format_args!("a=d,d=i,i={},p={}", self.id, unused.id), connection.out);
            connection.ids.placements.give_back(unused.id);
        }
    }

    fn write_placement(
        &self,
        placement: Placement,
        whole_image: Rect,
        cell_size: Point,
        out: &mut Vec<u8>,
    ) {
        let Placement { id, source, position } = placement;
        // A whole image needs no size, which keeps a move of the editor's cursor short.
        let size = if source == whole_image {
            Point::default()
        } else {
            source.max - source.min + Point::new(1, 1)
        };

        // Each of these keys is 0 by default, and is then left out.
        let mut geometry = String::new();
        for (key, value) in [
            ('x', source.min.x),
            ('y', source.min.y),
            ('w', size.x),
            ('h', size.y),
            ('X', position.x % cell_size.x),
            ('Y', position.y % cell_size.y),
        ] {
            if value > 0 {
                _ = write!(geometry, ",{key}={value}");
            }
        }

        let cell = Point::new(position.x / cell_size.x, position.y / cell_size.y);
        move_cursor(cell, out);
        wire::command(
            format_args!("a=p,i={},p={id}{geometry},z={},C=1", self.id, self.z_index),
            out,
        );
    }
}
