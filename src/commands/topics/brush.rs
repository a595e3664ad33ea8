//! Brushes. What reshapes the brush reshapes the floating piece instead, if there is one.

use super::file::write_extract;
use super::{Command, Counting};
use crate::commands::script::{Force, Last, Switch, keywords};
use crate::commands::{Dialog, MAX_COUNT, Result, ask, fail};
use crate::editor::Editor;
use crate::editor::Side;
use crate::editor::tool::{Clipboard, Tool, check_brush_size};
use crate::paint::{Angle, Brush, Mark, Painter, Piece, Region, Reshape, Tip};
use crate::picture::transform::{Axis, Turn};
use crate::picture::{Document, Point, Rect, Size};
use crate::store;

pub const COMMANDS: &[Command] = &[
    command!("brush", "round|square [SIZE]", "Take a round or a square brush", choose)
        .keeps_piece(),
    command!("brush size", "[N]", "Set the size of the round or square brush", size)
        .keeps_piece()
        .takes_count(),
    command!(
        "brush larger",
        "[N]",
        "Grow the brush by a pixel, or by N; a grabbed one doubles",
        |editor: &mut Editor, steps| resize(editor, steps, true)
    )
    .keeps_piece()
    .takes_count(),
    command!(
        "brush smaller",
        "[N]",
        "Shrink the brush by a pixel, or by N; a grabbed one halves",
        |editor: &mut Editor, steps| resize(editor, steps, false)
    )
    .keeps_piece()
    .takes_count(),
    command!(
        "brush grab",
        "[X0 Y0 X1 Y1]",
        "Take a rectangle or the selection as the brush, without the background colour",
        grab
    ),
    command!("brush flip", "x|y", "Mirror the brush", |editor: &mut Editor, axis| reshape(
        editor,
        Reshape::Flip(axis)
    ))
    .keeps_piece(),
    command!(
        "brush rotate",
        "90|180|270|DEGREES",
        "Turn the brush clockwise, by any angle",
        |editor: &mut Editor, angle| reshape(editor, Reshape::Rotate(angle))
    )
    .keeps_piece()
    .repeats()
    .sketches(sketch!(sketch::<Angle>)),
    command!("brush scale", "W H", "Stretch the brush", scale)
        .keeps_piece()
        .sketches(sketch!(sketch::<Size>)),
    command!(
        "brush outline",
        "",
        "Draw a line around the brush, in the foreground colour",
        outline
    )
    .keeps_piece()
    .repeats(),
    command!(
        "brush mono",
        "[on|off]",
        "Paint a grabbed brush's shape in the foreground colour",
        mono
    )
    .keeps_piece(),
    command!("brush load", "[FILE]", "Take a picture as the brush, in the nearest colours", load)
        .keeps_piece(),
    command!("brush save", "FILE", "Write the brush as a picture", save).keeps_piece(),
];

keywords!(Tip, Axis, Turn);

fn choose(editor: &mut Editor, (tip, size): (Tip, Option<u32>)) -> Result {
    let brush = &editor.settings.brush;
    let size = size.unwrap_or(if brush.tip.is_some() { brush.piece.size().width() } else { 1 });
    check_brush_size(Size::new(size, 1)?)?;
    editor.settings.brush = Brush::new(tip, size);
    Ok(())
}

fn size(editor: &mut Editor, size: Option<u32>) -> Result {
    choose(editor, (editor.settings.brush.tip.unwrap_or(Tip::Round), Some(size.unwrap_or(1))))
}

fn piece(editor: &Editor) -> &Piece {
    editor.pending().floating().map_or(&editor.settings.brush.piece, |floating| &floating.piece)
}

fn resize(editor: &mut Editor, steps: Option<u32>, larger: bool) -> Result {
    let (now, steps) = (piece(editor).size().width(), steps.unwrap_or(1).min(MAX_COUNT));
    if editor.settings.brush.tip.is_some() && editor.pending().floating().is_none() {
        let wanted = if larger { now + steps } else { now.saturating_sub(steps).max(1) };
        size(editor, Some(wanted.min(Brush::MAX_SIZE)))?;
        return Ok(check_brush_size(Size::new(wanted, 1)?)?);
    }
    let side = |side: u32| if larger { 2 * side } else { side.div_ceil(2) };
    (0..steps).try_for_each(|_| {
        let now = piece(editor).size();
        scale(editor, Size::new(side(now.width()), side(now.height()))?)
    })
}

