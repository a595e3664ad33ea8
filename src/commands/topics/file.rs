//! Opening, saving and quitting.

use std::path::{Path, PathBuf};

use super::defaults;
use super::output::{check_writable, encode, report_written, write_copy};
use super::questions::{
    ask_to_save, command_to_save, overwrite_policy, prompt_on_conflict, protect_changes,
};
use super::recover::offer_unsaved_work;
use crate::codec::{BitLayout, Feature, Format, ReadOptions, WriteOptions};
use crate::color::dither::Dither;
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::{Factor, Force, Text, TrailingPath, keywords, quote_path};
use crate::commands::{Command, Dialog, Request, Result, Runner, ask, fail};
use crate::editor::{Editor, Page};
use crate::picture::Size;
use crate::store::gate::{Intent, Output};
use crate::store::{self, File};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "write",
        help: "Save; with FILE, under that name and in the format of its extension",
        args: {
            force: Force;
            path: Option<TrailingPath> => field("File");
        },
        run: write,
        aliases: &["w"],
        actions: &[action(Group::File, 40, "Save")],
    },
    command! {
        name: "export",
        help: "Export a copy; xN enlarges it, the bits per pixel can be chosen, and the picture \
               keeps its name",
        args: {
            force: Force;
            path: PathBuf => field("File").default_from(export_file_name);
            factor: Option<Factor> => field("Scale").default("x1");
            layout: Option<BitLayout> => field("Bits");
            format: Option<Format> => field("Format");
        },
        run: export,
        keeps_piece: true,
        actions: &[action(Group::File, 70, "Export a copy…").with_form()],
    },
    command! {
        name: "save-as",
        help: "Choose a name and save; the suggested format is the one that stores the most",
        args: {
            format: Option<Format> => field("Format");
        },
        run: save_as,
        keeps_piece: true,
        actions: &[action(Group::File, 50, "Save as…")],
    },
    command! {
        name: "open",
        help: "Open a picture; in the editor, a missing file starts a new one",
        args: {
            force: Force;
            path: Option<TrailingPath> => field("File");
        },
        run: open,
        aliases: &["e"],
        keeps_piece: true,
        actions: &[action(Group::File, 30, "Open…")],
    },
    command! {
        name: "photo",
        help: "Open a photograph scaled and cropped to fit a size, with or without dithering",
        args: {
            force: Force;
            path: PathBuf => field("File").default("photo.jpg");
            size: Size => field("Fit to").default_from(defaults::picture_size);
            dither: Option<Dither> => field("Dither").default("floyd-steinberg");
        },
        run: open_photo,
        keeps_piece: true,
        actions: &[action(Group::File, 80, "Open a photo to fit…").with_form()],
    },
    command! {
        name: "revert",
        help: "Read the file again, as one undo step; `open!` alone does the same",
        run: revert,
        applies_when: |runner| saved_file(&runner.editor.page).is_some(),
        actions: &[action(Group::File, 60, "Revert")],
    },
    command! {
        name: "quit",
        help: "Quit; `quit!` drops unsaved changes",
        args: {
            force: Force;
        },
        run: quit,
        aliases: &["q"],
        keeps_piece: true,
        actions: &[action(Group::File, 170, "Quit")],
    },
    command! {
        name: "wq",
        help: "Save and quit",
        args: {
            force: Force;
            path: Option<TrailingPath> => field("File");
        },
        run: write_and_quit,
    },
    command! {
        name: "comment",
        help: "Set the picture's comment; `comment \"\"` removes it",
        args: {
            text: Option<Text> =>
                field("Comment").placeholder("TEXT").default_from(current_comment);
        },
        run: set_comment,
        keeps_piece: true,
        actions: &[action(Group::File, 100, "Comment…")],
    },
];

keywords!(BitLayout);

fn write(editor: &mut Editor, force: Force, path: Option<TrailingPath>) -> Result {
    let path = match (path, reopenable_file(&editor.page)) {
        (Some(TrailingPath(path)), _) => path,
        (None, Some(file)) => file.path.clone(),
        (None, None) if editor.policy().asks_questions => return save_as(editor, None),
        (None, None) => return fail("the picture has no file name yet; use `write FILE`"),
    };
    let format = format_to_save_in(&editor.page, &path)?;
    check_writable(editor, &path)?;

    let options = editor.write_options();
    let output = Output::picture(&path, editor.page.document(), format, &options, Intent::Save)?;
    let accepted = editor.page.accepted_losses(&path, &output.lost);
    let conflict = output.write(editor.sources(), overwrite_policy(editor, &force, &accepted))?;
    prompt_on_conflict(editor, &force, conflict)?;

    let Output { lost, mut warnings, .. } = output;
    editor.note_saved(&path, format, &lost);
    let page = &editor.page;
    if editor.policy().gives_feedback && page.is_modified() {
        let unsaved = Feature::list(page.unsaved_features());
        let better_format = page.format_keeping(page.unsaved_features());
        warnings
            .push(format!("the work stays unsaved without {unsaved}, which {better_format} keeps"));
    }
    report_written(editor, &path, &warnings);
    Ok(())
}

/// The page's file, unless it is in a format that cannot be opened again as the same picture.
fn reopenable_file(page: &Page) -> Option<&File> {
    page.file().filter(|file| file.format.is_none_or(|format| format.capabilities().can_reopen))
}

