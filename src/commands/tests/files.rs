//! Opening and saving pictures, and the questions that keep work from being lost.

use crate::commands::testing::{Folder, editor};
use crate::commands::{Choice, Dialog, Runner, Stop};
use crate::editor::Policy;

/// A question that a line has stopped at.
struct Question {
    text: String,
    choices: Vec<Choice>,
    /// What follows the command that asked.
    rest_of_line: String,
}

impl Question {
    /// Runs a line that must ask, as for a person at a terminal.
    #[track_caller]
    fn after(editor: &mut Runner, line: &str) -> Self {
        let result = editor.interactive().execute(line);
        let Err(Stop::Ask { dialog: Dialog::Confirm { question, choices }, then }) = result else {
            panic!("“{line}” asks no question")
        };
        // The folder of a file differs from run to run, so it is left out.
        let text = question.rsplit('/').next().unwrap_or_default().to_owned();
        Self { text, choices, rest_of_line: then }
    }

    fn labels(&self) -> Vec<String> {
        self.choices.iter().map(|choice| choice.label.to_string()).collect()
    }
}

#[test]
fn undo_and_redo_know_the_saved_state() {
    let folder = Folder::new();
    let mut editor = editor("..");
    editor.run(&folder.expand("pixel 0 0; w @/my art.pcx"));
    assert_eq!(editor.page.name(), "my art.pcx");
    assert!(!editor.page.is_modified());

    assert!(editor.run("undo").page.is_modified());
    assert!(!editor.run("redo").page.is_modified());
    editor.run(&folder.expand("new 1 1; e @/my art.pcx")).shows("1.");
}

#[test]
fn a_palette_file_saves_new_colours_but_not_paint() {
    let folder = Folder::new();
    let mut editor = editor(".");
    editor.run(&folder.expand("palette save @/a.gpl; open @/a.gpl"));
    assert!(!editor.run("dac 1 2 3 4; palette sort hue; w").page.is_modified());
    assert!(editor.run("pixel 3 0; w!").page.is_modified());
}

#[test]
fn saving_before_quitting_asks_for_a_file_that_holds_the_frames() {
    let folder = Folder::new();
    let mut editor = editor(".");
    editor.run(&folder.expand("w @/a.pcx; export @/a.pcx; w; frame add"));
    let question = Question::after(&mut editor, "q");
    assert_eq!(question.choices[0].command.as_deref(), Some("save-as; q"));
}

#[test]
fn the_source_is_not_replaced_by_a_part_of_it() {
    let folder = Folder::new();
    let mut editor = editor("1");
    editor.run(&folder.expand("w @/a.pcx; frame add"));
    assert!(matches!(editor.interactive().execute("w"), Err(Stop::Ask { .. })));

    editor.set_policy(Policy::SCRIPT);
    assert!(editor.run("w").first_message().ends_with("only frame 2 of 2 was written"));
    let error = editor.error(&folder.expand("w @/a.ase; export sheet @/a.ase"));
    assert!(error.contains("is the picture's own file"), "{error}");
}

#[test]
fn saving_puts_down_a_floating_piece() {
    let folder = Folder::new();
    let mut editor = editor("1..");
    editor.run("select 0 0 0 0; copy; paste; move 2 0");
    editor.run(&folder.expand("w @/a.pcx; e @/a.pcx")).shows("1.1");
}

#[test]
fn outgrowing_a_pcx_layout_is_reported() {
    let folder = Folder::new();
    let mut editor = editor("1.");
    editor.run(&folder.expand("export @/a.pcx 1-bit; e @/a.pcx; dac 12 63 21 0; w"));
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
    let folder = Folder::new();
    let mut editor = editor("..");
    editor.run("pixel 0 0");
    let error = editor.error(&folder.expand("wq @/no/a.pkm"));
    assert!(error.ends_with("a.pkm: cannot save: the folder does not exist"), "{error}");
    assert!(editor.page.is_modified());
    assert!(editor.page.file().is_none());
    assert!(!editor.is_quitting());
}

