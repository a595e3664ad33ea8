//! The start screen, the samples and the tutorial.

use super::file::protect_changes;
use super::{Command, Counting};
use crate::editor::samples::{NAMES, SAMPLES, Sample};
use crate::editor::script::{Arg, Args, Force};
use crate::editor::tool::Tool;
use crate::editor::{Dialog, Editor, Page, Result, ask, tutor};
use crate::picture::Size;

pub const COMMANDS: &[Command] = &[
    command!("start", "", "Show the start screen, with recent files and the samples", |_, ()| ask(
        Dialog::Start
    )),
    command!("sample", NAMES, "Open a copy of a sample picture", sample),
    command!("tutor", "", "Start the tutorial", start_tutorial),
    command!("tutor next", "", "Skip to the next lesson", next_lesson),
    command!("tutor off", "", "End the tutorial", end_tutorial),
];

impl Arg for &'static Sample {
    fn read(args: &mut Args) -> Result<Self> {
        args.word(NAMES, |word| {
            SAMPLES.iter().find(|sample| word.eq_ignore_ascii_case(sample.name))
        })
    }
}

fn sample(editor: &mut Editor, (force, sample): (Force, &'static Sample)) -> Result {
    protect_changes(editor, force)?;
    editor.show(Page::new(sample.document()?));

    (editor.playback.cycling, editor.playback.animating) = (editor.interactive, editor.interactive);
    Ok(())
}

fn start_tutorial(editor: &mut Editor, force: Force) -> Result {
    protect_changes(editor, force)?;
    let mut artist = Editor::new(Page::blank(Size::fixed(36, 15)), false);
    artist.run_script("the tutorial", tutor::PICTURE)?;
    editor.show(Page::new(artist.page.document().clone()));
    editor.page.move_cursor(artist.page.cursor);
    (editor.lesson, editor.tool, editor.foreground, editor.kit) =
        (Some(0), Tool::Pen, artist.foreground, artist.kit);
    Ok(())
}

fn next_lesson(editor: &mut Editor, (): ()) -> Result {
    editor.lesson =
        editor.lesson.map(|number| number + 1).filter(|&next| next < tutor::LESSONS.len());
    editor.show_panel(editor.lesson == Some(tutor::MIXING));
    Ok(())
}

fn end_tutorial(editor: &mut Editor, (): ()) -> Result {
    editor.lesson = None;
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::editor::testing::editor;
    use crate::editor::tutor::LESSONS;

    #[test]
    fn skipping_passes_one_lesson_at_a_time() {
        let mut editor = editor(".");
        editor.run("tutor");
        for (number, lesson) in LESSONS.iter().enumerate().skip(1) {
            assert_eq!(editor.run("tutor next").lesson, Some(number));
            assert_eq!(editor.mixer.before.is_some(), lesson.title == "Mixing");
        }
    }
}
