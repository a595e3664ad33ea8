//! Tests of what holds for all commands together.

mod edits;
mod floating;
mod menus;
mod playback;
mod random;
mod readouts;
mod reloading;
mod resuming;
mod retro;
mod transactions;

use std::path::PathBuf;

use super::Runner;
use crate::editor::Page;
use crate::picture::{CelIndex, Document, Point};
use crate::store::File;

/// A folder for the files of a test. `@` in a command line stands for it.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn expand(&self, line: &str) -> String {
        line.replace('@', &self.0.path().display().to_string())
    }

    /// Writes a script, and returns the line that runs it.
    fn script(&self, text: &str) -> String {
        std::fs::write(self.path("script.txt"), self.expand(text)).unwrap();
        self.expand("source @/script.txt")
    }
}

/// One state that undo and redo can reach.
#[derive(Debug, PartialEq)]
struct State {
    document: Document,
    is_modified: bool,
    step_name: Option<String>,
}

/// All that a user could find out about a page.
#[derive(Debug, PartialEq)]
struct PageFacts {
    id: u64,
    file: Option<File>,
    cel: CelIndex,
    cursor: Point,
    /// From the oldest state that undo reaches to the newest that redo does.
    states: Vec<State>,
    /// The position of the present state among them.
    present: usize,
}

impl PageFacts {
    /// Walks through the page's whole history, and comes back to where it was.
    fn of(page: &mut Page) -> Self {
        let cel = page.cel();
        let cursor = page.cursor();
        let selection = page.selection().map(|selection| selection.region());
        let frames = page.frame_selection();
        let state = |page: &Page| State {
            document: page.document().clone(),
            is_modified: page.is_modified(),
            step_name: page.undo_name().map(str::to_owned),
        };
        let mut present = 0;
        while page.undo() {
            present += 1;
        }
        let mut states = vec![state(page)];
        while page.redo() {
            states.push(state(page));
        }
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

/// The facts of the page that is shown, and then those of the other.
fn facts(runner: &mut Runner) -> Vec<PageFacts> {
    let editor = &mut runner.editor;
    editor.pages_mut().map(PageFacts::of).collect()
}
