//! Changes to the number and the order of frames.

use std::sync::Arc;

use super::Planner;
use crate::picture::part::shift;
use crate::picture::{
    Bitmap, Frame, FrameRuns, Metadata, Part, Point, Rect, Size, SizeError, Stack,
};
use crate::task;

#[derive(Clone, Copy, Debug)]
pub(crate) enum FrameEdit {
    /// A frame of one index, which lasts as long as the one before it.
    Add {
        after: usize,
        fill: u8,
    },
    /// The copy comes after the frame, and is linked with nothing.
    Duplicate(usize),
    /// Another must be left.
    Remove(usize),
    Move {
        from: usize,
        to: usize,
    },
}

impl FrameEdit {
    /// For each frame afterwards, which of the `count` before it is, or carries on from.
    fn sources(self, count: usize) -> Vec<usize> {
        let mut sources: Vec<usize> = (0..count).collect();
        match self {
            Self::Add { after, .. } | Self::Duplicate(after) => sources.insert(after, after),
            Self::Remove(frame) => _ = sources.remove(frame),
            Self::Move { from, to } => shift(&mut sources, from, to),
        }
        sources
    }
}

impl Planner<'_> {
    pub(super) fn reorder_frames(&mut self, edit: FrameEdit) -> Result<(), SizeError> {
        let (document, frames) = (self.document, &self.document.stack.frames);
        if let FrameEdit::Add { .. } | FrameEdit::Duplicate(_) = edit {
            Stack::check(document.size(), frames.len() + 1, document.layer_count())?;
        }
        self.parts.push(match edit {
            FrameEdit::Add { after, fill } => {
                let blank = Arc::new(Bitmap::new(document.size(), fill));
                let frame = Frame::new(vec![blank; document.layer_count()]);
                Part::Frame(
                    after + 1,
                    Some(Frame { milliseconds: frames[after].milliseconds, ..frame }),
                )
            }
            FrameEdit::Duplicate(frame) => {
                let mut copy = frames[frame].clone();
                for cel in &mut copy.cels {
                    cel.link = None;
                }
                Part::Frame(frame + 1, Some(copy))
            }
            FrameEdit::Remove(frame) => Part::Frame(frame, None),
            FrameEdit::Move { from, to } if from == to => return Ok(()),
            FrameEdit::Move { from, to } => Part::FrameMoved { from, to },
        });

        self.meta.tags.retain_mut(|tag| {
            task::cancel_point(1);
            let stays = tag.follow(&edit);
            if !stays {
                self.warnings.push(format!("Tag “{}” went with its last frame", tag.name));
            }
            stays
        });
        if self.meta.slices.is_empty() {
            return Ok(());
        }
        let runs: FrameRuns = edit.sources(frames.len()).into_iter().collect();
        let mut keys = 0;
        self.meta.slices.retain_mut(|slice| {
            task::cancel_point(slice.keys.len());
            let stays = slice.follow_frames(&runs);
            if !stays {
                self.warnings.push(format!("Slice “{}” went with its last frame", slice.name));
            }
            keys += slice.keys.len();
            stays
        });
        Metadata::check_slice_key_count(keys)
    }

    pub(super) fn cut(&mut self, cell: Size, corners: &[Point]) -> Result<(), SizeError> {
        let (document, sheet) = (self.document, &self.document.stack.frames[0]);
        Stack::check(cell, corners.len(), document.layer_count())?;
        if cell == document.size() {
            return Ok(());
        }

        let cut =
            |&corner| Frame::new(sheet.cels.iter().map(|cel| cel.bitmap.window(corner, cell, 0)));
        let mut frames: Vec<Frame> = corners.iter().map(cut).collect();
        // The last row of a sheet is seldom full.
        let is_painted = |frame: &Frame| {
            let mut pixels = frame.cels.iter().flat_map(|cel| cel.bitmap.pixels());
            pixels.any(|&index| index != document.clear_index())
        };
        frames.truncate(frames.iter().rposition(is_painted).map_or(1, |last| last + 1));

        let meta = &mut self.meta;
        for tag in meta.tags.iter_mut() {
            tag.last = frames.len() - 1;
        }
        let mut keys = 0;
        for slice in meta.slices.iter_mut() {
            task::cancel_point(frames.len());
            let shape = slice.shape_at(0);
            slice.set_shapes(corners[..frames.len()].iter().map(|&corner| {
                let here =
                    shape.filter(|shape| shape.bounds.intersect(Rect::at(corner, cell)).is_some());
                here.map(|shape| shape.moved(Point::default() - corner))
            }));
            keys += slice.keys.len();
            Metadata::check_slice_key_count(keys)?;
        }
        let of_the_sheet = [
            (meta.origin.take().is_some(), "origin"),
            (meta.level.take().is_some(), "tile numbers"),
            (meta.charset.take().is_some(), "character codes"),
        ];
        for (_, what) in of_the_sheet.into_iter().filter(|&(had, _)| had) {
            self.warnings.push(format!("The frames do not have the sheet's {what}"));
        }
        self.set_stack(Stack { layers: document.stack.layers.clone(), frames });
        Ok(())
    }
}
