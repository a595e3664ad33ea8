//! Edits to what the user is looking at: the floating piece, else the selection, else the cel.

use std::sync::Arc;

use super::{Floating, PendingOperation};
use crate::editor::{Editor, Result, fail};
use crate::paint::{Mark, Patch, Piece, Region, Reshape};
use crate::picture::Point;

/// What reshaping the selection or the cel comes to.
struct Reshaped {
    patch: Patch,
    /// Where its pixels are afterwards.
    region: Region,
    /// Whether some of its paint falls outside the picture.
    is_cut: bool,
}

impl Editor {
    /// The index where nothing is painted.
    pub fn blank_index(&self) -> u8 {
        self.page.document().see_through().unwrap_or(self.colors.background)
    }

    fn reshaped_floating(floating: &Floating, how: Reshape) -> Result<Floating> {
        let (piece, shift) = floating.piece.reshaped(how)?;
        Ok(Floating { piece: Arc::new(piece), offset: floating.offset + shift, ..floating.clone() })
    }

    fn reshaped(&self, how: Reshape) -> Result<Reshaped> {
        let (old, bounds) = (self.page.selected_or_all(), self.page.bitmap().bounds());
        let Some((piece, corner)) = Piece::cut_out(self.page.bitmap(), &old, None) else {
            return fail("nothing is selected");
        };
        let (piece, shift) = piece.reshaped(how)?;
        let (corner, inside) = (corner + shift, Region::rect(bounds, bounds));
        let painted = piece.without(Some(self.blank_index()));
        let solid = piece.without(self.page.document().see_through());
        let hole = self.plain_patch(&Mark::Area(old), self.blank_index(), bounds);
        Ok(Reshaped {
            patch: hole.under(&self.plain_patch(&Mark::Piece(&solid, corner), 0, bounds)),
            region: piece.shape().moved(corner).intersection(&inside),
            is_cut: !self.tools.effects.wrap
                && !painted.shape().moved(corner).difference(&inside).is_empty(),
        })
    }

    /// What [`Self::reshape`] would show.
    pub fn sketch_reshaped(&self, how: Reshape) -> Result<Patch> {
        let Some(floating) = self.pending.floating() else { return Ok(self.reshaped(how)?.patch) };
        Ok(self
            .floating_patch(&Self::reshaped_floating(floating, how)?, self.page.bitmap().bounds()))
    }

    pub fn reshape(&mut self, how: Reshape) -> Result {
        if let Some(floating) = self.pending.floating() {
            self.pending = PendingOperation::Floating(Self::reshaped_floating(floating, how)?);
            return Ok(());
        }
        let Reshaped { patch, region, is_cut } = self.reshaped(how)?;
        let edits = self.page.edits();
        self.page.paint(patch)?;
        if self.page.selection.is_some() {
            self.page.select(region);
        }
        if is_cut {
            self.warn("What went beyond the picture's edge was cut off");
        } else if self.page.edits() == edits {
            self.remark("That leaves every pixel as it was");
        }
        Ok(())
    }

    /// Draws the foreground on the blank pixels around what is painted, or if `inside`, on the
    /// painted ones along its edge.
    pub fn outline(&mut self, inside: bool, diagonal: bool) -> Result {
        let (bitmap, blank) = (self.page.bitmap(), self.blank_index());
        let around = bitmap.bounds().grown(Point::new(1, 1));
        let is_painted = |point| bitmap.get(point).is_some_and(|index| index != blank);
        let painted = self.page.selected_or_all().filtered(is_painted);
        if painted.is_empty() {
            return fail("nothing is painted here to draw around");
        }
        let reach = if inside { around } else { bitmap.bounds() };
        let beside = painted
            .widened(diagonal)
            .intersection(&Region::rect(reach, reach))
            .filtered(|point| !is_painted(point));
        let line = if inside { beside.widened(diagonal).intersection(&painted) } else { beside };
        if line.is_empty() {
            return fail(format!("there is no edge against colour {blank}, which counts as blank"));
        }
        self.page.paint(self.plain_patch(
            &Mark::Area(line),
            self.colors.foreground,
            bitmap.bounds(),
        ))?;
        self.colors.recent.note(self.colors.foreground);
        Ok(())
    }
}
