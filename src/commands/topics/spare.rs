//! The spare page: a second picture, with its own file and history.

use super::{Command, Counting};
use crate::commands::Result;
use crate::editor::Editor;
use crate::editor::tool::Clipboard;

pub const COMMANDS: &[Command] = &[
    command!(
        "spare",
        "",
        "Swap with the spare page, which starts blank with this size and palette",
        swap
    ),
    command!(
        "spare copy",
        "",
        "Copy the selection or the picture to the same place on the spare page, in its colours",
        copy
    ),
];

fn swap(editor: &mut Editor, (): ()) -> Result {
    editor.swap_pages();
    Ok(())
}

fn copy(editor: &mut Editor, (): ()) -> Result {
    super::selection::finish_marquee(editor)?;
    let clipboard = Clipboard::copy(&editor.page)?;
    let reserved = editor.settings.reserved;
    let other = editor.other_page_mut();
    let piece = clipboard.piece_for(other, reserved);
    other.paint(piece.patch(clipboard.corner, other.bitmap().bounds()))?;
    editor.remark("Copied to the other page");
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn a_copy_takes_the_spare_pages_colours() {
        let mut editor = editor("124");
        editor
            .run("spare; palette swap 1 9; spare; select 0 0 1 0; spare copy; spare")
            .shows("92.");
        editor.run("undo").shows("...").run("spare").shows("124");
    }

    #[test]
    fn quitting_asks_about_the_other_page_too() {
        let mut editor = editor(".");
        editor.set_policy(crate::editor::Policy::INTERACTIVE);
        assert!(
            editor
                .run("spare; pixel; spare")
                .error("quit")
                .starts_with("untitled, on the other page, has unsaved changes")
        );
    }
}
