//! Switching mouse reports between cells and pixels.
//!
//! Both kinds of report look alike, so we must know at each moment which kind the terminal sends.

use super::queries;
use crate::terminal::decoder::ModeState;

/// The private mode in which the mouse is reported in pixels.
pub const PIXEL_MOUSE_MODE: u16 = 1016;
pub const REPORT_PIXELS: &str = "\x1b[?1016h";
pub const REPORT_CELLS: &str = concat!(
    "\x1b[?1016l", // Stop reporting pixels.
    "\x1b[?1006h", // Report cells in the SGR form.
);

/// How far the terminal is on the way to reporting the mouse in pixels.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum PixelMouse {
    /// The user has turned pixel reports off.
    Disabled,
    /// The terminal has not said that it can report pixels.
    #[default]
    Unknown,
    /// The terminal can report pixels, but is reporting cells.
    Available,
    /// The terminal has been told to report pixels, and has not confirmed that yet.
    Requested,
    /// The terminal is reporting pixels.
    On,
}

impl PixelMouse {
    /// Takes in the terminal's report of the mode.
    pub fn record_mode(&mut self, state: ModeState) {
        match (*self, state) {
            (Self::Unknown, ModeState::Set | ModeState::Reset) => *self = Self::Available,
            (Self::Requested, ModeState::Set) => *self = Self::On,
            _ => {}
        }
    }

    /// Switches to pixels, if the terminal can report them and has not been told to yet.
    pub fn request_pixels(&mut self, out: &mut String) {
        if *self == Self::Available {
            *self = Self::Requested;
            out.push_str(REPORT_PIXELS);
            // Reports in cells may still be on their way. The reply to this marks where they end.
            out.push_str(queries::PIXEL_MOUSE);
        }
    }

    /// Switches back to cells, if the terminal has been told to report pixels.
    pub fn request_cells(&mut self, out: &mut String) {
        if matches!(self, Self::Requested | Self::On) {
            *self = Self::Available;
            out.push_str(REPORT_CELLS);
        }
    }
}
