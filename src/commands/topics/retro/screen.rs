//! Dumps of video memory, and the shape of a video mode's pixels.

use std::path::PathBuf;

use crate::codec::{Format, ReadOptions};
use crate::commands::declaration::{Flag, Group, ON_OFF, action, field};
use crate::commands::script::{Force, Switch};
use crate::commands::topics::file::open_with_options;
use crate::commands::{Command, Result, fail};
use crate::editor::{Editor, Page};
use crate::picture::{PixelAspect, Size};
use crate::vga::Mode;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "import",
        help: "Open a raw dump of this size, or a .TLS with tiles of this size",
        args: {
            force: Force;
            path: PathBuf => field("File").default("screen.raw");
            size: Size => field("Size").default("320x200");
            format: Option<Format> => field("Format");
        },
        run: import,
        keeps_piece: true,
        actions: &[action(Group::File, 90, "Import a raw dump…").with_form()],
    },
    command! {
        name: "aspect",
        help: "Show pixels as wide or as tall as the picture's video mode does",
        args: {
            switch: Switch => ON_OFF;
        },
        run: show_aspect,
        keeps_piece: true,
        applies_when: |runner| {
            runner.editor.page.view.is_stretched() || pixel_aspect(&runner.editor.page).is_some()
        },
        on_when: |runner| runner.editor.page.view.is_stretched(),
        flag: Flag::showing(aspect_flag),
        actions: &[action(Group::View, 80, "Mode's pixel aspect")],
    },
];

fn import(
    editor: &mut Editor,
    force: Force,
    path: PathBuf,
    size: Size,
    format: Option<Format>,
) -> Result {
    // A dump often has no extension that tells its format, and most are of mode 13h.
    let format =
        format.or_else(|| Format::from_path(&path)).or_else(|| Format::from_name("mode13h"));
    let options =
        ReadOptions { format, size: Some(size), tile: Some(size), ..ReadOptions::default() };
    open_with_options(editor, &force, &path, &options)
}

/// The width and height of a pixel on the picture's machine, or else in its video mode.
fn pixel_aspect(page: &Page) -> Option<PixelAspect> {
    match page.machine() {
        Some(machine) => Some(machine.aspect),
        None => Mode::of(page.document()).map(|mode| mode.pixel_aspect().into()),
    }
}

/// Under a machine's rules, pixels start out in their shape, so that needs no flag.
fn aspect_flag(editor: &Editor) -> Option<String> {
    let is_by_request = editor.page.view.is_stretched() && editor.page.machine().is_none();
    is_by_request.then(|| "aspect".to_owned())
}

fn show_aspect(editor: &mut Editor, switch: Switch) -> Result {
    let page = &mut editor.page;
    let should_stretch = switch.applied_to(page.view.is_stretched());
    let aspect = if should_stretch { pixel_aspect(page) } else { Some(PixelAspect::SQUARE) };
    let Some(aspect) = aspect else {
        return fail("the picture belongs to no video mode; `mode` gives it one");
    };
    page.view.set_aspect(aspect, page.cursor());
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;
    use crate::picture::Point;

    #[test]
    fn the_view_takes_the_modes_aspect() {
        let mut editor = editor(".");
        assert!(editor.error("aspect").contains("no video mode"));

        let mut size_in_dots = |line: &str| {
            let shown = editor.run(line).page.view.picture_dots();
            shown.max - shown.min + Point::new(1, 1)
        };
        assert_eq!(size_in_dots("mode 320x400; zoom 3; aspect on"), Point::new(1600, 1200));
        assert_eq!(size_in_dots("mode 640x256; zoom 1; aspect on"), Point::new(640, 480));
        assert_eq!(size_in_dots("zoom fit").y, 40);
    }
}
