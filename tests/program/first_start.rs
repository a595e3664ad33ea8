//! What a newcomer meets: the start screen, the tutorial, the samples and the manual.

use std::collections::BTreeSet;
use std::path::Path;

use crate::support::Home;

/// The names of the files in a folder, without its folders.
fn file_names(folder: &Path) -> BTreeSet<String> {
    let entries = folder.read_dir().unwrap().map(Result::unwrap);
    let files = entries.filter(|entry| entry.path().is_file());
    files.map(|file| file.file_name().into_string().unwrap()).collect()
}

#[test]
fn the_samples_are_what_their_scripts_draw() {
    let home = Home::new();
    let art = Path::new(env!("CARGO_MANIFEST_DIR")).join("sample-art");
    for script in art.join("scripts").read_dir().unwrap() {
        home.run(&["run".as_ref(), "--script".as_ref(), script.unwrap().path().as_os_str()]).ok();
    }
    assert_eq!(file_names(&home.path("")), file_names(&art));
    // Documents, not bytes: another version of a compressor may pack them differently.
    for name in file_names(&art) {
        assert!(
            home.load(&name) == home.load(art.join(&name).to_str().unwrap()),
            "{name} is not what its script draws"
        );
    }
}

#[test]
fn completions_and_the_manual_come_from_the_binary() {
    let home = Home::new();
    assert!(home.run(&["completions", "bash"]).ok().out.contains("--keymap"));
    let page = home.run(&["man"]).ok().out;
    for part in [".TH dacpaint 1", ".SS convert", "palette spread"] {
        assert!(page.contains(part), "{part}");
    }
}

#[cfg(unix)]
mod in_a_terminal {
    use crate::support::terminal::Terminal;
    use crate::support::{Home, PROGRAM, pictures};

    #[test]
    fn the_start_screen_offers_recent_files_and_samples() {
        let home = Home::new();
        home.save("mine.pcx", &pictures::flat(7, 3));
        home.edit(&["mine.pcx"]);
        let start = Terminal::start(home.command(PROGRAM, &[]), 80, 24);
        start.sees("Recent").send("jjjj").sees("7×3  PCX").send("\r").sees("PEN  mine.pcx");
        start.send(":start\rkkkk\r").sees("Frame   1  2  3  4  5  6");
    }

    #[test]
    fn the_tutorial_can_be_followed_to_its_end() {
        let home = Home::new();
        let tutor = home.edit(&["tutor"]);
        let lessons = [
            ("Moving", "4h4k"),
            ("Colours", "i"),
            ("Painting", "ll ll ll "),
            ("Undo", "uU"),
            ("Shapes", "O 3l3j "),
            ("Pieces", "v9l5jvTx"),
            ("The palette", "\x1bggip"),
            ("Mixing", "9r\x1b"),
            ("Commands", ":flip x\r"),
        ];
        for (number, (title, keys)) in (1..).zip(lessons) {
            tutor.sees(&format!("{title}  {number} of 10")).send(keys);
        }
        tutor.sees("ctrl-s saves and");
    }

    #[test]
    fn a_sprite_of_two_frames_is_drawn_by_keyboard_and_exported() {
        let home = Home::new();
        let start = Terminal::start(home.command(PROGRAM, &[]), 80, 24);
        start
            .sees("New picture")
            .send("n\r")
            .sees("32×32")
            .send("C 5l Ac%Vvj \x13")
            .sees("untitled.aseprite")
            .send("hop.gif\r")
            .sees("Saved hop.gif");
        let sprite = home.load("hop.gif");
        let first_frame = sprite.bitmap(0, 0).unwrap().pixels();
        let second_frame = sprite.bitmap(1, 0).unwrap().pixels();
        // The second is the first, moved down by one row of 32.
        assert_eq!(second_frame[32..], first_frame[..31 * 32]);
        assert!(first_frame.contains(&15));
    }
}
