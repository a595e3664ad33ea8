//! Changing the whole picture, in all its frames and layers.

use strum::{EnumString, VariantNames};

use super::{conditions, defaults};
use crate::commands::declaration::{Counting, DX, DY, Flag, Group, X, Y, action, field};
use crate::commands::script::{OrOff, keywords};
use crate::commands::{Command, Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::paint::Selection;
use crate::picture::transform::{self, Axis, Turn};
use crate::picture::{Document, Edit, Geometry, Point, Rect, Size};
use crate::vga::Mode;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "crop",
        help: "Cut the picture down to the selection",
        run: crop,
        uses_selection: true,
        applies_when: conditions::has_selection,
        actions: &[action(Group::Select, 120, "Crop to the selection")],
    },
    command! {
        name: "mode",
        help: "Resize the picture to a video mode",
        args: {
            size: Option<Size> => field("Size").placeholder("WxH");
        },
        run: set_mode,
        actions: &[action(Group::Picture, 10, "Size or mode…")],
    },
    command! {
        name: "resize",
        help: "Crop the picture or extend it with the background colour; the anchor stays, and is \
               nw by default",
        args: {
            size: Size => field("Size").default_from(defaults::picture_size);
            anchor: Option<Anchor> => field("Anchor").default("nw");
        },
        run: resize,
        actions: &[action(Group::Picture, 20, "Resize from an anchor…").with_form()],
    },
    command! {
        name: "scale",
        help: "Stretch the picture",
        args: {
            size: Size => field("Size").default_from(defaults::picture_size);
        },
        run: |editor, size| change_geometry(editor, Geometry::Scale(size)),
        actions: &[action(Group::Picture, 30, "Scale all…").with_form()],
    },
    command! {
        name: "flip",
        help: "Mirror the picture; x exchanges left and right",
        args: {
            axis: Axis => field("Axis");
        },
        run: |editor, axis| change_geometry(editor, Geometry::Flip(axis)),
        actions: &[
            action(Group::Picture, 40, "Flip all left-right").with("x"),
            action(Group::Picture, 50, "Flip all top-bottom").with("y"),
        ],
    },
    command! {
        name: "rotate",
        help: "Turn the picture clockwise",
        args: {
            turn: Turn => field("Degrees");
        },
        run: |editor, turn| change_geometry(editor, Geometry::Turn(turn)),
        counting: Counting::Repeats,
        actions: &[action(Group::Picture, 60, "Turn all clockwise").with("90")],
    },
    command! {
        name: "origin",
        help: "Set the point by which a game places the sprite; by default, the cursor",
        args: {
            point: Option<OrOff<Point>> =>
                X.default_from(|editor| origin_or_cursor(editor).x.to_string()),
                Y.default_from(|editor| origin_or_cursor(editor).y.to_string());
        },
        run: set_origin,
        keeps_piece: true,
        flag: Flag::showing(describe_origin).on_click("form origin"),
        actions: &[action(Group::Picture, 80, "Origin at the cursor")],
    },
    command! {
        name: "trim",
        help: "Crop away borders of the background colour",
        run: trim,
        actions: &[action(Group::Picture, 70, "Trim")],
    },
    command! {
        name: "scroll",
        help: "Move the picture, wrapping around at the edges",
        args: {
            distance: Point => DX, DY;
        },
        run: |editor, distance| change_geometry(editor, Geometry::Scroll(distance)),
        counting: Counting::Repeats,
        actions: &[
            action(Group::Picture, 90, "Scroll all left").with("-1 0"),
            action(Group::Picture, 100, "Scroll all down").with("0 1"),
            action(Group::Picture, 110, "Scroll all up").with("0 -1"),
            action(Group::Picture, 120, "Scroll all right").with("1 0"),
        ],
    },
];

/// The corner or side of the picture that stays where it is in resizing, by the points of the
/// compass.
#[derive(Clone, Copy, PartialEq, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Anchor {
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

keywords!(Anchor, Turn);

impl Anchor {
    /// How far across and down the anchor is, in halves of the picture.
    fn in_halves(self) -> Point {
        let across = match self {
            Self::Nw | Self::W | Self::Sw => 0,
            Self::N | Self::Center | Self::S => 1,
            Self::Ne | Self::E | Self::Se => 2,
        };
        let down = match self {
            Self::Nw | Self::N | Self::Ne => 0,
            Self::W | Self::Center | Self::E => 1,
            Self::Sw | Self::S | Self::Se => 2,
        };
        Point::new(across, down)
    }
}

