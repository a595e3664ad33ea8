//! Flipping, turning, scaling and outlining what the user is looking at: the floating piece, or
//! else the selection, or else the cel.

use std::sync::Arc;

use super::{Floating, PendingOperation};
use crate::editor::{Editor, Result, fail};
use crate::paint::{Neighbors, Patch, Piece, Region, Reshape};
use crate::picture::Point;

/// Where an outline goes.
#[derive(Clone, Copy)]
pub struct OutlineStyle {
    /// Whether it replaces the painted pixels along the edge, instead of the blank ones beside it.
    pub inside: bool,
    /// Which of the pixels that touch the edge are part of it.
    pub neighbors: Neighbors,
}

/// The result of reshaping the selection or the cel.
struct ReshapedArea {
    patch: Patch,
    /// Where its pixels are afterwards.
    region: Region,
    /// Whether some of its paint falls outside the picture.
    is_cut_off: bool,
}

fn reshaped_floating(floating: &Floating, how: Reshape) -> Result<Floating> {
    let (piece, shift) = floating.piece.reshaped(how)?;
    Ok(Floating { piece: Arc::new(piece), offset: floating.offset + shift, ..floating.clone() })
}

impl Editor {
    /// The index that pixels have where nothing is painted.
    pub fn blank_index(&self) -> u8 {
        self.page.document().see_through_index().unwrap_or(self.colors.background)
    }

    /// Reshapes the floating piece, or else the selection, or else the cel.
    pub fn reshape(&mut self, how: Reshape) -> Result {
        if let Some(floating) = self.pending.floating() {
            self.pending = PendingOperation::Floating(reshaped_floating(floating, how)?);
            return Ok(());
        }
        let reshaped = self.reshaped_area(how)?;
        let edits_before = self.page.edit_count();
        self.page.paint(reshaped.patch)?;
        if self.page.selection().is_some() {
            self.page.select(reshaped.region);
        }
        if reshaped.is_cut_off {
            self.warn("What went beyond the picture's edge was cut off");
        } else if self.page.edit_count() == edits_before {
            self.remark("That leaves every pixel as it was");
        }
        Ok(())
    }

    /// What the canvas would show after [`Self::reshape`].
    pub fn sketch_reshaped(&self, how: Reshape) -> Result<Patch> {
        match self.pending.floating() {
            Some(floating) => {
                let reshaped = reshaped_floating(floating, how)?;
                Ok(self.floating_patch(&reshaped, self.paint_context()))
            }
            None => Ok(self.reshaped_area(how)?.patch),
        }
    }

    fn reshaped_area(&self, how: Reshape) -> Result<ReshapedArea> {
        let old_region = self.page.selected_or_all();
        let Some((old_piece, old_corner)) = Piece::cut_out(self.page.bitmap(), &old_region, None)
        else {
            return fail("nothing is selected");
        };
        let (piece, shift) = old_piece.reshaped(how)?;
        let corner = old_corner + shift;

        // The old place is cleared, and the piece covers what it lands on, except where it is
        // see-through.
        let context = self.paint_context();
        let hole = context.plain_area_patch(old_region, self.blank_index());
        let opaque_part = piece.without_index(self.page.document().see_through_index());
        let patch = hole.overlaid_with(&context.plain_piece_patch(&opaque_part, corner));

        let picture = self.page.whole_region();
        let painted = piece.without_index(Some(self.blank_index())).shape().moved(corner);
        let is_cut_off = !self.settings.effects.wrap && !painted.difference(&picture).is_empty();
        let region = piece.shape().moved(corner).intersection(&picture);
        Ok(ReshapedArea { patch, region, is_cut_off })
    }

    /// Draws a line in the foreground colour around what is painted in the selection or the cel.
    pub fn outline(&mut self, style: OutlineStyle) -> Result {
        let bitmap = self.page.bitmap();
        let blank = self.blank_index();
        let is_painted = |point| bitmap.get(point).is_some_and(|index| index != blank);
        let painted = self.page.selected_or_all().filtered(is_painted);
        if painted.is_empty() {
            return fail("nothing is painted here to draw around");
        }

        // For a line on the inside, what lies beyond the picture's edge counts as blank too.
        let reach =
            if style.inside { bitmap.bounds().grown(Point::new(1, 1)) } else { bitmap.bounds() };
        let widened = painted.dilated(style.neighbors).intersection(&Region::rect(reach, reach));
        let blank_neighbors = widened.filtered(|point| !is_painted(point));
        let line = if style.inside {
            blank_neighbors.dilated(style.neighbors).intersection(&painted)
        } else {
            blank_neighbors
        };
        if line.is_empty() {
            return fail(format!("there is no edge against colour {blank}, which counts as blank"));
        }

        let patch = self.paint_context().plain_area_patch(line, self.colors.foreground);
        self.page.paint(patch)?;
        self.colors.recent.note(self.colors.foreground);
        Ok(())
    }
}
