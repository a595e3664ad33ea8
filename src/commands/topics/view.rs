//! Moving the cursor and the view.

use super::{Command, Counting};
use crate::commands::Result;
use crate::commands::script::{Arg, Args, Switch};
use crate::editor::Editor;
use crate::editor::view::{MAX_ZOOM, Zoom};
use crate::picture::Point;

pub const COMMANDS: &[Command] = &[
    command!("goto", "X Y", "Put the cursor on a pixel", go_to).keeps_piece(),
    command!("move", "DX DY", "Move the cursor by so many pixels", move_by).keeps_piece().repeats(),
    command!("pan", "DX DY", "Scroll the view by so many terminal cells", pan)
        .keeps_piece()
        .repeats(),
    command!("zoom", "N|in|out|fit", "Magnify from 1 to 32 times, or show the whole picture", zoom)
        .keeps_piece()
        .takes_count(),
    command!("magnify", "", "Switch between a close view and the whole picture", magnify)
        .keeps_piece(),
    command!(
        "navigator",
        "[on|off]",
        "Show the whole picture in a corner",
        |editor: &mut Editor, switch: Switch| switch.apply(&mut editor.insets.navigator)
    )
    .keeps_piece(),
    command!(
        "preview",
        "[on|off]",
        "Show the picture at actual size while zoomed in; at first, only where there is room",
        preview
    )
    .keeps_piece(),
    command!("center", "", "Scroll the cursor to the middle of the view", center).keeps_piece(),
];

fn go_to(editor: &mut Editor, point: Point) -> Result {
    Ok(editor.move_to(point)?)
}

fn move_by(editor: &mut Editor, offset: Point) -> Result {
    Ok(editor.move_to(editor.page.cursor() + offset)?)
}

fn pan(editor: &mut Editor, cells: Point) -> Result {
    let page = &mut editor.page;
    page.pan(cells);
    Ok(editor.extend_stroke(editor.page.cursor())?)
}

fn preview(editor: &mut Editor, switch: Switch) -> Result {
    editor.insets.preview = Some(switch.applied_to(editor.insets.preview == Some(true)));
    Ok(())
}

fn magnify(editor: &mut Editor, (): ()) -> Result {
    let view = &editor.page.view;
    let closer = Zoom::Times(
        (2 * view.scale().dots / view.scale().pixels / view.times(1).dots).clamp(4, MAX_ZOOM),
    );
    zoom(
        editor,
        ZoomTo::Exactly(if view.scale().exceeds(view.fitting()) { Zoom::Fit } else { closer }),
    )
}

fn center(editor: &mut Editor, (): ()) -> Result {
    editor.page.view.center(editor.page.cursor());
    Ok(())
}

enum ZoomTo {
    Step { inwards: bool },
    Exactly(Zoom),
}

impl Arg for ZoomTo {
    fn read(args: &mut Args) -> Result<Self> {
        args.word("a zoom from 1 to 32, in, out or fit", |word| match &*word.to_lowercase() {
            "in" => Some(Self::Step { inwards: true }),
            "out" => Some(Self::Step { inwards: false }),
            "fit" => Some(Self::Exactly(Zoom::Fit)),
            number => number
                .parse()
                .ok()
                .filter(|times| (1..=MAX_ZOOM).contains(times))
                .map(|times| Self::Exactly(Zoom::Times(times))),
        })
    }
}

fn zoom(editor: &mut Editor, to: ZoomTo) -> Result {
    let page = &mut editor.page;
    let zoom = match to {
        ZoomTo::Step { inwards } => page.view.step(inwards),
        ZoomTo::Exactly(zoom) => zoom,
    };
    page.view.set_zoom(zoom, page.cursor());
    Ok(())
}
