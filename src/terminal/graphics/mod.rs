//! Sending surfaces of real pixels, by the kitty graphics protocol or as sixel.
//!
//! Throughout this module, a pixel is a `u32` of the form `0xRRGGBB`.

mod grid;
mod indexed;
pub mod kitty;
pub mod sixel;

#[cfg(test)]
mod model;
#[cfg(test)]
mod tests;

use super::sequences::{CLEAR_SCREEN, RESET_ATTRIBUTES};
use crate::ui::Scene;
use kitty::KittyEncoder;
use sixel::SixelEncoder;

/// A way of sending real pixels to a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Protocol {
    Kitty,
    Sixel(sixel::Dialect),
}

/// Remembers what the terminal shows of the surfaces, and sends only what has changed.
pub enum ImageEncoder {
    Kitty(KittyEncoder),
    Sixel(SixelEncoder),
}

impl ImageEncoder {
    pub fn new(protocol: Protocol) -> Self {
        match protocol {
            Protocol::Kitty => Self::Kitty(KittyEncoder::default()),
            Protocol::Sixel(dialect) => Self::Sixel(SixelEncoder::new(dialect)),
        }
    }

    /// Brings the scene's surfaces up to date, or stops once `out` has about `budget` bytes.
    /// Returns false if more is left to send.
    pub fn draw(
        &mut self,
        scene: &mut Scene,
        screen_columns: usize,
        budget: usize,
        out: &mut Vec<u8>,
    ) -> bool {
        match self {
            Self::Kitty(kitty) => kitty.draw(scene, budget, out),
            Self::Sixel(sixel) => sixel.draw(scene, screen_columns, budget, out),
        }
    }

    /// Removes all images, and clears the screen.
    pub fn clear(&mut self, out: &mut Vec<u8>) {
        match self {
            Self::Kitty(kitty) => kitty.delete_all(out),
            // Sixel images go when their cells are cleared.
            Self::Sixel(sixel) => sixel.forget_screen(),
        }
        out.extend(RESET_ATTRIBUTES.as_bytes());
        out.extend(CLEAR_SCREEN.as_bytes());
    }
}
