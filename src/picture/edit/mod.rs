//! Edits as values. [`Document::plan`] applies each to the pixels and to everything that points
//! at pixels, frames or indices, so that no command can forget one of them.

mod frames;
mod indices;
mod layers;
mod reshape;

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

pub(crate) enum Edit {
    Geometry(Geometry),
    Frames(FrameEdit),
    /// Cuts a sheet of one frame into frames of this size, at these corners.
    Cut(Size, Vec<Point>),
    Layers(LayerEdit),
    Indices {
        palette: Palette,
        map: Box<IndexMap>,
        /// The pixels, if they do not simply follow the map.
        redrawn: Option<Stack>,
    },
    /// What has to happen before a cel is painted on.
    Paint(CelIndex),
    /// The same, where all that are linked with it get the paint too.
    PaintLinked,
    /// New pixels in the same frames and layers.
    Redraw(Stack),
    Durations(Range<usize>, u32),
    Properties(Palette, Box<Metadata>),
}

/// The parts that an edit replaces, and what the user should know. No parts mean no change.
pub(crate) struct Plan {
    pub parts: Vec<Part>,
    pub warnings: Vec<String>,
}

/// A plan in the making.
struct Planner<'a> {
    document: &'a Document,
    palette: Palette,
    meta: Metadata,
    parts: Vec<Part>,
    warnings: Vec<String>,
}

impl Document {
    /// Works out an edit, unless it would go over a limit.
    pub(crate) fn plan(&self, edit: Edit) -> Result<Plan, SizeError> {
        use Aspect::{Colors, Frames, Indices, Pixels};
        let (palette, meta) = (self.palette.clone(), self.meta.clone());
        let mut planner =
            Planner { document: self, palette, meta, parts: Vec::new(), warnings: Vec::new() };
        let is_paint = matches!(edit, Edit::Paint(_) | Edit::PaintLinked);
        let changed: &[Aspect] = match edit {
            Edit::Geometry(geometry) => {
                planner.reshape(geometry)?;
                &[Aspect::Geometry, Pixels]
            }
            Edit::Frames(edit) => {
                planner.reorder_frames(edit)?;
                &[Frames, Pixels]
            }
            Edit::Cut(cell, corners) => {
                planner.cut(cell, &corners)?;
                &[Aspect::Geometry, Frames, Pixels]
            }
            Edit::Layers(edit) => {
                planner.edit_layers(edit)?;
                &[Pixels]
            }
            Edit::Indices { palette, map, redrawn } => {
                planner.reindex(palette, &map, redrawn);
                &[Indices, Colors]
            }
            Edit::Paint(place) => {
                planner.unlink(place);
                &[Pixels]
            }
            Edit::PaintLinked => &[Pixels],
            Edit::Redraw(stack) => {
                planner.set_stack(stack);
                &[Pixels]
            }
            Edit::Durations(frames, milliseconds) => {
                if self.stack.frames[frames.clone()]
                    .iter()
                    .any(|frame| frame.milliseconds != milliseconds)
                {
                    planner
                        .parts
                        .push(Part::Durations(frames.start, vec![milliseconds; frames.len()]));
                }
                &[]
            }
            Edit::Properties(palette, meta) => {
                (planner.palette, planner.meta) = (palette, *meta);
                if planner.palette == self.palette { &[] } else { &[Colors] }
            }
        };
        if is_paint || !planner.parts.is_empty() || planner.has_new_properties() {
            planner.meta.kept.drop_stale(changed, &mut planner.warnings);
            planner.meta.is_swatches &= !changed.contains(&Pixels);
        }
        if planner.has_new_properties() {
            planner.parts.push(Part::Properties(planner.palette, Box::new(planner.meta)));
        }
        Ok(Plan { parts: planner.parts, warnings: planner.warnings })
    }

    /// Makes an edit for good, and returns its warnings.
    pub(crate) fn apply(&mut self, edit: Edit) -> Result<Vec<String>, SizeError> {
        let Plan { parts, warnings } = self.plan(edit)?;
        for mut part in parts {
            part.swap(self);
        }
        Ok(warnings)
    }
}

impl Planner<'_> {
    fn has_new_properties(&self) -> bool {
        self.palette != self.document.palette || self.meta != self.document.meta
    }

    fn set_stack(&mut self, stack: Stack) {
        if stack != self.document.stack {
            self.parts.push(Part::Stack(stack));
        }
    }

    /// Makes a cel one of its own, so that paint stays in its frame.
    fn unlink(&mut self, place: CelIndex) {
        let stack = &self.document.stack;
        if stack.linked_with(place).next().is_some() {
            self.parts.push(Part::Cel(place, Cel { link: None, ..stack[place].clone() }));
            self.warnings.push(format!(
                "Frame {} of layer “{}” is no longer linked with other frames",
                place.frame + 1,
                stack.layers[place.layer].name
            ));
        }
    }
}
