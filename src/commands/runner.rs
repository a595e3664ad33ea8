//! Running command lines and scripts, and making undo steps of them.

use super::declaration::Counting;
use super::error::ScriptLine;
use super::interface_settings::InterfaceSettings;
use super::repeat_state::{CountedLine, RepeatState, Repeatable};
use super::script::{self, Statement};
use super::tutor::Tutorial;
use super::{Error, Request, Result, Stop, fail, table};
use crate::editor::{Editor, Transaction};
use crate::{store, task};

/// The highest count that can be typed before a key.
pub const MAX_COUNT: u32 = 9999;
/// How deep scripts and macros may call each other.
const MAX_DEPTH: u32 = 32;
/// The most commands that one key, or one line of a script, may set off.
const MAX_COMMANDS: u32 = 2_000_000;
/// An undo step is named by at most so many characters of its command.
const MAX_STEP_NAME_LENGTH: usize = 40;

/// An editor, and the state of the commands that work on it.
pub struct Runner {
    pub editor: Editor,
    pub repeat: RepeatState,
    pub interface: InterfaceSettings,
    /// What commands have asked of the layers above, until those see to it.
    pub requests: Vec<Request>,
    pub(super) tutorial: Option<Tutorial>,
    nesting: Nesting,
    /// How many statements have begun since one had a floating piece put down.
    statements_since_settling: Option<u32>,
}

/// How far the runner is within commands that run other commands, to catch endless ones.
#[derive(Default)]
struct Nesting {
    depth: u32,
    /// How many commands the outermost one has set off so far.
    command_count: u32,
}

impl Nesting {
    fn is_outermost(&self) -> bool {
        self.depth == 0
    }

    fn enter(&mut self) -> Result {
        self.command_count = if self.is_outermost() { 0 } else { self.command_count + 1 };
        if self.depth == MAX_DEPTH || self.command_count > MAX_COMMANDS {
            return fail("scripts or macros call each other without end");
        }
        self.depth += 1;
        Ok(())
    }

    fn leave(&mut self) {
        self.depth -= 1;
    }
}

/// How things stood before a command, to tell afterwards what it has done.
struct StateBefore {
    page: u64,
    edit_count: u64,
    pixel_revision: u64,
    was_recording: bool,
}

impl StateBefore {
    fn of(runner: &Runner) -> Self {
        let page = &runner.editor.page;
        Self {
            page: page.id(),
            edit_count: page.edit_count(),
            pixel_revision: page.pixel_revision(),
            was_recording: runner.repeat.recording.is_some(),
        }
    }

    /// Whether the same picture is shown, and has been edited since. Undo and redo do not count.
    fn has_been_edited(&self, editor: &Editor) -> bool {
        editor.page.id() == self.page && editor.page.edit_count() != self.edit_count
    }

    /// Whether the same picture is shown, and its pixels have changed since.
    fn has_other_pixels(&self, editor: &Editor) -> bool {
        editor.page.id() == self.page && editor.page.pixel_revision() != self.pixel_revision
    }
}

impl Runner {
    pub fn new(editor: Editor) -> Self {
        Self {
            editor,
            repeat: RepeatState::default(),
            interface: InterfaceSettings::default(),
            requests: Vec::new(),
            tutorial: None,
            nesting: Nesting::default(),
            statements_since_settling: None,
        }
    }

    pub fn is_quitting(&self) -> bool {
        self.requests.contains(&Request::Quit)
    }

    /// Runs a line of commands, each as an undo step, and stops at the first that fails or asks.
    pub fn execute(&mut self, line: &str) -> Result {
        self.execute_counted(line, None)
    }

    /// Runs a line with the count that was typed before its key.
    pub fn execute_counted(&mut self, line: &str, count: Option<u32>) -> Result {
        let statements = script::parse(line)?;
        let Some(count) = count else { return self.run_statements(&statements) };
        let count = count.min(MAX_COUNT);

        if let [statement] = statements.as_slice()
            && counting_of(statement) == Counting::Argument
        {
            self.execute(&format!("{} {count}", statement.text))
        } else if statements.iter().any(|statement| counting_of(statement) == Counting::Repeats) {
            self.run_repeatedly(line, &statements, count)
        } else {
            self.run_statements(&statements)
        }
    }