#[test]
fn a_question_keeps_the_rest_of_the_line_for_later() {
    let folder = Folder::new();
    std::fs::write(folder.path("a.pkm"), "other").unwrap();
    let mut editor = editor("..");
    let question = Question::after(&mut editor, &folder.expand("pixel; wq @/a.pkm"));
    assert_eq!(question.text, "a.pkm already exists. Overwrite it?");

    let overwrite = question.choices[0].command.as_ref().unwrap();
    editor.run(&format!("{overwrite}{}", question.rest_of_line));
    assert!(editor.is_quitting());
    assert!(std::fs::read(folder.path("a.pkm")).unwrap().starts_with(b"PKM"));
}

#[test]
fn the_question_comes_before_the_write() {
    let folder = Folder::new();
    let mut editor = editor("12");
    editor.run(&folder.expand("w @/a.pkm; layer hide; layer add"));
    let before = std::fs::read(folder.path("a.pkm")).unwrap();

    let question = Question::after(&mut editor, "w");
    assert_eq!(
        question.text,
        "a.pkm is the picture's own file, and PKM cannot store layers. Overwrite it?"
    );
    assert_eq!(question.labels(), ["overwrite", "save as Aseprite…", "keep it"]);
    assert_eq!(std::fs::read(folder.path("a.pkm")).unwrap(), before);
}

#[test]
fn what_a_format_cannot_store_stays_unsaved_and_is_asked_about_once() {
    let folder = Folder::new();
    let mut editor = editor("12");
    editor.run(&folder.expand("w @/a.pcx; cycle add 1-2; transparent 0"));

    let on_saving = Question::after(&mut editor, "w");
    assert_eq!(
        on_saving.text,
        "a.pcx: PCX cannot store transparency or colour cycles. Save anyway?"
    );
    assert_eq!(on_saving.labels(), ["save anyway", "save as PNG…", "go back"]);
    assert!(editor.run("w!; pixel 1 0; w").page.is_modified());

    let on_quitting = Question::after(&mut editor, "q");
    assert_eq!(
        on_quitting.text,
        "a.pcx was saved without transparency or colour cycles. Save all of it as PNG?"
    );
    assert_eq!(on_quitting.labels(), ["save", "discard"]);
    assert!(editor.run(&folder.expand("w @/a.png; q")).is_quitting());
}

#[test]
fn a_level_and_its_palette_are_saved_in_two_files() {
    let folder = Folder::new();
    let mut editor = editor("1.......");
    editor.run(&folder.expand("grid 8 1; w @/a.tlm; e @/a.tlm; hex 1 123456"));
    assert!(Question::after(&mut editor, "w").text.contains("cannot store all of the palette"));
    assert!(editor.run("w!").page.is_modified());
    assert!(!editor.run(&folder.expand("w @/a.png")).page.is_modified());
}

#[test]
fn a_floating_piece_is_exported_and_holds_up_quitting() {
    let folder = Folder::new();
    let mut editor = editor("1..");
    editor.run("select 0 0 0 0; select move; move 2 0");
    editor.run(&folder.expand("export @/a.pcx")).shows("1..");
    assert!(Question::after(&mut editor, "q").text.starts_with("untitled has unsaved changes"));
    editor.run(&folder.expand("e! @/a.pcx")).shows("..1");
}

#[test]
fn reverting_can_be_undone() {
    let folder = Folder::new();
    let mut editor = editor("2.");
    assert_eq!(editor.error("revert"), "the picture has never been saved");

    editor.run(&folder.expand("w @/a.pcx; pixel; frame add; resize 3 1; e!")).shows("2.");
    assert!(!editor.page.is_modified());
    editor.run("undo; frame 1").shows("1..");
    assert!(editor.page.is_modified());
}

#[test]
fn a_palette_file_stores_nothing_but_the_palette() {
    let folder = Folder::new();
    for line in ["cycle add 1-2; w @/a.pcx; w @/a.gpl", "frame add; w @/a.gpl; w @/a.pcx"] {
        assert!(editor("12").run(&folder.expand(line)).page.is_modified(), "{line}");
    }
}
