//! Undoing and redoing.

use crate::commands::declaration::{Counting, Group, action};
use crate::commands::{Command, Result, fail};
use crate::editor::tool::PendingOperation;
use crate::editor::{Editor, Page, UNDO_MEGABYTES};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "undo",
        help: "Take back the last change",
        run: undo,
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: |runner| {
            runner.editor.page.undo_name().is_some() || !runner.editor.pending().is_nothing()
        },
        actions: &[action(Group::Edit, 10, "Undo")],
    },
    command! {
        name: "redo",
        help: "Make the change again",
        run: redo,
        counting: Counting::Repeats,
        keeps_piece: true,
        applies_when: |runner| {
            runner.editor.page.redo_name().is_some() && runner.editor.pending().floating().is_none()
        },
        actions: &[action(Group::Edit, 20, "Redo")],
    },
];

fn undo(editor: &mut Editor) -> Result {
    // What is not on the picture yet is the first thing to go. A stroke is on it already.
    match editor.cancel_pending() {
        PendingOperation::Floating(_) => {
            editor.remark("Dropped the floating piece");
            return Ok(());
        }
        PendingOperation::Gesture(_) if !editor.tool().is_freehand() => {
            editor.remark("Dropped the unfinished shape");
            return Ok(());
        }
        _ => {}
    }
    let report = format!("Undid {}", editor.page.undo_name().unwrap_or_default());
    if step_through_history(editor, Page::undo, report) {
        Ok(())
    } else if editor.page.has_forgotten_next_undo() {
        fail(format!("the steps before this were forgotten, to stay within {UNDO_MEGABYTES} MB"))
    } else {
        fail("nothing to undo")
    }
}

fn redo(editor: &mut Editor) -> Result {
    // Putting the piece down would be a change, which leaves nothing to redo.
    if editor.pending().floating().is_some() && editor.page.redo_name().is_some() {
        return fail("a piece is floating; drop it with undo before you redo");
    }
    editor.end_gesture();
    let report = format!("Redid {}", editor.page.redo_name().unwrap_or_default());
    if step_through_history(editor, Page::redo, report) { Ok(()) } else { fail("nothing to redo") }
}

/// Undoes or redoes a step, and reports it with the frame and layer that it leads to. Returns
/// false if there is no such step.
fn step_through_history(
    editor: &mut Editor,
    step: fn(&mut Page) -> bool,
    mut report: String,
) -> bool {
    let old_cel = editor.page.cel();
    let background_erases =
        editor.page.document().see_through_index() == Some(editor.colors.background);
    if !step(&mut editor.page) {
        return false;
    }

    let cel = editor.page.cel();
    if cel.frame != old_cel.frame {
        report.push_str(&format!(", on frame {}", cel.frame + 1));
    }
    if cel.layer != old_cel.layer {
        report.push_str(&format!(", on layer {}", cel.layer + 1));
    }
    editor.remark_instead(report);

    // A background colour that erases goes on doing so, wherever the step has put the see-through
    // index.
    if background_erases && let Some(index) = editor.page.document().see_through_index() {
        editor.colors.background = index;
    }
    true
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn a_count_repeats_as_one_step() {
        let mut editor = editor("....");
        editor.run_counted("pixel; move 1 0", 3);
        editor.shows("111.").run("undo").shows("....");
    }

    #[test]
    fn undo_says_what_it_undid_and_where() {
        let mut editor = editor("...");
        editor.run("tool filled-rect; apply; apply; frame add; dac 1 2 3 4").interactive();
        for (line, expected) in [
            ("undo", "Undid dac 1 2 3 4"),
            ("undo", "Undid frame add, on frame 1"),
            ("redo", "Redid frame add"),
            ("frame 2; undo; redo; frame 1; pixel 2 0; frame 2; undo", "Undid pen, on frame 1"),
        ] {
            let message = editor.run(line).messages.pop().unwrap();
            assert_eq!(message.text, expected);
        }
    }
}
