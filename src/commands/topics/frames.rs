//! Frames, and playing them. What acts on this frame acts on the selected ones, if there are any.

use std::collections::HashSet;

use strum::{EnumString, VariantNames};

use super::defaults;
use crate::commands::declaration::{Counting, Group, ON_OFF, action, field};
use crate::commands::repeat_state::{CountedLine, Repeatable};
use crate::commands::script::{OrOff, Position, Switch, Text, keywords};
use crate::commands::{Command, Dialog, Result, Runner, ask, fail};
use crate::editor::{Editor, Page};
use crate::paint::Selection;
use crate::picture::{CelIndex, Edit, FrameEdit, FrameRange, Stack};
use crate::task;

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
    command! {
        name: "frame play",
        help: "Play the selected frames, else the current tag, else all",
        args: {
            switch: Switch => ON_OFF;
        },
        run: play,
        applies_when: has_several_frames,
        on_when: |runner| runner.editor.playback.animating,
        actions: &[action(Group::Frames, 100, "Play or stop")],
    },
    command! {
        name: "onion",
        help: "Show the frames before and after, faintly, where this one is transparent",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| {
            switch.apply(&mut editor.playback.shows_onion_skin)
        },
        keeps_piece: true,
        on_when: |runner| runner.editor.playback.shows_onion_skin,
        actions: &[action(Group::View, 120, "Onion skin")],
    },
    command! {
        name: "onion reach",
        help: "Set how many frames the onion skin shows on each side",
        args: {
            frames: u32 =>
                field("Frames")
                    .placeholder("N")
                    .default_from(|editor| editor.playback.onion_reach.to_string());
        },
        run: set_onion_reach,
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[action(Group::View, 130, "Onion skin's reach…").with_form()],
    },
    command! {
        name: "frame select",
        help: "Select frames; what acts on this frame then acts on them all",
        args: {
            range: Option<FrameRange> => field("Frames").default_from(defaults::selected_frames);
            all: Option<OrOff<All>> => field("Or");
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
    command! {
        name: "timeline",
        help: "Show every layer's cels; by default, only on a large screen",
        args: {
            switch: Switch => ON_OFF;
        },
        run: show_timeline,
        keeps_piece: true,
        on_when: |runner| runner.interface.is_timeline_unfolded,
        actions: &[action(Group::View, 110, "Timeline")],
    },
];

/// The word `all`, for every frame.
#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum All {
    All,
}

keywords!(All);

fn has_several_frames(runner: &Runner) -> bool {
    runner.editor.page.document().frame_count() > 1
}

fn has_frame_selection(runner: &Runner) -> bool {
    runner.editor.page.frame_selection().is_some()
}

fn all_frames(page: &Page) -> FrameRange {
    FrameRange::new(0, page.document().frame_count() - 1)
}

/// Refuses a range that goes beyond the last frame.
pub fn check_frames_exist(page: &Page, range: FrameRange) -> Result {
    Position::Index(range.last).resolve(page.frame(), page.document().frame_count(), "frame")?;
    Ok(())
}

/// The selected frames, for a command that needs several.
fn required_selection(page: &Page) -> Result<FrameRange> {
    match page.frame_selection() {
        Some(range) => Ok(range),
        None => fail("select some frames first, with `frame select` or by dragging over them"),
    }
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

fn select(editor: &mut Editor, range: Option<FrameRange>, all: Option<OrOff<All>>) -> Result {
    let page = &mut editor.page;
    match (range, all) {
        (Some(range), _) => {
            check_frames_exist(page, range)?;
            page.select_frames(range);
        }
        (None, Some(OrOff(Some(All::All)))) => page.select_frames(all_frames(page)),
        (None, Some(OrOff(None))) => page.deselect_frames(),
        (None, None) => return ask(Dialog::Form("frame select")),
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

fn play(editor: &mut Editor, switch: Switch) -> Result {
    let should_play = switch.applied_to(editor.playback.animating);
    if should_play && editor.page.document().frame_count() == 1 {
        return fail("there is only one frame; `frame add` adds another");
    }
    editor.playback.animating = should_play;
    Ok(())
}

fn set_onion_reach(editor: &mut Editor, frames: u32) -> Result {
    const MAX_REACH: u32 = 8;

    if !(1..=MAX_REACH).contains(&frames) {
        return fail(format!("the onion skin reaches from 1 to {MAX_REACH} frames"));
    }
    editor.playback.shows_onion_skin = true;
    editor.playback.onion_reach = frames as usize;
    Ok(())
}

fn show_timeline(runner: &mut Runner, switch: Switch) -> Result {
    let interface = &mut runner.interface;
    interface.is_timeline_unfolded = switch.applied_to(interface.is_timeline_unfolded);
    interface.timeline_choice = Some(interface.is_timeline_unfolded);
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use crate::commands::testing::editor;

    #[test]
    fn frames_are_added_moved_and_deleted_and_undo_shows_where_it_acts() {
        let mut editor = editor("2.");
        editor
            .run("frame duplicate; pixel 1 0; frame add")
            .shows("..")
            .run("frame move 1; frame -1")
            .shows("21");
        editor.run("undo; undo; frame 1; undo").shows("2.");
        assert_eq!(editor.page.frame(), 1);
        assert_eq!(
            editor.run("frame delete").error("frame 2"),
            "there is no frame 2; the last is 1"
        );
    }

    #[test]
    fn unchanged_bitmaps_stay_shared() {
        let mut editor = editor("2.");
        editor.run("layer add; frame duplicate; frame duplicate; pixel; palette reverse; scale 4 4; layer duplicate; layer merge");
        let distinct: std::collections::HashSet<_> =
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

    #[test]
    fn a_range_of_frames_is_edited_as_one_step() {
        for (line, expected, tag) in [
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
            let document = editor.page.document();
            let frames: String = (0..document.frame_count())
                .map(|frame| document.flatten(frame).pixels()[0].to_string())
                .collect();
            let tags: String =
                document.meta.tags.iter().map(|tag| tag.range().to_string()).collect();
            assert_eq!((&*frames, &*tags), (expected, tag), "{line}");
            editor.run("undo; frame 3").shows("3");
        }
    }

    #[test]
    fn a_range_never_ends_up_on_other_frames() {
        let mut editor = editor("1234");
        editor.run("slice 1 1; tag add idle 1-2; frame select 1-2; frame duplicate; undo");
        assert_eq!(editor.page.frame_selection(), None);
        let before = editor.page.document().clone();
        assert_eq!(
            editor.run("frame select 2-3; frame reverse; frame reverse").page.document(),
            &before
        );
        assert!(
            editor.error("frame each \"pixel; frame duplicate\"").contains("cannot run on each")
        );
        assert_eq!(editor.page.document(), &before);
    }
}
