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
        help: "Export a copy; it can be enlarged N times or have fewer bits per pixel, and the \
               picture keeps its name",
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

/// The format for saving a page under a name. Its own file keeps its format, whatever its name says.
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

#[cfg(test)]
mod tests {
    use crate::commands::script::quote_path;
    use crate::commands::testing::editor;
    use crate::commands::{Dialog, Runner, Stop};

    #[test]
    fn undo_and_redo_know_the_saved_state() {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = editor("..");
        editor.run(&format!("pixel 0 0; w {}/my art.pcx", folder.path().display()));
        assert_eq!((editor.page.name(), editor.page.is_modified()), ("my art.pcx".into(), false));
        assert!(editor.run("undo").page.is_modified());
        assert!(!editor.run("redo").page.is_modified());
        editor.run("new 1 1").run(&format!("e {}/my art.pcx", folder.path().display())).shows("1.");
    }

    #[test]
    fn a_palette_file_saves_new_colours_but_not_paint() {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = editor(".");
        editor.run(&format!("palette save {0}/a.gpl; open {0}/a.gpl", folder.path().display()));
        assert!(!editor.run("dac 1 2 3 4; palette sort hue; w").page.is_modified());
        assert!(editor.run("pixel 3 0; w!").page.is_modified());
    }

    #[test]
    fn saving_before_quitting_asks_for_a_file_that_holds_the_frames() {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = editor(".");
        editor
            .run(&format!("w {0}/a.pcx; export {0}/a.pcx; w; frame add", folder.path().display()))
            .set_policy(crate::editor::Policy::INTERACTIVE);
        let Err(Stop::Ask { dialog: Dialog::Confirm { choices, .. }, .. }) = editor.execute("q")
        else {
            panic!("no question")
        };
        assert_eq!(choices[0].command.as_deref(), Some("save-as; q"));
    }

