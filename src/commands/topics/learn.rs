//! The start screen, the samples and the tutorial.

use super::questions::protect_changes;
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::{Arg, Args, Force, Syntax, Value};
use crate::commands::{Command, Dialog, Result, Runner, ask, tutor};
use crate::editor::samples::{SAMPLES, Sample};
use crate::editor::tool::Tool;
use crate::editor::{Editor, Page, Policy};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "start",
        help: "Show the start screen, with recent files and the samples",
        run: |_: &mut Editor| ask(Dialog::Start),
        keeps_piece: true,
        actions: &[action(Group::File, 130, "Start screen")],
    },
    command! {
        name: "sample",
        help: "Open a copy of a sample picture",
        args: {
            force: Force;
            sample: &'static Sample => field("Sample");
        },
        run: open_sample,
        keeps_piece: true,
    },
    command! {
        name: "tutor",
        help: "Start the tutorial",
        args: {
            force: Force;
        },
        run: start_tutorial,
        keeps_piece: true,
        actions: &[action(Group::File, 140, "Tutorial")],
    },
    command! {
        name: "tutor next",
        help: "Skip to the next lesson",
        run: skip_lesson,
        keeps_piece: true,
    },
    command! {
        name: "tutor off",
        help: "End the tutorial",
        run: end_tutorial,
        keeps_piece: true,
    },
];

fn sample_names() -> Vec<&'static str> {
    SAMPLES.iter().map(|sample| sample.name).collect()
}

impl Arg for &'static Sample {
    fn read(args: &mut Args) -> Result<Self> {
        let find =
            |word: &str| SAMPLES.iter().find(|sample| word.eq_ignore_ascii_case(sample.name));
        args.word(&sample_names().join("|"), find)
    }

    fn syntax() -> Syntax {
        Value::one_of(&sample_names()).into()
    }
}

fn open_sample(editor: &mut Editor, force: Force, sample: &'static Sample) -> Result {
    protect_changes(editor, &force)?;
    editor.show(sample.page()?);
    if editor.policy().presents_pictures {
        editor.playback.cycling = true;
        editor.playback.animating = true;
    }
    Ok(())
}

fn start_tutorial(runner: &mut Runner, force: Force) -> Result {
    let editor = &mut runner.editor;
    protect_changes(editor, &force)?;

    // The picture is drawn in an editor of its own, so that undo cannot take it apart.
    let mut artist = Runner::new(Editor::new(Page::blank(tutor::PICTURE_SIZE), Policy::SCRIPT));
    artist.run_script("the tutorial", tutor::PICTURE)?;
    let artist = artist.editor;
    editor.show(Page::new(artist.page.document().clone()));

    // The lessons count on the cursor, the colour and the settings being as that editor left them.
    editor.page.move_cursor(artist.page.cursor());
    editor.set_tool(Tool::Pen);
    editor.colors.foreground = artist.colors.foreground;
    editor.settings = artist.settings;
    runner.tutorial = Some(tutor::Tutorial { page: editor.page.id(), lesson: 0 });
    Ok(())
}

fn skip_lesson(runner: &mut Runner) -> Result {
    runner.next_lesson();
    let needs_panel = runner.lesson() == Some(tutor::MIXING_LESSON);
    runner.editor.set_palette_panel_open(needs_panel);
    Ok(())
}

fn end_tutorial(runner: &mut Runner) -> Result {
    runner.tutorial = None;
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;
    use crate::commands::tutor::LESSONS;

    #[test]
    fn skipping_passes_one_lesson_at_a_time() {
        let mut editor = editor(".");
        editor.run("tutor");
        for (number, lesson) in LESSONS.iter().enumerate().skip(1) {
            assert_eq!(editor.run("tutor next").lesson(), Some(number));
            assert_eq!(editor.palette_panel.is_open(), lesson.title == "Mixing");
        }
    }
}
