//! The order in which the canvas is sent when it cannot all go at once: first the cells around the
//! cursor, on a slow link then a rough version of the rest, and then the rows from the cursor outwards.

use std::ops::Range;

use super::cell::Look;
use super::colors::{distance, nearest_256};
use super::{Encoder, Room};
use crate::codec::ansi::Ink;
use crate::picture::{Point, Rgb};

/// The cells on each side of the cursor that go first.
const NEAR: (usize, usize) = (11, 5);
/// A cell takes at most about so many bytes.
const CELL_BYTES: usize = 40;
/// The rough version has one colour for so many cells of a row.
const RUN: usize = 8;
/// Cells whose mean colour is this near need no rough version.
const NEAR_ENOUGH: u32 = 3 * 20 * 20;

fn around(middle: usize, reach: usize, end: usize) -> Range<usize> {
    middle.saturating_sub(reach)..end.min(middle + reach + 1)
}

impl Encoder {
    /// Brings the top `rows` up to date. False if there was no room for all of it.
    pub(super) fn update_canvas(&mut self, rows: usize, focus: Point, room: Room) -> bool {
        let width = usize::from(self.size.width);
        let wrong =
            self.looks.iter().zip(&self.shown).filter(|(look, shown)| look != shown).count();
        if wrong * CELL_BYTES <= room.bytes {
            (0..rows).for_each(|row| self.update_row(row, 0..width));
            return true;
        }

        let (column, row) = (focus.x.max(0) as usize, focus.y.max(0) as usize);
        let mut outwards: Vec<usize> = (0..rows).collect();
        outwards.sort_by_key(|other| other.abs_diff(row));
        if room.bytes > 0 {
            around(row, NEAR.1, rows)
                .for_each(|row| self.update_row(row, around(column, NEAR.0, width)));
        }
        let is_rough_first = room.is_slow && wrong * CELL_BYTES > 2 * room.bytes;
        let rough = outwards.iter().filter(|_| is_rough_first).map(|&row| (row, true));
        for (row, is_rough) in rough.chain(outwards.iter().map(|&row| (row, false))) {
            if self.out.len() >= room.bytes {
                return self.looks == self.shown;
            }
            if is_rough { self.rough_in(row) } else { self.update_row(row, 0..width) }
        }
        true
    }

    /// None unless all of them are pixels of known colours.
    fn mean(&self, cells: &[Look]) -> Option<Rgb> {
        let mut sum = [0; 3];
        for cell in cells {
            let &Look::Halves(top, bottom) = cell else { return None };
            for Rgb(color) in [self.inks.rgb(top)?, self.inks.rgb(bottom)?] {
                (0..3).for_each(|channel| sum[channel] += usize::from(color[channel]));
            }
        }
        Some(Rgb(sum.map(|sum| (sum / (2 * cells.len())) as u8)))
    }

    fn rough_in(&mut self, row: usize) {
        let width = usize::from(self.size.width);
        for column in (0..width).step_by(RUN) {
            let run = row * width + column..row * width + width.min(column + RUN);
            let (looks, shown) = (&self.looks[run.clone()], &self.shown[run.clone()]);
            let wrong = looks.iter().zip(shown).filter(|(look, shown)| look != shown).count();
            let Some(mean) = self.mean(looks).filter(|_| 2 * wrong > RUN) else { continue };
            // A standard colour takes fewer bytes, and is often the same as the last.
            let standard = Ink::Slot(nearest_256(mean));
            let is_near = |ink: &Ink| {
                self.inks.rgb(*ink).is_some_and(|color| distance(color, mean) <= NEAR_ENOUGH / 2)
            };
            let ink = Some(standard)
                .filter(|ink| !self.inks.mode.loads_palette() && is_near(ink))
                .unwrap_or(self.inks.direct(mean));
            let flat = Look::Halves(ink, ink);
            if self.mean(shown).is_none_or(|shown| distance(shown, mean) > NEAR_ENOUGH) {
                run.for_each(|place| self.put(place % width, row, flat));
            }
        }
    }
}
