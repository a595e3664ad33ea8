//! Adding, moving and deleting frames. What acts on this frame acts on the selected ones, if there
//! are any.

use super::conditions::has_several_frames;
use crate::commands::declaration::{Counting, Group, action, field};
use crate::commands::script::{Position, keyword};
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::{Editor, Page};
use crate::picture::{Edit, FrameEdit, FrameRange, Stack};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "frame",
        help: "Go to a frame, counted from 1",
        args: {
            position: Position => field("Frame");
        },
        run: go_to_frame,
        counting: Counting::Argument,
        actions: &[
            action(Group::FrameSteps, 10, "Previous frame").with("-1"),
            action(Group::FrameSteps, 20, "Next frame").with("+1"),
        ],
    },
    command! {
        name: "frame add",
        help: "Add a blank frame after this one",
        run: add,
        counting: Counting::Repeats,
        actions: &[action(Group::Frames, 10, "Add a blank frame")],
    },
    command! {
        name: "frame duplicate",
        help: "Add a copy of this frame after it",
        run: duplicate,
        counting: Counting::Repeats,
        actions: &[action(Group::Frames, 20, "Duplicate the frame")],
    },
    command! {
        name: "frame delete",
        help: "Delete this frame",
        run: delete,
        counting: Counting::Repeats,
        applies_when: has_several_frames,
        actions: &[action(Group::Frames, 30, "Delete the frame")],
    },
    command! {
        name: "frame move",
        help: "Move this frame to another place in the animation",
        args: {
            destination: Position => field("To");
        },
        run: move_frames,
        counting: Counting::Repeats,
        actions: &[
            action(Group::Frames, 70, "Move frame earlier").with("-1"),
            action(Group::Frames, 80, "Move frame later").with("+1"),
        ],
    },
    command! {
        name: "frame duration",
        help: "Set how long this frame, or every frame, shows",
        args: {
            milliseconds: Option<u32> => field("Milliseconds").default_from(current_duration);
            all: Option<All> => field("Frames");
        },
        run: set_duration,
        counting: Counting::Argument,
        actions: &[action(Group::Frames, 90, "Duration…")],
    },
];

keyword!(pub All = "all");

pub fn all_frames(page: &Page) -> FrameRange {
    FrameRange::new(0, page.document().frame_count() - 1)
}

/// Refuses a range that goes beyond the last frame.
pub fn check_frames_exist(page: &Page, range: FrameRange) -> Result {
    Position::check_index(range.last, page.document().frame_count(), "frame")
}

fn go_to_frame(editor: &mut Editor, position: Position) -> Result {
    let page = &mut editor.page;
    let frame = position.resolve(page.frame(), page.document().frame_count(), "frame")?;
    if !page.selected_frames().frames().contains(&frame) {
        page.deselect_frames();
    }
    page.go_to_frame(frame);
    editor.playback.animating = false;
    Ok(())
}

fn add(editor: &mut Editor) -> Result {
    let after = editor.page.frame();
    let fill = editor.blank_index();
    editor.page.apply_edit(Edit::Frames(FrameEdit::Add { after, fill }))?;
    editor.page.go_to_frame(after + 1);
    editor.page.deselect_frames();
    Ok(())
}

fn duplicate(editor: &mut Editor) -> Result {
    let page = &mut editor.page;
    let originals = page.selected_frames();
    let copy_count = originals.frames().len();
    // The limit is checked first, so that there are all the copies or none.
    let document = page.document();
    Stack::check_limits(
        document.size(),
        document.frame_count() + copy_count,
        document.layer_count(),
    )?;

    // Going backwards, each copy is put right after the originals, and so before the later copies.
    let first_copy = originals.last + 1;
    for frame in originals.frames().rev() {
        page.apply_edit(Edit::Frames(FrameEdit::Duplicate(frame)))?;
        page.apply_edit(Edit::Frames(FrameEdit::Move { from: frame + 1, to: first_copy }))?;
    }
    page.select_frames(FrameRange::new(first_copy, originals.last + copy_count));
    Ok(())
}

fn delete(editor: &mut Editor) -> Result {
    let page = &mut editor.page;
    let range = page.selected_frames();
    if page.document().frame_count() == 1 {
        return fail("the only frame cannot be deleted");
    }
    if range == all_frames(page) {
        return fail("one frame has to stay");
    }
    page.go_to_frame(range.first);
    page.deselect_frames();
    for frame in range.frames().rev() {
        page.apply_edit(Edit::Frames(FrameEdit::Remove(frame)))?;
    }
    Ok(())
}

fn move_frames(editor: &mut Editor, destination: Position) -> Result {
    let page = &mut editor.page;
    let range = page.selected_frames();
    // The destination is where the range starts, and all of the range has to fit from there on.
    let position_count = page.document().frame_count() - range.frames().len() + 1;
    let to = destination.resolve(range.first, position_count, "frame")?;
    let moved = |frame: usize| frame + to - range.first;
    let new_current = moved(page.frame());

    page.apply_edit(Edit::Frames(FrameEdit::MoveRange { range, to }))?;
    page.go_to_frame(new_current);
    page.select_frames(FrameRange::new(to, moved(range.last)));
    Ok(())
}

fn current_duration(editor: &Editor) -> String {
    editor.page.document().stack.frames[editor.page.frame()].milliseconds.to_string()
}

fn set_duration(editor: &mut Editor, milliseconds: Option<u32>, all: Option<All>) -> Result {
    /// An Aseprite file stores a frame's duration in 16 bits.
    const MAX_MILLISECONDS: u32 = 65_535;

    let Some(milliseconds) = milliseconds else { return ask(Dialog::Form("frame duration")) };
    if !(1..=MAX_MILLISECONDS).contains(&milliseconds) {
        return fail(format!("a frame lasts from 1 to {MAX_MILLISECONDS} milliseconds"));
    }
    let page = &mut editor.page;
    let range = if all.is_some() { all_frames(page) } else { page.selected_frames() };
    Ok(page.apply_edit(Edit::Durations(range.frames(), milliseconds))?)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Arc;

    use crate::commands::testing::editor;

    #[test]
    fn frames_are_added_moved_and_deleted_and_undo_shows_where_it_acts() {
        let mut editor = editor("2.");
        editor.run("frame duplicate; pixel 1 0; frame add").shows("..");
        editor.run("frame move 1; frame -1").shows("21");
        editor.run("undo; undo; frame 1; undo").shows("2.");
        assert_eq!(editor.page.frame(), 1);

        editor.run("frame delete");
        assert_eq!(editor.error("frame 2"), "there is no frame 2; the last is 1");
    }

    #[test]
    fn unchanged_bitmaps_stay_shared() {
        let mut editor = editor("2.");
        editor.run("layer add; frame duplicate; frame duplicate; pixel");
        editor.run("palette reverse; scale 4 4; layer duplicate; layer merge");
        let distinct: HashSet<_> =
            editor.page.document().stack.bitmaps().map(Arc::as_ptr).collect();
        assert_eq!(distinct.len(), 3);
    }

    #[test]
    fn the_limit_covers_all_frames() {
        let mut editor = editor(".");
        editor.run("frame add; layer add");
        assert_eq!(
            editor.error("resize 8000 8000"),
            "256000000 pixels are over the limit of 128 megapixels"
        );
    }
}
