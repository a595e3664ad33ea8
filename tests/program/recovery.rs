//! Nothing is lost, however the editor ends.

use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;

use crate::support::terminal::{Terminal, eventually};
use crate::support::{Home, PROGRAM, pictures};
use crate::terminals::assert_restored;

const RECOVERY_FOLDER: &str = ".local/state/dacpaint/recovery";

/// All the files in the recovery folder.
fn recovery_files(home: &Home) -> Vec<PathBuf> {
    let Ok(entries) = home.path(RECOVERY_FOLDER).read_dir() else { return Vec::new() };
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// Waits until exactly so many pictures have been autosaved.
fn await_autosaves(home: &Home, count: usize) {
    let written =
        || recovery_files(home).iter().filter(|path| path.extension().unwrap() == "work").count();
    eventually(|| written() == count, || format!("{:?}", recovery_files(home)));
}

/// An editor with one unsaved pixel of `color`.
fn painted(home: &Home, file: &[&str], color: u8) -> Terminal {
    let terminal = home.edit(&[file, &["--size", "1x1"]].concat());
    terminal.send(format!(":color {color}; pixel\r")).sees(&format!("#{color}"));
    terminal
}

/// The pixels that `dacpaint recover` brings back.
fn recovered(home: &Home) -> Vec<u8> {
    home.run(&["recover", "-o", "back.pkm"]).ok();
    home.pixels("back.pkm")
}

#[test]
fn signals_leave_a_private_recovery_file_and_a_restored_terminal() {
    for signal in ["HUP", "TERM", "INT"] {
        let home = Home::new();
        let mut terminal = painted(&home, &["a.pkm"], 7);
        terminal.signal(signal).sees("dacpaint recover");
        assert_eq!(terminal.exit_code(), 1);
        assert_restored(&terminal);
        for path in recovery_files(&home) {
            let mode = path.metadata().unwrap().permissions().mode();
            assert_eq!(mode & 0o777, 0o600, "{}", path.display());
        }
        assert_eq!(recovered(&home), [7]);
    }
}

#[test]
fn a_dropped_line_ends_the_editor_with_the_work_kept() {
    let home = Home::new();
    let mut terminal = painted(&home, &["a.pkm"], 7);
    terminal.hang_up();
    assert_eq!(terminal.exit_code(), 1);
    assert_eq!(recovered(&home), [7]);
}

#[test]
fn a_terminal_that_takes_no_output_does_not_hold_up_the_rescue() {
    let home = Home::new();
    home.save("a.pcx", &pictures::dithered(320, 200));
    let mut terminal = Terminal::start_mute(home.command(PROGRAM, &["a.pcx"]), 200, 50);
    terminal.sees("PEN").send(":color 7; pixel 0 0\r").sees("a.pcx*");
    let process = terminal.child.process_id().unwrap();

    // Holding the emulator stops it from reading, and a redraw fills the pseudo-terminal.
    let stuck = terminal.seen();
    terminal.signal("WINCH").wait_until_output_is_blocked().signal("TERM");
    // A process that has ended is in state Z, until its exit code is fetched.
    let state = || std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap();
    eventually(|| state().contains(") Z"), state);
    drop(stuck);
    assert_eq!(terminal.exit_code(), 1);
    assert_eq!(recovered(&home)[0], 7);
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_keeps_the_work_and_restores_the_terminal() {
    let home = Home::new();
    let mut command = home.command(PROGRAM, &["--size", "1x1"]);
    command.env("DACPAINT_PANIC_ON_PASTE", "1");
    let mut terminal = Terminal::start(command, 160, 24);
    terminal.sees("PEN").send(" \x1b[200~oops\x1b[201~").sees("this is a bug").sees("oops");
    assert_eq!(terminal.exit_code(), 1);
    assert_restored(&terminal);
    assert_eq!(recovered(&home), [15]);
}

#[test]
fn after_a_kill_the_next_start_offers_the_autosave_named_or_not() {
    for file in [&["a.pkm"][..], &[]] {
        let home = Home::new();
        let mut terminal = painted(&home, file, 7);
        await_autosaves(&home, 1);
        terminal.signal("KILL");
        terminal.exit_code();

        home.edit(&["other.pkm"]).send("l").sees("(160,");
        let mut next = home.edit(&[file, &["--size", "9x9"]].concat());
        next.sees("Restore it?").send("y").sees("* 1×1").send(":wq a.pkm\r");
        assert_eq!(next.exit_code(), 0);
        assert_eq!(home.pixels("a.pkm"), [7]);
        assert!(recovery_files(&home).is_empty());
    }
}

#[test]
fn two_editors_keep_to_their_own_files() {
    let home = Home::new();
    let mut first = painted(&home, &["a.pkm"], 7);
    await_autosaves(&home, 1);
    let mut second = home.edit(&["a.pkm", "--size", "1x1"]);
    second.sees("Take over?").send("n:color 8; pixel\r").sees("#8");
    await_autosaves(&home, 2);
    assert_eq!(home.run(&["recover", "--list"]).ok().out.matches("still open").count(), 2);

    second.send(":q!\r");
    assert_eq!(second.exit_code(), 0);
    first.signal("KILL");
    first.exit_code();
    assert_eq!(home.run(&["recover", "--list"]).out.lines().count(), 1);
    assert_eq!(recovered(&home), [7]);
}

#[test]
fn saving_or_undoing_empties_the_slot() {
    let home = Home::new();
    let terminal = painted(&home, &["a.pkm"], 7);
    await_autosaves(&home, 1);
    terminal.send("u");
    await_autosaves(&home, 0);
    terminal.send("U");
    await_autosaves(&home, 1);
    terminal.send("\x13");
    eventually(|| recovery_files(&home).is_empty(), || "the slot is still there".into());
    home.run(&["recover", "-o", "x.pkm"]).fails(1, "no unsaved work");
}

#[test]
fn a_file_that_changed_on_disk_is_not_overwritten_unasked() {
    let home = Home::new();
    let terminal = painted(&home, &["a.pkm"], 7);
    home.save("a.pkm", &pictures::flat(2, 1));
    terminal.send("\x13").sees("a.pkm has changed on disk").send("n");
    assert_eq!(home.pixels("a.pkm"), [0, 0]);
    terminal.send("\x13y").sees("Saved");
    assert_eq!(home.pixels("a.pkm"), [7]);
}

#[test]
fn a_disk_that_takes_nothing_is_reported_and_editing_goes_on() {
    let home = Home::new();
    home.save("a.pkm", &pictures::flat(2, 1));
    let script = format!("ulimit -f 0; exec '{PROGRAM}' a.pkm");
    let terminal = Terminal::start(home.command("sh", &["-c", &script]), 160, 24);
    terminal.sees("PEN").send(" ").sees("cannot keep unsaved work: the file is larger than");
    terminal
        .send("\x13")
        .sees("a.pkm: cannot save: the file is larger than")
        .send(":w /dev/null/a.pkm\r")
        .sees("cannot save: part of the path is not a folder");
    terminal.send("l").sees("a.pkm*").sees("(1, 0)");
    assert_eq!(home.pixels("a.pkm"), [0, 0]);
}

#[test]
fn a_failed_autosave_stays_on_show_and_is_tried_again() {
    let home = Home::new();
    home.write(RECOVERY_FOLDER, "in the way");
    let terminal = painted(&home, &["a.pkm"], 7);
    terminal.sees("cannot keep unsaved work").send("e").sees("ERASER").sees("NO AUTOSAVE");
    std::fs::remove_file(home.path(RECOVERY_FOLDER)).unwrap();
    await_autosaves(&home, 1);
    terminal.no_longer_sees("NO AUTOSAVE");
}

#[test]
fn a_second_editor_takes_over_even_from_one_whose_output_is_blocked() {
    let home = Home::new();
    home.save("a.pcx", &pictures::dithered(320, 200));
    // One redraw of so large a screen is more than the pseudo-terminal holds.
    let mut old = Terminal::start(home.command(PROGRAM, &["a.pcx"]), 200, 50);
    old.sees("PEN").send(":goto 5 6; color 9; pixel\r").sees("#9");
    await_autosaves(&home, 1);
    assert!(home.run(&["recover", "--list"]).ok().out.contains("still open"));
    home.run(&["recover", "-o", "then.pcx"]).ok();

    let new = Terminal::start(home.command(PROGRAM, &["a.pcx"]), 80, 24);
    new.sees("still open in another editor");
    {
        // While the emulator is held, nothing is read from the old editor.
        let mut held = old.seen();
        held.answers = false;
        held.type_keys(":goto 7 8; pixel; zoom 2; tool line\r\x0c");
        old.wait_until_input_is_read().wait_until_output_is_blocked();
        new.send("y").sees("Restored").sees("LINE").sees("×2").sees("(  7,   8) #9");
    }
    assert_eq!(old.exit_code(), 1);
    new.send("u:w\r").sees("Saved");
    assert_eq!(home.pixels("a.pcx"), home.pixels("then.pcx"));
}

/// Makes every further autosave fail, as a full disk does. Removing the folder mends that.
fn block_autosaves(home: &Home) -> PathBuf {
    await_autosaves(home, 1);
    let obstacle = recovery_files(home)[0].with_extension("new");
    std::fs::create_dir(&obstacle).unwrap();
    obstacle
}

#[test]
fn an_editor_that_cannot_keep_its_work_is_not_taken_over_and_both_say_why() {
    let home = Home::new();
    let mut old = painted(&home, &["a.pkm"], 7);
    let obstacle = block_autosaves(&home);
    old.send(":color 8; pixel\r").sees("NO AUTOSAVE");

    let new = home.edit(&["a.pkm", "--size", "1x1"]);
    new.sees("Take over?").send("y").sees("the other editor stays").sees("folder");
    old.sees("Another editor asked to take over").send(":color 9; pixel\r").sees("#9");

    std::fs::remove_dir(obstacle).unwrap();
    new.send(":recover offer\r").sees("Take over?").send("y").sees("Restored").sees("#9");
    assert_eq!(old.exit_code(), 1);
}

#[test]
fn work_that_was_never_written_is_told_of_and_a_stale_copy_says_so() {
    let home = Home::new();
    let script = format!("ulimit -f 0; exec '{PROGRAM}' a.pkm");
    let full = Terminal::start(home.command("sh", &["-c", &script]), 80, 24);
    full.sees("PEN").send(" ").sees("NO AUTOSAVE");
    full.send(":select 0 0 2 2; symmetry x; macro record a\r").sees("3×3").sees("NO AUTOSAVE");
    home.edit(&["a.pkm"]).sees("another editor has unsaved work");
    home.run(&["recover", "-o", "a.pkm"]).fails(1, "another editor has unsaved work");
    full.signal("KILL");

    let home = Home::new();
    let terminal = painted(&home, &["a.pkm"], 7);
    block_autosaves(&home);
    terminal.send(":color 8; pixel\r").sees("NO AUTOSAVE");
    assert!(home.run(&["recover", "-o", "old.pkm"]).ok().err.contains("an older copy"));
    terminal.signal("KILL");
}

#[test]
fn after_a_hang_up_the_editor_holds_its_work_until_the_disk_takes_it() {
    let home = Home::new();
    let mut terminal = painted(&home, &["a.pkm"], 7);
    let obstacle = block_autosaves(&home);
    terminal.send(":color 8; pixel\r").sees("NO AUTOSAVE");
    terminal.hang_up();
    let id = obstacle.file_stem().unwrap().display();
    home.run(&["run", "-c", &format!("recover take {id}")]).fails(1, "the other editor stays");
    std::fs::remove_dir(obstacle).unwrap();
    assert_eq!(terminal.exit_code(), 1);
    assert_eq!(recovered(&home), [8]);
}

#[test]
fn a_stopped_editor_is_not_waited_for_and_its_work_is_copied() {
    let home = Home::new();
    let old = painted(&home, &[], 9);
    await_autosaves(&home, 1);
    old.signal("STOP");
    let new = Terminal::start(home.command(PROGRAM, &[]), 80, 24);
    new.sees("still open")
        .click_on("untitled")
        .send("\r")
        .sees("Take over?")
        .send("y")
        .sees("does not answer")
        .sees("#9");
    old.signal("KILL");
}

#[test]
fn long_work_shows_progress_and_stops_without_a_trace() {
    for stop in ["\x1b", "\x03", "HUP"] {
        let home = Home::new();
        let mut terminal = home.edit(&["--size", "1500x1000"]);
        terminal.send(":goto 0 0; color 9; pixel; select 0 0 999 999\r9999Tz").sees("Working…");
        if stop != "HUP" {
            terminal.send(stop).sees("Stopped").sees("1000×1000").sees("#9").sees("menu");
        }
        terminal.signal("HUP");
        assert_eq!(terminal.exit_code(), 1);
        assert_restored(&terminal);
        assert_eq!(recovered(&home)[0], 9);
    }
}

#[test]
#[ignore = "needs ssh and sshd"]
fn work_carries_on_over_ssh_after_a_link_has_gone_silent() {
    let home = Home::new();
    home.save("a.pcx", &pictures::from_fn(4, 1, |_, _| 0));
    let server = crate::support::link::Server::start(&home);
    let old = server.edit(&home, "-tt", "a.pcx", true);
    old.terminal.sees("PEN").send(":goto 1 0; color 9; pixel; goto 2 0\r").sees("a.pcx*");
    old.go_silent();
    await_autosaves(&home, 1);
    let mut new = server.edit(&home, "-tt", "a.pcx", true).terminal;
    new.sees("Take over?").send("y").sees("Restored").send(" :wq\r");
    assert_eq!(new.exit_code(), 0);
    assert_eq!(home.pixels("a.pcx"), [0, 9, 9, 0]);
    assert!(recovery_files(&home).is_empty());
}
