//! Tests of what holds for all commands together.

mod arguments;
mod edits;
mod files;
mod floating;
mod menus;
mod playback;
mod random;
mod readouts;
mod reloading;
mod resuming;
mod retro;
mod transactions;

use super::form::Form;
use super::script::Kind;
use super::{Dialog, Result, Runner, Stop, table};
use crate::editor::Page;
use crate::picture::{CelIndex, Document, Point};
use crate::store::File;
use crate::store::recovery::{RecoverySnapshot, format};

/// One state that undo and redo can reach.
#[derive(Debug, PartialEq)]
struct State {
    document: Document,
    is_modified: bool,
    step_name: Option<String>,
}

impl State {
    fn of(page: &Page) -> Self {
        Self {
            document: page.document().clone(),
            is_modified: page.is_modified(),
            step_name: page.undo_name().map(str::to_owned),
        }
    }
}

/// All that a user could find out about a page.
#[derive(Debug, PartialEq)]
struct PageRecord {
    id: u64,
    file: Option<File>,
    cel: CelIndex,
    cursor: Point,
    /// From the oldest state that undo reaches to the newest that redo does.
    states: Vec<State>,
    /// The position of the present state among them.
    present: usize,
}

impl PageRecord {
    /// Walks through the page's whole history, and comes back to where it was.
    fn of(page: &mut Page) -> Self {
        let cel = page.cel();
        let cursor = page.cursor();
        let selection = page.selection().map(|selection| selection.region());
        let frames = page.frame_selection();

        let mut present = 0;
        while page.undo() {
            present += 1;
        }
        let mut states = vec![State::of(page)];
        while page.redo() {
            states.push(State::of(page));
        }

        // Undo and redo move the cursor and the selections, so those are put back too.
        for _ in present + 1..states.len() {
            page.undo();
        }
        if let Some(frames) = frames {
            page.select_frames(frames);
        }
        page.go_to_cel(cel);
        page.place_cursor(cursor);
        page.select(selection.unwrap_or_default());

        Self {
            id: page.id(),
            file: page.file().cloned(),
            cel: page.cel(),
            cursor: page.cursor(),
            states,
            present,
        }
    }
}

/// A record of the page that is shown, and then one of the other.
fn record_pages(runner: &mut Runner) -> Vec<PageRecord> {
    runner.pages_mut().map(PageRecord::of).collect()
}

/// Writes a snapshot as a recovery file in memory, and reads it back.
#[track_caller]
fn through_recovery_file(snapshot: &RecoverySnapshot) -> RecoverySnapshot {
    let mut file = Vec::new();
    format::write(snapshot, &mut file).unwrap();
    format::read(&mut file.as_slice()).unwrap()
}

impl Runner {
    /// Runs a menu entry's line. If that opens a form, submits it with its defaults, unless it
    /// would read or write a file.
    fn choose_entry(&mut self, line: &str) -> Result {
        let result = self.execute(line);
        let Err(Stop::Ask { dialog: Dialog::Form(name), .. }) = result else { return result };
        let form = Form::new(table::named(name).unwrap(), &self.editor);
        if form.fields.iter().any(|field| field.kind == Kind::File) {
            return result;
        }
        self.execute(&form.line())
    }
}
