//! Using the terminal's palette as a DAC: changing an entry recolours every cell that shows it.
//!
//! An *index* is a colour of the picture's palette, and an *entry* is one of the terminal's. A
//! *slot* is an entry that we may change, counted from the first one after the user's theme.

use std::cmp::Reverse;
use std::io::Write;

use super::standard_colors::{FIRST_CUBE_ENTRY, GRAY_COUNT};
use crate::picture::Rgb;
use crate::ui::Dac;

/// The entry of the first slot. The entries below it belong to the user's theme.
const FIRST_ENTRY: usize = FIRST_CUBE_ENTRY as usize;
const SLOT_COUNT: usize = 256 - FIRST_ENTRY;
/// A steady colour in fewer cells than this is cheaper to send as RGB than to load.
const MIN_CELLS_WORTH_LOADING: u32 = 3;

/// How the colours that get no slot are sent.
#[derive(Clone, Copy, PartialEq)]
pub enum Fallback {
    Rgb,
    /// As the nearest entry, since the terminal has no truecolor. Every colour is then worth a
    /// slot, and the greys at the end of the palette are left alone for the panels to use.
    NearestEntry,
}

/// A slot that is in use.
#[derive(Clone, Copy)]
struct PaletteSlot {
    /// The index of the picture's palette that the slot stands for.
    index: usize,
    /// The colour that the terminal has in the slot.
    color: Rgb,
}

/// Shares out the terminal's 240 slots among the picture's 256 indices, the most used first.
pub struct PaletteSlots {
    /// The slots in use, which are always the first ones.
    slots: Vec<PaletteSlot>,
    entry_by_index: [Option<u8>; 256],
    /// The picture's palette in the frame before, which shows what colours are being changed.
    previous_dac: Option<Dac>,
}

impl Default for PaletteSlots {
    fn default() -> Self {
        Self { slots: Vec::new(), entry_by_index: [None; 256], previous_dac: None }
    }
}

/// What one frame asks of the slots.
struct Demand<'a> {
    dac: &'a Dac,
    previous_dac: &'a Dac,
    /// For each index, how many cells show it.
    cell_counts: &'a [u32; 256],
    fallback: Fallback,
}

impl Demand<'_> {
    fn usable_slots(&self) -> usize {
        match self.fallback {
            Fallback::Rgb => SLOT_COUNT,
            Fallback::NearestEntry => SLOT_COUNT - usize::from(GRAY_COUNT),
        }
    }

    /// Whether the colour of an index differs from the frame before.
    fn is_changing(&self, index: usize) -> bool {
        self.dac[index] != self.previous_dac[index]
    }

    fn is_worth_a_slot(&self, index: usize) -> bool {
        if self.is_changing(index) || self.fallback == Fallback::NearestEntry {
            self.cell_counts[index] > 0
        } else {
            self.cell_counts[index] >= MIN_CELLS_WORTH_LOADING
        }
    }

    /// Whether `index` may take over the slot of the index `holder`.
    fn may_evict(&self, index: usize, holder: usize) -> bool {
        let is_holder_unused = self.cell_counts[holder] == 0;
        if is_holder_unused && self.fallback == Fallback::NearestEntry {
            return true;
        }
        // Taking a slot repaints the cells of both colours. That pays only for a colour that is
        // changing, whose cells would otherwise be repainted again and again.
        self.is_changing(index) && !self.is_changing(holder)
    }
}

impl PaletteSlots {
    /// The entry of the terminal's palette that stands for an index of the picture's, if one does.
    pub fn entry_for(&self, index: usize) -> Option<u8> {
        self.entry_by_index[index]
    }

    /// The colour that we have loaded into an entry of the terminal's palette, if any.
    pub fn loaded_color(&self, entry: u8) -> Option<Rgb> {
        let slot_number = usize::from(entry).checked_sub(FIRST_ENTRY)?;
        Some(self.slots.get(slot_number)?.color)
    }

    /// Loads the colours that a frame needs. `cell_counts` says how many cells show each index.
    pub fn load(
        &mut self,
        dac: &Dac,
        cell_counts: &[u32; 256],
        fallback: Fallback,
        out: &mut Vec<u8>,
    ) {
        let previous_dac = self.previous_dac.unwrap_or(*dac);
        self.previous_dac = Some(*dac);
        let demand = Demand { dac, previous_dac: &previous_dac, cell_counts, fallback };
        self.assign_slots(&demand, out);
        self.reload_changed_colors(&demand, out);
    }

    /// Gives a slot to each index that has none and is worth one, as far as slots can be had.
    fn assign_slots(&mut self, demand: &Demand, out: &mut Vec<u8>) {
        let needs_slot =
            |&index: &usize| self.entry_for(index).is_none() && demand.is_worth_a_slot(index);
        let mut candidates: Vec<usize> = (0..256).filter(needs_slot).collect();
        candidates.sort_by_key(|&index| Reverse(demand.cell_counts[index]));

        for index in candidates {
            let slot = PaletteSlot { index, color: demand.dac[index] };
            let Some(slot_number) = self.store(slot, demand) else { continue };
            self.entry_by_index[index] = Some((FIRST_ENTRY + slot_number) as u8);
            write_slot_color(slot_number, slot.color, out);
        }
    }

    /// Puts `slot` in the next free position, or else in that of the least used index that it may
    /// evict. Returns the slot's number, or `None` if there is neither.
    fn store(&mut self, slot: PaletteSlot, demand: &Demand) -> Option<usize> {
        if self.slots.len() < demand.usable_slots() {
            self.slots.push(slot);
            return Some(self.slots.len() - 1);
        }

        let holder_of = |slot_number: usize| self.slots[slot_number].index;
        let slot_number = (0..demand.usable_slots())
            .filter(|&number| demand.may_evict(slot.index, holder_of(number)))
            .min_by_key(|&number| demand.cell_counts[holder_of(number)])?;
        let evicted = std::mem::replace(&mut self.slots[slot_number], slot);
        self.entry_by_index[evicted.index] = None;
        Some(slot_number)
    }

    /// Updates the slots whose colours have changed. One that no cell shows can wait until one
    /// does.
    fn reload_changed_colors(&mut self, demand: &Demand, out: &mut Vec<u8>) {
        for (slot_number, slot) in self.slots.iter_mut().enumerate() {
            let color = demand.dac[slot.index];
            if slot.color != color && demand.cell_counts[slot.index] > 0 {
                slot.color = color;
                write_slot_color(slot_number, color, out);
            }
        }
    }

    /// Gives the entries that we have changed their own colours back, and forgets all slots.
    pub fn restore(&mut self, out: &mut Vec<u8>) {
        for slot_number in 0..self.slots.len() {
            // OSC 104 resets an entry of the palette.
            _ = write!(out, "\x1b]104;{}\x07", FIRST_ENTRY + slot_number);
        }
        *self = Self::default();
    }
}

/// Sets an entry of the terminal's palette with OSC 4. That sequence may list several entries, but
/// some terminals take only one.
fn write_slot_color(slot_number: usize, Rgb([red, green, blue]): Rgb, out: &mut Vec<u8>) {
    let entry = FIRST_ENTRY + slot_number;
    _ = write!(out, "\x1b]4;{entry};rgb:{red:02x}/{green:02x}/{blue:02x}\x07");
}
