//! Selecting, and the clipboard.

use strum::{EnumString, VariantNames};

use super::tools::{finish, start};
use super::{Command, Counting};
use crate::commands::script::keywords;
use crate::commands::{Result, fail};
use crate::editor::Editor;
use crate::editor::tool::{Clipboard, Floating, Tool};
use crate::paint::shapes::{self, Steps};
use crate::paint::{Region, Selection, fill};
use crate::picture::{ColorRange, Point, Rect};

pub const COMMANDS: &[Command] = &[
    command!(
        "select",
        "[X0 Y0 X1 Y1] [add|subtract]",
        "Select a rectangle; without corners, start or end one at the cursor",
        rectangle
    ),
    command!("select wand", "[X Y] [add|subtract]", "Select an area of one colour", wand),
    command!(
        "select polygon",
        "X Y ... [add|subtract]",
        "Select the area within these points",
        polygon
    ),
    command!(
        "select color",
        "[A-B] [add|subtract]",
        "Select every pixel of these colours, or of the one under the cursor",
        by_color
    ),
    command!("select all", "", "Select the whole picture", |editor: &mut Editor, ()| combine(
        editor,
        everything(editor),
        None
    )),
    command!("select invert", "", "Select what is not selected", invert),
    command!("select none", "", "Deselect", deselect),
    command!(
        "select move",
        "[DX DY]",
        "Move the selected pixels; without a distance they float with the cursor",
        lift
    ),
    command!("copy", "", "Copy the floating piece, else the selection, else the cel", copy)
        .keeps_piece(),
    command!("cut", "", "Copy the floating piece, the selection or the cel, and clear it", cut)
        .keeps_piece(),
    command!(
        "clear",
        "",
        "Delete the floating piece, else fill the selection or the cel with the background colour",
        clear
    )
    .keeps_piece(),
    command!(
        "paste",
        "[X Y]",
        "Paste with the top left corner here; without a place the piece floats with the cursor",
        paste
    ),
    command!("paste in-place", "", "Have the piece float where it was copied from", paste_in_place),
    command!("crop", "", "Cut the picture down to the selection", crop),
];

#[derive(Clone, Copy, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Combine {
    Add,
    Subtract,
}

keywords!(Combine);

fn everything(editor: &Editor) -> Region {
    Region::rect(editor.page.bitmap().bounds(), editor.page.bitmap().bounds())
}

fn combine(editor: &mut Editor, region: Region, how: Option<Combine>) -> Result {
    match how {
        Some(Combine::Add) if editor.page.selection().is_some() => {
            editor.page.add_to_selection(region)
        }
        Some(Combine::Subtract) if editor.page.subtract_from_selection(&region) => {}
        None | Some(Combine::Add) if !region.is_empty() => editor.page.select(region),
        // No selection means that drawing reaches everything, which is not what was asked.
        _ => return fail("that would select no pixel"),
    }
    Ok(())
}

fn deselect(editor: &mut Editor, (): ()) -> Result {
    editor.page.deselect();
    Ok(())
}

fn rectangle(
    editor: &mut Editor,
    (corners, how): (Option<(Point, Point)>, Option<Combine>),
) -> Result {
    match corners {
        Some((a, b)) => {
            combine(editor, Region::rect(Rect::spanning(a, b), editor.page.bitmap().bounds()), how)
        }
        None => start(editor, Tool::Select),
    }
}

fn wand(editor: &mut Editor, (at, how): (Option<Point>, Option<Combine>)) -> Result {
    combine(editor, fill::connected(editor.page.bitmap(), at.unwrap_or(editor.page.cursor())), how)
}

fn polygon(editor: &mut Editor, (points, how): (Vec<Point>, Option<Combine>)) -> Result {
    if points.len() < 3 {
        return fail("a polygon needs three points or more");
    }
    let bounds = editor.page.bitmap().bounds();
    combine(editor, shapes::filled_polygon(&points, Steps::Nearest, bounds), how)
}

fn by_color(editor: &mut Editor, (colors, how): (Option<ColorRange>, Option<Combine>)) -> Result {
    let index = editor.page.bitmap().get(editor.page.cursor()).unwrap_or(0);
    combine(
        editor,
        fill::matching(editor.page.bitmap(), colors.unwrap_or(ColorRange::new(index, index))),
        how,
    )
}

fn invert(editor: &mut Editor, (): ()) -> Result {
    let rest = everything(editor)
        .difference(&editor.page.selection().map(Selection::region).unwrap_or_default());
    combine(editor, rest, None)
}

