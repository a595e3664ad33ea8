//! Working a tool over several keys or mouse reports: placing a shape's points, and drawing
//! strokes with the pen down.

use super::{Gesture, PendingOperation, Shape, Tool};
use crate::editor::{Editor, Result, Side};
use crate::paint::effects::Ink;
use crate::paint::shapes::{self, Steps};
use crate::paint::{Patch, curves};
use crate::picture::Point;

impl Editor {
    pub fn is_pen_down(&self) -> bool {
        self.pending.gesture().is_some() && self.tool.is_freehand()
    }

    /// Lifts the pen, or gives up the pending shape. A floating piece stays.
    pub fn end_gesture(&mut self) {
        self.pending.take_gesture();
    }

    /// The points that a pending shape would have if the next were placed now.
    pub fn points_so_far(&self, gesture: &Gesture) -> Vec<Point> {
        let mut points = gesture.points.clone();
        points.push(self.aim());
        self.settings.snapped(self.tool, &points)
    }

    /// Places the tool's next point, and uses the tool if that was its last. A shape with any
    /// number of points ends when the same one is placed twice.
    pub fn place_point(&mut self, point: Point, side: Side) -> Result {
        let mut gesture = match self.pending.take_gesture() {
            Some(gesture) if !self.tool.is_freehand() => gesture,
            _ => Gesture { side, ..Gesture::default() },
        };
        let point_count = self.tool.point_count();
        let is_end_signal = point_count.is_none() && gesture.points.last() == Some(&point);
        if !is_end_signal {
            gesture.points.push(point);
        }
        let is_complete = is_end_signal || point_count == Some(gesture.points.len());
        if !is_complete {
            self.pending = PendingOperation::Gesture(gesture);
            return Ok(());
        }

        let tool = self.tool;
        let points = self.settings.snapped(tool, &gesture.points);
        let edits_before = self.page.edit_count();
        self.draw(tool, &points, gesture.side)?;
        if self.page.edit_count() != edits_before {
            let start = gesture.points[0];
            self.drawn_shape = Some(Shape { tool, start, points, side: gesture.side });
        }
        Ok(())
    }

    /// If a box or a lasso is still being drawn, ends it where it is shown, so that it becomes the
    /// selection.
    pub fn finish_selecting(&mut self) -> Result {
        // A lasso takes two rounds, since it ends when a point is placed twice.
        while matches!(self.tool, Tool::Select | Tool::Lasso) && self.pending.gesture().is_some() {
            self.place_point(self.page.bounds().clamp(self.aim()), Side::Foreground)?;
        }
        Ok(())
    }

    /// Adds the cursor to the lasso that the mouse is tracing, if it is tracing one.
    pub fn trace_lasso(&mut self) {
        if self.tool == Tool::Lasso
            && let Some(gesture) = self.pending.gesture_mut()
        {
            gesture.points.push(self.page.cursor());
            gesture.is_dragged = true;
        }
    }

    /// Starts a stroke at a point.
    pub fn lower_pen(&mut self, point: Point, side: Side) -> Result {
        self.settle_piece();
        self.pending = PendingOperation::Gesture(Gesture { side, ..Gesture::default() });
        self.extend_stroke(point)
    }

    /// Moves the cursor by keyboard, and paints on the way if the pen is down.
    pub fn move_to(&mut self, point: Point) -> Result {
        self.pointer = None;
        if !self.settings.effects.wrap {
            self.page.move_cursor(point);
            return self.extend_stroke(self.page.cursor());
        }

        // With wrap-around, the cursor comes back at the other edge. The earlier points of a
        // gesture jump as far as the cursor does, so that the shape stretches across the seam.
        self.extend_stroke(point)?;
        let wrapped = self.page.document().size().wrap(point);
        let jump = wrapped - point;
        if let Some(gesture) = self.pending.gesture_mut() {
            for earlier in gesture.points.iter_mut().chain(&mut gesture.tail) {
                *earlier = *earlier + jump;
            }
        }
        self.page.move_cursor(wrapped);
        Ok(())
    }