    #[test]
    fn the_source_is_not_replaced_by_a_part_of_it() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, mut editor) = (folder.path().display(), editor("1"));
        editor
            .run(&format!("w {folder}/a.pcx; frame add"))
            .set_policy(crate::editor::Policy::INTERACTIVE);
        assert!(matches!(editor.execute("w"), Err(Stop::Ask { .. })));
        editor.set_policy(crate::editor::Policy::SCRIPT);
        assert!(editor.run("w").messages[0].text.ends_with("only frame 2 of 2 was written"));
        let error = editor.error(&format!("w {folder}/a.ase; export sheet {folder}/a.ase"));
        assert!(error.contains("is the picture's own file"), "{error}");
    }

    #[test]
    fn saving_puts_down_a_floating_piece() {
        let folder = tempfile::tempdir().unwrap();
        let path = quote_path(&folder.path().join("a.pcx"));
        editor("1..")
            .run(&format!("select 0 0 0 0; copy; paste; move 2 0; w {path}; e {path}"))
            .shows("1.1");
    }

    #[test]
    fn outgrowing_a_pcx_layout_is_reported() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut editor) = (quote_path(&folder.path().join("a.pcx")), editor("1."));
        editor.run(&format!("export {path} 1-bit; e {path}; dac 12 63 21 0; w"));
        assert!(editor.messages.last().unwrap().text.ends_with("now has 8 bits per pixel"));
    }

    #[test]
    fn a_photo_opens_in_the_size_asked_for() {
        let mut editor = editor(".");
        editor.run("photo tests/files/turned.jpg 5 3 floyd-steinberg");
        assert_eq!(editor.page.document().size().to_string(), "5×3");
    }

    #[test]
    fn a_failed_save_loses_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let mut editor = editor("..");
        let error =
            editor.run("pixel 0 0").error(&format!("wq {}/no/a.pkm", folder.path().display()));
        assert!(error.ends_with("a.pkm: cannot save: the folder does not exist"), "{error}");
        assert!(editor.page.is_modified() && editor.page.file().is_none() && !editor.is_quitting());
    }

    #[test]
    fn a_question_keeps_the_rest_of_the_line_for_later() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.pkm");
        std::fs::write(&path, "other").unwrap();
        let mut editor = editor("..");
        editor.set_policy(crate::editor::Policy::INTERACTIVE);
        let Err(Stop::Ask { dialog: Dialog::Confirm { question, choices }, then }) =
            editor.execute(&format!("pixel; wq {}", quote_path(&path)))
        else {
            panic!("no question")
        };
        assert!(question.ends_with("a.pkm already exists. Overwrite it?"));
        editor.run(&(choices[0].command.clone().unwrap() + &then));
        assert!(editor.is_quitting());
        assert!(std::fs::read(&path).unwrap().starts_with(b"PKM"));
    }

    /// The question that a line leads to in the editor, and the labels of its answers.
    fn question(editor: &mut Runner, line: &str) -> String {
        editor.set_policy(crate::editor::Policy::INTERACTIVE);
        let Err(Stop::Ask { dialog: Dialog::Confirm { question, choices }, .. }) =
            editor.execute(line)
        else {
            panic!("no question")
        };
        let name = question.rsplit('/').next().unwrap_or_default().to_owned();
        choices.iter().fold(name, |text, choice| format!("{text} [{}]", choice.label))
    }

    #[test]
    fn the_question_comes_before_the_write() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut editor) = (folder.path().join("a.pkm"), editor("12"));
        editor.run(&format!("w {}; layer hide; layer add", quote_path(&path)));
        let before = std::fs::read(&path).unwrap();
        assert_eq!(
            question(&mut editor, "w"),
            "a.pkm is the picture's own file, and PKM cannot store layers. Overwrite it? [overwrite] [save as Aseprite…] [keep it]"
        );
        assert_eq!(std::fs::read(&path).unwrap(), before);
    }

    #[test]
    fn what_a_format_does_not_keep_stays_unsaved_and_is_asked_about_once() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, mut editor) = (folder.path().display(), editor("12"));
        editor.run(&format!("w {folder}/a.pcx; cycle add 1-2; transparent 0"));
        assert_eq!(
            question(&mut editor, "w"),
            "a.pcx: PCX cannot store transparency or colour cycles. Save anyway? [save anyway] [save as PNG…] [go back]"
        );
        assert!(editor.run("w!; pixel 1 0; w").page.is_modified());
        assert_eq!(
            question(&mut editor, "q"),
            "a.pcx was saved without transparency or colour cycles. Save all of it as PNG? [save] [discard]"
        );
        assert!(editor.run(&format!("w {folder}/a.png; q")).is_quitting());
    }

    #[test]
    fn a_level_and_its_palette_are_saved_in_two_files() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, mut editor) = (folder.path().display(), editor("1......."));
        editor.run(&format!("grid 8 1; w {folder}/a.tlm; e {folder}/a.tlm; hex 1 123456"));
        assert!(question(&mut editor, "w").contains("cannot store all of the palette"));
        assert!(editor.run("w!").page.is_modified());
        assert!(!editor.run(&format!("w {folder}/a.png")).page.is_modified());
    }

    #[test]
    fn a_floating_piece_is_exported_and_holds_up_quitting() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut editor) = (quote_path(&folder.path().join("a.pcx")), editor("1.."));
        editor.run(&format!("select 0 0 0 0; select move; move 2 0; export {path}")).shows("1..");
        assert!(question(&mut editor, "q").starts_with("untitled has unsaved changes"));
        editor.run(&format!("e! {path}")).shows("..1");
    }

    #[test]
    fn reverting_can_be_undone() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut editor) = (quote_path(&folder.path().join("a.pcx")), editor("2."));
        assert_eq!(editor.error("revert"), "the picture has never been saved");
        editor.run(&format!("w {path}; pixel; frame add; resize 3 1; e!")).shows("2.");
        assert!(!editor.page.is_modified());
        assert!(editor.run("undo; frame 1").shows("1..").page.is_modified());
    }

    #[test]
    fn a_palette_file_keeps_nothing_but_the_palette() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path().display();
        for line in ["cycle add 1-2; w @/a.pcx; w @/a.gpl", "frame add; w @/a.gpl; w @/a.pcx"] {
            assert!(editor("12").run(&line.replace('@', &folder.to_string())).page.is_modified());
        }
    }
}
