//! The terminal's palette as a DAC: changing an entry recolours every cell that shows it.

use std::cmp::Reverse;
use std::io::Write;

use crate::picture::Rgb;
use crate::ui::Dac;

/// Entries below this belong to the user's theme.
const FIRST: usize = 16;
const COUNT: usize = 256 - FIRST;
const GREYS: usize = 24;
/// A steady colour in fewer cells than this is cheaper to send as RGB than to load.
const WORTH_LOADING: u32 = 3;

/// There are 240 slots for 256 indices. They go to those most in demand, and the rest are
/// sent as RGB.
pub struct Slots {
    /// For each slot in use, its picture index and the colour loaded.
    loaded: Vec<(usize, Rgb)>,
    by_index: [Option<u8>; 256],
    /// The DAC of the frame before, to see which colours are being changed.
    previous: Option<Dac>,
}

impl Default for Slots {
    fn default() -> Self {
        Self { loaded: Vec::new(), by_index: [None; 256], previous: None }
    }
}

impl Slots {
    pub fn of(&self, index: usize) -> Option<u8> {
        self.by_index[index]
    }

    /// What has been loaded into an entry of the terminal's palette.
    pub fn color(&self, entry: u8) -> Option<Rgb> {
        Some(self.loaded.get(usize::from(entry).checked_sub(FIRST)?)?.1)
    }

    /// Loads the colours that a frame needs. `demand` counts the cells that show each index. Where the
    /// terminal `lacks_rgb`, every colour is worth a slot, and the greys are left for the panels.
    pub fn load(&mut self, dac: &Dac, demand: &[u32; 256], lacks_rgb: bool, out: &mut Vec<u8>) {
        let previous = self.previous.replace(*dac).unwrap_or(*dac);
        let changing = |index: usize| previous[index] != dac[index];
        let count = if lacks_rgb { COUNT - GREYS } else { COUNT };
        let worthwhile = |index: usize| {
            demand[index] >= if changing(index) || lacks_rgb { 1 } else { WORTH_LOADING }
        };
        let mut homeless: Vec<usize> =
            (0..256).filter(|&index| self.by_index[index].is_none() && worthwhile(index)).collect();
        homeless.sort_by_key(|&index| Reverse(demand[index]));

        for index in homeless {
            let slot = if self.loaded.len() < count {
                self.loaded.push((index, dac[index]));
                self.loaded.len() - 1
            } else {
                // Taking a slot repaints both colours' cells. That only pays for a colour
                // that is changing, whose cells would be repainted again and again.
                let resting = (0..count).filter(|&slot| {
                    let old = self.loaded[slot].0;
                    (changing(index) && !changing(old)) || (lacks_rgb && demand[old] == 0)
                });
                let Some(slot) = resting.min_by_key(|&slot| demand[self.loaded[slot].0]) else {
                    continue;
                };
                self.by_index[self.loaded[slot].0] = None;
                self.loaded[slot] = (index, dac[index]);
                slot
            };
            self.by_index[index] = Some((FIRST + slot) as u8);
            define(slot, dac[index], out);
        }
        for (slot, (index, color)) in self.loaded.iter_mut().enumerate() {
            if *color != dac[*index] && demand[*index] > 0 {
                *color = dac[*index];
                define(slot, *color, out);
            }
        }
    }

    /// Forgets all slots, and returns the bytes that restore the entries we changed.
    pub fn release(&mut self) -> Vec<u8> {
        let used = std::mem::take(self).loaded.len();
        (FIRST..FIRST + used)
            .flat_map(|entry| format!("\x1b]104;{entry}\x07").into_bytes())
            .collect()
    }
}

/// One entry a sequence, since some terminals take no more.
fn define(slot: usize, Rgb([red, green, blue]): Rgb, out: &mut Vec<u8>) {
    _ = write!(out, "\x1b]4;{};rgb:{red:02x}/{green:02x}/{blue:02x}\x07", FIRST + slot);
}
