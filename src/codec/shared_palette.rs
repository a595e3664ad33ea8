//! One palette for frames that each may have their own.

use std::collections::HashMap;

use crate::codec::Reading;
use crate::color::{Matcher, quantise};
use crate::picture::{Depth, Palette, Rgb};

/// A frame's palette, and which of its entries it paints with.
pub(super) struct Local {
    pub palette: Palette,
    pub painted: [bool; 256],
}

impl Local {
    fn colors(&self) -> impl Iterator<Item = (u8, Rgb)> {
        (0..=255)
            .filter(|&index| self.painted[usize::from(index)])
            .map(|index| (index, self.palette[index]))
    }
}

pub(super) struct Shared {
    pub palette: Palette,
    pub transparent: Option<u8>,
    /// For each frame, where its indices went.
    pub tables: Vec<[u8; 256]>,
}

/// Keeps the first frame's palette as it is, and finds room in it for the other colours.
/// `clear` asks for a transparent index, and suggests one.
pub(super) fn share(frames: &[Local], clear: Option<u8>, reading: &mut Reading) -> Shared {
    exact(frames, clear).unwrap_or_else(|| {
        let all: std::collections::HashSet<Rgb> =
            frames.iter().flat_map(Local::colors).map(|(_, color)| color).collect();
        reading.alter(format!("the frames have {} colours in all, and were quantised", all.len()));
        let mut palette = quantise::palette(
            frames.iter().flat_map(Local::colors).map(|(_, color)| color),
            256 - usize::from(clear.is_some()),
            Depth::FULL,
        );
        let transparent = clear.map(|_| palette.len() as u8);
        transparent.into_iter().for_each(|index| palette.cover(index));
        let mut matcher = Matcher::new(&palette, transparent);
        let tables = frames
            .iter()
            .map(|frame| table(frame, |_, color| Some(matcher.nearest(color))).unwrap_or([0; 256]))
            .collect();
        Shared { palette, transparent, tables }
    })
}

fn table(frame: &Local, mut place: impl FnMut(u8, Rgb) -> Option<u8>) -> Option<[u8; 256]> {
    let mut table = [0; 256];
    for (index, color) in frame.colors() {
        table[usize::from(index)] = place(index, color)?;
    }
    Some(table)
}

pub(super) fn exact(frames: &[Local], clear: Option<u8>) -> Option<Shared> {
    let first = &frames.first()?.palette;
    let stays = |index: u8, color: Rgb| first[index] == color;
    let mut taken = [false; 256];
    frames
        .iter()
        .flat_map(Local::colors)
        .filter(|&(index, color)| stays(index, color))
        .for_each(|(index, _)| taken[usize::from(index)] = true);
    let mut known: HashMap<Rgb, u8> = (0..=255)
        .rev()
        .filter(|&index| taken[usize::from(index)])
        .map(|index| (first[index], index))
        .collect();

    // New colours go after the palette, and only then over entries that nothing paints with.
    let transparent = clear.filter(|&index| !taken[usize::from(index)]);
    let mut free = (first.len()..256)
        .chain(0..first.len())
        .filter(|&index| !taken[index] && Some(index as u8) != transparent)
        .map(|index| index as u8);
    let transparent =
        if clear.is_some() { Some(transparent.or_else(|| free.next())?) } else { None };
    let mut palette = first.clone();
    let mut place = |index: u8, color: Rgb| match known.get(&color) {
        _ if stays(index, color) => Some(index),
        Some(&index) => Some(index),
        None => free.next().inspect(|&index| {
            known.insert(color, index);
            palette.set(index, color);
        }),
    };
    let tables = frames.iter().map(|frame| table(frame, &mut place)).collect::<Option<_>>()?;
    Some(Shared { palette, transparent, tables })
}
