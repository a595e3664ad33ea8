//! Checking pictures against a machine's rules, in a build and in the editor.

use std::process::Command;

use crate::support::{Home, PROGRAM, pictures};

/// Writes a.png, with three colours in two cells where the ZX Spectrum allows two.
fn clashing(home: &Home) {
    home.run(&[
        "run",
        "-c",
        "new zx; color 1; line 8 8 20 8; color 2; line 8 9 20 9",
        "-o",
        "a.png",
    ])
    .ok();
}

#[test]
fn check_lists_every_fault() {
    let home = Home::new();
    clashing(&home);
    let ran = home.run(&["check", "a.png", "--rules", "zx"]);
    assert_eq!(ran.code, 1);
    let positions: Vec<_> = ran.out.lines().filter_map(|line| line.split(": ").next()).collect();
    assert_eq!(positions, ["a.png:8,8", "a.png:16,8"]);

    let report = home.run(&["check", "a.png", "--rules", "gb", "--palette", "zx", "--json"]).json();
    assert_eq!(report[0]["tiles"], 3);
    let ran = home.run(&["check", "a.png", "--max-tiles", "2"]);
    assert!(ran.out.starts_with("a.png:16,8: 3 different tiles"), "{ran:?}");
    let ran = home.run(&["check", "a.png", "--palette", "c64"]);
    assert!(ran.out.starts_with("a.png:8,8: index 1 is 0000d7, but ffffff"), "{ran:?}");
    home.run(&["convert", "a.png", "a.scr"]).fails(1, "also at 16,8");
}

#[test]
fn the_editor_counts_and_explains_faults_as_they_come_and_go() {
    let home = Home::new();
    clashing(&home);
    let terminal = home.edit(&["a.png", "--at", "9,9"]);
    terminal
        .sees("(  9,   9)")
        .send(":rules zx\r")
        .sees("zx: 2 faults")
        .sees("3 colours (0, 1, 2)");
    terminal.send("gf").sees("( 16,   8)").send(":color 1; line 16 9 20 9\r").sees("zx: 1 fault ");
}

#[test]
fn half_a_million_faults_are_printed_in_little_memory() {
    let home = Home::new();
    home.save("noise.pcx", &pictures::from_fn(2000, 2000, |x, y| (x + y) % 16));
    let line = format!(
        "ulimit -v 100000; '{PROGRAM}' check noise.pcx --rules msx2 --json | grep -c message"
    );
    let ran = Command::new("sh").args(["-c", &line]).current_dir(home.path("")).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&ran.stdout), "500000\n", "{ran:?}");
}
