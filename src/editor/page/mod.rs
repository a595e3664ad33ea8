//! An open picture: the document with its file, its history and the place where the user is.

mod history;
mod reloading;
mod saving;
mod transaction;
mod undo;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use history::BUDGET_MEGABYTES as UNDO_MEGABYTES;
use history::{Change, History};
pub(super) use reloading::FileNews;
use saving::Saves;
use transaction::Savepoint;

use super::rules::Rules;
use super::view::{View, Zoom};
use super::{Result, fail};
use crate::machine::{Machine, Survey};

use crate::codec::ReadOptions;
use crate::paint::{Patch, Region, Selection, sheet};
use crate::vga::Mode;

use crate::picture::{
    Bitmap, CelIndex, Document, Edit, FrameRange, Metadata, Palette, Part, Point, Rgb, Role, Size,
    Tag, transform,
};
use crate::store::recovery::Slot;
use crate::store::{self, File};

/// The document is private so that every change goes through the history. The history is private
/// so that nothing but a transaction can group its steps or roll them back.
pub struct Page {
    document: Document,
    id: u64,
    edits: u64,

    revision: u64,
    pixel_revision: u64,
    usage: OnceCell<[u32; 256]>,
    history: History,
    /// One for each transaction that is open, with the innermost last.
    savepoints: Vec<Savepoint>,
    /// Whether the user has been told that the oldest undo steps are being forgotten.
    has_told_of_forgetting: bool,
    /// What reading the file or an edit found, until the editor passes it on.
    pub warnings: Vec<String>,
    pub file: Option<File>,

    /// Whether its file ended too soon.
    was_cut_short: bool,
    /// The state of its file that the user has been warned about, until the two agree again.
    warned_about: Option<File>,
    /// Where a copy was last exported to.
    pub exported: Option<std::path::PathBuf>,
    saves: Saves,
    /// Where unsaved changes are kept safe.
    pub slot: Arc<Slot>,
    pub cel: CelIndex,
    pub cursor: Point,
    pub view: View,
    /// Never empty, and within the picture.
    pub selection: Option<Selection>,
    /// The frames that are selected, if any are besides the current one.
    pub frames: Option<FrameRange>,
    /// Whether paint goes to all cels that are linked, instead of unlinking them.
    pub paints_links: bool,
    pub rules: Option<Rules>,
    pub marks: HashMap<char, Point>,
    /// The size of the tiles, while paint goes to all their copies.
    pub linked_tiles: Option<Size>,
}

fn next_revision() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed)
}

impl Page {
    pub fn new(document: Document) -> Self {
        Self {
            view: View::new(document.size()),
            cel: CelIndex {
                frame: 0,
                layer: document
                    .stack
                    .layers
                    .iter()
                    .rposition(|layer| {
                        !layer.hidden && !layer.locked && layer.role != Role::Reference
                    })
                    .unwrap_or(0),
            },
            document,
            id: next_revision(),
            edits: 0,

            selection: None,
            frames: None,
            paints_links: false,
            rules: None,
            marks: HashMap::new(),
            linked_tiles: None,
            revision: next_revision(),
            pixel_revision: next_revision(),
            usage: OnceCell::new(),
            history: History::default(),
            savepoints: Vec::new(),
            has_told_of_forgetting: false,
            warnings: Vec::new(),
            file: None,
            exported: None,
            was_cut_short: false,
            warned_about: None,
            saves: Saves::default(),
            slot: Arc::new(Slot::new()),

            cursor: Point::default(),
        }
    }

    pub fn blank(size: Size) -> Self {
        Self::solid(size, Palette::default())
    }

    pub fn solid(size: Size, palette: Palette) -> Self {
        let mut document = Document::new(Bitmap::new(size, 0), palette);
        document.meta.screen = Mode::screen_of(size);
        Self::new(document)
    }

    /// A picture whose palette gets a transparent entry of its own, so that every colour paints on
    /// every layer. It starts clear, or else filled with its first colour.
    pub fn sprite(size: Size, mut palette: Palette, is_clear: bool) -> Self {
        let clear = palette.len().min(255) as u8;
        palette.set(clear, Rgb::hex(0xFF00FF));
        let mut document =
            Document::new(Bitmap::new(size, if is_clear { clear } else { 0 }), palette);
        (document.meta.transparent, document.meta.screen) = (Some(clear), Mode::screen_of(size));
        Self::new(document)
    }

