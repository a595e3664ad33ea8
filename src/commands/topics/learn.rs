//! The start screen, the samples and the tutorial.

use super::guard::protect_changes;
use super::{Command, Counting};
use crate::commands::script::{Arg, Args, Force};
use crate::commands::{Dialog, Result, Runner, ask, tutor};
use crate::editor::samples::{SAMPLES, Sample};
use crate::editor::tool::Tool;
use crate::editor::{Editor, Page};
use crate::picture::Size;

const NAMES: &str = "lighthouse|falls|slime|tiles|beacon|sunset";

pub const COMMANDS: &[Command] = &[
    command!(
        "start",
        "",
        "Show the start screen, with recent files and the samples",
        |_: &mut Editor, ()| ask(Dialog::Start)
    )
    .keeps_piece(),
    command!("sample", NAMES, "Open a copy of a sample picture", sample).keeps_piece(),
    command!("tutor", "", "Start the tutorial", start_tutorial).keeps_piece(),
    command!("tutor next", "", "Skip to the next lesson", next_lesson).keeps_piece(),
    command!("tutor off", "", "End the tutorial", end_tutorial).keeps_piece(),
];

impl Arg for &'static Sample {
    fn read(args: &mut Args) -> Result<Self> {
        args.word(NAMES, |word| {
            SAMPLES.iter().find(|sample| word.eq_ignore_ascii_case(sample.name))
        })
    }
}

fn sample(editor: &mut Editor, (force, sample): (Force, &'static Sample)) -> Result {
    protect_changes(editor, &force)?;
    editor.show(sample.page()?);

    (editor.playback.cycling, editor.playback.animating) =
        (editor.policy().presents_pictures, editor.policy().presents_pictures);
    Ok(())
}

fn start_tutorial(runner: &mut Runner, force: Force) -> Result {
    let editor = &mut runner.editor;
    protect_changes(editor, &force)?;
    let mut artist =
        Runner::new(Editor::new(Page::blank(Size::fixed(36, 15)), crate::editor::Policy::SCRIPT));
    artist.run_script("the tutorial", tutor::PICTURE)?;
    let artist = artist.editor;
    editor.show(Page::new(artist.page.document().clone()));
    editor.page.move_cursor(artist.page.cursor());
    editor.set_tool(Tool::Pen);
    editor.colors.foreground = artist.colors.foreground;
    editor.settings = artist.settings;
    runner.tutorial = Some(tutor::Tutorial { page: editor.page.id(), lesson: 0 });
    Ok(())
}

fn next_lesson(runner: &mut Runner, (): ()) -> Result {
    runner.next_lesson();
    runner.editor.show_palette_panel(runner.lesson() == Some(tutor::MIXING));
    Ok(())
}

fn end_tutorial(runner: &mut Runner, (): ()) -> Result {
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
