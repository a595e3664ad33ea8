//! Turning the widgets' colours into those that the terminal is sent.

use ratatui::style::Color;

use super::slots::Slots;
use crate::codec::ansi::Ink;
use crate::picture::Rgb;
use crate::ui::Dac;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colors {
    True,
    /// The nearest of the 256 standard colours.
    Nearest,
    /// The terminal's palette acts as the DAC.
    Palette,
    /// The same in a terminal without truecolor, where all else takes the nearest entry.
    OnlyPalette,
    /// The Linux console's 16 foregrounds and 8 backgrounds.
    Console,
}

impl Colors {
    pub fn loads_palette(self) -> bool {
        matches!(self, Self::Palette | Self::OnlyPalette)
    }
}

pub struct Inks {
    pub mode: Colors,
    pub slots: Slots,
    /// The ink for each index of the picture's palette.
    indexed: [Ink; 256],
}

impl Inks {
    pub fn new(mode: Colors) -> Self {
        Self { mode, slots: Slots::default(), indexed: [Ink::Default; 256] }
    }

    /// Gets ready for a frame, which may mean loading colours into the terminal.
    pub fn prepare(
        &mut self,
        dac: &Dac,
        cells: impl Iterator<Item = [Color; 2]>,
        out: &mut Vec<u8>,
    ) {
        if self.mode.loads_palette() {
            let mut demand = [0; 256];
            for [first, second] in cells {
                for color in [first, if second == first { Color::Reset } else { second }] {
                    if let Color::Indexed(index) = color {
                        demand[usize::from(index)] += 1;
                    }
                }
            }
            self.slots.load(dac, &demand, self.mode == Colors::OnlyPalette, out);
        }
        self.indexed = std::array::from_fn(|index| {
            self.slots.of(index).map_or_else(|| self.direct(dac[index]), Ink::Slot)
        });
    }

    pub fn direct(&self, color: Rgb) -> Ink {
        match self.mode {
            Colors::Nearest => Ink::Slot(nearest_256(color)),
            Colors::OnlyPalette => Ink::Slot(self.nearest_entry(color)),
            // The console's colours depend on each other, and are chosen a cell at a time.
            Colors::True | Colors::Palette | Colors::Console => Ink::Rgb(color),
        }
    }

    fn nearest_entry(&self, color: Rgb) -> u8 {
        let standard = nearest_256(color);
        if self.slots.color(standard).is_none() {
            return standard;
        }
        let distance_to =
            |entry: &u8| self.rgb(Ink::Slot(*entry)).map(|other| distance(color, other));
        (16..=255).min_by_key(distance_to).unwrap_or(standard)
    }

    /// What an ink looks like, if that is known.
    pub fn rgb(&self, ink: Ink) -> Option<Rgb> {
        match ink {
            Ink::Default | Ink::Slot(..16) => None,
            Ink::Rgb(color) => Some(color),
            Ink::Slot(entry) => Some(self.slots.color(entry).unwrap_or_else(|| standard(entry))),
        }
    }

    pub fn of(&self, color: Color) -> Ink {
        match color {
            Color::Indexed(index) => self.indexed[usize::from(index)],
            Color::Rgb(red, green, blue) => self.direct(Rgb([red, green, blue])),
            _ => Ink::Default,
        }
    }
}

const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];

/// An entry of the colour cube or the grey ramp.
fn standard(entry: u8) -> Rgb {
    match entry {
        232.. => Rgb([8 + 10 * (entry - 232); 3]),
        _ => Rgb([36, 6, 1].map(|step| LEVELS[usize::from((entry - 16) / step % 6)])),
    }
}

pub fn distance(Rgb(first): Rgb, Rgb(second): Rgb) -> u32 {
    (0..3).map(|channel| u32::from(first[channel].abs_diff(second[channel])).pow(2)).sum()
}

/// The nearest entry of the colour cube or the grey ramp. Themes change the first 16.
pub fn nearest_256(color: Rgb) -> u8 {
    let step = |byte: u8| if byte < 48 { 0 } else { (byte.max(75) - 35) / 40 };
    let [red, green, blue] = color.0.map(step);
    let mean = color.0.iter().map(|&byte| u32::from(byte)).sum::<u32>() / 3;
    let (grey, cube) =
        (232 + (mean.saturating_sub(3) / 10).min(23) as u8, 16 + 36 * red + 6 * green + blue);
    if distance(color, standard(grey)) < distance(color, standard(cube)) { grey } else { cube }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn standard_colours_are_their_own_nearest() {
        let nearest =
            [0x000000, 0xFFFFFF, 0xFF0000, 0x5F87AF, 0x080808, 0xEEEEEE, 0x7A7875, 0x7200FF]
                .map(|hex| nearest_256(Rgb::hex(hex)));
        assert_eq!(nearest, [16, 231, 196, 67, 232, 255, 243, 57]);
    }
}
