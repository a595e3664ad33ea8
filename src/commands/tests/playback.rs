//! Playing frames and colour cycles by the clock.

use std::time::Duration;

use crate::commands::testing::editor;

#[test]
fn frames_that_there_was_no_time_for_are_dropped() {
    let mut editor = editor(".");
    editor.run("frame add; frame duration 50; frame add; frame 1; frame play");
    let at = |milliseconds| {
        (
            editor.advance_clock(Duration::from_millis(milliseconds)).unwrap().as_millis(),
            editor.page.frame(),
        )
    };
    assert_eq!([1000, 1120, 1560].map(at), [(100, 0), (30, 1), (40, 2)]);
}

#[test]
fn cycles_follow_the_clock_and_leave_the_document_alone() {
    let mut editor = editor(".");
    let before = editor.run("cycle add 1-4 15").page.document().clone();
    assert_eq!(editor.advance_clock(Duration::ZERO), None);
    let wait = editor.run("cycle play").advance_clock(Duration::from_millis(350)).unwrap();
    assert_eq!(wait.as_secs_f32(), 0.05);
    assert_eq!(editor.dac()[1..=4], [4, 1, 2, 3].map(|index| before.palette()[index]));
    assert_eq!(editor.page.document(), &before);
}

#[test]
fn the_current_tag_loops_in_its_direction() {
    let mut editor = editor(".");
    editor.run("frame add; frame add; frame add; tag add run 2-4 pingpong; frame 2; frame play");
    let at = |step: u64| {
        editor.advance_clock(Duration::from_millis(100 * step));
        editor.page.frame()
    };
    assert_eq!([0, 1, 2, 3, 4, 5].map(at), [1, 2, 3, 2, 1, 2]);
}
