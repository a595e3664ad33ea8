//! The built-in palettes.

use crate::picture::{Depth, Palette, Rgb};

/// The 16-colour palette by Richard “DawnBringer” Fhager.
const DB16: [u32; 16] = [
    0x140C1C, 0x442434, 0x30346D, 0x4E4A4E, 0x854C30, 0x346524, 0xD04648, 0x757161, 0x597DCE,
    0xD27D2C, 0x8595A1, 0x6DAA2C, 0xD2AA99, 0x6DC2CA, 0xDAD45E, 0xDEEED6,
];

/// The 32-colour palette by Richard “DawnBringer” Fhager.
const DB32: [u32; 32] = [
    0x000000, 0x222034, 0x45283C, 0x663931, 0x8F563B, 0xDF7126, 0xD9A066, 0xEEC39A, 0xFBF236,
    0x99E550, 0x6ABE30, 0x37946E, 0x4B692F, 0x524B24, 0x323C39, 0x3F3F74, 0x306082, 0x5B6EE1,
    0x639BFF, 0x5FCDE4, 0xCBDBFC, 0xFFFFFF, 0x9BADB7, 0x847E87, 0x696A6A, 0x595652, 0x76428A,
    0xAC3232, 0xD95763, 0xD77BBA, 0x8F974A, 0x8A6F30,
];

/// The palette of Lexaloffle Games' PICO-8.
const PICO_8: [u32; 16] = [
    0x000000, 0x1D2B53, 0x7E2553, 0x008751, 0xAB5236, 0x5F574F, 0xC2C3C7, 0xFFF1E8, 0xFF004D,
    0xFFA300, 0xFFEC27, 0x00E436, 0x29ADFF, 0x83769C, 0xFF77A8, 0xFFCCAA,
];

/// The usual approximation of the greens of Nintendo's Game Boy, in the order of its shades.
const GAME_BOY: [u32; 4] = [0x9BBC0F, 0x8BAC0F, 0x306230, 0x0F380F];

/// The Commodore 64's colours, as measured for Philip “Pepto” Timmermann's Colodore.
const C64: [u32; 16] = [
    0x000000, 0xFFFFFF, 0x813338, 0x75CEC8, 0x8E3C97, 0x56AC4D, 0x2E2C9B, 0xEDF171, 0x8E5029,
    0x553800, 0xC46C71, 0x4A4A4A, 0x7B7B7B, 0xA9FF9F, 0x706DEB, 0xB2B2B2,
];

/// The palette that an MSX2 starts with. The octal digits are the levels of red, green and blue.
const MSX: [u16; 16] = [
    0o000, 0o000, 0o161, 0o373, 0o117, 0o237, 0o511, 0o267, 0o711, 0o733, 0o661, 0o664, 0o141,
    0o625, 0o555, 0o777,
];

/// The usual approximation of the NES's colours, in the order of their numbers.
const NES: [u32; 64] = [
    0x7C7C7C, 0x0000FC, 0x0000BC, 0x4428BC, 0x940084, 0xA80020, 0xA81000, 0x881400, 0x503000,
    0x007800, 0x006800, 0x005800, 0x004058, 0x000000, 0x000000, 0x000000, 0xBCBCBC, 0x0078F8,
    0x0058F8, 0x6844FC, 0xD800CC, 0xE40058, 0xF83800, 0xE45C10, 0xAC7C00, 0x00B800, 0x00A800,
    0x00A844, 0x008888, 0x000000, 0x000000, 0x000000, 0xF8F8F8, 0x3CBCFC, 0x6888FC, 0x9878F8,
    0xF878F8, 0xF85898, 0xF87858, 0xFCA044, 0xF8B800, 0xB8F818, 0x58D854, 0x58F898, 0x00E8D8,
    0x787878, 0x000000, 0x000000, 0xFCFCFC, 0xA4E4FC, 0xB8B8F8, 0xD8B8F8, 0xF8B8F8, 0xF8A4C0,
    0xF0D0B0, 0xFCE0A8, 0xF8D878, 0xD8F878, 0xB8F8B8, 0xB8F8D8, 0x00FCFC, 0xF8D8F8, 0x000000,
    0x000000,
];

