//! Tags: named runs of frames.

use serde::{Deserialize, Serialize};

use super::{FrameEdit, Named, OpaqueChunks};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tag {
    pub name: String,
    /// Frames from 0, both included.
    pub first: usize,
    pub last: usize,
    pub direction: Direction,
    /// How often it plays; 0 is for ever.
    pub repeats: u16,
    pub kept: OpaqueChunks,
}

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Direction {
    Forward,
    Reverse,
    Pingpong,
    PingpongReverse,
}

/// Frames from 0, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FrameRange {
    pub first: usize,
    pub last: usize,
}

impl FrameRange {
    pub fn new(a: usize, b: usize) -> Self {
        Self { first: a.min(b), last: a.max(b) }
    }

    pub fn frames(self) -> std::ops::Range<usize> {
        self.first..self.last + 1
    }
}

impl std::fmt::Display for FrameRange {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}-{}", self.first + 1, self.last + 1)
    }
}

impl Named for Tag {
    fn name(&self) -> &str {
        &self.name
    }
}

impl Tag {
    pub fn range(&self) -> FrameRange {
        FrameRange::new(self.first, self.last)
    }

    pub fn contains(&self, frame: usize) -> bool {
        (self.first..=self.last).contains(&frame)
    }

    /// Its frames, in the order of one round.
    pub fn round(&self) -> Vec<usize> {
        let mut frames: Vec<usize> = (self.first..=self.last).collect();
        if matches!(self.direction, Direction::Reverse | Direction::PingpongReverse) {
            frames.reverse();
        }
        if matches!(self.direction, Direction::Pingpong | Direction::PingpongReverse) {
            frames.extend(frames.clone().into_iter().skip(1).rev().skip(1));
        }
        frames
    }

    /// Stays on its frames. A frame that comes between two of them joins it, as does a copy of
    /// one. False if it has none left.
    pub(super) fn follow(&mut self, edit: &FrameEdit) -> bool {
        match *edit {
            FrameEdit::Add { after, .. } => self.make_room(after + 1),
            FrameEdit::Duplicate(frame) if self.contains(frame) => self.last += 1,
            FrameEdit::Duplicate(frame) => self.make_room(frame + 1),
            FrameEdit::Remove(frame) if (self.first, self.last) == (frame, frame) => return false,
            FrameEdit::Remove(frame) => self.close_gap(frame),
            FrameEdit::Move { from, to } if (self.first, self.last) == (from, from) => {
                (self.first, self.last) = (to, to)
            }
            FrameEdit::Move { from, to } if self.contains(from) && self.contains(to) => {}
            FrameEdit::Move { from, to } => {
                self.close_gap(from);
                self.make_room(to);
            }
        }
        true
    }

    fn make_room(&mut self, frame: usize) {
        self.first += usize::from(frame <= self.first);
        self.last += usize::from(frame <= self.last);
    }

    fn close_gap(&mut self, frame: usize) {
        self.first -= usize::from(frame < self.first);
        self.last -= usize::from(frame <= self.last);
    }
}
