//! Previews: loading a file, a sample or unsaved work, and showing it small beside a list.

use std::path::Path;

use ratatui::layout::Rect;

use crate::codec::ReadOptions;
use crate::editor::samples::Sample;
use crate::editor::view::{View, Zoom};
use crate::editor::{self, Editor};
use crate::picture::{Document, Point};
use crate::store::{self, recovery};
use crate::ui::canvas::{Pane, Samples, Subject};
use crate::ui::screen::{Screen, wrap};
use crate::ui::theme;

/// Larger files have no preview, since reading them would make stepping through a list sluggish.
const MAX_FILE_BYTES: u64 = 8 * 1024 * 1024;
/// The rows above the picture: one for its size and caption, and one for its comment.
const HEADING_ROWS: u16 = 2;

pub type LoadResult = Result<CaptionedPicture, NoPreview>;

/// A picture that has been loaded for a preview.
pub struct CaptionedPicture {
    document: Document,
    /// A few words to show after the picture's size, such as the format of its file.
    caption: String,
}

/// Why there is no picture to preview. This is shown in the picture's place.
#[derive(Debug, thiserror::Error)]
pub enum NoPreview {
    #[error("A folder")]
    Folder,
    /// A pipe or a device, which could keep the reader waiting for ever.
    #[error("Not an ordinary file")]
    SpecialFile,
    #[error("Too large to preview")]
    TooLarge,
    /// The list shows the file's name already, so the message leaves it out.
    #[error("{}", .0.cause())]
    UnreadableFile(store::Error),
    #[error(transparent)]
    UnreadableWork(store::Error),
    #[error(transparent)]
    UnreadableSample(editor::Error),
}

/// Reads a picture file. Its caption is its format and its number of colours.
pub fn load_file(path: &Path) -> LoadResult {
    // If even the metadata cannot be read, loading fails below and says why.
    if let Ok(metadata) = path.metadata() {
        if metadata.is_dir() {
            return Err(NoPreview::Folder);
        }
        if !metadata.is_file() {
            return Err(NoPreview::SpecialFile);
        }
        if metadata.len() > MAX_FILE_BYTES {
            return Err(NoPreview::TooLarge);
        }
    }

    let decoded = store::load(path, &ReadOptions::default()).map_err(NoPreview::UnreadableFile)?;
    let color_count = decoded.document.palette().len();
    let caption = format!("{}, {color_count} colours", decoded.format);
    Ok(CaptionedPicture { document: decoded.document, caption })
}

/// Reads the unsaved work in the recovery slot `id`.
pub fn load_unsaved_work(id: &str, caption: &str) -> LoadResult {
    let snapshot = recovery::read(id).map_err(NoPreview::UnreadableWork)?;
    Ok(CaptionedPicture { document: Editor::document_of(snapshot), caption: caption.to_owned() })
}

/// Decodes a built-in sample. It has no caption.
pub fn load_sample(sample: &Sample) -> LoadResult {
    let document = sample.document().map_err(NoPreview::UnreadableSample)?;
    Ok(CaptionedPicture { document, caption: String::new() })
}

/// A preview that remembers its last picture, so that it is not loaded again for every frame.
/// A `K`, such as a path, tells one picture from another.
pub struct Preview<K> {
    cached: Option<Cached<K>>,
}

struct Cached<K> {
    key: K,
    result: LoadResult,
}

impl<K: Clone + PartialEq> Preview<K> {
    pub fn new() -> Self {
        Self { cached: None }
    }

    /// Draws the picture that `key` stands for, or the reason why there is none. This calls
    /// `load` only if the key differs from the last one.
    pub fn draw(
        &mut self,
        screen: &mut Screen,
        area: Rect,
        key: &K,
        load: impl FnOnce() -> LoadResult,
    ) {
        // The old picture is dropped first, so that the two are never in memory together.
        if self.cached.as_ref().is_some_and(|cached| cached.key != *key) {
            self.cached = None;
        }
        let cached = self.cached.get_or_insert_with(|| Cached { key: key.clone(), result: load() });

        match &cached.result {
            Ok(picture) => draw_picture(screen, area, &picture.document, &picture.caption),
            Err(reason) => draw_reason(screen, area, reason),
        }
    }
}

/// Draws a picture's size, a caption and its comment, and below them its first frame.
pub fn draw_picture(screen: &mut Screen, area: Rect, document: &Document, caption: &str) {
    let mut heading = screen.row(area, 0);
    heading.put(&document.size().to_string(), theme::PLAIN);
    heading.skip(2);
    heading.put(caption, theme::DIM);
    screen.row(area, 1).put(document.comment(), theme::DIM);

    let height = area.height.saturating_sub(HEADING_ROWS);
    let below_heading = Rect { y: area.y + HEADING_ROWS, height, ..area };

    // A view would centre the picture on the canvas's background. Giving it only the cells that
    // the picture covers puts that at the top left, on the dialog's own background.
    let picture_area = covered_cells(document, below_heading, screen.cell_size);
    let view = fitted_view(document, picture_area, screen.cell_size);
    let subject = Subject::in_own_colors(document, 0);
    let dots = Samples::new(&subject, &view).into_dots();
    screen.draw_dots(Pane::Dialog, picture_area, dots, &subject.dac);
}

/// A view that is zoomed to fit the whole picture into an area.
fn fitted_view(document: &Document, area: Rect, dots_per_cell: Point) -> View {
    View::on_canvas(document.size(), Zoom::Fit, area.width, area.height, dots_per_cell)
}

/// As many cells from the top left of `area` as the picture covers when it is fitted into it.
fn covered_cells(document: &Document, area: Rect, dots_per_cell: Point) -> Rect {
    let picture_dots = fitted_view(document, area, dots_per_cell).picture_dots();
    let last_dot = picture_dots.max - picture_dots.min;
    let columns = last_dot.x / dots_per_cell.x + 1;
    let rows = last_dot.y / dots_per_cell.y + 1;
    let covered = Rect { width: columns as u16, height: rows as u16, ..area };
    covered.intersection(area)
}

fn draw_reason(screen: &mut Screen, area: Rect, reason: &NoPreview) {
    let lines = wrap(&reason.to_string(), area.width.into());
    for (row_number, line) in lines.iter().enumerate() {
        screen.row(area, row_number).put(line, theme::DIM);
    }
}
