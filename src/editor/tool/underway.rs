//! What has been begun and is not finished. There is one such thing at most.

use super::{Floating, Gesture};

#[derive(Clone, Default)]
pub enum PendingOperation {
    #[default]
    Nothing,
    /// A stroke with the pen down, or a shape with some of its points placed.
    Gesture(Gesture),
    Floating(Floating),
    /// Text that is being typed, for its preview.
    Typing(String),
}

impl PendingOperation {
    pub fn gesture(&self) -> Option<&Gesture> {
        if let Self::Gesture(gesture) = self { Some(gesture) } else { None }
    }

    pub fn gesture_mut(&mut self) -> Option<&mut Gesture> {
        if let Self::Gesture(gesture) = self { Some(gesture) } else { None }
    }

    pub fn floating(&self) -> Option<&Floating> {
        if let Self::Floating(floating) = self { Some(floating) } else { None }
    }

    pub fn floating_mut(&mut self) -> Option<&mut Floating> {
        if let Self::Floating(floating) = self { Some(floating) } else { None }
    }

    pub fn take_gesture(&mut self) -> Option<Gesture> {
        let gesture = std::mem::take(self.gesture_mut()?);
        *self = Self::Nothing;
        Some(gesture)
    }

    /// Lifts the pen, or gives up the shape. A floating piece stays.
    pub fn end_gesture(&mut self) {
        self.take_gesture();
    }
}
