//! Macros and scripts as undo steps, and work that is stopped half way.

use super::record_pages;
use crate::commands::testing::{Folder, editor};

#[test]
fn undo_in_a_macro_takes_back_one_of_its_commands() {
    let mut editor = editor("... ...");
    editor.run("macro record a; pixel 0 0; pixel 1 0; undo; undo; pixel 2 0; macro record; undo");
    editor.run("color 2; line 0 1 2 1; macro play a").shows("..2 222");
    assert_eq!(editor.page.undo_name(), Some("pen"));
    editor.run("undo").shows("... 222").run("undo").shows("... ...");
}

#[test]
fn undoing_a_macro_brings_back_the_earlier_work_that_it_undid() {
    let mut editor = editor("...");
    editor.run("pixel 0 0; macro record a; undo; pixel 1 0; macro record; undo");
    editor.run("color 2; pixel 2 0; macro play a").shows(".2.");
    assert_eq!(editor.page.undo_name(), Some("macro play a"));
    editor.run("undo").shows("..2").run("redo").shows(".2.");
}

#[test]
fn a_count_before_undo_goes_back_so_many_steps_and_keeps_them_for_redo() {
    let mut editor = editor("...");
    editor.run("pixel 0 0; pixel 1 0; pixel 2 0");
    editor.run_counted("undo", 2).shows("1..");
    editor.run("redo").shows("11.");
}

#[test]
fn a_macro_is_one_step_on_each_page() {
    let mut editor = editor("...");
    editor.run("macro record a; pixel; move 1 0; pixel; spare; pixel; move -1 0; pixel; spare");
    editor.run("macro record; color 2; macro play a").shows("122");
    editor.run("undo").shows("11.");
    editor.run("spare").shows("21.");
    editor.run("undo").shows("11.");
}

#[test]
fn a_stopped_script_leaves_no_trace_wherever_it_is_stopped() {
    let scripts = [
        "pixel 0 0; undo; pixel 1 0; pixel 2 0",
        "undo; undo; color 5; pixel 0 0; undo; pixel 1 0",
        "redo; resize 5 5; frame add; layer add; pixel 4 4",
        "open! @/other.pcx; pixel 0 0; new! 2 2; pixel 0 0",
        "spare; pixel 0 0; open! @/other.pcx; spare; new! 2 2; spare",
        "pixel 0 0; revert; pixel 1 0; write! @/copy.pcx; pixel 2 0",
        "move 1 0; nudge r 5; nudge r 5; move 1 0",
    ];
    // Each of these leaves something open: a redo, a stroke, a run of nudges or a floating piece.
    let starts = ["undo", "pen-down", "nudge r 5", "select 0 0 1 0; select move; move 1 0"];

    for script in scripts {
        for start in starts {
            let folder = Folder::new();
            let mut editor = editor("...");
            editor.run(&folder.expand("export @/other.pcx; pixel 0 0; write @/own.pcx"));
            editor.run("color 2; pixel 1 0; color 3; pixel 2 0").run(start);
            let line = folder.script(script);
            let before = record_pages(&mut editor);

            // The script is stopped later and later, until it reaches its end.
            let mut checkpoints = 0;
            while editor.stops_after(checkpoints, &line, None) {
                assert_eq!(
                    record_pages(&mut editor),
                    before,
                    "{start}; {script}, at {checkpoints}"
                );
                checkpoints += 1;
            }
            assert!(checkpoints > 2, "{script}");
        }
    }
}

#[test]
fn a_stopped_script_of_large_steps_leaves_the_earlier_ones() {
    let folder = Folder::new();
    let mut editor = editor(".");
    editor.run("new 100 100; pixel 0 0; pixel 1 0");
    editor.page.set_undo_budget(50_000);
    let before = record_pages(&mut editor);

    let line = folder.script(&"scroll 1 1\n".repeat(500));
    assert!(editor.stops_after(300, &line, None));
    assert_eq!(record_pages(&mut editor), before);
    assert_eq!(editor.first_message(), "Stopped; the picture is as it was");
}

#[test]
fn stopped_work_that_has_written_the_file_leaves_the_picture_unsaved() {
    let folder = Folder::new();
    let mut editor = editor("..");
    editor.run(&folder.expand("write @/a.pcx"));
    let line = folder.script(&format!("pixel 0 0; write\n{}", "move 0 0\n".repeat(50)));
    assert!(editor.stops_after(90, &line, None));
    assert!(editor.shows("..").page.is_modified());
    assert!(editor.first_message().ends_with("a.pcx has been written"));
    // Our own write is no change by another program, so saving asks nothing.
    editor.run("write; revert").shows("..");
}

#[test]
fn stopping_puts_back_the_indices_of_the_clipboard_and_the_chosen_colours() {
    let mut editor = editor("12..");
    editor.run("select 0 0 1 0; copy; select none");
    let line = format!("palette reverse{}", "; move 0 0".repeat(20));
    assert!(editor.stops_after(15, &line, None));
    editor.run("paste 2 0; pixel 1 0").shows("1112");
}

#[test]
fn a_failure_on_one_frame_takes_back_all_of_frame_each_and_keeps_redo() {
    let mut editor = editor("123");
    editor.run("slice 1 1; color 9; pixel; undo; frame select all");
    let before = record_pages(&mut editor);
    for commands in ["pixel; frame +1", "undo; pixel", "pixel; spare", "new! 1 1"] {
        editor.error(&format!("frame each \"{commands}\""));
        assert_eq!(record_pages(&mut editor), before, "{commands}");
    }
}

#[test]
fn undoing_never_makes_the_history_forget() {
    let mut editor = editor("....");
    editor.page.set_undo_budget(25_000);
    editor.run("pixel 0 0; pixel 1 0; resize 100 100; scroll 1 1; scroll 1 1");
    for _ in 0..5 {
        editor.stops_after(u32::MAX, "undo", None);
    }
    editor.shows("....");
}

#[test]
fn a_macro_that_has_forgotten_its_own_steps_can_be_undone_wherever_it_stands_in_a_line() {
    let mut editor = editor(".");
    editor.run("new 100 100; pixel 0 0");
    editor.page.set_undo_budget(45_000);
    let lines = ["scroll 1 1"; 6].into_iter().chain(["undo"; 3]);
    editor.define_macro('a', lines);
    editor.stops_after(u32::MAX, "pixel 5 5; macro play a", None);
    assert_eq!(editor.page.undo_name(), Some("macro play a"));
    editor.run("undo; undo; undo");
}

#[test]
fn saving_over_the_other_pages_file_leaves_that_page_unsaved() {
    let folder = Folder::new();
    let mut editor = editor("..");
    editor.run(&folder.expand("write @/a.pcx; spare; pixel; write! @/a.pcx; spare"));
    assert!(editor.page.is_modified());
}
