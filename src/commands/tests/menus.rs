//! What menus show of each command: whether it is on, and whether it applies.

use crate::commands::table::{self, MenuEntry, menu_entries};
use crate::commands::testing::editor;
use crate::commands::{Dialog, Runner, Stop};

/// Lines that each bring a new editor into a state in which other entries apply.
const STATES: &[&str] = &[
    "",
    "pixel 2 0; copy; layer add; frame add; tag add walk; cel link 1-2; frame select all",
    "pixel 2 0; undo; select 0 0 1 0; brush grab 0 0 2 1",
    "select; move 1 1",
    "select 0 0 1 0; select move",
    "copy; paste",
    "pen-down",
    "layer add; layer 1; macro record a; move 1 0; macro record",
    "palette-panel; range 1-3; cycle add; range hold",
    "range 1-3; cycle add; cycle remove; rules zx",
    "sample! beacon",
];

fn editor_in(state: &str) -> Runner {
    let mut runner = editor("12.. 3.4.");
    runner.interactive().run(state);
    runner
}

fn entry(line: &str) -> &'static MenuEntry {
    menu_entries().iter().find(|entry| entry.line == line).unwrap()
}

#[test]
fn a_dimmed_entry_does_nothing_and_says_why() {
    let mut dimmed_count = 0;
    for state in STATES {
        let untouched = editor_in(state);
        let dimmed = menu_entries().iter().filter(|entry| !entry.command.is_applicable(&untouched));
        for entry in dimmed {
            let result = editor_in(state).execute(&entry.line);
            assert!(result.is_err(), "“{}” is dimmed after “{state}”, but works", entry.line);
            dimmed_count += 1;
        }
    }
    assert!(dimmed_count > 100);
}

#[test]
fn every_entry_but_revert_applies_in_some_state() {
    let editors: Vec<Runner> = STATES.iter().map(|state| editor_in(state)).collect();
    let is_always_dimmed =
        |entry: &&MenuEntry| !editors.iter().any(|editor| entry.command.is_applicable(editor));
    let always_dimmed: Vec<&str> =
        menu_entries().iter().filter(is_always_dimmed).map(|entry| entry.line.as_str()).collect();
    // None of the states has a file to go back to.
    assert_eq!(always_dimmed, ["revert"]);
}

#[test]
fn a_switch_is_marked_while_it_is_on() {
    for line in ["snap", "grid", "onion", "smear", "layer lock", "stencil", "mouse-low", "spare"] {
        let mut editor = editor("12");
        assert!(!entry(line).is_on(&editor), "{line}");
        assert!(entry(line).is_on(editor.run(line)), "{line}");
        assert!(!entry(line).is_on(editor.run(line)), "{line}");
    }
    assert!(!entry("form grid").is_on(editor("12").run("grid")));
}

#[test]
fn of_several_choices_only_the_one_in_use_is_marked() {
    let mut editor = editor("12");
    editor.run("tool line; brush square; gradient dither off");
    let marked = menu_entries().iter().filter(|entry| entry.is_on(&editor));
    let marked_lines: Vec<&str> = marked.map(|entry| entry.line.as_str()).collect();
    assert_eq!(marked_lines, ["tool line", "brush square"]);
}

#[test]
fn a_click_on_a_flag_switches_it_off() {
    let lines = [
        "brush size 3",
        "stencil",
        "shade 1-3",
        "sieve 4",
        "smear",
        "smooth",
        "translucent",
        "symmetry",
        "wrap",
        "grid 2 1",
        "snap",
        "slopes",
        "pixel-perfect",
        "spare",
        "palette reserve",
        "highlight",
        "cycle add 1-3",
        "tile link",
    ];
    let raised_flags = |runner: &Runner| -> Vec<_> {
        table::all().filter_map(|command| command.raised_flag(runner)).collect()
    };
    for line in lines {
        let mut editor = editor("12");
        editor.interactive().run("grid 1 1; grid off").run(line);
        let flags = raised_flags(&editor);
        assert_eq!(flags.len(), 1, "{line}");

        editor.run(&flags[0].line);
        assert!(raised_flags(&editor).is_empty(), "{line}");
    }
}

#[test]
fn no_menu_entry_ends_at_a_bare_command_line() {
    for entry in menu_entries().iter().filter(|entry| entry.action.group.is_menu()) {
        let result = editor("12").execute(&entry.line);
        let is_bare = matches!(result, Err(Stop::Ask { dialog: Dialog::CommandLine(_), .. }));
        assert!(!is_bare, "{}", entry.line);
    }
}
