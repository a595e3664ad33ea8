//! A page's part in a transaction. [`crate::editor::transaction`] runs one over all pages.

use std::collections::HashMap;
use std::path::PathBuf;

use super::Page;
use super::editing::Changed;
use super::saving::LastSave;
use crate::editor::rules::Rules;
use crate::editor::view::View;
use crate::machine::Machine;
use crate::paint::Selection;
use crate::picture::{CelIndex, FrameRange, Point, Size};
use crate::store::File;

/// What a page had when a transaction began, besides its document and its history.
///
/// What the user has been told is left out, since rolling back cannot unsay it.
pub(super) struct Savepoint {
    /// This only tells whether the document has changed. It is not put back, since no revision
    /// may come twice.
    revision: u64,
    edit_count: u64,
    file: Option<File>,
    last_save: Option<LastSave>,
    was_cut_short: bool,
    last_export: Option<PathBuf>,
    cel: CelIndex,
    cursor: Point,
    view: View,
    selection: Option<Selection>,
    frame_selection: Option<FrameRange>,
    machine: Option<&'static Machine>,
    marks: HashMap<char, Point>,
    linked_tiles: Option<Size>,
}

impl Page {
    pub(in crate::editor) fn begin(&mut self) {
        self.history.begin();
        self.savepoints.push(Savepoint {
            revision: self.revision,
            edit_count: self.edit_count,
            file: self.file.clone(),
            last_save: self.last_save.clone(),
            was_cut_short: self.was_cut_short,
            last_export: self.last_export.clone(),
            cel: self.cel,
            cursor: self.cursor,
            view: self.view.clone(),
            selection: self.selection.clone(),
            frame_selection: self.frame_selection,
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
            self.invalidate(Changed::Pixels);
        }
        self.warnings.clear();
        self.edit_count = savepoint.edit_count;
        self.file = savepoint.file;
        self.last_save = savepoint.last_save;
        self.was_cut_short = savepoint.was_cut_short;
        self.last_export = savepoint.last_export;
        self.cel = savepoint.cel;
        self.cursor = savepoint.cursor;
        self.view = savepoint.view;
        self.selection = savepoint.selection;
        self.frame_selection = savepoint.frame_selection;
        self.rules = savepoint.machine.map(Rules::new);
        self.marks = savepoint.marks;
        self.linked_tiles = savepoint.linked_tiles;
    }
}