/// The format for saving a page under a name. Its own file keeps its format, whatever its name
/// says.
fn format_to_save_in(page: &Page, path: &Path) -> Result<Format> {
    let own_file = reopenable_file(page);
    let own_format = own_file.and_then(|file| file.format);
    let is_own_file = own_file.is_some_and(|file| file.is_at(path));
    match own_format {
        Some(format) if is_own_file => Ok(format),
        _ => Ok(store::format_for(path, own_format)?),
    }
}

fn save_as(editor: &mut Editor, format: Option<Format>) -> Result {
    let page = &editor.page;
    let format = format.unwrap_or_else(|| page.format_keeping(page.unsaved_features()));
    ask(Dialog::SaveAs(format))
}

fn export(
    editor: &mut Editor,
    force: Force,
    path: PathBuf,
    factor: Option<Factor>,
    layout: Option<BitLayout>,
    format: Option<Format>,
) -> Result {
    let scale = factor.map(|Factor(times)| times);
    let options = WriteOptions { scale, layout, ..editor.write_options() };
    let document = editor.document_as_shown();
    let output = encode(&path, &document, format, &options, Intent::Copy)?;
    write_copy(editor, &force, &output)?;
    editor.page.last_export = Some(path);
    Ok(())
}

/// The name that was last exported to, or else a PNG, or for an animation a GIF.
fn export_file_name(editor: &Editor) -> String {
    if let Some(path) = &editor.page.last_export {
        return path.to_string_lossy().into_owned();
    }
    let extension = if editor.page.document().frame_count() > 1 { "gif" } else { "png" };
    defaults::file_name(editor, "", extension)
}

fn open(editor: &mut Editor, force: Force, path: Option<TrailingPath>) -> Result {
    let path = match path {
        Some(TrailingPath(path)) => path,
        None if force.is_given => return revert(editor),
        None => return ask(Dialog::Browse { title: "Open from", command: "open" }),
    };
    editor.check_readable(&path)?;
    protect_changes(editor, &force)?;

    let options = ReadOptions::default();
    let page = if editor.policy().starts_missing_files {
        Page::open_or_start(&path, || Page::blank(Size::MCGA), &options)?
    } else {
        Page::open(&path, &options)?
    };
    let is_new = page.file().is_some_and(|file| file.stamp.is_none());
    editor.show(page);
    if is_new && editor.messages.is_empty() {
        editor.say(format!("{} is a new picture", store::display_path(&path)));
    }
    if editor.policy().asks_questions {
        return offer_unsaved_work(editor);
    }
    Ok(())
}

fn open_photo(
    editor: &mut Editor,
    force: Force,
    path: PathBuf,
    size: Size,
    dither: Option<Dither>,
) -> Result {
    let dither = dither.unwrap_or_default();
    let options = ReadOptions { fit: Some(size), dither, ..ReadOptions::default() };
    open_with_options(editor, &force, &path, &options)
}

/// Replaces the picture with a file that needs options to be read.
pub fn open_with_options(
    editor: &mut Editor,
    force: &Force,
    path: &Path,
    options: &ReadOptions,
) -> Result {
    editor.check_readable(path)?;
    protect_changes(editor, force)?;
    editor.show(Page::open(path, options)?);
    Ok(())
}

/// The page's file, if it was on disk when the editor last looked or is there now.
fn saved_file(page: &Page) -> Option<&File> {
    page.file().filter(|file| file.stamp.is_some() || file.path.exists())
}

fn revert(editor: &mut Editor) -> Result {
    let Some(file) = saved_file(&editor.page).cloned() else {
        return fail("the picture has never been saved");
    };
    editor.check_readable(&file.path)?;
    // `open!` leads here too, and the runner does not settle a floating piece for that.
    editor.settle_piece();
    editor.cancel_pending();
    editor.page.reload(&file)?;
    let name = editor.page.name();
    editor.remark(format!("Back to {name} as it was saved; undo brings the changes back"));
    Ok(())
}

fn quit(runner: &mut Runner, force: Force) -> Result {
    protect_other_page(&runner.editor, &force)?;
    protect_changes(&runner.editor, &force)?;
    runner.requests.push(Request::Quit);
    Ok(())
}

/// Offers to save the page that is not shown before quitting. Each answer saves one page and then
/// quits again, which asks about whatever is still unsaved.
fn protect_other_page(editor: &Editor, force: &Force) -> Result {
    let Some(other) = editor.other_page() else { return Ok(()) };
    if force.is_given || !editor.policy().asks_questions || !other.is_modified() {
        return Ok(());
    }
    if editor.is_unsaved(&editor.page) {
        let question = "Both pages have unsaved changes. Save them?".to_owned();
        let save_line = format!("{}; quit", command_to_save(&editor.page));
        ask_to_save(question, save_line, "quit!".into())
    } else {
        let question =
            format!("{}, on the other page, has unsaved changes. Save them?", other.name());
        let save_line = format!("spare; {}; quit", command_to_save(other));
        ask_to_save(question, save_line, "quit!".into())
    }
}

/// This runs two commands, so that quitting still follows if saving has a question to ask.
fn write_and_quit(runner: &mut Runner, force: Force, path: Option<TrailingPath>) -> Result {
    let write = if force.is_given { "write!" } else { "write" };
    let path = path.map(|TrailingPath(path)| quote_path(&path)).unwrap_or_default();
    runner.execute(&format!("{write} {path}; quit"))
}

fn current_comment(editor: &Editor) -> String {
    editor.page.document().comment().to_owned()
}

fn set_comment(editor: &mut Editor, text: Option<Text>) -> Result {
    let Some(Text(text)) = text else { return ask(Dialog::Form("comment")) };
    editor.page.edit_properties(|_, meta| meta.comment = text);
    Ok(())
}
