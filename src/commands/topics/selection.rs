//! Selecting pixels, and moving them.

use strum::{EnumString, VariantNames};

use super::conditions;
use super::tools::start_tool;
use crate::commands::declaration::{DX, DY, Group, X, X0, X1, Y, Y0, Y1, action, field};
use crate::commands::script::keywords;
use crate::commands::{Command, Result, fail};
use crate::editor::Editor;
use crate::editor::tool::Tool;
use crate::paint::shapes::{self, Steps};
use crate::paint::{Region, Selection, fill};
use crate::picture::{ColorRange, Point, Rect};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "select",
        help: "Select a rectangle; without corners, start or end one at the cursor",
        args: {
            corners: Option<(Point, Point)> => X0, Y0, X1, Y1;
            combine: Option<Combine> => field("Combine");
        },
        run: select_rect,
        actions: &[action(Group::Select, 10, "Start a box here")],
    },
    command! {
        name: "select wand",
        help: "Select an area of one colour",
        args: {
            point: Option<Point> => X, Y;
            combine: Option<Combine> => field("Combine");
        },
        run: select_area,
        actions: &[
            action(Group::Select, 50, "This area"),
            action(Group::Select, 60, "Add this area").with("add"),
        ],
    },
    command! {
        name: "select polygon",
        help: "Select the area within these points",
        args: {
            points: Vec<Point> => field("Points").placeholder("X Y");
            combine: Option<Combine> => field("Combine");
        },
        run: select_polygon,
    },
    command! {
        name: "select color",
        help: "Select every pixel of these colours, or of the one under the cursor",
        args: {
            colors: Option<ColorRange> => field("Colours");
            combine: Option<Combine> => field("Combine");
        },
        run: select_colors,
        actions: &[action(Group::Select, 70, "This colour")],
    },
    command! {
        name: "select all",
        help: "Select the whole picture",
        run: select_all,
        actions: &[action(Group::Select, 80, "All")],
    },
    command! {
        name: "select invert",
        help: "Select what is not selected",
        run: invert_selection,
        actions: &[action(Group::Select, 90, "Invert")],
    },
    command! {
        name: "select none",
        help: "Deselect",
        run: deselect,
        actions: &[action(Group::Select, 100, "None")],
    },
    command! {
        name: "select move",
        help: "Move the selected pixels; without a distance they float with the cursor",
        args: {
            distance: Option<Point> => DX, DY;
        },
        run: move_selection,
        uses_selection: true,
        applies_when: conditions::has_selection,
        actions: &[action(Group::Select, 110, "Move the pixels")],
    },
];

/// How a region changes the selection, if it does not replace it.
#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Combine {
    Add,
    Subtract,
}

keywords!(Combine);

fn select_region(editor: &mut Editor, region: Region, combine: Option<Combine>) -> Result {
    // Without a selection painting reaches everywhere, which is the opposite of selecting nothing.
    const NOTHING_LEFT: &str = "that would select no pixel";

    let page = &mut editor.page;
    match combine {
        Some(Combine::Subtract) => {
            if !page.subtract_from_selection(&region) {
                return fail(NOTHING_LEFT);
            }
        }
        Some(Combine::Add) if page.selection().is_some() => page.add_to_selection(region),
        _ if region.is_empty() => return fail(NOTHING_LEFT),
        _ => page.select(region),
    }
    Ok(())
}

fn select_rect(
    editor: &mut Editor,
    corners: Option<(Point, Point)>,
    combine: Option<Combine>,
) -> Result {
    let Some((from, to)) = corners else { return start_tool(editor, Tool::Select) };
    let region = Region::rect(Rect::spanning(from, to), editor.page.bounds());
    select_region(editor, region, combine)
}

fn select_area(editor: &mut Editor, point: Option<Point>, combine: Option<Combine>) -> Result {
    let region = fill::connected(editor.page.bitmap(), point.unwrap_or(editor.page.cursor()));
    select_region(editor, region, combine)
}

fn select_polygon(editor: &mut Editor, points: Vec<Point>, combine: Option<Combine>) -> Result {
    if points.len() < 3 {
        return fail("a polygon needs three points or more");
    }
    let region = shapes::filled_polygon(&points, Steps::Nearest, editor.page.bounds());
    select_region(editor, region, combine)
}

fn select_colors(
    editor: &mut Editor,
    colors: Option<ColorRange>,
    combine: Option<Combine>,
) -> Result {
    let bitmap = editor.page.bitmap();
    let under_cursor = bitmap.get(editor.page.cursor()).unwrap_or(0);
    let region =
        fill::matching(bitmap, colors.unwrap_or(ColorRange::new(under_cursor, under_cursor)));
    select_region(editor, region, combine)
}

fn select_all(editor: &mut Editor) -> Result {
    select_region(editor, editor.page.whole_region(), None)
}

fn invert_selection(editor: &mut Editor) -> Result {
    let selected = editor.page.selection().map(Selection::region).unwrap_or_default();
    select_region(editor, editor.page.whole_region().difference(&selected), None)
}

fn deselect(editor: &mut Editor) -> Result {
    editor.page.deselect();
    Ok(())
}

fn move_selection(editor: &mut Editor, distance: Option<Point>) -> Result {
    editor.lift_selection(distance.unwrap_or_default())?;
    if distance.is_some() {
        editor.settle_piece();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn drawing_is_clipped_to_the_selection() {
        let mut editor = editor(".2.2 22..");
        editor.run("select wand 1 0; select 3 0 9 9 add; rect 0 0 3 1 filled").shows(".1.1 11.1");
        editor
            .run("select color 1; select invert; select 2 1 2 1 subtract; color 3; rect 0 0 3 1")
            .shows("3131 11.1");
        assert_eq!(editor.error("select 9 9 12 12"), "that would select no pixel");
    }

    #[test]
    fn a_moved_piece_floats_until_it_is_placed() {
        let mut editor = editor("12.. ....");
        editor.run("select; move 1 0; select move; move 1 1; cancel").shows("12.. ....");
        editor
            .run("goto 0 0; select move; move 1 0; brush flip x; move 1 1; apply")
            .shows(".... ..21");
        editor.run("select move -1 0").shows(".... .21.").run("undo; undo").shows("12.. ....");
    }

    #[test]
    fn a_move_ignores_inks_and_respects_the_stencil() {
        editor("12..").run("shade 5-9; sieve; select 0 0 1 0; select move 2 0").shows("..12");
        editor("12..").run("stencil 2; clear").shows(".2..");
    }
}
