//! Brushes. A command that reshapes the brush reshapes the floating piece instead, if there is one.

use super::defaults;
use super::output::write_extract;
use super::tools::start_tool;
use crate::commands::declaration::{Counting, Flag, Group, ON_OFF, X0, X1, Y0, Y1, action, field};
use crate::commands::script::{Force, Switch, TrailingPath, keywords, size_word};
use crate::commands::{Command, Dialog, MAX_COUNT, Result, ask, fail};
use crate::editor::tool::{Clipboard, Tool, check_brush_size};
use crate::editor::{Editor, Side};
use crate::paint::{Angle, Brush, Mark, Painter, Piece, Region, Reshape, Tip};
use crate::picture::transform::Axis;
use crate::picture::{Document, Point, Rect, Size};
use crate::store;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "brush",
        help: "Take a round or a square brush",
        args: {
            tip: Tip => field("Shape");
            size: Option<u32> => field("Size");
        },
        run: choose_tip,
        keeps_piece: true,
        chosen: |runner| {
            runner.editor.settings.brush.tip.map(|tip| tip.to_string()).unwrap_or_default()
        },
        actions: &[
            action(Group::Brush, 20, "Round").with("round"),
            action(Group::Brush, 30, "Square").with("square"),
        ],
    },
    command! {
        name: "brush size",
        help: "Set the size of the round or square brush",
        args: {
            size: Option<u32> => field("Size").placeholder("N");
        },
        run: set_size,
        counting: Counting::Argument,
        keeps_piece: true,
        flag: Flag::showing(describe_brush).on_click("brush size 1"),
        actions: &[action(Group::Brush, 10, "One pixel")],
    },
    command! {
        name: "brush larger",
        help: "Grow the brush by a pixel, or by N; a grabbed one doubles",
        args: {
            steps: Option<u32> => field("Steps").placeholder("N");
        },
        run: |editor, steps| resize(editor, steps, Resize::Larger),
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[action(Group::Brush, 40, "Larger")],
    },
    command! {
        name: "brush smaller",
        help: "Shrink the brush by a pixel, or by N; a grabbed one halves",
        args: {
            steps: Option<u32> => field("Steps").placeholder("N");
        },
        run: |editor, steps| resize(editor, steps, Resize::Smaller),
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[action(Group::Brush, 50, "Smaller")],
    },
    command! {
        name: "brush grab",
        help: "Take a rectangle or the selection as the brush, without the background colour",
        args: {
            corners: Option<(Point, Point)> => X0, Y0, X1, Y1;
        },
        run: grab,
        uses_selection: true,
        actions: &[action(Group::Brush, 60, "Start a grab here")],
    },
    command! {
        name: "brush flip",
        help: "Mirror the brush",
        args: {
            axis: Axis => field("Axis");
        },
        run: reshape,
        keeps_piece: true,
        actions: &[
            action(Group::Brush, 80, "Flip brush left-right").with("x"),
            action(Group::Brush, 90, "Flip brush top-bottom").with("y"),
        ],
    },
    command! {
        name: "brush rotate",
        help: "Turn the brush clockwise, by any angle",
        args: {
            angle: Angle => field("Degrees").default("0");
        },
        run: reshape,
        counting: Counting::Repeats,
        keeps_piece: true,
        sketch: |editor, args| sketch(editor, args.parse::<Angle>()?.into()),
        actions: &[
            action(Group::Brush, 100, "Turn brush clockwise").with("90"),
            action(Group::Brush, 110, "Turn brush by angle…").with_form(),
        ],
    },
    command! {
        name: "brush scale",
        help: "Stretch the brush",
        args: {
            size: Size =>
                field("Size").default_from(|editor| size_word(editor.settings.brush.piece.size()));
        },
        run: scale,
        keeps_piece: true,
        sketch: |editor, args| sketch(editor, args.parse::<Size>()?.into()),
        actions: &[action(Group::Brush, 120, "Scale brush…").with_form()],
    },
    command! {
        name: "brush outline",
        help: "Draw a line around the brush, in the foreground colour",
        run: outline,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[action(Group::Brush, 130, "Outline brush")],
    },
    command! {
        name: "brush mono",
        help: "Paint a grabbed brush's shape in the foreground colour",
        args: {
            switch: Switch => ON_OFF;
        },
        run: set_monochrome,
        keeps_piece: true,
        applies_when: |runner| is_grabbed(&runner.editor.settings.brush),
        on_when: |runner| {
            is_grabbed(&runner.editor.settings.brush) && !runner.editor.settings.brush.colored
        },
        actions: &[action(Group::Brush, 140, "Monochrome")],
    },
    command! {
        name: "brush load",
        help: "Take a picture as the brush, in the nearest colours",
        args: {
            path: Option<TrailingPath> => field("File");
        },
        run: load,
        keeps_piece: true,
        actions: &[action(Group::Brush, 150, "Load…")],
    },
    command! {
        name: "brush save",
        help: "Write the brush as a picture",
        args: {
            force: Force;
            path: TrailingPath =>
                field("File").default_from(|editor| defaults::file_name(editor, "-brush", "png"));
        },
        run: save,
        keeps_piece: true,
        actions: &[action(Group::Brush, 160, "Save…").with_form()],
    },
];

