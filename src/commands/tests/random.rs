//! Random commands, macros, scripts, undos and floating pieces on both pages, stopped at random.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;

use super::{PageRecord, record_pages};
use crate::codec::decode;
use crate::commands::Runner;
use crate::commands::table::menu_entries;
use crate::commands::testing::{Folder, editor};
use crate::editor::view::View;
use crate::paint::Piece;
use crate::picture::{CelIndex, Document};
use crate::store::File;
use crate::testing::seeded;

/// What one key, or one line at the prompt, sets off.
#[derive(Clone, Debug)]
enum Work {
    Line(String),
    Counted(String, u32),
    Macro(Vec<String>),
    Script(Vec<String>),
    EachFrame(String),
}

impl Work {
    fn lines(&self) -> &[String] {
        match self {
            Self::Line(line) | Self::Counted(line, _) | Self::EachFrame(line) => {
                std::slice::from_ref(line)
            }
            Self::Macro(lines) | Self::Script(lines) => lines,
        }
    }
}

/// The menus' commands, but for those that leave the editor or look at the user's own files.
fn menu_commands() -> impl Strategy<Value = String> {
    const LEFT_OUT: [&str; 6] = ["select print", "tutor", "recover", "quit", "write", "wq"];
    let lines = menu_entries().iter().map(|entry| entry.line.as_str());
    let lines = lines.filter(|line| !LEFT_OUT.iter().any(|name| line.starts_with(name)));
    select(lines.collect::<Vec<_>>()).prop_map(str::to_owned)
}

/// Commands with numbers: `#` is a coordinate, which may be far outside, and `%` is from 1 to 12.
fn numbered_commands() -> impl Strategy<Value = String> {
    const LINES: &[&str] = &[
        "goto # #",
        "move # #",
        "pan # #",
        "pixel # #",
        "line # # # #",
        "rect # # # # filled",
        "ellipse # # # #",
        "circle # # #",
        "polygon # # # # # # filled",
        "curve # # # # # # # #",
        "fill # #",
        "gradient # # # # 1-9",
        "spray # #",
        "text # # Hi",
        "select # # # #",
        "select move # #",
        "paste # #",
        "scroll # #",
        "press # #",
        "drag # #",
        "resize % % center",
        "scale % %",
        "color %",
        "background %",
        "range %-%",
        "stencil %-%",
        "brush round %",
        "grid % %",
        "dac % % % %",
        "nudge r %",
        "palette reduce %",
    ];
    let coordinate = prop_oneof![
        20 => -4..14i32,
        1 => any::<i32>(),
        1 => Just(i32::MIN),
        1 => Just(i32::MAX),
    ];
    (select(LINES), prop::collection::vec(coordinate, 8)).prop_map(|(line, numbers)| {
        let mut line = line.to_owned();
        for number in numbers {
            line = line.replacen('#', &number.to_string(), 1);
            line = line.replacen('%', &(1 + number.rem_euclid(12)).to_string(), 1);
        }
        line
    })
}

/// The commands that act on the history, the pages and floating pieces. They should come often.
fn delicate_commands() -> impl Strategy<Value = String> {
    const LINES: &[&str] = &[
        "undo",
        "undo",
        "undo; undo",
        "redo",
        "spare",
        "spare copy",
        "open! @/other.pcx",
        "revert",
        "write! @/saved.aseprite",
        "write! @/saved.aseprite; scroll 1 0; write! @/saved.aseprite; undo; undo",
        "select 1 0 4 2; select move; move 3 1",
        "select 0 0 3 1; copy; paste; move 5 2",
        "paste in-place",
        "pen-down; move 1 0",
        "move 1 1",
        "apply",
        "release",
        "wrap",
        "tile link",
        "frame +1",
        "frame delete",
        "layer +1",
    ];
    select(LINES).prop_map(str::to_owned)
}

fn commands() -> impl Strategy<Value = String> {
    prop_oneof![menu_commands(), numbered_commands(), delicate_commands()]
}

fn work() -> impl Strategy<Value = Work> {
    let several = || prop::collection::vec(commands(), 1..8);
    prop_oneof![
        6 => commands().prop_map(Work::Line),
        1 => (commands(), 2..5u32).prop_map(|(line, count)| Work::Counted(line, count)),
        2 => several().prop_map(Work::Macro),
        2 => several().prop_map(Work::Script),
        1 => commands().prop_map(Work::EachFrame),
    ]
}

/// An editor on a saved picture with frames, layers and linked cels.
fn open_sprite(folder: &Folder) -> Runner {
    let mut editor = editor("12345... 6789abc. ........ def.....");
    editor.run(&folder.expand("export @/other.pcx"));
    editor.run("frame add; frame add; frame 1; cel link 1-2; layer add; pixel 7 0; layer 1");
    editor.run(&folder.expand("write @/sprite.aseprite; open @/sprite.aseprite; grid 4 2"));
    editor.interactive();
    editor
}

