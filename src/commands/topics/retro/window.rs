//! FRIEZE's window operations, with the selection as the window.

use crate::codec::{self, Format};
use crate::commands::script::{Force, Last};
use crate::commands::topics::file::write_extract;
use crate::commands::topics::{Command, Counting};
use crate::commands::{Dialog, Request, Result, Runner, ask, fail};
use crate::editor::Editor;
use crate::editor::tool::Clipboard;
use crate::paint::{Mark, Piece};
use crate::picture::Document;
use crate::store;

pub const COMMANDS: &[Command] = &[
    command!("select write", "FILE", "Write the selection to a picture file", write_window)
        .keeps_piece(),
    command!(
        "select read",
        "[FILE]",
        "Read a picture into the selection, clipped and in the nearest colours",
        read_window
    ),
    command!("select print", "", "Print the selection on the terminal as ANSI text", print_window)
        .keeps_piece(),
];

/// What the selection shows, as a picture of its own.
fn window(editor: &mut Editor) -> Result<Document> {
    crate::commands::topics::selection::finish_marquee(editor)?;
    // A selection that is being moved counts where it is shown.
    let (document, moved) =
        editor.as_if_settled(|page| (page.document().clone(), page.selection().cloned()));
    let region = moved.map_or_else(|| editor.page.selected_or_all(), |moved| moved.region());
    let Some((piece, _)) = Piece::cut_out(&document.flatten(editor.page.frame()), &region, None)
    else {
        return fail("nothing is selected");
    };
    let mut window = Document::new(
        piece.to_bitmap(document.transparent().unwrap_or(editor.colors.background)),
        document.palette().clone(),
    );
    (window.meta.transparent, window.meta.background) =
        (document.transparent(), document.meta.background);
    Ok(window)
}

fn write_window(editor: &mut Editor, (force, Last(path)): (Force, Last)) -> Result {
    let window = window(editor)?;
    write_extract(editor, &force, &path, &window, None)
}

fn read_window(editor: &mut Editor, path: Option<Last>) -> Result {
    crate::commands::topics::selection::finish_marquee(editor)?;
    let Some(Last(path)) = path else {
        return ask(Dialog::Browse {
            title: "Read into the selection from",
            command: "select read",
        });
    };
    let document = editor.load(&path)?;
    let piece = Piece::from_bitmap(document.flatten(0).into_owned(), document.transparent());
    let piece = Clipboard::from_file(piece, document.palette().clone())
        .piece_for(&editor.page, editor.settings.reserved);
    let corner =
        editor.page.selected_or_all().bounds().map(|bounds| bounds.min).unwrap_or_default();
    Ok(editor.page.paint(
        editor.paint_context().painter(Default::default()).paint(&Mark::Piece(&piece, corner)),
    )?)
}

fn print_window(runner: &mut Runner, (): ()) -> Result {
    let editor = &mut runner.editor;
    let text = codec::encode(&window(editor)?, Format::ANSI)?.bytes;
    if !editor.policy().owns_terminal {
        return Ok(store::print(&text)?);
    }
    runner.requests.push(Request::Print(text));
    editor.say("Printed behind the editor; it shows when you quit or suspend");
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn the_window_is_written_and_read_back_clipped_and_remapped() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("w.pcx").display().to_string();
        editor("9123 9456").run(&format!("select 1 0 3 1; select write {file}"));
        editor(".... ....")
            .run(&format!("palette swap 1 7; select 2 1 3 1; select read {file}"))
            .shows(".... ..72");
    }
}
