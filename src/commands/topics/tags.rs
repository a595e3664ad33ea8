//! Tags, which name runs of frames, and the cels that frames share.

use super::defaults;
use super::frames::check_frames_exist;
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::{IfFollowed, Name, keywords};
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::{Editor, Page};
use crate::picture::{self, Cel, CelIndex, Edit, FrameRange, Metadata, OpaqueChunks, Stack, Tag};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "tag",
        help: "Select a tag's frames",
        args: {
            name: Name => field("Name");
        },
        run: select_tag,
    },
    command! {
        name: "tag add",
        help: "Name some frames, or the selected ones; a tag of that name is changed",
        args: {
            name: Name => field("Name").default("walk");
            range: Option<FrameRange> => field("Frames").default_from(defaults::selected_frames);
            direction: Option<picture::Direction> => field("Direction").default("forward");
        },
        run: add,
        keeps_piece: true,
        actions: &[action(Group::Frames, 110, "Tag selected…").with_form()],
    },
    command! {
        name: "tag rename",
        help: "Rename a tag, or the current one",
        args: {
            old_name: IfFollowed<Name> => field("Tag").placeholder("OLD").default_from(current_tag_name);
            new_name: Name => field("New name").placeholder("NEW").default_from(current_tag_name);
        },
        run: rename,
        keeps_piece: true,
        applies_when: |runner| !runner.editor.page.document().meta.tags.is_empty(),
        actions: &[action(Group::Frames, 120, "Rename the tag…").with_form()],
    },
    command! {
        name: "tag remove",
        help: "Remove a tag, or the current one; its frames stay",
        args: {
            name: Option<Name> => field("Name");
        },
        run: remove,
        keeps_piece: true,
        applies_when: |runner| runner.editor.page.current_tag().is_some(),
        actions: &[action(Group::Frames, 130, "Remove the tag")],
    },
    command! {
        name: "cel copy",
        help: "Copy this cel to other frames, or to the selected ones",
        args: {
            range: Option<FrameRange> => field("Frames").default_from(all_frames);
        },
        run: copy_cel,
        actions: &[action(Group::Layers, 120, "Copy the cel to…")],
    },
    command! {
        name: "cel link",
        help: "Make this cel and those of other frames one image",
        args: {
            range: Option<FrameRange> => field("Frames").default_from(all_frames);
        },
        run: link_cels,
        actions: &[action(Group::Layers, 130, "Link the cel with…")],
    },
    command! {
        name: "cel unlink",
        help: "Give this cel, or the selected ones, pixels of their own",
        run: unlink_cels,
        applies_when: |runner| has_linked_cel(&runner.editor.page),
        actions: &[action(Group::Layers, 140, "Unlink the cel")],
    },
];

keywords!(picture::Direction);

/// The position of the tag with a name, or without a name, of the current one.
fn find_tag(page: &Page, name: Option<Name>) -> Result<usize> {
    let tags = &page.document().meta.tags;
    if let Some(Name(name)) = name {
        let Some(position) = tags.position_of(&name) else {
            return fail(format!("there is no tag “{name}”"));
        };
        return Ok(position);
    }
    let current = page.current_tag();
    let Some(position) = tags.iter().position(|tag| Some(tag) == current) else {
        return fail("this frame has no tag");
    };
    Ok(position)
}

fn current_tag_name(editor: &Editor) -> String {
    editor.page.current_tag().map(|tag| tag.name.clone()).unwrap_or_default()
}

fn select_tag(editor: &mut Editor, name: Name) -> Result {
    let page = &mut editor.page;
    let position = find_tag(page, Some(name))?;
    let range = page.document().meta.tags[position].range();
    page.go_to_frame(range.first);
    page.select_frames(range);
    Ok(())
}

fn add(
    editor: &mut Editor,
    Name(name): Name,
    range: Option<FrameRange>,
    direction: Option<picture::Direction>,
) -> Result {
    let page = &mut editor.page;
    let range = range.unwrap_or(page.selected_frames());
    check_frames_exist(page, range)?;
    let tags = &page.document().meta.tags;
    let existing = tags.position_of(&name);
    if existing.is_none() {
        Metadata::check_tag_count(tags.len() + 1)?;
    }

    let FrameRange { first, last } = range;
    page.edit_properties(|_, meta| {
        let mut tag = match existing {
            Some(position) => Tag { first, last, ..meta.tags.remove(position) },
            None => Tag {
                name,
                first,
                last,
                direction: picture::Direction::Forward,
                repeats: 0,
                opaque_chunks: OpaqueChunks::default(),
            },
        };
        if let Some(direction) = direction {
            tag.direction = direction;
        }
        // Tags are kept in the order of their first frames.
        let position = meta.tags.partition_point(|other| other.first <= first);
        meta.tags.insert(position, tag);
    });
    page.deselect_frames();
    Ok(())
}

