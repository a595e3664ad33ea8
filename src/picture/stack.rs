//! Frames, layers, and the cels where they cross.

use std::collections::HashMap;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Bitmap, OpaqueChunks, Size, SizeError};
use crate::task;

/// At least one frame, each with a cel for every layer, all of one size. Bitmaps are shared
/// until they are painted on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stack {
    /// From the bottom up.
    pub layers: Vec<Layer>,
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Layer {
    pub name: String,
    /// By itself, or because a group of it is.
    pub hidden: bool,
    pub locked: bool,
    pub role: Role,
    /// The groups that it is in, from the outside in. A group's layers are next to each other.
    pub groups: Vec<Arc<Group>>,
    pub kept: OpaqueChunks,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    #[default]
    Plain,
    /// The bottom layer, which makes the picture opaque while it shows.
    Background,
    /// For tracing over: it is shown, but is no part of the picture.
    Reference,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Group {
    /// Tells groups of one name apart.
    pub id: u16,
    pub name: String,
    pub hidden: bool,
    pub kept: OpaqueChunks,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub cels: Vec<Cel>,
    pub milliseconds: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cel {
    pub bitmap: Arc<Bitmap>,
    /// The cels of a layer that have the same link are one image, shown in several frames.
    pub link: Option<u32>,
    pub kept: OpaqueChunks,
}

/// Where a cel sits in the stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct CelIndex {
    pub frame: usize,
    pub layer: usize,
}

impl Layer {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Whether a format without layers gets its pixels.
    pub fn is_exported(&self) -> bool {
        !self.hidden && self.role != Role::Reference
    }

    pub fn is_in(&self, group: &Group) -> bool {
        self.groups.iter().any(|own| own.id == group.id)
    }
}

impl<B: Into<Arc<Bitmap>>> From<B> for Cel {
    fn from(bitmap: B) -> Self {
        Self { bitmap: bitmap.into(), link: None, kept: OpaqueChunks::default() }
    }
}

impl Frame {
    pub const USUAL_MILLISECONDS: u32 = 100;

    pub fn new(cels: impl IntoIterator<Item = impl Into<Cel>>) -> Self {
        let cels = cels.into_iter().map(Into::into).collect();
        Self { cels, milliseconds: Self::USUAL_MILLISECONDS }
    }
}

impl Stack {
    pub const MAX_FRAMES: usize = 4096;
    pub const MAX_LAYERS: usize = 64;

    /// Whether a stack of this shape is within the limits.
    pub fn check(size: Size, frames: usize, layers: usize) -> Result<(), SizeError> {
        if frames > Self::MAX_FRAMES {
            return Err(SizeError::Count(Self::MAX_FRAMES, "frames"));
        }
        if layers > Self::MAX_LAYERS {
            return Err(SizeError::Count(Self::MAX_LAYERS, "layers"));
        }
        let pixels = size.area() as u64 * (frames * layers) as u64;
        if pixels > Size::MAX_PIXELS { Err(SizeError::Area(pixels)) } else { Ok(()) }
    }

    /// There must be at least one frame, and each has one cel.
    pub fn of_one_layer(frames: Vec<Frame>) -> Self {
        Self { layers: vec![Layer::named("Layer 1")], frames }
    }

    pub fn cels(&self) -> impl Iterator<Item = &Cel> {
        self.frames.iter().flat_map(|frame| &frame.cels)
    }

    pub fn cels_mut(&mut self) -> impl Iterator<Item = &mut Cel> {
        self.frames.iter_mut().flat_map(|frame| &mut frame.cels)
    }

    pub fn bitmaps(&self) -> impl Iterator<Item = &Arc<Bitmap>> {
        self.cels().map(|cel| &cel.bitmap)
    }

    /// The other frames that show the very same cel.
    pub fn linked_with(&self, place: CelIndex) -> impl Iterator<Item = usize> {
        let link = self[place].link;
        let is_linked = move |&frame: &usize| {
            frame != place.frame && self[CelIndex { frame, ..place }].link == link
        };
        link.into_iter().flat_map(move |_| (0..self.frames.len()).filter(is_linked))
    }

    /// The stack with every bitmap replaced; those that were shared stay shared.
    pub fn map(&self, mut transform: impl FnMut(&Bitmap) -> Bitmap) -> Self {
        let mut done = HashMap::new();
        let mut stack = self.clone();
        for Cel { bitmap, .. } in stack.cels_mut() {
            task::cancel_point(bitmap.pixels().len());
            let new =
                done.entry(Arc::as_ptr(bitmap)).or_insert_with(|| Arc::new(transform(bitmap)));
            *bitmap = Arc::clone(new);
        }
        stack
    }
}

impl Index<CelIndex> for Stack {
    type Output = Cel;

    fn index(&self, place: CelIndex) -> &Cel {
        &self.frames[place.frame].cels[place.layer]
    }
}

impl IndexMut<CelIndex> for Stack {
    fn index_mut(&mut self, place: CelIndex) -> &mut Cel {
        &mut self.frames[place.frame].cels[place.layer]
    }
}
