//! Tags, and the cels that frames share.

use super::frames::{existing, set_range};
use super::{Command, Counting};
use crate::commands::script::{Name, keywords};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::{Cel, CelIndex, Direction, Edit, FrameRange, Metadata, OpaqueChunks, Tag};

pub const COMMANDS: &[Command] = &[
    command!("tag", "NAME", "Select a tag's frames", select),
    command!(
        "tag add",
        "NAME [A-B] [forward|reverse|pingpong|pingpong-reverse]",
        "Name some frames, or the selected ones; a tag of that name is changed",
        add
    )
    .keeps_piece(),
    command!("tag rename", "[OLD] NEW", "Rename a tag, or the current one", rename).keeps_piece(),
    command!("tag remove", "[NAME]", "Remove a tag, or the current one; its frames stay", remove)
        .keeps_piece(),
    command!(
        "cel copy",
        "[A-B]",
        "Copy this cel to other frames, or to the selected ones",
        |editor: &mut Editor, range| spread(editor, range, false)
    ),
    command!(
        "cel link",
        "[A-B]",
        "Make this cel and those of other frames one image",
        |editor: &mut Editor, range| spread(editor, range, true)
    ),
    command!("cel unlink", "", "Give this cel, or the selected ones, pixels of their own", unlink),
];

keywords!(Direction);

/// The number of the tag with a name, or of the current one.
fn find(editor: &Editor, name: Option<Name>) -> Result<usize> {
    let tags = &editor.page.document().meta.tags;
    match name {
        Some(Name(name)) => {
            tags.position_of(&name).map_or_else(|| fail(format!("there is no tag “{name}”")), Ok)
        }
        None => {
            let current = editor.page.current_tag();
            let position = tags.iter().position(|tag| Some(tag) == current);
            position.map_or_else(|| fail("this frame has no tag"), Ok)
        }
    }
}

fn select(editor: &mut Editor, name: Name) -> Result {
    let range = editor.page.document().meta.tags[find(editor, Some(name))?].range();
    editor.page.go_to_frame(range.first);
    set_range(editor, range);
    Ok(())
}

fn add(
    editor: &mut Editor,
    (Name(name), range, direction): (Name, Option<FrameRange>, Option<Direction>),
) -> Result {
    let FrameRange { first, last } =
        existing(editor, range.unwrap_or(editor.page.selected_frames()))?;
    let tags = &editor.page.document().meta.tags;
    let same_name = tags.position_of(&name);
    if same_name.is_none() {
        Metadata::check_tag_count(tags.len() + 1)?;
    }
    editor.page.edit_properties(|_, meta| {
        let mut tag = match same_name {
            Some(position) => meta.tags.remove(position),
            None => Tag {
                name,
                first,
                last,
                direction: Direction::Forward,
                repeats: 0,
                opaque_chunks: OpaqueChunks::default(),
            },
        };
        tag.first = first;
        tag.last = last;
        tag.direction = direction.unwrap_or(tag.direction);
        let position = meta.tags.partition_point(|other| other.first <= first);
        meta.tags.insert(position, tag);
    });
    editor.page.deselect_frames();
    Ok(())
}

fn rename(editor: &mut Editor, (first, second): (Name, Option<Name>)) -> Result {
    let (old, Name(new)) = match second {
        Some(new) => (Some(first), new),
        None => (None, first),
    };
    let place = find(editor, old)?;
    if find(editor, Some(Name(new.clone()))).is_ok_and(|other| other != place) {
        return fail(format!("there is a tag “{new}” already"));
    }
    editor.page.edit_properties(|_, meta| meta.tags.get_mut(place).name = new);
    Ok(())
}

fn remove(editor: &mut Editor, name: Option<Name>) -> Result {
    let place = find(editor, name)?;
    editor.page.edit_properties(|_, meta| _ = meta.tags.remove(place));
    Ok(())
}

/// Changes some cels of the current layer.
fn set_cels(
    editor: &mut Editor,
    frames: impl Iterator<Item = usize>,
    set: impl Fn(&mut Cel),
) -> Result {
    let (mut stack, layer) = (editor.page.document().stack.clone(), editor.page.layer());
    editor.page.check_editable(layer)?;
    frames.for_each(|frame| set(&mut stack[CelIndex { frame, layer }]));
    Ok(editor.page.apply_edit(Edit::Redraw(stack))?)
}

fn spread(editor: &mut Editor, range: Option<FrameRange>, links: bool) -> Result {
    let Some(range) = range.or(editor.page.frame_selection()) else {
        return ask(Dialog::Form(if links { "cel link" } else { "cel copy" }));
    };
    let (range, here, stack) =
        (existing(editor, range)?, editor.page.cel(), &editor.page.document().stack);
    let unused = || {
        (0..).find(|&link| {
            stack.frames.iter().all(|frame| frame.cels[here.layer].link != Some(link))
        })
    };
    let new =
        Cel { link: stack[here].link.or_else(unused).filter(|_| links), ..stack[here].clone() };
    let frames =
        range.frames().filter(|&frame| frame != here.frame).chain(links.then_some(here.frame));
    set_cels(editor, frames, |cel| *cel = new.clone())
}

fn unlink(editor: &mut Editor, (): ()) -> Result {
    let (frames, page) = (editor.page.selected_frames().frames(), &editor.page);
    if frames.clone().all(|frame| {
        page.document().stack.linked_with(CelIndex { frame, ..page.cel() }).next().is_none()
    }) {
        return fail("nothing is linked here");
    }
    set_cels(editor, frames, |cel| cel.link = None)
}

#[cfg(test)]
mod tests {
    use crate::codec::{Format, decode, encode};
    use crate::commands::testing::editor;

    #[test]
    fn tags_are_added_renamed_removed_and_saved() {
        let mut editor = editor("1234");
        editor.run("slice 1 1; tag add run 2-4 pingpong; tag add idle; tag rename run walk; tag rename rest; tag add gone 1-2; tag remove gone");
        let saved = decode(&encode(editor.page.document(), Format::ASEPRITE).unwrap().bytes)
            .unwrap()
            .document;
        let tags: Vec<_> = saved
            .meta
            .tags
            .iter()
            .map(|tag| format!("{} {} {}", tag.name, tag.range(), tag.direction))
            .collect();
        assert_eq!(tags, ["rest 1-1 forward", "walk 2-4 pingpong"]);
        assert_eq!(editor.error("tag add far 3-9"), "there is no frame 9; the last is 4");
    }

    #[test]
    fn the_editor_paints_all_linked_cels_and_a_script_only_one() {
        for (policy, expected) in
            [(crate::editor::Policy::INTERACTIVE, "19"), (crate::editor::Policy::SCRIPT, "12")]
        {
            let mut editor = editor("123456");
            editor.set_policy(policy);
            editor
                .run("slice 2 1; cel link 1-2; cel copy 3; color 9; pixel 1 0; frame 2")
                .shows(expected)
                .run("frame 3")
                .shows("12");
            editor
                .run("undo; frame 2")
                .shows("12")
                .run("cel unlink; pixel 0 0; frame 1")
                .shows("12");
        }
    }
}
