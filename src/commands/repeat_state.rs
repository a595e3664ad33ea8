//! What the runner remembers in order to do it again: the last change, and macros.

use std::collections::HashMap;

use crate::editor::tool::Shape;

/// A command line, with the count that was typed before its key.
#[derive(Clone, Debug)]
pub struct CountedLine {
    pub line: String,
    pub count: Option<u32>,
}

/// A change that `repeat` can make again.
#[derive(Clone, Debug)]
pub enum Repeatable {
    Line(CountedLine),
    /// A shape takes several commands to draw, so it is repeated as a whole.
    Shape(Shape),
}

/// A macro that is being recorded.
pub struct Recording {
    pub letter: char,
    pub lines: Vec<CountedLine>,
}

#[derive(Default)]
pub struct RepeatState {
    pub(super) last_change: Option<Repeatable>,
    /// Whether the running command has said itself what repeating it means.
    is_change_overridden: bool,
    pub(super) macros: HashMap<char, Vec<CountedLine>>,
    pub recording: Option<Recording>,
    /// The letter of the macro that was last recorded or played.
    pub(super) last_macro: Option<char>,
}

impl RepeatState {
    /// Says what `repeat` is to do, in place of the line of the running command.
    pub(super) fn override_change(&mut self, change: Repeatable) {
        self.last_change = Some(change);
        self.is_change_overridden = true;
    }

    /// Takes note of a line that the user gave and that succeeded, for `repeat`.
    pub(super) fn record_for_repeat(&mut self, line: &CountedLine, has_changed_picture: bool) {
        if has_changed_picture && !self.is_change_overridden {
            self.last_change = Some(Repeatable::Line(line.clone()));
        }
        self.is_change_overridden = false;
    }

    /// Adds a line to the macro that is being recorded, if one is.
    pub(super) fn record_for_macro(&mut self, line: CountedLine) {
        if let Some(recording) = &mut self.recording {
            recording.lines.push(line);
        }
    }
}
