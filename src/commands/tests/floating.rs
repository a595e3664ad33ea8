//! A floating piece belongs to its cel, and lands in one way, whoever asks.

use super::through_recovery_file;
use crate::commands::table::menu_entries;
use crate::commands::testing::{Folder, editor};
use crate::editor::Editor;
use crate::picture::{Document, Rgb};

#[test]
fn frame_and_layer_commands_settle_the_piece_on_its_own_cel() {
    let lifted = "slice 3 1; select 0 0 0 0; select move; move 2 0";
    editor("1..234").run(lifted).run("frame delete; finish").shows("234");
    editor("1..234").run(lifted).run("frame delete").shows("234").run("undo").shows("..1");

    let lines =
        ["frame 2; frame 1", "frame add; frame 1", "layer add", "layer lock", "spare; spare"];
    for line in lines {
        let mut editor = editor("1..234");
        editor.run(lifted).run(line).shows("..1");
        editor.run("frame -1").shows("234");
    }
}

#[test]
fn settling_is_an_undo_step_of_its_own_and_is_not_repeated() {
    let mut editor = editor("1...");
    editor.run("select 0 0 0 0; copy; paste; move 1 0");
    editor.run_counted("scroll 1 0", 2).shows("..11");
    editor.run("undo").shows("11..");
    assert_eq!(editor.page.undo_name(), Some("paste"));
    editor.run("paste; move 1 0; select none; repeat").shows("1.11");
}

#[test]
fn a_command_that_is_mistyped_or_refuses_leaves_the_piece_floating() {
    for line in ["frame two", "frame 9", "layer up", "cel unlink", "write /dev/null/a.pcx"] {
        let mut editor = editor("1.");
        editor.run("pixel 1 0; undo; copy; paste; move 1 0").error(line);
        editor.shows("1.").run("cancel; redo").shows("11");
    }
}

#[test]
fn no_menu_entry_changes_what_is_beneath_a_piece_that_floats_on() {
    let lines = menu_entries().iter().map(|entry| entry.line.as_str());
    for line in lines.filter(|line| !line.starts_with("recover")) {
        let mut editor = editor("12..3456");
        editor.run("slice 4 1; layer add; layer 1; pixel 3 0; undo; select 0 0 1 0; select move");
        let cel = editor.page.cel();
        let before = editor.page.document().clone();

        // An entry that fails or asks must not change anything either.
        editor.choose_entry(line).ok();
        let still_floats = editor.pending().floating().is_some_and(|piece| piece.origin.is_some());
        if still_floats {
            let after = editor.page.document();
            let is_only_renumbered = colors(after) == colors(&before);
            assert!(after.stack == before.stack || is_only_renumbered, "{line}");
            assert_eq!(editor.page.cel(), cel, "{line}");
        }
    }
}

/// The colours of the pixels of each cel.
fn colors(document: &Document) -> Vec<Vec<Rgb>> {
    let of_pixels = |pixels: &[u8]| pixels.iter().map(|&index| document.palette[index]).collect();
    document.stack.bitmaps().map(|bitmap| of_pixels(bitmap.pixels())).collect()
}

#[test]
fn copy_cut_and_clear_act_on_the_piece_and_spare_what_is_beneath_it() {
    let lifted = "select 0 0 0 0; select move; move 1 0";
    editor("123").run(lifted).run("clear").shows(".23");
    editor("123").run(lifted).run("cut; paste 2 0").shows(".21");
    editor("123").run("copy; paste; move 1 0; clear").shows("123");
}

#[test]
fn nothing_floats_over_a_locked_layer_and_redo_waits_for_the_piece() {
    let mut editor = editor("1.");
    editor.run("copy; layer lock");
    assert_eq!(editor.error("paste"), "layer “Layer 1” is locked; unlock it first");
    editor.run("undo; paste");
    assert!(editor.error("redo").starts_with("a piece is floating"));
}

#[test]
fn export_and_recovery_place_the_piece_as_the_editor_does() {
    for (line, frames) in [
        ("move 1 0", [".124", ".124"]),
        ("stencil 3; move 1 0", [".134", ".134"]),
        ("wrap; move 3 0", ["2.31", "2.31"]),
        ("cel unlink; select move; move 1 0", [".124", "1234"]),
    ] {
        let folder = Folder::new();
        let mut editor = editor("1234");
        editor.interactive();
        editor.run("frame add; frame 1; cel link 1-2; select 0 0 1 0; select move").run(line);

        editor.run(&folder.expand("export @/a.aseprite"));
        let exported = folder.read_picture("a.aseprite");
        let recovered = Editor::document_of(through_recovery_file(&editor.snapshot(&editor.page)));
        let placed = editor.run("apply").page.document().clone();

        for document in [exported, recovered, placed] {
            document.flatten(0).assert_art(frames[0]);
            document.flatten(1).assert_art(frames[1]);
        }
    }
}

#[test]
fn an_export_is_no_change_and_takes_a_moved_selection_where_it_is_shown() {
    let folder = Folder::new();
    let mut editor = editor("12..");
    editor.run("scroll 1 0; select 1 0 2 0; select move; move 1 0");
    editor.run(&folder.expand("export @/a.pcx; select write @/b.pcx; cancel; repeat"));
    editor.shows("..12");
    editor.run(&folder.expand("open @/b.pcx")).shows("12");
}

#[test]
fn a_scripts_finish_for_a_piece_that_is_down_already_does_not_lower_the_pen() {
    let line = "select 0 0 0 0; copy; paste; move 1 0; pixel 3 0; pixel 2 0; finish";
    editor("2...").run(line).shows("2211").run("finish").shows("2111");
}
