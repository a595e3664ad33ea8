//! The editor through a pseudo-terminal: the screen, and the file that is saved.

use dacpaint::picture::{Depth, Rgb};

use crate::support::terminal::eventually;
use crate::support::{Home, pictures};

#[test]
fn paint_by_keyboard_and_save() {
    let home = Home::new();
    let mut editor = home.edit(&["new.pcx", "--size", "4x2"]);
    editor.send(":goto 0 0; color 4\r/ 3l ").sees("new.pcx*").sees("(3, 0) #4");
    let red = vt100::Color::Rgb(170, 0, 0);
    eventually(
        || editor.seen().emulator.screen().cell(3, 20).unwrap().bgcolor() == red,
        || editor.text(),
    );
    editor.send("\x13").sees("Saved new.pcx").send("q");
    assert_eq!(editor.exit_code(), 0);
    assert_eq!(home.pixels("new.pcx"), [4, 4, 4, 4, 0, 0, 0, 0]);
}

#[test]
fn four_keys_pick_a_colour_nudge_it_and_save() {
    let home = Home::new();
    let picture = pictures::from_fn(9, 9, |_, _| 77);
    home.save("a.pkm", &picture);
    home.edit(&["a.pkm"]).send("ipR\x13").sees("Saved a.pkm");

    let mut expected = picture.palette().clone();
    let Rgb([red, green, blue]) = expected[77];
    let one_level_less = Depth::VGA.widen(Depth::VGA.narrow(red) - 1);
    expected.set(77, Rgb([one_level_less, green, blue]));
    assert_eq!(home.load("a.pkm").palette(), &expected);
    assert_eq!(home.pixels("a.pkm"), [77; 81]);
}

#[test]
fn a_mouse_drag_leaves_no_gaps() {
    let home = Home::new();
    home.edit(&["m.pkm", "--size", "8x2", "--zoom", "1"])
        .send("\x1b[<0;37;9M\x1b[<32;44;9M\x1b[<0;44;9m\x13")
        .sees("Saved");
    assert_eq!(home.pixels("m.pkm"), [[15; 8], [0; 8]].concat());
}

#[test]
fn save_as_asks_before_overwriting_another_file() {
    let home = Home::new();
    home.save("old.pkm", &pictures::flat(5, 3));
    let editor = home.edit(&["--size", "1x1"]);
    editor
        .send(" \x13")
        .sees("Save in")
        .send("old")
        .sees("5×3  PKM")
        .send("\r")
        .sees("old.pkm already exists");
    assert_eq!(home.pixels("old.pkm").len(), 15);
    editor.send("y").sees("Saved old.pkm");
    assert_eq!(home.pixels("old.pkm"), [15]);
}

#[test]
fn the_open_dialog_previews_and_opens() {
    let home = Home::new();
    home.save("art/b.png", &pictures::flat(7, 5));
    home.edit(&["a.pkm"]).send("\x0fart/b").sees("7×5  PNG").send("\r").sees("b.png  7×5");
}

#[test]
fn a_resize_keeps_the_editor_going() {
    let home = Home::new();
    let editor = home.edit(&["a.pkm"]);
    editor
        .resize(1, 1)
        .send("l")
        .resize(7, 3)
        .send("pl")
        .resize(150, 40)
        .send("pl")
        .sees("(161,  99)")
        .sees("? help");
}

#[cfg(target_os = "linux")]
#[test]
fn the_users_keymap_is_found_and_its_mistakes_are_named() {
    let home = Home::new();
    home.write(
        ".config/dacpaint/keymap.toml",
        "extends = 'default'\n[canvas]\nctrl-t = 'color 9; pixel'",
    );
    home.edit(&["a.pkm"]).send("\x14").sees("#9");
    home.write("bad.toml", "[canvas]\n\nx = 'pixle'");
    home.run(&["--keymap", "bad.toml"])
        .fails(1, "bad.toml: line 3: unknown command “pixle”; did you mean “pixel”?");
}

#[test]
fn names_and_comments_cannot_send_escape_codes() {
    let home = Home::new();
    let name = "\x1b]0;x\x07.pkm";
    home.run(&["run", "-c", "comment \"\\x1b]0;y\\x07\"", "-o", name]).ok();
    let editor = home.edit(&[name]);
    editor.send("\x0f0;").sees("PKM, 256").sees("\\u{1b}]0;y");
    assert!(!editor.has_received("\x1b]0;"));
    for arguments in [
        &["info", name][..],
        &["info", "--json", name],
        &["info", "\x1b]0;missing"],
        &["info", "a", "\x1b]0;"],
    ] {
        let ran = home.run(arguments);
        assert!(!(ran.out + &ran.err).contains('\x1b'), "{arguments:?}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_config_file_sets_options_at_the_start() {
    let home = Home::new();
    home.write(
        ".config/dacpaint/config.toml",
        "version = 1\nkeymap = 'grafx2'\nstart = ['symmetry x']",
    );
    home.edit(&["a.pkm"]).sees("symmetry x").send("l").sees("LINE");
    home.write(".config/dacpaint/config.toml", "start = [\n'grid',\n'gird']");
    home.run(&["a.pkm"]).fails(1, "config.toml: line 3: unknown command “gird”");
}

#[test]
fn what_the_last_save_lost_is_told_after_quitting() {
    let home = Home::new();
    let mut editor = home.edit(&["a.pcx"]);
    editor
        .send(":comment hello; w!; q!\r")
        .sees("dacpaint: Saved a.pcx: PCX cannot store the comment");
    assert_eq!(editor.exit_code(), 0);
}

#[test]
fn mistakes_in_the_config_name_the_file_and_the_line() {
    let home = Home::new();
    for line in
        ["keymap = 'emacs'", "color = 'pink'", "colour = 1", "start = ['undoo']", "start = [1"]
    {
        home.write(".config/dacpaint/config.toml", format!("version = 1\n{line}"));
        home.run(&["a.pkm"]).fails(1, "config.toml: line 2: ");
    }
    home.write(".config/dacpaint/config.toml", "start = [\n'frame 9']");
    home.edit(&["a.pkm"]).sees("line 2: there is no frame");
}
