//! Video memory and video modes.

use std::path::PathBuf;

use crate::codec::{Format, ReadOptions};
use crate::commands::script::{Force, Switch};
use crate::commands::topics::file::open_with;
use crate::commands::topics::{Command, Counting};
use crate::commands::{Result, fail};
use crate::editor::Editor;
use crate::picture::Size;

pub const COMMANDS: &[Command] = &[
    command!(
        "import",
        "FILE W H [FORMAT]",
        "Open a raw dump of this size, or a .TLS with tiles of this size",
        import
    )
    .keeps_piece(),
    command!(
        "aspect",
        "[on|off]",
        "Show pixels as wide or as tall as the picture's video mode does",
        aspect
    )
    .keeps_piece(),
];

fn import(
    editor: &mut Editor,
    (force, path, size, format): (Force, PathBuf, Size, Option<Format>),
) -> Result {
    let format =
        format.or_else(|| Format::from_path(&path)).or_else(|| Format::from_name("mode13h"));
    let options =
        ReadOptions { format, size: Some(size), tile: Some(size), ..ReadOptions::default() };
    open_with(editor, force, &path, &options)
}

fn aspect(editor: &mut Editor, switch: Switch) -> Result {
    let page = &mut editor.page;
    let ratio = match (
        switch.applied_to(page.view.is_stretched()),
        crate::vga::Mode::of(page.document()),
    ) {
        (false, _) => (1, 1),
        (true, _) if page.machine().is_some() => {
            page.machine().map_or((1, 1), |machine| machine.aspect)
        }
        (true, Some(mode)) => mode.pixel_aspect(),
        (true, None) => return fail("the picture belongs to no video mode; `mode` gives it one"),
    };
    page.view.set_aspect(ratio, page.cursor());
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
        let mut dots = |line: &str| {
            let shown = editor.run(line).page.view.picture_dots();
            shown.max - shown.min + Point::new(1, 1)
        };
        assert_eq!(dots("mode 320x400; zoom 3; aspect on"), Point::new(1600, 1200));
        assert_eq!(dots("mode 640x256; zoom 1; aspect on"), Point::new(640, 480));
        assert_eq!(dots("zoom fit").y, 40);
    }
}
