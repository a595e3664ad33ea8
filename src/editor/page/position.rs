//! Where the user is in a page: the cel, the cursor, and the selected pixels and frames.
//! A cel or a point that is asked for ends up within the document.

use super::Page;
use crate::editor::view::Zoom;
use crate::paint::{Region, Selection};
use crate::picture::{CelIndex, FrameRange, Layer, Point, Tag};

impl Page {
    /// The current frame and layer.
    pub fn cel(&self) -> CelIndex {
        self.cel
    }

    /// The current frame, counted from 0.
    pub fn frame(&self) -> usize {
        self.cel.frame
    }

    /// The current layer, counted from 0 at the bottom.
    pub fn layer(&self) -> usize {
        self.cel.layer
    }

    pub fn current_layer(&self) -> &Layer {
        &self.document.stack.layers[self.cel.layer]
    }

    /// The tag that the current frame belongs to.
    pub fn current_tag(&self) -> Option<&Tag> {
        self.document.meta.tag_at(self.cel.frame)
    }

    pub fn go_to_frame(&mut self, frame: usize) {
        self.cel.frame = frame.min(self.document.frame_count() - 1);
    }

    pub fn go_to_layer(&mut self, layer: usize) {
        self.cel.layer = layer.min(self.document.layer_count() - 1);
    }

    pub fn go_to_cel(&mut self, cel: CelIndex) {
        self.go_to_frame(cel.frame);
        self.go_to_layer(cel.layer);
    }

    pub fn cursor(&self) -> Point {
        self.cursor
    }

    /// The index that shows at a point of the current frame, through all its layers.
    pub fn shown_at(&self, point: Point) -> u8 {
        self.document.visible_index_at(self.cel.frame, point)
    }

    /// Moves the cursor as far as the picture goes, and scrolls the view to keep it in sight.
    pub fn move_cursor(&mut self, to: Point) {
        self.place_cursor(to);
        self.view.follow(self.cursor);
    }

    /// Moves the cursor as far as the picture goes, without scrolling.
    pub fn place_cursor(&mut self, at: Point) {
        self.cursor = self.bounds().clamp(at);
    }

    /// Scrolls the view by so many terminal cells. The cursor goes along if it would leave the view.
    pub fn pan(&mut self, cells: Point) {
        let cursor = self.view.pan(cells, self.cursor);
        self.place_cursor(cursor);
    }

    /// Zooms around the cursor.
    pub fn set_zoom(&mut self, zoom: Zoom) {
        self.view.set_zoom(zoom, self.cursor);
    }

    /// The selected pixels. Without a selection, painting reaches everywhere.
    pub fn selection(&self) -> Option<&Selection> {
        self.selection.as_ref()
    }

    /// The region of the whole picture.
    pub fn whole_region(&self) -> Region {
        Region::rect(self.bounds(), self.bounds())
    }

    /// The selected pixels, or without a selection, all of them.
    pub fn selected_or_all(&self) -> Region {
        match &self.selection {
            Some(selection) => selection.region(),
            None => self.whole_region(),
        }
    }

    /// Selects a region, which must lie within the picture. An empty one deselects.
    pub fn select(&mut self, region: Region) {
        self.selection = if region.is_empty() { None } else { Some(Selection::from(&region)) };
    }

    /// Adds a region, which must lie within the picture, to the selection, or starts one with it.
    pub fn add_to_selection(&mut self, region: Region) {
        match &mut self.selection {
            Some(selection) => selection.add(&region),
            None => self.select(region),
        }
    }

    /// Takes a region out of the selection. Returns false, and changes nothing, if no pixel
    /// would be left.
    pub fn subtract_from_selection(&mut self, region: &Region) -> bool {
        match &mut self.selection {
            Some(selection) if !selection.is_within(region) => {
                selection.subtract(region);
                true
            }
            _ => false,
        }
    }

    pub fn deselect(&mut self) {
        self.selection = None;
    }

    /// The selected frames, if there are several.
    pub fn frame_selection(&self) -> Option<FrameRange> {
        self.frame_selection
    }

    /// The selected frames, or else the current one alone.
    pub fn selected_frames(&self) -> FrameRange {
        self.frame_selection.unwrap_or(FrameRange::new(self.cel.frame, self.cel.frame))
    }

    /// Selects frames, and goes to the nearest of them.
    pub fn select_frames(&mut self, range: FrameRange) {
        self.go_to_frame(self.cel.frame.clamp(range.first, range.last));
        let is_valid = range.first < range.last && range.last < self.document.frame_count();
        self.frame_selection = is_valid.then_some(range);
    }

    pub fn deselect_frames(&mut self) {
        self.frame_selection = None;
    }

    /// Brings the user's position back within a document whose shape may have changed.
    pub(super) fn keep_position_within_document(&mut self) {
        self.go_to_cel(self.cel);
        let frame_count = self.document.frame_count();
        if self.frame_selection.is_some_and(|range| range.last >= frame_count) {
            self.frame_selection = None;
        }
        if self.view.picture_size() != self.document.size() {
            self.place_cursor(self.cursor);
            self.selection = None;
            self.view.set_picture_size(self.document.size(), self.cursor);
        }
    }
}
