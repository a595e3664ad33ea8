//! Selecting several frames, and the commands that need such a selection.

use std::collections::HashSet;

use super::defaults;
use super::frames::{All, all_frames, check_frames_exist};
use crate::commands::declaration::{Counting, Group, action, field};
use crate::commands::repeat_state::{CountedLine, Repeatable};
use crate::commands::script::{OrOff, Position, Text};
use crate::commands::{Command, Dialog, Result, Runner, ask, fail};
use crate::editor::{Editor, Page};
use crate::paint::Selection;
use crate::picture::{CelIndex, Edit, FrameEdit, FrameRange};
use crate::task;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "frame select",
        help: "Select frames; what acts on this frame then acts on them all",
        args: {
            range: Option<FrameRange> => field("Frames").default_from(defaults::selected_frames);
            all: Option<OrOff<All>> => field("All or off");
        },
        run: select,
        actions: &[
            action(Group::Frames, 40, "Select frames…").with_form(),
            action(Group::FrameSteps, 50, "Select all frames").with("all"),
        ],
    },
    command! {
        name: "frame extend",
        help: "Go to a frame, and select from where the selection began",
        args: {
            position: Position => field("Frame");
        },
        run: extend_selection,
        counting: Counting::Repeats,
        actions: &[
            action(Group::FrameSteps, 30, "Extend to previous frame").with("-1"),
            action(Group::FrameSteps, 40, "Extend to next frame").with("+1"),
        ],
    },
    command! {
        name: "frame reverse",
        help: "Reverse the order of the selected frames",
        run: reverse,
        applies_when: has_frame_selection,
        actions: &[action(Group::Frames, 50, "Reverse selected")],
    },
    command! {
        name: "frame each",
        help: "Run commands on each selected frame; without any, repeat the last change on the \
               others",
        args: {
            commands: Option<Text> => field("Commands");
        },
        run: run_on_each,
        applies_when: has_frame_selection,
        actions: &[action(Group::Frames, 60, "Repeat on selected")],
    },
];

fn has_frame_selection(runner: &Runner) -> bool {
    runner.editor.page.frame_selection().is_some()
}

/// The selected frames, for a command that needs several.
fn required_selection(page: &Page) -> Result<FrameRange> {
    match page.frame_selection() {
        Some(range) => Ok(range),
        None => fail("select some frames first, with `frame select` or by dragging over them"),
    }
}

fn select(editor: &mut Editor, range: Option<FrameRange>, all: Option<OrOff<All>>) -> Result {
    let page = &mut editor.page;
    if let Some(range) = range {
        check_frames_exist(page, range)?;
        page.select_frames(range);
        return Ok(());
    }
    let Some(OrOff(all)) = all else { return ask(Dialog::Form("frame select")) };
    if all.is_some() {
        page.select_frames(all_frames(page));
    } else {
        page.deselect_frames();
    }
    Ok(())
}

fn extend_selection(editor: &mut Editor, position: Position) -> Result {
    let page = &mut editor.page;
    let current = page.frame();
    let frame_count = page.document().frame_count();
    let new_end = match position {
        // A selection cannot go around, so a step stops at the first or the last frame.
        Position::Step(step) => current.saturating_add_signed(step as isize).min(frame_count - 1),
        Position::Index(_) => position.resolve(current, frame_count, "frame")?,
    };
    // The current frame is the end that moves.
    let selected = page.selected_frames();
    let fixed_end = if current == selected.first { selected.last } else { selected.first };

    page.go_to_frame(new_end);
    page.select_frames(FrameRange::new(fixed_end, new_end));
    editor.playback.animating = false;
    Ok(())
}

fn reverse(editor: &mut Editor) -> Result {
    let page = &mut editor.page;
    let range = required_selection(page)?;
    page.apply_edit(Edit::Frames(FrameEdit::Reverse(range)))?;
    page.go_to_frame(range.mirror(page.frame()));
    Ok(())
}

