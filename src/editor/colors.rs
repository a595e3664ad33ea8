//! The colours in hand: foreground and background, the selected range, and those used lately.

use strum::{Display, EnumString, VariantNames};

use super::Policy;
use crate::picture::{ColorRange, Document, Rgb};

/// Which of the two colours in hand to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Side {
    #[default]
    Foreground,
    Background,
}

/// The palette indices that the tools and the palette commands work with.
#[derive(Clone, Default)]
pub struct Colors {
    pub foreground: u8,
    pub background: u8,
    /// While a range of colours is selected, the end where it began. The foreground is the other end.
    pub range_anchor: Option<u8>,
    pub recent: RecentColors,
}

impl Colors {
    pub fn get(&self, side: Side) -> u8 {
        match side {
            Side::Foreground => self.foreground,
            Side::Background => self.background,
        }
    }

    /// Takes a colour. A new foreground ends the selected range.
    pub fn choose(&mut self, side: Side, index: u8) {
        match side {
            Side::Foreground => {
                self.foreground = index;
                self.range_anchor = None;
            }
            Side::Background => self.background = index,
        }
    }

    /// The selected colours. Without a range, that is the foreground alone.
    pub fn range(&self) -> ColorRange {
        ColorRange::new(self.range_anchor.unwrap_or(self.foreground), self.foreground)
    }

    pub fn select_range(&mut self, range: ColorRange) {
        self.range_anchor = Some(range.first);
        self.foreground = range.last;
    }

    /// Moves the end of the selected range, or starts a range from the foreground.
    pub fn extend_range_to(&mut self, index: u8) {
        self.range_anchor.get_or_insert(self.foreground);
        self.foreground = index;
    }

    /// Follows the two colours to their new indices. A selected range stays where it is.
    pub(super) fn follow_indices(&mut self, new_indices: &[u8; 256]) {
        self.background = new_indices[usize::from(self.background)];
        if self.range_anchor.is_none() {
            self.foreground = new_indices[usize::from(self.foreground)];
        }
    }

    /// Chooses colours for a picture that was just opened: the background is the one that erases,
    /// and the foreground the one that stands out most against it.
    pub(super) fn choose_for(&mut self, document: &Document, policy: Policy) {
        /// What the canvas shows behind transparent pixels.
        const BACKDROP: Rgb = Rgb([90; 3]);
        /// White in the PC's palettes, which wins a tie.
        const PC_WHITE: u8 = 15;

        let palette = document.palette();
        let background = document.clear_index();
        let transparent =
            if policy.sets_transparent_entry_apart { document.transparent() } else { None };
        let behind = if transparent.is_some() { BACKDROP } else { palette[background] };

        // Black entries at the end are only padding, but two entries are always considered.
        let last = palette.last_non_black().max(palette.last_index().min(1));
        // Of equals, `max_by_key` takes the last, so going backwards prefers the lowest index.
        let candidates = (0..=last).rev().filter(|&index| Some(index) != transparent);
        let foreground = candidates.max_by_key(|&index| {
            let contrast = palette[index].luma().abs_diff(behind.luma());
            (contrast, index == PC_WHITE)
        });
        self.choose(Side::Foreground, foreground.unwrap_or(0));
        self.choose(Side::Background, background);
    }
}

/// The colours last painted with. Each keeps its number until it is the oldest and a new one
/// needs its slot, so that the keys can be learned.
#[derive(Clone, Default)]
pub struct RecentColors {
    /// The colours in the order of their numbers.
    slots: Vec<u8>,
    /// The same colours, with the newest last.
    by_age: Vec<u8>,
}

impl RecentColors {
    /// There is one slot for each of the keys 1 to 9.
    const SLOT_COUNT: usize = 9;

    /// Takes note that a colour has been painted with.
    pub fn note(&mut self, index: u8) {
        if self.slots.contains(&index) {
            self.by_age.retain(|&other| other != index);
        } else if self.slots.len() < Self::SLOT_COUNT {
            self.slots.push(index);
        } else {
            let oldest = self.by_age.remove(0);
            if let Some(slot) = self.slots.iter_mut().find(|slot| **slot == oldest) {
                *slot = index;
            }
        }
        self.by_age.push(index);
    }

    /// The colour with this number, counted from 1.
    pub fn get(&self, number: usize) -> Option<u8> {
        self.slots.get(number.checked_sub(1)?).copied()
    }

    /// The colour that was last painted with, other than this one.
    pub fn newest_besides(&self, index: u8) -> Option<u8> {
        self.by_age.iter().copied().rfind(|&other| other != index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_colour_takes_the_number_of_the_oldest() {
        let mut recent = RecentColors::default();
        for index in [1, 2, 3, 4, 5, 6, 7, 8, 9, 1, 20] {
            recent.note(index);
        }
        assert_eq!(recent.get(1), Some(1));
        assert_eq!(recent.get(2), Some(20));
        assert_eq!(recent.get(3), Some(3));
        assert_eq!(recent.get(10), None);
        assert_eq!(recent.newest_besides(20), Some(1));
    }
}
