//! Running command lines and scripts.

use super::commands::{self, Counting};
use super::script::{self, Statement};
use super::{Editor, Result, Stop, fail};

/// The highest count that can be typed before a key.
pub const MAX_COUNT: u32 = 9999;
/// How deep scripts and macros may call each other.
const DEEPEST: u32 = 32;
/// The most commands that one key or one line of a script may set off.
const MOST_COMMANDS: u32 = 2_000_000;

/// Where the editor is within commands that run other commands.
#[derive(Default)]
pub struct Running {
    depth: u32,
    commands: u32,
    /// How many of those want all their changes in one undo step.
    grouping: u32,
    /// The innermost one, as it was typed.
    command: String,
}

impl Editor {
    /// Runs a line of commands, each an undo step, and stops at the first that fails or asks.
    pub fn execute(&mut self, line: &str) -> Result {
        self.execute_counted(line, None)
    }

    /// Runs a line with the count that was typed before its key.
    pub fn execute_counted(&mut self, line: &str, count: Option<u32>) -> Result {
        let statements = script::parse(line)?;
        let counting = |statement| {
            commands::find(statement).map_or(Counting::Ignored, |found| found.counting())
        };
        match (count.map(|count| count.min(MAX_COUNT)), &statements[..]) {
            (Some(count), [only]) if counting(only) == Counting::Argument => {
                self.execute(&format!("{} {count}", only.text))
            }
            (Some(count), all)
                if all.iter().any(|statement| counting(statement) == Counting::Repeats) =>
            {
                self.nested(line, Some(count), |editor| {
                    editor.as_one_step(|editor| (0..count).try_for_each(|_| editor.run_all(all)))
                })
            }
            (_, all) => self.run_all(all),
        }
    }

    /// The command that is running, for a question's answer to run again.
    pub(super) fn current_command(&self) -> &str {
        &self.running.command
    }

    /// The command that is running, with a `!` that makes it go ahead.
    pub(super) fn forced_command(&self) -> String {
        let (name, rest) = self
            .current_command()
            .split_once(char::is_whitespace)
            .unwrap_or((self.current_command(), ""));
        format!("{name}! {rest}")
    }

    /// Makes whatever `work` changes a single undo step.
    pub(super) fn as_one_step(&mut self, work: impl FnOnce(&mut Self) -> Result) -> Result {
        self.running.grouping += 1;
        let result = work(self);
        self.running.grouping -= 1;
        result
    }

    /// Runs the work of one command line, within the limits, and ends its undo step.
    fn nested(
        &mut self,
        line: &str,
        count: Option<u32>,
        work: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        let outermost = self.running.depth == 0;
        self.running.commands = if outermost { 0 } else { self.running.commands + 1 };
        if self.running.depth == DEEPEST || self.running.commands > MOST_COMMANDS {
            return fail("scripts or macros call each other without end");
        }
        line.clone_into(&mut self.running.command);
        let (page, edits, recording) =
            (self.page.id(), self.page.edits(), self.memory.recording.is_some());
        self.running.depth += 1;
        let result = work(self);
        self.running.depth -= 1;
        if self.running.grouping == 0 {
            self.page.history.seal();
        }
        if outermost && result.is_ok() {
            self.follow_lesson();
            self.memory.witness(
                line,
                count,
                self.page.id() == page && self.page.edits() != edits,
                recording,
            );
        }
        result
    }

    fn run_all(&mut self, statements: &[Statement]) -> Result {
        for (done, statement) in statements.iter().enumerate() {
            let mut result =
                self.nested(statement.text, None, |editor| commands::find(statement)?.run(editor));
            if let Err(Stop::Ask { then, .. }) = &mut result {
                statements[done + 1..].iter().for_each(|later| then.extend(["; ", later.text]));
            }
            result?;
            if self.leave.is_some() {
                break;
            }
        }
        Ok(())
    }

    /// Runs a script, and names the line and the command of a failure. Nothing runs unless
    /// every command is known and has the right arguments.
    pub fn run_script(&mut self, name: &str, text: &str) -> Result {
        check_script(name, text)?;
        each_statement(name, text, |statement| {
            if self.leave.is_some() {
                Ok(())
            } else {
                self.run_all(std::slice::from_ref(statement))
            }
        })
    }
}

/// Finds unknown commands and wrong arguments without running anything.
pub fn check_line(line: &str) -> Result {
    script::parse(line)?.iter().try_for_each(|statement| commands::find(statement)?.check())
}

/// Like [`check_line`], naming the line of a mistake.
pub fn check_script(name: &str, text: &str) -> Result {
    each_statement(name, text, |statement| commands::find(statement)?.check())
}

fn each_statement(name: &str, text: &str, mut visit: impl FnMut(&Statement) -> Result) -> Result {
    for (number, line) in (1..).zip(text.lines()) {
        for statement in
            script::parse(line).or_else(|stop| fail(format!("{name}, line {number}: {stop}")))?
        {
            // An error from a script within this one has named its own place.
            visit(&statement).or_else(|stop| match stop.to_string() {
                named if named.contains(", line ") => fail(named),
                cause => fail(format!("{name}, line {number}: {}: {cause}", statement.text)),
            })?;
        }
    }
    Ok(())
}
