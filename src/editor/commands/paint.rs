//! Painting, with the tools or by coordinates.

use strum::{EnumString, VariantNames};

use super::{Command, Counting};
use crate::editor::script::{Switch, keywords};
use crate::editor::tool::{Side, Tool};
use crate::editor::{Editor, Result, fail};
use crate::picture::Point;

const TOOLS: &str = "pen|eraser|line|rect|filled-rect|ellipse|filled-ellipse|fill|picker";

pub const COMMANDS: &[Command] = &[
    command!("tool", TOOLS, "Choose a tool", tool),
    command!(
        "apply",
        "[background]",
        "Use the tool at the cursor: paint, or place a shape's next point",
        apply
    )
    .repeats(),
    command!("pen-down", "[on|off]", "Paint wherever the cursor moves", pen_down),
    command!("cancel", "", "Lift the pen, drop the unfinished shape, or close the panel", cancel),
    command!("pixel", "[X Y]", "Paint one pixel", |editor, at| at_point(editor, Tool::Pen, at)),
    command!(
        "erase",
        "[X Y]",
        "Paint one pixel with the background colour",
        |editor, at| at_point(editor, Tool::Eraser, at)
    ),
    command!(
        "line",
        "[X0 Y0] [X1 Y1]",
        "Draw a line; with one point, from the cursor",
        |editor, ends| between(editor, Tool::Line, ends)
    ),
    command!("rect", "[X0 Y0] [X1 Y1] [filled]", "Draw a rectangle between two corners", rect),
    command!(
        "ellipse",
        "[X0 Y0] [X1 Y1] [filled]",
        "Draw the ellipse that fits between two corners",
        ellipse
    ),
    command!("fill", "[X Y]", "Flood an area of one colour", |editor, at| at_point(
        editor,
        Tool::Fill,
        at
    )),
    command!("undo", "", "Take back the last change", undo).repeats(),
    command!("redo", "", "Make the change again", redo).repeats(),
    command!("press", "X Y [background]", "Put the mouse button down on a pixel", press),
    command!("drag", "X Y", "Move the mouse with its button down", drag),
    command!("release", "", "Let the mouse button go", release),
];

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Style {
    Filled,
}

keywords!(Style);

type Ends = (Option<Point>, Option<Point>);

fn tool(editor: &mut Editor, tool: Tool) -> Result {
    // A shape under way carries over to another tool that takes the same points.
    if tool.points() != editor.tool.points() || tool.is_freehand() != editor.tool.is_freehand() {
        editor.gesture = None;
    }
    editor.tool = tool;
    Ok(())
}

fn apply(editor: &mut Editor, side: Option<Side>) -> Result {
    editor.place_point(editor.page.cursor, side.unwrap_or_default())
}

fn pen_down(editor: &mut Editor, switch: Switch) -> Result {
    match (editor.is_pen_down(), switch.applied_to(editor.is_pen_down())) {
        (true, false) => editor.gesture = None,
        (false, true) => {
            if !editor.tool.is_freehand() {
                editor.tool = Tool::Pen;
            }
            editor.lower_pen(editor.page.cursor, Side::Foreground)?;
        }
        _ => {}
    }
    Ok(())
}

fn cancel(editor: &mut Editor, (): ()) -> Result {
    if editor.gesture.take().is_none()
        && editor.mixer.anchor.take().is_none()
        && editor.mixer.held.take().is_none()
    {
        editor.mixer.highlight = false;
        editor.show_panel(false);
    }
    Ok(())
}

fn at_point(editor: &mut Editor, tool: Tool, at: Option<Point>) -> Result {
    editor.draw(tool, &[at.unwrap_or(editor.page.cursor)], Side::Foreground)
}

/// A shape of two points. With none given, the cursor places the next, as with the tool.
fn between(editor: &mut Editor, shape: Tool, ends: Ends) -> Result {
    match ends {
        (Some(from), Some(to)) => editor.draw(shape, &[from, to], Side::Foreground),
        (Some(to), None) => editor.draw(shape, &[editor.page.cursor, to], Side::Foreground),
        _ => tool(editor, shape).and_then(|()| apply(editor, None)),
    }
}

fn rect(editor: &mut Editor, (ends, style): (Ends, Option<Style>)) -> Result {
    between(editor, style.map_or(Tool::Rect, |_| Tool::FilledRect), ends)
}

fn ellipse(editor: &mut Editor, (ends, style): (Ends, Option<Style>)) -> Result {
    between(editor, style.map_or(Tool::Ellipse, |_| Tool::FilledEllipse), ends)
}

fn undo(editor: &mut Editor, (): ()) -> Result {
    editor.gesture = None;
    if editor.page.undo() { Ok(()) } else { fail("nothing to undo") }
}

fn redo(editor: &mut Editor, (): ()) -> Result {
    editor.gesture = None;
    if editor.page.redo() { Ok(()) } else { fail("nothing to redo") }
}

/// The mouse moves the cursor but never the view, which would slide away under it.
fn point_at(editor: &mut Editor, point: Point) {
    editor.page.cursor = editor.page.bitmap().bounds().clamp(point);
}

fn press(editor: &mut Editor, (point, side): (Point, Option<Side>)) -> Result {
    point_at(editor, point);
    let side = side.unwrap_or_default();
    match editor.tool {
        _ if editor.mixer.open => editor.draw(Tool::Picker, &[point], side),
        tool if tool.is_freehand() => editor.lower_pen(point, side),
        tool if tool.points() == 1 => editor.place_point(point, side),
        _ if editor.gesture.is_none() => editor.place_point(editor.page.cursor, side),
        _ => Ok(()),
    }
}

fn drag(editor: &mut Editor, point: Point) -> Result {
    point_at(editor, point);
    editor.extend_gesture(point)
}

/// Ends a drag. A click without moving leaves a shape's point placed, for the next click.
fn release(editor: &mut Editor, (): ()) -> Result {
    match &editor.gesture {
        Some(_) if editor.tool.is_freehand() => editor.gesture = None,
        Some(gesture) if gesture.points.last() != Some(&editor.page.cursor) => apply(editor, None)?,
        _ => {}
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::editor;

    #[test]
    fn the_usage_lists_every_tool() {
        assert_eq!(TOOLS, Tool::VARIANTS.join("|"));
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
    fn a_count_repeats_as_one_step() {
        let mut editor = editor("....");
        editor.execute_counted("pixel; move 1 0", Some(3)).unwrap();
        editor.shows("111.").run("undo").shows("....");
    }
}
