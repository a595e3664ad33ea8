//! Slices: named rectangles, which may differ from frame to frame.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Geometry, OpaqueChunks, Point, Rect, Size};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Slice {
    pub name: String,
    /// In the order of their frames. Each holds until the next.
    pub keys: Vec<SliceKey>,
    pub kept: OpaqueChunks,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SliceKey {
    pub frame: usize,
    /// None hides the slice.
    pub shape: Option<SliceShape>,
}

/// All three are in the picture's coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SliceShape {
    pub bounds: Rect,
    /// The part that stretches, in a nine-patch.
    pub center: Option<Rect>,
    pub pivot: Option<Point>,
}

/// The frames after an edit, as the runs of earlier frames that they come from, in their new order.
pub(crate) struct FrameRuns(Vec<Range<usize>>);

impl FromIterator<usize> for FrameRuns {
    /// Takes, for each frame in turn, the earlier one that it comes from.
    fn from_iter<I: IntoIterator<Item = usize>>(sources: I) -> Self {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for source in sources {
            match runs.last_mut() {
                Some(run) if run.end == source => run.end += 1,
                _ => runs.push(source..source + 1),
            }
        }
        Self(runs)
    }
}

impl SliceShape {
    pub fn moved(self, by: Point) -> Self {
        Self {
            bounds: self.bounds.moved(by),
            center: self.center.map(|center| center.moved(by)),
            pivot: self.pivot.map(|pivot| pivot + by),
        }
    }
}

impl Slice {
    fn key_at(&self, frame: usize) -> Option<&SliceKey> {
        self.keys[..self.keys.partition_point(|key| key.frame <= frame)].last()
    }

    pub fn shape_at(&self, frame: usize) -> Option<SliceShape> {
        self.key_at(frame)?.shape
    }

    /// Takes a shape for each frame in turn.
    pub fn set_shapes(&mut self, shapes: impl IntoIterator<Item = Option<SliceShape>>) {
        self.keys.clear();
        for (frame, shape) in shapes.into_iter().enumerate() {
            push_if_different(&mut self.keys, frame, shape);
        }
    }

    /// Gives each frame the shape of the old one that it comes from. False if none has any.
    pub fn follow_frames(&mut self, runs: &FrameRuns) -> bool {
        let mut keys = Vec::new();
        let mut new_start = 0;
        for run in &runs.0 {
            push_if_different(&mut keys, new_start, self.shape_at(run.start));
            let later = self.keys.partition_point(|key| key.frame <= run.start);
            for key in self.keys[later..].iter().take_while(|key| key.frame < run.end) {
                // Where a file has two keys for one frame, the last one holds.
                let shape = self.shape_at(key.frame);
                push_if_different(&mut keys, new_start + key.frame - run.start, shape);
            }
            new_start += run.len();
        }
        keys.shrink_to_fit();
        self.keys = keys;
        !self.keys.is_empty()
    }

    pub(super) fn follow_geometry(&mut self, geometry: Geometry, old: Size) {
        for shape in self.keys.iter_mut().filter_map(|key| key.shape.as_mut()) {
            *shape = match geometry {
                // A rectangle cannot wrap around, so it goes where its corner does.
                Geometry::Scroll(_) => {
                    shape.moved(geometry.point(shape.bounds.min, old) - shape.bounds.min)
                }
                _ => SliceShape {
                    bounds: geometry.rect(shape.bounds, old),
                    center: shape.center.map(|center| geometry.rect(center, old)),
                    pivot: shape.pivot.map(|pivot| geometry.point(pivot, old)),
                },
            };
        }
    }
}

/// Adds a key, unless the last one gives the frame that shape already.
fn push_if_different(keys: &mut Vec<SliceKey>, frame: usize, shape: Option<SliceShape>) {
    if keys.last().and_then(|key| key.shape) != shape {
        keys.push(SliceKey { frame, shape });
    }
}
