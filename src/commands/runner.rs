//! Running command lines and scripts.

use super::memory::{RepeatState, Repeatable};
use super::script::{self, Statement};
use super::table::{self, Counting};
use super::tutor::Tutorial;
use super::{Request, Result, Stop, fail};
use crate::editor::{Editor, Transaction};
use crate::{store, task};

/// The highest count that can be typed before a key.
pub const MAX_COUNT: u32 = 9999;
/// How deep scripts and macros may call each other.
const DEEPEST: u32 = 32;
/// The most commands that one key or one line of a script may set off.
const MOST_COMMANDS: u32 = 2_000_000;
/// An undo step is named by at most so many characters of its command.
const LONGEST_STEP_NAME: usize = 40;

/// Where the editor is within commands that run other commands.
#[derive(Default)]
struct Running {
    depth: u32,
    commands: u32,
}

/// The settings of the screen that commands switch.
#[derive(Default)]
pub struct InterfaceSettings {
    /// Whether the mouse points at the lower half of a cell, where the terminal does not tell.
    pub mouse_aims_low: bool,
    /// Whether the user wants the timeline unfolded, or `None` to go by the size of the screen.
    pub timeline_choice: Option<bool>,
    /// Whether the timeline is unfolded in fact, which also depends on there being room.
    pub is_timeline_unfolded: bool,
}

/// An editor, and the state of the commands that work on it.
pub struct Runner {
    pub editor: Editor,
    pub memory: RepeatState,
    pub interface: InterfaceSettings,
    pub(super) tutorial: Option<Tutorial>,
    /// What commands have asked for, until it is seen to.
    pub requests: Vec<Request>,
    running: Running,
    /// How many statements have begun since one had a floating piece put down.
    statements_since_settling: Option<u32>,
}

impl Runner {
    pub fn new(editor: Editor) -> Self {
        Self {
            editor,
            memory: RepeatState::default(),
            interface: InterfaceSettings::default(),
            tutorial: None,
            requests: Vec::new(),
            running: Running::default(),
            statements_since_settling: None,
        }
    }

    pub fn is_quitting(&self) -> bool {
        self.requests.contains(&Request::Quit)
    }

    /// Runs a line of commands, each an undo step, and stops at the first that fails or asks.
    pub fn execute(&mut self, line: &str) -> Result {
        self.execute_counted(line, None)
    }

    /// Runs a line with the count that was typed before its key.
    pub fn execute_counted(&mut self, line: &str, count: Option<u32>) -> Result {
        let statements = script::parse(line)?;
        let counting =
            |statement| table::find(statement).map_or(Counting::Ignored, |found| found.counting());
        match (count.map(|count| count.min(MAX_COUNT)), &statements[..]) {
            (Some(count), [only]) if counting(only) == Counting::Argument => {
                self.execute(&format!("{} {count}", only.text))
            }
            (Some(count), all)
                if all.iter().any(|statement| counting(statement) == Counting::Repeats) =>
            {
                self.with_piece_settled(&all[0], |runner| runner.run_repeatedly(line, all, count))
            }
            (_, all) => self.run_all(all),
        }
    }

    /// Puts the editor back as it was before work that was stopped, and says so.
    pub fn abandon(&mut self, transaction: Transaction) {
        self.running = Running::default();
        let written = self.editor.roll_back(transaction);
        // What the work had to say is no longer true.
        self.editor.messages.clear();
        self.editor.warn(match &written[..] {
            [] => "Stopped; the picture is as it was".to_owned(),
            [path] => format!(
                "Stopped; the picture is as it was, but {} has been written",
                store::display_path(path)
            ),
            [..] => "Stopped; the picture is as it was, but files have been written".to_owned(),
        });
    }

    /// Makes whatever `work` changes a single undo step. What it did before a failure stays.
    pub(super) fn as_one_step(&mut self, work: impl FnOnce(&mut Self) -> Result) -> Result {
        let transaction = self.editor.begin();
        let result = work(self);
        self.editor.commit_as_one_step(transaction);
        result
    }

    /// Like [`Self::as_one_step`], but a failure takes back all that `work` has done.
    pub(super) fn all_or_nothing(&mut self, work: impl FnOnce(&mut Self) -> Result) -> Result {
        let transaction = self.editor.begin();
        let result = work(self);
        if result.is_ok() {
            self.editor.commit_as_one_step(transaction);
        } else {
            self.editor.roll_back(transaction);
        }
        result
    }

