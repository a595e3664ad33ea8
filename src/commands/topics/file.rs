//! Opening, saving and quitting.

use std::path::{Path, PathBuf};

use super::guard::{caution, prompt_on_conflict, protect_changes, save_or_discard, saving};
use super::{Command, Counting};
use crate::codec::{BitLayout, Feature, Format, ReadOptions, WriteOptions};
use crate::color::dither::Dither;
use crate::commands::script::{Arg, Args, Field, Force, Kind, Last, Text, keywords, quote_path};
use crate::commands::{Dialog, Request, Result, Runner, ask, fail};
use crate::editor::{Editor, Page};
use crate::picture::{Document, Size};
use crate::store;
use crate::store::gate::{Intent, Output};

pub const COMMANDS: &[Command] = &[
    command!(
        "write",
        "[FILE]",
        "Save; with FILE, under that name and in the format of its extension",
        write
    )
    .alias(&["w"]),
    command!(
        "export",
        "FILE [xN] [1-bit|2-bit|4-bit|ega|8-bit|24-bit] [FORMAT]",
        "Write a copy, enlarged N times or with so many bits a pixel; the picture keeps its name",
        export
    )
    .keeps_piece(),
    command!(
        "save-as",
        "[FORMAT]",
        "Choose a name and save; the format suggested keeps the most",
        save_as
    )
    .keeps_piece(),
    command!("open", "[FILE]", "Open a picture, or start one of that name", open)
        .keeps_piece()
        .alias(&["e"]),
    command!(
        "photo",
        "FILE W H [none|ordered|floyd-steinberg]",
        "Open a photograph scaled and cropped to fit a size, with or without dithering",
        photo
    )
    .keeps_piece(),
    command!(
        "revert",
        "",
        "Read the file again, as one undo step; `open!` alone does the same",
        revert
    ),
    command!("quit", "", "Leave; `quit!` drops unsaved changes", quit).keeps_piece().alias(&["q"]),
    command!("wq", "[FILE]", "Save and leave", write_and_quit),
    command!("comment", "[TEXT]", "Set the picture's comment; `comment \"\"` removes it", comment)
        .keeps_piece(),
];

/// Tells that a file was written, with what it could not hold.
fn report_written(editor: &mut Editor, path: &Path, losses: &[String]) {
    editor.note_written(path);
    match losses {
        [] if editor.policy().gives_feedback => {
            editor.say(format!("Saved {}", store::display_path(path)))
        }
        [] => {}
        _ => editor.warn(format!("Saved {}: {}", store::display_path(path), losses.join("; "))),
    }
}

fn save_as(editor: &mut Editor, format: Option<Format>) -> Result {
    ask(Dialog::SaveAs(
        format.unwrap_or_else(|| editor.page.format_keeping(editor.page.unsaved_features())),
    ))
}

fn write(editor: &mut Editor, (force, path): (Force, Option<Last>)) -> Result {
    let own = editor
        .page
        .file()
        .filter(|file| file.format.is_none_or(|format| format.capabilities().can_reopen));
    let path = match (path, own) {
        (Some(Last(path)), _) => path,
        (None, Some(file)) => file.path.clone(),
        (None, None) if editor.policy().asks_questions => return save_as(editor, None),
        (None, None) => return fail("the picture has no file name yet"),
    };
    let current = own.and_then(|file| file.format);
    let in_place = own.is_some_and(|file| file.is_at(&path));
    let format =
        current.filter(|_| in_place).map_or_else(|| store::format_for(&path, current), Ok)?;
    check_writable(editor, &path)?;

    let page = &editor.page;
    let output =
        Output::picture(&path, page.document(), format, &editor.write_options(), Intent::Save)?;
    let accepted = page.accepted_losses(&path, &output.lost);
    prompt_on_conflict(
        editor,
        &force,
        output.write(editor.sources(), caution(editor, &force, &accepted))?,
    )?;
    let Output { lost, mut warnings, .. } = output;
    editor.page.note_saved(&path, format, &lost);
    for other in editor.pages_mut().skip(1) {
        other.note_overwritten(&path);
    }

    let page = &editor.page;
    if editor.policy().remembers_files && page.file().is_some_and(|file| file.is_at(&path)) {
        store::recent::add(&path);
    }
    if editor.policy().gives_feedback && page.is_modified() {
        let (unkept, better) =
            (Feature::list(page.unsaved_features()), page.format_keeping(page.unsaved_features()));
        warnings.push(format!("the work stays unsaved without {unkept}, which {better} keeps"));
    }
    report_written(editor, &path, &warnings);
    Ok(())
}

/// Writing to a pipe could wait for ever, and standard output is the editor's screen.
fn check_writable(editor: &Editor, path: &Path) -> Result {
    if editor.policy().owns_terminal && store::is_pipe_or_device(path) {
        return Err(store::Error::new(path, "the editor saves only to ordinary files").into());
    }
    Ok(())
}

/// `x4`.
pub(super) struct Factor(pub u32);

impl Arg for Factor {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a factor such as x4", |word| {
            word.get(1..)?.parse().ok().filter(|&factor| factor > 0).map(Self)
        })
    }

    fn starts(word: &str) -> bool {
        word.starts_with(['x', 'X']) && word[1..].starts_with(|c: char| c.is_ascii_digit())
    }

    fn describe(fields: &mut Vec<Field>) {
        fields.push(Field::of(Kind::Choice(vec!["x1", "x2", "x3", "x4", "x6", "x8", "x16"])));
    }
}

keywords!(BitLayout);

type Export = (Option<Factor>, Option<BitLayout>, Option<Format>);

