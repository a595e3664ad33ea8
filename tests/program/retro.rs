//! From the editor to the machine, through the real binary.

use crate::support::Home;

/// Writes a level of two tiles, as LEVEL.TLM and LEVEL.TLS.
fn level(home: &Home) {
    let script = "palette preset ega; color 2; pixel 0 0; pixel 16 0";
    home.run(&["run", "--size", "32x16", "-c", script, "--tile", "16x16", "-o", "LEVEL.TLM"]).ok();
}

#[test]
fn a_level_finds_its_tiles_in_either_letter_case_and_its_palette_beside_it() {
    let home = Home::new();
    level(&home);
    std::fs::rename(home.path("LEVEL.TLS"), home.path("level.tls")).unwrap();
    home.run(&[
        "run",
        "--size",
        "16x16",
        "-c",
        "palette preset ega; hex 2 ff0000",
        "-o",
        "LEVEL.SPT",
    ])
    .ok();
    assert_eq!(home.run(&["info", "LEVEL.TLM", "--json"]).json()["palette"][2], "ff0000");

    home.run(&["run", "LEVEL.TLM", "-c", "tile link; color 1; pixel 1 0; w"]).ok();
    assert_eq!(home.read("level.tls")[128..132], [0x40, 0, 0x80, 0]);
    assert!(!home.path("LEVEL.TLS").exists());
    std::fs::remove_file(home.path("level.tls")).unwrap();
    home.run(&["info", "LEVEL.TLM"]).fails(1, "LEVEL.TLM: its .TLS file is not beside it");
}

#[cfg(unix)]
#[test]
fn neither_file_of_a_level_is_replaced_unless_both_can_be() {
    use std::os::unix::fs::PermissionsExt;
    let home = Home::new();
    level(&home);
    let before = home.read("LEVEL.TLM");
    std::fs::set_permissions(home.path("LEVEL.TLS"), std::fs::Permissions::from_mode(0o444))
        .unwrap();
    home.run(&["run", "LEVEL.TLM", "-c", "pixel 1 0; w"])
        .fails(1, "LEVEL.TLS: cannot save: the file is read-only");
    assert_eq!(home.read("LEVEL.TLM"), before);
}

#[cfg(unix)]
#[test]
fn the_editor_shows_the_tile_under_the_cursor_and_prints_the_window() {
    let home = Home::new();
    level(&home);
    let editor = home.edit(&["LEVEL.TLM"]);
    editor.send("l").sees("tile 1 FF FF FF").send("Tp\t\t7\r").sees("tile 1 FF FF 07");
    editor.send(":select 0 0 2 0; select print; q!\r").sees("▀▀▀");
}

#[test]
fn a_dump_is_imported_given_its_size() {
    let home = Home::new();
    home.write("screen.raw", [1, 2, 3, 4, 5, 6]);
    home.run(&["convert", "screen.raw", "a.pkm"]).fails(1, "--size gives its size");
    home.run(&["convert", "screen.raw", "a.pkm", "--size", "3x2"]).ok();
    assert_eq!(home.pixels("a.pkm"), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_mode_shows_its_details_and_prints_its_table() {
    let home = Home::new();
    let details = home.run(&["modes", "360x480"]).ok().out;
    for expected in ["Mode X", "16:9", "172800 bytes", "60.0 Hz", "E7h", "00=6B 01=59"] {
        assert!(details.contains(expected), "{details}");
    }

    let nasm = home.run(&["modes", "320x400", "--table", "nasm"]).out;
    assert!(nasm.ends_with("mode_320x400:\n    dw 0x04E3, 0x4009, 0x2813, 0x0014, 0xE317\n"));
    let c = home.run(&["modes", "320x400", "--table", "c"]).out;
    assert!(c.contains("mode_320x400[5] = {\n    0x04E3,"));
}

#[test]
fn sound_converts_both_ways() {
    let home = Home::new();
    for (name, other, bytes) in [
        ("a.ads", "a.wav", &[0, 0, 0, 2, 0x80, 1, 5, 0xFB][..]),
        ("b.aef", "b.txt", &[2, 0xA1, 0x23, 0, 0xFF]),
    ] {
        home.write(name, bytes);
        home.run(&["convert", name, other]).ok();
        let (_, format) = name.split_once('.').unwrap();
        assert_eq!(home.run(&["convert", other, "-", "--format", format]).ok().bytes, bytes);
    }
    assert_eq!(home.run(&["info", "a.ads", "--json"]).json()["rate"], 12_517);
    home.run(&["convert", "a.ads", "a.png"]).fails(1, "sound can only be written as");
}
