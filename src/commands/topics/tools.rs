//! Working the tools by key and by mouse, and undoing.

use super::{Command, Counting};
use crate::commands::script::{Switch, keywords};
use crate::commands::{Dialog, Result, Runner, ask, fail};
use crate::editor::Side;
use crate::editor::tool::{PendingOperation, Tool};
use crate::editor::{Editor, Page, Severity, UNDO_MEGABYTES};
use crate::picture::{CelIndex, Point};

const TOOL_NAMES: &str = "pen|eraser|spray|line|rect|filled-rect|ellipse|filled-ellipse|circle|filled-circle|polyline|polygon|filled-polygon|curve|fill|replace|gradient|radial-gradient|text|picker|select|lasso|wand|grab";

pub const COMMANDS: &[Command] = &[
    command!("tool", TOOL_NAMES, "Choose a tool", tool).keeps_piece(),
    command!("apply", "[background]", "Use the tool at the cursor: paint, place a shape's next point, or put down a floating piece", apply).keeps_piece().repeats(),
    command!("pen-down", "[on|off]", "Paint wherever the cursor moves", pen_down).keeps_piece(),
    command!("finish", "", "End the shape or put down the piece; with neither, lower or lift the pen", finish_by_request).keeps_piece(),
    command!("cancel", "", "Drop whatever is under way; with nothing, close the panel or deselect", cancel).keeps_piece(),
    command!("undo", "", "Take back the last change", undo).keeps_piece().repeats(),
    command!("redo", "", "Make the change again", redo).keeps_piece().repeats(),
    command!("press", "X Y [background]", "Put the mouse button down on a pixel", press).keeps_piece(),
    command!("drag", "X Y", "Move the mouse with its button down", drag).keeps_piece(),
    command!("release", "", "Let the mouse button go", release).keeps_piece(),
];

keywords!(Tool, Side);

fn tool(editor: &mut Editor, tool: Tool) -> Result {
    editor.set_tool(tool);
    Ok(())
}

/// Takes a tool and uses it at the cursor.
pub(super) fn start(editor: &mut Editor, new: Tool) -> Result {
    tool(editor, new)?;
    apply(editor, None)
}

/// Places the tool's next point. Text has yet to be typed.
fn place_point(editor: &mut Editor, point: Point, side: Side) -> Result {
    if editor.tool() == Tool::Text {
        ask(Dialog::Text)
    } else {
        Ok(editor.place_point(point, side)?)
    }
}

/// Whoever asks to finish after a piece was put down for them means the piece, not the pen.
fn finish_by_request(runner: &mut Runner, (): ()) -> Result {
    if runner.take_settled_piece() && runner.editor.pending().is_nothing() {
        runner.editor.say("An earlier command has put the floating piece down already");
        return Ok(());
    }
    finish(&mut runner.editor, ())
}

pub(super) fn finish(editor: &mut Editor, (): ()) -> Result {
    if editor.pending().floating().is_none() && editor.tool().is_freehand() {
        return set_pen(editor, !editor.is_pen_down());
    }
    apply(editor, None)?;
    // The missing points all go on the cursor; only a first point is left standing.
    while editor.pending().gesture().is_some_and(|gesture| gesture.points.len() > 1) {
        apply(editor, None)?;
    }
    Ok(())
}

pub(super) fn apply(editor: &mut Editor, side: Option<Side>) -> Result {
    if editor.pending().floating().is_some() {
        editor.settle_piece();
        Ok(())
    } else {
        let point =
            if editor.pending().gesture().is_some() { editor.aim() } else { editor.page.cursor() };
        place_point(editor, editor.page.bitmap().bounds().clamp(point), side.unwrap_or_default())
    }
}

fn pen_down(editor: &mut Editor, switch: Switch) -> Result {
    set_pen(editor, switch.applied_to(editor.is_pen_down()))
}

fn set_pen(editor: &mut Editor, down: bool) -> Result {
    match (editor.is_pen_down(), down) {
        (true, false) => editor.end_gesture(),
        (false, true) => {
            if !editor.tool().is_freehand() {
                editor.set_tool(Tool::Pen);
            }
            editor.lower_pen(editor.page.cursor(), Side::Foreground)?;
        }
        _ => {}
    }
    Ok(())
}

