//! The three ways in which a PCX stores its colours: after the pixels, as a colour map in the
//! header, or as CGA settings in the place of that colour map.

use super::header::Header;
use crate::picture::{Depth, Palette, Rgb, Size};

/// The byte before a 256-colour palette.
pub(super) const MARKER: u8 = 12;
/// The byte that the Genus toolkit writes instead, before a palette with six bits per channel.
pub(super) const GENUS_MARKER: u8 = 10;
/// The length of a 256-colour palette with its marker.
const TRAILER_LENGTH: usize = 1 + 256 * 3;

/// The screen sizes of CGA's two-colour and four-colour modes.
const CGA_TWO_COLOR_SIZE: Size = Size::fixed(640, 200);
const CGA_FOUR_COLOR_SIZE: Size = Size::fixed(320, 200);

/// A 256-colour palette, which is stored after the pixels.
pub(super) struct Trailer {
    pub marker: u8,
    pub palette: Palette,
}

impl Trailer {
    /// Looks for the palette in the bytes that follow the pixels.
    pub fn find(rest: &[u8]) -> Option<Self> {
        let mut candidates = rest.windows(TRAILER_LENGTH);
        // It should be the last thing in the file, whatever stray bytes come before it.
        if let Some(trailer) = Self::parse(candidates.next_back()?) {
            return Some(trailer);
        }
        // Otherwise, padding may follow it.
        candidates.find_map(Self::parse)
    }

    fn parse(bytes: &[u8]) -> Option<Self> {
        let (&marker, levels) = bytes.split_first()?;
        let depth = match marker {
            GENUS_MARKER if Depth::VGA.accepts_levels(levels) => Depth::VGA,
            GENUS_MARKER | MARKER => Depth::FULL,
            _ => return None,
        };
        Some(Self { marker, palette: Palette::from_bytes(levels, depth) })
    }
}

/// The palette of a picture with at most 16 colours. Returns `None` if this version of the format
/// leaves the colour map undefined.
pub(super) fn from_header(header: &Header, size: Size, color_count: usize) -> Option<Palette> {
    let stored = Palette::from_bytes(&header.colormap[..color_count * 3], Depth::FULL);
    // Nothing marks a colour map as CGA settings. It is taken for them if the picture has the size
    // of a CGA screen, and the entries that the settings do not use are black.
    let is_black = |index: u8| stored[index] == Rgb::BLACK;
    match color_count {
        2 if size == CGA_TWO_COLOR_SIZE && is_black(1) => Some(cga_two_colors(header)),
        2 if stored[0] == stored[1] => Some(Palette::greys(2)),
        4 if size == CGA_FOUR_COLOR_SIZE && is_black(2) && is_black(3) => {
            Some(cga_four_colors(header))
        }
        8 | 16 if !header.has_palette() => None,
        _ => Some(stored),
    }
}

/// The one colour that a CGA picture chooses freely, as an index into the EGA palette.
fn cga_chosen_color(header: &Header) -> u8 {
    header.colormap[0] >> 4
}

/// In the two-colour mode, the background is black and the foreground is chosen.
fn cga_two_colors(header: &Header) -> Palette {
    const BLACK: u8 = 0;
    const WHITE: u8 = 15;
    let foreground = match cga_chosen_color(header) {
        BLACK => WHITE,
        chosen => chosen,
    };
    ega_colors(&[BLACK, foreground])
}

/// In the four-colour mode, the background is chosen and the other colours are one of three sets,
/// either dim or bright.
fn cga_four_colors(header: &Header) -> Palette {
    const GREEN_RED_BROWN: [u8; 3] = [2, 4, 6];
    const CYAN_MAGENTA_GREY: [u8; 3] = [3, 5, 7];
    /// The set that is shown when the colour burst is off.
    const CYAN_RED_GREY: [u8; 3] = [3, 4, 7];
    /// The distance in the EGA palette from a dim colour to its bright version.
    const BRIGHT_OFFSET: u8 = 8;

    const NO_BURST_FLAG: u8 = 0x80;
    const CYAN_FLAG: u8 = 0x40;
    const BRIGHT_FLAG: u8 = 0x20;

    // The settings are in the second entry of the colour map.
    let [_, _, _, flags, green, blue, ..] = header.colormap;
    let set;
    let is_bright;
    if header.palette_info == 0 {
        set = if flags & NO_BURST_FLAG != 0 {
            CYAN_RED_GREY
        } else if flags & CYAN_FLAG != 0 {
            CYAN_MAGENTA_GREY
        } else {
            GREEN_RED_BROWN
        };
        is_bright = flags & BRIGHT_FLAG != 0;
    } else {
        // PC Paintbrush IV stores the second colour itself there, instead of flags.
        set = if green > blue { GREEN_RED_BROWN } else { CYAN_MAGENTA_GREY };
        is_bright = green.max(blue) > 200;
    }

    let offset = if is_bright { BRIGHT_OFFSET } else { 0 };
    let [second, third, fourth] = set.map(|index| index + offset);
    ega_colors(&[cga_chosen_color(header), second, third, fourth])
}

/// A palette of the given entries of the EGA palette.
pub(super) fn ega_colors(indices: &[u8]) -> Palette {
    let ega = Palette::ega();
    indices.iter().map(|&index| ega[index]).collect()
}
