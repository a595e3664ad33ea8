//! Doing things again: the last change, macros and scripts.

use super::{Command, Counting};
use crate::commands::memory::Repeatable;
use crate::commands::script::{self, Last};
use crate::commands::{Dialog, Result, Runner, ask, fail};
use crate::editor::tool::Shape;
use crate::picture::Point;
use crate::store;

pub const COMMANDS: &[Command] = &[
    command!("repeat", "", "Make the last change again, at the cursor", repeat)
        .keeps_piece()
        .repeats(),
    command!("macro record", "[LETTER]", "Start recording commands, or stop", record).keeps_piece(),
    command!("macro play", "[LETTER]", "Play a macro, as one undo step", play)
        .keeps_piece()
        .repeats(),
    command!("macro again", "", "Play the macro that was last recorded or played", again)
        .keeps_piece()
        .repeats(),
    command!("source", "[FILE]", "Run the commands of a file", source).keeps_piece(),
];

fn repeat(runner: &mut Runner, (): ()) -> Result {
    let Some(change) = runner.memory.last_change.clone() else {
        return fail("there is no change to repeat");
    };
    runner.as_one_step(|runner| match &change {
        Repeatable::Line((line, count)) => runner.execute_counted(line, *count),
        Repeatable::Shape(Shape { tool, start, points, side }) => {
            runner.editor.settle_piece();
            let moved: Vec<Point> =
                points.iter().map(|&point| point - *start + runner.editor.page.cursor()).collect();
            Ok(runner.editor.draw(*tool, &moved, *side)?)
        }
    })?;
    runner.memory.note(change);
    Ok(())
}

fn record(runner: &mut Runner, letter: Option<char>) -> Result {
    let memory = &mut runner.memory;
    match (memory.recording.take(), letter) {
        (Some((letter, lines)), _) => {
            memory.macros.insert(letter, lines);
            memory.last_macro = Some(letter);
        }
        (None, Some(letter)) => memory.recording = Some((letter, Vec::new())),
        (None, None) => return ask(Dialog::Letter("macro record")),
    }
    Ok(())
}

fn play(runner: &mut Runner, letter: Option<char>) -> Result {
    let letter = match letter {
        None => return ask(Dialog::Letter("macro play")),
        Some('@') => return again(runner, ()),
        Some(letter) => letter,
    };
    let Some(lines) = runner.memory.macros.get(&letter).cloned() else {
        return fail(format!("there is no macro {letter}"));
    };
    runner.memory.last_macro = Some(letter);
    runner.as_one_step(|runner| {
        lines.iter().try_for_each(|(line, count)| runner.execute_counted(line, *count))
    })
}

fn again(runner: &mut Runner, (): ()) -> Result {
    match runner.memory.last_macro.filter(|&letter| letter != '@') {
        Some(letter) => play(runner, Some(letter)),
        None => fail("no macro has been recorded"),
    }
}

fn source(runner: &mut Runner, path: Option<Last>) -> Result {
    let Some(Last(path)) = path else {
        return ask(Dialog::Browse { title: "Script from", command: "source" });
    };
    runner.editor.check_readable(&path)?;
    runner.run_script(
        &store::display_path(&path),
        &store::read_text(&path, script::LARGEST_MEGABYTES)?,
    )
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn shapes_strokes_and_commands_repeat_at_the_cursor() {
        let mut editor = editor(".... .... ....");
        editor
            .run("tool line; apply; move 1 0; apply; goto 2 1; repeat; goto 0 2; color 2; repeat")
            .shows("11.. ..11 22..");
        editor.run("clear; tool pen; goto 0 0; pen-down; move 0 1; move 1 0; pen-down; goto 2 1; repeat").shows("2... 222. ..22");
        editor.run("scroll 1 0; undo; repeat; repeat").shows("..2. 2.22 22..");
    }

    #[test]
    fn a_macro_replays_as_one_step() {
        let mut editor = editor("......");
        editor.run("macro record a; pixel; move 2 0; color +1; macro record");
        editor.execute_counted("macro play a", Some(2)).unwrap();
        editor.shows("1.2.3.").run("undo").shows("1.....");
    }

    #[test]
    fn a_script_that_sources_itself_is_stopped() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let line = format!("source {}", file.path().display());
        std::fs::write(&file, &line).unwrap();
        assert!(editor(".").error(&line).ends_with("call each other without end"));
    }
}
