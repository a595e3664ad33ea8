//! Selecting pixels, and the clipboard.

use strum::{EnumString, VariantNames};

use super::conditions;
use super::picture::crop_to;
use super::tools::{finish_marquee, start_tool};
use crate::commands::declaration::{DX, DY, Group, X, X0, X1, Y, Y0, Y1, action, field};
use crate::commands::script::keywords;
use crate::commands::{Command, Result, Runner, fail};
use crate::editor::Editor;
use crate::editor::tool::{Clipboard, Floating, Tool};
use crate::paint::shapes::{self, Steps};
use crate::paint::{Piece, Region, Selection, fill};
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
        applies_when: conditions::has_selection,
        actions: &[action(Group::Select, 110, "Move the pixels")],
    },
    command! {
        name: "copy",
        help: "Copy the floating piece, else the selection, else the cel",
        run: copy,
        keeps_piece: true,
        actions: &[action(Group::Edit, 40, "Copy")],
    },
    command! {
        name: "cut",
        help: "Copy the floating piece, the selection or the cel, and clear it",
        run: cut,
        keeps_piece: true,
        actions: &[action(Group::Edit, 50, "Cut")],
    },
    command! {
        name: "clear",
        help: "Delete the floating piece, else fill the selection or the cel with the background \
               colour",
        run: clear,
        keeps_piece: true,
        actions: &[action(Group::Edit, 80, "Clear")],
    },
    command! {
        name: "paste",
        help: "Paste with the top left corner here; without a place the piece floats with the \
               cursor",
        args: {
            corner: Option<Point> => X, Y;
        },
        run: paste,
        applies_when: has_clipboard,
        actions: &[action(Group::Edit, 70, "Paste at the cursor")],
    },
    command! {
        name: "paste in-place",
        help: "Paste a floating piece where it was copied from",
        run: paste_in_place,
        applies_when: has_clipboard,
        actions: &[action(Group::Edit, 60, "Paste in place")],
    },
    command! {
        name: "crop",
        help: "Cut the picture down to the selection",
        run: crop,
        applies_when: conditions::has_selection,
        actions: &[action(Group::Select, 120, "Crop to the selection")],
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
    finish_marquee(editor)?;
    editor.lift_selection(distance.unwrap_or_default())?;
    if distance.is_some() {
        editor.settle_piece();
    }
    Ok(())
}

/// What copying or cutting takes, and the words that describe it to the user.
fn clipboard_content(editor: &mut Editor) -> Result<(Clipboard, String)> {
    finish_marquee(editor)?;
    let page = &editor.page;
    let (content, source) = match editor.pending().floating() {
        Some(floating) => {
            let corner = editor.floating_corner(floating);
            (Clipboard::from_page(floating.piece.clone(), corner, page), "the floating piece")
        }
        None if page.selection().is_some() => (Clipboard::copy(page)?, "the selection"),
        None => (Clipboard::copy(page)?, "the whole cel"),
    };
    let description = format!("{source}, {}", content.piece().size());
    Ok((content, description))
}

fn copy(editor: &mut Editor) -> Result {
    let (content, description) = clipboard_content(editor)?;
    if editor.policy().protects_clipboard && content.piece().shape().is_empty() {
        return fail("nothing was copied: this layer is transparent there");
    }
    editor.remark(format!("Copied {description}"));
    editor.clipboard = Some(content);
    Ok(())
}

fn cut(editor: &mut Editor) -> Result {
    let (content, description) = clipboard_content(editor)?;
    let was_floating = editor.pending().floating().is_some();
    let edits_before = editor.page.edit_count();
    clear(editor)?;

    // A second press must not put a blank in place of what the first one took.
    let was_blank = !was_floating && editor.page.edit_count() == edits_before;
    if was_blank && editor.policy().protects_clipboard {
        let message = match &editor.clipboard {
            Some(earlier) => {
                format!("Cut already: the clipboard keeps its {}", earlier.piece().size())
            }
            None => "There is nothing here to cut".to_owned(),
        };
        editor.say(message);
        return Ok(());
    }
    editor.remark(format!("Cut {description}"));
    editor.clipboard = Some(content);
    Ok(())
}