/// A rectangle or a lasso that is still being drawn counts as selected.
pub(super) fn finish_marquee(editor: &mut Editor) -> Result {
    if matches!(editor.tool(), Tool::Select | Tool::Lasso) && editor.pending().gesture().is_some() {
        finish(editor, ())
    } else {
        Ok(())
    }
}

fn selected(editor: &mut Editor) -> Result<Region> {
    finish_marquee(editor)?;
    editor.page.selection().map(Selection::region).map_or_else(|| fail("nothing is selected"), Ok)
}

fn lift(editor: &mut Editor, by: Option<Point>) -> Result {
    finish_marquee(editor)?;
    editor.lift_selection(by.unwrap_or_default())?;
    if by.is_some() {
        editor.settle_piece();
    }
    Ok(())
}

/// What copying or cutting takes, and the words for it.
fn take(editor: &mut Editor) -> Result<(Clipboard, String)> {
    finish_marquee(editor)?;
    let page = &editor.page;
    let (clipboard, what) = match editor.pending().floating() {
        Some(floating) => {
            let corner = editor.floating_corner(floating);
            (Clipboard::from_page(floating.piece.clone(), corner, page), "the floating piece")
        }
        None if page.selection().is_some() => (Clipboard::copy(page)?, "the selection"),
        None => (Clipboard::copy(page)?, "the whole cel"),
    };
    let description = format!("{what}, {}", clipboard.piece().size());
    Ok((clipboard, description))
}

fn copy(editor: &mut Editor, (): ()) -> Result {
    let (clipboard, description) = take(editor)?;
    if editor.policy().protects_clipboard && clipboard.piece().shape().is_empty() {
        return fail("nothing was copied: this layer is transparent there");
    }
    editor.remark(format!("Copied {description}"));
    editor.clipboard = Some(clipboard);
    Ok(())
}

fn cut(editor: &mut Editor, (): ()) -> Result {
    let (clipboard, description) = take(editor)?;
    let was_floating = editor.pending().floating().is_some();
    let edits = editor.page.edit_count();
    clear(editor, ())?;
    // A second press must not put a blank in place of what the first one took.
    if editor.policy().protects_clipboard && !was_floating && editor.page.edit_count() == edits {
        let held = editor
            .clipboard
            .as_ref()
            .map(|held| format!("Cut already: the clipboard keeps its {}", held.piece().size()));
        editor.say(held.unwrap_or("There is nothing here to cut".into()));
        return Ok(());
    }
    editor.remark(format!("Cut {description}"));
    editor.clipboard = Some(clipboard);
    Ok(())
}

fn clear(editor: &mut Editor, (): ()) -> Result {
    if editor.pending().floating().is_some() {
        editor.delete_piece();
        return Ok(());
    }
    finish_marquee(editor)?;
    Ok(editor.page.paint(
        editor
            .paint_context()
            .plain_area_patch(editor.page.selected_or_all(), editor.colors.background),
    )?)
}

fn paste(editor: &mut Editor, at: Option<Point>) -> Result {
    let Some(clipboard) = &editor.clipboard else { return fail("nothing has been copied") };
    let piece = clipboard.piece_for(&editor.page, editor.settings.reserved);
    match at {
        Some(corner) => editor.page.paint(editor.paint_context().piece_patch(&piece, corner))?,
        None => editor.float(Floating {
            piece: piece.into(),
            offset: Point::default(),
            origin: None,
            moves_only_by_dragging: false,
        })?,
    }
    Ok(())
}

fn paste_in_place(editor: &mut Editor, (): ()) -> Result {
    let Some(clipboard) = &editor.clipboard else { return fail("nothing has been copied") };
    let (piece, bounds) = (
        clipboard.piece_for(&editor.page, editor.settings.reserved),
        editor.page.bitmap().bounds(),
    );
    // It may come from a larger picture.
    let corner =
        if bounds.contains(clipboard.corner) { clipboard.corner } else { editor.page.cursor() };
    Ok(editor.float(Floating {
        piece: piece.into(),
        offset: corner - editor.page.cursor(),
        origin: None,
        moves_only_by_dragging: true,
    })?)
}

fn crop(editor: &mut Editor, (): ()) -> Result {
    let bounds = selected(editor)?.bounds().unwrap_or(editor.page.bitmap().bounds());
    editor.page.deselect();
    super::picture::crop_to(editor, bounds)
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