    pub fn open(path: &Path, options: &ReadOptions) -> store::Result<Self> {
        // Taken first, so that a write during the read counts as a change on disk.
        let before_reading = File::on_disk(path);
        let read = store::load(path, options)?;
        let file = File {
            format: Some(read.format),
            read_options: Arc::new(options.clone()),
            altered: read.altered,
            was_read: true,
            ..before_reading
        };
        let warnings = read
            .warnings
            .iter()
            .map(|warning| store::Error::new(path, warning).to_string())
            .collect();
        Ok(Self {
            file: (!store::is_stream(path)).then_some(file),
            warnings,
            was_cut_short: read.is_cut_short,
            rules: read.format.capabilities().machine.map(Rules::new),
            ..Self::new(read.document)
        })
    }

    /// Opens a file, or if there is none, gives a new picture its name.
    pub fn open_or_start(
        path: &Path,
        new: impl FnOnce() -> Self,
        options: &ReadOptions,
    ) -> store::Result<Self> {
        if store::is_stream(path) || !matches!(path.try_exists(), Ok(false)) {
            return Self::open(path, options);
        }
        let homeless = !store::folder_of(path).is_dir();
        let warning =
            homeless.then(|| store::Error::new(path, "the folder does not exist").to_string());
        // Another program may yet write the file, and it is then read with these options.
        let file = File { read_options: Arc::new(options.clone()), ..File::named(path) };
        Ok(Self { file: Some(file), warnings: warning.into_iter().collect(), ..new() })
    }

    /// Puts the cursor in the middle and shows the whole picture. It is not reduced if that
    /// would gain little, or if it is blank or a sheet, which show nothing when small.
    pub fn frame_for_viewing(&mut self) {
        let (bitmap, is_sheet) = (self.bitmap(), self.document.meta.grid.is_some());
        let is_blank = self.document.layer_count() == 1
            && bitmap.pixels().iter().all(|&index| index == bitmap.pixels()[0]);
        let content =
            is_sheet.then(|| transform::content(bitmap, self.document.clear_index())).flatten();
        self.cursor = content.unwrap_or(bitmap.bounds()).center();
        self.view
            .set_zoom(Zoom::FitOrActual(if is_blank || is_sheet { 0 } else { 66 }), self.cursor);
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// How many pixels have each index, counted again only when the pixels change.
    pub fn usage(&self) -> &[u32; 256] {
        self.usage.get_or_init(|| self.document.usage())
    }

    /// The number of palette entries, less the unused black that many formats fill up to 256 with.
    pub fn color_count(&self) -> usize {
        let (palette, meta) = (&self.document.palette, &self.document.meta);
        let used = self.usage().iter().rposition(|&pixels| pixels > 0).unwrap_or(0) as u8;
        let last = if palette.len() < 256 { palette.last_index() } else { palette.last_colored() };
        let cycled = meta.moving_cycles().map(|cycle| cycle.range.last);
        usize::from(cycled.chain(meta.transparent).fold(last.max(used), u8::max)) + 1
    }

    /// Brings what is known of faults up to date, if there are rules.
    pub fn recheck(&mut self) -> Option<&Survey> {
        Some(self.rules.as_mut()?.survey_of(&self.document, self.revision, self.cel.frame))
    }

    /// Holds the picture to a machine's rules, and shows its pixels in their shape.
    pub fn set_rules(&mut self, machine: Option<&'static Machine>) {
        self.rules = machine.map(Rules::new);
        self.view.set_aspect(machine.map_or((1, 1), |machine| machine.aspect), self.cursor);
    }

    pub fn machine(&self) -> Option<&'static Machine> {
        Some(self.rules.as_ref()?.machine)
    }

    /// The bitmap that tools paint on.
    pub fn bitmap(&self) -> &Bitmap {
        self.document.cel(self.cel)
    }

    /// The index that shows under the cursor.
    pub fn index_at_cursor(&self) -> u8 {
        self.document.shown_at(self.cel.frame, self.cursor)
    }

    pub fn name(&self) -> String {
        self.file
            .as_ref()
            .map_or_else(|| "untitled".to_owned(), |file| store::shown_name(&file.path))
    }

    pub fn is_modified(&self) -> bool {
        !self.history.is_saved()
    }

    /// Tells pages apart.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// How many changes have been made, not counting undo and redo.
    pub fn edits(&self) -> u64 {
        self.edits
    }

    pub fn select(&mut self, region: Region) {
        self.selection = (!region.is_empty()).then(|| Selection::from(&region));
    }

    pub fn selected_frames(&self) -> FrameRange {
        self.frames.unwrap_or(FrameRange::new(self.cel.frame, self.cel.frame))
    }

    pub fn current_tag(&self) -> Option<&Tag> {
        self.document.meta.tag_at(self.cel.frame)
    }

    pub fn selected_or_all(&self) -> Region {
        self.selection
            .as_ref()
            .map(Selection::region)
            .unwrap_or_else(|| Region::rect(self.bitmap().bounds(), self.bitmap().bounds()))
    }

