//! The subcommands, their output and their exit statuses.

use crate::support::{Home, pictures};

#[test]
fn without_a_terminal_the_editor_points_to_the_subcommands() {
    Home::new().run(&["a.pkm"]).fails(1, "use the subcommands view, info, convert, run and modes");
}

#[test]
fn wrong_usage_is_status_2() {
    let home = Home::new();
    for arguments in [
        &["convert", "a"][..],
        &["--zoom", "33"],
        &["--mode", "1x1"],
        &["run", "--size", "0x9"],
        &["run", "a", "b", "-o", "c"],
    ] {
        assert_eq!(home.run(arguments).code, 2, "{arguments:?}");
    }
}

#[test]
fn run_draws_and_info_describes() {
    let home = Home::new();
    home.write("s.txt", "# a dot\r\npixel 2 0\r\n");
    home.run(&[
        "run",
        "--size",
        "3x1",
        "-c",
        "color 2; comment hello there",
        "--script",
        "s.txt",
        "-o",
        "a.pkm",
    ])
    .ok();
    assert_eq!(home.pixels("a.pkm"), [0, 0, 2]);
    let info = home.run(&["info", "a.pkm", "--json"]).json();
    let fields = ["format", "width", "height", "frames", "layers", "comment"]
        .map(|name| info[name].to_string());
    assert_eq!(fields, ["\"pkm\"", "3", "1", "1", "1", "\"hello there\""]);
    assert!(home.run(&["info", "a.pkm"]).out.contains("Comment       hello there"));
}

#[test]
fn a_failing_command_is_named_and_nothing_is_written() {
    let home = Home::new();
    home.write("s.txt", "pixel\n\ndac 1 64 0 0\n");
    home.run(&["run", "--script", "s.txt", "-o", "a.pkm"])
        .fails(1, "s.txt, line 3: dac 1 64 0 0: levels go from 0 to 63");
    assert!(!home.path("a.pkm").exists());
}

#[test]
fn a_batch_goes_on_past_a_bad_file() {
    let home = Home::new();
    home.save("a.pcx", &pictures::flat(1, 1));
    home.write("b.pcx", "not a picture");
    home.save("c.pkm", &pictures::flat(1, 1));
    let ran = home.run(&["run", "a.pcx", "b.pcx", "c.pkm", "-c", "color 9; pixel", "--in-place"]);
    assert!(
        ran.err.contains("[3/3] c.pkm") && ran.err.contains("b.pcx: it is named like a PCX"),
        "{ran:?}"
    );
    ran.fails(1, "1 of 3 files failed");
    assert_eq!([home.pixels("a.pcx"), home.pixels("c.pkm")], [[9], [9]]);
}

#[test]
fn convert_goes_by_content_and_through_pipes() {
    let home = Home::new();
    home.save("a.pcx", &pictures::dithered(9, 9));
    let pkm = home.pipe(&["convert", "-", "-", "--format", "pkm"], &home.read("a.pcx")).ok().bytes;
    assert!(pkm.starts_with(b"PKM"));
    home.write("misnamed é.PNG", pkm);
    home.run(&["convert", "misnamed é.PNG", "B.PCX"]).ok();
    assert_eq!(home.read("B.PCX"), home.read("a.pcx"));
}

#[cfg(target_os = "linux")]
#[test]
fn names_need_not_be_utf8() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;
    let home = Home::new();
    let name = OsStr::from_bytes(b"caf\xE9.pcx");
    home.run(&["run".as_ref(), "-o".as_ref(), name]).ok();
    home.run(&["run".as_ref(), name, "-c".as_ref(), "resize 1 1; wq".as_ref()]).ok();
    assert_eq!(home.run(&["info".as_ref(), name, "--json".as_ref()]).json()["width"], 1);
}

#[test]
fn a_truncated_file_converts_with_a_warning_but_not_onto_itself() {
    let home = Home::new();
    home.save("a.pkm", &pictures::dithered(20, 20));
    let cut = &home.read("a.pkm")[..1000];
    home.write("a.pkm", cut);
    assert!(
        home.run(&["convert", "a.pkm", "b.pcx"]).ok().err.contains("a.pkm: the file is truncated")
    );
    home.run(&["convert", "a.pkm", "./a.pkm"]).fails(1, "--force");
    home.run(&["run", "a.pkm", "-c", "pixel; write"]).fails(1, "add ! to the command");
    assert_eq!(home.read("a.pkm"), cut);
}

