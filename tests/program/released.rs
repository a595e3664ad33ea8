//! What release 0.1.0 stored and accepted, from `tests/released`, still works.

use std::path::Path;

use crate::support::Home;

fn released(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)).unwrap()
}

fn home_with(names: &[&str]) -> Home {
    let home = Home::new();
    for name in names {
        home.write(name, released(name));
    }
    home
}

#[cfg(target_os = "linux")]
#[test]
fn recovery_files_give_the_pictures_that_they_gave() {
    for (name, extension) in
        [("sprite", "aseprite"), ("imp", "png"), ("level", "tlm"), ("tiny", "fnt")]
    {
        let (picture, back) = (format!("{name}.{extension}"), format!("back.{extension}"));
        let home = home_with(&[&picture, "level.tls"]);
        home.write(".local/state/dacpaint/recovery/1.work", released(&format!("{name}.work")));
        home.run(&["recover", "-o", &back]).ok();
        match extension {
            "tlm" => assert_eq!(
                [home.read("back.tlm"), home.read("back.tls")],
                [released("level.tlm"), released("level.tls")]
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
    let home = home_with(&["imp.png"]);
    let recent = String::from_utf8(released("recent")).unwrap();
    let here = home.path("").display().to_string();
    home.write(".local/state/dacpaint/recent", recent.replace("/tmp/art/", &here));
    home.write(".config/dacpaint/config.toml", released("config.toml"));
    home.write(".config/dacpaint/keymap.toml", released("keymap.toml"));

    let terminal = home.edit(&["--size", "4x4"]);
    terminal.sees("pixel-perfect").send("\x1b[15~").sees("#9");
    terminal.send(":start\r").sees("Recent").sees("imp.png");
}

#[test]
fn the_script_draws_the_same_picture() {
    let home = home_with(&["script.txt"]);
    home.run(&["run", "--script", "script.txt", "-o", "drawn.pkm"]).ok();
    assert_eq!(home.read("drawn.pkm"), released("script.pkm"));
}

#[test]
fn the_effect_listing_gives_the_same_effect() {
    let home = home_with(&["effect.txt"]);
    home.run(&["convert", "effect.txt", "effect.aef"]).ok();
    assert_eq!(home.read("effect.aef"), released("effect.aef"));
}

/// The words of a signature that are typed as they stand: its name and its keywords.
fn fixed_words(signature: &str) -> Vec<&str> {
    let words = signature.split([' ', '[', ']', '|', '\\']);
    words.filter(|word| !word.is_empty() && !word.contains(char::is_uppercase)).collect()
}

#[test]
fn every_command_keeps_its_name_and_its_keywords() {
    let reference = include_str!("../../docs/commands.md");
    let rows =
        reference.lines().filter_map(|row| Some(row.strip_prefix("| ")?.split_once(" | ")?.0));
    let now: Vec<Vec<&str>> =
        rows.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(fixed_words).collect();
    for signature in String::from_utf8(released("commands.txt")).unwrap().lines() {
        let then = fixed_words(signature);
        let covers =
            |now: &Vec<&str>| now[0] == then[0] && then.iter().all(|word| now.contains(word));
        assert!(now.iter().any(covers), "{signature}");
    }
}
