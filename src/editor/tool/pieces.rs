//! Pieces on their way to the picture: the clipboard, a grabbed brush and text.

use std::sync::Arc;

use super::{Side, Tool};
use crate::color::dither::Dither;
use crate::color::remap::{Remapper, Target};
use crate::editor::{Editor, Page, Result, fail};
use crate::paint::effects::Ink;
use crate::paint::{Brush, Effects, Mark, Painter, Patch, Piece, Region};
use crate::picture::{ColorRange, Palette, Point, Rect};

/// A piece with the palette that its indices belong to.
#[derive(Clone)]
pub struct Clipboard {
    piece: Arc<Piece>,
    palette: Palette,
    page: u64,
    /// Where its top left corner was.
    pub corner: Point,
}

impl Clipboard {
    /// The selection, or all of the cel.
    pub fn copy(page: &Page) -> Result<Self> {
        let Some((piece, corner)) =
            Piece::cut_out(page.bitmap(), &page.selected_or_all(), page.document().see_through())
        else {
            return fail("nothing is selected");
        };
        Ok(Self::of_piece(piece.into(), corner, page))
    }

    /// A piece that is in a page's colours, with its top left corner at `corner`.
    pub fn of_piece(piece: Arc<Piece>, corner: Point, page: &Page) -> Self {
        Self { piece, palette: page.document().palette().clone(), page: page.id(), corner }
    }

    pub fn piece(&self) -> &Piece {
        &self.piece
    }

    /// A piece from a file.
    pub fn foreign(piece: Piece, palette: Palette) -> Self {
        Self { piece: piece.into(), palette, page: u64::MAX, corner: Point::default() }
    }

    /// The piece for a page: on its own with its indices, and on another in the nearest colours.
    pub fn piece_for(&self, page: &Page, reserved: Option<ColorRange>) -> Piece {
        let (palette, mut piece) = (page.document().palette(), Piece::clone(&self.piece));
        if page.id() != self.page && *palette != self.palette {
            let target =
                Target { palette: palette.clone(), clear: page.document().see_through(), reserved };
            *piece.bitmap_mut() = Remapper::new(&self.palette, |_| false, &target, Dither::None)
                .bitmap(&piece.bitmap);
        }
        piece
    }
}

impl Editor {
    /// A piece is not held to the selection, which is usually where it came from.
    pub fn piece_patch(&self, piece: &Piece, corner: Point, clip: Rect) -> Patch {
        Painter { selection: None, clip, ..self.painter(Side::Foreground) }
            .paint(&Mark::Piece(piece, corner))
    }

    /// A colour or a piece, with no effect but the stencil and wrap-around.
    pub fn plain_patch(&self, mark: &Mark, color: u8, clip: Rect) -> Patch {
        let effects = Effects {
            stencil: self.tools.effects.stencil.clone(),
            wrap: self.tools.effects.wrap,
            ..Effects::default()
        };
        Painter {
            selection: None,
            clip,
            color,
            effects: &effects,
            ..self.painter(Side::Background)
        }
        .paint(mark)
    }

    /// Makes everything that holds this page's indices follow them to new ones.
    pub fn follow_indices(&mut self, table: &[u8; 256]) {
        if let Some(clipboard) = &mut self.clipboard
            && clipboard.page == self.page.id()
        {
            clipboard.palette = self.page.document().palette().clone();
            clipboard.piece = clipboard.piece.translated(table).into();
        }
        if let Some(floating) = self.pending.floating_mut() {
            floating.piece = floating.piece.translated(table).into();
        }
        if self.tools.brush.colored {
            self.tools.brush.piece = self.tools.brush.piece.translated(table);
        }

        let (effects, new) = (&mut self.tools.effects, |old: u8| table[usize::from(old)]);
        let protected: std::collections::BTreeSet<u8> =
            effects.stencil.iter().flat_map(|range| range.indices()).map(new).collect();
        effects.stencil = ColorRange::covering(protected);
        if let Ink::Shade(ramp) = &mut effects.ink {
            *ramp = ramp.iter().copied().map(new).collect();
        }
        self.colors.background = new(self.colors.background);
        if self.palette_panel.anchor.is_none() {
            self.colors.foreground = new(self.colors.foreground);
        }
        self.palette_panel.held = None;
    }

    pub(super) fn text_patch(&self, text: &str, corner: Point, clip: Rect) -> Result<Patch> {
        let piece = self.tools.font.set(text, self.colors.foreground)?;
        Ok(Painter { clip, ..self.painter(Side::Foreground) }.paint(&Mark::Piece(&piece, corner)))
    }

    pub fn write_text(&mut self, text: &str, corner: Point) -> Result {
        self.page.paint(self.text_patch(text, corner, self.page.bitmap().bounds())?)
    }

    /// Takes a region as the brush, without its pixels of the background colour.
    pub fn grab(&mut self, region: &Region) -> Result {
        match Piece::cut_out(self.page.bitmap(), region, Some(self.colors.background)) {
            Some((piece, _)) if !piece.shape().is_empty() => self.take_brush(piece),
            _ => fail("there is only the background colour to grab"),
        }
    }

    pub fn take_brush(&mut self, piece: Piece) -> Result {
        check_brush_size(piece.size())?;
        (self.tools.brush, self.tool) = (Brush::grabbed(piece), Tool::Pen);
        self.pending.end_gesture();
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
