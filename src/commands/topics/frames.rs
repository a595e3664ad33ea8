//! Frames, playing them, and sprite sheets.

use std::path::PathBuf;
use std::sync::Arc;

use strum::{EnumString, VariantNames};

use super::file::write_copy;
use super::guard::protect_file;
use super::layers::{Place, shift};
use super::{Command, Counting};
use crate::codec::WriteOptions;
use crate::commands::script::{Force, Last, Switch, keywords};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::paint::sheet;
use crate::picture::{Bitmap, Cel, Document, Frame, Size, Stack};

pub const COMMANDS: &[Command] = &[
    command!("frame", "N|+N|-N", "Go to a frame, counted from 1", select).takes_count(),
    command!("frame add", "", "Add a blank frame after this one", add).repeats(),
    command!(
        "frame duplicate",
        "",
        "Add a copy of this frame after it",
        |editor: &mut Editor, ()| insert(editor, current(editor).clone())
    )
    .repeats(),
    command!("frame delete", "", "Delete this frame", delete).repeats(),
    command!("frame move", "N|+N|-N", "Move this frame in time", relocate).repeats(),
    command!(
        "frame duration",
        "[MILLISECONDS] [all]",
        "Set how long this frame, or every frame, shows",
        duration
    )
    .takes_count(),
    command!("frame play", "[on|off]", "Play the frames", play),
    command!(
        "onion",
        "[on|off]",
        "Show the frames before and after, faintly, where this one is clear",
        |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.playback.onion)
    ),
    command!(
        "slice",
        "[W H]",
        "Cut a sprite sheet into frames of this size, or of the grid's",
        slice
    ),
    command!(
        "export sheet",
        "FILE [COLUMNS]",
        "Write all frames side by side, or in rows of COLUMNS",
        export_sheet
    ),
    command!(
        "export frames",
        "FILE",
        "Write each frame to its own file: walk.png gives walk1.png, walk2.png and so on",
        export_frames
    ),
];

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Every {
    All,
}

keywords!(Every);

fn current(editor: &Editor) -> &Frame {
    &editor.page.document().stack.frames[editor.page.cel.frame]
}

fn select(editor: &mut Editor, place: Place) -> Result {
    editor.page.cel.frame =
        place.index(editor.page.cel.frame, editor.page.document().frame_count(), "frame")?;
    editor.playback.animating = false;
    Ok(())
}

fn insert(editor: &mut Editor, frame: Frame) -> Result {
    Ok(editor.page.restack(|stack, now| {
        stack.frames.insert(now.frame + 1, frame);
        Cel { frame: now.frame + 1, ..now }
    })?)
}

fn add(editor: &mut Editor, (): ()) -> Result {
    let document = editor.page.document();
    Stack::check(document.size(), document.frame_count() + 1, document.layer_count())?;
    let blank = Arc::new(Bitmap::new(
        document.size(),
        document.see_through().unwrap_or(editor.colors.background),
    ));
    insert(
        editor,
        Frame {
            milliseconds: current(editor).milliseconds,
            ..Frame::new(vec![blank; document.layer_count()])
        },
    )
}

fn delete(editor: &mut Editor, (): ()) -> Result {
    if editor.page.document().frame_count() == 1 {
        return fail("the only frame cannot be deleted");
    }
    Ok(editor.page.restack(|stack, now| {
        stack.frames.remove(now.frame);
        now
    })?)
}

fn relocate(editor: &mut Editor, place: Place) -> Result {
    let to = place.index(editor.page.cel.frame, editor.page.document().frame_count(), "frame")?;
    Ok(editor.page.restack(|stack, now| {
        shift(&mut stack.frames, now.frame, to);
        Cel { frame: to, ..now }
    })?)
}

fn duration(editor: &mut Editor, (milliseconds, every): (Option<u32>, Option<Every>)) -> Result {
    let Some(milliseconds) = milliseconds else {
        return ask(Dialog::CommandLine("frame duration ".into()));
    };
    if !(1..=65_535).contains(&milliseconds) {
        return fail("a frame lasts from 1 to 65535 milliseconds");
    }
    Ok(editor.page.restack(|stack, now| {
        let frames = if every.is_some() {
            &mut stack.frames[..]
        } else {
            &mut stack.frames[now.frame..=now.frame]
        };
        frames.iter_mut().for_each(|frame| frame.milliseconds = milliseconds);
        now
    })?)
}

