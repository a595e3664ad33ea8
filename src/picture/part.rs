//! The parts of a document that an edit replaces. Swapping one in makes the change, and leaves
//! it holding what takes the change back.

use std::collections::HashMap;
use std::mem::swap;
use std::sync::Arc;

use super::{Bitmap, Cel, CelIndex, Document, Frame, Layer, Metadata, Palette, Stack};

pub(crate) enum Part {
    Properties(Palette, Box<Metadata>),
    Stack(Stack),
    Cel(CelIndex, Cel),
    /// A frame to insert there; with none, the one there is taken out.
    Frame(usize, Option<Frame>),
    /// The same for a layer, with its cel in each frame.
    Layer(usize, Option<(Layer, Vec<Cel>)>),
    FrameMoved {
        from: usize,
        to: usize,
    },
    LayerMoved {
        from: usize,
        to: usize,
    },
    /// A layer's name and state.
    Settings(usize, Layer),
    /// Those of the frames from one on.
    Durations(usize, Vec<u32>),
}

pub(super) fn shift<T>(things: &mut [T], from: usize, to: usize) {
    if from < to { things[from..=to].rotate_left(1) } else { things[to..=from].rotate_right(1) }
}

impl Part {
    pub fn swap(&mut self, document: &mut Document) {
        let Stack { layers, frames } = &mut document.stack;
        match self {
            Self::Properties(palette, meta) => {
                swap(palette, &mut document.palette);
                swap(&mut **meta, &mut document.meta);
            }
            Self::Stack(stack) => swap(stack, &mut document.stack),
            Self::Cel(place, cel) => swap(cel, &mut document.stack[*place]),
            Self::Frame(at, held) => match held.take() {
                Some(frame) => frames.insert(*at, frame),
                None => *held = Some(frames.remove(*at)),
            },
            Self::Layer(at, held) => match held.take() {
                Some((layer, cels)) => {
                    layers.insert(*at, layer);
                    for (frame, cel) in frames.iter_mut().zip(cels) {
                        frame.cels.insert(*at, cel);
                    }
                }
                None => {
                    let cels = frames.iter_mut().map(|frame| frame.cels.remove(*at)).collect();
                    *held = Some((layers.remove(*at), cels));
                }
            },
            Self::FrameMoved { from, to } => {
                shift(frames, *from, *to);
                swap(from, to);
            }
            Self::LayerMoved { from, to } => {
                shift(layers, *from, *to);
                for frame in frames {
                    shift(&mut frame.cels, *from, *to);
                }
                swap(from, to);
            }
            Self::Settings(at, layer) => swap(layer, &mut layers[*at]),
            Self::Durations(first, durations) => {
                for (frame, held) in frames[*first..].iter_mut().zip(durations) {
                    swap(&mut frame.milliseconds, held);
                }
            }
        }
    }

    /// The memory that it keeps alive, beyond what it shares with the document.
    pub fn bytes(&self, document: &Document) -> usize {
        let of_layer =
            |layer: &Layer| size_of::<Layer>() + layer.name.len() + layer.kept.overhead();
        match self {
            Self::Properties(palette, meta) => {
                size_of_val(palette.colors()) + meta.bytes_beyond(&document.meta)
            }
            Self::Stack(stack) => {
                stack.layers.iter().map(of_layer).sum::<usize>()
                    + size_of_val(&stack.frames[..])
                    + of_cels(stack.cels(), document)
            }
            Self::Cel(_, cel) => of_cels([cel], document),
            Self::Frame(_, Some(frame)) => of_cels(&frame.cels, document),
            Self::Layer(_, Some((layer, cels))) => of_layer(layer) + of_cels(cels, document),
            Self::Settings(_, layer) => of_layer(layer),
            Self::Durations(_, durations) => size_of_val(&durations[..]),
            Self::Frame(_, None)
            | Self::Layer(_, None)
            | Self::FrameMoved { .. }
            | Self::LayerMoved { .. } => 0,
        }
    }
}

fn of_cels<'a>(cels: impl IntoIterator<Item = &'a Cel>, document: &Document) -> usize {
    let (mut bytes, mut holders) = (0, HashMap::new());
    for cel in cels {
        bytes += size_of::<Cel>() + cel.kept.overhead();
        holders.entry(Arc::as_ptr(&cel.bitmap)).or_insert((&cel.bitmap, 0)).1 += 1;
    }
    // Only a bitmap that has other holders needs to be looked for in the document.
    let mut doubtful =
        holders.values().filter(|(bitmap, count)| Arc::strong_count(bitmap) > *count).count();
    for bitmap in document.stack.bitmaps() {
        if doubtful == 0 {
            break;
        }
        doubtful -= usize::from(holders.remove(&Arc::as_ptr(bitmap)).is_some());
    }
    let own = holders.values().map(|(bitmap, _)| size_of::<Bitmap>() + bitmap.pixels().len());
    bytes + own.sum::<usize>()
}
