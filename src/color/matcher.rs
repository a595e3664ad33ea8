//! Finding the palette entry that looks most like a colour.

use super::Lab;
use super::bins::{BIN_COUNT, bin_of, position_in_bin};
use crate::picture::{Palette, Rgb};

/// This bit is set in the tag of every cache slot that is in use, so that none of them is zero.
const SLOT_IN_USE: u8 = 0x80;

/// Finds the nearest palette entries for colours, and caches the answers.
pub struct Matcher {
    /// The indices of the entries that may be chosen, in rising order.
    candidates: Vec<u8>,
    // The candidates' coordinates in Oklab. A list for each axis lets the search be vectorised.
    l_axis: Vec<f32>,
    a_axis: Vec<f32>,
    b_axis: Vec<f32>,
    /// The colour of every index, whether it is a candidate or not.
    colors: [Rgb; 256],
    /// A slot for each bin of colours, which is zero or holds the last answer for that bin. Its
    /// high byte is a tag that says which colour of the bin was asked for, and its low byte is the
    /// index.
    cache: Vec<u16>,
}

impl Matcher {
    /// A matcher that chooses from all entries of `palette` but the transparent one.
    pub fn new(palette: &Palette, transparent: Option<u8>) -> Self {
        Self::among(palette, |index| Some(index) != transparent)
    }

    /// A matcher that chooses from the entries for which `is_candidate` is true. If there are none,
    /// it chooses from all.
    pub fn among(palette: &Palette, is_candidate: impl Fn(u8) -> bool) -> Self {
        let all_indices = 0..=palette.last_index();
        let mut candidates: Vec<u8> =
            all_indices.clone().filter(|&index| is_candidate(index)).collect();
        if candidates.is_empty() {
            candidates = all_indices.collect();
        }

        let labs: Vec<Lab> = candidates.iter().map(|&index| Lab::from(palette[index])).collect();
        Self {
            candidates,
            l_axis: labs.iter().map(|lab| lab.lightness).collect(),
            a_axis: labs.iter().map(|lab| lab.a).collect(),
            b_axis: labs.iter().map(|lab| lab.b).collect(),
            colors: palette.table(),
            cache: vec![0; BIN_COUNT],
        }
    }

    /// The colour of a palette entry.
    pub fn color(&self, index: u8) -> Rgb {
        self.colors[usize::from(index)]
    }

    /// Whether `index` would do just as well as `matched`: it has the same colour, and is one of
    /// the entries that may be chosen.
    pub(super) fn is_as_good(&self, index: u8, matched: u8) -> bool {
        self.color(index) == self.color(matched) && self.candidates.binary_search(&index).is_ok()
    }

    /// The index of the entry that looks most like `color`. Of equally near ones, the first wins.
    pub fn nearest(&mut self, color: Rgb) -> u8 {
        let slot = bin_of(color);
        let tag = SLOT_IN_USE | position_in_bin(color);
        let [cached_tag, cached_index] = self.cache[slot].to_be_bytes();
        if cached_tag == tag {
            return cached_index;
        }

        let index = self.nearest_uncached(Lab::from(color));
        self.cache[slot] = u16::from_be_bytes([tag, index]);
        index
    }

    /// Like [`Self::nearest`], but always compares `wanted` with every candidate.
    pub(super) fn nearest_uncached(&self, wanted: Lab) -> u8 {
        const INDEX_BITS: i32 = 0xFF;

        // Each candidate gets one number to rank it by: its distance, with its index in the lowest
        // eight bits. Positive floats sort like their bits, so the lowest number is the nearest
        // candidate's. The compiler vectorises a plain minimum, but not a search for its position.
        let coordinates = self.l_axis.iter().zip(&self.a_axis).zip(&self.b_axis);
        let ranks = coordinates.zip(&self.candidates).map(|(((&lightness, &a), &b), &index)| {
            let distance = Lab { lightness, a, b }.squared_distance(wanted);
            let distance_bits = distance.to_bits() as i32;
            (distance_bits & !INDEX_BITS) | i32::from(index)
        });
        let lowest_rank = ranks.fold(i32::MAX, i32::min);
        (lowest_rank & INDEX_BITS) as u8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colors_that_share_a_cache_slot_stay_apart() {
        let grey = Rgb::hex(0x808080);
        let reddish_grey = Rgb::hex(0x818080);
        assert_eq!(bin_of(grey), bin_of(reddish_grey));

        let palette = Palette::from(vec![Rgb::BLACK, grey, reddish_grey, grey]);
        let mut matcher = Matcher::new(&palette, Some(0));
        assert_eq!(matcher.nearest(grey), 1);
        assert_eq!(matcher.nearest(reddish_grey), 2);
        assert_eq!(matcher.nearest(grey), 1);
        assert_eq!(matcher.nearest(Rgb::BLACK), 1, "the black entry is transparent");
    }
}
