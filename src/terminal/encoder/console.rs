//! Cells for the Linux console, whose bright colours can only be foregrounds.

use super::cell::{Glyph, Look};
use super::colors::distance;
use crate::codec::ansi::Ink;
use crate::picture::Rgb;

const COLORS: [u32; 16] = [
    0x000000, 0xAA0000, 0x00AA00, 0xAA5500, 0x0000AA, 0xAA00AA, 0x00AAAA, 0xAAAAAA, 0x555555,
    0xFF5555, 0x55FF55, 0xFFFF55, 0x5555FF, 0xFF55FF, 0x55FFFF, 0xFFFFFF,
];

/// How far off the nearest of some entries is, and that entry.
fn nearest(ink: Ink, entries: impl Iterator<Item = u8>) -> (u32, u8) {
    let color = if let Ink::Rgb(color) = ink { color } else { Rgb::BLACK };
    entries
        .map(|entry| (distance(color, Rgb::hex(COLORS[usize::from(entry)])), entry))
        .min()
        .unwrap_or_default()
}

pub fn adapt(look: Look, is_picture: bool) -> Look {
    let text = |glyph, foreground, background| {
        Look::Text(glyph, Ink::Slot(foreground), Ink::Slot(background))
    };
    match look {
        Look::Text(glyph, foreground, background) => {
            let back = nearest(background, 0..8).1;
            text(glyph.thin(), nearest(foreground, (0..16).filter(|&entry| entry != back)).1, back)
        }
        // A panel's blanks have to match the background of its text.
        Look::Halves(top, bottom) if top == bottom && !is_picture => {
            text(Glyph::plain(' '), 7, nearest(top, 0..8).1)
        }
        Look::Halves(top, bottom) => {
            let ([upper, lower], [above, below]) = (
                [top, bottom].map(|ink| nearest(ink, 0..16)),
                [top, bottom].map(|ink| nearest(ink, 0..8)),
            );
            if upper.1 == lower.1 {
                text(Glyph::plain('█'), upper.1, 0)
            } else if upper.0 + below.0 < lower.0 + above.0 {
                text(Glyph::plain('▀'), upper.1, below.1)
            } else {
                text(Glyph::plain('▄'), lower.1, above.1)
            }
        }
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bright_half_is_the_foreground() {
        let cell = |top, bottom| {
            adapt(Look::Halves(Ink::Rgb(Rgb::hex(top)), Ink::Rgb(Rgb::hex(bottom))), true)
        };
        let text =
            |glyph, front, back| Look::Text(Glyph::plain(glyph), Ink::Slot(front), Ink::Slot(back));
        assert_eq!(
            [cell(0xFFFFFF, 0x0000A0), cell(0x0000A0, 0xFFFF50), cell(0xFFFFFF, 0xF0F0F0)],
            [text('▀', 15, 4), text('▄', 11, 4), text('█', 15, 0)]
        );
    }
}
