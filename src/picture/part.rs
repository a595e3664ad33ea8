//! The parts of a document that an edit replaces.
//!
//! Swapping a [`Part`] into a document makes the change, and turns the part into its own inverse.
//! Swapping it once more takes the change back, which is how undo and redo work.

use std::collections::HashMap;
use std::mem;
use std::sync::Arc;

use super::{Bitmap, Cel, CelIndex, Document, Frame, Layer, Metadata, Palette, Stack};

/// One reversible change to a document.
pub(crate) enum Part {
    /// Replaces the palette and the metadata.
    Properties(Palette, Box<Metadata>),
    /// Replaces all frames and layers.
    Stack(Stack),
    /// Replaces one cel.
    Cel(CelIndex, Cel),
    /// Inserts a frame, so that `position` is its number.
    InsertFrame {
        position: usize,
        frame: Frame,
    },
    RemoveFrame(usize),
    MoveFrame {
        from: usize,
        to: usize,
    },
    /// Replaces the durations of the frames from this one on, in milliseconds.
    Durations(usize, Vec<u32>),
    /// Inserts a layer, with a cel for each frame.
    InsertLayer {
        position: usize,
        layer: Layer,
        cels: Vec<Cel>,
    },
    RemoveLayer(usize),
    MoveLayer {
        from: usize,
        to: usize,
    },
    /// Replaces the name and settings of the layer at `position`.
    LayerSettings {
        position: usize,
        layer: Layer,
    },
}

/// Moves one item to another position. The items in between shift by one to make room.
pub(super) fn move_item<T>(items: &mut [T], from: usize, to: usize) {
    if from < to {
        items[from..=to].rotate_left(1);
    } else {
        items[to..=from].rotate_right(1);
    }
}

impl Part {
    /// Makes the change, and becomes the part that takes it back.
    pub fn swap(&mut self, document: &mut Document) {
        let placeholder = Self::MoveFrame { from: 0, to: 0 };
        let part = mem::replace(self, placeholder);
        *self = part.apply(document);
    }

    /// Makes the change, and returns the part that takes it back.
    pub(super) fn apply(self, document: &mut Document) -> Self {
        let stack = &mut document.stack;
        match self {
            Self::Properties(mut palette, mut meta) => {
                mem::swap(&mut document.palette, &mut palette);
                mem::swap(&mut document.meta, &mut meta);
                Self::Properties(palette, meta)
            }
            Self::Stack(new_stack) => Self::Stack(mem::replace(stack, new_stack)),
            Self::Cel(index, cel) => Self::Cel(index, mem::replace(&mut stack[index], cel)),
            Self::InsertFrame { position, frame } => {
                stack.frames.insert(position, frame);
                Self::RemoveFrame(position)
            }
            Self::RemoveFrame(position) => {
                let frame = stack.frames.remove(position);
                Self::InsertFrame { position, frame }
            }
            Self::MoveFrame { from, to } => {
                move_item(&mut stack.frames, from, to);
                Self::MoveFrame { from: to, to: from }
            }
            Self::Durations(first, mut durations) => {
                for (frame, duration) in stack.frames[first..].iter_mut().zip(&mut durations) {
                    mem::swap(&mut frame.milliseconds, duration);
                }
                Self::Durations(first, durations)
            }
            Self::InsertLayer { position, layer, cels } => {
                stack.layers.insert(position, layer);
                for (frame, cel) in stack.frames.iter_mut().zip(cels) {
                    frame.cels.insert(position, cel);
                }
                Self::RemoveLayer(position)
            }
            Self::RemoveLayer(position) => {
                let layer = stack.layers.remove(position);
                let mut cels = Vec::with_capacity(stack.frames.len());
                for frame in &mut stack.frames {
                    cels.push(frame.cels.remove(position));
                }
                Self::InsertLayer { position, layer, cels }
            }
            Self::MoveLayer { from, to } => {
                move_item(&mut stack.layers, from, to);
                for frame in &mut stack.frames {
                    move_item(&mut frame.cels, from, to);
                }
                Self::MoveLayer { from: to, to: from }
            }
            Self::LayerSettings { position, layer } => {
                let old_layer = mem::replace(&mut stack.layers[position], layer);
                Self::LayerSettings { position, layer: old_layer }
            }
        }
    }

    /// The memory that the part keeps alive, beyond what it shares with the document.
    pub fn bytes(&self, document: &Document) -> usize {
        match self {
            Self::Properties(palette, meta) => {
                size_of_val(palette.colors()) + meta.bytes_beyond(&document.meta)
            }
            Self::Stack(stack) => {
                let layers: usize = stack.layers.iter().map(layer_bytes).sum();
                let frames = size_of_val(stack.frames.as_slice());
                layers + frames + cel_bytes(stack.cels(), document)
            }
            Self::Cel(_, cel) => cel_bytes([cel], document),
            Self::InsertFrame { frame, .. } => cel_bytes(&frame.cels, document),
            Self::Durations(_, durations) => size_of_val(durations.as_slice()),
            Self::InsertLayer { layer, cels, .. } => layer_bytes(layer) + cel_bytes(cels, document),
            Self::LayerSettings { layer, .. } => layer_bytes(layer),
            Self::RemoveFrame(_)
            | Self::MoveFrame { .. }
            | Self::RemoveLayer(_)
            | Self::MoveLayer { .. } => 0,
        }
    }
}

fn layer_bytes(layer: &Layer) -> usize {
    size_of::<Layer>() + layer.name.len() + layer.opaque_chunks.overhead()
}

/// A bitmap, and how many of a part's cels have it.
struct HeldBitmap<'a> {
    bitmap: &'a Arc<Bitmap>,
    cel_count: usize,
}

impl HeldBitmap<'_> {
    /// Whether anything other than those cels has the bitmap too.
    fn has_other_owners(&self) -> bool {
        Arc::strong_count(self.bitmap) > self.cel_count
    }

    fn bytes(&self) -> usize {
        size_of::<Bitmap>() + self.bitmap.pixels().len()
    }
}

/// The memory that some cels take. Each bitmap counts once, and not at all if the document has it
/// too.
fn cel_bytes<'a>(cels: impl IntoIterator<Item = &'a Cel>, document: &Document) -> usize {
    let mut bytes = 0;
    let mut bitmaps = HashMap::new();
    for cel in cels {
        bytes += size_of::<Cel>() + cel.opaque_chunks.overhead();
        let address = Arc::as_ptr(&cel.bitmap);
        let held =
            bitmaps.entry(address).or_insert(HeldBitmap { bitmap: &cel.bitmap, cel_count: 0 });
        held.cel_count += 1;
    }

    // Only a bitmap with other owners can be in the document, so the search ends once all of
    // those are found.
    let mut left_to_find = bitmaps.values().filter(|held| held.has_other_owners()).count();
    for bitmap in document.stack.bitmaps() {
        if left_to_find == 0 {
            break;
        }
        if bitmaps.remove(&Arc::as_ptr(bitmap)).is_some() {
            left_to_find -= 1;
        }
    }

    bytes + bitmaps.values().map(HeldBitmap::bytes).sum::<usize>()
}
