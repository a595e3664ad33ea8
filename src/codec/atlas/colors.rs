//! Finding one palette for all sprites of a sheet.

use super::Source;
use crate::codec::shared_palette::{self, LocalPalette};
use crate::codec::{Result, unfit};
use crate::picture::{Document, Palette};

/// The colours of a sheet, and how those of each sprite map to them.
pub(super) struct SheetColors {
    pub palette: Palette,
    pub transparent: Option<u8>,
    /// For each source, the index on the sheet for each of its own. This is `None` if all sources
    /// have the same palette and transparent index already.
    pub index_tables: Option<Vec<[u8; 256]>>,
}

impl SheetColors {
    /// Finds a palette that has the exact colours of all `sources`, or fails if they are too many.
    pub fn of(sources: &[Source]) -> Result<Self> {
        let documents: Vec<&Document> = sources.iter().map(|source| &source.document).collect();
        let first = documents[0];
        let is_like_first = |document: &&Document| {
            document.palette == first.palette && document.transparent() == first.transparent()
        };
        if documents.iter().all(is_like_first) {
            return Ok(Self {
                palette: first.palette.clone(),
                transparent: first.transparent(),
                index_tables: None,
            });
        }

        let used: Vec<LocalPalette> =
            documents.iter().map(|document| used_colors(document)).collect();
        let suggested_transparent = documents.iter().find_map(|document| document.transparent());
        let Some(mut shared) = shared_palette::merge_exactly(&used, suggested_transparent) else {
            return Err(unfit(
                "the sprites have over 256 colours together; --palette gives them one palette",
            ));
        };

        // The tables only cover opaque colours so far.
        for (table, document) in shared.tables.iter_mut().zip(&documents) {
            if let Some(own_transparent) = document.transparent()
                && let Some(shared_transparent) = shared.transparent
            {
                table[usize::from(own_transparent)] = shared_transparent;
            }
        }
        Ok(Self {
            palette: shared.palette,
            transparent: shared.transparent,
            index_tables: Some(shared.tables),
        })
    }
}

/// A document's palette, and which of its opaque entries show in any frame.
fn used_colors(document: &Document) -> LocalPalette {
    let mut painted = [false; 256];
    for frame in 0..document.frame_count() {
        let histogram = document.flatten(frame).histogram();
        for (is_painted, pixel_count) in painted.iter_mut().zip(histogram) {
            *is_painted |= pixel_count > 0;
        }
    }
    if let Some(transparent) = document.transparent() {
        painted[usize::from(transparent)] = false;
    }
    LocalPalette { palette: document.palette.clone(), is_used: painted }
}