    /// Changes whenever the document does, and is never the same for two pages.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Like [`Self::revision`], but it stays when only the palette or the metadata is edited.
    pub fn pixel_revision(&self) -> u64 {
        self.pixel_revision
    }

    /// Moves the cursor, as far as the picture goes, and the view after it.
    pub fn move_cursor(&mut self, to: Point) {
        self.cursor = self.document.size().bounds().clamp(to);
        self.view.follow(self.cursor);
    }

    /// Refuses a layer that is locked, or whose changes would not be seen.
    pub fn check_editable(&self, layer: usize) -> Result {
        let layer = &self.document.stack.layers[layer];
        if layer.locked || layer.hidden {
            return fail(format!(
                "layer “{}” is {}",
                layer.name,
                if layer.locked { "locked" } else { "hidden" }
            ));
        }
        Ok(())
    }

    /// Paints on the current cel, unless its layer is locked or hidden.
    pub fn paint(&mut self, patch: Patch) -> Result {
        self.check_editable(self.cel.layer)?;
        self.paint_even_if_locked(patch);
        Ok(())
    }

    /// Paints on the current cel, for work that was allowed when it began.
    pub(super) fn paint_even_if_locked(&mut self, patch: Patch) {
        let patch = self.with_tile_copies(patch);
        if !patch.changes(self.bitmap()) {
            return;
        }
        let cel = self.cel;
        let mut frames = vec![cel.frame];
        if self.paints_links {
            frames.extend(self.document.stack.linked_with(cel));
        }
        let edit = if frames.len() == 1 { Edit::Paint(cel) } else { Edit::PaintLinked };
        // Paint has no limit to go over.
        self.apply_edit(edit).ok();
        let patches = std::iter::repeat_n(patch, frames.len());
        for (frame, patch) in frames.into_iter().zip(patches) {
            self.record_change(Change::Pixels(CelIndex { frame, ..cel }, patch));
        }
    }

    /// The patch, repeated in every copy of the tiles that it touches while tiles are linked. In
    /// a level, copies also have the same number, and the empty tile 0 has none.
    pub(super) fn with_tile_copies(&self, patch: Patch) -> Patch {
        let Some(tile) = self.linked_tiles else { return patch };
        let is_blank = |corner| self.bitmap().window(corner, tile, 0).highest_index() == 0;
        let kind = |corner| match &self.document.meta.level {
            Some(level) => {
                Some(level.number_at(corner)).filter(|&number| number > 0 || !is_blank(corner))
            }
            None => Some(0),
        };
        sheet::repeat_in_copies(&patch, self.bitmap(), tile, kind)
    }

    /// Changes the palette or the metadata.
    pub fn edit_properties(&mut self, edit: impl FnOnce(&mut Palette, &mut Metadata)) {
        let (mut palette, mut meta) = (self.document.palette.clone(), self.document.meta.clone());
        edit(&mut palette, &mut meta);
        // Properties have no limit to go over.
        self.apply_edit(Edit::Properties(palette, Box::new(meta))).ok();
    }

    /// Makes an edit, unless it would go over a limit.
    pub fn apply_edit(&mut self, edit: Edit) -> Result {
        let plan = self.document.plan(edit)?;
        self.warnings.extend(plan.warnings);
        for part in plan.parts {
            self.record_change(Change::Part(part));
        }
        Ok(())
    }

    fn record_change(&mut self, change: Change) {
        let pixels = !matches!(change, Change::Part(Part::Properties(..) | Part::Durations(..)));
        let before = self.revision;
        let painted = match &change {
            Change::Pixels(_, patch) if self.rules.is_some() => patch.region().bounds(),
            _ => None,
        };
        self.history.apply(change, &mut self.document);
        self.edits += 1;
        self.changed(pixels);
        if let Some((rules, area)) = self.rules.as_mut().zip(painted) {
            rules.note_paint(area, before, self.revision);
        }
    }

    /// Keeps the user's place inside a document that may have a new shape.
    fn changed(&mut self, pixels: bool) {
        self.revision = next_revision();
        if pixels {
            (self.pixel_revision, self.usage) = (self.revision, OnceCell::new());
        }
        self.cel.frame = self.cel.frame.min(self.document.frame_count() - 1);
        self.frames = self.frames.filter(|range| range.last < self.document.frame_count());
        self.cel.layer = self.cel.layer.min(self.document.layer_count() - 1);
        if self.view.picture() != self.document.size() {
            self.cursor = self.document.size().bounds().clamp(self.cursor);
            self.selection = None;
            self.view.set_picture(self.document.size(), self.cursor);
        }
    }
}
