//! Finding the palette entry that looks most like a colour.

use super::Lab;
use crate::picture::{Palette, Rgb};

/// The slots of the cache. A colour's slot comes from the top six bits of each channel.
const SLOTS: usize = 1 << 18;

pub struct Matcher {
    /// The candidates, an axis at a time so that the search is vectorised.
    axes: [Vec<f32>; 3],
    indices: Vec<u8>,
    colors: [Rgb; 256],
    /// Each slot is zero, or a set bit 15, the colour's other bits and its index.
    cache: Vec<u16>,
}

impl Matcher {
    /// Matches against a palette's entries, apart from the transparent one.
    pub fn new(palette: &Palette, transparent: Option<u8>) -> Self {
        Self::among(palette, |index| Some(index) != transparent)
    }

    /// Matches against some entries, or if that leaves none, against all.
    pub fn among(palette: &Palette, is_candidate: impl Fn(u8) -> bool) -> Self {
        let all = 0..=palette.last_index();
        let is_any = all.clone().any(&is_candidate);
        let indices: Vec<u8> = all.filter(|&index| is_candidate(index) || !is_any).collect();
        let labs: Vec<Lab> = indices.iter().map(|&index| palette[index].into()).collect();
        let axes = [0, 1, 2].map(|axis| labs.iter().map(|lab| lab.0[axis]).collect());
        Self { axes, indices, colors: palette.table(), cache: vec![0; SLOTS] }
    }

    pub fn color(&self, index: u8) -> Rgb {
        self.colors[usize::from(index)]
    }

    /// Whether a candidate has the same colour as another entry.
    pub fn are_twins(&self, candidate: u8, other: u8) -> bool {
        self.color(candidate) == self.color(other) && self.indices.binary_search(&candidate).is_ok()
    }

    /// Of equally near entries, the first.
    pub fn nearest(&mut self, color: Rgb) -> u8 {
        let slot = color.0.iter().fold(0, |slot, &byte| slot << 6 | usize::from(byte >> 2));
        let tag = color.0.iter().fold(2, |tag, &byte| tag << 2 | byte & 3);
        match self.cache[slot].to_be_bytes() {
            [cached, index] if cached == tag => index,
            _ => {
                let index = self.search(color.into());
                self.cache[slot] = u16::from_be_bytes([tag, index]);
                index
            }
        }
    }

    pub fn search(&self, Lab([l, a, b]): Lab) -> u8 {
        let [ls, r#as, bs] = &self.axes;
        // Positive floats order like their bits, so the index can ride in the lowest eight.
        let ranked = ls.iter().zip(r#as).zip(bs).zip(&self.indices).map(
            |(((own_l, own_a), own_b), &index)| {
                let distance = (own_l - l).powi(2) + (own_a - a).powi(2) + (own_b - b).powi(2);
                distance.to_bits() as i32 & !0xFF | i32::from(index)
            },
        );
        ranked.fold(i32::MAX, i32::min) as u8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_that_share_a_cache_slot_stay_apart() {
        let palette: Palette =
            [0x000000, 0x808080, 0x818080, 0x808080].map(Rgb::hex).into_iter().collect();
        let mut matcher = Matcher::new(&palette, Some(0));
        assert_eq!(
            [0x808080, 0x818080, 0x808080, 0x000000].map(|hex| matcher.nearest(Rgb::hex(hex))),
            [1, 2, 1, 1]
        );
    }
}
