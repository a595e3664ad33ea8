//! Changing a page's document. Every change passes through here, and so into the history.

use std::cell::OnceCell;

use super::history::Change;
use super::{Page, unique_number};
use crate::editor::{Result, fail};
use crate::paint::{Patch, sheet};
use crate::picture::{CelIndex, Edit, Metadata, Palette, Part, Point};

/// What a change to the document may have touched.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Changed {
    /// Anything, the pixels included.
    Pixels,
    /// Only the palette, the metadata or the durations of frames.
    Properties,
}

impl Page {
    pub(in crate::editor) fn set_paints_linked_cels(&mut self, paints_linked_cels: bool) {
        self.paints_linked_cels = paints_linked_cels;
    }

    /// Refuses a layer that is locked, or that is hidden so that changes would not be seen.
    pub fn check_editable(&self, layer: usize) -> Result {
        let layer = &self.document.stack.layers[layer];
        if layer.locked {
            return fail(format!("layer “{}” is locked; unlock it first", layer.name));
        }
        if layer.hidden {
            return fail(format!("layer “{}” is hidden; show it first", layer.name));
        }
        Ok(())
    }

    /// Paints on the current cel, unless its layer is locked or hidden.
    pub fn paint(&mut self, patch: Patch) -> Result {
        self.check_editable(self.cel.layer)?;
        self.paint_even_if_locked(patch);
        Ok(())
    }

    /// Paints on the current cel, for work that was allowed when it began.
    pub(in crate::editor) fn paint_even_if_locked(&mut self, patch: Patch) {
        let patch = self.with_tile_copies(patch);
        if !patch.differs_from(self.bitmap()) {
            return;
        }
        let cel = self.cel;
        let mut frames = vec![cel.frame];
        if self.paints_linked_cels {
            frames.extend(self.document.stack.linked_with(cel));
        }

        // The edit sees to what depends on the pixels, such as the cel's link. It cannot fail,
        // since paint has no limit to go over.
        let edit = if frames.len() == 1 { Edit::Paint(cel) } else { Edit::PaintLinked };
        self.apply_edit(edit).ok();
        // The last frame gets the patch itself, so paint on a single cel copies nothing.
        let patches = std::iter::repeat_n(patch, frames.len());
        for (frame, patch) in frames.into_iter().zip(patches) {
            self.record_change(Change::Pixels(CelIndex { frame, ..cel }, patch));
        }
    }

    /// While tiles are linked, repeats a patch in every copy of the tiles that it touches.
    pub(in crate::editor) fn with_tile_copies(&self, patch: Patch) -> Patch {
        let Some(tile_size) = self.linked_tiles else { return patch };
        // Tiles are copies if they have the same pixels and the same number. One without a
        // number has no copies.
        let tile_number = |corner: Point| {
            let Some(level) = &self.document.meta.tile_map else { return Some(0) };
            let number = level.number_at(corner);
            // Tile 0 of a level is the empty space, all of which would otherwise be painted.
            let is_empty_space =
                number == 0 && self.bitmap().window(corner, tile_size, 0).highest_index() == 0;
            if is_empty_space { None } else { Some(number) }
        };
        sheet::repeat_in_copies(&patch, self.bitmap(), tile_size, tile_number)
    }

    /// Changes the palette or the metadata.
    pub fn edit_properties(&mut self, edit: impl FnOnce(&mut Palette, &mut Metadata)) {
        let mut palette = self.document.palette.clone();
        let mut meta = self.document.meta.clone();
        edit(&mut palette, &mut meta);
        // This cannot fail, since properties have no limit to go over.
        self.apply_edit(Edit::Properties(palette, Box::new(meta))).ok();
    }

    /// Makes an edit, unless the document would then go over one of its limits.
    pub fn apply_edit(&mut self, edit: Edit) -> Result {
        let plan = self.document.plan(edit)?;
        self.warnings.extend(plan.warnings);
        for part in plan.parts {
            self.record_change(Change::Part(part));
        }
        Ok(())
    }

    /// Applies a change to the document, as part of the current undo step.
    pub(super) fn record_change(&mut self, change: Change) {
        let changed = match change {
            Change::Part(Part::Properties(..) | Part::Durations(..)) => Changed::Properties,
            _ => Changed::Pixels,
        };
        let painted_area = match &change {
            Change::Pixels(_, patch) if self.rules.is_some() => patch.region().bounds(),
            _ => None,
        };
        let old_revision = self.revision;

        self.history.apply(change, &mut self.document);
        self.edit_count += 1;
        self.invalidate(changed);
        if let Some(rules) = &mut self.rules
            && let Some(area) = painted_area
        {
            rules.note_paint(area, old_revision, self.revision);
        }
    }

    /// Brings all that depends on the document up to date, after that has changed.
    pub(super) fn invalidate(&mut self, changed: Changed) {
        self.revision = unique_number();
        if changed == Changed::Pixels {
            self.pixel_revision = self.revision;
            self.usage = OnceCell::new();
        }
        self.keep_position_within_document();
    }
}
