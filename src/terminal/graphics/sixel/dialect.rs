//! The ways in which one terminal's sixel differs from another's.

use super::pitch::GridPitch;

/// What has to be known about a terminal to send it sixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub scrolling: Scrolling,
    /// The spacing of the cells, if that is not a whole number of pixels, as happens in xterm.js.
    pub fractional_cells: Option<GridPitch>,
}

impl Dialect {
    /// The dialect of xterm and foot.
    pub const USUAL: Self = Self { scrolling: Scrolling::UpAndDown, fractional_cells: None };
}

/// In which directions images move along when a region of the screen is scrolled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scrolling {
    /// This is assumed of any terminal that is not known to do better.
    Never,
    /// As in xterm.js.
    UpOnly,
    UpAndDown,
}