fn export(
    editor: &mut Editor,
    (force, path, (factor, layout, format)): (Force, PathBuf, Export),
) -> Result {
    let options = WriteOptions {
        scale: factor.map(|Factor(factor)| factor),
        layout,
        ..editor.write_options()
    };
    let document = editor.document_as_shown();
    write_out(editor, &force, &encode(&path, &document, format, &options, Intent::Copy)?)?;
    editor.page.last_export = Some(path);
    Ok(())
}

/// Without a format, that of the file's extension.
pub(super) fn encode<'a>(
    path: &Path,
    document: &'a Document,
    format: Option<Format>,
    options: &WriteOptions,
    intent: Intent,
) -> Result<Output<'a>> {
    let format = format.map_or_else(|| store::format_for(path, None), Ok)?;
    Ok(Output::picture(path, document, format, options, intent)?)
}

/// Writes a file that does not become the picture's own.
pub(super) fn write_out(editor: &mut Editor, force: &Force, output: &Output) -> Result {
    check_writable(editor, output.path())?;
    prompt_on_conflict(
        editor,
        force,
        output.write(editor.sources(), caution(editor, force, &[]))?,
    )?;
    for page in editor.pages_mut() {
        page.note_overwritten(output.path());
    }
    report_written(editor, output.path(), &output.warnings);
    Ok(())
}

/// Writes something that was made from the picture.
pub(super) fn write_extract(
    editor: &mut Editor,
    force: &Force,
    path: &Path,
    extract: &Document,
    format: Option<Format>,
) -> Result {
    write_out(
        editor,
        force,
        &encode(path, extract, format, &WriteOptions::default(), Intent::Extract)?,
    )
}

fn write_and_quit(runner: &mut Runner, (force, path): (Force, Option<Last>)) -> Result {
    let path = path.map_or_else(String::new, |Last(path)| quote_path(&path));
    runner.execute(&format!("write{} {path}; quit", if force.given { "!" } else { "" }))
}

fn open(editor: &mut Editor, (force, path): (Force, Option<Last>)) -> Result {
    let Some(Last(path)) = path else {
        if force.given {
            return revert(editor, ());
        }
        return ask(Dialog::Browse { title: "Open from", command: "open" });
    };
    editor.check_readable(&path)?;
    protect_changes(editor, &force)?;
    let options = ReadOptions::default();
    let page = if editor.policy().starts_missing_files {
        Page::open_or_start(&path, || Page::blank(Size::MCGA), &options)
    } else {
        Page::open(&path, &options)
    };
    editor.show(page?);
    if editor.messages.is_empty() && editor.page.file().is_some_and(|file| file.stamp.is_none()) {
        editor.say(format!("{} is a new picture", store::display_path(&path)));
    }
    if editor.policy().asks_questions { super::recover::offer(editor, ()) } else { Ok(()) }
}

fn revert(editor: &mut Editor, (): ()) -> Result {
    let Some(file) =
        editor.page.file().cloned().filter(|file| file.stamp.is_some() || file.path.exists())
    else {
        return fail("the picture has never been saved");
    };
    editor.check_readable(&file.path)?;
    // `open!` leads here too, and the runner does not settle a floating piece for that.
    editor.settle_piece();
    editor.cancel_pending();
    editor.page.reload(&file)?;
    editor.remark(format!(
        "Back to {} as it was saved; undo brings the changes back",
        editor.page.name()
    ));
    Ok(())
}

fn photo(
    editor: &mut Editor,
    (force, path, size, dither): (Force, PathBuf, Size, Option<Dither>),
) -> Result {
    let options = ReadOptions {
        fit: Some(size),
        dither: dither.unwrap_or_default(),
        ..ReadOptions::default()
    };
    open_with(editor, force, &path, &options)
}

/// Replaces the page with a file that needs options to be read.
pub(super) fn open_with(
    editor: &mut Editor,
    force: Force,
    path: &Path,
    options: &ReadOptions,
) -> Result {
    editor.check_readable(path)?;
    protect_changes(editor, &force)?;
    editor.show(Page::open(path, options)?);
    Ok(())
}

fn quit(runner: &mut Runner, force: Force) -> Result {
    let editor = &runner.editor;
    if let Some(spare) = editor
        .other_page()
        .filter(|spare| spare.is_modified() && editor.policy().asks_questions && !force.given)
    {
        let (question, save) = if editor.is_unsaved(&editor.page) {
            (
                "Both pages have unsaved changes. Save them?".to_owned(),
                format!("{}; quit", saving(&editor.page)),
            )
        } else {
            (
                format!("{}, on the other page, has unsaved changes. Save them?", spare.name()),
                format!("spare; {}; quit", saving(spare)),
            )
        };
        return ask(Dialog::Confirm { question, choices: save_or_discard(save, "quit!".into()) });
    }
    protect_changes(editor, &force)?;
    runner.requests.push(Request::Quit);
    Ok(())
}

fn comment(editor: &mut Editor, text: Option<Text>) -> Result {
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
            "a.pkm is the picture's own file, and PKM does not keep layers. Overwrite it? [overwrite] [save as Aseprite…] [keep it]"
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
            "a.pcx: PCX does not keep transparency or colour cycles. Save it so? [save without] [save as PNG…] [go back]"
        );
        assert!(editor.run("w!; pixel 1 0; w").page.is_modified());
        assert_eq!(
            question(&mut editor, "q"),
            "No file has transparency or colour cycles of a.pcx. Save it as PNG? [save] [discard]"
        );
        assert!(editor.run(&format!("w {folder}/a.png; q")).is_quitting());
    }

    #[test]
    fn a_level_and_its_palette_are_saved_in_two_files() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, mut editor) = (folder.path().display(), editor("1......."));
        editor.run(&format!("grid 8 1; w {folder}/a.tlm; e {folder}/a.tlm; hex 1 123456"));
        assert!(question(&mut editor, "w").contains("does not keep all of the palette"));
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
