//! From sheets to frames, and from frames to what other programs load.

use std::path::PathBuf;

use strum::{EnumString, VariantNames};

use super::file::{Factor, encode, write_extract, write_out};
use super::guard::{caution, confirm_loss, prompt_on_conflict};
use super::{Command, Counting};
use crate::codec::atlas::{self, Atlas, Layout, Source};
use crate::codec::{WriteOptions, cycling};
use crate::commands::script::{Force, Last, keywords};
use crate::commands::{Result, fail};
use crate::editor::Editor;
use crate::paint::sheet;
use crate::picture::{Bitmap, CelIndex, Document, Edit, Metadata, Size};
use crate::store::gate::{Intent, Output};

pub const COMMANDS: &[Command] = &[
    command!(
        "slice",
        "[W H] [MARGIN] [SPACING]",
        "Cut a sprite sheet into frames of this size, or of the grid's",
        slice
    ),
    command!(
        "export sheet",
        "FILE [COLUMNS] [PADDING] [xN] [pack] [trim] [extrude] [merge] [json]",
        "Write a sheet, with the options pack, trim, extrude, merge and json",
        export_sheet
    )
    .keeps_piece(),
    command!(
        "export frames",
        "FILE",
        "Write each frame to its own file: walk.png gives walk1.png, walk2.png and so on",
        export_frames
    )
    .keeps_piece(),
    command!(
        "export cycles",
        "FILE [xN]",
        "Write the colour cycles as the frames of an animation",
        export_cycles
    )
    .keeps_piece(),
];

#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Extra {
    Pack,
    Trim,
    Extrude,
    Merge,
    Json,
}

keywords!(Extra);

fn slice(
    editor: &mut Editor,
    (cell, margin, spacing): (Option<Size>, Option<u8>, Option<u8>),
) -> Result {
    let (document, cell) = (editor.page.document(), cell.unwrap_or(editor.settings.grid));
    if document.frame_count() > 1 {
        return fail("only a picture of one frame can be sliced");
    }
    let corners = match (margin.unwrap_or(0), spacing.unwrap_or(0)) {
        (0, 0) => sheet::cell_corners(document.size(), cell).map(Vec::from_iter),
        (margin, spacing) => {
            sheet::spaced_cell_corners(document.size(), cell, margin.into(), spacing.into())
        }
    };
    let Some(corners) = corners else {
        return fail(format!("{} is not a whole number of {cell} cells", document.size()));
    };
    Ok(editor.page.apply_edit(Edit::Cut(cell, corners))?)
}

type Settings = (Option<u32>, Option<u8>, Option<Factor>, Vec<Extra>);

fn export_sheet(
    editor: &mut Editor,
    (force, path, (columns, padding, factor, extras)): (Force, PathBuf, Settings),
) -> Result {
    let sources = [Source { name: String::new(), document: editor.document_as_shown() }];
    if let Some(reason) = atlas::unsupported_blending(&sources[0].document) {
        if editor.policy().asks_questions && !force.given {
            return confirm_loss(
                &force,
                format!("The sheet will look different: {reason}. Export it?"),
                "export",
            );
        }
        editor.warn(reason);
    }
    let has = |extra| extras.contains(&extra);
    let layout = if has(Extra::Pack) {
        Layout::Packed
    } else {
        Layout::Columns(columns.map_or(usize::MAX, |columns| columns as usize))
    };
    let options = atlas::Options {
        layout,
        padding: padding.unwrap_or(0).into(),
        scale: factor.map_or(1, |Factor(factor)| factor),
        trim: has(Extra::Trim),
        extrude: has(Extra::Extrude),
        merge_duplicates: has(Extra::Merge),
        tag: None,
    };
    let atlas = Atlas::new(&sources, &options)?;
    let data = has(Extra::Json).then(|| {
        Output::from_bytes(
            &path.with_extension("json"),
            atlas.to_json(&path.file_name().unwrap_or_default().to_string_lossy(), false),
            Vec::new(),
        )
    });
    prompt_on_conflict(
        editor,
        &force,
        data.as_ref()
            .and_then(|data| data.conflict(editor.sources(), caution(editor, &force, &[]))),
    )?;
    write_extract(editor, &force, &path, &atlas.picture, None)?;
    data.map_or(Ok(()), |data| write_out(editor, &force, &data))
}

fn export_cycles(
    editor: &mut Editor,
    (force, path, factor): (Force, PathBuf, Option<Factor>),
) -> Result {
    let animation = cycling::animation(&editor.document_as_shown(), editor.page.frame())?;
    let options =
        WriteOptions { scale: factor.map(|Factor(factor)| factor), ..WriteOptions::default() };
    write_out(editor, &force, &encode(&path, &animation, None, &options, Intent::Extract)?)
}

/// A flat picture with the document's palette, and with the metadata that still holds for it.
fn flat(document: &Document, bitmap: Bitmap) -> Result<Document> {
    let mut flat = Document::new(bitmap, document.palette().clone());
    flat.meta =
        Metadata { tags: Default::default(), slices: Default::default(), ..document.meta.clone() };
    flat.apply(Edit::Paint(CelIndex::default()))?;
    Ok(flat)
}

fn export_frames(editor: &mut Editor, (force, Last(path)): (Force, Last)) -> Result {
    let document = editor.document_as_shown();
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
        prompt_on_conflict(
            editor,
            &force,
            output.conflict(editor.sources(), caution(editor, &force, &[])),
        )?;
    }
    for (number, output) in outputs.iter().enumerate() {
        // Each file would say the same, so the last speaks for all.
        if number > 0 && editor.policy().gives_feedback {
            editor.messages.pop();
        }
        write_out(editor, &Force { given: true, ..force.clone() }, output)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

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

    #[test]
    fn a_sheet_may_have_a_margin_and_spacing() {
        editor("99999 91929 99999").run("slice 1 1 1 1; frame 2").shows("2");
    }

    #[test]
    fn cycles_become_frames_that_loop() {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = editor("1245");
        editor.run(&format!(
            "cycle add 1-3 10; cycle add 4-5 10; export cycles {0}/a.gif; open {0}/a.gif",
            folder.path().display()
        ));
        assert_eq!(editor.page.document().frame_count(), 6);
        editor.run("frame 2").shows("3154");
    }
}