/// The names of the built-in palettes, separated by `|`.
pub const NAMES: &str = "db16|db32|pico8|gameboy|vga|ega|ega64|\
    cga0|cga0-bright|cga1|cga1-bright|cga5|cga5-bright|\
    greys|greys64|greys16|greys4|mono|zx|c64|msx|nes";

/// The built-in palette with one of the [`NAMES`], in upper or lower case.
pub fn by_name(name: &str) -> Option<Palette> {
    let palette = match name.to_ascii_lowercase().as_str() {
        "db16" => from_hex(&DB16),
        "db32" => from_hex(&DB32),
        "pico8" => from_hex(&PICO_8),
        "gameboy" => from_hex(&GAME_BOY),
        "vga" => Palette::vga(),
        "ega" => Palette::ega(),
        "ega64" => (0..64).map(ega64_color).collect(),
        "cga0" => from_ega_indices([0, 2, 4, 6]),
        "cga0-bright" => from_ega_indices([0, 10, 12, 14]),
        "cga1" => from_ega_indices([0, 3, 5, 7]),
        "cga1-bright" => from_ega_indices([0, 11, 13, 15]),
        "cga5" => from_ega_indices([0, 3, 4, 7]),
        "cga5-bright" => from_ega_indices([0, 11, 12, 15]),
        "greys" => Palette::greys(256),
        "greys64" => (0..64).map(|level| Depth::VGA.color([level; 3])).collect(),
        "greys16" => Palette::greys(16),
        "greys4" => Palette::greys(4),
        "mono" => Palette::greys(2),
        "zx" => (0..16).map(zx_spectrum_color).collect(),
        "c64" => from_hex(&C64),
        "msx" => MSX.into_iter().map(msx_color).collect(),
        "nes" => from_hex(&NES),
        _ => return None,
    };
    Some(palette)
}

/// A palette of colours that are written as `0xRRGGBB`.
fn from_hex(colors: &[u32]) -> Palette {
    colors.iter().copied().map(Rgb::hex).collect()
}

/// A palette of four of the 16 colours that the CGA and the EGA have in common.
fn from_ega_indices(indices: [u8; 4]) -> Palette {
    let ega = Palette::ega();
    indices.into_iter().map(|index| ega[index]).collect()
}

/// One of the 64 colours of the EGA. The bits of its number are `rgbRGB`: each channel has a strong
/// bit among the low three, and a weak one among the high three.
fn ega64_color(number: u8) -> Rgb {
    let channel = |strong_bit: u8| {
        let strong = (number >> strong_bit) & 1;
        let weak = (number >> (strong_bit + 3)) & 1;
        strong * 0xAA + weak * 0x55
    };
    Rgb([channel(2), channel(1), channel(0)])
}

/// One of the 16 colours of the ZX Spectrum. From the lowest up, the bits of its number are blue,
/// red, green and bright.
fn zx_spectrum_color(number: u8) -> Rgb {
    let is_bright = number >= 8;
    let level = if is_bright { 0xFF } else { 0xD7 };
    let channel = |bit: u8| ((number >> bit) & 1) * level;
    Rgb([channel(1), channel(2), channel(0)])
}

/// The colour for an entry of [`MSX`]. An MSX2 has three bits per channel, like an Atari ST.
fn msx_color(octal_digits: u16) -> Rgb {
    let level = |shift: u32| ((octal_digits >> shift) & 0o7) as u8;
    Depth::ST.color([level(6), level(3), level(0)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_preset_has_its_number_of_colors() {
        let lengths: Vec<usize> =
            NAMES.split('|').map(|name| by_name(name).unwrap().len()).collect();
        assert_eq!(
            lengths,
            [16, 32, 16, 4, 256, 16, 64, 4, 4, 4, 4, 4, 4, 256, 64, 16, 4, 2, 16, 16, 16, 64]
        );
    }

    #[test]
    fn a_name_may_be_in_upper_case() {
        let bright_magenta = Rgb::hex(0xFF55FF);
        assert_eq!(by_name("CGA1-bright").unwrap()[2], bright_magenta);
    }

    #[test]
    fn brown_is_number_20_of_all_ega_colors() {
        let brown = Palette::ega()[6];
        assert_eq!(by_name("ega64").unwrap()[20], brown);
    }
}
