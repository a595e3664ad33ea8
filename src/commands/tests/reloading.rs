//! Following a picture's file as other programs write it, and reverting to it.

use std::path::Path;
use std::time::{Duration, SystemTime};

use super::through_recovery_file;
use crate::codec::{Format, ReadOptions};
use crate::color::presets;
use crate::commands::Runner;
use crate::commands::testing::{Folder, editor};
use crate::editor::{Editor, Page, Policy};
use crate::picture::{Palette, Size};
use crate::store::recovery::Slot;

/// Sets the time at which a file was last modified.
fn touch(path: &Path, seconds: u64) {
    let file = std::fs::File::options().write(true).open(path).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH + Duration::from_secs(seconds)).unwrap();
}

fn open(path: &Path, options: &ReadOptions) -> Runner {
    let page = Page::open(path, options).unwrap();
    Runner::new(Editor::new(page, Policy::INTERACTIVE))
}

#[test]
fn a_file_with_the_same_content_has_not_changed() {
    let folder = Folder::new();
    let path = folder.path("a.pcx");
    let mut editor = editor("..");
    editor.run(&folder.expand("write @/a.pcx; open @/a.pcx; color 1; pixel 0 0; undo"));
    editor.interactive();
    touch(&path, 1);
    editor.follow_file();
    assert!(editor.messages.is_empty());

    editor.run("revert; redo").shows("1.");
    editor.messages.clear();
    touch(&path, 2);
    editor.follow_file();
    assert!(editor.messages.is_empty());

    // Saving asks nothing, even before the editor has looked at the file.
    touch(&path, 3);
    assert!(!editor.run("write").page.is_modified());
}

#[test]
fn a_change_under_a_floating_piece_is_read_once_that_is_cancelled() {
    let folder = Folder::new();
    let write = folder.expand("write @/a.pcx");
    let mut follower = editor("1.");
    follower.run(&write).run("copy; paste");

    editor("22").run(&write);
    follower.follow_file();
    follower.shows("1.");
    assert!(!follower.is_ready_to_reload());

    follower.run("cancel");
    assert!(follower.is_ready_to_reload());
    follower.follow_file();
    follower.shows("22");
    assert!(!follower.is_ready_to_reload());
}

#[test]
fn other_content_with_the_same_length_and_time_is_a_change() {
    let folder = Folder::new();
    let path = folder.path("a.raw");
    let options = ReadOptions { size: Some(Size::fixed(2, 1)), ..ReadOptions::default() };
    let page = Page::open_or_start(&path, || Page::blank(Size::fixed(2, 1)), &options);
    let mut editor = Runner::new(Editor::new(page.unwrap(), Policy::INTERACTIVE));
    for (pixels, art) in [([1, 2], "12"), ([3, 4], "34")] {
        std::fs::write(&path, pixels).unwrap();
        touch(&path, 1);
        editor.follow_file();
        editor.shows(art);
    }
    std::fs::write(&path, [5, 6]).unwrap();
    touch(&path, 1);
    assert!(editor.run("pixel").error("write").contains("has changed on disk"));
}

#[test]
fn revert_reads_a_dump_with_its_format_size_and_palette() {
    let folder = Folder::new();
    let path = folder.path("dump.dat");
    std::fs::write(&path, [1, 2, 3, 4, 5, 6]).unwrap();
    let options = ReadOptions {
        format: Format::from_name("raw"),
        size: Some(Size::fixed(3, 2)),
        palette: Some(Palette::ega()),
        ..ReadOptions::default()
    };
    let mut old = open(&path, &options);
    let opened = old.page.document().clone();
    old.run("resize 2 3; hex 1 123456");

    let mut recovered = editor(".");
    recovered.resume(Slot::new(), through_recovery_file(&old.snapshot(&old.page)));

    for mut editor in [old, recovered] {
        std::fs::write(&path, [1, 2, 3, 4, 5, 6]).unwrap();
        assert_eq!(editor.run("revert").page.document(), &opened);
        editor.run("resize 2 2; write!; clear; revert").shows("12 45");
        assert_eq!(editor.hex(1), "0000aa");
    }
}

#[test]
fn revert_remaps_as_opening_did_until_the_result_is_saved() {
    let folder = Folder::new();
    let path = folder.path("a.pcx");
    editor("1f").run(&folder.expand("write @/a.pcx"));
    let palette = presets::by_name("mono");
    let mut editor = open(&path, &ReadOptions { palette, ..ReadOptions::default() });
    editor.shows(".1").run("clear; revert").shows(".1");
    editor.run("hex 1 123456; write!; clear; revert").shows(".1");
    assert_eq!(editor.hex(1), "123456");
}
