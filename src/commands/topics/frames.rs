//! Frames, playing them, and sprite sheets.

use std::path::PathBuf;

use strum::{EnumString, VariantNames};

use super::file::{encode, write_extract, write_out};
use super::guard::{caution, heed};
use super::layers::Nth;
use super::{Command, Counting};
use crate::codec::WriteOptions;
use crate::commands::script::{Force, Last, Switch, keywords};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::paint::sheet;
use crate::picture::{Bitmap, Document, Edit, FrameEdit, Metadata, Place, Size};
use crate::store::gate::{Intent, Output};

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

fn select(editor: &mut Editor, place: Nth) -> Result {
    editor.page.cel.frame =
        place.index(editor.page.cel.frame, editor.page.document().frame_count(), "frame")?;
    editor.playback.animating = false;
    Ok(())
}

/// Makes an edit, and goes to a frame.
fn reorder(editor: &mut Editor, edit: FrameEdit, frame: usize) -> Result {
    editor.page.change(Edit::Frames(edit))?;
    editor.page.cel.frame = frame;
    Ok(())
}

fn add(editor: &mut Editor, (): ()) -> Result {
    let after = editor.page.cel.frame;
    let fill = editor.page.document().see_through().unwrap_or(editor.colors.background);
    reorder(editor, FrameEdit::Add { after, fill }, after + 1)
}

fn duplicate(editor: &mut Editor, (): ()) -> Result {
    let frame = editor.page.cel.frame;
    reorder(editor, FrameEdit::Duplicate(frame), frame + 1)
}

fn delete(editor: &mut Editor, (): ()) -> Result {
    if editor.page.document().frame_count() == 1 {
        return fail("the only frame cannot be deleted");
    }
    Ok(editor.page.change(Edit::Frames(FrameEdit::Remove(editor.page.cel.frame)))?)
}

fn relocate(editor: &mut Editor, place: Nth) -> Result {
    let to = place.index(editor.page.cel.frame, editor.page.document().frame_count(), "frame")?;
    reorder(editor, FrameEdit::Move { from: editor.page.cel.frame, to }, to)
}

fn duration(editor: &mut Editor, (milliseconds, every): (Option<u32>, Option<Every>)) -> Result {
    let Some(milliseconds) = milliseconds else {
        return ask(Dialog::Form("frame duration"));
    };
    if !(1..=65_535).contains(&milliseconds) {
        return fail("a frame lasts from 1 to 65535 milliseconds");
    }
    let now = editor.page.cel.frame;
    let frames = every.map_or(now..now + 1, |_| 0..editor.page.document().frame_count());
    Ok(editor.page.change(Edit::Durations(frames, milliseconds))?)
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
    if sheet::corners(document.size(), cell).is_none() {
        return fail(format!("{} is not a whole number of {cell} cells", document.size()));
    }
    editor.place_floating()?;
    Ok(editor.page.change(Edit::Cut(cell))?)
}

/// A flat picture with the document's palette, and with the metadata that still holds for it.
fn flat(document: &Document, bitmap: Bitmap) -> Result<Document> {
    let mut flat = Document::new(bitmap, document.palette().clone());
    flat.meta = Metadata { tags: Vec::new(), slices: Vec::new(), ..document.meta.clone() };
    flat.apply(Edit::Paint(Place::default()))?;
    Ok(flat)
}

fn export_sheet(
    editor: &mut Editor,
    (force, path, columns): (Force, PathBuf, Option<u32>),
) -> Result {
    let document = &editor.work(&editor.page).settled();
    let frames = (0..document.frame_count()).map(|frame| document.flatten(frame));
    let columns = columns.map_or(usize::MAX, |columns| columns as usize);
    let sheet =
        flat(document, sheet::assemble(frames, document.size(), columns, document.clear_index())?)?;
    write_extract(editor, &force, &path, &sheet, None)
}

fn export_frames(editor: &mut Editor, (force, Last(path)): (Force, Last)) -> Result {
    let document = editor.work(&editor.page).settled();
    let numbered = |frame: usize| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("{:01$}.", frame + 1, document.frame_count().to_string().len()));
        name.push(path.extension().unwrap_or_default());
        path.with_file_name(name)
    };
    let flattened = |frame| flat(&document, document.flatten(frame).into_owned());
    let frames: Vec<Document> =
        (0..document.frame_count()).map(flattened).collect::<Result<_>>()?;
    let output = |(number, frame)| {
        encode(&numbered(number), frame, None, &WriteOptions::default(), Intent::Extract)
    };
    let outputs: Vec<Output> = frames.iter().enumerate().map(output).collect::<Result<_>>()?;
    for output in &outputs {
        heed(editor, &force, output.objection(editor.sources(), caution(editor, &force, &[])))?;
    }
    for (number, output) in outputs.iter().enumerate() {
        // Each file would say the same, so the last speaks for all.
        editor.messages.pop_if(|_| number > 0 && editor.interactive);
        write_out(editor, &Force { given: true, ..force.clone() }, output)?;
    }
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