keywords!(Tip);

/// Whether a brush has a shape of its own, and is not a plain circle or square.
fn is_grabbed(brush: &Brush) -> bool {
    brush.tip.is_none()
}

/// Names the brush for the status line, unless it is the usual single pixel.
fn describe_brush(editor: &Editor) -> Option<String> {
    let brush = &editor.settings.brush;
    let size = brush.piece.size();
    match brush.tip {
        None => Some(format!("brush {size}")),
        Some(_) if brush.is_single_pixel() => None,
        Some(tip) => Some(format!("{tip} {}", size.width())),
    }
}

fn choose_tip(editor: &mut Editor, tip: Tip, size: Option<u32>) -> Result {
    let brush = &editor.settings.brush;
    let present_size = if is_grabbed(brush) { 1 } else { brush.piece.size().width() };
    let size = size.unwrap_or(present_size);
    check_brush_size(Size::new(size, 1)?)?;
    editor.settings.brush = Brush::new(tip, size);
    Ok(())
}

fn set_size(editor: &mut Editor, size: Option<u32>) -> Result {
    let tip = editor.settings.brush.tip.unwrap_or(Tip::Round);
    choose_tip(editor, tip, Some(size.unwrap_or(1)))
}

/// The piece that these commands reshape: the floating one, or else the brush's.
fn current_piece(editor: &Editor) -> &Piece {
    match editor.pending().floating() {
        Some(floating) => &floating.piece,
        None => &editor.settings.brush.piece,
    }
}

/// Puts another piece in the place of [`current_piece`].
fn replace_piece(editor: &mut Editor, piece: Piece) -> Result {
    if editor.pending().floating().is_some() {
        editor.replace_floating_piece(piece);
        return Ok(());
    }
    check_brush_size(piece.size())?;
    let brush = &mut editor.settings.brush;
    // A round or square brush stays one if the change leaves it as it was, as flipping does.
    if piece != brush.piece {
        brush.tip = None;
    }
    brush.piece = piece;
    Ok(())
}

#[derive(Clone, Copy)]
enum Resize {
    Larger,
    Smaller,
}

fn resize(editor: &mut Editor, steps: Option<u32>, direction: Resize) -> Result {
    let steps = steps.unwrap_or(1).min(MAX_COUNT);
    if editor.pending().floating().is_none() && !is_grabbed(&editor.settings.brush) {
        return resize_tip(editor, steps, direction);
    }
    // Any other shape would be ruined by a pixel more or less, so it doubles or halves.
    let resized = |side: u32| match direction {
        Resize::Larger => 2 * side,
        Resize::Smaller => side.div_ceil(2),
    };
    for _ in 0..steps {
        let size = current_piece(editor).size();
        scale(editor, Size::new(resized(size.width()), resized(size.height()))?)?;
    }
    Ok(())
}

/// Changes a round or square brush by so many pixels.
fn resize_tip(editor: &mut Editor, pixels: u32, direction: Resize) -> Result {
    let size = editor.settings.brush.piece.size().width();
    let wanted = match direction {
        Resize::Larger => size + pixels,
        Resize::Smaller => size.saturating_sub(pixels).max(1),
    };
    // The brush grows as far as it can, and only then is the user told of the limit.
    set_size(editor, Some(wanted.min(Brush::MAX_SIZE)))?;
    Ok(check_brush_size(Size::new(wanted, 1)?)?)
}

/// The type of `how` says what is done: an axis flips, an angle turns and a size scales.
fn reshape(editor: &mut Editor, how: impl Into<Reshape>) -> Result {
    let (piece, _shift) = current_piece(editor).reshaped(how.into())?;
    replace_piece(editor, piece)
}

fn scale(editor: &mut Editor, size: Size) -> Result {
    // A size that is too large is refused before the work of scaling to it.
    if editor.pending().floating().is_none() {
        check_brush_size(size)?;
    }
    reshape(editor, size)
}

