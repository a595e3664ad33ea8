//! Working the tools with the mouse. Each press, move and release on the canvas is a command.

use super::tools::{apply, finish, place_point};
use crate::commands::declaration::{X, Y, field};
use crate::commands::{Command, Result};
use crate::editor::tool::{PendingOperation, Tool};
use crate::editor::{Editor, Side};
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "press",
        help: "Put the mouse button down on a pixel",
        args: {
            point: Point => X, Y;
            side: Option<Side> => field("Colour");
        },
        run: press,
        keeps_piece: true,
    },
    command! {
        name: "drag",
        help: "Move the mouse with its button down",
        args: {
            point: Point => X, Y;
        },
        run: drag,
        keeps_piece: true,
    },
    command! {
        name: "release",
        help: "Let the mouse button go",
        run: release,
        keeps_piece: true,
    },
];

fn press(editor: &mut Editor, point: Point, side: Option<Side>) -> Result {
    let side = side.unwrap_or_default();
    editor.press_cursor_at(point);
    if editor.palette_panel.is_open() {
        editor.pick(point, side);
        return Ok(());
    }
    if editor.pending().floating().is_some() {
        // The piece is put down when the button is released.
        return Ok(());
    }

    let tool = editor.tool();
    let has_begun = editor.pending().gesture().is_some();
    let is_on_selection =
        editor.page.selection().is_some_and(|selection| selection.contains(point));
    if matches!(tool, Tool::Select | Tool::Lasso) && !has_begun && is_on_selection {
        return Ok(editor.lift_selection(Point::default())?);
    }
    if tool.is_freehand() {
        return Ok(editor.lower_pen(point, side)?);
    }
    match tool.point_count() {
        Some(1) => place_point(editor, point, side),
        // Of a fixed number of points, all but the first are placed on release.
        Some(_) if has_begun => Ok(()),
        // The right button ends a shape of any number of points, as does a second click on the
        // last.
        None if has_begun && side == Side::Background => finish(editor),
        _ => place_point(editor, editor.page.cursor(), side),
    }
}

fn drag(editor: &mut Editor, point: Point) -> Result {
    editor.drag_cursor_to(point);
    editor.trace_lasso();
    Ok(editor.extend_stroke(point)?)
}

/// Ends a drag. A click without moving leaves a shape's point placed, for the next click.
fn release(editor: &mut Editor) -> Result {
    let cursor = editor.page.cursor();
    match editor.pending() {
        PendingOperation::Floating(_) => editor.settle_piece(),
        PendingOperation::Gesture(_) if editor.tool().is_freehand() => editor.end_gesture(),
        PendingOperation::Gesture(gesture) if gesture.is_dragged => finish(editor)?,
        PendingOperation::Gesture(gesture) if gesture.points.last() != Some(&cursor) => {
            apply(editor, None)?
        }
        _ => {}
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn the_mouse_leaves_no_gaps_and_its_right_button_paints_the_background() {
        let mut editor = editor("..... .....");
        editor.run("press 0 0; drag 4 0; release; background 2; tool line").shows("11111 .....");
        editor.run("press 1 1 background; drag 3 1; release").shows("11111 .222.");
        editor.run("color 3; press 0 0; release; press 2 0; release").shows("33311 .222.");
    }

    #[test]
    fn the_picker_gives_the_tool_back_and_paint_stops_the_playback() {
        let mut editor = editor("7.");
        editor.interactive().run("frame duplicate; tool fill; tool picker; press 0 0; release");
        editor.run("frame play; nudge r 1");
        assert!(editor.playback.animating);

        editor.run("press 1 0").shows("77");
        assert!(!editor.playback.animating);
    }
}
