//! Writing, reading and printing the selection. These follow the window commands of ZSoft's FRIEZE.

use crate::codec::{self, Format};
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::{Force, TrailingPath};
use crate::commands::topics::defaults;
use crate::commands::topics::output::write_extract;
use crate::commands::{Command, Dialog, Request, Result, Runner, ask, fail};
use crate::editor::tool::Clipboard;
use crate::editor::{Editor, Side};
use crate::paint::{Mark, Piece, Selection};
use crate::picture::Document;
use crate::store;

pub const COMMANDS: &[Command] = &[
    command! {
        name: "select write",
        help: "Write the selection to a picture file",
        args: {
            force: Force;
            path: TrailingPath =>
                field("File").default_from(|editor| defaults::file_name(editor, "-part", "png"));
        },
        run: write_selection,
        keeps_piece: true,
        uses_selection: true,
        actions: &[action(Group::Select, 130, "Save the selection…").with_form()],
    },
    command! {
        name: "select read",
        help: "Read a picture into the selection, clipped and in the nearest colours",
        args: {
            path: Option<TrailingPath> => field("File");
        },
        run: read_into_selection,
        uses_selection: true,
        actions: &[action(Group::Select, 140, "Load into the selection…")],
    },
    command! {
        name: "select print",
        help: "Print the selection on the terminal as ANSI text",
        run: print_selection,
        keeps_piece: true,
        uses_selection: true,
        actions: &[action(Group::Select, 150, "Print on the terminal")],
    },
];

/// What shows within the selection, as a picture of its own.
fn selection_as_picture(editor: &mut Editor) -> Result<Document> {
    // A selection that is being moved counts where it is shown. Settling a pasted piece deselects,
    // and then the selection from before counts.
    let (document, settled_selection) = editor
        .as_if_settled(|page| (page.document().clone(), page.selection().map(Selection::region)));
    let region = settled_selection.unwrap_or_else(|| editor.page.selected_or_all());
    let Some((piece, _corner)) =
        Piece::cut_out(&document.flatten(editor.page.frame()), &region, None)
    else {
        return fail("nothing is selected");
    };

    let fill = document.transparent().unwrap_or(editor.colors.background);
    let mut picture = Document::new(piece.to_bitmap(fill), document.palette().clone());
    picture.meta.transparent = document.transparent();
    picture.meta.background = document.meta.background;
    Ok(picture)
}

fn write_selection(editor: &mut Editor, force: Force, TrailingPath(path): TrailingPath) -> Result {
    let picture = selection_as_picture(editor)?;
    write_extract(editor, &force, &path, &picture, None)
}

fn read_into_selection(editor: &mut Editor, path: Option<TrailingPath>) -> Result {
    let Some(TrailingPath(path)) = path else {
        return ask(Dialog::Browse {
            title: "Read into the selection from",
            command: "select read",
        });
    };
    let document = editor.load(&path)?;
    let piece = Piece::from_bitmap(document.flatten(0).into_owned(), document.transparent());
    let loaded = Clipboard::from_file(piece, document.palette().clone());
    let piece = loaded.piece_for(&editor.page, editor.settings.reserved);

    let area = editor.page.selection().and_then(Selection::bounds).unwrap_or(editor.page.bounds());
    let patch =
        editor.paint_context().painter(Side::Foreground).paint(&Mark::Piece(&piece, area.min));
    Ok(editor.page.paint(patch)?)
}

fn print_selection(runner: &mut Runner) -> Result {
    let editor = &mut runner.editor;
    let text = codec::encode(&selection_as_picture(editor)?, Format::ANSI)?.bytes;
    if !editor.policy().owns_terminal {
        return Ok(store::print(&text)?);
    }
    runner.requests.push(Request::Print(text));
    editor.say("Printed behind the editor; it shows when you quit or suspend");
    Ok(())
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::{Folder, editor};

    #[test]
    fn the_window_is_written_and_read_back_clipped_and_remapped() {
        let folder = Folder::new();
        editor("9123 9456").run(&folder.expand("select 1 0 3 1; select write @/w.pcx"));

        let mut other = editor(".... ....");
        other.run("palette swap 1 7; select 2 1 3 1");
        other.run(&folder.expand("select read @/w.pcx")).shows(".... ..72");
    }
}