/// Shows the reshaped brush at the cursor.
fn sketch(editor: &mut Editor, how: Reshape) -> Result {
    if let Reshape::Scale(size) = how {
        check_brush_size(size)?;
    }
    let (piece, _shift) = current_piece(editor).reshaped(how)?;
    let brush = Brush { piece, ..editor.settings.brush.clone() };
    let painter = Painter { brush: &brush, ..editor.paint_context().painter(Side::Foreground) };
    editor.sketch = Some(painter.paint(&Mark::Path(vec![editor.page.cursor()])));
    Ok(())
}

fn outline(editor: &mut Editor) -> Result {
    let piece = current_piece(editor).outlined(editor.colors.foreground)?;
    replace_piece(editor, piece)
}

fn set_monochrome(editor: &mut Editor, switch: Switch) -> Result {
    let brush = &mut editor.settings.brush;
    if !is_grabbed(brush) {
        return fail("only a grabbed brush has colours of its own");
    }
    let is_monochrome = switch.applied_to(!brush.colored);
    brush.colored = !is_monochrome;
    Ok(())
}

fn grab(editor: &mut Editor, corners: Option<(Point, Point)>) -> Result {
    let region = if let Some((from, to)) = corners {
        Region::rect(Rect::spanning(from, to), editor.page.bounds())
    } else if let Some(selection) = editor.page.selection() {
        let region = selection.region();
        // The selection would keep the new brush from painting anywhere else.
        editor.page.deselect();
        region
    } else {
        return start_tool(editor, Tool::Grab);
    };
    Ok(editor.grab_brush(&region)?)
}

fn load(editor: &mut Editor, path: Option<TrailingPath>) -> Result {
    let Some(TrailingPath(path)) = path else {
        return ask(Dialog::Browse { title: "Brush from", command: "brush load" });
    };
    let document = editor.load(&path)?;
    let meta = &document.meta;
    let gap_index = meta.transparent.or(meta.background).unwrap_or(editor.colors.background);
    let piece = Piece::from_bitmap(document.flatten(0).into_owned(), Some(gap_index));

    let loaded = Clipboard::from_file(piece, document.palette().clone());
    let piece = loaded.piece_for(&editor.page, editor.settings.reserved);
    Ok(editor.set_brush_piece(piece)?)
}

fn save(editor: &mut Editor, force: Force, TrailingPath(path): TrailingPath) -> Result {
    let format = store::format_for(&path, None)?;
    let mut piece = editor.settings.brush.piece.clone();
    if !editor.settings.brush.colored {
        piece.bitmap_mut().pixels_mut().fill(editor.colors.foreground);
    }

    // The brush's gaps get the background colour, which `brush load` takes out again.
    let background = editor.colors.background;
    let palette = editor.page.document().palette().clone();
    let mut document = Document::new(piece.to_bitmap(background), palette);
    document.meta.background = Some(background);
    if format.capabilities().transparency {
        document.meta.transparent = Some(background);
    }
    write_extract(editor, &force, &path, &document, Some(format))
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::{Folder, editor};

    #[test]
    fn round_and_square_brushes_follow_any_shape() {
        let mut editor = editor("...... ...... ......");
        editor.run("brush round 3; line 1 1 2 1").shows(".11... 1111.. .11...");
        editor
            .run("brush square; brush smaller; color 2; pixel 5 -1; pixel 4 2")
            .shows(".11..2 1111.. .11.22");
        assert_eq!(editor.error("brush size 2000"), "a brush is at most 1024 pixels a side");
    }

    #[test]
    fn a_grabbed_brush_keeps_its_colours_and_not_the_background() {
        let mut editor = editor("12999 3.999 99999");
        editor.run("brush grab 0 0 1 1; brush rotate 90; pixel 3 0").shows("12931 3.992 99999");
        editor.run("undo; brush flip y; brush mono; color 5; pixel 3 1").shows("12999 3.995 99955");
        editor.run("undo; brush grab 0 0 0 0; brush outline; pixel 3 1").shows("12959 3.515 99959");
    }

    #[test]
    fn brushes_are_saved_and_loaded() {
        let folder = Folder::new();
        for name in ["b.pkm", "b.pcx"] {
            let save = folder.expand(&format!("brush save @/{name}"));
            editor("1. 23").run("brush grab 0 0 1 1; brush larger").run(&save);

            let load = folder.expand(&format!("brush load @/{name}"));
            let mut other = editor("9999 9999");
            other.run("palette swap 1 4").run(&load).run("pixel 1 0").shows("4499 2233");
        }
    }

    #[test]
    fn grabbing_the_selection_deselects_it() {
        editor("2..").run("select 0 0 0 0; brush grab; pixel 2 0").shows("2.2");
    }
}
