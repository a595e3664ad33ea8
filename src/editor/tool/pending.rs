//! What the user has begun and not finished. There is at most one such thing at a time.

use std::sync::Arc;

use crate::editor::Side;
use crate::paint::{Patch, Piece, Region};
use crate::picture::Point;

#[derive(Clone, Default)]
pub enum PendingOperation {
    #[default]
    Nothing,
    Gesture(Gesture),
    Floating(Floating),
    /// Text that is being typed, which the canvas previews.
    Typing(String),
}

/// A stroke with the pen down, or a shape with some of its points placed.
#[derive(Clone, Debug, Default)]
pub struct Gesture {
    pub points: Vec<Point>,
    /// Whether the mouse is tracing a lasso, which then ends with the drag.
    pub is_dragged: bool,
    pub(super) side: Side,
    /// The undo step that the stroke has painted into so far.
    pub(super) undo_step: Option<u64>,
    /// The pixels that an ink such as shade has touched in this stroke, and must not change again.
    pub(super) covered: Region,
    /// The last two pixels of a pixel-perfect stroke.
    pub(super) tail: Vec<Point>,
    /// What the last pixel of a pixel-perfect stroke replaced, in case it turns out to be a corner.
    pub(super) replaced: Patch,
}

/// Pasted or lifted pixels that follow the cursor, and are not part of the picture yet.
#[derive(Clone)]
pub struct Floating {
    pub piece: Arc<Piece>,
    /// The distance from the cursor to the piece's top left corner.
    pub offset: Point,
    /// The pixels that it was lifted from, if it is being moved. They are erased when it settles.
    pub origin: Option<Region>,
    /// Whether the piece stays put as the mouse hovers, so that a click puts it down where it is.
    pub moves_only_by_dragging: bool,
}

impl PendingOperation {
    pub fn is_nothing(&self) -> bool {
        matches!(self, Self::Nothing)
    }

    pub fn gesture(&self) -> Option<&Gesture> {
        if let Self::Gesture(gesture) = self { Some(gesture) } else { None }
    }

    pub fn floating(&self) -> Option<&Floating> {
        if let Self::Floating(floating) = self { Some(floating) } else { None }
    }

    pub(super) fn gesture_mut(&mut self) -> Option<&mut Gesture> {
        if let Self::Gesture(gesture) = self { Some(gesture) } else { None }
    }

    pub(in crate::editor) fn floating_mut(&mut self) -> Option<&mut Floating> {
        if let Self::Floating(floating) = self { Some(floating) } else { None }
    }

    /// Takes the gesture out, if that is what is pending. Anything else stays.
    pub(super) fn take_gesture(&mut self) -> Option<Gesture> {
        let gesture = std::mem::take(self.gesture_mut()?);
        *self = Self::Nothing;
        Some(gesture)
    }
}
