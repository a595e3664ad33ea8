//! Choosing a tool, and working it at the cursor.

use crate::commands::declaration::{Counting, Group, ON_OFF, action, field};
use crate::commands::script::{Switch, keywords};
use crate::commands::{Command, Dialog, Result, Runner, ask};
use crate::editor::tool::{PendingOperation, Tool};
use crate::editor::{Editor, Side};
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
        help: "Close the palette panel, or else give up the unfinished shape or floating piece, or \
               else deselect",
        run: cancel,
        keeps_piece: true,
        actions: &[action(Group::Draw, 50, "Cancel, deselect")],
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

/// Uses the tool at the cursor, or puts down the floating piece.
pub fn apply(editor: &mut Editor, side: Option<Side>) -> Result {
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
pub fn place_point(editor: &mut Editor, point: Point, side: Side) -> Result {
    if editor.tool() == Tool::Text {
        return ask(Dialog::Text);
    }
    Ok(editor.place_point(point, side)?)
}

fn finish_on_request(runner: &mut Runner) -> Result {
    // In `paste; frame 2; finish`, going to the frame has put the piece down already. The `finish`
    // was meant for the piece, and must not lower the pen instead.
    if runner.take_settled_piece() && runner.editor.pending().is_nothing() {
        runner.editor.say("An earlier command has put the floating piece down already");
        return Ok(());
    }
    finish(&mut runner.editor)
}

/// Ends the shape or puts down the piece. With neither, a freehand tool is lowered or lifted, and
/// any other tool is used at the cursor.
pub fn finish(editor: &mut Editor) -> Result {
    if editor.pending().floating().is_none() && editor.tool().is_freehand() {
        return pen_down(editor, Switch::Toggle);
    }
    apply(editor, None)?;
    // A shape that still lacks points, such as a curve with only its two ends, gets them all at the
    // cursor. With a single point, this call has only just begun the shape, and it stays pending.
    while editor.pending().gesture().is_some_and(|gesture| gesture.points.len() > 1) {
        apply(editor, None)?;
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

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn each_shape_by_coordinates_is_an_undo_step() {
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
}
