//! Terminals that are slow, silent, limited or interrupted.

use std::time::Duration;

use crate::support::terminal::{Terminal, eventually};
use crate::support::{Home, PROGRAM, pictures};

/// Waits until the editor has left its screen, and checks that it has reset the terminal's modes.
pub fn assert_restored(terminal: &Terminal) {
    eventually(
        || !terminal.seen().emulator.screen().alternate_screen(),
        || "still on the alternate screen".into(),
    );
    let seen = terminal.seen();
    let screen = seen.emulator.screen();
    assert!(!screen.hide_cursor() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
}

#[test]
fn quitting_restores_the_terminal_and_its_palette() {
    let home = Home::new();
    home.save("a.pcx", &pictures::dithered(64, 64));
    let script = format!(
        "before=$(stty -g); '{PROGRAM}' a.pcx --color palette; test $before = $(stty -g) && echo same modes"
    );
    let terminal = Terminal::start(home.command("sh", &["-c", &script]), 80, 24);
    terminal.sees("PEN").send("q").sees("same modes");
    assert_restored(&terminal);
    assert!(terminal.has_received("\x1b]4;16;rgb:") && terminal.has_received("\x1b]104;16\x07"));
}

#[test]
fn a_terminal_that_never_answers_does_not_stall_the_editor() {
    let home = Home::new();
    home.save("a.pcx", &pictures::dithered(320, 200));
    let mut terminal = Terminal::start_mute(home.command(PROGRAM, &["a.pcx"]), 200, 50);
    terminal.sees("PEN").send("+").sees("×1").send("+").sees("×2").send("q");
    assert_eq!(terminal.exit_code(), 0);
}

#[test]
fn an_idle_editor_sends_nothing() {
    let home = Home::new();
    let terminal = home.edit(&["a.pcx"]);
    terminal.send(" ").sees("#15");
    // The autosave is the last thing that a change sets off, and comes after its drawing.
    let is_autosaved = || !home.run(&["recover", "--list"]).out.is_empty();
    eventually(is_autosaved, || "there is no autosave".into());
    let before = terminal.settle(Duration::from_millis(300)).seen().bytes.len();

    terminal.settle(Duration::from_secs(1));
    assert_eq!(terminal.seen().bytes.len(), before);
}

#[test]
fn late_replies_split_sequences_and_pastes_are_not_keys() {
    let home = Home::new();
    // A real terminal never puts a reply inside another sequence, as the emulator here might.
    let terminal = Terminal::start_mute(home.command(PROGRAM, &["a.pkm"]), 80, 24);
    terminal
        .sees("PEN")
        .send("\x1b]11;rgb:ff/ff/ff\x1b\\\x1bP>|a q u\x1b\\\x1b[?1016;0$y\x1b[200~ q\r\x1b[201~")
        .sees("Pasted text was ignored");

    // The editor stops waiting and takes this for the Esc key, which clears the message. The rest
    // of the arrow key still counts.
    terminal.send("\x1b").no_longer_sees("Pasted text");
    terminal.send("[C").sees("(160,  99)");

    // A sequence that has clearly begun may pause for longer than a lone Esc is waited for.
    let pause = Duration::from_millis(150);
    terminal.send("\x1b[1;").wait_until_input_is_read().settle(pause).send("2C");
    terminal.sees("(168,  99) #0").sees("PEN  a.pkm  320");
}

#[test]
fn a_terminal_without_truecolor_gets_256_colours_and_the_user_is_told() {
    let home = Home::new();
    let terminal = home.edit(&["a.pkm"]);
    terminal.send("\x1bP1$r0;48;5;16m\x1b\\").sees("Colours are approximate").sees("≈colours");
    eventually(
        || terminal.seen().emulator.screen().cell(2, 2).unwrap().bgcolor() == vt100::Color::Idx(16),
        || terminal.text(),
    );
}

#[test]
fn pixel_reports_reach_the_lower_half_of_a_cell() {
    let home = Home::new();
    let terminal = home.edit(&["a.pkm", "--size", "2x2", "--zoom", "1"]);
    terminal.send("\x1b[6;20;10t\x1b[?1016;2$y");
    // The editor switches pixel reports on.
    terminal.receives("\x1b[?1016h");
    terminal.send("\x1b[?1016;1$y\x1b[<0;395;176M\x1b[<0;395;176m\x13").sees("Saved");
    assert_eq!(home.pixels("a.pkm"), [0, 0, 15, 0]);
}

/// An interactive shell with a line on its screen, and the editor in front of it.
fn editor_in_shell(home: &Home, launch: &str) -> Terminal {
    home.save("a.pcx", &pictures::dithered(64, 64));
    let mut command = home.command("bash", &["--norc", "--noediting", "-i"]);
    command.env("PS1", "ready> ");
    command.env("EDITOR", PROGRAM);
    let shell = Terminal::start(command, 80, 40);
    shell.sees("ready>").send("echo first $((1 + 1))\r").sees("first 2");
    shell.send(format!("{launch}\r")).sees("PEN").send(" ").sees("a.pcx*");
    shell
}

/// Waits for the shell, and checks that its screen has its old lines and nothing of the editor.
#[track_caller]
fn assert_shell_is_clean(shell: &Terminal, mark: usize) {
    assert_restored(shell);
    eventually(|| shell.text().trim_end().ends_with("ready>"), || shell.text());
    shell.send(format!("echo mark $(({mark}))\r")).sees(&format!("mark {mark}")).sees("first 2");
    let seen = shell.seen();
    let screen = seen.emulator.screen();
    let formatted = screen.contents_formatted();
    assert!(!formatted.contains("48;2") && formatted.is_ascii(), "{}", screen.contents());
}

#[test]
fn suspending_again_and_again_leaves_the_shells_screen_as_it_was() {
    // A parent such as `cargo run` stops with the editor.
    for launch in ["$EDITOR a.pcx", "sh -c '$EDITOR a.pcx; true'"] {
        let home = Home::new();
        let shell = editor_in_shell(&home, launch);
        for round in 0..3 {
            shell.send(":suspend\r").sees("Stopped");
            assert_shell_is_clean(&shell, round);
            shell.send("fg\r").sees("a.pcx*").send("l").sees(&format!("({}, 31)", 32 + round));
        }
        shell.send("qn");
        assert_shell_is_clean(&shell, 9);
    }
}

#[test]
fn a_suspended_editor_draws_nothing_in_the_background_and_can_be_killed() {
    let home = Home::new();
    let shell = editor_in_shell(&home, "$EDITOR a.pcx");
    shell.send(":suspend\r").sees("Stopped");
    assert_shell_is_clean(&shell, 0);
    shell.send("bg; wait %1; echo stopped $((2 + 2))\r").sees("stopped 4");
    assert_shell_is_clean(&shell, 1);
    shell.send("fg\r").sees("a.pcx*").send(":suspend\r");
    assert_shell_is_clean(&shell, 2);
    shell.send("kill %1\r").sees("`dacpaint recover` brings back").send("\r");
    assert_shell_is_clean(&shell, 3);
}

#[test]
fn a_terminal_without_utf8_is_told_the_remedy() {
    let home = Home::new();
    let mut terminal = Terminal::start_mute(home.command(PROGRAM, &["a.pcx"]), 200, 24);
    terminal.sees("PEN").send("\x1b[1;3R").sees("not set to UTF-8").sees("screen -U");
    assert_eq!(terminal.exit_code(), 1);
}