/// Each press undoes one more layer of what is going on.
fn cancel(editor: &mut Editor, (): ()) -> Result {
    if editor.palette_panel.is_open() {
        if editor.colors.range_anchor.take().is_none() && editor.palette_panel.held.take().is_none()
        {
            editor.palette_panel.highlight = false;
            editor.show_palette_panel(false);
        }
    } else if matches!(editor.cancel_pending(), PendingOperation::Nothing) {
        editor.page.deselect();
        editor.page.deselect_frames();
        editor.playback.animating = false;
    }
    Ok(())
}

fn undo(editor: &mut Editor, (): ()) -> Result {
    // What is not on the picture yet is the first thing to go.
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
    let forgotten =
        format!("the steps before this were forgotten, to stay within {UNDO_MEGABYTES} MB");
    let done = format!("Undid {}", editor.page.undo_name().unwrap_or_default());
    travel(
        editor,
        Page::undo,
        done,
        if editor.page.has_forgotten_next_undo() { &forgotten } else { "nothing to undo" },
    )
}

/// Steps through the history. A background colour that erases goes on doing so, wherever
/// that puts the see-through index.
fn travel(
    editor: &mut Editor,
    step: fn(&mut Page) -> bool,
    done: String,
    otherwise: &str,
) -> Result {
    let was_at = editor.page.cel();
    let erases = editor.page.document().see_through_index() == Some(editor.colors.background);
    if !step(&mut editor.page) {
        return fail(otherwise);
    }
    let CelIndex { frame, layer } = editor.page.cel();
    let on_frame = (frame != was_at.frame).then(|| format!(", on frame {}", frame + 1));
    let on_layer = (layer != was_at.layer).then(|| format!(", on layer {}", layer + 1));
    // With a count, the last step speaks for all.
    editor.messages.retain(|message| message.severity > Severity::Info);
    editor.remark([done].into_iter().chain(on_frame).chain(on_layer).collect::<String>());
    editor.colors.background = editor
        .page
        .document()
        .see_through_index()
        .filter(|_| erases)
        .unwrap_or(editor.colors.background);
    Ok(())
}

fn redo(editor: &mut Editor, (): ()) -> Result {
    // Putting the piece down would be a change, which leaves nothing to redo.
    if editor.pending().floating().is_some() && editor.page.redo_name().is_some() {
        return fail("a piece is floating; drop it with undo before you redo");
    }
    editor.end_gesture();
    let done = format!("Redid {}", editor.page.redo_name().unwrap_or_default());
    travel(editor, Page::redo, done, "nothing to redo")
}

fn press(editor: &mut Editor, (point, side): (Point, Option<Side>)) -> Result {
    editor.press_cursor_at(point);
    let side = side.unwrap_or_default();
    match editor.tool() {
        _ if editor.palette_panel.is_open() => {
            editor.pick(point, side);
            Ok(())
        }
        _ if editor.pending().floating().is_some() => Ok(()),
        Tool::Select | Tool::Lasso
            if editor.pending().gesture().is_none()
                && editor
                    .page
                    .selection()
                    .as_ref()
                    .is_some_and(|selection| selection.contains(point)) =>
        {
            Ok(editor.lift_selection(Point::default())?)
        }
        tool if tool.is_freehand() => Ok(editor.lower_pen(point, side)?),
        tool if tool.point_count() == Some(1) => place_point(editor, point, side),
        // The right button ends a shape of many points, as does a second click on the last.
        tool if tool.point_count().is_none()
            && editor.pending().gesture().is_some()
            && side == Side::Background =>
        {
            finish(editor, ())
        }
        tool if editor.pending().gesture().is_none() || tool.point_count().is_none() => {
            Ok(editor.place_point(editor.page.cursor(), side)?)
        }
        _ => Ok(()),
    }
}

fn drag(editor: &mut Editor, point: Point) -> Result {
    editor.drag_cursor_to(point);
    editor.trace_lasso();
    Ok(editor.extend_stroke(point)?)
}

