//! What a file says about a picture besides its pixels and colours.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Charset, ColorRange, Level, OpaqueChunks, Point, SharedList, Size, SizeError, Slice, Tag,
};

/// Recovery files store this under these field names, so fields are only ever added.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Metadata {
    pub comment: String,
    /// The video mode or window that the picture was made in.
    pub screen: Option<(u16, u16)>,
    /// The artist's background colour, which need not be invisible.
    pub background: Option<u8>,
    /// The index that is not drawn.
    pub transparent: Option<u8>,
    /// Each entry's opacity, for files that give more than one transparent index can say.
    pub alpha: Vec<u8>,
    pub cycles: Vec<Cycle>,
    /// The cell of a sheet of glyphs, tiles or sprites.
    pub grid: Option<Size>,
    /// The pixel by which a game places the sprite. It may lie outside the picture.
    pub origin: Option<Point>,
    pub tags: SharedList<Tag>,
    pub slices: SharedList<Slice>,
    pub level: Option<Arc<Level>>,
    pub charset: Option<Charset>,
    /// Whether the pixels only show the palette, as they do when a palette file is opened.
    pub is_swatches: bool,
    pub kept: OpaqueChunks,
}

impl Metadata {
    /// Refuses more tags than an Aseprite file has room for.
    pub fn check_tag_count(count: usize) -> Result<(), SizeError> {
        check_count(count, 65_535, "tags")
    }

    /// Refuses more slices than a picture may have.
    pub fn check_slice_count(count: usize) -> Result<(), SizeError> {
        check_count(count, 65_535, "slices")
    }

    /// Refuses more keys than all slices together may have.
    pub fn check_slice_key_count(count: usize) -> Result<(), SizeError> {
        check_count(count, 100_000, "slice keys")
    }

    /// The memory that it takes, beyond what it shares with `other`.
    pub fn bytes_beyond(&self, other: &Self) -> usize {
        let tags = self.tags.bytes_beyond(&other.tags, |tag| {
            size_of::<Tag>() + tag.name.len() + tag.kept.overhead()
        });
        let slices = self.slices.bytes_beyond(&other.slices, |slice| {
            size_of::<Slice>()
                + slice.name.len()
                + size_of_val(&slice.keys[..])
                + slice.kept.overhead()
        });
        let level =
            self.level.as_ref().filter(|_| self.level != other.level).map(|level| level.bytes());
        let own = [
            size_of::<Self>(),
            self.comment.len(),
            self.alpha.len(),
            size_of_val(&self.cycles[..]),
            self.kept.overhead(),
        ];
        own.into_iter().chain([tags, slices]).chain(level).sum()
    }

    /// The narrowest tag that a frame is in.
    pub fn tag_at(&self, frame: usize) -> Option<&Tag> {
        self.tags.iter().filter(|tag| tag.contains(frame)).min_by_key(|tag| tag.last - tag.first)
    }

    /// The cycles that change anything. Files also store idle ones.
    pub fn moving_cycles(&self) -> impl Iterator<Item = &Cycle> {
        self.cycles.iter().filter(|cycle| cycle.moves())
    }
    /// Takes each entry's opacity from a file. The first clear one is the transparent index.
    pub fn set_alpha(&mut self, alpha: &[u8]) {
        let alpha = &alpha[..alpha.len().min(256)];
        self.transparent = alpha.iter().position(|&opacity| opacity == 0).map(|index| index as u8);
        let see_through = alpha.iter().filter(|&&opacity| opacity < 255).count();
        let says_more = see_through > usize::from(self.transparent.is_some());
        self.alpha = if says_more { alpha.to_vec() } else { Vec::new() };
    }

    /// Each entry's opacity, at least as far as the last that is not opaque.
    pub fn alpha_table(&self) -> Vec<u8> {
        let mut alpha = self.alpha.clone();
        if let Some(index) = self.transparent.map(usize::from) {
            alpha.resize(alpha.len().max(index + 1), 255);
            alpha[index] = 0;
        }
        alpha
    }
}

fn check_count(count: usize, limit: usize, what: &'static str) -> Result<(), SizeError> {
    if count > limit { Err(SizeError::Count(limit, what)) } else { Ok(()) }
}

/// A range of colours that rotates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Cycle {
    pub range: ColorRange,
    /// In the Amiga's unit: 16384 is 60 steps a second.
    pub rate: u16,
    pub reverse: bool,
    /// Files also hold ranges that are switched off.
    pub active: bool,
}

impl Cycle {
    pub const MAX_COUNT: usize = 16;
    /// The rate that Deluxe Paint gave a range that stands still.
    const OFF: u16 = 36;

    /// From the record that IFF and GrafX2's PNG chunk share: rate, flags, first and last index.
    pub fn from_record([high, low, _, flags, first, last]: [u8; 6]) -> Self {
        let rate = u16::from_be_bytes([high, low]);
        Self {
            range: ColorRange::new(first, last),
            rate,
            reverse: flags & 2 != 0,
            active: flags & 1 != 0,
        }
    }

    pub fn to_record(self) -> [u8; 6] {
        let [high, low] = self.rate.to_be_bytes();
        [
            high,
            low,
            0,
            u8::from(self.active) | u8::from(self.reverse) << 1,
            self.range.first,
            self.range.last,
        ]
    }

    pub fn rate_for(steps_a_second: f64) -> u16 {
        let rate = (steps_a_second * 16384.0 / 60.0).round() as u16;
        rate + u16::from(rate == Self::OFF)
    }

    pub fn steps_a_second(self) -> f64 {
        f64::from(self.rate) * 60.0 / 16384.0
    }

    /// Moves what its entries hold by so many steps.
    pub fn turn<T>(self, entries: &mut [T; 256], steps: usize) {
        let (entries, steps) = (&mut entries[self.range.slots()], steps % self.range.len());
        if self.reverse { entries.rotate_left(steps) } else { entries.rotate_right(steps) }
    }

    pub fn moves(self) -> bool {
        self.active && self.rate > 0 && self.rate != Self::OFF && self.range.len() > 1
    }
}

impl std::fmt::Display for Cycle {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{} at {:.1} a second{}",
            self.range,
            self.steps_a_second(),
            if self.reverse { ", reversed" } else { "" }
        )
    }
}