fn clear(editor: &mut Editor) -> Result {
    if editor.pending().floating().is_some() {
        editor.delete_piece();
        return Ok(());
    }
    finish_marquee(editor)?;
    let area = editor.page.selected_or_all();
    let patch = editor.paint_context().plain_area_patch(area, editor.colors.background);
    Ok(editor.page.paint(patch)?)
}

fn has_clipboard(runner: &Runner) -> bool {
    runner.editor.clipboard.is_some()
}

/// The clipboard's piece in this page's colours, and where its top left corner was.
fn piece_to_paste(editor: &Editor) -> Result<(Piece, Point)> {
    let Some(clipboard) = &editor.clipboard else { return fail("nothing has been copied") };
    Ok((clipboard.piece_for(&editor.page, editor.settings.reserved), clipboard.corner))
}

fn paste(editor: &mut Editor, corner: Option<Point>) -> Result {
    let (piece, _) = piece_to_paste(editor)?;
    if let Some(corner) = corner {
        let patch = editor.paint_context().piece_patch(&piece, corner);
        return Ok(editor.page.paint(patch)?);
    }
    let offset = Point::default();
    Ok(editor.float(Floating {
        piece: piece.into(),
        offset,
        origin: None,
        moves_only_by_dragging: false,
    })?)
}

fn paste_in_place(editor: &mut Editor) -> Result {
    let (piece, old_corner) = piece_to_paste(editor)?;
    let cursor = editor.page.cursor();
    // The piece may come from a larger picture.
    let corner = if editor.page.bounds().contains(old_corner) { old_corner } else { cursor };
    let offset = corner - cursor;
    Ok(editor.float(Floating {
        piece: piece.into(),
        offset,
        origin: None,
        moves_only_by_dragging: true,
    })?)
}

fn crop(editor: &mut Editor) -> Result {
    finish_marquee(editor)?;
    let Some(area) = editor.page.selection().and_then(Selection::bounds) else {
        return fail("nothing is selected");
    };
    crop_to(editor, area)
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
    fn cut_paste_and_crop() {
        let mut editor = editor("12.. 3.44");
        editor.run("select 0 0 1 1; cut; paste 2 0").shows("..12 ..3.");
        editor.run("select 2 0 3 0; crop").shows("12").run("undo; undo; undo").shows("12.. 3.44");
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

    #[test]
    fn twins_stay_apart_through_the_clipboard() {
        editor("12..")
            .run("palette copy 1 2; select 0 0 1 0; copy; hex 1 123456; palette reverse; paste 2 0")
            .shows("eded");
    }

    #[test]
    fn the_clipboard_follows_a_reordered_palette_but_not_an_edited_colour() {
        editor("12..")
            .run("select 0 0 1 0; copy; palette swap 1 5; hex 2 aa0001; paste 2 0")
            .shows("5252");
    }

    #[test]
    fn an_empty_copy_or_a_second_cut_spares_the_clipboard_and_says_so() {
        let mut editor = editor("12");
        editor.run("transparent 0; background 0").set_policy(crate::editor::Policy::INTERACTIVE);
        assert_eq!(editor.run("cut").messages[0].text, "Cut the whole cel, 2×1");
        assert!(editor.run("cut").messages[1].text.starts_with("Cut already"));
        assert!(editor.error("copy").starts_with("nothing was copied"));
        editor.run("paste in-place; apply").shows("12");
    }

    #[test]
    fn a_click_leaves_a_piece_pasted_in_place_where_it_is_and_a_drag_moves_it() {
        let pasted = "select 0 0 1 0; copy; select none; clear; paste in-place; press 1 0";
        editor("12...").run(pasted).run("release").shows("12...");
        editor("12...").run(pasted).run("drag 3 0; release").shows("..12.");
    }
}