/// Ends a drag. A click without moving leaves a shape's point placed, for the next click.
fn release(editor: &mut Editor, (): ()) -> Result {
    match editor.pending().gesture() {
        _ if editor.pending().floating().is_some() => editor.settle_piece(),
        Some(_) if editor.tool().is_freehand() => editor.end_gesture(),
        Some(gesture) if gesture.is_dragged => finish(editor, ())?,
        Some(gesture) if gesture.points.last() != Some(&editor.page.cursor()) => {
            apply(editor, None)?
        }
        _ => {}
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use strum::VariantNames;

    use super::*;
    use crate::commands::testing::editor;

    #[test]
    fn the_usage_lists_every_tool() {
        assert_eq!(super::TOOL_NAMES, Tool::VARIANTS.join("|"));
    }

    #[test]
    fn shapes_by_coordinates() {
        let mut editor = editor("..... ..... ..... .....");
        editor
            .run("rect 4 3 0 0; color 2; fill 1 1; color 3; line -5 1 2 1")
            .shows("11111 33321 12221 11111");
        editor.run("undo; undo").shows("11111 1...1 1...1 11111");
        editor.run("redo; ellipse 0 0 2 2 filled").shows("13111 33321 13221 11111");
    }

    #[test]
    fn a_stroke_is_one_undo_step() {
        let mut editor = editor("... ...");
        editor
            .run("pixel 0 1; pen-down; move 1 0; move 1 0; move 0 1; pen-down; move -1 0")
            .shows("111 1.1");
        editor.run("undo").shows("... 1..");
    }

    #[test]
    fn a_stroke_that_starts_on_its_own_colour_does_not_join_the_step_before() {
        editor("...").run("pixel; pen-down; move 2 0; undo").shows("1..");
    }

    #[test]
    fn a_shape_is_previewed_before_it_is_painted() {
        let mut editor = editor("... ...");
        editor.run("tool line; apply; goto 2 0").shows("... ...");
        assert_eq!(editor.preview().unwrap().region().points().count(), 3);
        editor.run("tool filled-rect; goto 1 1; apply").shows("11. 11.");
        editor.run("apply; move 1 0; cancel").shows("11. 11.");
    }

    #[test]
    fn the_mouse_leaves_no_gaps_and_its_right_button_paints_the_background() {
        let mut editor = editor("..... .....");
        editor.run("press 0 0; drag 4 0; release; background 2; tool line").shows("11111 .....");
        editor.run("press 1 1 background; drag 3 1; release").shows("11111 .222.");
        editor.run("color 3; press 0 0; release; press 2 0; release").shows("33311 .222.");
    }

    #[test]
    fn a_polygon_ends_on_a_repeated_point_or_on_finish() {
        editor("... ... ...")
            .run("tool polyline; apply; goto 2 0; apply; goto 2 2; apply; apply")
            .shows("111 ..1 ..1");
        editor("... ... ...")
            .run("tool filled-polygon; apply; goto 2 0; apply; goto 2 2; finish")
            .shows("111 .11 ..1");
    }

    #[test]
    fn a_pixel_perfect_stroke_restores_its_corners() {
        let mut editor = editor(".2. ... ...");
        editor
            .run("pixel-perfect; pen-down; move 1 0; move 0 1; move 1 0; move 0 1")
            .shows("12. .1. ..1");
        editor.run("undo").shows(".2. ... ...");
    }

    #[test]
    fn a_count_repeats_as_one_step() {
        let mut editor = editor("....");
        editor.execute_counted("pixel; move 1 0", Some(3)).unwrap();
        editor.shows("111.").run("undo").shows("....");
    }

    #[test]
    fn undo_says_what_it_undid_and_where() {
        let mut editor = editor("...");
        editor
            .run("tool filled-rect; apply; apply; frame add; dac 1 2 3 4")
            .set_policy(crate::editor::Policy::INTERACTIVE);
        let said =
            ["undo", "undo", "redo", "frame 2; undo; redo; frame 1; pixel 2 0; frame 2; undo"]
                .map(|line| editor.run(line).messages.pop().unwrap().text);
        assert_eq!(
            said,
            [
                "Undid dac 1 2 3 4",
                "Undid frame add, on frame 1",
                "Redid frame add",
                "Undid pen, on frame 1"
            ]
        );
    }

    #[test]
    fn a_lasso_is_traced_or_clicked() {
        let fill = "rect 0 0 2 2 filled";
        for lasso in [
            "press 0 0; drag 2 0; drag 0 2; release",
            "apply; goto 2 0; apply; goto 0 2; finish",
            "select polygon 0 0 2 0 0 2",
        ] {
            editor("... ... ...").run("tool lasso").run(lasso).run(fill).shows("111 11. 1..");
        }
    }

    #[test]
    fn the_picker_gives_the_tool_back_and_paint_stops_the_playback() {
        let mut editor = editor("7.");
        editor.set_policy(crate::editor::Policy::INTERACTIVE);
        editor.run(
            "frame duplicate; tool fill; tool picker; press 0 0; release; frame play; nudge r 1",
        );
        assert!(editor.playback.animating);
        assert!(!editor.run("press 1 0").shows("77").playback.animating);
    }
}