fn reshape(editor: &mut Editor, how: Reshape) -> Result {
    change(editor, |piece| Ok(piece.reshaped(how)?.0))
}

fn sketch<A: Into<Reshape> + Copy>(editor: &mut Editor, how: A) -> Result {
    if let Reshape::Scale(size) = how.into() {
        check_brush_size(size)?;
    }
    let brush =
        Brush { piece: piece(editor).reshaped(how.into())?.0, ..editor.settings.brush.clone() };
    let painter = Painter { brush: &brush, ..editor.paint_context().painter(Side::Foreground) };
    editor.sketch = Some(painter.paint(&Mark::Path(vec![editor.page.cursor()])));
    Ok(())
}

fn change(editor: &mut Editor, change: impl FnOnce(&Piece) -> Result<Piece>) -> Result {
    let changed = change(piece(editor))?;
    match editor.pending().floating() {
        Some(_) => editor.replace_floating_piece(changed),
        None => {
            check_brush_size(changed.size())?;
            let brush = &mut editor.settings.brush;
            (brush.tip, brush.piece) = (brush.tip.filter(|_| changed == brush.piece), changed);
        }
    }
    Ok(())
}

fn scale(editor: &mut Editor, size: Size) -> Result {
    if editor.pending().floating().is_none() {
        check_brush_size(size)?;
    }
    reshape(editor, Reshape::Scale(size))
}

fn outline(editor: &mut Editor, (): ()) -> Result {
    let color = editor.colors.foreground;
    change(editor, |piece| Ok(piece.outlined(color)?))
}

fn mono(editor: &mut Editor, switch: Switch) -> Result {
    if editor.settings.brush.tip.is_some() {
        return fail("only a grabbed brush has colours of its own");
    }
    editor.settings.brush.colored = !switch.applied_to(!editor.settings.brush.colored);
    Ok(())
}

fn grab(editor: &mut Editor, corners: Option<(Point, Point)>) -> Result {
    super::selection::finish_marquee(editor)?;
    let boxed =
        corners.map(|(a, b)| Region::rect(Rect::spanning(a, b), editor.page.bitmap().bounds()));
    // A selection would keep the new brush from painting anywhere else.
    match boxed.or_else(|| Some(editor.page.selection().take()?.region())) {
        Some(region) => Ok(editor.grab_brush(&region)?),
        None => super::tools::start(editor, Tool::Grab),
    }
}

fn load(editor: &mut Editor, path: Option<Last>) -> Result {
    let Some(Last(path)) = path else {
        return ask(Dialog::Browse { title: "Brush from", command: "brush load" });
    };
    let document = editor.load(&path)?;
    let meta = &document.meta;
    let piece = Piece::from_bitmap(
        document.flatten(0).into_owned(),
        Some(meta.transparent.or(meta.background).unwrap_or(editor.colors.background)),
    );
    Ok(editor.set_brush_piece(
        Clipboard::from_file(piece, document.palette().clone())
            .piece_for(&editor.page, editor.settings.reserved),
    )?)
}

fn save(editor: &mut Editor, (force, Last(path)): (Force, Last)) -> Result {
    let format = store::format_for(&path, None)?;

    let mut piece = editor.settings.brush.piece.clone();
    if !editor.settings.brush.colored {
        piece.bitmap.pixels_mut().fill(editor.colors.foreground);
    }
    let mut document = Document::new(
        piece.to_bitmap(editor.colors.background),
        editor.page.document().palette().clone(),
    );
    document.meta.background = Some(editor.colors.background);
    document.meta.transparent =
        Some(editor.colors.background).filter(|_| format.capabilities().transparency);
    write_extract(editor, &force, &path, &document, Some(format))
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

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
        let folder = tempfile::tempdir().unwrap();
        for name in ["b.pkm", "b.pcx"] {
            let file = folder.path().join(name).display().to_string();
            editor("1. 23").run(&format!("brush grab 0 0 1 1; brush larger; brush save {file}"));
            editor("9999 9999")
                .run(&format!("palette swap 1 4; brush load {file}; pixel 1 0"))
                .shows("4499 2233");
        }
    }
}
