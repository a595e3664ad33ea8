//! Frames, and playing them. What acts on this frame acts on the selected ones, if there are any.

use strum::{EnumString, VariantNames};

use super::layers::Nth;
use super::{Command, Counting};
use crate::commands::memory::Repeatable;
use crate::commands::script::{OrOff, Switch, Text, keywords};
use crate::commands::{Dialog, Result, Runner, ask, fail};
use crate::editor::Editor;
use crate::picture::{CelIndex, Edit, FrameEdit, FrameRange, Stack};
use crate::task;
use std::collections::HashSet;

pub const COMMANDS: &[Command] = &[
    command!("frame", "N|+N|-N", "Go to a frame, counted from 1", select).takes_count(),
    command!("frame add", "", "Add a blank frame after this one", add).repeats(),
    command!("frame duplicate", "", "Add a copy of this frame after it", duplicate).repeats(),
    command!("frame delete", "", "Delete this frame", delete).repeats(),
    command!("frame move", "N|+N|-N", "Move this frame in time", relocate).repeats(),
    command!(
        "frame duration",
        "[MILLISECONDS] [all]",
        "Set how long this frame, or every frame, shows",
        duration
    )
    .takes_count(),
    command!(
        "frame play",
        "[on|off]",
        "Play the selected frames, else the current tag, else all",
        play
    ),
    command!(
        "onion",
        "[on|off]",
        "Show the frames before and after, faintly, where this one is clear",
        |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.playback.shows_onion_skin)
    )
    .keeps_piece(),
    command!(
        "onion reach",
        "N",
        "Set how many frames the onion skin shows on each side",
        onion_reach
    )
    .keeps_piece()
    .takes_count(),
    command!(
        "frame select",
        "A-B|all|off",
        "Select frames; what acts on this frame then acts on them all",
        select_range
    ),
    command!(
        "frame extend",
        "N|+N|-N",
        "Go to a frame, and select from where the selection began",
        extend
    )
    .repeats(),
    command!("frame reverse", "", "Turn the order of the selected frames around", reverse),
    command!(
        "frame each",
        "[COMMANDS]",
        "Run commands on each selected frame; without any, repeat the last change on the others",
        each
    ),
    command!(
        "timeline",
        "[on|off]",
        "Show every layer's cels; at first, only on a large screen",
        timeline
    )
    .keeps_piece(),
];

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Every {
    All,
}

keywords!(Every);

fn select(editor: &mut Editor, place: Nth) -> Result {
    editor.page.go_to_frame(place.index(
        editor.page.frame(),
        editor.page.document().frame_count(),
        "frame",
    )?);
    editor.playback.animating = false;
    let frame = editor.page.frame();
    if !editor.page.selected_frames().frames().contains(&frame) {
        editor.page.deselect_frames();
    }
    Ok(())
}

pub(super) fn existing(editor: &Editor, range: FrameRange) -> Result<FrameRange> {
    Nth::At(range.last).index(0, editor.page.document().frame_count(), "frame").map(|_| range)
}

/// Selects frames, and goes to the nearest of them.
pub(super) fn set_range(editor: &mut Editor, range: FrameRange) {
    editor.page.select_frames(range);
}

fn select_range(
    editor: &mut Editor,
    (range, every): (Option<FrameRange>, Option<OrOff<Every>>),
) -> Result {
    let range = match (range, every) {
        (Some(range), _) => existing(editor, range)?,
        (None, Some(OrOff(Some(Every::All)))) => {
            FrameRange::new(0, editor.page.document().frame_count() - 1)
        }
        (None, Some(OrOff(None))) => FrameRange::new(editor.page.frame(), editor.page.frame()),
        (None, None) => return ask(Dialog::Form("frame select")),
    };
    set_range(editor, range);
    Ok(())
}

fn extend(editor: &mut Editor, place: Nth) -> Result {
    let (range, now, count) =
        (editor.page.selected_frames(), editor.page.frame(), editor.page.document().frame_count());
    let to = if let Nth::By(step) = place {
        now.saturating_add_signed(step as isize).min(count - 1)
    } else {
        place.index(now, count, "frame")?
    };
    editor.page.go_to_frame(to);
    editor.playback.animating = false;
    set_range(
        editor,
        FrameRange::new(if now == range.first { range.last } else { range.first }, to),
    );
    Ok(())
}

/// Makes an edit, and goes to a frame.
fn reorder(editor: &mut Editor, edit: FrameEdit, frame: usize) -> Result {
    editor.page.apply_edit(Edit::Frames(edit))?;
    editor.page.go_to_frame(frame);
    editor.page.deselect_frames();
    Ok(())
}

fn add(editor: &mut Editor, (): ()) -> Result {
    let after = editor.page.frame();
    let fill = editor.page.document().see_through_index().unwrap_or(editor.colors.background);
    reorder(editor, FrameEdit::Add { after, fill }, after + 1)
}

