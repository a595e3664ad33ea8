//! The spare page: a second picture, with its own file and history.

use crate::commands::declaration::{Flag, Group, action};
use crate::commands::{Command, Result};
use crate::editor::Editor;
use crate::editor::tool::Clipboard;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "spare",
        help: "Swap with the spare page, which starts blank with this size and palette",
        run: swap_pages,
        on_when: |runner| runner.editor.is_spare_shown(),
        flag: Flag::while_on("spare").on_click("spare"),
        actions: &[action(Group::Picture, 160, "Spare page")],
    },
    command! {
        name: "spare copy",
        help: "Copy the selection or the picture to the same place on the spare page, in its \
               colours",
        run: copy_to_other_page,
        uses_selection: true,
        actions: &[action(Group::Picture, 170, "Copy to the spare")],
    },
];

fn swap_pages(editor: &mut Editor) -> Result {
    editor.swap_pages();
    Ok(())
}

fn copy_to_other_page(editor: &mut Editor) -> Result {
    let copied = Clipboard::copy(&editor.page)?;
    let reserved = editor.settings.reserved;
    let other = editor.other_page_mut();
    let piece = copied.piece_for(other, reserved);
    other.paint(piece.patch(copied.corner, other.bounds()))?;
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
        editor.interactive().run("spare; pixel; spare");
        let question = editor.error("quit");
        assert!(question.starts_with("untitled, on the other page, has unsaved changes"));
    }
}
