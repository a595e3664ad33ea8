//! Every command that writes, against every kind of target.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::support::{Home, PROGRAM, pictures};

/// The arguments of each command that writes, and whether it writes all of the picture. Each reads
/// `in.pkm`, and has `@` in the place of its target.
const WRITERS: &[(&[&str], bool)] = &[
    (&["convert", "in.pkm", "@", "--scale", "2"], true),
    (&["convert", "in.pkm", "@", "--format", "gpl"], false),
    (&["run", "in.pkm", "-c", "pixel", "-o", "@"], true),
    (&["run", "in.pkm", "-c", "frame add", "-o", "@"], false),
    (&["run", "in.pkm", "-c", "pixel; write @"], true),
    (&["run", "in.pkm", "-c", "frame add; write @"], false),
    (&["run", "in.pkm", "-c", "layer hide; layer add; write @"], false),
    (&["run", "in.pkm", "-c", "pixel; wq @"], true),
    (&["run", "in.pkm", "-c", "pixel; export @"], true),
    (&["run", "in.pkm", "-c", "export @ ansi"], false),
    (&["run", "in.pkm", "-c", "pixel; export sheet @"], false),
    (&["run", "in.pkm", "-c", "palette save @"], false),
    (&["run", "in.pkm", "-c", "spare; palette save @ hex"], false),
    (&["run", "in.pkm", "-c", "brush save @"], false),
    (&["run", "in.pkm", "-c", "select 0 0 1 0; select write @"], false),
];

/// The ID of a user and a group that own nothing.
const NOBODY: u32 = 65_534;
/// What a target holds before it is written.
const OLD: &[u8] = &[b'x'; 5000];

fn with_target(arguments: &[&str], target: &str) -> Vec<String> {
    arguments.iter().map(|word| word.replace('@', target)).collect()
}

fn home() -> Home {
    let home = Home::new();
    home.save("in.pkm", &pictures::flat(3, 2));
    home
}

fn set_mode(home: &Home, name: &str, mode: u32) {
    fs::set_permissions(home.path(name), Permissions::from_mode(mode)).unwrap();
}

/// Runs a check for each writer, with its arguments for `art/out.pkm`, which is there already,
/// and the bytes that it gives a new file.
fn for_each_writer(check: impl Fn(&Home, &[String], &[u8])) {
    for (arguments, _) in WRITERS {
        let home = home();
        home.run(&with_target(arguments, "new.pkm")).ok();
        home.write("art/out.pkm", OLD);
        check(&home, &with_target(arguments, "art/out.pkm"), &home.read("new.pkm"));
        let mut names = fs::read_dir(home.path("art")).unwrap().flatten();
        assert!(names.all(|entry| !entry.file_name().to_string_lossy().starts_with('.')));
        assert_eq!(home.run(&["recover", "--list"]).out, "");
    }
}

#[test]
fn the_source_is_replaced_only_by_all_of_itself_under_any_name() {
    for &(arguments, is_whole) in WRITERS {
        for target in ["in.pkm", "./symbolic.pkm", "hard.pkm"] {
            let home = home();
            symlink("in.pkm", home.path("symbolic.pkm")).unwrap();
            fs::hard_link(home.path("in.pkm"), home.path("hard.pkm")).unwrap();
            let before = home.read("in.pkm");

            let ran = home.run(&with_target(arguments, target));
            let is_replaced = home.read("in.pkm") != before;
            assert_eq!(ran.code == 0, is_whole, "{arguments:?} {ran:?}");
            assert_eq!(is_replaced, is_whole, "{arguments:?} {ran:?}");
            assert!(is_whole || ran.err.contains("is the picture's own file"), "{ran:?}");
        }
    }
}

#[test]
fn the_source_is_replaced_by_anything_when_forced() {
    for arguments in [
        &["run", "in.pkm", "-i", "--format", "gpl", "--force"][..],
        &["run", "in.pkm", "-c", "palette! save in.pkm gpl"],
    ] {
        let home = home();
        home.run(&["run", "in.pkm", "-i", "--format", "gpl"])
            .fails(1, "cannot store the pixels; --force");
        home.run(arguments).ok();
        assert!(home.read("in.pkm").starts_with(b"GIMP"));
    }
}

#[test]
fn a_sound_is_not_converted_onto_itself() {
    let home = Home::new();
    home.write("s.ads", [0, 0, 0, 4, 0x80, 1, 9, 200, 30, 7]);
    home.run(&["convert", "s.ads", "s.wav"]).ok();
    let before = home.read("s.wav");
    home.run(&["convert", "s.wav", "s.wav", "--rate", "6258"]).fails(1, "--force");
    assert_eq!(home.read("s.wav"), before);
}

