//! Where the user was in a picture, as it is stored. Nothing here is trusted to suit the picture.

use serde::{Deserialize, Serialize};

use crate::paint::{Patch, Region, Span};
use crate::picture::{CelIndex, ColorRange, Metadata, Palette, Point, Rect, Size};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SessionState {
    pub cel: CelIndex,
    pub cursor: Point,
    /// None is fitted.
    pub zoom: Option<u32>,
    pub tool: String,
    /// The name of the machine.
    pub rules: Option<String>,
    /// The tip and its size, unless the brush was grabbed.
    pub brush: Option<(String, u32)>,
    /// The foreground and the background.
    pub colors: [u8; 2],
    pub selection: Option<Spans>,
    /// The colours that are protected. This and the next two decide where a floating piece lands.
    #[serde(default)]
    pub stencil: Vec<ColorRange>,
    #[serde(default)]
    pub wrap: bool,
    /// The size of the tiles, while paint goes to all their copies.
    #[serde(default)]
    pub linked_tiles: Option<Size>,
    /// Oldest first.
    pub undo: Vec<Undo>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Undo {
    pub name: String,
    pub changes: Vec<Before>,
}

/// What a change replaced.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Before {
    Pixels(CelIndex, Runs),
    Properties(Palette, Box<Metadata>),
}

/// A region. Each span is its row, its left end and its right end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spans(Vec<[i32; 3]>);

impl From<&Region> for Spans {
    fn from(region: &Region) -> Self {
        Self(region.spans().iter().map(|span| [span.y, span.left, span.right]).collect())
    }
}

impl Spans {
    pub fn within(&self, bounds: Rect) -> Region {
        self.0
            .iter()
            .filter_map(|&[y, left, right]| Span::new(y, left, right).clipped(bounds))
            .collect()
    }
}

/// A patch: its region, and the indices in reading order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Runs(Spans, Vec<u8>);

impl From<&Patch> for Runs {
    fn from(patch: &Patch) -> Self {
        Self(patch.region().into(), patch.runs().flat_map(|run| run.1).copied().collect())
    }
}

impl Runs {
    pub fn within(&self, bounds: Rect) -> Option<Patch> {
        let (mut patch, mut rest) = (Patch::solid(self.0.within(bounds), 0), &self.1[..]);
        for (_, indices) in patch.runs_mut() {
            indices.copy_from_slice(rest.split_off(..indices.len())?);
        }
        rest.is_empty().then_some(patch)
    }
}
