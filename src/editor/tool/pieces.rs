//! Pieces on their way to the picture: the clipboard, a floating piece, a grabbed brush, text.

use std::sync::Arc;

use super::{Side, Tool, Underway};
use crate::color::dither::Dither;
use crate::color::remap::{Remapper, Target};
use crate::editor::{Editor, Page, Result, fail};
use crate::paint::effects::Ink;
use crate::paint::{Brush, Effects, Mark, Painter, Patch, Piece, Region, Selection};
use crate::picture::{ColorRange, Palette, Place, Point, Rect};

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
        Ok(Self {
            piece: piece.into(),
            palette: page.document().palette().clone(),
            page: page.id(),
            corner,
        })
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
            piece.bitmap = Remapper::new(&self.palette, |_| false, &target, Dither::None)
                .bitmap(&piece.bitmap);
        }
        piece
    }
}

/// A piece that follows the cursor. The picture does not change until it is placed.
#[derive(Clone)]
pub struct Floating {
    pub piece: Arc<Piece>,
    /// From the cursor to the piece's top left corner.
    pub offset: Point,
    /// What is erased when it is placed, if it is being moved.
    pub origin: Option<(Place, Region)>,
    /// Whether the mouse moves it only by dragging, so that a click puts it down where it is.
    pub stays: bool,
}

impl Editor {
    pub fn floating_corner(&self, floating: &Floating) -> Point {
        // The mouse holds a piece where the cursor does, or else by its middle.
        let own = floating.piece.bitmap.bounds();
        let is_held = self.pointer.is_none() || own.contains(Point::default() - floating.offset);
        let corner = match (floating.stays, is_held) {
            (true, _) => self.page.cursor + floating.offset,
            (false, true) => self.aim() + floating.offset,
            (false, false) => self.aim() - own.center(),
        };
        if self.kit.snap { self.kit.cell_of(corner) } else { corner }
    }

    /// A piece is not held to the selection, which is usually where it came from.
    pub fn piece_patch(&self, piece: &Piece, corner: Point, clip: Rect) -> Patch {
        Painter { selection: None, clip, ..self.painter(Side::Foreground) }
            .paint(&Mark::Piece(piece, corner))
    }

    pub(super) fn floating_patch(&self, floating: &Floating, clip: Rect) -> Patch {
        let corner = self.floating_corner(floating);
        let Some((cel, origin)) = &floating.origin else {
            return self.piece_patch(&floating.piece, corner, clip);
        };
        // Moved pixels have to arrive as they are. On another frame or layer, they are a copy.
        let placed = self.plain_patch(&Mark::Piece(&floating.piece, corner), 0, clip);
        if *cel == self.page.cel {
            self.plain_patch(&Mark::Area(origin.clone()), self.colors.background, clip)
                .under(&placed)
        } else {
            placed
        }
    }

    /// A colour or a piece, with no effect but the stencil and wrap-around.
    pub fn plain_patch(&self, mark: &Mark, color: u8, clip: Rect) -> Patch {
        let effects = Effects {
            stencil: self.kit.effects.stencil.clone(),
            wrap: self.kit.effects.wrap,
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
        let clipboard =
            self.clipboard.as_mut().filter(|clipboard| clipboard.page == self.page.id()).map(
                |clipboard| {
                    clipboard.palette = self.page.document().palette().clone();
                    Arc::make_mut(&mut clipboard.piece)
                },
            );
        let pieces = clipboard
            .into_iter()
            .chain(self.underway.floating_mut().map(|floating| Arc::make_mut(&mut floating.piece)));
        pieces
            .chain(self.kit.brush.colored.then_some(&mut self.kit.brush.piece))
            .for_each(|piece| *piece = piece.translated(table));

        let (effects, new) = (&mut self.kit.effects, |old: u8| table[usize::from(old)]);
        let protected: std::collections::BTreeSet<u8> =
            effects.stencil.iter().flat_map(|range| range.indices()).map(new).collect();
        effects.stencil = ColorRange::covering(protected);
        if let Ink::Shade(ramp) = &mut effects.ink {
            *ramp = ramp.iter().copied().map(new).collect();
        }
        self.colors.background = new(self.colors.background);
        if self.mixer.anchor.is_none() {
            self.colors.foreground = new(self.colors.foreground);
        }
        self.mixer.held = None;
    }

    /// Has a piece follow the cursor. One that was floating is put down first.
    pub fn float(&mut self, floating: Floating) -> Result {
        self.place_floating()?;
        self.underway = Underway::Floating(floating);
        Ok(())
    }

    /// Has the selected pixels float, so far from where they are.
    pub fn lift_selection(&mut self, by: Point) -> Result {
        self.place_floating()?;
        let Some(origin) = self.page.selection.as_ref().map(Selection::region) else {
            return fail("nothing is selected");
        };
        let clipboard = Clipboard::copy(&self.page)?;
        self.float(Floating {
            piece: clipboard.piece_for(&self.page, self.kit.reserved).into(),
            offset: clipboard.corner - self.page.cursor + by,
            origin: Some((self.page.cel, origin)),
            stays: false,
        })
    }

    /// Puts down the floating piece. A moved selection goes along.
    pub fn place_floating(&mut self) -> Result {
        let Some(floating) = self.underway.floating() else { return Ok(()) };
        let bounds = self.page.bitmap().bounds();
        let outline = floating
            .origin
            .as_ref()
            .map(|_| floating.piece.shape().moved(self.floating_corner(floating)));
        let name = if floating.origin.is_some() { "move" } else { "paste" };
        self.page.paint(self.floating_patch(floating, bounds))?;
        self.page.name_step(name);
        self.page.select(outline.unwrap_or_default().intersection(&Region::rect(bounds, bounds)));
        self.underway = Underway::Nothing;
        Ok(())
    }

    pub(super) fn text_patch(&self, text: &str, corner: Point, clip: Rect) -> Result<Patch> {
        let piece = self.kit.font.set(text, self.colors.foreground)?;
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
        (self.kit.brush, self.tool) = (Brush::grabbed(piece), Tool::Pen);
        self.underway.end_gesture();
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