fn run_on_each(runner: &mut Runner, commands: Option<Text>) -> Result {
    const REPEAT: &str = "repeat";

    let range = required_selection(&runner.editor.page)?;
    let current_frame = runner.editor.page.frame();
    // Without commands the last change is repeated, and the current frame has had that already.
    let skips_current = commands.is_none();
    let frames = frames_to_visit(&runner.editor, range, skips_current);
    let line = commands.map_or(REPEAT.to_owned(), |Text(line)| line);

    runner.all_or_nothing(|runner| run_on_frames(runner, frames, &line))?;
    if line != REPEAT {
        runner.repeat.override_change(Repeatable::Line(CountedLine { line, count: None }));
    }
    runner.editor.page.go_to_frame(current_frame);
    runner.editor.page.select_frames(range);
    Ok(())
}

/// The selected frames that `frame each` visits. Linked cels are one image, which is changed once.
fn frames_to_visit(editor: &Editor, range: FrameRange, skips_current: bool) -> Vec<usize> {
    #[derive(PartialEq, Eq, Hash)]
    enum Image {
        Linked(u32),
        OfFrame(usize),
    }
    let page = &editor.page;
    let image_of = |frame| match page.document().stack[CelIndex { frame, ..page.cel() }].link {
        Some(link) if editor.policy().paints_linked_cels => Image::Linked(link),
        _ => Image::OfFrame(frame),
    };

    let mut visited = HashSet::new();
    if skips_current {
        visited.insert(image_of(page.frame()));
    }
    let mut frames = Vec::new();
    for frame in range.frames() {
        let is_new_image = visited.insert(image_of(frame));
        if is_new_image {
            frames.push(frame);
        }
    }
    frames
}

/// Runs a line on each of some frames, starting with the same cursor and selection every time.
fn run_on_frames(runner: &mut Runner, frames: Vec<usize>, line: &str) -> Result {
    let page = &runner.editor.page;
    let page_id = page.id();
    let frame_count = page.document().frame_count();
    let size = page.document().size();
    let cursor = page.cursor();
    let selection = page.selection().map(Selection::region).unwrap_or_default();

    task::steps(frames.into_iter(), |frame| {
        let page = &mut runner.editor.page;
        page.go_to_frame(frame);
        page.deselect_frames();
        if page.document().size() == size {
            page.select(selection.clone());
        }
        page.move_cursor(cursor);
        runner.execute(line)?;
        runner.editor.settle_piece();

        let page = &runner.editor.page;
        let is_still_here = page.id() == page_id
            && page.document().frame_count() == frame_count
            && page.frame() == frame;
        if !is_still_here {
            return fail("these commands leave, add or remove frames, so they cannot run on each");
        }
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn a_range_of_frames_is_edited_as_one_step() {
        for (line, expected_frames, expected_tag) in [
            ("frame move +1", "1423", "3-4"),
            ("frame move 1", "2314", "1-2"),
            ("frame reverse", "1324", "2-3"),
            ("frame duplicate", "123234", "2-5"),
            ("frame delete", "14", ""),
            ("frame each \"color 9; pixel\"", "1994", "2-3"),
            ("frame 2; color 7; pixel; frame each", "1774", "2-3"),
        ] {
            let mut editor = editor("1234");
            editor.run("slice 1 1; tag add run 2-3; frame select 2-3").run(line);

            // Each frame is one pixel, and so one digit.
            let document = editor.page.document();
            let frames: String = (0..document.frame_count())
                .map(|frame| document.flatten(frame).pixels()[0].to_string())
                .collect();
            let tags: String =
                document.meta.tags.iter().map(|tag| tag.range().to_string()).collect();
            assert_eq!(frames, expected_frames, "{line}");
            assert_eq!(tags, expected_tag, "{line}");

            editor.run("undo; frame 3").shows("3");
        }
    }

    #[test]
    fn a_range_never_ends_up_on_other_frames() {
        let mut editor = editor("1234");
        editor.run("slice 1 1; tag add idle 1-2; frame select 1-2; frame duplicate; undo");
        assert_eq!(editor.page.frame_selection(), None);

        let before = editor.page.document().clone();
        editor.run("frame select 2-3; frame reverse; frame reverse");
        assert_eq!(editor.page.document(), &before);

        let error = editor.error("frame each \"pixel; frame duplicate\"");
        assert!(error.contains("cannot run on each"), "{error}");
        assert_eq!(editor.page.document(), &before);
    }
}