    /// Continues the stroke to a point, if the pen is down. The whole stroke is one undo step.
    /// If painting fails, the pen is lifted.
    pub fn extend_stroke(&mut self, to: Point) -> Result {
        if !self.tool.is_freehand() {
            return Ok(());
        }
        let Some(mut stroke) = self.pending.take_gesture() else { return Ok(()) };
        let from = stroke.points.last().copied().unwrap_or(to);

        if self.tool == Tool::Spray {
            let puff_center = self.settings.snapped(self.tool, &[to]);
            self.paint_in_stroke(&mut stroke, &puff_center)?;
        } else if self.is_pixel_perfect() {
            let reach = self.paint_context().painter(stroke.side).reach();
            for point in shapes::line(from, to, Steps::Nearest, reach) {
                self.add_pixel_perfect_point(&mut stroke, point)?;
            }
        } else {
            let ends = self.settings.snapped(self.tool, &[from, to]);
            self.paint_in_stroke(&mut stroke, &ends)?;
        }

        stroke.points.push(to);
        self.drawn_shape = Some(Shape {
            tool: self.tool,
            start: stroke.points[0],
            points: self.settings.snapped(self.tool, &stroke.points),
            side: stroke.side,
        });
        self.pending = PendingOperation::Gesture(stroke);
        Ok(())
    }

    /// Whether strokes drop their corners. That needs a plain line of single pixels.
    fn is_pixel_perfect(&self) -> bool {
        let settings = &self.settings;
        settings.pixel_perfect
            && settings.brush.is_single_pixel()
            && settings.effects.ink != Ink::Smear
            && !settings.snap
    }

    /// Paints one or two points as part of a stroke. Returns the pixels that it touched, as they
    /// were before.
    fn paint_in_stroke(&mut self, stroke: &mut Gesture, points: &[Point]) -> Result<Patch> {
        let context = self.paint_context().continuing_stroke(&stroke.covered);
        let patch = context.tool_patch(self.tool, points, stroke.side);
        // Giving both ends, even if they are one point, marks this as a stroke and not a dot.
        let ends = [points[0], points[points.len() - 1]];
        let explanation = self.explain_unseen_paint(self.tool, &ends, stroke.side, &patch);
        let before = Patch::capture(patch.region().clone(), self.page.bitmap());
        if self.settings.effects.ink != Ink::Plain {
            stroke.covered = stroke.covered.union(patch.region());
        }
        self.page.join_undo_step(&mut stroke.undo_step, |page| page.paint(patch))?;
        self.note_tool_use(self.tool, stroke.side, explanation);
        Ok(before)
    }

    /// Adds a pixel to a pixel-perfect stroke, and takes back the one before if it was a corner.
    fn add_pixel_perfect_point(&mut self, stroke: &mut Gesture, point: Point) -> Result {
        if stroke.tail.last() == Some(&point) {
            return Ok(());
        }
        if let [second_last, last] = stroke.tail[..] {
            if curves::is_doubled_corner(second_last, last, point) {
                self.take_back_last_pixel(stroke)?;
                stroke.tail = vec![second_last];
            } else {
                stroke.tail = vec![last];
            }
        }
        stroke.tail.push(point);
        stroke.replaced = self.paint_in_stroke(stroke, &[point])?;
        Ok(())
    }

    fn take_back_last_pixel(&mut self, stroke: &mut Gesture) -> Result {
        let replaced = std::mem::take(&mut stroke.replaced);
        let Some(area) = replaced.region().bounds() else { return Ok(()) };
        // Another command may have made the picture smaller since the pixel was painted.
        if self.page.bounds().contains(area.max) {
            self.page.join_undo_step(&mut stroke.undo_step, |page| page.paint(replaced))?;
        }
        Ok(())
    }
}
