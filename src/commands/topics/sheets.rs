//! From sprite sheets to frames, and from frames to what other programs load.

use std::path::{Path, PathBuf};

use strum::{EnumString, VariantNames};

use super::output::{check_for_conflict, encode, write_copy, write_extract};
use super::questions::confirm_loss;
use super::{conditions, defaults};
use crate::codec::atlas::{self, Atlas, JsonFrames, Layout, Source};
use crate::codec::{WriteOptions, cycling};
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::{Factor, Force, TrailingPath, keywords};
use crate::commands::{Command, Result, fail};
use crate::editor::Editor;
use crate::paint::sheet;
use crate::picture::{CelIndex, Document, Edit, Metadata, Size};
use crate::store::gate::{Intent, Output};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "slice",
        help: "Cut a sprite sheet into frames of this size, or of the grid's",
        args: {
            cell_size: Option<Size> => field("Frame size").default_from(defaults::grid_size);
            margin: Option<u8> => field("Margin").default("0");
            spacing: Option<u8> => field("Spacing").default("0");
        },
        run: slice,
        applies_when: |runner| runner.editor.page.document().frame_count() == 1,
        actions: &[action(Group::Frames, 140, "Slice into frames…").with_form()],
    },
    command! {
        name: "export sheet",
        help: "Write a sheet, with the options pack, trim, extrude, merge and json",
        args: {
            force: Force;
            path: PathBuf =>
                field("File").default_from(|editor| defaults::file_name(editor, "-sheet", "png"));
            columns: Option<u32> =>
                field("Columns")
                    .default_from(|editor| editor.page.document().frame_count().to_string());
            padding: Option<u8> => field("Padding").default("0");
            factor: Option<Factor> => field("Scale").default("x1");
            options: Vec<SheetOption> => field("Options");
        },
        run: export_sheet,
        keeps_piece: true,
        actions: &[action(Group::Frames, 150, "Export as a sheet…").with_form()],
    },
    command! {
        name: "export frames",
        help: "Write each frame to its own file: walk.png gives walk1.png, walk2.png and so on",
        args: {
            force: Force;
            path: TrailingPath =>
                field("File").default_from(|editor| defaults::file_name(editor, "-", "png"));
        },
        run: export_frames,
        keeps_piece: true,
        actions: &[action(Group::Frames, 160, "Export as files…").with_form()],
    },
    command! {
        name: "export cycles",
        help: "Write the colour cycles as the frames of an animation",
        args: {
            force: Force;
            path: PathBuf =>
                field("File").default_from(|editor| defaults::file_name(editor, "-cycles", "gif"));
            factor: Option<Factor> => field("Scale").default("x1");
        },
        run: export_cycles,
        keeps_piece: true,
        applies_when: conditions::has_cycles,
        actions: &[action(Group::Cycles, 80, "Export as a GIF…").with_form()],
    },
];

#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum SheetOption {
    /// Lays the frames out as tightly as they go, instead of in columns.
    Pack,
    /// Leaves out the transparent border of each frame.
    Trim,
    /// Repeats the edge of each frame around it.
    Extrude,
    /// Stores frames that are the same only once.
    Merge,
    /// Also writes a JSON file that says where the frames are.
    Json,
}

keywords!(SheetOption);

fn slice(
    editor: &mut Editor,
    cell_size: Option<Size>,
    margin: Option<u8>,
    spacing: Option<u8>,
) -> Result {
    let document = editor.page.document();
    if document.frame_count() > 1 {
        return fail("only a picture of one frame can be sliced");
    }
    let sheet_size = document.size();
    let cell_size = cell_size.unwrap_or(editor.settings.grid);
    let margin = i32::from(margin.unwrap_or(0));
    let spacing = i32::from(spacing.unwrap_or(0));

    let corners = if margin == 0 && spacing == 0 {
        sheet::cell_corners(sheet_size, cell_size).map(Vec::from_iter)
    } else {
        sheet::spaced_cell_corners(sheet_size, cell_size, margin, spacing)
    };
    let Some(corners) = corners else {
        return fail(format!("{sheet_size} is not a whole number of {cell_size} cells"));
    };
    Ok(editor.page.apply_edit(Edit::Cut(cell_size, corners))?)
}