fn play(editor: &mut Editor, switch: Switch) -> Result {
    if switch.applied_to(editor.playback.animating) && editor.page.document().frame_count() == 1 {
        return fail("there is only one frame");
    }
    switch.apply(&mut editor.playback.animating)
}

fn slice(editor: &mut Editor, cell: Option<Size>) -> Result {
    let (document, cell) = (editor.page.document(), cell.unwrap_or(editor.kit.grid));
    if document.frame_count() > 1 {
        return fail("only a picture of one frame can be sliced");
    }
    let Some(corners) = sheet::corners(document.size(), cell) else {
        return fail(format!("{} is not a whole number of {cell} cells", document.size()));
    };
    Stack::check(cell, corners.len(), document.layer_count())?;
    let cut = |corner| {
        Frame::new(
            current(editor)
                .cels
                .iter()
                .map(|bitmap| Arc::new(bitmap.window(corner, cell, 0)))
                .collect(),
        )
    };
    let mut frames: Vec<Frame> = corners.map(cut).collect();
    // The last row of a sheet is seldom full.
    let is_blank = |frame: &Frame| {
        frame
            .cels
            .iter()
            .all(|bitmap| bitmap.pixels().iter().all(|&index| index == document.clear_index()))
    };
    frames.truncate(frames.iter().rposition(|frame| !is_blank(frame)).map_or(1, |last| last + 1));
    editor.page.set_stack(Stack { layers: document.stack.layers.clone(), frames });
    Ok(())
}

/// A flat picture with the document's palette and metadata.
fn flat(document: &Document, bitmap: Bitmap) -> Document {
    Document { meta: document.meta.clone(), ..Document::new(bitmap, document.palette().clone()) }
}

fn export_sheet(
    editor: &mut Editor,
    (force, path, columns): (Force, PathBuf, Option<u32>),
) -> Result {
    let document = editor.page.document();
    let frames = (0..document.frame_count()).map(|frame| document.flatten(frame));
    let columns = columns.map_or(usize::MAX, |columns| columns as usize);
    let sheet =
        flat(document, sheet::assemble(frames, document.size(), columns, document.clear_index())?);
    write_copy(editor, &force, &path, &sheet, None, &WriteOptions::default())
}

fn export_frames(editor: &mut Editor, (force, Last(path)): (Force, Last)) -> Result {
    let document = editor.page.document().clone();
    let numbered = |frame: usize| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("{:01$}.", frame + 1, document.frame_count().to_string().len()));
        name.push(path.extension().unwrap_or_default());
        path.with_file_name(name)
    };
    let paths: Vec<PathBuf> = (0..document.frame_count()).map(numbered).collect();
    paths.iter().try_for_each(|path| protect_file(editor, &force, path, false))?;
    for (frame, path) in paths.iter().enumerate() {
        // Each file would say the same, so the last speaks for all.
        editor.messages.pop_if(|_| frame > 0 && editor.interactive);
        write_copy(
            editor,
            &Force { given: true, ..force.clone() },
            path,
            &flat(&document, document.flatten(frame).into_owned()),
            None,
            &WriteOptions::default(),
        )?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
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
        assert_eq!(editor.page.cel.frame, 1);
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
    fn a_sheet_is_sliced_and_exported_again() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path().display();
        let mut editor = editor("1234 56..");
        assert_eq!(editor.error("slice 3 1"), "4×2 is not a whole number of 3×1 cells");
        editor.run(&format!("slice 2 1; export sheet {folder}/s.pcx; export sheet {folder}/t.pcx 2; export frames {folder}/f.pcx"));
        for (name, art) in [("s", "123456"), ("t", "1234 56.."), ("f3", "56")] {
            editor.run(&format!("open {folder}/{name}.pcx")).shows(art);
        }
    }
}