#[test]
fn view_prints_exact_colours() {
    let home = Home::new();
    home.run(&["run", "--size", "2x3", "-c", "color 1; line 0 1 1 2", "-o", "a.pkm"]).ok();
    let expected =
        "\x1b[38;2;0;0;170;48;2;0;0;0m▄ \x1b[0m\n\x1b[38;2;0;0;0m▀\x1b[38;2;0;0;170m▀\x1b[0m\n";
    assert_eq!(home.run(&["view", "a.pkm", "--zoom", "1"]).ok().out, expected);
}

#[test]
fn modes_lists_sixty() {
    let home = Home::new();
    let modes = home.run(&["modes", "--json"]).json();
    assert_eq!(modes.as_array().unwrap().len(), 60);
    assert_eq!(modes[0]["kind"], "MCGA");
    home.run(&["modes", "321x200"]).fails(1, "not a video mode");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    use std::process::{Command, Stdio};
    let home = Home::new();
    home.save("a.pcx", &pictures::dithered(320, 200));
    let mut view = Command::new(crate::support::PROGRAM);
    let mut child = view
        .arg("view")
        .arg(home.path("a.pcx"))
        .arg("--zoom=1")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(output.stderr, b"");
}

#[test]
fn a_photograph_is_turned_upright_and_fitted() {
    let home = Home::new();
    // Stored 32×16, dark on the left, and marked as taken with the camera turned right.
    home.write("photo.jpg", include_bytes!("../files/turned.jpg"));
    assert_eq!(home.run(&["info", "photo.jpg", "--json"]).json()["height"], 32);
    let ran =
        home.run(&["convert", "photo.jpg", "a.pkm", "--fit", "1x2", "--palette", "mono"]).ok();
    assert!(
        ran.err.contains("scaled from 16×32 to 1×2") && ran.err.contains("remapped to 2 colours"),
        "{ran:?}"
    );
    assert_eq!(home.pixels("a.pkm"), [0, 1]);
}

#[test]
fn layouts_and_enlargements_on_request() {
    let home = Home::new();
    home.run(&[
        "run",
        "--size",
        "2x1",
        "-c",
        "color 4; pixel; export a.pcx x3 ega; export a.ans",
        "-o",
        "b.png",
        "--scale",
        "2",
    ])
    .ok();
    const PCX_PLANE_COUNT_OFFSET: usize = 65;
    assert_eq!(home.read("a.pcx")[PCX_PLANE_COUNT_OFFSET], 4);
    assert_eq!(home.pixels("a.pcx").len(), 18);
    assert_eq!(home.pixels("b.png"), [4, 4, 0, 0, 4, 4, 0, 0]);
    assert_eq!(home.read("a.ans"), "\x1b[38;2;170;0;0m▀\x1b[38;2;0;0;0m▀\x1b[0m\n".as_bytes());
    home.run(&["convert", "b.png", "c.pcx", "--layout", "2"])
        .fails(1, "c.pcx: this PCX holds 4 colours, but pixel 0,0 has index 4");
}

#[test]
fn in_place_writes_the_picture_that_it_started_on() {
    let home = Home::new();
    home.save("a.pcx", &pictures::flat(1, 1));
    home.run(&["run", "a.pcx", "-i", "-c", "color 3; pixel; write copy.pcx", "--scale", "2"]).ok();
    home.run(&["run", "a.pcx", "-i", "-c", "open copy.pcx"])
        .fails(1, "a.pcx: the commands end on another picture");
    assert_eq!(home.pixels("a.pcx"), [3; 4]);
}

#[test]
fn a_mistyped_subcommand_gets_a_suggestion() {
    Home::new().run(&["conver", "a.pcx", "b.pcx"]).fails(2, "did you mean “convert”?");
    Home::new().run(&["veiw"]).fails(2, "did you mean “view”?");
}

#[test]
fn info_and_view_take_several_files_and_go_on_past_a_bad_one() {
    let home = Home::new();
    home.save("a.pcx", &pictures::flat(2, 1));
    home.save("b.png", &pictures::flat(3, 1));
    let list = home.run(&["info", "--json", "a.pcx", "b.png"]).json();
    assert_eq!(list[1]["file"], "b.png");
    assert_eq!(list[1]["width"], 3);
    for subcommand in ["info", "view"] {
        let ran = home.run(&[subcommand, "a.pcx", "none.pcx", "b.png"]);
        assert!(ran.out.contains("a.pcx") && ran.out.contains("b.png"));
        ran.fails(1, "1 of 3 files failed");
    }
}
