//! A floating piece belongs to its cel, and lands in one way, whoever asks.

use super::Folder;
use crate::codec::decode;
use crate::commands::table::menu_entries;
use crate::commands::testing::editor;
use crate::editor::Editor;
use crate::picture::{Document, Rgb};
use crate::store::recovery::format;

#[test]
fn frame_and_layer_commands_settle_the_piece_on_its_own_cel() {
    let lifted = "slice 3 1; select 0 0 0 0; select move; move 2 0";
    editor("1..234").run(lifted).run("frame delete; finish").shows("234");
    editor("1..234").run(lifted).run("frame delete").shows("234").run("undo").shows("..1");
    for line in
        ["frame 2; frame 1", "frame add; frame 1", "layer add", "layer lock", "spare; spare"]
    {
        let mut editor = editor("1..234");
        editor.run(lifted).run(line).shows("..1").run("frame -1").shows("234");
    }
}

#[test]
fn settling_is_an_undo_step_of_its_own_and_is_not_repeated() {
    let mut editor = editor("1...");
    editor
        .run("select 0 0 0 0; copy; paste; move 1 0")
        .execute_counted("scroll 1 0", Some(2))
        .unwrap();
    editor.shows("..11").run("undo").shows("11..");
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
        let (cel, before) = (editor.page.cel(), editor.page.document().clone());
        editor.execute(line).ok();
        if editor.pending().floating().is_some_and(|piece| piece.origin.is_some()) {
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
    assert_eq!(
        editor.run("copy; layer lock").error("paste"),
        "layer “Layer 1” is locked; unlock it first"
    );
    assert!(editor.run("undo; paste").error("redo").starts_with("a piece is floating"));
}

#[test]
fn export_and_recovery_place_the_piece_as_the_editor_does() {
    for (effect, frames) in [
        ("move 1 0", [".124", ".124"]),
        ("stencil 3; move 1 0", [".134", ".134"]),
        ("wrap; move 3 0", ["2.31", "2.31"]),
        ("cel unlink; select move; move 1 0", [".124", "1234"]),
    ] {
        let folder = Folder::new();
        let mut editor = editor("1234");
        editor.set_policy(crate::editor::Policy::INTERACTIVE);
        editor.run("frame add; frame 1; cel link 1-2; select 0 0 1 0; select move").run(effect);

        editor.run(&folder.expand("export @/a.aseprite"));
        let exported = decode(&std::fs::read(folder.path("a.aseprite")).unwrap()).unwrap().document;
        let mut recovery_file = Vec::new();
        format::write(&editor.snapshot(&editor.page), &mut recovery_file).unwrap();
        let recovered = Editor::document_of(format::read(&mut &recovery_file[..]).unwrap());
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
    editor
        .run(&folder.expand("export @/a.pcx; select write @/b.pcx; cancel; repeat"))
        .shows("..12");
    editor.run(&folder.expand("open @/b.pcx")).shows("12");
}

#[test]
fn a_scripts_finish_for_a_piece_that_is_down_already_does_not_lower_the_pen() {
    let line = "select 0 0 0 0; copy; paste; move 1 0; pixel 3 0; pixel 2 0; finish";
    editor("2...").run(line).shows("2211").run("finish").shows("2111");
}
