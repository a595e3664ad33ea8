//! The ways in which a page comes to be: blank, read from a file, or recovered.

use std::path::Path;
use std::sync::Arc;

use super::Page;
use super::history::History;
use crate::codec::ReadOptions;
use crate::editor::message::about_file;
use crate::editor::view::Zoom;
use crate::picture::{Bitmap, Document, Palette, Rgb, Size, transform};
use crate::store::recovery::{Slot, StoredStep};
use crate::store::{self, File};
use crate::vga::Mode;

/// The colour of a new sprite's transparent entry: the magenta that games use as a key.
const KEY_COLOR: Rgb = Rgb::hex(0xFF00FF);

/// A document of one index all over. If its size is that of a video mode, it belongs to that mode.
fn filled_document(size: Size, index: u8, palette: Palette) -> Document {
    let mut document = Document::new(Bitmap::new(size, index), palette);
    document.meta.screen = Mode::screen_of(size);
    document
}

/// Where a new sprite's transparent entry goes: after the colours, or in place of the last colour
/// of a full palette.
fn transparent_index_for(palette: &Palette) -> u8 {
    palette.len().min(255) as u8
}

impl Page {
    /// A picture of index 0 in the default palette.
    pub fn blank(size: Size) -> Self {
        Self::solid(size, Palette::default())
    }

    /// A picture of index 0, with no transparent entry.
    pub fn solid(size: Size, palette: Palette) -> Self {
        Self::new(filled_document(size, 0, palette))
    }

    /// A picture of index 0 whose palette gets a transparent entry after its colours, so that every
    /// colour can be painted on every layer.
    pub fn solid_sprite(size: Size, palette: Palette) -> Self {
        Self::sprite(size, palette, 0)
    }

    /// Like [`Self::solid_sprite`], but the picture starts transparent.
    pub fn clear_sprite(size: Size, palette: Palette) -> Self {
        let fill = transparent_index_for(&palette);
        Self::sprite(size, palette, fill)
    }

    fn sprite(size: Size, mut palette: Palette, fill: u8) -> Self {
        let transparent = transparent_index_for(&palette);
        palette.set(transparent, KEY_COLOR);
        let mut document = filled_document(size, fill, palette);
        document.meta.transparent = Some(transparent);
        Self::new(document)
    }

    /// Reads a picture from a file, or from standard input.
    pub fn open(path: &Path, options: &ReadOptions) -> store::Result<Self> {
        // This is taken first, so that a write during the read counts as a change on disk.
        let before_reading = File::on_disk(path);
        let decoded = store::load(path, options)?;

        let mut page = Self::new(decoded.document);
        page.set_rules(decoded.format.capabilities().machine);
        page.was_cut_short = decoded.is_truncated;
        page.warnings = decoded.warnings.iter().map(|text| about_file(path, text)).collect();
        if !store::is_stream(path) {
            page.file = Some(File {
                format: Some(decoded.format),
                read_options: Arc::new(options.clone()),
                altered: decoded.altered,
                was_read: true,
                ..before_reading
            });
        }
        Ok(page)
    }

    /// Opens a file. If there is none, the picture that `new_page` makes gets its name.
    pub fn open_or_start(
        path: &Path,
        new_page: impl FnOnce() -> Self,
        options: &ReadOptions,
    ) -> store::Result<Self> {
        let is_missing = !store::is_stream(path) && matches!(path.try_exists(), Ok(false));
        if !is_missing {
            return Self::open(path, options);
        }
        let mut page = new_page();
        // Another program may yet write the file, and it is then read with these options.
        page.file = Some(File { read_options: Arc::new(options.clone()), ..File::named(path) });
        if !store::folder_of(path).is_dir() {
            page.warnings.push(about_file(path, "the folder does not exist"));
        }
        Ok(page)
    }

    /// A page for unsaved work from a recovery file, with the undo steps that were stored there.
    pub(in crate::editor) fn recovered(
        document: Document,
        undo_steps: Vec<StoredStep>,
        file: Option<File>,
        slot: Slot,
    ) -> Self {
        let history = History::from_stored(undo_steps, &document);
        Self { history, file, recovery_slot: Arc::new(slot), ..Self::new(document) }
    }

    /// Puts the cursor in the middle, and chooses a zoom for a first look at the picture.
    pub(in crate::editor) fn frame_for_viewing(&mut self) {
        /// A picture of which this percentage fits is shown at its actual size, not reduced.
        const NEARLY_FITS: u32 = 66;

        let bitmap = self.bitmap();
        let pixels = bitmap.pixels();
        let is_blank =
            self.document.layer_count() == 1 && pixels.iter().all(|&index| index == pixels[0]);
        let is_sheet = self.document.meta.grid.is_some();

        // The middle of a sheet is often empty, so there it is the middle of what is drawn.
        let mut focus = bitmap.bounds();
        if is_sheet
            && let Some(content) = transform::content_bounds(bitmap, self.document.clear_index())
        {
            focus = content;
        }
        self.cursor = focus.center();
        // A blank picture or a sheet shows nothing when it is small, so it is never reduced.
        let threshold = if is_blank || is_sheet { 0 } else { NEARLY_FITS };
        self.set_zoom(Zoom::FitOrActual(threshold));
    }
}