fn change_geometry(editor: &mut Editor, geometry: Geometry) -> Result {
    editor.page.apply_edit(Edit::Geometry(geometry))?;
    // The pixels have moved away from under the selection and the points of a pending shape.
    editor.page.deselect();
    editor.cancel_pending();
    editor.remark_instead(describe_change(editor.page.document(), geometry));
    Ok(())
}

/// Says what was done, and that it went beyond the frame and the layer in view.
fn describe_change(document: &Document, geometry: Geometry) -> String {
    let verb = match geometry {
        Geometry::Window { .. } => "Resized",
        Geometry::Scale(_) => "Scaled",
        Geometry::Flip(_) => "Flipped",
        Geometry::Turn(_) => "Turned",
        Geometry::Scroll(_) => "Scrolled",
    };
    let mut text = format!("{verb} the whole picture, {}", document.size());
    if document.frame_count() > 1 {
        text.push_str(&format!(", all {} frames", document.frame_count()));
    }
    if document.layer_count() > 1 {
        text.push_str(&format!(", all {} layers", document.layer_count()));
    }
    text
}

fn crop(editor: &mut Editor) -> Result {
    let Some(area) = editor.page.selection().and_then(Selection::bounds) else {
        return fail("nothing is selected");
    };
    crop_to(editor, area)
}

/// Makes an area the whole picture. The area may reach beyond the picture's edges.
fn crop_to(editor: &mut Editor, area: Rect) -> Result {
    let document = editor.page.document();
    // With several layers, any other colour in the new space would hide the layers below.
    let fill =
        if document.layer_count() > 1 { document.clear_index() } else { editor.colors.background };
    let cursor = editor.page.cursor() - area.min;
    change_geometry(editor, Geometry::Window { from: area.min, size: area.size()?, fill })?;
    editor.page.move_cursor(cursor);
    Ok(())
}

fn set_mode(editor: &mut Editor, size: Option<Size>) -> Result {
    let Some(size) = size else { return ask(Dialog::Modes) };
    let Some(screen) = Mode::screen_of(size) else {
        return fail(format!("{size} is not a video mode; `resize` takes any size"));
    };
    resize(editor, size, None)?;
    editor.page.edit_properties(|_, meta| meta.screen = Some(screen));
    Ok(())
}

fn resize(editor: &mut Editor, size: Size, anchor: Option<Anchor>) -> Result {
    let (old_width, old_height) = editor.page.document().size().signed();
    let (new_width, new_height) = size.signed();
    let halves = anchor.unwrap_or(Anchor::Nw).in_halves();
    let left = (old_width - new_width) * halves.x / 2;
    let top = (old_height - new_height) * halves.y / 2;
    crop_to(editor, Rect::at(Point::new(left, top), size))
}

fn trim(editor: &mut Editor) -> Result {
    let background = editor.colors.background;
    let bitmaps = editor.page.document().stack.bitmaps();
    let contents = bitmaps.filter_map(|bitmap| transform::content_bounds(bitmap, background));
    match contents.reduce(Rect::union) {
        Some(area) => crop_to(editor, area),
        None => fail("the picture has only the background colour"),
    }
}

fn set_origin(editor: &mut Editor, point: Option<OrOff<Point>>) -> Result {
    let origin = match point {
        Some(OrOff(given)) => given,
        None => Some(editor.page.cursor()),
    };
    editor.page.edit_properties(|_, meta| meta.origin = origin);
    Ok(())
}

fn origin_or_cursor(editor: &Editor) -> Point {
    editor.page.document().meta.origin.unwrap_or(editor.page.cursor())
}

fn describe_origin(editor: &Editor) -> Option<String> {
    let origin = editor.page.document().meta.origin?;
    Some(format!("origin {},{}", origin.x, origin.y))
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn the_picture_is_flipped_turned_scaled_and_resized() {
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
            let too_wide = editor(".").error(&format!("{command} 16385 1"));
            assert!(too_wide.contains("over the limit of 16384 pixels a side"), "{too_wide}");
            let too_large = editor(".").error(&format!("{command} 16384 16384"));
            assert!(too_large.contains("over the limit of 128 megapixels"), "{too_large}");
        }
    }
}
