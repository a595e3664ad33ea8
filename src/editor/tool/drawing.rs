//! Choosing a tool, using it once all its points are known, and previewing it until then.

use super::{PaintContext, PendingOperation, Shape, Tool, check_brush_size, unseen_paint};
use crate::editor::{Editor, Result, Side, fail};
use crate::paint::shapes::{self, Steps};
use crate::paint::{Brush, Patch, Piece, Region, fill};
use crate::picture::{Point, Rect};

impl Editor {
    pub fn tool(&self) -> Tool {
        self.tool
    }

    /// Takes a tool. A pending shape carries over if the new tool takes the same points.
    pub fn set_tool(&mut self, tool: Tool) {
        let takes_same_points = tool.point_count() == self.tool.point_count()
            && tool.is_freehand() == self.tool.is_freehand();
        if !takes_same_points {
            self.end_gesture();
        }
        if tool == Tool::Picker && self.tool != Tool::Picker {
            self.settings.tool_before_picker = self.tool;
        }
        self.tool = tool;
    }

    /// What the user has begun and not finished.
    pub fn pending(&self) -> &PendingOperation {
        &self.pending
    }

    /// Gives up whatever is pending, and returns it. What a stroke has painted so far stays.
    pub fn cancel_pending(&mut self) -> PendingOperation {
        std::mem::take(&mut self.pending)
    }

    /// Has the canvas show text at the cursor while it is being typed.
    pub fn preview_text(&mut self, text: &str) {
        self.pending = PendingOperation::Typing(text.to_owned());
    }

    /// Where a pending shape or a floating piece is headed: the mouse, or else the cursor.
    pub fn aim(&self) -> Point {
        self.pointer.unwrap_or(self.page.cursor())
    }

    /// Makes patches for the current cel, with the settings and colours in hand.
    pub fn paint_context(&self) -> PaintContext<'_> {
        PaintContext::new(&self.page, &self.settings, &self.colors)
    }

    /// Takes the colour that shows at a point, or at the nearest one within the picture.
    pub fn pick(&mut self, point: Point, side: Side) {
        let index = self.page.shown_at(self.page.bounds().clamp(point));
        self.colors.choose(side, index);
    }

    /// Uses a tool with all its points, of which there must be at least one.
    pub fn draw(&mut self, tool: Tool, points: &[Point], side: Side) -> Result {
        let bounds = self.page.bounds();
        let first = points[0];
        let spanned_box = Rect::spanning(first, points[points.len() - 1]);
        match tool {
            Tool::Picker => {
                self.pick(first, side);
                if self.tool == Tool::Picker && self.policy.picks_once {
                    self.tool = self.settings.tool_before_picker;
                }
            }
            Tool::Select => self.page.select(Region::rect(spanned_box, bounds)),
            Tool::Lasso => self.page.select(shapes::filled_polygon(points, Steps::Nearest, bounds)),
            Tool::Wand => self.page.select(fill::connected(self.page.bitmap(), first)),
            Tool::Grab => self.grab_brush(&Region::rect(spanned_box, bounds))?,
            // Text is painted by its own command, once it has been typed.
            Tool::Text => {}
            _ => {
                let patch = self.paint_context().tool_patch(tool, points, side);
                let explanation = self.explain_unseen_paint(tool, points, side, &patch);
                self.page.paint(patch)?;
                self.note_tool_use(tool, side, explanation);
            }
        }
        Ok(())
    }

    /// Why the user will see nothing of a patch that is about to be painted, if that is so.
    pub(super) fn explain_unseen_paint(
        &self,
        tool: Tool,
        points: &[Point],
        side: Side,
        patch: &Patch,
    ) -> Option<String> {
        if !self.policy.gives_feedback {
            return None;
        }
        unseen_paint::explain(self.paint_context(), tool, points, side, patch)
    }

    /// Does what follows every use of a painting tool.
    pub(super) fn note_tool_use(&mut self, tool: Tool, side: Side, explanation: Option<String>) {
        // A count or a stroke uses the tool many times, and one explanation is enough.
        if let Some(explanation) = explanation
            && self.messages.is_empty()
        {
            self.say(explanation);
        }
        self.page.name_step(&tool.to_string().replace('-', " "));
        if tool == Tool::Spray {
            self.settings.spray.shake();
        }
        if side == Side::Foreground && tool != Tool::Eraser {
            self.colors.recent.note(self.colors.foreground);
        }
    }

    /// Takes the shape or stroke that was drawn since this was last called, for repeating it.
    pub fn take_drawn_shape(&mut self) -> Option<Shape> {
        self.drawn_shape.take()
    }

    /// Takes a region as the brush, without its pixels of the background colour.
    pub fn grab_brush(&mut self, region: &Region) -> Result {
        match Piece::cut_out(self.page.bitmap(), region, Some(self.colors.background)) {
            Some((piece, _)) if !piece.shape().is_empty() => self.set_brush_piece(piece),
            _ => fail("there is only the background colour to grab"),
        }
    }

    /// Takes a piece as the brush, and the pen to paint with it.
    pub fn set_brush_piece(&mut self, piece: Piece) -> Result {
        check_brush_size(piece.size())?;
        self.settings.brush = Brush::grabbed(piece);
        self.tool = Tool::Pen;
        self.end_gesture();
        Ok(())
    }

    /// What would be painted if the user went ahead now, as far as it is in view.
    pub fn preview(&self) -> Option<Patch> {
        let context = self.paint_context().clipped_to(self.preview_area()?);
        if self.sketch.is_some() {
            return self.sketch.clone();
        }
        match &self.pending {
            PendingOperation::Typing(text) => context.text_patch(text, self.page.cursor()).ok(),
            PendingOperation::Floating(floating) => {
                Some(self.page.with_tile_copies(self.floating_patch(floating, context)))
            }
            PendingOperation::Gesture(gesture) if !self.tool.is_freehand() => {
                Some(context.tool_patch(self.tool, &self.points_so_far(gesture), gesture.side))
            }
            PendingOperation::Nothing if self.shows_brush() => {
                let points = self.settings.snapped(self.tool, &[self.aim()]);
                Some(context.tool_patch(self.tool, &points, Side::Foreground))
            }
            _ => None,
        }
    }

    /// The part of the picture that a preview has to cover.
    fn preview_area(&self) -> Option<Rect> {
        // Wrapping, and the copies of linked tiles, bring paint that is out of view back into it.
        let shows_copies = self.page.linked_tiles.is_some() && self.pending.floating().is_some();
        if self.settings.effects.wrap || shows_copies {
            return Some(self.page.bounds());
        }
        self.page.view.visible_pixels().intersect(self.page.bounds())
    }

    /// Whether the canvas shows where the brush would land. For one pixel, the cursor does that.
    fn shows_brush(&self) -> bool {
        matches!(self.tool, Tool::Pen | Tool::Eraser)
            && !self.settings.brush.is_single_pixel()
            && !self.palette_panel.is_open()
    }
}
