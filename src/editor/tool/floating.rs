//! Lifting, moving and settling the floating piece.
//!
//! A piece floats over the current cel, and what is beneath it stays whole. The command runner
//! settles it before anything reads or restructures the document, or goes to another cel.

use super::{Clipboard, Floating, PaintContext, PendingOperation};
use crate::editor::{Editor, Page, Result, fail};
use crate::paint::{Patch, Piece, Region};
use crate::picture::{Document, Point};

impl Editor {
    /// Has a piece float over the current cel, if that can be painted on.
    pub fn float(&mut self, floating: Floating) -> Result {
        self.page.check_editable(self.page.layer())?;
        self.settle_piece();
        self.pending = PendingOperation::Floating(floating);
        Ok(())
    }

    /// Has the selected pixels float, at this distance from where they are.
    pub fn lift_selection(&mut self, distance: Point) -> Result {
        let Some(selection) = self.page.selection() else {
            return fail("nothing is selected");
        };
        let lifted = Clipboard::copy(&self.page)?;
        self.float(Floating {
            piece: lifted.piece().clone().into(),
            offset: lifted.corner - self.page.cursor() + distance,
            origin: Some(selection.region()),
            moves_only_by_dragging: false,
        })
    }

    /// The piece that floats over a page. Only the page that is shown can have one.
    pub(in crate::editor) fn floating_over(&self, page: &Page) -> Option<&Floating> {
        if page.id() == self.page.id() { self.pending.floating() } else { None }
    }

    /// Gives the floating piece other pixels, if there is one. Its top left corner stays.
    pub fn replace_floating_piece(&mut self, piece: Piece) {
        if let Some(floating) = self.pending.floating_mut() {
            floating.piece = piece.into();
        }
    }

    /// Where the piece's top left corner is.
    pub fn floating_corner(&self, floating: &Floating) -> Point {
        let piece_bounds = floating.piece.bitmap.bounds();
        let cursor_on_piece = Point::default() - floating.offset;
        let corner = match self.pointer {
            // The mouse holds a piece where the cursor does, or if that is beside it, by its middle.
            Some(pointer) if !floating.moves_only_by_dragging => {
                if piece_bounds.contains(cursor_on_piece) {
                    pointer + floating.offset
                } else {
                    pointer - piece_bounds.center()
                }
            }
            _ => self.page.cursor() + floating.offset,
        };
        if self.settings.snap { self.settings.cell_corner(corner) } else { corner }
    }

    /// Moves the cursor to where the mouse is dragged. The view does not follow, since it would
    /// slide away under the mouse.
    pub fn drag_cursor_to(&mut self, point: Point) {
        // A piece that was following the hovering mouse stays where it was seen.
        let seen_corner = match self.pending.floating() {
            Some(floating) if self.pointer.is_some() => Some(self.floating_corner(floating)),
            _ => None,
        };
        self.page.place_cursor(point);
        self.pointer = None;
        if let Some(corner) = seen_corner
            && let Some(floating) = self.pending.floating_mut()
        {
            floating.offset = corner - self.page.cursor();
        }
    }

    /// Moves the cursor to where a mouse button went down. A piece that moves only by dragging
    /// does not jump along.
    pub fn press_cursor_at(&mut self, point: Point) {
        let old_cursor = self.page.cursor();
        self.drag_cursor_to(point);
        if let Some(floating) = self.pending.floating_mut()
            && floating.moves_only_by_dragging
        {
            floating.offset = floating.offset + old_cursor - self.page.cursor();
        }
    }

    /// What settling the piece would paint.
    pub(super) fn floating_patch(&self, floating: &Floating, context: PaintContext) -> Patch {
        let corner = self.floating_corner(floating);
        let Some(origin) = &floating.origin else {
            return context.piece_patch(&floating.piece, corner);
        };
        let hole = context.plain_area_patch(origin.clone(), self.colors.background);
        hole.overlaid_with(&context.plain_piece_patch(&floating.piece, corner))
    }

    /// Puts down the floating piece, if there is one, as an undo step of its own. A moved
    /// selection goes along. Nothing else ever paints a floating piece on a picture.
    pub fn settle_piece(&mut self) {
        let Some(floating) = self.pending.floating() else { return };
        let patch = self.floating_patch(floating, self.paint_context());
        let is_move = floating.origin.is_some();
        let mut new_selection = Region::default();
        if is_move {
            let shape = floating.piece.shape().moved(self.floating_corner(floating));
            new_selection = shape.intersection(&self.page.whole_region());
        }

        self.page.paint_even_if_locked(patch);
        self.page.end_step(if is_move { "move" } else { "paste" });
        self.page.select(new_selection);
        self.pending = PendingOperation::Nothing;
    }

    /// Throws the floating piece away. If it was being moved, the place it came from is erased.
    pub fn delete_piece(&mut self) {
        let Some(floating) = self.pending.floating() else { return };
        if let Some(origin) = floating.origin.clone() {
            let hole = self.paint_context().plain_area_patch(origin, self.colors.background);
            self.page.paint_even_if_locked(hole);
        }
        self.pending = PendingOperation::Nothing;
    }

    /// The picture as the user sees it, with the floating piece in it. The piece floats on.
    pub fn document_as_shown(&mut self) -> Document {
        self.as_if_settled(|page| page.document().clone())
    }

    /// Looks at the page as it would be with the floating piece put down. The piece floats on.
    pub fn as_if_settled<T>(&mut self, look: impl FnOnce(&Page) -> T) -> T {
        if self.pending.floating().is_none() {
            return look(&self.page);
        }
        let transaction = self.begin();
        self.settle_piece();
        let found = look(&self.page);
        self.roll_back(transaction);
        found
    }
}
