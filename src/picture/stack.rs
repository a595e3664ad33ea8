//! Frames, layers, and the cels where they cross.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Bitmap, OpaqueChunks, Size, SizeError};
use crate::task;

/// The pixels of a document, as a table of frames and layers.
///
/// There is at least one frame, each frame has a cel for every layer, and all cels have the same
/// size. Bitmaps are shared until they are painted on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stack {
    /// The layers, from the bottom up.
    pub layers: Vec<Layer>,
    pub frames: Vec<Frame>,
}

/// The name and settings of a layer. Its pixels are in the frames.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Layer {
    pub name: String,
    /// Whether the layer is hidden, either by itself or because one of its groups is.
    pub hidden: bool,
    pub locked: bool,
    pub role: Role,
    /// The groups that the layer is in, from the outermost to the innermost. The layers of a group
    /// are always next to each other.
    pub groups: Vec<Arc<Group>>,
    #[serde(rename = "kept")]
    pub opaque_chunks: OpaqueChunks,
}

/// What a layer is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    #[default]
    Plain,
    /// The bottom layer, which makes the picture opaque as long as it is visible.
    Background,
    /// A layer for tracing over. It is shown, but is not part of the picture.
    Reference,
}

/// A named folder of layers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Group {
    /// Identifies the group, since several may have the same name.
    pub id: u16,
    pub name: String,
    pub hidden: bool,
    #[serde(rename = "kept")]
    pub opaque_chunks: OpaqueChunks,
}

/// One picture of an animation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    /// A cel for each layer, from the bottom up.
    pub cels: Vec<Cel>,
    /// How long the frame is shown.
    pub milliseconds: u32,
}

/// The pixels of one layer in one frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cel {
    pub bitmap: Arc<Bitmap>,
    /// The cels of a layer that have the same link number are one image, shown in several frames.
    pub link: Option<u32>,
    pub opaque_chunks: OpaqueChunks,
}

/// Where a cel is in the stack. Frames and layers are counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CelIndex {
    pub frame: usize,
    pub layer: usize,
}

impl Layer {
    /// A plain, visible layer that is in no group.
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Whether the layer's pixels are written to a format that has no layers.
    pub fn is_exported(&self) -> bool {
        !self.hidden && self.role != Role::Reference
    }

    /// Whether the layer is in a group, directly or through a group inside it.
    pub fn is_in(&self, group: &Group) -> bool {
        self.groups.iter().any(|own_group| own_group.id == group.id)
    }
}

impl<B: Into<Arc<Bitmap>>> From<B> for Cel {
    fn from(bitmap: B) -> Self {
        Self { bitmap: bitmap.into(), link: None, opaque_chunks: OpaqueChunks::default() }
    }
}

impl Frame {
    /// How long a frame is shown unless a file or the user says otherwise.
    pub const DEFAULT_MILLISECONDS: u32 = 100;

    /// A frame of the default duration with these cels, from the bottom up.
    pub fn new(cels: impl IntoIterator<Item = impl Into<Cel>>) -> Self {
        let cels = cels.into_iter().map(Into::into).collect();
        Self { cels, milliseconds: Self::DEFAULT_MILLISECONDS }
    }
}

impl Stack {
    pub const MAX_FRAMES: usize = 4096;
    pub const MAX_LAYERS: usize = 64;

    /// Refuses a stack that would have too many frames, layers or pixels.
    pub fn check_limits(
        size: Size,
        frame_count: usize,
        layer_count: usize,
    ) -> Result<(), SizeError> {
        SizeError::check_count(frame_count, Self::MAX_FRAMES, "frames")?;
        SizeError::check_count(layer_count, Self::MAX_LAYERS, "layers")?;

        let cel_count = frame_count * layer_count;
        let pixel_count = size.area() as u64 * cel_count as u64;
        if pixel_count > Size::MAX_PIXELS {
            return Err(SizeError::Area(pixel_count));
        }
        Ok(())
    }

    /// A stack with a single layer. There must be at least one frame, and each must have one cel.
    pub fn of_one_layer(frames: Vec<Frame>) -> Self {
        Self { layers: vec![Layer::named("Layer 1")], frames }
    }

    /// Every cel, frame by frame.
    pub fn cels(&self) -> impl Iterator<Item = &Cel> {
        self.frames.iter().flat_map(|frame| &frame.cels)
    }

    /// Every cel, frame by frame, for changing.
    pub fn cels_mut(&mut self) -> impl Iterator<Item = &mut Cel> {
        self.frames.iter_mut().flat_map(|frame| &mut frame.cels)
    }

    /// The bitmap of every cel. A bitmap that is shared comes once for each cel that has it.
    pub fn bitmaps(&self) -> impl Iterator<Item = &Arc<Bitmap>> {
        self.cels().map(|cel| &cel.bitmap)
    }

    /// The other frames in which the layer's cel is linked with this one.
    pub fn linked_with(&self, cel: CelIndex) -> impl Iterator<Item = usize> {
        let link = self[cel].link;
        let candidates = match link {
            Some(_) => 0..self.frames.len(),
            None => 0..0,
        };
        candidates
            .filter(move |&frame| frame != cel.frame)
            .filter(move |&frame| self[CelIndex { frame, ..cel }].link == link)
    }

    /// A copy of the stack with every bitmap transformed. A bitmap that cels share is transformed
    /// once, and they share the result.
    pub fn map_bitmaps(&self, mut transform: impl FnMut(&Bitmap) -> Bitmap) -> Self {
        let mut results_by_address = HashMap::new();
        let mut stack = self.clone();
        for cel in stack.cels_mut() {
            task::cancel_point(cel.bitmap.pixels().len());
            let result = results_by_address
                .entry(Arc::as_ptr(&cel.bitmap))
                .or_insert_with(|| Arc::new(transform(&cel.bitmap)));
            cel.bitmap = Arc::clone(result);
        }
        stack
    }
}

impl Index<CelIndex> for Stack {
    type Output = Cel;

    fn index(&self, cel: CelIndex) -> &Cel {
        &self.frames[cel.frame].cels[cel.layer]
    }
}

impl IndexMut<CelIndex> for Stack {
    fn index_mut(&mut self, cel: CelIndex) -> &mut Cel {
        &mut self.frames[cel.frame].cels[cel.layer]
    }
}
