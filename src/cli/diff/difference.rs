//! One way in which two pictures differ.

use serde_json::{Value, json};

use crate::cli::report::rect_json;
use crate::picture::Rect;

/// What a difference is about. It displays as its name in lower case, which is part of the JSON
/// that other programs read.
#[derive(Clone, Copy, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub enum Kind {
    /// There is no old picture.
    Added,
    /// There is no new picture.
    Deleted,
    Size,
    /// The number of frames.
    Frames,
    Durations,
    Layers,
    /// The transparent index.
    Transparent,
    /// The opacity of the other palette entries.
    Alpha,
    Cycles,
    Comment,
    Origin,
    Tags,
    Slices,
    Background,
    Screen,
    Grid,
    /// Which cels are linked with each other.
    Links,
    Tiles,
    Glyphs,
    Palette,
    /// Pixels of a frame that look different.
    Pixels,
    /// Pixels of a frame that look the same, but have another index.
    Indices,
    /// Pixels of one layer that have another index, whether or not they can be seen.
    Cel,
}

impl Kind {
    /// Whether somebody who only looks at the pictures could see a difference of this kind. A
    /// change of palette that can be seen also shows up as [`Kind::Pixels`].
    pub fn is_visible(self) -> bool {
        matches!(
            self,
            Self::Added
                | Self::Deleted
                | Self::Size
                | Self::Frames
                | Self::Durations
                | Self::Pixels
        )
    }
}

/// A difference. Each of the optional fields is set only for the kinds that it applies to.
pub struct Difference {
    pub kind: Kind,
    /// The difference in words.
    pub text: String,
    /// How many pixels or palette entries differ.
    pub count: Option<usize>,
    /// The smallest rectangle around the pixels that differ.
    pub area: Option<Rect>,
    pub frame: Option<usize>,
    pub layer: Option<usize>,
}

impl Difference {
    pub fn new(kind: Kind, text: impl Into<String>) -> Self {
        Self { kind, text: text.into(), count: None, area: None, frame: None, layer: None }
    }

    /// The difference as `--json` prints it. Frames and layers count from 1 there.
    pub fn to_json(&self) -> Value {
        json!({
            "kind": self.kind.to_string(),
            "text": self.text,
            "frame": self.frame.map(|frame| frame + 1),
            "layer": self.layer.map(|layer| layer + 1),
            "count": self.count,
            "box": self.area.map(rect_json),
        })
    }
}