    /// Runs a script, and names the line and the command of a failure. Nothing runs unless every
    /// command is known and has the right arguments.
    pub fn run_script(&mut self, name: &str, text: &str) -> Result {
        check_script(name, text)?;
        for_each_statement(name, text, |statement| {
            if self.is_quitting() {
                return Ok(());
            }
            self.run_statement(statement)
        })
    }

    /// Puts the editor back as it was before work that the user has stopped, and says so.
    pub fn abandon(&mut self, transaction: Transaction) {
        self.nesting = Nesting::default();
        let written = self.editor.roll_back(transaction);
        // What the work had to say is no longer true.
        self.editor.messages.clear();
        self.editor.warn(match written.as_slice() {
            [] => "Stopped; the picture is as it was".to_owned(),
            [path] => format!(
                "Stopped; the picture is as it was, but {} has been written",
                store::display_path(path)
            ),
            _ => "Stopped; the picture is as it was, but files have been written".to_owned(),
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

    /// Whether a `finish` is meant for a piece that an earlier command has put down already.
    ///
    /// A person sees the piece land, so this holds only if `finish` is their very next command. A
    /// script may have any number of commands between `paste` and the `finish` that goes with it.
    pub(super) fn take_settled_piece(&mut self) -> bool {
        match self.statements_since_settling.take() {
            Some(statements) => statements == 1 || !self.editor.policy().sees_pieces_settle,
            None => false,
        }
    }

    fn run_statements(&mut self, statements: &[Statement]) -> Result {
        for (number, statement) in statements.iter().enumerate() {
            let mut result = self.run_statement(statement);
            // The rest of the line waits for the answer to a question.
            if let Err(Stop::Ask { then, .. }) = &mut result {
                for later in &statements[number + 1..] {
                    then.push_str("; ");
                    then.push_str(later.text);
                }
            }
            result?;
            if self.is_quitting() {
                break;
            }
        }
        Ok(())
    }

    fn run_statement(&mut self, statement: &Statement) -> Result {
        if let Some(count) = &mut self.statements_since_settling {
            *count = count.saturating_add(1);
        }
        self.with_piece_settled(statement, |runner| {
            let run = |runner: &mut Self| table::find(statement)?.run(runner);
            runner.run_step(statement.text, None, statement, run)
        })
    }

    /// Runs the statements of a line `count` times, as one undo step.
    fn run_repeatedly(&mut self, line: &str, statements: &[Statement], count: u32) -> Result {
        let repeat =
            |runner: &mut Self| task::steps(0..count, |_| runner.run_statements(statements));
        let first = &statements[0];
        self.with_piece_settled(first, |runner| {
            runner.run_step(line, Some(count), first, |runner| runner.as_one_step(repeat))
        })
    }

    /// Runs a statement's work with a floating piece put down first, unless its command keeps the
    /// piece. That is an undo step of its own, and no part of what `repeat` does again. If the
    /// command refuses to do anything, the piece floats on.
    fn with_piece_settled(
        &mut self,
        statement: &Statement,
        work: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        let must_settle = self.editor.pending().floating().is_some()
            && table::find(statement).is_ok_and(|found| !found.command.keeps_piece);
        if !must_settle {
            return work(self);
        }
        let transaction = self.editor.begin();
        self.editor.settle_piece();
        self.statements_since_settling = Some(0);
        let settled_revision = self.editor.page.revision();

        let result = work(self);
        let has_refused = matches!(result, Err(Stop::Failed(_)))
            && self.editor.page.revision() == settled_revision;
        if has_refused {
            self.editor.roll_back(transaction);
            self.statements_since_settling = None;
        } else {
            self.editor.commit(transaction);
        }
        result
    }

    /// Runs the work of a line, whose first statement is `first`, and ends its undo step.
    fn run_step(
        &mut self,
        line: &str,
        count: Option<u32>,
        first: &Statement,
        work: impl FnOnce(&mut Self) -> Result,
    ) -> Result {
        task::checkpoint();
        let before = StateBefore::of(self);
        self.nesting.enter()?;
        let result = work(self);
        self.nesting.leave();

        self.editor.pass_on_warnings();
        // Paint belongs on the frame that was showing, so the animation stops there.
        if before.has_other_pixels(&self.editor) || !self.editor.pending().is_nothing() {
            self.editor.playback.animating = false;
        }
        let step_name: String = line.chars().take(MAX_STEP_NAME_LENGTH).collect();
        self.editor.end_command(&step_name);

        if result.is_ok() && self.nesting.is_outermost() {
            self.remember(CountedLine { line: line.to_owned(), count }, &before);
            self.follow_lesson(first);
        }
        result
    }

    /// Keeps a line that the user gave, for `repeat` and for the macro that is being recorded.
    fn remember(&mut self, line: CountedLine, before: &StateBefore) {
        if let Some(shape) = self.editor.take_drawn_shape() {
            self.repeat.override_change(Repeatable::Shape(shape));
        }
        self.repeat.record_for_repeat(&line, before.has_been_edited(&self.editor));
        // The command that starts a recording is not part of it.
        if before.was_recording {
            self.repeat.record_for_macro(line);
        }
    }
}

fn counting_of(statement: &Statement) -> Counting {
    table::find(statement).map_or(Counting::Ignored, |found| found.counting())
}

/// Finds unknown commands and wrong arguments in a line, without running anything.
pub fn check_line(line: &str) -> Result {
    for statement in script::parse(line)? {
        table::find(&statement)?.check()?;
    }
    Ok(())
}

/// Like [`check_line`] for a whole script. The error names the line of the mistake.
pub fn check_script(name: &str, text: &str) -> Result {
    for_each_statement(name, text, |statement| table::find(statement)?.check())
}

/// Calls `visit` with each statement of a script until that fails, and adds the place to the error.
fn for_each_statement(
    name: &str,
    text: &str,
    mut visit: impl FnMut(&Statement) -> Result,
) -> Result {
    // The lines are counted first, so that progress can be shown.
    let lines: Vec<&str> = text.lines().collect();
    task::steps(lines.into_iter().enumerate(), |(index, line)| {
        let place = || ScriptLine { script: name.to_owned(), number: index + 1 };
        let statements = script::parse(line)
            .map_err(|stop| Error::InLine { place: place(), cause: Box::new(stop.into_error()) })?;
        for statement in statements {
            visit(&statement)
                .map_err(|stop| stop.into_error().in_statement(place(), statement.text))?;
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::{Folder, editor};
    use crate::commands::{Error, Stop};
    use crate::{editor, store};

    #[test]
    fn a_file_name_that_looks_like_a_place_does_not_hide_the_line() {
        let script = "color 2\nopen \"a, line b.png\"";
        let error = editor(".").run_script("s.txt", script).unwrap_err().to_string();
        assert!(
            error.starts_with("s.txt, line 2: open \"a, line b.png\": a, line b.png:"),
            "{error}"
        );
    }

    #[test]
    fn an_error_in_an_inner_script_has_only_its_own_place() {
        let folder = Folder::new();
        let outer = folder.script("\n\nframe 9");
        let error = editor(".").run_script("outer.txt", &outer).unwrap_err();
        let expected = "@/script.txt, line 3: frame 9: there is no frame 9; the last is 1";
        assert_eq!(error.to_string(), folder.expand(expected));
    }

    #[test]
    fn the_cause_of_a_failure_stays_data() {
        let stop = editor(".").run_script("s.txt", "brush load missing.png").unwrap_err();
        let Stop::Failed(Error::InStatement { place, cause, .. }) = stop else {
            panic!("{stop:?}")
        };
        assert_eq!(place.number, 1);
        assert!(matches!(*cause, Error::Editor(editor::Error::Store(store::Error { .. }))));
    }
}