fn export_sheet(
    editor: &mut Editor,
    force: Force,
    path: PathBuf,
    columns: Option<u32>,
    padding: Option<u8>,
    factor: Option<Factor>,
    options: Vec<SheetOption>,
) -> Result {
    let document = editor.document_as_shown();
    if let Some(reason) = atlas::unsupported_blending(&document) {
        if editor.policy().asks_questions && !force.is_given {
            let question = format!("The sheet will look different: {reason}. Export it?");
            return confirm_loss(&force, &question, "export");
        }
        editor.warn(reason);
    }

    let layout = match columns {
        _ if options.contains(&SheetOption::Pack) => Layout::Packed,
        Some(columns) => Layout::Columns(columns as usize),
        None => Layout::Columns(usize::MAX),
    };
    let atlas_options = atlas::Options {
        layout,
        padding: padding.unwrap_or(0).into(),
        scale: factor.map_or(1, |Factor(times)| times),
        trim: options.contains(&SheetOption::Trim),
        extrude: options.contains(&SheetOption::Extrude),
        merge_duplicates: options.contains(&SheetOption::Merge),
        tag: None,
    };
    let sources = [Source { name: String::new(), document }];
    let atlas = Atlas::new(&sources, &atlas_options)?;
    if !options.contains(&SheetOption::Json) {
        return write_extract(editor, &force, &path, &atlas.picture, None);
    }

    let image_name = path.file_name().unwrap_or_default().to_string_lossy();
    let json = atlas.to_json(&image_name, JsonFrames::Object);
    let json_output = Output::from_bytes(&path.with_extension("json"), json, Vec::new());
    check_for_conflict(editor, &force, &json_output)?;
    write_extract(editor, &force, &path, &atlas.picture, None)?;
    write_copy(editor, &force, &json_output)
}

fn export_cycles(
    editor: &mut Editor,
    force: Force,
    path: PathBuf,
    factor: Option<Factor>,
) -> Result {
    let animation = cycling::animation(&editor.document_as_shown(), editor.page.frame())?;
    let scale = factor.map(|Factor(times)| times);
    let options = WriteOptions { scale, ..WriteOptions::default() };
    let output = encode(&path, &animation, None, &options, Intent::Extract)?;
    write_copy(editor, &force, &output)
}

fn export_frames(editor: &mut Editor, force: Force, TrailingPath(path): TrailingPath) -> Result {
    let document = editor.document_as_shown();
    let frame_count = document.frame_count();
    let frames: Vec<Document> =
        (0..frame_count).map(|frame| frame_as_picture(&document, frame)).collect::<Result<_>>()?;

    // All are encoded and asked about first, so that a refusal leaves no half set of files.
    let mut outputs = Vec::new();
    for (frame, picture) in frames.iter().enumerate() {
        let path = numbered_path(&path, frame + 1, frame_count);
        outputs.push(encode(&path, picture, None, &WriteOptions::default(), Intent::Extract)?);
    }
    for output in &outputs {
        check_for_conflict(editor, &force, output)?;
    }

    let force = Force { is_given: true, ..force };
    for (frame, output) in outputs.iter().enumerate() {
        // A person would be told the same of each file, so the last one speaks for all.
        if frame > 0 && editor.policy().gives_feedback {
            editor.messages.pop();
        }
        write_copy(editor, &force, output)?;
    }
    Ok(())
}

/// One frame as a flat picture, with the metadata that still holds for it.
fn frame_as_picture(document: &Document, frame: usize) -> Result<Document> {
    let mut picture =
        Document::new(document.flatten(frame).into_owned(), document.palette().clone());
    picture.meta =
        Metadata { tags: Default::default(), slices: Default::default(), ..document.meta.clone() };
    // Counting the pixels as painted drops the metadata that depended on the old ones.
    picture.apply(Edit::Paint(CelIndex::default()))?;
    Ok(picture)
}

/// The path with a number before its extension, padded with zeros to the length of `highest`.
fn numbered_path(path: &Path, number: usize, highest: usize) -> PathBuf {
    let digits = highest.to_string().len();
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("{number:0digits$}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::{Folder, editor};

    #[test]
    fn a_sheet_is_sliced_and_exported_again() {
        let folder = Folder::new();
        let mut editor = editor("1234 56..");
        assert_eq!(editor.error("slice 3 1"), "4×2 is not a whole number of 3×1 cells");

        editor.run("slice 2 1");
        editor.run(&folder.expand("export sheet @/row.pcx; export sheet @/grid.pcx 2"));
        editor.run(&folder.expand("export frames @/frame.pcx"));
        editor.run(&folder.expand("open @/row.pcx")).shows("123456");
        editor.run(&folder.expand("open @/grid.pcx")).shows("1234 56..");
        editor.run(&folder.expand("open @/frame3.pcx")).shows("56");
    }

    #[test]
    fn a_sheet_may_have_a_margin_and_spacing() {
        editor("99999 91929 99999").run("slice 1 1 1 1; frame 2").shows("2");
    }

    #[test]
    fn cycles_become_frames_that_loop() {
        let folder = Folder::new();
        let mut editor = editor("1245");
        editor.run("cycle add 1-3 10; cycle add 4-5 10");
        editor.run(&folder.expand("export cycles @/a.gif; open @/a.gif"));
        assert_eq!(editor.page.document().frame_count(), 6);
        editor.run("frame 2").shows("3154");
    }
}
