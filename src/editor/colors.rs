//! The two colours in hand, and those used lately.

use crate::picture::{Document, Rgb};

#[derive(Clone, Default)]
pub struct Colors {
    pub foreground: u8,
    pub background: u8,
    pub recent: RecentColors,
}

impl Colors {
    /// Chooses two that suit a picture just opened.
    pub fn suit(&mut self, document: &Document, interactive: bool) {
        let (palette, background) = (document.palette(), document.clear_index());
        // Index 15 is white in the PC's palettes; elsewhere take whatever shows best.
        // Behind transparent pixels is a mid grey.
        let behind = if document.transparent().is_some() && interactive {
            Rgb([90; 3])
        } else {
            palette[background]
        };
        let shows = |&index: &u8| (palette[index].luma().abs_diff(behind.luma()), index == 15);
        let last = palette.last_colored().max(palette.last_index().min(1));
        self.foreground = (0..=last)
            .rev()
            .filter(|&index| !interactive || Some(index) != document.transparent())
            .max_by_key(shows)
            .unwrap_or(0);
        self.background = background;
    }
}

/// The colours last painted with. Each keeps its number until it is the oldest and a new one
/// needs the place, so that the keys can be learned.
#[derive(Clone, Default)]
pub struct RecentColors {
    slots: Vec<u8>,
    /// The same colours, newest last.
    by_age: Vec<u8>,
}

impl RecentColors {
    const COUNT: usize = 9;

    pub fn note(&mut self, index: u8) {
        if !self.slots.contains(&index) {
            match self
                .slots
                .iter()
                .position(|&slot| slot == self.by_age[0])
                .filter(|_| self.slots.len() == Self::COUNT)
            {
                Some(oldest) => self.slots[oldest] = index,
                None => self.slots.push(index),
            }
        }
        self.by_age.retain(|old| *old != index && self.slots.contains(old));
        self.by_age.push(index);
    }

    /// By number, from 1.
    pub fn get(&self, number: usize) -> Option<u8> {
        self.slots.get(number.checked_sub(1)?).copied()
    }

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
        (1..=9).chain([1, 20]).for_each(|index| recent.note(index));
        assert_eq!(
            [1, 2, 3, 10].map(|number| recent.get(number)),
            [Some(1), Some(20), Some(3), None]
        );
        assert_eq!(recent.newest_besides(20), Some(1));
    }
}