    /// Runs the work of one command line, within the limits, and ends its undo step.
    fn nested(
        &mut self,
        line: &str,
        count: Option<u32>,
        work: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        task::checkpoint();
        let outermost = self.running.depth == 0;
        self.running.commands = if outermost { 0 } else { self.running.commands + 1 };
        if self.running.depth == DEEPEST || self.running.commands > MOST_COMMANDS {
            return fail("scripts or macros call each other without end");
        }

        let (page, edits, recording) =
            (self.editor.page.id(), self.editor.page.edit_count(), self.memory.recording.is_some());
        let pixels = self.editor.page.pixel_revision();
        self.running.depth += 1;
        let result = work(self);
        self.running.depth -= 1;
        self.editor.pass_on_warnings();
        // Paint belongs on the frame that was showing, so playing stops there.
        let has_painted =
            self.editor.page.id() == page && self.editor.page.pixel_revision() != pixels;
        if has_painted || !self.editor.pending().is_nothing() {
            self.editor.playback.animating = false;
        }
        self.editor.end_command(&line.chars().take(LONGEST_STEP_NAME).collect::<String>());
        if outermost && result.is_ok() {
            if let Some(shape) = self.editor.take_drawn_shape() {
                self.memory.note(Repeatable::Shape(shape));
            }
            self.follow_lesson(line);
            self.memory.record(
                line,
                count,
                self.editor.page.id() == page && self.editor.page.edit_count() != edits,
                recording,
            );
        }
        result
    }

    /// Runs a statement's work with a floating piece put down first, unless its command leaves the
    /// piece floating. That is an undo step of its own, and no part of what `repeat` does again.
    /// If the command refuses to do anything, the piece floats on.
    fn with_piece_settled(
        &mut self,
        statement: &Statement,
        work: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        let must_settle = self.editor.pending().floating().is_some()
            && table::find(statement).is_ok_and(|found| found.command.settles_piece);
        if !must_settle {
            return work(self);
        }
        let transaction = self.editor.begin();
        self.editor.settle_piece();
        self.statements_since_settling = Some(0);
        let settled = self.editor.page.revision();

        let result = work(self);
        if matches!(result, Err(Stop::Failed(_))) && self.editor.page.revision() == settled {
            self.editor.roll_back(transaction);
            self.statements_since_settling = None;
        } else {
            self.editor.commit(transaction);
        }
        result
    }

    /// Whether a request to finish is still meant for a piece that a command has put down. A person
    /// sees that happen, so there it holds for one command. A script goes on unaware.
    pub(super) fn take_settled_piece(&mut self) -> bool {
        let since = self.statements_since_settling.take();
        since.is_some_and(|statements| statements == 1 || !self.editor.policy().sees_pieces_settle)
    }

    fn run_repeatedly(&mut self, line: &str, statements: &[Statement], count: u32) -> Result {
        self.nested(line, Some(count), |runner| {
            runner.as_one_step(|runner| task::steps(0..count, |_| runner.run_all(statements)))
        })
    }

    fn run_all(&mut self, statements: &[Statement]) -> Result {
        for (done, statement) in statements.iter().enumerate() {
            if let Some(count) = &mut self.statements_since_settling {
                *count = count.saturating_add(1);
            }
            let mut result = self.with_piece_settled(statement, |runner| {
                runner.nested(statement.text, None, |runner| table::find(statement)?.run(runner))
            });
            if let Err(Stop::Ask { then, .. }) = &mut result {
                statements[done + 1..].iter().for_each(|later| then.extend(["; ", later.text]));
            }
            result?;
            if self.is_quitting() {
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
            if self.is_quitting() { Ok(()) } else { self.run_all(std::slice::from_ref(statement)) }
        })
    }
}

/// Finds unknown commands and wrong arguments without running anything.
pub fn check_line(line: &str) -> Result {
    script::parse(line)?.iter().try_for_each(|statement| table::find(statement)?.check())
}

/// Like [`check_line`], naming the line of a mistake.
pub fn check_script(name: &str, text: &str) -> Result {
    each_statement(name, text, |statement| table::find(statement)?.check())
}

fn each_statement(name: &str, text: &str, mut visit: impl FnMut(&Statement) -> Result) -> Result {
    let lines: Vec<_> = (1..).zip(text.lines()).collect();
    task::steps(lines.into_iter(), |(number, line)| {
        for statement in
            script::parse(line).or_else(|stop| fail(format!("{name}, line {number}: {stop}")))?
        {
            // An error from a script within this one has named its own place.
            visit(&statement).or_else(|stop| match stop.to_string() {
                named if named.contains(", line ") => fail(named),
                cause => fail(format!("{name}, line {number}: {}: {cause}", statement.text)),
            })?;
        }
        Ok(())
    })
}
