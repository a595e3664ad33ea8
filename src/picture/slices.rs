//! Slices: named rectangles, which may differ from frame to frame.

use serde::{Deserialize, Serialize};

use super::{Geometry, Kept, Point, Rect, Size};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Slice {
    pub name: String,
    /// In the order of their frames. Each holds until the next.
    pub keys: Vec<SliceKey>,
    pub kept: Kept,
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
            if self.keys.last().and_then(|key| key.shape) != shape {
                self.keys.push(SliceKey { frame, shape });
            }
        }
    }

    /// Gives each frame the shape of the old one that it comes from. False if none has any.
    pub fn follow_frames(&mut self, sources: &[usize]) -> bool {
        let shapes: Vec<_> = sources.iter().map(|&old| self.shape_at(old)).collect();
        self.set_shapes(shapes);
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
