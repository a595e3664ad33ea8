//! Finding out whether a terminal shows real pixels, and leaving it clean.

use crate::support::terminal::Terminal;
use crate::support::{Home, PROGRAM, pictures};

/// A terminal's reply that its cells are 8×17 pixels.
const CELL: &str = "\x1b[6;17;8t";
/// The replies of kitty: its name, that it knows its protocol, and its attributes.
const KITTY: &str = "\x1bP>|kitty(0.26.5)\x1b\\\x1b_Gi=31;OK\x1b\\\x1b[?62c";
/// Bytes that only an image in the kitty protocol has, and the same for sixel.
const KITTY_IMAGE: &str = "f=100";
const SIXEL_IMAGE: &str = "\x1bP;1q";

/// Starts the program, and answers its first questions with `replies`.
fn start(home: &Home, arguments: &[&str], term: &str, replies: &str) -> Terminal {
    home.save("a.pcx", &pictures::dithered(320, 200));
    let mut command = home.command(PROGRAM, arguments);
    command.env("TERM", term);
    let terminal = Terminal::start_mute(command, 80, 24);
    terminal.receives("\x1b[16t").send(replies);
    terminal
}

#[test]
fn a_confirmed_kitty_protocol_is_used_and_its_images_are_deleted() {
    let home = Home::new();
    let mut terminal = start(&home, &["a.pcx"], "xterm-kitty", &format!("{CELL}{KITTY}"));
    terminal.sees("1 px").receives(KITTY_IMAGE).send(":graphics off\r").sees("19%");
    assert!(terminal.has_received("\x1b_Ga=d,d=I"));
    // Had a reply been taken for keys, there would be changes to ask about.
    terminal.send("q");
    assert_eq!(terminal.exit_code(), 0);
    terminal.receives("\x1b[?1049l\x1b_Ga=T");
}

#[test]
fn sixel_is_taken_where_it_was_tried_and_offered_once_elsewhere() {
    let home = Home::new();
    let sixel = |name| format!("{CELL}\x1bP>|{name}\x1b\\\x1b[?62;4c\x1b[?62;4c");
    start(&home, &["a.pcx"], "foot", &sixel("foot(1.13)")).sees("≈colours").receives(SIXEL_IMAGE);

    let other = start(&home, &["a.pcx"], "xterm", &sixel("other"));
    other.sees("try :graphics sixel").sees("19%");
    assert!(!other.has_received(SIXEL_IMAGE));
    other.send(":graphics sixel\r").receives(SIXEL_IMAGE);

    let next_time = start(&home, &["a.pcx"], "xterm", &sixel("other"));
    assert!(!next_time.sees("▄").text().contains("sixel"));
}

#[test]
fn a_terminal_that_only_says_ok_to_the_kitty_protocol_gets_it_only_by_force() {
    let home = Home::new();
    let replies = CELL.to_owned() + &KITTY.replace("kitty(0.26.5)", "Warp(v0.2025)");
    let terminal = start(&home, &["a.pcx"], "xterm-kitty", &replies);
    assert!(!terminal.sees("Half blocks are used here").sees("▄").has_received(KITTY_IMAGE));
    start(&home, &["a.pcx", "--graphics", "kitty"], "xterm", &replies).receives(KITTY_IMAGE);
}

#[test]
fn inside_tmux_nothing_is_asked_about_images() {
    let home = Home::new();
    let terminal = start(&home, &["a.pcx"], "tmux-256color", CELL);
    assert!(!terminal.sees("▄").has_received("\x1b_G"));
}

#[test]
fn view_shows_real_pixels_only_on_a_terminal() {
    let home = Home::new();
    let replies = format!("{CELL}{KITTY}\x1b[1;1R");
    let mut terminal = start(&home, &["view", "a.pcx"], "xterm-kitty", &replies);
    terminal.receives("\x1b_Ga=T");
    assert_eq!(terminal.exit_code(), 0);
    assert!(!home.run(&["view", "a.pcx"]).ok().out.contains("\x1b_G"));
}