fn duplicate(editor: &mut Editor, (): ()) -> Result {
    let (range, document) = (editor.page.selected_frames(), editor.page.document());
    let count = range.frames().len();
    Stack::check_limits(document.size(), document.frame_count() + count, document.layer_count())?;
    // From the last one back, each copy goes behind the originals.
    for frame in range.frames().rev() {
        reorder(editor, FrameEdit::Duplicate(frame), frame + 1)?;
        reorder(editor, FrameEdit::Move { from: frame + 1, to: range.last + 1 }, range.last + 1)?;
    }
    set_range(editor, FrameRange::new(range.first + count, range.last + count));
    Ok(())
}

fn delete(editor: &mut Editor, (): ()) -> Result {
    let range = editor.page.selected_frames();
    match editor.page.document().frame_count() {
        1 => return fail("the only frame cannot be deleted"),
        count if count == range.frames().len() => return fail("one frame has to stay"),
        _ => {}
    }
    editor.page.go_to_frame(range.first);
    editor.page.deselect_frames();
    Ok(range
        .frames()
        .rev()
        .try_for_each(|frame| editor.page.apply_edit(Edit::Frames(FrameEdit::Remove(frame))))?)
}

fn relocate(editor: &mut Editor, place: Nth) -> Result {
    let range = editor.page.selected_frames();
    let position_count = editor.page.document().frame_count() + range.first - range.last;
    let to = place.index(range.first, position_count, "frame")?;
    let moved = |frame: usize| frame + to - range.first;
    let current_frame = moved(editor.page.frame());
    reorder(editor, FrameEdit::MoveRange { range, to }, current_frame)?;
    set_range(editor, FrameRange::new(to, moved(range.last)));
    Ok(())
}

fn several(editor: &Editor) -> Result<FrameRange> {
    editor.page.frame_selection().map_or_else(
        || fail("select some frames first, with `frame select` or by dragging over them"),
        Ok,
    )
}

fn reverse(editor: &mut Editor, (): ()) -> Result {
    let range = several(editor)?;
    let current_frame = range.mirror(editor.page.frame());
    reorder(editor, FrameEdit::Reverse(range), current_frame)?;
    set_range(editor, range);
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
    range.frames().filter(|&frame| visited.insert(image_of(frame))).collect()
}

/// Runs a line on each of some frames, starting with the same cursor and selection every time.
fn run_on_frames(runner: &mut Runner, frames: Vec<usize>, line: &str) -> Result {
    let page = &runner.editor.page;
    let page_id = page.id();
    let frame_count = page.document().frame_count();
    let size = page.document().size();
    let cursor = page.cursor();
    let selection = page.selection().map(|selection| selection.region()).unwrap_or_default();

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
        if page.id() != page_id
            || page.document().frame_count() != frame_count
            || page.frame() != frame
        {
            return fail("these commands leave, add or remove frames, so they cannot run on each");
        }
        Ok(())
    })
}

fn each(runner: &mut Runner, commands: Option<Text>) -> Result {
    let range = several(&runner.editor)?;
    let current_frame = runner.editor.page.frame();
    // Without commands the last change is repeated, and the current frame has had that already.
    let frames = frames_to_visit(&runner.editor, range, commands.is_none());
    let line = commands.map_or("repeat".into(), |Text(line)| line);

    runner.all_or_nothing(|runner| run_on_frames(runner, frames, &line))?;
    if line != "repeat" {
        runner.memory.note(Repeatable::Line((line, None)));
    }
    runner.editor.page.go_to_frame(current_frame);
    set_range(&mut runner.editor, range);
    Ok(())
}

fn onion_reach(editor: &mut Editor, reach: u32) -> Result {
    if !(1..=8).contains(&reach) {
        return fail("the onion skin reaches from 1 to 8 frames");
    }
    editor.playback.shows_onion_skin = true;
    editor.playback.onion_reach = reach as usize;
    Ok(())
}

fn timeline(runner: &mut Runner, switch: Switch) -> Result {
    let interface = &mut runner.interface;
    interface.is_timeline_unfolded = switch.applied_to(interface.is_timeline_unfolded);
    interface.timeline_choice = Some(interface.is_timeline_unfolded);
    Ok(())
}

fn duration(editor: &mut Editor, (milliseconds, every): (Option<u32>, Option<Every>)) -> Result {
    let Some(milliseconds) = milliseconds else {
        return ask(Dialog::Form("frame duration"));
    };
    if !(1..=65_535).contains(&milliseconds) {
        return fail("a frame lasts from 1 to 65535 milliseconds");
    }
    let frames = every.map_or(editor.page.selected_frames().frames(), |_| {
        0..editor.page.document().frame_count()
    });
    Ok(editor.page.apply_edit(Edit::Durations(frames, milliseconds))?)
}

fn play(editor: &mut Editor, switch: Switch) -> Result {
    if switch.applied_to(editor.playback.animating) && editor.page.document().frame_count() == 1 {
        return fail("there is only one frame");
    }
    switch.apply(&mut editor.playback.animating)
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
