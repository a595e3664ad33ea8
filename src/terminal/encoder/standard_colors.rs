//! The palette that terminals with 256 colours start with.
//!
//! Entries 0 to 15 depend on the user's theme. Entries 16 to 231 are a cube with six levels each of
//! red, green and blue, and the last 24 are a ramp of greys.

use crate::picture::Rgb;

/// The first entry of the colour cube. The entries below it belong to the user's theme.
pub const FIRST_CUBE_ENTRY: u8 = 16;
/// The values that each channel takes in the cube.
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];

const FIRST_GRAY_ENTRY: u8 = 232;
pub const GRAY_COUNT: u8 = 24;
const DARKEST_GRAY: u8 = 8;
const GRAY_STEP: u8 = 10;

/// The colour of an entry of the cube or the grey ramp.
pub fn standard_color(entry: u8) -> Rgb {
    if entry >= FIRST_GRAY_ENTRY {
        let gray = DARKEST_GRAY + GRAY_STEP * (entry - FIRST_GRAY_ENTRY);
        return Rgb([gray; 3]);
    }
    // The offset into the cube has three digits in base 6.
    let offset = usize::from(entry - FIRST_CUBE_ENTRY);
    let red = CUBE_LEVELS[offset / 36];
    let green = CUBE_LEVELS[offset / 6 % 6];
    let blue = CUBE_LEVELS[offset % 6];
    Rgb([red, green, blue])
}

/// The entry of the cube or the grey ramp that is nearest to a colour. The first 16 entries are
/// never chosen, since themes change them.
pub fn nearest_256(color: Rgb) -> u8 {
    let cube_entry = nearest_cube_entry(color);
    let gray_entry = nearest_gray_entry(color);
    let distance_to = |entry| squared_distance(color, standard_color(entry));
    if distance_to(gray_entry) < distance_to(cube_entry) { gray_entry } else { cube_entry }
}

fn nearest_cube_entry(Rgb(channels): Rgb) -> u8 {
    let [red, green, blue] = channels.map(nearest_cube_level);
    FIRST_CUBE_ENTRY + 36 * red + 6 * green + blue
}

/// The position in [`CUBE_LEVELS`] of the level that is nearest to a channel's value.
fn nearest_cube_level(value: u8) -> u8 {
    match value {
        0..48 => 0,
        48..115 => 1,
        // From here on, the levels are 40 apart.
        _ => 2 + (value - 115) / 40,
    }
}

fn nearest_gray_entry(Rgb(channels): Rgb) -> u8 {
    let [red, green, blue] = channels.map(u32::from);
    let mean = ((red + green + blue) / 3) as u8;
    // Starting half a step early makes the division round to the nearest grey.
    let ramp_start = DARKEST_GRAY - GRAY_STEP / 2;
    let step = mean.saturating_sub(ramp_start) / GRAY_STEP;
    FIRST_GRAY_ENTRY + step.min(GRAY_COUNT - 1)
}

/// The square of the straight distance between two colours in RGB.
pub fn squared_distance(Rgb(first): Rgb, Rgb(second): Rgb) -> u32 {
    (0..3).map(|channel| u32::from(first[channel].abs_diff(second[channel])).pow(2)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn standard_colors_are_their_own_nearest() {
        for (hex, entry) in [
            (0x000000, 16),
            (0xFFFFFF, 231),
            (0xFF0000, 196),
            (0x5F87AF, 67),
            (0x080808, 232),
            (0xEEEEEE, 255),
        ] {
            assert_eq!(nearest_256(Rgb::hex(hex)), entry, "{hex:06X}");
        }
    }

    #[test]
    fn other_colors_go_to_the_ramp_or_the_cube() {
        assert_eq!(nearest_256(Rgb::hex(0x7A7875)), 243);
        assert_eq!(nearest_256(Rgb::hex(0x7200FF)), 57);
    }
}
