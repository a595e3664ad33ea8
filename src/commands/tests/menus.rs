//! What menus show of each command: whether it is on, and whether it applies.

use crate::commands::table::{self, MenuEntry, menu_entries};
use crate::commands::testing::editor;
use crate::commands::{Command, Dialog, Runner, Stop};

/// Lines that each bring a new editor into a state in which other entries apply.
const STATES: &[&str] = &[
    "",
    "pixel 2 0; copy; layer add; frame add; tag add walk; cel link 1-2; frame select all",
    "pixel 2 0; undo; select 0 0 1 0; brush grab 0 0 2 1",
    "select; move 1 1",
    "select 0 0 1 0; select move",
    "select 0 0 1 0; copy; paste",
    "pixel 2 0; copy; undo; paste",
    "copy; layer lock",
    "copy; layer hide",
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
            let result = editor_in(state).choose_entry(&entry.line);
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

/// Lines after which every switch can be switched on.
const READY_FOR_SWITCHES: &str = "new! 320 200; pixel 0 0; brush grab 0 0 1 1; \
                                  frame add; cycle add 1-3; cycle play off; range 4-6";

fn editor_ready_for_switches() -> Runner {
    let mut runner = editor("12");
    runner.interactive().run(READY_FOR_SWITCHES);
    runner
}

fn switches() -> impl Iterator<Item = &'static Command> {
    // These two need a letter, or the palette panel.
    table::all().filter(|command| {
        command.is_switch() && !["macro record", "compare"].contains(&command.name)
    })
}

#[test]
fn every_switch_changes_its_mark_when_it_is_run() {
    assert!(switches().count() > 25);
    for command in switches() {
        let mut editor = editor_ready_for_switches();
        let was_on = command.is_in_effect(&editor, "");
        assert_ne!(command.is_in_effect(editor.run(command.name), ""), was_on, "{}", command.name);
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
fn a_click_on_the_flag_of_a_switch_switches_it_off() {
    for command in switches().filter(|command| command.has_flag()) {
        let mut editor = editor_ready_for_switches();
        let Some(flag) = command.raised_flag(editor.run(command.name)) else {
            panic!("“{}” is on, but shows no flag", command.name);
        };
        assert!(command.raised_flag(editor.run(&flag.line)).is_none(), "{}", command.name);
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