/// A single name is the new one, for the current tag.
fn rename(
    editor: &mut Editor,
    IfFollowed(old_name): IfFollowed<Name>,
    Name(new_name): Name,
) -> Result {
    let page = &mut editor.page;
    let position = find_tag(page, old_name)?;
    let namesake = page.document().meta.tags.position_of(&new_name);
    if namesake.is_some_and(|other| other != position) {
        return fail(format!("there is a tag “{new_name}” already"));
    }
    page.edit_properties(|_, meta| meta.tags.get_mut(position).name = new_name);
    Ok(())
}

fn remove(editor: &mut Editor, name: Option<Name>) -> Result {
    let position = find_tag(&editor.page, name)?;
    editor.page.edit_properties(|_, meta| {
        meta.tags.remove(position);
    });
    Ok(())
}

fn all_frames(editor: &Editor) -> String {
    format!("1-{}", editor.page.document().frame_count())
}

/// The frames to copy or link a cel to: those given, or else the selected ones. With neither, the
/// command's form asks for them.
fn target_frames(
    page: &Page,
    given: Option<FrameRange>,
    command: &'static str,
) -> Result<FrameRange> {
    let Some(range) = given.or(page.frame_selection()) else { return ask(Dialog::Form(command)) };
    check_frames_exist(page, range)?;
    Ok(range)
}

/// Changes the current layer's cel in each of some frames.
fn edit_cels(
    page: &mut Page,
    frames: impl Iterator<Item = usize>,
    edit: impl Fn(&mut Cel),
) -> Result {
    let layer = page.layer();
    page.check_editable(layer)?;
    let mut stack = page.document().stack.clone();
    for frame in frames {
        edit(&mut stack[CelIndex { frame, layer }]);
    }
    Ok(page.apply_edit(Edit::Redraw(stack))?)
}

fn copy_cel(editor: &mut Editor, range: Option<FrameRange>) -> Result {
    let page = &mut editor.page;
    let range = target_frames(page, range, "cel copy")?;
    let source = page.cel();
    let copy = Cel { link: None, ..page.document().stack[source].clone() };
    let other_frames = range.frames().filter(|&frame| frame != source.frame);
    edit_cels(page, other_frames, |cel| *cel = copy.clone())
}

fn link_cels(editor: &mut Editor, range: Option<FrameRange>) -> Result {
    let page = &mut editor.page;
    let range = target_frames(page, range, "cel link")?;
    let source = page.cel();
    let stack = &page.document().stack;
    let link = stack[source].link.or_else(|| unused_link(stack, source.layer));
    let linked = Cel { link, ..stack[source].clone() };
    // The source is linked too, even if it lies outside the range.
    edit_cels(page, range.frames().chain([source.frame]), |cel| *cel = linked.clone())
}

/// The lowest link number that no cel of a layer has.
fn unused_link(stack: &Stack, layer: usize) -> Option<u32> {
    (0..).find(|&link| stack.frames.iter().all(|frame| frame.cels[layer].link != Some(link)))
}

/// Whether the current layer's cel is linked to another, in any of the selected frames.
fn has_linked_cel(page: &Page) -> bool {
    let stack = &page.document().stack;
    let is_linked = |frame| stack.linked_with(CelIndex { frame, ..page.cel() }).next().is_some();
    page.selected_frames().frames().any(is_linked)
}

fn unlink_cels(editor: &mut Editor) -> Result {
    let page = &mut editor.page;
    if !has_linked_cel(page) {
        return fail("nothing is linked here");
    }
    edit_cels(page, page.selected_frames().frames(), |cel| cel.link = None)
}

#[cfg(test)]
mod tests {
    use crate::codec::{Format, decode, encode};
    use crate::commands::testing::editor;
    use crate::editor::Policy;
    use crate::picture::Tag;

    #[test]
    fn tags_are_added_renamed_removed_and_saved() {
        let mut editor = editor("1234");
        editor.run("slice 1 1; tag add run 2-4 pingpong; tag add idle");
        editor.run("tag rename run walk; tag rename rest");
        editor.run("tag add gone 1-2; tag remove gone");

        let file = encode(editor.page.document(), Format::ASEPRITE).unwrap().bytes;
        let saved = decode(&file).unwrap().document;
        let describe = |tag: &Tag| format!("{} {} {}", tag.name, tag.range(), tag.direction);
        let tags: Vec<String> = saved.meta.tags.iter().map(describe).collect();
        assert_eq!(tags, ["rest 1-1 forward", "walk 2-4 pingpong"]);
        assert_eq!(editor.error("tag add far 3-9"), "there is no frame 9; the last is 4");
    }

    #[test]
    fn the_editor_paints_all_linked_cels_and_a_script_only_one() {
        for (policy, linked_frame) in [(Policy::INTERACTIVE, "19"), (Policy::SCRIPT, "12")] {
            let mut editor = editor("123456");
            editor.set_policy(policy);
            editor.run("slice 2 1; cel link 1-2; cel copy 3; color 9; pixel 1 0");
            editor.run("frame 2").shows(linked_frame);
            editor.run("frame 3").shows("12");

            editor.run("undo; frame 2").shows("12");
            editor.run("cel unlink; pixel 0 0; frame 1").shows("12");
        }
    }
}
