//! Copying, cutting, clearing and pasting.

use super::conditions;
use crate::commands::declaration::{Group, X, Y, action};
use crate::commands::{Command, Result, Runner, fail};
use crate::editor::Editor;
use crate::editor::tool::{Clipboard, Floating};
use crate::paint::Piece;
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "copy",
        help: "Copy the floating piece, else the selection, else the cel",
        run: copy,
        keeps_piece: true,
        uses_selection: true,
        actions: &[action(Group::Edit, 40, "Copy")],
    },
    command! {
        name: "cut",
        help: "Copy the floating piece, the selection or the cel, and clear it",
        run: cut,
        keeps_piece: true,
        uses_selection: true,
        applies_when: conditions::can_paint,
        actions: &[action(Group::Edit, 50, "Cut")],
    },
    command! {
        name: "clear",
        help: "Delete the floating piece, else fill the selection or the cel with the background \
               colour",
        run: clear,
        keeps_piece: true,
        uses_selection: true,
        applies_when: conditions::can_paint,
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
        applies_when: can_paste,
        actions: &[action(Group::Edit, 70, "Paste at the cursor")],
    },
    command! {
        name: "paste in-place",
        help: "Paste a floating piece where it was copied from",
        run: paste_in_place,
        applies_when: can_paste,
        actions: &[action(Group::Edit, 60, "Paste in place")],
    },
];

/// What copying or cutting takes, and the words that describe it to the user.
fn clipboard_content(editor: &mut Editor) -> Result<(Clipboard, String)> {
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
    let area = editor.page.selected_or_all();
    let patch = editor.paint_context().plain_area_patch(area, editor.colors.background);
    Ok(editor.page.paint(patch)?)
}

fn can_paste(runner: &Runner) -> bool {
    runner.editor.clipboard.is_some() && conditions::can_paint(runner)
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

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn cutting_pasting_and_cropping_are_a_step_each() {
        let mut editor = editor("12.. 3.44");
        editor.run("select 0 0 1 1; cut; paste 2 0").shows("..12 ..3.");
        editor.run("select 2 0 3 0; crop").shows("12").run("undo; undo; undo").shows("12.. 3.44");
    }

    #[test]
    fn equal_colours_stay_apart_through_the_clipboard() {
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
        editor.run("transparent 0; background 0").interactive();
        assert_eq!(editor.run("cut").first_message(), "Cut the whole cel, 2×1");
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
