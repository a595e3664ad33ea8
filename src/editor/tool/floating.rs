//! The floating piece: pasted or lifted pixels that are not part of the picture yet.
//!
//! A piece floats over the current cel, and what is beneath it stays whole. The command runner
//! settles it before anything reads or restructures the document, or goes to another cel.

use std::sync::Arc;

use super::{Clipboard, PendingOperation};
use crate::editor::{Editor, Page, Result, fail};
use crate::paint::{Mark, Patch, Piece, Region, Selection};
use crate::picture::{Document, Point, Rect};

/// A piece that follows the cursor.
#[derive(Clone)]
pub struct Floating {
    pub piece: Arc<Piece>,
    /// From the cursor to the piece's top left corner.
    pub offset: Point,
    /// The pixels that it was lifted from, if it is being moved. They are erased when it settles.
    pub origin: Option<Region>,
    /// Whether the mouse moves it only by dragging, so that a click puts it down where it is.
    pub stays: bool,
}

impl Editor {
    /// Has a piece float over the current cel, if that can be painted on.
    pub fn float(&mut self, floating: Floating) -> Result {
        self.page.check_editable(self.page.cel.layer)?;
        self.settle_piece();
        self.pending = PendingOperation::Floating(floating);
        Ok(())
    }

    /// Has the selected pixels float, at this distance from where they are.
    pub fn lift_selection(&mut self, by: Point) -> Result {
        let Some(origin) = self.page.selection.as_ref().map(Selection::region) else {
            return fail("nothing is selected");
        };
        let lifted = Clipboard::copy(&self.page)?;
        self.float(Floating {
            piece: lifted.piece().clone().into(),
            offset: lifted.corner - self.page.cursor + by,
            origin: Some(origin),
            stays: false,
        })
    }

    /// Where the piece's top left corner is.
    pub fn floating_corner(&self, floating: &Floating) -> Point {
        // The mouse holds a piece where the cursor does, or else by its middle.
        let bounds = floating.piece.bitmap.bounds();
        let is_held = self.pointer.is_none() || bounds.contains(Point::default() - floating.offset);
        let corner = match (floating.stays, is_held) {
            (true, _) => self.page.cursor + floating.offset,
            (false, true) => self.aim() + floating.offset,
            (false, false) => self.aim() - bounds.center(),
        };
        if self.tools.snap { self.tools.cell_of(corner) } else { corner }
    }

    /// What settling the piece would paint within `clip`.
    pub(super) fn floating_patch(&self, floating: &Floating, clip: Rect) -> Patch {
        let corner = self.floating_corner(floating);
        let Some(origin) = &floating.origin else {
            return self.piece_patch(&floating.piece, corner, clip);
        };
        // Moved pixels have to arrive as they are, so inks and patterns do not apply.
        let arrived = self.plain_patch(&Mark::Piece(&floating.piece, corner), 0, clip);
        self.hole_patch(origin, clip).under(&arrived)
    }

    fn hole_patch(&self, origin: &Region, clip: Rect) -> Patch {
        self.plain_patch(&Mark::Area(origin.clone()), self.colors.background, clip)
    }

    /// Puts down the floating piece, if there is one, as an undo step of its own. A moved
    /// selection goes along. Nothing else ever paints a floating piece on a picture.
    pub fn settle_piece(&mut self) {
        let Some(floating) = self.pending.floating() else { return };
        let bounds = self.page.bitmap().bounds();
        let patch = self.floating_patch(floating, bounds);
        let (name, selected) = if floating.origin.is_some() {
            let shape = floating.piece.shape().moved(self.floating_corner(floating));
            ("move", shape.intersection(&Region::rect(bounds, bounds)))
        } else {
            ("paste", Region::default())
        };
        self.page.paint_even_if_locked(patch);
        self.page.end_step(name);
        self.page.select(selected);
        self.pending = PendingOperation::Nothing;
    }

    /// Throws the floating piece away. If it was being moved, the place it came from is erased.
    pub fn delete_piece(&mut self) {
        let Some(floating) = self.pending.floating() else { return };
        if let Some(origin) = &floating.origin {
            let hole = self.hole_patch(origin, self.page.bitmap().bounds());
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
