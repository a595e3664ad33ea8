//! Turning the widgets' colours into those that the terminal is sent.

use ratatui::style::Color;

use super::cell::WidgetCell;
use super::palette_slots::{Fallback, PaletteSlots};
use super::standard_colors::{FIRST_CUBE_ENTRY, nearest_256, squared_distance, standard_color};
use crate::codec::ansi::Ink;
use crate::picture::Rgb;
use crate::ui::Dac;

/// How colours are sent to the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorMode {
    /// Every colour is sent exactly, as RGB.
    Truecolor,
    /// Every colour is sent as the nearest of the 256 standard colours.
    Nearest256,
    /// The picture's colours are loaded into the terminal's palette. Others are sent as RGB.
    Palette,
    /// The picture's colours are loaded into the palette of a terminal that has no truecolor.
    /// Others are sent as the nearest entry.
    PaletteOnly,
    /// Only the Linux console's 16 foregrounds and 8 backgrounds are used.
    LinuxConsole,
}

impl ColorMode {
    /// Whether this mode changes the terminal's palette.
    pub fn loads_palette(self) -> bool {
        matches!(self, Self::Palette | Self::PaletteOnly)
    }
}

/// Says which [`Ink`] stands for each colour in the present frame.
pub struct InkTable {
    pub mode: ColorMode,
    pub slots: PaletteSlots,
    /// The ink for each index of the picture's palette.
    by_index: [Ink; 256],
}

impl InkTable {
    pub fn new(mode: ColorMode) -> Self {
        Self { mode, slots: PaletteSlots::default(), by_index: [Ink::Default; 256] }
    }

    /// Chooses the inks for a frame with these cells. Depending on the mode, that includes loading
    /// colours into the terminal.
    pub fn prepare_frame(&mut self, dac: &Dac, cells: &[WidgetCell], out: &mut Vec<u8>) {
        if self.mode.loads_palette() {
            let fallback = match self.mode {
                ColorMode::PaletteOnly => Fallback::NearestEntry,
                _ => Fallback::Rgb,
            };
            self.slots.load(dac, &count_cells_by_index(cells), fallback, out);
        }
        for (index, &color) in dac.iter().enumerate() {
            self.by_index[index] = match self.slots.entry_for(index) {
                Some(entry) => Ink::Slot(entry),
                None => self.ink_for_rgb(color),
            };
        }
    }

    /// The ink for a colour that a widget has used.
    pub fn ink(&self, color: Color) -> Ink {
        match color {
            Color::Indexed(index) => self.by_index[usize::from(index)],
            Color::Rgb(red, green, blue) => self.ink_for_rgb(Rgb([red, green, blue])),
            _ => Ink::Default,
        }
    }

    /// The ink for a colour that has no entry of its own in the terminal's palette.
    pub fn ink_for_rgb(&self, color: Rgb) -> Ink {
        match self.mode {
            ColorMode::Truecolor | ColorMode::Palette => Ink::Rgb(color),
            ColorMode::Nearest256 => Ink::Slot(nearest_256(color)),
            ColorMode::PaletteOnly => Ink::Slot(self.nearest_entry(color)),
            // The two colours of a cell depend on each other, so `linux_console` chooses them
            // later.
            ColorMode::LinuxConsole => Ink::Rgb(color),
        }
    }

    /// The nearest entry of the terminal's palette, parts of which we may have changed.
    fn nearest_entry(&self, color: Rgb) -> u8 {
        let standard_entry = nearest_256(color);
        let is_unchanged = self.slots.loaded_color(standard_entry).is_none();
        if is_unchanged {
            return standard_entry;
        }
        let distance_to = |&entry: &u8| squared_distance(color, self.entry_color(entry));
        (FIRST_CUBE_ENTRY..=u8::MAX).min_by_key(distance_to).unwrap_or(standard_entry)
    }

    /// The colour in which an ink appears, or `None` if that depends on the user's theme.
    pub fn appearance(&self, ink: Ink) -> Option<Rgb> {
        match ink {
            Ink::Default | Ink::Slot(..FIRST_CUBE_ENTRY) => None,
            Ink::Slot(entry) => Some(self.entry_color(entry)),
            Ink::Rgb(color) => Some(color),
        }
    }

    /// The present colour of an entry of the terminal's palette, which must not be one of the
    /// theme's.
    fn entry_color(&self, entry: u8) -> Rgb {
        self.slots.loaded_color(entry).unwrap_or_else(|| standard_color(entry))
    }
}

/// For each index of the picture's palette, how many cells show it.
fn count_cells_by_index(cells: &[WidgetCell]) -> [u32; 256] {
    let mut counts = [0; 256];
    for cell in cells {
        let [first, second] = cell.colors();
        if let Color::Indexed(index) = first {
            counts[usize::from(index)] += 1;
        }
        if let Color::Indexed(index) = second
            && second != first
        {
            counts[usize::from(index)] += 1;
        }
    }
    counts
}
