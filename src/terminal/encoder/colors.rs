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
        if self.mode == Colors::Palette {
            let mut demand = [0; 256];
            for [first, second] in cells {
                for color in [first, if second == first { Color::Reset } else { second }] {
                    if let Color::Indexed(index) = color {
                        demand[usize::from(index)] += 1;
                    }
                }
            }
            self.slots.load(dac, &demand, out);
        }
        self.indexed = std::array::from_fn(|index| {
            self.slots.of(index).map_or_else(|| self.direct(dac[index]), Ink::Slot)
        });
    }

    fn direct(&self, color: Rgb) -> Ink {
        if self.mode == Colors::Nearest { Ink::Slot(nearest_256(color)) } else { Ink::Rgb(color) }
    }

    pub fn of(&self, color: Color) -> Ink {
        match color {
            Color::Indexed(index) => self.indexed[usize::from(index)],
            Color::Rgb(red, green, blue) => self.direct(Rgb([red, green, blue])),
            _ => Ink::Default,
        }
    }
}

/// The nearest entry of the colour cube or the grey ramp. Themes change the first 16.
pub fn nearest_256(color: Rgb) -> u8 {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let step = |byte: u8| if byte < 48 { 0 } else { (byte.max(75) - 35) / 40 };
    let [red, green, blue] = color.0.map(step);
    let grey = ((color.0.iter().map(|&byte| u32::from(byte)).sum::<u32>() / 3).saturating_sub(3)
        / 10)
        .min(23) as u8;
    let distance = |other: [u8; 3]| {
        (0..3)
            .map(|channel| u32::from(color.0[channel].abs_diff(other[channel])).pow(2))
            .sum::<u32>()
    };
    if distance([8 + 10 * grey; 3])
        < distance([red, green, blue].map(|step| LEVELS[usize::from(step)]))
    {
        232 + grey
    } else {
        16 + 36 * red + 6 * green + blue
    }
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
