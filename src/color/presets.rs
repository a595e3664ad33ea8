//! The built-in palettes.

use crate::picture::{Depth, Palette, Rgb};

/// By Richard “DawnBringer” Fhager, as is the next.
const DB16: [u32; 16] = [
    0x140C1C, 0x442434, 0x30346D, 0x4E4A4E, 0x854C30, 0x346524, 0xD04648, 0x757161, 0x597DCE,
    0xD27D2C, 0x8595A1, 0x6DAA2C, 0xD2AA99, 0x6DC2CA, 0xDAD45E, 0xDEEED6,
];
const DB32: [u32; 32] = [
    0x000000, 0x222034, 0x45283C, 0x663931, 0x8F563B, 0xDF7126, 0xD9A066, 0xEEC39A, 0xFBF236,
    0x99E550, 0x6ABE30, 0x37946E, 0x4B692F, 0x524B24, 0x323C39, 0x3F3F74, 0x306082, 0x5B6EE1,
    0x639BFF, 0x5FCDE4, 0xCBDBFC, 0xFFFFFF, 0x9BADB7, 0x847E87, 0x696A6A, 0x595652, 0x76428A,
    0xAC3232, 0xD95763, 0xD77BBA, 0x8F974A, 0x8A6F30,
];
/// Of Lexaloffle Games' PICO-8.
const PICO_8: [u32; 16] = [
    0x000000, 0x1D2B53, 0x7E2553, 0x008751, 0xAB5236, 0x5F574F, 0xC2C3C7, 0xFFF1E8, 0xFF004D,
    0xFFA300, 0xFFEC27, 0x00E436, 0x29ADFF, 0x83769C, 0xFF77A8, 0xFFCCAA,
];
/// The usual likeness of the greens of Nintendo's Game Boy, in the order of its shades.
const GAME_BOY: [u32; 4] = [0x9BBC0F, 0x8BAC0F, 0x306230, 0x0F380F];

/// The names of the built-in palettes.
pub const NAMES: &str = "db16|db32|pico8|gameboy|vga|ega|ega64|cga0|cga0-bright|cga1|cga1-bright|cga5|cga5-bright|greys|greys64|greys16|greys4|mono";

pub fn named(name: &str) -> Option<Palette> {
    let cga = |indices: [u8; 3], bright: bool| {
        [0].into_iter()
            .chain(indices.map(|index| index + 8 * u8::from(bright)))
            .map(|index| Palette::ega()[index])
            .collect()
    };
    // Each channel has a strong bit among the low three, and a weak one among the high three.
    let ega64 = |index: u8| {
        Rgb([2, 1, 0].map(|bit| (index >> bit & 1) * 170 + (index >> (bit + 3) & 1) * 85))
    };
    let listed = |colors: &[u32]| colors.iter().copied().map(Rgb::hex).collect();
    let name = name.to_ascii_lowercase();
    Some(match name.strip_suffix("-bright").map_or((&*name, false), |set| (set, true)) {
        ("cga0", bright) => cga([2, 4, 6], bright),
        ("cga1", bright) => cga([3, 5, 7], bright),
        ("cga5", bright) => cga([3, 4, 7], bright),
        ("db16", false) => listed(&DB16),
        ("db32", false) => listed(&DB32),
        ("pico8", false) => listed(&PICO_8),
        ("gameboy", false) => listed(&GAME_BOY),
        ("vga", false) => Palette::vga(),
        ("ega", false) => Palette::ega(),
        ("ega64", false) => (0..64).map(ega64).collect(),
        ("greys", false) => Palette::greys(256),
        ("greys64", false) => (0..64).map(|level| Depth::VGA.color([level; 3])).collect(),
        ("greys16", false) => Palette::greys(16),
        ("greys4", false) => Palette::greys(4),
        ("mono", false) => Palette::greys(2),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_preset_has_its_number_of_colours() {
        let lengths: Vec<usize> = NAMES.split('|').map(|name| named(name).unwrap().len()).collect();
        assert_eq!(lengths, [16, 32, 16, 4, 256, 16, 64, 4, 4, 4, 4, 4, 4, 256, 64, 16, 4, 2]);
        assert_eq!(named("CGA1-bright").unwrap()[2], Rgb::hex(0xFF55FF));
        assert_eq!(named("ega64").unwrap()[20], Palette::ega()[6]);
    }
}