#[test]
fn links_of_both_kinds_stay_links() {
    for_each_writer(|home, arguments, expected| {
        fs::rename(home.path("art/out.pkm"), home.path("real")).unwrap();
        fs::hard_link(home.path("real"), home.path("hard")).unwrap();
        symlink("../real", home.path("art/out.pkm")).unwrap();
        home.run(arguments).ok();
        assert!(home.path("art/out.pkm").is_symlink());
        assert_eq!([home.read("real"), home.read("hard")], [expected; 2]);
    });
}

#[test]
fn permissions_stay() {
    for_each_writer(|home, arguments, expected| {
        set_mode(home, "art/out.pkm", 0o640);
        home.run(arguments).ok();
        assert_eq!(home.read("art/out.pkm"), expected);
        assert_eq!(home.path("art/out.pkm").metadata().unwrap().mode() & 0o777, 0o640);
    });
}

/// An access control list as Linux stores it in an attribute, which lets user 1234 read.
fn access_list() -> Vec<u8> {
    const VERSION: u32 = 2;
    const READ: u16 = 4;
    const READ_WRITE: u16 = 6;
    const NO_ID: u32 = u32::MAX;

    let mut list = VERSION.to_le_bytes().to_vec();
    let mut add_entry = |tag: u16, rights: u16, id: u32| {
        list.extend(tag.to_le_bytes());
        list.extend(rights.to_le_bytes());
        list.extend(id.to_le_bytes());
    };
    add_entry(0x01, READ_WRITE, NO_ID); // The owner.
    add_entry(0x02, READ, 1234); // One more user.
    add_entry(0x04, READ, NO_ID); // The group.
    add_entry(0x10, READ, NO_ID); // The mask.
    add_entry(0x20, 0, NO_ID); // Everyone else.
    list
}

#[test]
#[ignore = "needs a temporary folder with extended attributes and access lists"]
fn attributes_and_access_lists_stay() {
    let attributes = [("user.artist", b"me".to_vec()), ("system.posix_acl_access", access_list())];
    for_each_writer(|home, arguments, expected| {
        let path = home.path("art/out.pkm");
        for (name, value) in &attributes {
            xattr::set(&path, name, value).expect(name);
        }
        let mode = path.metadata().unwrap().mode();

        home.run(arguments).ok();
        for (name, value) in &attributes {
            assert_eq!(xattr::get(&path, name).unwrap().as_ref(), Some(value), "{name}");
        }
        assert_eq!(home.read("art/out.pkm"), expected);
        assert_eq!(path.metadata().unwrap().mode(), mode);
    });
}

#[test]
fn a_read_only_file_is_left_alone() {
    for_each_writer(|home, arguments, _| {
        set_mode(home, "art/out.pkm", 0o444);
        home.run(arguments).fails(1, "out.pkm: cannot save: the file is read-only");
        assert_eq!(home.read("art/out.pkm"), OLD);
    });
}

/// Root may do anything, so it runs the program as another user, who then owns no file here.
#[test]
fn rights_to_the_file_count_and_not_those_to_the_folder() {
    let tools = Home::new();
    let is_root = tools.path("").metadata().unwrap().uid() == 0;
    let program = if is_root { tools.path("dacpaint") } else { PROGRAM.into() };
    if is_root {
        set_mode(&tools, "", 0o755);
        // A copy made in this process could still be open for writing in a child of another test.
        assert!(Command::new("cp").arg(PROGRAM).arg(&program).status().unwrap().success());
    }
    for_each_writer(|home, arguments, expected| {
        set_mode(home, "", 0o777);
        for (folder_mode, file_mode, is_written) in
            [(0o777, 0o644, !is_root), (0o777, 0o666, true), (0o555, 0o666, true)]
        {
            home.write("art/out.pkm", OLD);
            set_mode(home, "art/out.pkm", file_mode);
            set_mode(home, "art", folder_mode);
            let owner = || {
                let metadata = home.path("art/out.pkm").metadata().unwrap();
                (metadata.uid(), metadata.gid())
            };
            let old_owner = owner();

            let mut command = Command::new(&program);
            command
                .args(arguments)
                .env_clear()
                .env("HOME", home.path(""))
                .current_dir(home.path(""));
            if is_root {
                command.uid(NOBODY).gid(NOBODY);
            }
            let ran = command.output().unwrap();
            set_mode(home, "art", 0o777);

            assert_eq!(ran.status.success(), is_written, "{ran:?}");
            assert_eq!(owner(), old_owner);
            assert_eq!(home.read("art/out.pkm"), if is_written { expected } else { OLD });
        }
        // Only root can hand a new file to the owner of the old one.
        if is_root {
            chown(home.path("art/out.pkm"), Some(NOBODY), Some(NOBODY)).unwrap();
            home.run(arguments).ok();
            assert_eq!(home.path("art/out.pkm").metadata().unwrap().uid(), NOBODY);
        }
    });
}

