//! The short words in the status line that show what is switched on.

use super::Command;
use crate::commands::Runner;
use crate::editor::Editor;

/// How a command shows in the status line. A click there runs the command with `off`.
#[derive(Clone, Copy)]
pub struct Flag {
    text: FlagText,
    click: Option<&'static str>,
}

#[derive(Clone, Copy)]
enum FlagText {
    WhileOn(&'static str),
    Computed(fn(&Editor) -> Option<String>),
}

impl Flag {
    /// Shows this text while the command's `on_when` holds.
    pub const fn while_on(text: &'static str) -> Self {
        Self { text: FlagText::WhileOn(text), click: None }
    }

    /// Shows whatever text the function gives.
    pub const fn showing(text: fn(&Editor) -> Option<String>) -> Self {
        Self { text: FlagText::Computed(text), click: None }
    }

    /// Has a click run this command line, for a command that takes no `off`.
    pub const fn on_click(self, line: &'static str) -> Self {
        Self { click: Some(line), ..self }
    }
}

/// A flag that shows right now.
pub struct RaisedFlag {
    pub text: String,
    /// The command line that a click on the flag runs.
    pub line: String,
}

impl Command {
    /// What the status line shows for this command right now, if anything.
    pub fn raised_flag(&self, runner: &Runner) -> Option<RaisedFlag> {
        let flag = self.flag?;
        let text = match flag.text {
            FlagText::WhileOn(text) if self.is_in_effect(runner, "") => text.to_owned(),
            FlagText::WhileOn(_) => return None,
            FlagText::Computed(text) => text(&runner.editor)?,
        };
        let line = match flag.click {
            Some(line) => line.to_owned(),
            None => self.line_with("off"),
        };
        Some(RaisedFlag { text, line })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::commands::declaration::State;
    use crate::commands::table;

    impl Command {
        pub fn is_switch(&self) -> bool {
            matches!(self.state, State::Switch(_))
        }

        pub fn has_flag(&self) -> bool {
            self.flag.is_some()
        }
    }

    #[test]
    fn a_flag_that_shows_while_on_belongs_to_a_switch() {
        for command in table::all() {
            if let Some(Flag { text: FlagText::WhileOn(_), .. }) = command.flag {
                assert!(command.is_switch(), "the flag of “{}” needs `on_when`", command.name);
            }
        }
    }
}
