//! Doing things again: the last change, macros and scripts.

use crate::commands::declaration::{Counting, Group, action, field};
use crate::commands::repeat_state::{CountedLine, Recording, Repeatable};
use crate::commands::script::{self, TrailingPath};
use crate::commands::{Command, Dialog, Result, Runner, ask, fail};
use crate::editor::Editor;
use crate::editor::tool::Shape;
use crate::picture::Point;
use crate::store;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "repeat",
        help: "Make the last change again, at the cursor",
        run: repeat,
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: |runner| runner.repeat.last_change.is_some(),
        actions: &[action(Group::Edit, 30, "Repeat here")],
    },
    command! {
        name: "macro record",
        help: "Start recording commands, or stop",
        args: {
            letter: Option<char> => field("Letter");
        },
        run: record_macro,
        keeps_piece: true,
        on_when: |runner| runner.repeat.recording.is_some(),
        actions: &[action(Group::Edit, 210, "Record a macro")],
    },
    command! {
        name: "macro play",
        help: "Play a macro, as one undo step",
        args: {
            letter: Option<char> => field("Letter");
        },
        run: play_macro,
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: |runner| !runner.repeat.macros.is_empty(),
        actions: &[action(Group::Edit, 220, "Play a macro")],
    },
    command! {
        name: "macro again",
        help: "Play the macro that was last recorded or played",
        run: play_last_macro,
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: |runner| runner.repeat.last_macro.is_some(),
        actions: &[action(Group::Edit, 230, "Play the last macro")],
    },
    command! {
        name: "source",
        help: "Run the commands of a file",
        args: {
            path: Option<TrailingPath> => field("File");
        },
        run: run_file,
        keeps_piece: true,
        actions: &[action(Group::File, 110, "Run a script…")],
    },
];

/// In place of a macro's letter, this means the last macro, as in Vim's `@@`.
const LAST_MACRO: char = '@';

fn repeat(runner: &mut Runner) -> Result {
    let Some(change) = runner.repeat.last_change.clone() else {
        return fail("there is no change to repeat");
    };
    runner.as_one_step(|runner| match &change {
        Repeatable::Line(CountedLine { line, count }) => runner.execute_counted(line, *count),
        Repeatable::Shape(shape) => draw_at_cursor(&mut runner.editor, shape),
    })?;
    // Otherwise the last change would now be `repeat` itself.
    runner.repeat.override_change(change);
    Ok(())
}

/// Draws a shape again, moved so that it starts at the cursor.
fn draw_at_cursor(editor: &mut Editor, shape: &Shape) -> Result {
    editor.settle_piece();
    let cursor = editor.page.cursor();
    let points: Vec<Point> =
        shape.points.iter().map(|&point| point - shape.start + cursor).collect();
    Ok(editor.draw(shape.tool, &points, shape.side)?)
}

fn record_macro(runner: &mut Runner, letter: Option<char>) -> Result {
    let state = &mut runner.repeat;
    if let Some(finished) = state.recording.take() {
        state.last_macro = Some(finished.letter);
        state.macros.insert(finished.letter, finished.lines);
        return Ok(());
    }
    let Some(letter) = letter else { return ask(Dialog::Letter("macro record")) };
    state.recording = Some(Recording { letter, lines: Vec::new() });
    Ok(())
}

fn play_macro(runner: &mut Runner, letter: Option<char>) -> Result {
    let Some(letter) = letter else { return ask(Dialog::Letter("macro play")) };
    if letter == LAST_MACRO {
        return play_last_macro(runner);
    }
    let Some(lines) = runner.repeat.macros.get(&letter).cloned() else {
        return fail(format!("there is no macro {letter}; `macro record {letter}` starts one"));
    };
    runner.repeat.last_macro = Some(letter);
    runner.as_one_step(|runner| {
        for CountedLine { line, count } in lines {
            runner.execute_counted(&line, count)?;
        }
        Ok(())
    })
}

fn play_last_macro(runner: &mut Runner) -> Result {
    match runner.repeat.last_macro {
        // A macro that was recorded under that sign would lead back here for ever.
        None | Some(LAST_MACRO) => fail("no macro has been recorded"),
        Some(letter) => play_macro(runner, Some(letter)),
    }
}

fn run_file(runner: &mut Runner, path: Option<TrailingPath>) -> Result {
    let Some(TrailingPath(path)) = path else {
        return ask(Dialog::Browse { title: "Script from", command: "source" });
    };
    runner.editor.check_readable(&path)?;
    let text = store::read_text(&path, script::MAX_SCRIPT_MEGABYTES)?;
    runner.run_script(&store::display_path(&path), &text)
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::{Folder, editor};

    #[test]
    fn shapes_strokes_and_commands_repeat_at_the_cursor() {
        let mut editor = editor(".... .... ....");
        editor.run("tool line; apply; move 1 0; apply");
        editor.run("goto 2 1; repeat; goto 0 2; color 2; repeat").shows("11.. ..11 22..");

        editor.run("clear; tool pen; goto 0 0; pen-down; move 0 1; move 1 0; pen-down");
        editor.run("goto 2 1; repeat").shows("2... 222. ..22");

        editor.run("scroll 1 0; undo; repeat; repeat").shows("..2. 2.22 22..");
    }

    #[test]
    fn a_macro_replays_as_one_step() {
        let mut editor = editor("......");
        editor.run("macro record a; pixel; move 2 0; color +1; macro record");
        editor.run_counted("macro play a", 2);
        editor.shows("1.2.3.").run("undo").shows("1.....");
    }

    #[test]
    fn a_script_that_sources_itself_is_stopped() {
        let folder = Folder::new();
        let line = folder.script("source @/script.txt");
        assert!(editor(".").error(&line).ends_with("call each other without end"));
    }
}
