//! From the editor to the build: sheets, differences, git, and files that change.

use std::process::Command;

use dacpaint::picture::Rgb;
use serde_json::json;

use crate::support::terminal::Terminal;
use crate::support::{Home, PROGRAM, pictures};

/// Writes a clear sprite of 4×4, after running some commands on it with colour 3 in hand.
fn sprite(home: &Home, name: &str, commands: &str) {
    home.run(&["run", "-c", &format!("new 4 4 db16 clear; color 3; {commands}"), "-o", name]).ok();
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

#[test]
fn a_sheet_and_its_data() {
    let home = Home::new();
    sprite(
        &home,
        "hero.ase",
        "pixel 1 2; frame duplicate; frame add; frame duration 40; line 0 0 1 0; tag add run 2-3 pingpong",
    );
    sprite(&home, "coin.ase", "hex 3 123456; pixel 3 3");
    let line = words(
        "sheet hero.ase coin.ase -o s.png --data s.json --pack --trim --extrude --padding 1 --merge-duplicates --scale 2",
    );
    home.run(&line).ok();
    let sheet_bytes = home.read("s.png");
    let data_bytes = home.read("s.json");
    let data: serde_json::Value = serde_json::from_slice(&data_bytes).unwrap();
    let frames = &data["frames"];
    assert_eq!(frames["0"]["frame"], frames["1"]["frame"]);
    assert_eq!(frames["2"]["duration"], 40);
    assert_eq!(frames["0"]["spriteSourceSize"], json!({"x": 2, "y": 4, "w": 2, "h": 2}));
    assert_eq!(
        data["meta"]["frameTags"],
        json!([{"name": "hero/run", "from": 1, "to": 2, "direction": "pingpong"}, {"name": "coin", "from": 3, "to": 3, "direction": "forward"}])
    );

    // The coin's one pixel is repeated above it and to its left.
    let sheet = home.load("s.png");
    let x = frames["3"]["frame"]["x"].as_u64().unwrap() as usize;
    let y = frames["3"]["frame"]["y"].as_u64().unwrap() as usize;
    let extruded = home.pixels("s.png")[(y - 1) * sheet.size().width() as usize + x - 1];
    assert_eq!(sheet.palette()[extruded], Rgb([0x12, 0x34, 0x56]));

    home.run(&line).ok();
    assert_eq!(home.read("s.png"), sheet_bytes);
    assert_eq!(home.read("s.json"), data_bytes);

    let array = home.run(&words("sheet hero.ase -o t.png --data - --array --tag run")).json();
    assert_eq!(array["frames"][1]["filename"], "1");
    assert_eq!(array["meta"]["size"], json!({"w": 8, "h": 4}));
    home.run(&words("sheet hero.ase -o hero.ase")).fails(1, "own file");
    home.run(&words("sheet hero.ase -o t.png --layer cape")).fails(1, "no layer “cape”");
    assert_eq!(home.run(&words("info --json hero.ase")).json()["tags"][0]["first"], 2);
}

#[test]
fn diff_tells_a_visible_change_from_moved_indices() {
    let home = Home::new();
    sprite(&home, "a.png", "pixel 1 1");
    for (commands, name, code, expected) in [
        ("goto 0 0", "b.gif", 0, ""),
        ("palette swap 3 5", "b.png", 1, "looks the same, but indices moved"),
        ("color 2; line 2 1 3 3", "b.png", 1, "3 pixels changed, from 2,1 to 3,3"),
        ("comment hi", "b.png", 1, "comment: “” → “hi”"),
    ] {
        home.run(&["run", "a.png", "-c", commands, "-o", name]).ok();
        let ran = home.run(&["diff", "a.png", name]);
        assert!(ran.code == code && ran.out.contains(expected), "{ran:?}");
    }
    let data: serde_json::Value =
        serde_json::from_str(&home.run(&words("diff --json /dev/null a.png")).out).unwrap();
    assert_eq!(data["differences"][0]["kind"], "added");
    home.run(&words("diff a.png missing.png")).fails(2, "missing.png");
}

/// The block of shell commands in `docs/pipeline.md` that sets git up.
fn documented_git_setup() -> &'static str {
    for rest in include_str!("../../docs/pipeline.md").split("```sh\n") {
        if let Some((block, _)) = rest.split_once("```")
            && block.contains("git config")
        {
            return block;
        }
    }
    panic!("the docs have no set-up for git");
}

#[test]
#[ignore = "needs git"]
fn git_shows_differences_through_the_documented_setup() {
    let home = Home::new();
    sprite(&home, "changed.png", "pixel 1 1");
    sprite(&home, "gone.png", "pixel 1 1");
    let setup = documented_git_setup();
    let script = format!("set -e; git init -q .; {setup}
        git add .; git -c user.name=a -c user.email=a@b commit -qm first
        dacpaint run changed.png -c 'color 5; pixel 2 3' -i; dacpaint run --size 9x9 -o new.png; rm gone.png
        git add .; git diff --cached; git difftool -y --cached");
    let folder = std::path::Path::new(PROGRAM).parent().unwrap().display();
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &script])
        .env_clear()
        .env("HOME", home.path(""))
        .env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
    let output = shell.current_dir(home.path("")).output().unwrap();
    let text = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{output:?}");
    for expected in ["1 pixel changed, from 2,3", "added: 9×9", "deleted: 4×4"] {
        assert_eq!(text.matches(expected).count(), 2, "{text}");
    }
}

