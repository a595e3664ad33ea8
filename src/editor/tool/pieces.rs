//! Pieces on their way to the picture: the clipboard, a floating piece, a grabbed brush, text.

use super::{Side, Tool};
use crate::editor::{Editor, Page, Result, fail};
use crate::paint::color::dither::{Dither, Remapper};
use crate::paint::{Brush, Mark, Painter, Patch, Piece, Region};
use crate::picture::{Palette, Point, Rect};

/// A piece with the palette that its indices belong to.
pub struct Clipboard {
    piece: Piece,
    palette: Palette,
    page: u64,
}

impl Clipboard {
    /// The selection, or all of the page, and where it starts.
    pub fn copy(page: &Page) -> Result<(Self, Point)> {
        let Some((piece, corner)) =
            Piece::cut_out(page.bitmap(), &page.selected_or_all(), page.document().see_through())
        else {
            return fail("nothing is selected");
        };
        Ok((Self { piece, palette: page.document().palette().clone(), page: page.id() }, corner))
    }

    /// A piece from a file.
    pub fn foreign(piece: Piece, palette: Palette) -> Self {
        Self { piece, palette, page: u64::MAX }
    }

    /// The piece in a page's colours. On its own page an edited colour keeps its index, and one
    /// that has moved is followed.
    pub fn piece_for(&self, page: &Page) -> Piece {
        let (palette, mut piece) = (page.document().palette(), self.piece.clone());
        if *palette != self.palette {
            let remapper = Remapper::new(
                (&self.palette, None),
                (palette, page.document().see_through()),
                Dither::None,
            );
            let follows = |old: u8| {
                page.id() != self.page || palette[remapper.index(old)] == self.palette[old]
            };
            piece.bitmap = piece.bitmap.translated(&std::array::from_fn(|old| {
                if follows(old as u8) { remapper.index(old as u8) } else { old as u8 }
            }));
        }
        piece
    }
}

/// A piece that follows the cursor. The picture does not change until it is placed.
pub struct Floating {
    pub piece: Piece,
    /// From the cursor to the piece's top left corner.
    pub offset: Point,
    /// What is erased when it is placed, if it is being moved.
    pub origin: Option<Region>,
}

impl Editor {
    pub fn floating_corner(&self, floating: &Floating) -> Point {
        let corner = self.page.cursor + floating.offset;
        if self.kit.snap { self.kit.cell_of(corner) } else { corner }
    }

    /// A piece is not held to the selection, which is usually where it came from.
    pub fn piece_patch(&self, piece: &Piece, corner: Point, clip: Rect) -> Patch {
        Painter { selection: None, clip, ..self.painter(Side::Foreground) }
            .paint(&Mark::Piece(piece, corner))
    }

    pub(super) fn floating_patch(&self, floating: &Floating, clip: Rect) -> Patch {
        let placed = self.piece_patch(&floating.piece, self.floating_corner(floating), clip);
        let hole = |origin: &Region| {
            Patch::solid(origin.intersection(&Region::rect(clip, clip)), self.background)
        };
        floating
            .origin
            .as_ref()
            .map_or_else(|| placed.clone(), |origin| hole(origin).under(&placed))
    }

    /// Puts down the floating piece. A moved selection goes along.
    pub fn place_floating(&mut self) -> Result {
        let Some(floating) = &self.floating else { return Ok(()) };
        let bounds = self.page.bitmap().bounds();
        let outline = floating
            .origin
            .as_ref()
            .map(|_| floating.piece.shape().moved(self.floating_corner(floating)));
        self.page.paint(self.floating_patch(floating, bounds))?;
        self.page.select(outline.unwrap_or_default().intersection(&Region::rect(bounds, bounds)));
        self.floating = None;
        Ok(())
    }

    pub(super) fn text_patch(&self, text: &str, corner: Point, clip: Rect) -> Result<Patch> {
        let piece = self.kit.font.set(text, self.foreground)?;
        Ok(Painter { clip, ..self.painter(Side::Foreground) }.paint(&Mark::Piece(&piece, corner)))
    }

    pub fn write_text(&mut self, text: &str, corner: Point) -> Result {
        self.page.paint(self.text_patch(text, corner, self.page.bitmap().bounds())?)
    }

    /// Takes a region as the brush, without its pixels of the background colour.
    pub fn grab(&mut self, region: &Region) -> Result {
        match Piece::cut_out(self.page.bitmap(), region, Some(self.background)) {
            Some((piece, _)) if !piece.shape().is_empty() => self.take_brush(piece),
            _ => fail("there is only the background colour to grab"),
        }
    }

    pub fn take_brush(&mut self, piece: Piece) -> Result {
        check_brush_size(piece.size())?;
        (self.kit.brush, self.tool, self.gesture) = (Brush::grabbed(piece), Tool::Pen, None);
        Ok(())
    }
}

pub fn check_brush_size(size: crate::picture::Size) -> Result {
    if size.width().max(size.height()) > Brush::LARGEST {
        fail(format!("a brush is at most {} pixels a side", Brush::LARGEST))
    } else {
        Ok(())
    }
}