#[test]
fn standard_output_is_written_to_by_any_name() {
    for_each_writer(|home, arguments, expected| {
        fs::rename(home.path("art/out.pkm"), home.path("log")).unwrap();
        symlink("/dev/stdout", home.path("art/out.pkm")).unwrap();
        let log = fs::OpenOptions::new().append(true).open(home.path("log")).unwrap();
        let mut command = Command::new(PROGRAM);
        command.args(arguments).current_dir(home.path("")).stdout(log);
        let output = command.output().unwrap();
        assert!(output.status.success(), "{output:?}");
        assert_eq!(home.read("log"), [OLD, expected].concat());
    });
}

#[test]
fn a_source_that_changes_while_commands_run_is_not_overwritten() {
    for last in [&["-c", "pixel; source pipe", "-i"][..], &["-c", "pixel; source pipe; write"]] {
        let home = home();
        assert!(Command::new("mkfifo").arg(home.path("pipe")).status().unwrap().success());
        std::thread::scope(|scope| {
            let run = scope.spawn(|| home.run(&[&["run", "in.pkm"], last].concat()));
            // Opening the pipe waits until the commands have come as far as reading it.
            let pipe = fs::OpenOptions::new().write(true).open(home.path("pipe")).unwrap();
            home.write("in.pkm", OLD);
            drop(pipe);
            run.join().unwrap().fails(1, "in.pkm has changed on disk");
        });
        assert_eq!(home.read("in.pkm"), OLD);
    }
}

/// Runs a command line in the editor, waits for `sign` on the screen, and ends it with SIGHUP.
fn hang_up_after(home: &Home, file: &str, line: &str, sign: &str) {
    let mut terminal = home.edit(&[file]);
    terminal.send(format!(":{line}\r")).sees(sign).signal("HUP");
    terminal.exit_code();
}

#[test]
fn recovered_work_spares_a_file_that_has_changed_since() {
    let home = home();
    hang_up_after(&home, "in.pkm", "pixel", "in.pkm*");
    home.write("in.pkm", OLD);
    home.run(&["recover", "-o", "in.pkm"]).fails(1, "in.pkm has changed on disk");
    assert_eq!(home.read("in.pkm"), OLD);
}

#[test]
fn paint_on_a_recovered_palette_file_is_not_saved_by_it() {
    let home = home();
    home.run(&["convert", "in.pkm", "a.gpl"]).ok();
    hang_up_after(&home, "a.gpl", "pixel 0 0", "a.gpl*");
    let terminal = home.edit(&["a.gpl"]);
    terminal.sees("Restore it?").send("y").sees("Restored").send("\x13").sees("the pixels");
    terminal.send("y").sees("stays unsaved").sees("a.gpl*");
}

#[test]
fn a_floating_piece_outlasts_a_hang_up_and_the_end_of_a_script() {
    const MOVE: &str = "goto 0 0; select 0 0 0 0; select move; move 2 0";
    let home = Home::new();
    home.save("a.pkm", &pictures::from_fn(3, 1, |x, _| if x == 0 { 7 } else { 0 }));
    home.run(&["run", "a.pkm", "-c", MOVE, "-o", "run.pkm"]).ok();
    hang_up_after(&home, "a.pkm", MOVE, "PLACE");
    home.run(&["recover", "-o", "back.pkm"]).ok();
    assert_eq!([home.pixels("run.pkm"), home.pixels("back.pkm")], [[0, 0, 7]; 2]);

    let mut terminal = home.edit(&["a.pkm"]);
    terminal.sees("Restore it?").send("y").sees("PLACE").send("h :wq\r");
    assert_eq!(terminal.exit_code(), 0);
    assert_eq!(home.pixels("a.pkm"), [0, 7, 0]);
}

#[test]
fn thousands_of_frames_fit_in_200_megabytes_with_their_history() {
    let layers = "layer add\n".repeat(63);
    let frames = "frame add\n".repeat(4090);
    for script in [layers.clone() + &frames, frames + &layers] {
        let home = Home::new();
        home.write("script", script + "undo; redo");
        let line =
            format!("ulimit -v 200000; exec '{PROGRAM}' run --size 4x4 --script script -o a.ase");
        let ran =
            Command::new("sh").args(["-c", &line]).current_dir(home.path("")).output().unwrap();
        assert!(ran.status.success(), "{ran:?}");
        let sprite = home.load("a.ase");
        assert_eq!(sprite.frame_count(), 4091);
        assert_eq!(sprite.layer_count(), 64);
    }
}
