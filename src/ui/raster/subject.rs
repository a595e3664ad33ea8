//! What a view is of: one frame of a document, and the colours to show it in.

use super::dot::Dot;
use crate::paint::Patch;
use crate::picture::{Document, Point};
use crate::ui::Dac;

/// One frame of a document, and how it is to be shown.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub document: &'a Document,
    pub frame: usize,
    pub preview: Option<Preview<'a>>,
    /// The dot that each palette index shows as.
    pub dots_by_index: [Dot; 256],
    /// The colours that indexed dots stand for.
    pub dac: Dac,
    /// Whether the picture repeats in all directions.
    pub is_tiled: bool,
    /// Whether a dot that covers several pixels may show their average. If not, it shows one of
    /// them, and so can keep its palette index.
    pub allows_averaging: bool,
}

/// Paint that is shown as part of a layer, but is not on it yet.
#[derive(Clone, Copy)]
pub struct Preview<'a> {
    pub layer: usize,
    pub patch: &'a Patch,
}

impl<'a> Subject<'a> {
    /// A frame in the RGB colours of its own palette, whatever picture is being edited.
    pub fn in_own_colors(document: &'a Document, frame: usize) -> Self {
        let dac = document.palette().table();
        Self::with_dots(document, frame, dac, |index| dac[usize::from(index)].into())
    }

    /// A frame in which each index shows as the dot that `dot_for` gives for it. The transparent
    /// index is always clear.
    pub fn with_dots(
        document: &'a Document,
        frame: usize,
        dac: Dac,
        dot_for: impl Fn(u8) -> Dot,
    ) -> Self {
        let dots_by_index = std::array::from_fn(|index| {
            let index = index as u8;
            if document.transparent() == Some(index) { Dot::CLEAR } else { dot_for(index) }
        });
        Self {
            document,
            frame,
            preview: None,
            dots_by_index,
            dac,
            is_tiled: false,
            allows_averaging: true,
        }
    }

    /// Flattens the visible layers at some columns of a row, and replaces the contents of `indices`
    /// with the palette index that shows at each.
    pub(super) fn read_row(&self, y: i32, columns: &[i32], indices: &mut Vec<u8>) {
        let clear = self.document.clear_index();
        indices.clear();
        indices.resize(columns.len(), clear);

        for (layer, bitmap) in self.document.visible_layers(self.frame) {
            let row = bitmap.row(y);
            let preview = self.preview.filter(|preview| preview.layer == layer);
            for (shown, &x) in indices.iter_mut().zip(columns) {
                let previewed = preview.and_then(|preview| preview.patch.get(Point::new(x, y)));
                let index = previewed.unwrap_or(row[x as usize]);
                // Storing in either case lets the compiler do without a branch for each pixel.
                *shown = if index == clear { *shown } else { index };
            }
        }
    }
}