/// Does the work, unless it is stopped after so many checkpoints. Tells whether it was. A command
/// that refuses is as much a part of the test as one that works.
fn perform(editor: &mut Runner, folder: &Folder, work: &Work, checkpoints: u32) -> bool {
    let (line, count) = match work {
        Work::Line(line) => (line.clone(), None),
        Work::Counted(line, count) => (line.clone(), Some(*count)),
        Work::Macro(lines) => {
            editor.define_macro('z', lines.iter().map(|line| folder.expand(line)));
            ("macro play z".to_owned(), None)
        }
        Work::Script(lines) => (folder.script(&lines.join("\n")), None),
        Work::EachFrame(line) => (format!("frame select all; frame each \"{line}\""), None),
    };
    editor.stops_after(checkpoints, &folder.expand(&line), count)
}

/// The canvas shows the document with the preview over the current cel.
fn assert_export_is_what_is_shown(editor: &mut Runner, folder: &Folder) {
    let page = &mut editor.page;
    page.view = View::new(page.document().size());
    page.view.set_canvas_size(4000, 4000, page.cursor());
    let mut shown = editor.page.document().clone();
    editor.preview().unwrap().swap(shown.cel_mut(editor.page.cel()));

    editor.run(&folder.expand("export! @/shown.pkm"));
    assert_eq!(folder.read_picture("shown.pkm").flatten(0), shown.flatten(editor.page.frame()));
}

/// A page begins as one of the two files, or blank as the spare does.
fn assert_begins_as_opened(page: &PageRecord, folder: &Folder, first_page: u64) {
    let oldest = &page.states[0].document;
    if page.id == first_page {
        assert_eq!(oldest, &folder.read_picture("sprite.aseprite"));
    } else {
        let is_blank = oldest.usage().iter().filter(|&&pixels| pixels > 0).count() == 1;
        assert!(is_blank || *oldest == folder.read_picture("other.pcx"));
    }
}

/// A floating piece, and the page and the cel that it is over.
struct FloatingPiece {
    piece: Arc<Piece>,
    page_id: u64,
    cel: CelIndex,
}

impl FloatingPiece {
    fn of(editor: &Runner) -> Option<Self> {
        let piece = Arc::clone(&editor.pending().floating()?.piece);
        Some(Self { piece, page_id: editor.page.id(), cel: editor.page.cel() })
    }
}

/// A piece that goes on floating is still over the cel that it was over before.
fn assert_piece_keeps_its_cel(before: Option<FloatingPiece>, editor: &Runner) {
    let Some(before) = before else { return };
    let Some(after) = FloatingPiece::of(editor) else { return };
    // The clipboard makes a new piece for each paste, so this is the very same one.
    if Arc::ptr_eq(&before.piece, &after.piece) {
        assert_eq!(after.page_id, before.page_id);
        assert_eq!(after.cel, before.cel);
    }
}

/// A page that counts as saved has its pixels in its file.
fn assert_saved_means_saved(editor: &Runner) {
    for page in editor.pages().filter(|page| !page.is_modified()) {
        let Some(file) = page.file() else { continue };
        let on_disk = decode(&std::fs::read(&file.path).unwrap()).unwrap().document;
        assert!(on_disk.stack.bitmaps().eq(page.document().stack.bitmaps()));
    }
}

/// What stopped work has to leave as it was. A file that it wrote stays written, so with one,
/// the saved state is left to [`assert_saved_means_saved`].
fn what_must_stay(editor: &mut Runner, work: &Work) -> (Vec<PageRecord>, Document) {
    let mut pages = record_pages(editor);
    if work.lines().iter().any(|line| line.contains("write!")) {
        for page in &mut pages {
            page.file = page.file.as_ref().map(|file| File::named(&file.path));
            for state in &mut page.states {
                state.is_modified = true;
            }
        }
    }
    (pages, editor.document_as_shown())
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn nothing_is_lost(
        all_work in prop::collection::vec((work(), prop::option::weighted(0.4, 0..16u32)), 1..40),
        has_little_memory in prop::bool::weighted(0.3),
    ) {
        let folder = Folder::new();
        let mut editor = open_sprite(&folder);
        let first_page = editor.page.id();
        if has_little_memory {
            editor.page.set_undo_budget(3000);
        }

        for (work, stop_after) in &all_work {
            let before = stop_after.map(|_| what_must_stay(&mut editor, work));
            let piece_before = FloatingPiece::of(&editor);

            let was_stopped = perform(&mut editor, &folder, work, stop_after.unwrap_or(u32::MAX));
            if was_stopped {
                prop_assert_eq!(Some(what_must_stay(&mut editor, work)), before);
            }
            assert_piece_keeps_its_cel(piece_before, &editor);
            assert_saved_means_saved(&editor);
            // Working out the preview must not panic, whatever is pending.
            editor.preview();
            if editor.pending().floating().is_some() {
                assert_export_is_what_is_shown(&mut editor, &folder);
            }
        }

        let last_states: Vec<Document> =
            editor.pages().map(|page| page.document().clone()).collect();
        for (page, last_state) in record_pages(&mut editor).iter().zip(&last_states) {
            prop_assert_eq!(&page.states[page.present].document, last_state);
            // Undo goes on to the oldest step that is remembered.
            prop_assert_eq!(&page.states[0].step_name, &None);
            if !has_little_memory {
                assert_begins_as_opened(page, &folder, first_page);
            }
        }
    }
}
