//! The clipboard: a piece together with the palette that gives its indices their colours.

use std::sync::Arc;

use crate::color::dither::Dither;
use crate::color::remap::{Remapper, TargetPalette};
use crate::editor::{Page, Result, fail};
use crate::paint::Piece;
use crate::picture::{ColorRange, Palette, Point};

/// A piece on its way from one place to another, which may be on a page with other colours.
#[derive(Clone)]
pub struct Clipboard {
    piece: Arc<Piece>,
    palette: Palette,
    /// The id of the page that the piece was taken from, or `None` if it comes from a file.
    source_page: Option<u64>,
    /// Where the piece's top left corner was.
    pub corner: Point,
}

impl Clipboard {
    /// Copies the selection, or without one, all of the current cel.
    pub fn copy(page: &Page) -> Result<Self> {
        let region = page.selected_or_all();
        let see_through = page.document().see_through_index();
        let Some((piece, corner)) = Piece::cut_out(page.bitmap(), &region, see_through) else {
            return fail("nothing is selected");
        };
        Ok(Self::from_page(piece.into(), corner, page))
    }

    /// Takes a piece that is in a page's colours, with its top left corner at `corner`.
    pub fn from_page(piece: Arc<Piece>, corner: Point, page: &Page) -> Self {
        let palette = page.document().palette().clone();
        Self { piece, palette, source_page: Some(page.id()), corner }
    }

    /// Takes a piece that was read from a file, with that file's palette.
    pub fn from_file(piece: Piece, palette: Palette) -> Self {
        Self { piece: piece.into(), palette, source_page: None, corner: Point::default() }
    }

    pub fn piece(&self) -> &Piece {
        &self.piece
    }

    /// The piece as it should be painted on a page. On the page that it came from it keeps its
    /// indices. On another it gets the nearest colours, outside the `reserved` ones.
    pub fn piece_for(&self, page: &Page, reserved: Option<ColorRange>) -> Piece {
        let document = page.document();
        let mut piece = Piece::clone(&self.piece);
        if self.is_from(page) || *document.palette() == self.palette {
            return piece;
        }
        let target = TargetPalette {
            palette: document.palette().clone(),
            transparent: document.see_through_index(),
            reserved,
        };
        // The piece has a mask for its gaps, so none of its indices is transparent.
        let is_transparent = |_| false;
        let mut remapper = Remapper::new(&self.palette, is_transparent, &target, Dither::None);
        *piece.bitmap_mut() = remapper.remap(&piece.bitmap);
        piece
    }

    /// If the piece came from this page, makes it follow the page's colours to new indices.
    pub(in crate::editor) fn follow_indices(&mut self, page: &Page, new_indices: &[u8; 256]) {
        if self.is_from(page) {
            self.palette = page.document().palette().clone();
            self.piece = self.piece.remapped(new_indices).into();
        }
    }

    fn is_from(&self, page: &Page) -> bool {
        self.source_page == Some(page.id())
    }
}
