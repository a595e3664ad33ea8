//! Moving the cursor and the view.

use crate::commands::declaration::{Counting, DX, DY, Group, ON_OFF, X, Y, action, field};
use crate::commands::script::{Arg, Args, Kind, Switch, Syntax, Value};
use crate::commands::{Command, Result};
use crate::editor::Editor;
use crate::editor::view::{MAX_ZOOM, Zoom};
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "goto",
        help: "Put the cursor on a pixel",
        args: {
            point: Point => X, Y;
        },
        run: go_to,
        keeps_piece: true,
        actions: &[action(Group::Go, 140, "Top left").with("0 0")],
    },
    command! {
        name: "move",
        help: "Move the cursor by so many pixels",
        args: {
            distance: Point => DX, DY;
        },
        run: move_by,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[
            action(Group::Move, 10, "Left").with("-1 0"),
            action(Group::Move, 20, "Down").with("0 1"),
            action(Group::Move, 30, "Up").with("0 -1"),
            action(Group::Move, 40, "Right").with("1 0"),
            action(Group::Move, 50, "8 left").with("-8 0"),
            action(Group::Move, 60, "8 down").with("0 8"),
            action(Group::Move, 70, "8 up").with("0 -8"),
            action(Group::Move, 80, "8 right").with("8 0"),
        ],
    },
    command! {
        name: "pan",
        help: "Scroll the view by so many terminal cells",
        args: {
            cells: Point => DX, DY;
        },
        run: pan,
        counting: Counting::Repeats,
        keeps_piece: true,
        actions: &[
            action(Group::Go, 170, "Pan left").with("-8 0"),
            action(Group::Go, 180, "Pan down").with("0 4"),
            action(Group::Go, 190, "Pan up").with("0 -4"),
            action(Group::Go, 200, "Pan right").with("8 0"),
        ],
    },
    command! {
        name: "zoom",
        help: "Magnify from 1 to 32 times, or show the whole picture",
        args: {
            change: ZoomChange => field("Zoom");
        },
        run: zoom,
        counting: Counting::Argument,
        keeps_piece: true,
        actions: &[
            action(Group::View, 10, "Zoom in").with("in"),
            action(Group::View, 20, "Zoom out").with("out"),
            action(Group::View, 30, "Zoom to fit").with("fit"),
            action(Group::View, 40, "Actual size").with("1"),
        ],
    },
    command! {
        name: "magnify",
        help: "Switch between a close view and the whole picture",
        run: magnify,
        keeps_piece: true,
    },
    command! {
        name: "navigator",
        help: "Show the whole picture in a corner",
        args: {
            switch: Switch => ON_OFF;
        },
        run: |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.insets.navigator),
        keeps_piece: true,
        on_when: |runner| runner.editor.insets.navigator,
        actions: &[action(Group::View, 90, "Navigator")],
    },
    command! {
        name: "preview",
        help: "Show the picture at actual size while zoomed in; by default, only where there is \
               room",
        args: {
            switch: Switch => ON_OFF;
        },
        run: show_preview,
        keeps_piece: true,
        on_when: |runner| runner.editor.insets.preview == Some(true),
        actions: &[action(Group::View, 100, "Force the ×1 preview")],
    },
    command! {
        name: "center",
        help: "Scroll the cursor to the middle of the view",
        run: center,
        keeps_piece: true,
        actions: &[action(Group::View, 50, "Centre the cursor")],
    },
];

fn go_to(editor: &mut Editor, point: Point) -> Result {
    Ok(editor.move_to(point)?)
}

fn move_by(editor: &mut Editor, distance: Point) -> Result {
    go_to(editor, editor.page.cursor() + distance)
}

fn pan(editor: &mut Editor, cells: Point) -> Result {
    editor.page.pan(cells);
    // The view may have pushed the cursor along, and a pen that is down paints that way too.
    Ok(editor.extend_stroke(editor.page.cursor())?)
}

/// The argument of `zoom`.
enum ZoomChange {
    In,
    Out,
    To(Zoom),
}

impl Arg for ZoomChange {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a zoom from 1 to 32, in, out or fit", |word| {
            match word.to_lowercase().as_str() {
                "in" => Some(Self::In),
                "out" => Some(Self::Out),
                "fit" => Some(Self::To(Zoom::Fit)),
                number => match number.parse() {
                    Ok(times @ 1..=MAX_ZOOM) => Some(Self::To(Zoom::Times(times))),
                    _ => None,
                },
            }
        })
    }

    fn syntax() -> Syntax {
        Value::new(Kind::Words).shown_as("N").or_keywords(&["in", "out", "fit"]).into()
    }
}

fn zoom(editor: &mut Editor, change: ZoomChange) -> Result {
    let view = &editor.page.view;
    let zoom = match change {
        ZoomChange::In => view.next_zoom_in(),
        ZoomChange::Out => view.next_zoom_out(),
        ZoomChange::To(zoom) => zoom,
    };
    editor.page.set_zoom(zoom);
    Ok(())
}

fn magnify(editor: &mut Editor) -> Result {
    /// The least zoom that counts as a close view.
    const CLOSE_ZOOM: u32 = 4;

    let view = &editor.page.view;
    let scale = view.scale();
    let zoom = if scale.exceeds(view.fitting_scale()) {
        Zoom::Fit
    } else {
        let dots_per_cell = view.scale_for_cells(1).dots;
        let twice_as_close = 2 * scale.dots / scale.pixels / dots_per_cell;
        Zoom::Times(twice_as_close.clamp(CLOSE_ZOOM, MAX_ZOOM))
    };
    editor.page.set_zoom(zoom);
    Ok(())
}

fn show_preview(editor: &mut Editor, switch: Switch) -> Result {
    let is_on = editor.insets.preview == Some(true);
    editor.insets.preview = Some(switch.applied_to(is_on));
    Ok(())
}

fn center(editor: &mut Editor) -> Result {
    editor.page.view.center(editor.page.cursor());
    Ok(())
}
