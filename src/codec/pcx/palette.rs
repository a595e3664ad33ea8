//! Where a PCX keeps its colours: after the pixels, in the header, or as CGA settings.

use super::header::Header;
use crate::picture::{Depth, Palette, Rgb, Size};

pub(super) const MARKER: u8 = 12;
/// The Genus toolkit's marker, for 6-bit values.
pub(super) const GENUS_MARKER: u8 = 10;

/// The 256-colour palette and its marker, in what follows the pixels.
pub(super) fn trailing(rest: &[u8]) -> Option<(u8, Palette)> {
    let at = |start: usize| match rest.get(start..start + 769)? {
        [MARKER, colors @ ..] => Some((MARKER, Palette::from_bytes(colors, Depth::FULL))),
        [GENUS_MARKER, levels @ ..] => {
            let six_bit = Depth::VGA.holds(levels);
            Some((
                GENUS_MARKER,
                Palette::from_bytes(levels, if six_bit { Depth::VGA } else { Depth::FULL }),
            ))
        }
        _ => None,
    };
    // Stray bytes may come before the palette, and padding may follow it.
    let last = rest.len().checked_sub(769)?;
    at(last).or_else(|| (0..last).find_map(at))
}

/// The palette of a picture with `count` colours, at most 16. There is none if this version
/// of the format left the header's colours undefined.
pub(super) fn in_header(header: &Header, size: Size, count: usize) -> Option<Palette> {
    let bytes = header.colors();
    let stored = Palette::from_bytes(&bytes[..count * 3], Depth::FULL);
    let cga = |indices: &[u8]| Some(indices.iter().map(|&index| Palette::ega()[index]).collect());
    let chosen = bytes[0] >> 4;
    match (count, size.signed()) {
        (2, (640, 200)) if stored[1] == Rgb::BLACK => {
            cga(&[0, if chosen == 0 { 15 } else { chosen }])
        }
        (2, _) if stored[0] == stored[1] => Some(Palette::greys(2)),
        (4, (320, 200)) if stored[2] == Rgb::BLACK && stored[3] == Rgb::BLACK => {
            let [a, b, c] = cga_set(header);
            cga(&[chosen, a, b, c])
        }
        (8 | 16, _) if !header.has_palette() => None,
        _ => Some(stored),
    }
}

/// The three fixed colours of a CGA picture.
fn cga_set(header: &Header) -> [u8; 3] {
    const YELLOW: [u8; 3] = [2, 4, 6];
    const WHITE: [u8; 3] = [3, 5, 7];
    const NO_BURST: [u8; 3] = [3, 4, 7];
    let (flags, green, blue) = (header.colors()[3], header.colors()[4], header.colors()[5]);
    let (set, bright) = if header.palette_info() == 0 {
        let set = match flags >> 6 {
            0 => YELLOW,
            1 => WHITE,
            _ => NO_BURST,
        };
        (set, flags & 0x20 != 0)
    } else {
        // PC Paintbrush IV stores the second colour instead of flags.
        (if green > blue { YELLOW } else { WHITE }, green.max(blue) > 200)
    };
    set.map(|index| index + 8 * u8::from(bright))
}
