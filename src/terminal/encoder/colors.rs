//! Turning the widgets' colours into those that the terminal is sent.

use ratatui::style::Color;

use super::cell::WidgetCell;
use super::palette_slots::{Fallback, PaletteSlots};
use super::standard_colors::{FIRST_CUBE_ENTRY, nearest_256, squared_distance, standard_color};
use crate::codec::ansi::TerminalColor;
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

/// Says which [`TerminalColor`] stands for each colour in the present frame.
pub struct ColorTable {
    pub mode: ColorMode,
    pub slots: PaletteSlots,
    /// The terminal colour for each index of the picture's palette.
    by_index: [TerminalColor; 256],
}

impl ColorTable {
    pub fn new(mode: ColorMode) -> Self {
        Self { mode, slots: PaletteSlots::default(), by_index: [TerminalColor::Default; 256] }
    }

    /// Chooses the terminal colours for a frame with these cells. Depending on the mode, that
    /// includes loading colours into the terminal.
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
                Some(entry) => TerminalColor::Slot(entry),
                None => self.for_rgb(color),
            };
        }
    }

    /// What to send for a colour that a widget has used.
    pub fn for_widget_color(&self, color: Color) -> TerminalColor {
        match color {
            Color::Indexed(index) => self.by_index[usize::from(index)],
            Color::Rgb(red, green, blue) => self.for_rgb(Rgb([red, green, blue])),
            _ => TerminalColor::Default,
        }
    }

    /// What to send for a colour that has no entry of its own in the terminal's palette.
    pub fn for_rgb(&self, color: Rgb) -> TerminalColor {
        match self.mode {
            ColorMode::Truecolor | ColorMode::Palette => TerminalColor::Rgb(color),
            ColorMode::Nearest256 => TerminalColor::Slot(nearest_256(color)),
            ColorMode::PaletteOnly => TerminalColor::Slot(self.nearest_entry(color)),
            // The two colours of a cell depend on each other, so `linux_console` chooses them
            // later.
            ColorMode::LinuxConsole => TerminalColor::Rgb(color),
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

    /// How a terminal colour appears, or `None` if that depends on the user's theme.
    pub fn appearance(&self, color: TerminalColor) -> Option<Rgb> {
        match color {
            TerminalColor::Default | TerminalColor::Slot(..FIRST_CUBE_ENTRY) => None,
            TerminalColor::Slot(entry) => Some(self.entry_color(entry)),
            TerminalColor::Rgb(rgb) => Some(rgb),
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
