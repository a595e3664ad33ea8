//! The spare page: a second picture, with its own file and history.

use super::{Command, Counting};
use crate::commands::Result;
use crate::editor::tool::{Clipboard, Underway};
use crate::editor::{Editor, Page};

use crate::picture::{Bitmap, Document};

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

fn take_spare(editor: &mut Editor) -> Page {
    editor.spare.page.take().unwrap_or_else(|| {
        let (page, now) = (&editor.page, editor.page.document());
        let mut document =
            Document::new(Bitmap::new(now.size(), editor.colors.background), now.palette().clone());
        document.meta.transparent = now.transparent();
        let mut spare = Page::new(document);
        (spare.cursor, spare.view) = (page.cursor, page.view.clone());
        spare
    })
}

fn swap(editor: &mut Editor, (): ()) -> Result {
    editor.place_floating()?;
    editor.page.history.seal();
    let spare = take_spare(editor);
    editor.spare.page = Some(std::mem::replace(&mut editor.page, spare));
    editor.spare.is_shown = !editor.spare.is_shown;
    editor.underway = Underway::Nothing;
    editor.show_panel(false);
    Ok(())
}

fn copy(editor: &mut Editor, (): ()) -> Result {
    super::selection::settle(editor)?;
    let clipboard = Clipboard::copy(&editor.page)?;
    let spare = take_spare(editor);
    let spare = editor.spare.page.insert(spare);
    spare.paint(
        clipboard
            .piece_for(spare, editor.kit.reserved)
            .patch(clipboard.corner, spare.bitmap().bounds()),
    )?;
    spare.history.seal();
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
        editor.interactive = true;
        assert!(
            editor
                .run("spare; pixel; spare")
                .error("quit")
                .starts_with("untitled, on the other page, has unsaved changes")
        );
    }
}
