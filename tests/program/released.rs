//! What earlier releases stored and accepted, from `tests/released`, still works.

use std::path::Path;

use crate::support::Home;

/// The releases, by the names of their folders.
const FIRST: &str = "5e988c1";
const SECOND: &str = "76d7f97";

fn released(release: &str, name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(release);
    std::fs::read(folder.join(name)).unwrap()
}

fn home_with(release: &str, names: &[&str]) -> Home {
    let home = Home::new();
    for name in names {
        home.write(name, released(release, name));
    }
    home
}

#[cfg(target_os = "linux")]
#[test]
fn recovery_files_give_the_pictures_that_they_gave() {
    for (name, extension) in
        [("sprite", "aseprite"), ("imp", "png"), ("level", "tlm"), ("tiny", "fnt")]
    {
        let picture = format!("{name}.{extension}");
        let back = format!("back.{extension}");
        let home = home_with(FIRST, &[&picture, "level.tls"]);
        home.write(
            ".local/state/dacpaint/recovery/1.work",
            released(FIRST, &format!("{name}.work")),
        );
        home.run(&["recover", "-o", &back]).ok();
        match extension {
            "tlm" => assert_eq!(
                [home.read("back.tlm"), home.read("back.tls")],
                [released(FIRST, "level.tlm"), released(FIRST, "level.tls")]
            ),
            // The release left a slice's key behind on frame 3 when a frame was added before it.
            "aseprite" => assert_eq!(
                format!("{:?}", home.load(&back)),
                format!("{:?}", home.load(&picture))
                    .replace("SliceKey { frame: 2,", "SliceKey { frame: 3,")
            ),
            _ => assert_eq!(home.load(&back), home.load(&picture), "{name}"),
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_recent_list_the_config_and_the_keymap_are_followed() {
    let home = home_with(FIRST, &["imp.png"]);
    let recent = String::from_utf8(released(FIRST, "recent")).unwrap();
    let here = home.path("").display().to_string();
    home.write(".local/state/dacpaint/recent", recent.replace("/tmp/art/", &here));
    home.write(".config/dacpaint/config.toml", released(FIRST, "config.toml"));
    home.write(".config/dacpaint/keymap.toml", released(FIRST, "keymap.toml"));

    let terminal = home.edit(&["--size", "4x4"]);
    terminal.sees("pixel-perfect").send("\x1b[15~").sees("#9");
    terminal.send(":start\r").sees("Recent").sees("imp.png");
}

#[test]
fn the_script_draws_the_same_picture() {
    let home = home_with(FIRST, &["script.txt"]);
    home.run(&["run", "--script", "script.txt", "-o", "drawn.pkm"]).ok();
    assert_eq!(home.read("drawn.pkm"), released(FIRST, "script.pkm"));
}

#[test]
fn the_effect_listing_gives_the_same_effect() {
    let home = home_with(FIRST, &["effect.txt"]);
    home.run(&["convert", "effect.txt", "effect.aef"]).ok();
    assert_eq!(home.read("effect.aef"), released(FIRST, "effect.aef"));
}

#[cfg(target_os = "linux")]
#[test]
fn recovery_files_of_version_2_give_the_pictures_that_they_gave() {
    for (work, picture) in [("ball.work", "ball.aseprite"), ("screen.work", "screen.scr")] {
        let home = Home::new();
        home.write(".local/state/dacpaint/recovery/1.work", released(SECOND, work));
        home.run(&["recover", "-o", picture]).ok();
        assert_eq!(home.read(picture), released(SECOND, picture), "{picture}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_recovery_file_of_version_2_brings_back_the_place_the_piece_and_the_undo_steps() {
    let home = home_with(SECOND, &["script.aseprite"]);
    home.write(".local/state/dacpaint/recovery/1.work", released(SECOND, "ball.work"));
    let terminal = home.edit(&["script.aseprite"]);
    terminal.send(":recover 1\r").sees("PLACE").sees("×3").sees("(11, 11)");
    terminal.send("u").sees("Dropped the floating piece").sees("LINE");
    terminal.send("u").sees("Undid hex 2 102030").send("u").sees("Undid line");
    terminal.send(":w back.aseprite\r").sees("Saved");
    assert_eq!(home.load("back.aseprite"), home.load("script.aseprite"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_second_releases_config_and_keymaps_are_followed() {
    let home = home_with(SECOND, &["default.toml", "vim.toml", "grafx2.toml"]);
    home.write(".config/dacpaint/config.toml", released(SECOND, "config.toml"));
    home.write(".config/dacpaint/keymap.toml", released(SECOND, "keymap.toml"));
    home.edit(&["--size", "4x4"]).sees("symmetry").send("\x1b[17~").sees("#12");
    for keymap in ["./default.toml", "./vim.toml", "./grafx2.toml"] {
        let terminal = home.edit(&["a.pkm", "--size", "4x4", "--keymap", keymap]);
        terminal.send("\x1b[C").sees("(2, 1)");
    }
}

#[test]
fn the_second_releases_script_draws_the_same_sprite() {
    let home = home_with(SECOND, &["script.txt", "script.aseprite"]);
    home.run(&["run", "--script", "script.txt", "-o", "drawn.aseprite"]).ok();
    assert_eq!(home.load("drawn.aseprite"), home.load("script.aseprite"));
}

/// The words of a signature that are typed as they stand: its name and its keywords.
fn fixed_words(signature: &str) -> Vec<&str> {
    let words = signature.split([' ', '[', ']', '|', '\\']);
    words.filter(|word| !word.is_empty() && !word.contains(char::is_uppercase)).collect()
}

/// The signatures in the first column of the tables in `docs/commands.md`.
fn documented_signatures() -> Vec<&'static str> {
    let mut signatures = Vec::new();
    for line in include_str!("../../docs/commands.md").lines() {
        if let Some(row) = line.strip_prefix("| ")
            && let Some((first_cell, _)) = row.split_once(" | ")
        {
            // Every second piece is between backticks.
            signatures.extend(first_cell.split('`').skip(1).step_by(2));
        }
    }
    signatures
}

#[test]
fn every_command_keeps_its_name_and_its_keywords() {
    let commands: Vec<Vec<&str>> = documented_signatures().into_iter().map(fixed_words).collect();
    for release in [FIRST, SECOND] {
        let signatures = String::from_utf8(released(release, "commands.txt")).unwrap();
        for signature in signatures.lines() {
            let old = fixed_words(signature);
            let covers_old =
                |new: &Vec<&str>| new[0] == old[0] && old.iter().all(|word| new.contains(word));
            assert!(commands.iter().any(covers_old), "{signature}");
        }
    }
}
