//! An open picture: the document with its file, its history, and where the user is in it.

mod editing;
mod history;
mod opening;
mod position;
mod reloading;
mod saving;
mod transaction;
mod undo;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use history::BUDGET_MEGABYTES as UNDO_MEGABYTES;
pub(super) use reloading::FileStatus;

use super::rules::Rules;
use super::view::View;
use crate::machine::{Machine, Survey};
use crate::paint::Selection;
use crate::picture::{
    Bitmap, CelIndex, Document, FrameRange, PixelAspect, Point, Rect, Role, Size,
};
use crate::store::recovery::Slot;
use crate::store::{self, File};
use history::History;
use saving::LastSave;
use transaction::Savepoint;

/// An open picture.
///
/// The document is private so that every change goes through the history, and the history so that
/// only a transaction can group its steps or roll them back. The cel, the cursor and the
/// selections are private so that they can be kept within the document as it changes.
pub struct Page {
    pub view: View,
    /// The places that the user has marked, by their letters.
    pub marks: HashMap<char, Point>,
    /// The size of the tiles, while paint goes to all the copies of a tile.
    pub linked_tiles: Option<Size>,
    /// Where a copy was last exported to.
    pub last_export: Option<PathBuf>,

    id: u64,
    document: Document,
    history: History,
    /// One for each transaction that is open, with the innermost last.
    savepoints: Vec<Savepoint>,
    edit_count: u64,
    revision: u64,
    pixel_revision: u64,
    /// How many pixels have each index, once that has been asked for.
    usage: OnceCell<[u32; 256]>,
    rules: Option<Rules>,
    /// Whether paint goes to all the cels that are linked, instead of unlinking them.
    paints_linked_cels: bool,

    cel: CelIndex,
    cursor: Point,
    /// The selected pixels. A selection is never empty.
    selection: Option<Selection>,
    /// The selected frames, if there are several.
    frame_selection: Option<FrameRange>,

    file: Option<File>,
    last_save: Option<LastSave>,
    /// Whether the file ended too soon when it was read.
    was_cut_short: bool,
    /// The state of the file that the user has been warned about, until the two agree again.
    warned_about: Option<File>,
    /// Where autosave keeps the unsaved changes.
    recovery_slot: Arc<Slot>,

    /// What reading the file or an edit found, until the editor passes it on.
    warnings: Vec<String>,
    /// Whether the user has been told that the oldest undo steps are being forgotten.
    has_told_of_forgetting: bool,
}

/// A number that no page has had as its id or as a revision.
fn unique_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// The topmost layer that can be painted on, or else the bottom one.
fn first_layer_to_edit(document: &Document) -> usize {
    let mut layers = document.stack.layers.iter();
    layers
        .rposition(|layer| !layer.hidden && !layer.locked && layer.role != Role::Reference)
        .unwrap_or(0)
}

impl Page {
    pub fn new(document: Document) -> Self {
        Self {
            view: View::new(document.size()),
            marks: HashMap::new(),
            linked_tiles: None,
            last_export: None,

            id: unique_number(),
            history: History::default(),
            savepoints: Vec::new(),
            edit_count: 0,
            revision: unique_number(),
            pixel_revision: unique_number(),
            usage: OnceCell::new(),
            rules: None,
            paints_linked_cels: false,

            cel: CelIndex { frame: 0, layer: first_layer_to_edit(&document) },
            cursor: Point::default(),
            selection: None,
            frame_selection: None,

            file: None,
            last_save: None,
            was_cut_short: false,
            warned_about: None,
            recovery_slot: Arc::new(Slot::new()),

            warnings: Vec::new(),
            has_told_of_forgetting: false,
            document,
        }
    }

    /// A number that tells this page from every other.
    pub fn id(&self) -> u64 {
        self.id
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// The bitmap of the current cel, which is the one that tools paint on.
    pub fn bitmap(&self) -> &Bitmap {
        self.document.cel(self.cel)
    }

    /// The rectangle of the whole picture.
    pub fn bounds(&self) -> Rect {
        self.document.size().bounds()
    }

    /// The file that the picture is named after, which need not exist yet.
    pub fn file(&self) -> Option<&File> {
        self.file.as_ref()
    }

    /// The picture's name, as it may be shown on a terminal.
    pub fn name(&self) -> String {
        match &self.file {
            Some(file) => store::display_name(&file.path),
            None => "untitled".to_owned(),
        }
    }

    /// Where autosave keeps the page's unsaved changes.
    pub fn recovery_slot(&self) -> &Arc<Slot> {
        &self.recovery_slot
    }

    /// Whether the document has changes that are in no file.
    pub fn is_modified(&self) -> bool {
        !self.history.is_saved()
    }

    /// How many changes have been made, not counting undo and redo.
    pub fn edit_count(&self) -> u64 {
        self.edit_count
    }

    /// A number that changes whenever the document does, and is never the same for two pages.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Like [`Self::revision`], but it stays when only the palette or the metadata is edited.
    pub fn pixel_revision(&self) -> u64 {
        self.pixel_revision
    }

    /// How many pixels have each index. They are counted again only after they have changed.
    pub fn usage(&self) -> &[u32; 256] {
        self.usage.get_or_init(|| self.document.usage())
    }

    /// The number of palette entries, without the unused black that many formats pad to 256 with.
    pub fn color_count(&self) -> usize {
        let palette = self.document.palette();
        let meta = &self.document.meta;
        let is_full = palette.len() == 256;
        let mut last = if is_full { palette.last_non_black() } else { palette.last_index() };

        // Black entries count after all if something refers to them.
        if let Some(last_used) = self.usage().iter().rposition(|&pixels| pixels > 0) {
            last = last.max(last_used as u8);
        }
        if let Some(transparent) = meta.transparent {
            last = last.max(transparent);
        }
        for cycle in meta.moving_cycles() {
            last = last.max(cycle.range.last);
        }
        usize::from(last) + 1
    }

    /// The machine whose rules the picture is held to.
    pub fn machine(&self) -> Option<&'static Machine> {
        self.rules.as_ref().map(|rules| rules.machine)
    }

    /// Holds the picture to a machine's rules, or to none, and shows pixels in that machine's shape.
    pub fn set_rules(&mut self, machine: Option<&'static Machine>) {
        self.rules = machine.map(Rules::new);
        let aspect = machine.map_or(PixelAspect::SQUARE, |machine| machine.aspect);
        self.view.set_aspect(aspect, self.cursor);
    }

    /// Where the current frame breaks the machine's rules, as of the last [`Self::update_survey`].
    pub fn survey(&self) -> Option<&Survey> {
        self.rules.as_ref()?.survey()
    }

    /// Finds where the current frame breaks the machine's rules, if there are any.
    pub fn update_survey(&mut self) -> Option<&Survey> {
        let rules = self.rules.as_mut()?;
        Some(rules.update_survey(&self.document, self.revision, self.cel.frame))
    }

    pub(super) fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }
}
