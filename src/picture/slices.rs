//! Slices: named rectangles, which may differ from frame to frame.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::{Geometry, OpaqueChunks, Point, Rect, Size};

/// A named rectangle of the picture, such as a hit box.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Slice {
    pub name: String,
    /// The frames at which the shape changes, in order. Before the first key the slice is hidden.
    pub keys: Vec<SliceKey>,
    #[serde(rename = "kept")]
    pub opaque_chunks: OpaqueChunks,
}

/// The shape that a slice has from one frame on, until its next key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SliceKey {
    pub frame: usize,
    /// The shape, or `None` if the slice is hidden.
    pub shape: Option<SliceShape>,
}

/// Where a slice is in one frame. All coordinates are those of the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SliceShape {
    pub bounds: Rect,
    /// The part that stretches, if the slice is a nine-patch.
    pub center: Option<Rect>,
    pub pivot: Option<Point>,
}

/// The frames after an edit, as runs of the old frames that they come from, in their new order.
pub(crate) struct FrameRuns {
    runs: Vec<Range<usize>>,
}

impl FromIterator<usize> for FrameRuns {
    /// Takes, for each new frame in turn, the old frame that it comes from.
    fn from_iter<I: IntoIterator<Item = usize>>(sources: I) -> Self {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for source in sources {
            match runs.last_mut() {
                Some(run) if run.end == source => run.end += 1,
                _ => runs.push(source..source + 1),
            }
        }
        Self { runs }
    }
}

impl SliceShape {
    pub fn moved(self, offset: Point) -> Self {
        Self {
            bounds: self.bounds.moved(offset),
            center: self.center.map(|center| center.moved(offset)),
            pivot: self.pivot.map(|pivot| pivot + offset),
        }
    }

    /// Where the shape goes when the geometry of a picture of `old_size` changes.
    fn reshaped(self, geometry: Geometry, old_size: Size) -> Self {
        if let Geometry::Scroll(_) = geometry {
            // A rectangle cannot wrap around, so it goes where its top left corner does.
            let corner = self.bounds.min;
            return self.moved(geometry.map_point(corner, old_size) - corner);
        }
        Self {
            bounds: geometry.map_rect(self.bounds, old_size),
            center: self.center.map(|center| geometry.map_rect(center, old_size)),
            pivot: self.pivot.map(|pivot| geometry.map_point(pivot, old_size)),
        }
    }
}

impl Slice {
    /// How many keys are at this frame or before it.
    fn key_count_up_to(&self, frame: usize) -> usize {
        self.keys.partition_point(|key| key.frame <= frame)
    }

    /// The shape in a frame, or `None` if the slice is hidden there.
    pub fn shape_at(&self, frame: usize) -> Option<SliceShape> {
        let keys_so_far = &self.keys[..self.key_count_up_to(frame)];
        keys_so_far.last()?.shape
    }

    /// Replaces the keys, given the shape for each frame in turn.
    pub fn set_shapes(&mut self, shapes: impl IntoIterator<Item = Option<SliceShape>>) {
        self.keys.clear();
        for (frame, shape) in shapes.into_iter().enumerate() {
            push_if_different(&mut self.keys, frame, shape);
        }
    }

    /// Gives each new frame the shape of the old one that it comes from. Returns whether the slice
    /// still shows in any frame.
    pub fn follow_frames(&mut self, new_order: &FrameRuns) -> bool {
        let mut new_keys = Vec::new();
        let mut new_start = 0;
        for run in &new_order.runs {
            push_if_different(&mut new_keys, new_start, self.shape_at(run.start));

            let later_keys = &self.keys[self.key_count_up_to(run.start)..];
            for key in later_keys.iter().take_while(|key| key.frame < run.end) {
                // This need not be `key.shape`: where a file has two keys for one frame, the last
                // one holds.
                let shape = self.shape_at(key.frame);
                let new_frame = new_start + key.frame - run.start;
                push_if_different(&mut new_keys, new_frame, shape);
            }
            new_start += run.len();
        }

        new_keys.shrink_to_fit();
        self.keys = new_keys;
        !self.keys.is_empty()
    }

    /// Keeps the slice on its pixels when the geometry of a picture of `old_size` changes.
    pub(super) fn follow_geometry(&mut self, geometry: Geometry, old_size: Size) {
        for key in &mut self.keys {
            key.shape = key.shape.map(|shape| shape.reshaped(geometry, old_size));
        }
    }

    /// The memory that a clone takes.
    pub(super) fn bytes(&self) -> usize {
        let key_bytes = size_of_val(self.keys.as_slice());
        size_of::<Self>() + self.name.len() + key_bytes + self.opaque_chunks.overhead()
    }
}

/// Adds a key, unless the keys so far give the frame that shape already.
fn push_if_different(keys: &mut Vec<SliceKey>, frame: usize, shape: Option<SliceShape>) {
    let shape_so_far = keys.last().and_then(|key| key.shape);
    if shape != shape_so_far {
        keys.push(SliceKey { frame, shape });
    }
}
