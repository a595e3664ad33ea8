//! Sorting colours into bins by the top six bits of each channel, for tables that would be too
//! large with an entry for every colour.

use crate::picture::Rgb;

/// The number of bins: 64 levels each of red, green and blue.
pub(super) const BIN_COUNT: usize = 1 << 18;

/// The number of the bin that holds `color`, which is less than [`BIN_COUNT`].
#[inline]
pub(super) fn bin_of(color: Rgb) -> usize {
    let [red, green, blue] = color.0.map(|channel| usize::from(channel >> 2));
    (red << 12) | (green << 6) | blue
}

/// Which of the 64 colours in its bin `color` is. This is the low two bits of each channel.
#[inline]
pub(super) fn position_in_bin(color: Rgb) -> u8 {
    let [red, green, blue] = color.0.map(|channel| channel & 0b11);
    (red << 4) | (green << 2) | blue
}

/// The one colour that stands for all in the bin of `color`. The top two bits of each channel are
/// repeated in the low two, so that black and white stand for themselves.
#[inline]
pub(super) fn snap_to_bin(color: Rgb) -> Rgb {
    Rgb(color.0.map(|channel| (channel & !0b11) | (channel >> 6)))
}
