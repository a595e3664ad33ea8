//! Screens whose cells each choose a few colours, as on the ZX Spectrum, the C64 and the MSX.
//!
//! Such a file holds more than its pixels show: which colour is the ink, for example, or a colour
//! that no pixel uses. So saving starts from the bytes that were read, and changes as few of them
//! as it can.

use super::check_rules;
use crate::codec::{EncodeContext, Feature, Result, bits, damaged, unfit};
use crate::machine::{Machine, Survey};
use crate::paint::sheet;
use crate::picture::{Bitmap, Document, Point};

/// The number of colours that each of these machines has.
pub(super) const COLOR_COUNT: usize = 16;

/// Says how a format stores its cells.
pub(super) trait ScreenFormat {
    const MACHINE: Machine;
    /// The key for the whole file as it was read.
    const FILE_KEY: &str;
    /// How many of the first slots are shared by the whole screen, so that a cell cannot change
    /// them.
    const SHARED_SLOTS: usize = 0;

    /// Returns a blank file of the shortest length that has every cell.
    fn blank_file() -> Vec<u8>;

    /// Reads the cell whose top left pixel is `corner`.
    fn read_cell(file: &[u8], corner: Point) -> Cell;

    /// Writes the cell whose top left pixel is `corner`.
    fn write_cell(file: &mut [u8], corner: Point, cell: &Cell);
}

/// One cell of a screen. It has a few slots for colours, and each pixel chooses one of those.
pub(super) struct Cell {
    /// The colour index in each slot.
    pub slots: Vec<u8>,
    /// The slot that each pixel chooses, in reading order.
    pub pixel_slots: Vec<u8>,
}

impl Cell {
    /// Makes a cell of two or four slots. `pattern` has one or two bits for each pixel, with the
    /// first pixel in the highest bits.
    pub fn new(slots: &[u8], pattern: &[u8]) -> Self {
        let bits_per_pixel = bits::needed_for(slots.len());
        let pixels_per_byte = usize::from(8 / bits_per_pixel);
        let mut pixel_slots = vec![0; pattern.len() * pixels_per_byte];
        bits::unpack(pattern, bits_per_pixel, &mut pixel_slots);
        Self { slots: slots.to_vec(), pixel_slots }
    }

    /// Packs the pixels into a pattern such as [`Cell::new`] takes.
    pub fn write_pattern(&self, pattern: &mut [u8]) {
        bits::pack(&self.pixel_slots, bits::needed_for(self.slots.len()), pattern);
    }

    /// Returns the colour index of each pixel, in reading order.
    pub fn pixels(&self) -> Vec<u8> {
        self.pixel_slots.iter().map(|&slot| self.slots[usize::from(slot)]).collect()
    }

    /// Changes the cell so that it shows `pixels`. A colour that is still needed stays in its
    /// slot, and so do the colours in the first `shared_slots`.
    fn repaint(&mut self, pixels: &[u8], shared_slots: usize) {
        for &color in pixels {
            if self.slots.contains(&color) {
                continue;
            }
            let mut own_slots = shared_slots..self.slots.len();
            if let Some(slot) = own_slots.find(|&slot| self.is_slot_free(slot, pixels)) {
                self.slots[slot] = color;
            }
        }

        for (pixel_slot, &color) in self.pixel_slots.iter_mut().zip(pixels) {
            // Two slots can hold the same colour, so a pixel that is right already is left alone.
            if self.slots[usize::from(*pixel_slot)] != color {
                let slot = self.slots.iter().position(|&slot_color| slot_color == color);
                *pixel_slot = slot.unwrap_or(0) as u8;
            }
        }
    }

    /// Whether `pixels` can be shown without a slot: its colour is not among them, or an earlier
    /// slot has it too.
    fn is_slot_free(&self, slot: usize, pixels: &[u8]) -> bool {
        let color = self.slots[slot];
        !pixels.contains(&color) || self.slots[..slot].contains(&color)
    }
}

pub(super) fn high_nibble(byte: u8) -> u8 {
    byte >> 4
}

pub(super) fn low_nibble(byte: u8) -> u8 {
    byte & 0x0F
}

pub(super) fn join_nibbles(high: u8, low: u8) -> u8 {
    (high << 4) | low
}

/// Returns the top left pixel of each cell, in reading order.
fn cell_corners(machine: Machine) -> impl Iterator<Item = Point> {
    sheet::cell_corners(machine.screen, machine.cell).into_iter().flatten()
}

/// Reads a screen, and gives it the machine's palette.
pub(super) fn decode<F: ScreenFormat>(file: &[u8]) -> Result<Document> {
    let machine = F::MACHINE;
    let min_length = F::blank_file().len();
    if file.len() < min_length {
        return Err(damaged(format!(
            "a {} screen has {min_length} bytes, not {}",
            machine.title,
            file.len()
        )));
    }

    let mut bitmap = Bitmap::new(machine.screen, 0);
    for corner in cell_corners(machine) {
        let pixels = F::read_cell(file, corner).pixels();
        bitmap.blit(&Bitmap::from_pixels(machine.cell, pixels), corner);
    }
    let mut document = Document::new(bitmap, machine.palette());
    document.meta.opaque_chunks.set(F::FILE_KEY, file);
    Ok(document)
}

/// Checks that the picture is a screen that the machine can show, and reports lost colours.
pub(super) fn check_picture(machine: Machine, context: &mut EncodeContext) -> Result<Survey> {
    let document = context.document;
    if document.size() != machine.screen {
        return Err(unfit(format!(
            "a {} screen is {}, but the picture is {}; use `resize` or `scale` first",
            machine.title,
            machine.screen,
            document.size()
        )));
    }
    let survey = check_rules(machine, context)?;
    context.check_color_limit(&context.bitmap(), COLOR_COUNT)?;

    let has_fixed_palette = machine.depth.is_none();
    if has_fixed_palette && document.palette.table()[..COLOR_COUNT] != *machine.palette().colors() {
        context.warn_lost(
            Feature::ExactColors,
            format!("the indices were kept, and show in the {}'s own colours", machine.title),
        );
    }
    Ok(survey)
}

/// Returns the file that saving starts from: the one that was read, or else a blank one.
pub(super) fn starting_file<F: ScreenFormat>(document: &Document) -> Vec<u8> {
    let blank = F::blank_file();
    match document.meta.opaque_chunks.get(F::FILE_KEY) {
        Some(original) if original.len() >= blank.len() => original.to_vec(),
        _ => blank,
    }
}

/// Rewrites those cells of a file that differ from the bitmap.
pub(super) fn write_changed_cells<F: ScreenFormat>(file: &mut [u8], bitmap: &Bitmap) {
    for corner in cell_corners(F::MACHINE) {
        let mut cell = F::read_cell(file, corner);
        let wanted = bitmap.window(corner, F::MACHINE.cell, 0);
        if cell.pixels() != wanted.pixels() {
            cell.repaint(wanted.pixels(), F::SHARED_SLOTS);
            F::write_cell(file, corner, &cell);
        }
    }
}
