//! Playing frames and colour cycles by the clock.

use std::time::Duration;

use crate::commands::testing::editor;

#[test]
fn frames_that_there_was_no_time_for_are_dropped() {
    let mut editor = editor(".");
    editor.run("frame add; frame duration 50; frame add; frame 1; frame play");
    // The times are in milliseconds.
    for (now, expected_frame, expected_wait) in [(1000, 0, 100), (1120, 1, 30), (1560, 2, 40)] {
        let wait = editor.advance_clock(Duration::from_millis(now)).unwrap();
        assert_eq!(editor.page.frame(), expected_frame, "at {now}");
        assert_eq!(wait.as_millis(), expected_wait, "at {now}");
    }
}

#[test]
fn cycles_follow_the_clock_and_leave_the_document_alone() {
    let mut editor = editor(".");
    let before = editor.run("cycle add 1-4 15").page.document().clone();
    assert_eq!(editor.advance_clock(Duration::ZERO), None);

    editor.run("cycle play");
    let wait = editor.advance_clock(Duration::from_millis(350)).unwrap();
    assert_eq!(wait.as_secs_f32(), 0.05);
    assert_eq!(editor.dac()[1..=4], [4, 1, 2, 3].map(|index| before.palette()[index]));
    assert_eq!(editor.page.document(), &before);
}

#[test]
fn the_current_tag_loops_in_its_direction() {
    let mut editor = editor(".");
    editor.run("frame add; frame add; frame add; tag add run 2-4 pingpong; frame 2; frame play");
    let mut frames = Vec::new();
    for step in 0..6 {
        editor.advance_clock(Duration::from_millis(100 * step));
        frames.push(editor.page.frame());
    }
    assert_eq!(frames, [1, 2, 3, 2, 1, 2]);
}
