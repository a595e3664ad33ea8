//! Edits as values.
//!
//! [`Document::plan`] works out what an [`Edit`] does to the pixels and to everything that refers
//! to pixels, frames or indices, so that no command can forget one of them.

mod frames;
mod indices;
mod layers;
mod reshape;
mod sheet;

#[cfg(test)]
mod tests;

use std::ops::Range;

pub(crate) use frames::FrameEdit;
pub(crate) use indices::IndexMap;
pub(crate) use layers::LayerEdit;
pub(crate) use reshape::Geometry;

use super::{
    Aspect, Cel, CelIndex, Document, Metadata, Palette, Part, Point, Size, SizeError, Stack,
};

/// A change to a document.
pub(crate) enum Edit {
    /// Crops, extends, scales, flips, turns or scrolls the whole picture.
    Geometry(Geometry),
    /// Adds, removes or reorders frames.
    Frames(FrameEdit),
    /// Cuts a sheet of one frame into frames of this size, with these top left corners.
    Cut(Size, Vec<Point>),
    /// Adds, removes, reorders or changes layers.
    Layers(LayerEdit),
    /// Replaces the palette with one that has the colours at other indices.
    Indices {
        palette: Palette,
        map: Box<IndexMap>,
        /// The new pixels, or `None` if they simply follow the map.
        redrawn: Option<Stack>,
    },
    /// Prepares for painting on a cel, which is unlinked so that no other frame gets the paint.
    Paint(CelIndex),
    /// Prepares for painting on a cel and on all that are linked with it, which stay linked.
    PaintLinked,
    /// Replaces the pixels, while the frames and layers stay the same.
    Redraw(Stack),
    /// Makes each of these frames last so many milliseconds.
    Durations(Range<usize>, u32),
    /// Replaces the palette and the metadata, and leaves the pixels alone.
    Properties(Palette, Box<Metadata>),
}

/// What an edit would do to a document.
pub(crate) struct Plan {
    /// The parts to swap in, in this order. There are none if the edit changes nothing.
    pub parts: Vec<Part>,
    /// Side effects of the edit that the user should be told about.
    pub warnings: Vec<String>,
}

impl Document {
    /// Works out what an edit would do, without making it. Fails if it would go over a limit.
    pub(crate) fn plan(&self, edit: Edit) -> Result<Plan, SizeError> {
        // The paint itself follows later, so these change the pixels even if they have no parts.
        let is_paint = matches!(edit, Edit::Paint(_) | Edit::PaintLinked);

        let mut planner = Planner::new(self);
        let changed_aspects = planner.plan_edit(edit)?;
        if is_paint || planner.has_changes() {
            planner.drop_stale_metadata(changed_aspects);
        }
        Ok(planner.finish())
    }

    /// Makes an edit with no way to undo it, and returns its warnings.
    pub(crate) fn apply(&mut self, edit: Edit) -> Result<Vec<String>, SizeError> {
        let plan = self.plan(edit)?;
        for part in plan.parts {
            part.apply(self);
        }
        Ok(plan.warnings)
    }
}

/// Builds a [`Plan`]. The other files of this module each add the methods for one kind of edit.
struct Planner<'a> {
    /// The document as it is before the edit.
    document: &'a Document,
    /// The palette as it will be after the edit.
    palette: Palette,
    /// The metadata as it will be after the edit.
    meta: Metadata,
    /// The changes to frames, layers and cels so far.
    parts: Vec<Part>,
    warnings: Vec<String>,
}

impl<'a> Planner<'a> {
    fn new(document: &'a Document) -> Self {
        Self {
            document,
            palette: document.palette.clone(),
            meta: document.meta.clone(),
            parts: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Plans an edit, and returns the aspects of the document that such an edit changes.
    fn plan_edit(&mut self, edit: Edit) -> Result<&'static [Aspect], SizeError> {
        match edit {
            Edit::Geometry(geometry) => {
                self.reshape(geometry)?;
                Ok(&[Aspect::Geometry, Aspect::Pixels])
            }
            Edit::Frames(edit) => {
                self.edit_frames(edit)?;
                Ok(&[Aspect::Frames, Aspect::Pixels])
            }
            Edit::Cut(frame_size, corners) => {
                self.cut_sheet(frame_size, &corners)?;
                Ok(&[Aspect::Geometry, Aspect::Frames, Aspect::Pixels])
            }
            Edit::Layers(edit) => {
                self.edit_layers(edit)?;
                Ok(&[Aspect::Pixels])
            }
            Edit::Indices { palette, map, redrawn } => {
                self.reindex(palette, &map, redrawn);
                Ok(&[Aspect::Indices, Aspect::Colors])
            }
            Edit::Paint(cel) => {
                self.unlink(cel);
                Ok(&[Aspect::Pixels])
            }
            Edit::PaintLinked => Ok(&[Aspect::Pixels]),
            Edit::Redraw(stack) => {
                self.set_stack(stack);
                Ok(&[Aspect::Pixels])
            }
            Edit::Durations(frames, milliseconds) => {
                self.set_durations(frames, milliseconds);
                Ok(&[])
            }
            Edit::Properties(palette, meta) => {
                self.palette = palette;
                self.meta = *meta;
                if self.has_new_palette() { Ok(&[Aspect::Colors]) } else { Ok(&[]) }
            }
        }
    }

    fn has_new_palette(&self) -> bool {
        self.palette != self.document.palette
    }

    fn has_new_properties(&self) -> bool {
        self.has_new_palette() || self.meta != self.document.meta
    }

    fn has_changes(&self) -> bool {
        !self.parts.is_empty() || self.has_new_properties()
    }

    /// Drops the metadata that is no longer true once these aspects have changed.
    fn drop_stale_metadata(&mut self, changed: &[Aspect]) {
        self.meta.opaque_chunks.drop_stale(changed, &mut self.warnings);
        if changed.contains(&Aspect::Pixels) {
            self.meta.is_swatches = false;
        }
    }

    fn finish(mut self) -> Plan {
        if self.has_new_properties() {
            self.parts.push(Part::Properties(self.palette, Box::new(self.meta)));
        }
        Plan { parts: self.parts, warnings: self.warnings }
    }

    /// Replaces all frames and layers, unless the new ones are the same.
    fn set_stack(&mut self, stack: Stack) {
        if stack != self.document.stack {
            self.parts.push(Part::Stack(stack));
        }
    }

    fn set_durations(&mut self, frames: Range<usize>, milliseconds: u32) {
        let old_frames = &self.document.stack.frames[frames.clone()];
        if old_frames.iter().any(|frame| frame.milliseconds != milliseconds) {
            let durations = vec![milliseconds; frames.len()];
            self.parts.push(Part::Durations(frames.start, durations));
        }
    }

    /// Takes a cel out of its link, so that paint on it stays in its own frame.
    fn unlink(&mut self, cel: CelIndex) {
        let stack = &self.document.stack;
        let is_linked = stack.linked_with(cel).next().is_some();
        if !is_linked {
            return;
        }

        let unlinked = Cel { link: None, ..stack[cel].clone() };
        self.parts.push(Part::Cel(cel, unlinked));

        let frame_number = cel.frame + 1;
        let layer_name = &stack.layers[cel.layer].name;
        self.warnings.push(format!(
            "Frame {frame_number} of layer “{layer_name}” is no longer linked with other frames"
        ));
    }
}
