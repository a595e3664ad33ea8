//! How keys and the mouse work a tool: placing points, and strokes with the pen down.

use super::{PendingOperation, Side, Tool};

use crate::editor::{Editor, Result};
use crate::paint::effects::Ink;
use crate::paint::shapes::{self, Steps};
use crate::paint::{Patch, Region, curves};
use crate::picture::{Point, Rect};

/// A stroke with the pen down, or a shape with some of its points placed.
#[derive(Clone, Debug, Default)]
pub struct Gesture {
    pub points: Vec<Point>,
    /// Whether the mouse is tracing a lasso, which ends with the drag.
    pub is_dragged: bool,
    pub(super) side: Side,
    /// The undo step that the stroke has painted so far.
    step: Option<u64>,
    covered: Region,
    /// For a pixel-perfect stroke: its last two pixels, and what the very last one replaced.
    tail: Vec<Point>,
    replaced: Patch,
}

/// A finished shape or stroke, which is repeated with `start` on the cursor.
#[derive(Clone, Debug)]
pub struct Shape {
    pub tool: Tool,
    pub start: Point,
    pub points: Vec<Point>,
    pub side: Side,
}

impl Editor {
    pub fn is_pen_down(&self) -> bool {
        self.pending.gesture().is_some() && self.tool.is_freehand()
    }

    /// The points as the tool takes them, after the grid and clean slopes have had their say.
    pub(super) fn adjusted(&self, points: &[Point]) -> Vec<Point> {
        let (kit, mut points) = (&self.tools, points.to_vec());
        if kit.snap && self.tool.is_boxed() {
            let rect = Rect::spanning(points[0], points[points.len() - 1]);
            return vec![kit.cell_of(rect.min), Rect::at(kit.cell_of(rect.max), kit.grid).max];
        }
        if kit.snap && !matches!(self.tool, Tool::Fill | Tool::Replace | Tool::Picker | Tool::Wand)
        {
            // A brush's corner goes on the cell's, so that tiles can be stamped.
            points.iter_mut().for_each(|point| *point = kit.cell_of(*point) + kit.brush.handle());
        }
        if kit.clean_slopes && (self.tool == Tool::Line || self.tool.points().is_none()) {
            (1..points.len()).for_each(|number| {
                points[number] = shapes::clean_end(points[number - 1], points[number])
            });
        }
        points
    }

    /// A shape's points if the next were placed now.
    pub fn points_so_far(&self, gesture: &Gesture) -> Vec<Point> {
        self.adjusted(&[&gesture.points[..], &[self.aim()]].concat())
    }

    /// Places the tool's next point, and paints if that was its last. A shape with any number
    /// of points ends when the same one is placed twice.
    pub fn place_point(&mut self, point: Point, side: Side) -> Result {
        let gesture = self.pending.take_gesture().filter(|_| !self.tool.is_freehand());
        let mut gesture = gesture.unwrap_or(Gesture { side, ..Gesture::default() });
        let repeated = self.tool.points().is_none() && gesture.points.last() == Some(&point);
        if !repeated {
            gesture.points.push(point);
        }
        if !repeated && self.tool.points() != Some(gesture.points.len()) {
            self.pending = PendingOperation::Gesture(gesture);
            return Ok(());
        }
        let (tool, points, edits) = (self.tool, self.adjusted(&gesture.points), self.page.edits());
        self.draw(tool, &points, gesture.side)?;
        if self.page.edits() != edits {
            self.drawn = Some(Shape { tool, start: gesture.points[0], points, side: gesture.side });
        }
        Ok(())
    }

    pub fn lower_pen(&mut self, point: Point, side: Side) -> Result {
        self.settle_piece();
        self.pending = PendingOperation::Gesture(Gesture { side, ..Gesture::default() });
        self.extend_gesture(point)
    }

    /// Moves the cursor. With wrap-around it comes back at the other edge, and a shape under
    /// way stretches across the seam.
    pub fn move_to(&mut self, point: Point) -> Result {
        self.pointer = None;
        if !self.tools.effects.wrap {
            self.page.move_cursor(point);
            return self.extend_gesture(self.page.cursor);
        }
        self.extend_gesture(point)?;
        let wrapped = self.page.document().size().wrap(point);
        if let Some(gesture) = self.pending.gesture_mut() {
            gesture
                .points
                .iter_mut()
                .chain(&mut gesture.tail)
                .for_each(|earlier| *earlier = *earlier + (wrapped - point));
        }
        self.page.move_cursor(wrapped);
        Ok(())
    }

    /// Continues the stroke to a point, if the pen is down. The whole stroke is one undo step.
    pub fn extend_gesture(&mut self, to: Point) -> Result {
        if !self.tool.is_freehand() {
            return Ok(());
        }
        let Some(mut stroke) = self.pending.take_gesture() else { return Ok(()) };
        let from = stroke.points.last().copied().unwrap_or(to);
        let ends = self.adjusted(&[from, to]);
        if self.tool == Tool::Spray {
            self.paint_in_stroke(&mut stroke, &ends[1..])?;
        } else if self.tools.pixel_perfect
            && self.tools.brush.is_dot()
            && self.tools.effects.ink != Ink::Smear
            && !self.tools.snap
        {
            let reach = self.painter(stroke.side).reach();
            shapes::line(from, to, Steps::Nearest, reach)
                .into_iter()
                .try_for_each(|point| self.add_pixel(&mut stroke, point))?;
        } else {
            self.paint_in_stroke(&mut stroke, &ends)?;
        }
        stroke.points.push(to);
        self.drawn = Some(Shape {
            tool: self.tool,
            start: stroke.points[0],
            points: self.adjusted(&stroke.points),
            side: stroke.side,
        });
        self.pending = PendingOperation::Gesture(stroke);
        Ok(())
    }

    /// Paints, and returns the pixels that it touched as they were before.
    fn paint_in_stroke(&mut self, stroke: &mut Gesture, points: &[Point]) -> Result<Patch> {
        let patch = self.patch(
            self.tool,
            points,
            stroke.side,
            self.page.bitmap().bounds(),
            &stroke.covered,
        );
        let remark =
            self.why_unseen(self.tool, &[points[0], points[points.len() - 1]], stroke.side, &patch);
        let before = Patch::capture(patch.region().clone(), self.page.bitmap());
        if self.tools.effects.ink != Ink::Plain {
            stroke.covered = stroke.covered.union(patch.region());
        }
        self.page.continuing(&mut stroke.step, |page| page.paint(patch))?;
        self.note_use(self.tool, stroke.side, remark);
        Ok(before)
    }

    /// Adds a pixel to a pixel-perfect stroke, and takes back the one before if it was a corner.
    fn add_pixel(&mut self, stroke: &mut Gesture, point: Point) -> Result {
        match stroke.tail[..] {
            [.., last] if last == point => return Ok(()),
            [before, last] if curves::is_corner(before, last, point) => {
                let replaced = std::mem::take(&mut stroke.replaced);
                // Another command may have changed the picture's size since.
                if replaced
                    .region()
                    .bounds()
                    .is_some_and(|area| self.page.bitmap().bounds().contains(area.max))
                {
                    self.page.continuing(&mut stroke.step, |page| page.paint(replaced))?;
                }
                stroke.tail.pop();
            }
            [_, _] => _ = stroke.tail.remove(0),
            _ => {}
        }
        stroke.tail.push(point);
        stroke.replaced = self.paint_in_stroke(stroke, &[point])?;
        Ok(())
    }
}
