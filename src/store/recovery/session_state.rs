//! Where the user was in a picture, with their tools and newest undo steps, as it is stored.
//!
//! The names of these fields and variants are part of the recovery format. Since a file may be
//! damaged, nothing here is trusted to suit the picture.

use serde::{Deserialize, Serialize};

use crate::paint::{Patch, Region, Span};
use crate::picture::{CelIndex, ColorRange, Metadata, Palette, Point, Rect, Size};

/// The state of the editor around one picture.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SessionState {
    /// The cel that was being painted on.
    pub cel: CelIndex,
    pub cursor: Point,
    /// The zoom factor, or `None` if the picture was fitted to the screen.
    pub zoom: Option<u32>,
    /// The name of the tool in hand.
    pub tool: String,
    /// The name of the machine whose rules were being checked.
    pub rules: Option<String>,
    /// The brush, or `None` if it was grabbed.
    pub brush: Option<StoredBrush>,
    /// The foreground colour and the background colour.
    pub colors: [u8; 2],
    pub selection: Option<StoredRegion>,
    /// The colours that are protected. With `wrap` and `linked_tiles`, this decides where a
    /// floating piece lands.
    #[serde(default)]
    pub stencil: Vec<ColorRange>,
    /// Whether paint wraps around at the edges.
    #[serde(default)]
    pub wrap: bool,
    /// The size of the tiles, while paint goes to all their copies.
    #[serde(default)]
    pub linked_tiles: Option<Size>,
    /// The newest undo steps, oldest first.
    pub undo: Vec<StoredStep>,
}

/// A brush that is made from a tip. It is stored as an array: the tip and then the size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "(String, u32)", into = "(String, u32)")]
pub struct StoredBrush {
    /// The name of the tip.
    pub tip: String,
    pub size: u32,
}

impl From<(String, u32)> for StoredBrush {
    fn from((tip, size): (String, u32)) -> Self {
        Self { tip, size }
    }
}

impl From<StoredBrush> for (String, u32) {
    fn from(brush: StoredBrush) -> Self {
        (brush.tip, brush.size)
    }
}

/// One step of the undo history.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredStep {
    pub name: String,
    pub changes: Vec<StoredChange>,
}

/// One change of an undo step, stored as what it replaced.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum StoredChange {
    Pixels(CelIndex, StoredPatch),
    Properties(Palette, Box<Metadata>),
}

/// A [`Region`] as it is stored. Each span is its row, its left end and its right end.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredRegion(Vec<[i32; 3]>);

impl From<&Region> for StoredRegion {
    fn from(region: &Region) -> Self {
        Self(region.spans().iter().map(|span| [span.y, span.left, span.right]).collect())
    }
}

impl StoredRegion {
    /// The region, clipped to `bounds`.
    pub fn to_region(&self, bounds: Rect) -> Region {
        let Self(spans) = self;
        spans
            .iter()
            .filter_map(|&[y, left, right]| Span::new(y, left, right).clipped(bounds))
            .collect()
    }
}

/// A [`Patch`] as it is stored: its region, and then its colour indices in reading order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredPatch(StoredRegion, Vec<u8>);

impl From<&Patch> for StoredPatch {
    fn from(patch: &Patch) -> Self {
        let indices = patch.runs().flat_map(|(_, indices)| indices).copied().collect();
        Self(StoredRegion::from(patch.region()), indices)
    }
}

impl StoredPatch {
    /// The patch, or `None` unless there is exactly one index for each of its pixels in `bounds`.
    pub fn to_patch(&self, bounds: Rect) -> Option<Patch> {
        let Self(region, indices) = self;
        let mut patch = Patch::solid(region.to_region(bounds), 0);
        let mut remaining = indices.as_slice();
        for (_, run) in patch.runs_mut() {
            let run_indices = remaining.split_off(..run.len())?;
            run.copy_from_slice(run_indices);
        }
        remaining.is_empty().then_some(patch)
    }
}
