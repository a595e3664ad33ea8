//! A page's part in a transaction. [`crate::editor::transaction`] runs one over all pages.

use std::collections::HashMap;
use std::path::PathBuf;

use super::Page;
use super::saving::Saves;
use crate::editor::rules::Rules;
use crate::editor::view::View;
use crate::machine::Machine;
use crate::paint::Selection;
use crate::picture::{CelIndex, FrameRange, Point, Size};
use crate::store::File;

/// What a page had when a transaction began, besides its document and its history.
///
/// Left out is what the user has been told.
pub(super) struct Savepoint {
    /// Only tells whether the document has changed. It is not put back, since no revision comes twice.
    revision: u64,
    edits: u64,
    file: Option<File>,
    saves: Saves,
    was_cut_short: bool,
    exported: Option<PathBuf>,
    cel: CelIndex,
    cursor: Point,
    view: View,
    selection: Option<Selection>,
    frames: Option<FrameRange>,
    machine: Option<&'static Machine>,
    marks: HashMap<char, Point>,
    linked_tiles: Option<Size>,
}

impl Page {
    pub(in crate::editor) fn begin(&mut self) {
        self.history.begin();
        self.savepoints.push(Savepoint {
            revision: self.revision,
            edits: self.edits,
            file: self.file.clone(),
            saves: self.saves.clone(),
            was_cut_short: self.was_cut_short,
            exported: self.exported.clone(),
            cel: self.cel,
            cursor: self.cursor,
            view: self.view.clone(),
            selection: self.selection.clone(),
            frames: self.frames,
            machine: self.machine(),
            marks: self.marks.clone(),
            linked_tiles: self.linked_tiles,
        });
    }

    /// Makes all that the innermost transaction has changed into one undo step.
    pub(in crate::editor) fn merge_steps(&mut self) {
        self.history.merge_own_steps(&mut self.document);
    }

    pub(in crate::editor) fn commit(&mut self) {
        self.history.commit(&mut self.document);
        self.savepoints.pop();
    }

    pub(in crate::editor) fn roll_back(&mut self) {
        self.history.roll_back(&mut self.document);
        let Some(savepoint) = self.savepoints.pop() else { return };
        if self.revision != savepoint.revision {
            self.changed(true);
        }
        self.warnings.clear();
        self.edits = savepoint.edits;
        self.file = savepoint.file;
        self.saves = savepoint.saves;
        self.was_cut_short = savepoint.was_cut_short;
        self.exported = savepoint.exported;
        self.cel = savepoint.cel;
        self.cursor = savepoint.cursor;
        self.view = savepoint.view;
        self.selection = savepoint.selection;
        self.frames = savepoint.frames;
        self.rules = savepoint.machine.map(Rules::new);
        self.marks = savepoint.marks;
        self.linked_tiles = savepoint.linked_tiles;
    }
}
