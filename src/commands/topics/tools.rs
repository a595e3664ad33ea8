//! Working the tools by key and by mouse, and undoing.

use crate::commands::declaration::{Counting, Group, ON_OFF, X, Y, action, field};
use crate::commands::script::{Switch, keywords};
use crate::commands::{Command, Dialog, Result, Runner, ask, fail};
use crate::editor::tool::{PendingOperation, Tool};
use crate::editor::{Editor, Page, Side, UNDO_MEGABYTES};
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "tool",
        help: "Choose a tool",
        args: {
            tool: Tool => field("Tool");
        },
        run: choose_tool,
        keeps_piece: true,
        chosen: |runner| runner.editor.tool().to_string(),
        actions: &[
            action(Group::Tools, 10, "Pen").with("pen"),
            action(Group::Tools, 20, "Eraser").with("eraser"),
            action(Group::Tools, 30, "Spray").with("spray"),
            action(Group::Tools, 40, "Line").with("line"),
            action(Group::Tools, 50, "Rectangle").with("rect"),
            action(Group::Tools, 60, "Filled rectangle").with("filled-rect"),
            action(Group::Tools, 70, "Ellipse").with("ellipse"),
            action(Group::Tools, 80, "Filled ellipse").with("filled-ellipse"),
            action(Group::Tools, 90, "Circle").with("circle"),
            action(Group::Tools, 100, "Filled circle").with("filled-circle"),
            action(Group::Tools, 110, "Polyline").with("polyline"),
            action(Group::Tools, 120, "Polygon").with("polygon"),
            action(Group::Tools, 130, "Filled polygon").with("filled-polygon"),
            action(Group::Tools, 140, "Curve").with("curve"),
            action(Group::Tools, 150, "Flood fill").with("fill"),
            action(Group::Tools, 160, "Replace a colour").with("replace"),
            action(Group::Tools, 170, "Gradient").with("gradient"),
            action(Group::Tools, 180, "Radial gradient").with("radial-gradient"),
            action(Group::Tools, 200, "Text by click").with("text"),
            action(Group::Tools, 210, "Colour picker").with("picker"),
            action(Group::Select, 20, "Box tool").with("select"),
            action(Group::Select, 30, "Lasso tool").with("lasso"),
            action(Group::Select, 40, "Magic wand tool").with("wand"),
            action(Group::Brush, 70, "Grab tool").with("grab"),
        ],
    },
    command! {
        name: "apply",
        help: "Use the tool at the cursor; it paints, places a shape's next point, or puts down a \
               floating piece",
        args: {
            side: Option<Side> => field("Colour");
        },
        run: apply,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[
            action(Group::Draw, 10, "Use the tool"),
            action(Group::Draw, 20, "…with the background").with("background"),
        ],
    },
    command! {
        name: "pen-down",
        help: "Paint wherever the cursor moves",
        args: {
            switch: Switch => ON_OFF;
        },
        run: pen_down,
        keeps_piece: true,
        on_when: |runner| runner.editor.is_pen_down(),
    },
    command! {
        name: "finish",
        help: "End the shape or put down the piece; with neither, lower or lift the pen",
        run: finish_on_request,
        keeps_piece: true,
        actions: &[action(Group::Draw, 30, "Pen down, or finish")],
    },
    command! {
        name: "cancel",
        help: "Give up the unfinished shape or the floating piece; with neither, close the panel \
               or deselect",
        run: cancel,
        keeps_piece: true,
        actions: &[action(Group::Draw, 50, "Cancel, deselect")],
    },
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
        applies_when: |runner| runner.editor.page.redo_name().is_some(),
        actions: &[action(Group::Edit, 20, "Redo")],
    },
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

keywords!(Tool);

fn choose_tool(editor: &mut Editor, tool: Tool) -> Result {
    editor.set_tool(tool);
    Ok(())
}

/// Takes a tool and uses it at the cursor.
pub fn start_tool(editor: &mut Editor, tool: Tool) -> Result {
    editor.set_tool(tool);
    apply(editor, None)
}

fn apply(editor: &mut Editor, side: Option<Side>) -> Result {
    let point = match editor.pending() {
        PendingOperation::Floating(_) => {
            editor.settle_piece();
            return Ok(());
        }
        // A shape that has begun follows the mouse, and goes where its preview shows.
        PendingOperation::Gesture(_) => editor.page.bounds().clamp(editor.aim()),
        _ => editor.page.cursor(),
    };
    place_point(editor, point, side.unwrap_or_default())
}

/// Places the tool's next point. For the text tool, that means asking for the text.
fn place_point(editor: &mut Editor, point: Point, side: Side) -> Result {
    if editor.tool() == Tool::Text {
        return ask(Dialog::Text);
    }
    Ok(editor.place_point(point, side)?)
}

fn finish_on_request(runner: &mut Runner) -> Result {
    // Whoever asks to finish after a piece was put down for them means the piece, not the pen.
    if runner.take_settled_piece() && runner.editor.pending().is_nothing() {
        runner.editor.say("An earlier command has put the floating piece down already");
        return Ok(());
    }
    finish(&mut runner.editor)
}

fn finish(editor: &mut Editor) -> Result {
    if editor.pending().floating().is_none() && editor.tool().is_freehand() {
        return pen_down(editor, Switch::Toggle);
    }
    apply(editor, None)?;
    // The points that the shape still lacks all go on the cursor. Only a first point is left standing.
    while editor.pending().gesture().is_some_and(|gesture| gesture.points.len() > 1) {
        apply(editor, None)?;
    }
    Ok(())
}

/// Finishes a box or a lasso that is still being drawn, for a command that acts on the selection.
pub fn finish_marquee(editor: &mut Editor) -> Result {
    if matches!(editor.tool(), Tool::Select | Tool::Lasso) && editor.pending().gesture().is_some() {
        finish(editor)?;
    }
    Ok(())
}

fn pen_down(editor: &mut Editor, switch: Switch) -> Result {
    let is_down = editor.is_pen_down();
    if switch.applied_to(is_down) == is_down {
        return Ok(());
    }
    if is_down {
        editor.end_gesture();
        return Ok(());
    }
    if !editor.tool().is_freehand() {
        editor.set_tool(Tool::Pen);
    }
    Ok(editor.lower_pen(editor.page.cursor(), Side::Foreground)?)
}

/// Gives up one thing with each press, starting with the most recent kind.
fn cancel(editor: &mut Editor) -> Result {
    if editor.palette_panel.is_open() {
        cancel_in_palette_panel(editor);
    } else if !editor.pending().is_nothing() {
        editor.cancel_pending();
    } else {
        editor.page.deselect();
        editor.page.deselect_frames();
        editor.playback.animating = false;
    }
    Ok(())
}

fn cancel_in_palette_panel(editor: &mut Editor) {
    if editor.colors.range_anchor.is_some() {
        editor.colors.range_anchor = None;
    } else if editor.palette_panel.held.is_some() {
        editor.palette_panel.held = None;
    } else {
        editor.palette_panel.highlight = false;
        editor.close_palette_panel();
    }
}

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

    // A background colour that erases goes on doing so, wherever the step has put the see-through index.
    if background_erases && let Some(index) = editor.page.document().see_through_index() {
        editor.colors.background = index;
    }
    true
}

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
        // The right button ends a shape of any number of points, as does a second click on the last.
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
