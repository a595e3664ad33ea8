//! Changing the whole picture, in all its frames and layers.

use strum::{EnumString, VariantNames};

use super::{Command, Counting};
use crate::codec::text::count;
use crate::commands::script::{OrOff, keywords};
use crate::commands::{Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::picture::transform::{self, Axis, Turn};
use crate::picture::{Edit, Geometry, Point, Rect, Size};
use crate::vga::Mode;

pub const COMMANDS: &[Command] = &[
    command!("mode", "[WxH]", "Resize the picture to a video mode", mode),
    command!(
        "resize",
        "W H [nw|n|ne|w|center|e|sw|s|se]",
        "Crop the picture or extend it with the background colour, from an anchor (nw)",
        resize
    ),
    command!("scale", "W H", "Stretch the picture", |editor: &mut Editor, size| reshape(
        editor,
        Geometry::Scale(size)
    )),
    command!("flip", "x|y", "Mirror the picture; x exchanges left and right", flip),
    command!("rotate", "90|180|270", "Turn the picture clockwise", rotate).repeats(),
    command!(
        "origin",
        "[X Y|off]",
        "Set the point by which a game places the sprite; without one, the cursor",
        origin
    )
    .keeps_piece(),
    command!("trim", "", "Crop away borders of the background colour", trim),
    command!("scroll", "DX DY", "Move the picture, wrapping around at the edges", scroll).repeats(),
];

#[derive(Clone, Copy, Default, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Anchor {
    #[default]
    Nw,
    N,
    Ne,
    W,
    Center,
    E,
    Sw,
    S,
    Se,
}

keywords!(Anchor);

/// The selection goes, since its pixels move.
fn reshape(editor: &mut Editor, geometry: Geometry) -> Result {
    editor.page.apply_edit(Edit::Geometry(geometry))?;
    editor.page.deselect();
    editor.cancel_pending();
    let verb = match geometry {
        Geometry::Window { .. } => "Resized",
        Geometry::Scale(_) => "Scaled",
        Geometry::Flip(_) => "Flipped",
        Geometry::Turn(_) => "Turned",
        Geometry::Scroll(_) => "Scrolled",
    };
    let document = editor.page.document();
    let parts = [(document.frame_count(), "frame"), (document.layer_count(), "layer")];
    let several = parts
        .into_iter()
        .filter(|&(number, _)| number > 1)
        .map(|(number, what)| format!(", all {}", count(number, what)));
    let said =
        format!("{verb} the whole picture, {}{}", document.size(), several.collect::<String>());
    editor.remark_instead(said);
    Ok(())
}

pub(super) fn crop_to(editor: &mut Editor, area: Rect) -> Result {
    let (document, size) = (editor.page.document(), area.size()?);
    // On several layers anything else would hide the ones below.
    let fill =
        if document.layer_count() > 1 { document.clear_index() } else { editor.colors.background };
    let cursor = editor.page.cursor() - area.min;
    reshape(editor, Geometry::Window { from: area.min, size, fill })?;
    editor.page.move_cursor(cursor);
    Ok(())
}

fn mode(editor: &mut Editor, size: Option<Size>) -> Result {
    let Some(size) = size else { return ask(Dialog::Modes) };
    let Some(screen) = Mode::screen_of(size) else {
        return fail(format!("{size} is not a video mode; `resize` takes any size"));
    };
    resize(editor, (size, None))?;
    editor.page.edit_properties(|_, meta| meta.screen = Some(screen));
    Ok(())
}

fn resize(editor: &mut Editor, (size, anchor): (Size, Option<Anchor>)) -> Result {
    let (old, new, anchor) =
        (editor.page.document().size().signed(), size.signed(), anchor.unwrap_or_default() as i32);
    crop_to(
        editor,
        Rect::at(
            Point::new((old.0 - new.0) * (anchor % 3) / 2, (old.1 - new.1) * (anchor / 3) / 2),
            size,
        ),
    )
}

fn flip(editor: &mut Editor, axis: Axis) -> Result {
    reshape(editor, Geometry::Flip(axis))
}

fn rotate(editor: &mut Editor, turn: Turn) -> Result {
    reshape(editor, Geometry::Turn(turn))
}

fn scroll(editor: &mut Editor, by: Point) -> Result {
    reshape(editor, Geometry::Scroll(by))
}

fn trim(editor: &mut Editor, (): ()) -> Result {
    let contents = editor
        .page
        .document()
        .stack
        .bitmaps()
        .filter_map(|bitmap| transform::content_bounds(bitmap, editor.colors.background));
    match contents.reduce(Rect::union) {
        Some(area) => crop_to(editor, area),
        None => fail("the picture has only the background colour"),
    }
}

fn origin(editor: &mut Editor, given: Option<OrOff<Point>>) -> Result {
    let origin = super::effects::toggled(given, false, editor.page.cursor());
    editor.page.edit_properties(|_, meta| meta.origin = origin);
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn each_transform() {
        for (line, expected) in [
            ("flip x", "321 654"),
            ("flip y", "456 123"),
            ("rotate 90", "41 52 63"),
            ("rotate 180", "654 321"),
            ("rotate 270", "36 25 14"),
            ("scale 6 1", "445566"),
            ("scroll 1 -3", "645 312"),
            ("resize 2 3", "12 45 .."),
            ("background 9; resize 4x1 se", "9456"),
            ("resize 5 4 center", "..... .123. .456. ....."),
            ("resize 5 4 center; trim", "123 456"),
        ] {
            editor("123 456").run(line).shows(expected);
        }
    }

    #[test]
    fn sizes_past_the_limits_are_refused() {
        for command in ["new", "resize", "scale"] {
            assert!(
                editor(".")
                    .error(&format!("{command} 16385 1"))
                    .contains("over the limit of 16384 pixels a side")
            );
            assert!(
                editor(".")
                    .error(&format!("{command} 16384 16384"))
                    .contains("over the limit of 128 megapixels")
            );
        }
    }
}
