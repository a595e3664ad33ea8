//! Screens whose cells each choose a few colours. Such a file holds more than its pixels show, so
//! saving starts from the bytes that were read, and changes as few of them as it can.

use super::check;
use crate::codec::{Feature, Result, Writing, damaged, unfit};
use crate::machine::{Machine, Survey};
use crate::paint::sheet;
use crate::picture::{Bitmap, Document, Point};

/// The colours of a cell, and for each of its pixels in reading order, which of them it has.
#[derive(Clone)]
pub(super) struct Cell {
    pub slots: Vec<u8>,
    pub codes: Vec<u8>,
}

/// Where a format has its cells.
pub(super) trait Screen {
    const MACHINE: Machine;
    /// The key for the file as it was read.
    const KEPT: &str;
    /// How many of the first slots a cell cannot change.
    const SHARED: usize = 0;

    /// A file of the shortest length that has every cell.
    fn blank() -> Vec<u8>;

    fn cell(file: &[u8], corner: Point) -> Cell;

    fn set_cell(file: &mut [u8], corner: Point, cell: &Cell);
}

fn corners<S: Screen>() -> impl Iterator<Item = Point> {
    sheet::corners(S::MACHINE.screen, S::MACHINE.cell).into_iter().flatten()
}

impl Cell {
    fn pixels(&self) -> Vec<u8> {
        self.codes.iter().map(|&code| self.slots[usize::from(code)]).collect()
    }

    /// Shows other pixels. Every colour that is still needed stays in its slot.
    fn repaint(&mut self, pixels: &[u8], shared: usize) {
        for &color in pixels {
            let is_spare = |&slot: &usize| {
                !pixels.contains(&self.slots[slot])
                    || self.slots[..slot].contains(&self.slots[slot])
            };
            if let Some(slot) =
                (shared..self.slots.len()).find(is_spare).filter(|_| !self.slots.contains(&color))
            {
                self.slots[slot] = color;
            }
        }
        for (code, color) in self
            .codes
            .iter_mut()
            .zip(pixels)
            .filter(|(code, color)| self.slots[usize::from(**code)] != **color)
        {
            *code = self.slots.iter().position(|slot| slot == color).unwrap_or(0) as u8;
        }
    }
}

pub(super) fn decode<S: Screen>(file: &[u8]) -> Result<Document> {
    let (machine, length) = (S::MACHINE, S::blank().len());
    if file.len() < length {
        return Err(damaged(format!(
            "a {} screen has {length} bytes, not {}",
            machine.title,
            file.len()
        )));
    }
    let mut bitmap = Bitmap::new(machine.screen, 0);
    for corner in corners::<S>() {
        bitmap.blit(&Bitmap::from_pixels(machine.cell, S::cell(file, corner).pixels()), corner);
    }
    let mut document = Document::new(bitmap, machine.palette());
    document.meta.kept.set(S::KEPT, file);
    Ok(document)
}

/// Checks the picture, and returns the file to start from.
pub(super) fn prepare<S: Screen>(writing: &mut Writing) -> Result<(Vec<u8>, Survey)> {
    let (machine, document) = (S::MACHINE, writing.document);
    if document.size() != machine.screen {
        return Err(unfit(format!(
            "a {} screen is {}, but the picture is {}; `resize` or `scale` mends that",
            machine.title,
            machine.screen,
            document.size()
        )));
    }
    let survey = check(machine, writing)?;
    writing.require_colors(&writing.bitmap(), 16)?;
    if machine.depth.is_none() && document.palette.table()[..16] != *machine.palette().colors() {
        writing.lose(
            Feature::ExactColors,
            format!("the indices were kept, and show in the {}'s own colours", machine.title),
        );
    }
    let blank = S::blank();
    Ok((
        document
            .meta
            .kept
            .get(S::KEPT)
            .filter(|file| file.len() >= blank.len())
            .map_or(blank, Vec::from),
        survey,
    ))
}

/// Rewrites the cells that do not show the bitmap.
pub(super) fn update<S: Screen>(file: &mut [u8], bitmap: &Bitmap) {
    for corner in corners::<S>() {
        let (mut cell, pixels) = (S::cell(file, corner), bitmap.window(corner, S::MACHINE.cell, 0));
        if cell.pixels() != pixels.pixels() {
            cell.repaint(pixels.pixels(), S::SHARED);
            S::set_cell(file, corner, &cell);
        }
    }
}

/// The codes in some bytes of so many bits each, the first in the highest.
pub(super) fn codes(bytes: impl IntoIterator<Item = u8>, bits: u8) -> Vec<u8> {
    let bytes: Vec<u8> = bytes.into_iter().collect();
    let mut codes = vec![0; bytes.len() * usize::from(8 / bits)];
    crate::codec::bits::unpack(&bytes, bits, &mut codes);
    codes
}

pub(super) fn packed<const BYTES: usize>(codes: &[u8]) -> [u8; BYTES] {
    let mut bytes = [0; BYTES];
    crate::codec::bits::pack(codes, (8 * BYTES / codes.len()) as u8, &mut bytes);
    bytes
}
