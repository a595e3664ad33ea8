//! Changing the whole picture.

use super::{Command, Counting};
use crate::editor::{Dialog, Editor, Result, ask, fail};
use crate::picture::{Point, Size};
use crate::vga::Mode;

pub const COMMANDS: &[Command] = &[
    command!("mode", "[WxH]", "Resize the picture to a video mode", mode),
    command!("resize", "W H", "Crop the picture, or extend it with the background colour", resize),
];

/// The screen size to store for a picture that fills a video mode.
pub(in crate::editor) fn screen_of(size: Size) -> Option<(u16, u16)> {
    Mode::find(size).map(|_| (size.width() as u16, size.height() as u16))
}

fn mode(editor: &mut Editor, size: Option<Size>) -> Result {
    let Some(size) = size else { return ask(Dialog::Modes { new: false }) };
    let Some(screen) = screen_of(size) else {
        return fail(format!("{size} is not a video mode; `resize` takes any size"));
    };
    resize(editor, size)?;
    editor.page.edit(|_, meta| meta.screen = Some(screen));
    Ok(())
}

fn resize(editor: &mut Editor, size: Size) -> Result {
    let fill = editor.background;
    editor.page.transform(size, |bitmap| bitmap.window(Point::default(), size, fill))
}
