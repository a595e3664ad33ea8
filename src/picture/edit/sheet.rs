//! Cutting a sprite sheet into frames.

use super::Planner;
use crate::picture::{Document, Frame, Metadata, Point, Rect, Size, SizeError, SliceShape, Stack};
use crate::task;

impl Planner<'_> {
    /// Replaces the document's single frame with a frame for each of `corners`.
    pub(super) fn cut_sheet(
        &mut self,
        frame_size: Size,
        corners: &[Point],
    ) -> Result<(), SizeError> {
        let document = self.document;
        Stack::check_limits(frame_size, corners.len(), document.layer_count())?;
        if frame_size == document.size() {
            return Ok(());
        }

        let frames = cut_frames(document, frame_size, corners);
        // The sheet had one frame, so each of its tags covered all of it.
        for tag in self.meta.tags.iter_mut() {
            tag.last = frames.len() - 1;
        }
        self.cut_slices(frame_size, &corners[..frames.len()])?;
        self.drop_sheet_metadata();

        let layers = document.stack.layers.clone();
        self.set_stack(Stack { layers, frames });
        Ok(())
    }

    /// Makes each slice show in the frames that it overlaps. Fails if that takes too many keys.
    fn cut_slices(&mut self, frame_size: Size, corners: &[Point]) -> Result<(), SizeError> {
        let mut key_count = 0;
        for slice in self.meta.slices.iter_mut() {
            task::cancel_point(corners.len());
            let on_sheet = slice.shape_at(0);
            let frame_areas = corners.iter().map(|&corner| Rect::at(corner, frame_size));
            slice.set_shapes(frame_areas.map(|area| shape_in_frame(on_sheet?, area)));

            key_count += slice.keys.len();
            Metadata::check_slice_key_count(key_count)?;
        }
        Ok(())
    }

    /// Drops the metadata that describes the sheet as a whole, and means nothing for its frames.
    fn drop_sheet_metadata(&mut self) {
        let warning = |what: &str| format!("Dropped the sheet's {what}, which frames cannot keep");
        if self.meta.origin.take().is_some() {
            self.warnings.push(warning("origin"));
        }
        if self.meta.tile_map.take().is_some() {
            self.warnings.push(warning("tile numbers"));
        }
        if self.meta.charset.take().is_some() {
            self.warnings.push(warning("character codes"));
        }
    }
}

/// Cuts a frame out of the sheet at each corner. Blank frames at the end are left out, since the
/// last row of a sheet is seldom full, but the first frame always stays.
fn cut_frames(document: &Document, frame_size: Size, corners: &[Point]) -> Vec<Frame> {
    let sheet = &document.stack.frames[0];
    let mut frames = Vec::with_capacity(corners.len());
    for &corner in corners {
        let bitmaps = sheet.cels.iter().map(|cel| cel.bitmap.window(corner, frame_size, 0));
        frames.push(Frame::new(bitmaps));
    }

    let clear = document.clear_index();
    let last_painted = frames.iter().rposition(|frame| !is_blank(frame, clear));
    frames.truncate(last_painted.unwrap_or(0) + 1);
    frames
}

fn is_blank(frame: &Frame, clear: u8) -> bool {
    let mut pixels = frame.cels.iter().flat_map(|cel| cel.bitmap.pixels());
    pixels.all(|&index| index == clear)
}

/// A shape on the sheet in the coordinates of the frame that is cut from `area`, or `None` if the
/// two do not overlap.
fn shape_in_frame(shape: SliceShape, area: Rect) -> Option<SliceShape> {
    let overlaps = shape.bounds.intersect(area).is_some();
    if overlaps { Some(shape.moved(-area.min)) } else { None }
}