#[test]
fn the_editor_follows_its_file_unless_it_has_changes() {
    let home = Home::new();
    let flat = |index| pictures::from_fn(40, 40, |_, _| index);
    home.save("a.pcx", &flat(1));
    home.save("next.pcx", &flat(2));
    let terminal = home.edit(&["a.pcx"]);
    terminal.sees("#1");
    home.write("a.pcx", &home.read("next.pcx")[..150]);
    terminal.sees("not complete yet").sees("#1");
    std::fs::rename(home.path("next.pcx"), home.path("a.pcx")).unwrap();
    terminal.sees("read again").sees("#2").send("u").sees("#1");
    home.save("a.pcx", &flat(3));
    terminal.sees("your changes stay").sees("#1");
}

#[test]
fn view_follows_a_file() {
    let home = Home::new();
    home.save("a.pcx", &pictures::from_fn(2, 2, |_, _| 1));
    let terminal =
        Terminal::start(home.command(PROGRAM, &words("view --watch --graphics off a.pcx")), 80, 24);
    terminal.receives("\x1b[48;2;");
    home.run(&["run", "a.pcx", "-c", "hex 1 010203", "-i"]).ok();
    terminal.receives("48;2;1;2;3m");
}

#[test]
fn following_goes_on_when_a_build_deletes_or_renames_the_folder_and_makes_it_again() {
    let home = Home::new();
    // The index tells the editor's picture, and its red the viewer's.
    let build = |index: u8| {
        let mut picture = pictures::from_fn(2, 2, |_, _| index.into());
        picture.palette_mut().set(index, Rgb([index, 2, 3]));
        home.save("build/art/a.png", &picture);
    };
    build(1);
    let editor = home.edit(&["build/art/a.png"]);
    let mut inside = home.command(PROGRAM, &words("view --watch --graphics off a.png"));
    inside.cwd(home.path("build/art"));
    let viewer = Terminal::start(inside, 80, 24);
    let both_show = |index: u8| {
        editor.sees(&format!("#{index}"));
        viewer.receives(&format!("48;2;{index};2;3m"));
    };
    both_show(1);

    std::fs::remove_dir_all(home.path("build")).unwrap();
    editor.sees("gone from the disk");
    build(2);
    both_show(2);
    for index in 3..6 {
        std::fs::remove_dir_all(home.path("build")).unwrap();
        build(index);
        both_show(index);
    }
    std::fs::rename(home.path("build"), home.path("old")).unwrap();
    build(6);
    editor.sees("#6");
    build(7);
    editor.sees("#7");
}

#[test]
fn following_goes_where_a_link_is_pointed() {
    let home = Home::new();
    let build = |folder: &str, index: u32| {
        home.save(&format!("{folder}/a.pcx"), &pictures::from_fn(2, 2, |_, _| index));
    };
    let point_at = |folder: &str| {
        std::os::unix::fs::symlink(format!("{folder}/a.pcx"), home.path("new")).unwrap();
        std::fs::rename(home.path("new"), home.path("link.pcx")).unwrap();
    };
    build("one", 1);
    build("two", 2);
    point_at("one");
    let editor = home.edit(&["link.pcx"]);
    editor.sees("#1");
    point_at("two");
    editor.sees("#2");
    build("two", 3);
    editor.sees("#3");
}

#[test]
fn no_json_has_a_control_character_from_a_name() {
    let home = Home::new();
    sprite(&home, "a\u{9b}.ase", "tag add \"run\u{9b}2J\u{202e}\"");
    sprite(&home, "b.ase", "pixel 0 0");
    home.run(&["sheet", "a\u{9b}.ase", "-o", "s\u{9d}.png", "--data", "s.json"]).ok();
    home.run(&["run", "a\u{9b}.ase", "-c", "export sheet e.png json"]).ok();
    let outputs = [
        home.read("s.json"),
        home.read("e.json"),
        home.run(&["info", "a\u{9b}.ase", "--json"]).bytes,
        home.run(&["diff", "a\u{9b}.ase", "b.ase", "--json"]).bytes,
        home.run(&["check", "a\u{9b}.ase", "--rules", "zx", "--json"]).bytes,
    ];
    for output in outputs {
        let text = String::from_utf8(output).unwrap();
        assert!(
            text.contains("\\u009b") && !text.contains(['\u{9b}', '\u{9d}', '\u{202e}']),
            "{text}"
        );
    }
}

#[test]
fn run_writes_many_files_to_a_folder() {
    let home = Home::new();
    for name in ["a.png", "b.gif", "a.gif"] {
        sprite(&home, name, "pixel 0 0");
    }
    home.run(&words("run a.png b.gif -o out/ --format pcx")).ok();
    assert_eq!(home.pixels("out/a.pcx"), home.pixels("out/b.pcx"));
    home.run(&words("run a.png a.gif -o out --format pcx")).fails(1, "would both be");
}

#[test]
fn the_timeline_shows_cels_and_selects_by_mouse() {
    let home = Home::new();
    sprite(
        &home,
        "a.ase",
        "pixel 0 0; frame add; frame add; frame add; frame 1; cel link 1-2; frame 4; pixel; tag add walk 1-3",
    );
    let terminal = Terminal::start(home.command(PROGRAM, &["a.ase"]), 120, 40);
    terminal.sees("walk────┐").sees(" ◆──◆  ·  ● ").click_on("walk").sees("frames 1-3");
    terminal.send("Ar").sees(" ·  ◆──◆  ● ").resize(80, 24).sees(" Frame ");
}
