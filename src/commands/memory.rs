//! What the editor remembers in order to do it again: the last change, and macros.

use std::collections::HashMap;

use crate::editor::tool::Shape;

/// A command line with the count that was typed before it.
pub type Counted = (String, Option<u32>);

#[derive(Clone, Debug)]
pub enum Repeatable {
    Line(Counted),
    Shape(Shape),
}

#[derive(Default)]
pub struct RepeatState {
    pub last_change: Option<Repeatable>,
    /// Whether the running command has said itself what repeating it means.
    noted: bool,
    pub macros: HashMap<char, Vec<Counted>>,
    pub recording: Option<(char, Vec<Counted>)>,
    pub last_macro: Option<char>,
}

impl RepeatState {
    pub fn note(&mut self, change: Repeatable) {
        (self.last_change, self.noted) = (Some(change), true);
    }

    /// Takes note of a command that the user gave and that succeeded.
    pub fn record(&mut self, line: &str, count: Option<u32>, changed: bool, was_recording: bool) {
        if !std::mem::take(&mut self.noted) && changed {
            self.last_change = Some(Repeatable::Line((line.to_owned(), count)));
        }
        if let Some((_, lines)) = self.recording.as_mut().filter(|_| was_recording) {
            lines.push((line.to_owned(), count));
        }
    }
}
