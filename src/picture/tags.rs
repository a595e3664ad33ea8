//! Tags: named runs of frames.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};

use super::{Named, OpaqueChunks};

/// A named run of frames that plays as an animation of its own, such as a walk.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Tag {
    pub name: String,
    /// The first frame of the tag, counted from 0.
    pub first: usize,
    /// The last frame of the tag, counted from 0.
    pub last: usize,
    pub direction: Direction,
    /// How many times the tag plays, or 0 if it plays for ever.
    pub repeats: u16,
    #[serde(rename = "kept")]
    pub opaque_chunks: OpaqueChunks,
}

/// The order in which a tag plays its frames.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Display, EnumString, VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Direction {
    Forward,
    Reverse,
    /// Forwards, and then back.
    Pingpong,
    /// Backwards, and then forwards.
    PingpongReverse,
}

/// Neighbouring frames, counted from 0, with both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FrameRange {
    pub first: usize,
    pub last: usize,
}

impl FrameRange {
    /// The range between two frames, which may be given in either order.
    pub fn new(a: usize, b: usize) -> Self {
        Self { first: a.min(b), last: a.max(b) }
    }

    pub fn frames(self) -> Range<usize> {
        self.first..self.last + 1
    }

    /// The frame that takes the place of one of the range's frames when their order is reversed.
    pub fn mirror(self, frame: usize) -> usize {
        self.first + self.last - frame
    }
}

/// Writes the range as the user sees it, with frames counted from 1.
impl fmt::Display for FrameRange {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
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

    /// The frames that the tag shows, in order, before it starts again.
    pub fn play_order(&self) -> Vec<usize> {
        let forwards = self.first..=self.last;
        let backwards = forwards.clone().rev();
        // The way back leaves out both ends, so that no frame shows twice in a row.
        let between_ends = self.first + 1..self.last;
        match self.direction {
            Direction::Forward => forwards.collect(),
            Direction::Reverse => backwards.collect(),
            Direction::Pingpong => forwards.chain(between_ends.rev()).collect(),
            Direction::PingpongReverse => backwards.chain(between_ends).collect(),
        }
    }

    /// The memory that a clone takes.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.name.len() + self.opaque_chunks.overhead()
    }
}
