//! The tools, and the gestures by which keys and the mouse work them.

use strum::{Display, EnumString, VariantNames};

use super::script::keywords;
use super::{Editor, Result};
use crate::paint::{Patch, Region, fill, shapes};
use crate::picture::{Point, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Tool {
    Pen,
    Eraser,
    Line,
    Rect,
    FilledRect,
    Ellipse,
    FilledEllipse,
    Fill,
    Picker,
}

/// Which of the two colours to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Side {
    #[default]
    Foreground,
    Background,
}

keywords!(Tool, Side);

impl Tool {
    /// Whether the tool paints as the cursor moves.
    pub fn is_freehand(self) -> bool {
        matches!(self, Self::Pen | Self::Eraser)
    }

    /// How many points the user places.
    pub fn points(self) -> usize {
        match self {
            Self::Pen | Self::Eraser | Self::Fill | Self::Picker => 1,
            _ => 2,
        }
    }
}

/// A stroke with the pen down, or a shape with some of its points placed.
#[derive(Clone, Debug)]
pub struct Gesture {
    pub points: Vec<Point>,
    side: Side,
    /// The undo step that the stroke has painted so far.
    step: Option<u64>,
}

impl Editor {
    pub fn choose(&mut self, side: Side, index: u8) {
        match side {
            Side::Foreground => (self.foreground, self.mixer.anchor) = (index, None),
            Side::Background => self.background = index,
        }
    }

    pub fn is_pen_down(&self) -> bool {
        self.gesture.is_some() && self.tool.is_freehand()
    }

    fn patch(&self, tool: Tool, points: &[Point], side: Side, clip: Rect) -> Patch {
        let (first, last) = (points[0], points[points.len() - 1]);
        let rect = Rect::spanning(first, last);
        let region = match tool {
            Tool::Pen | Tool::Eraser | Tool::Line => {
                shapes::polyline(points, clip).into_iter().collect()
            }
            Tool::Rect => shapes::rect_outline(rect, clip).into_iter().collect(),
            Tool::FilledRect => Region::rect(rect, clip),
            Tool::Ellipse | Tool::FilledEllipse => {
                shapes::ellipse(rect, tool == Tool::FilledEllipse, clip)
            }
            Tool::Fill => fill::connected(self.page.bitmap(), first),
            Tool::Picker => Region::default(),
        };
        Patch::solid(
            region,
            if side == Side::Background || tool == Tool::Eraser {
                self.background
            } else {
                self.foreground
            },
        )
    }

    /// Uses a tool with all its points.
    pub fn draw(&mut self, tool: Tool, points: &[Point], side: Side) -> Result {
        if tool == Tool::Picker {
            self.choose(side, self.page.index_at_cursor());
        }
        self.page.paint(self.patch(tool, points, side, self.page.bitmap().bounds()))
    }

    /// What finishing the gesture at the cursor would paint, as far as it is in view.
    pub fn preview(&self) -> Option<Patch> {
        let gesture = self.gesture.as_ref().filter(|_| !self.tool.is_freehand())?;
        let clip = self.page.view.visible().intersect(self.page.bitmap().bounds())?;
        Some(self.patch(
            self.tool,
            &[&gesture.points[..], &[self.page.cursor]].concat(),
            gesture.side,
            clip,
        ))
    }

    /// Places the tool's next point, and paints if that was its last.
    pub fn place_point(&mut self, point: Point, side: Side) -> Result {
        let mut gesture = self
            .gesture
            .take()
            .filter(|_| !self.tool.is_freehand())
            .unwrap_or(Gesture { points: Vec::new(), side, step: None });
        gesture.points.push(point);
        if gesture.points.len() < self.tool.points() {
            self.gesture = Some(gesture);
            return Ok(());
        }
        self.draw(self.tool, &gesture.points, gesture.side)
    }

    pub fn lower_pen(&mut self, point: Point, side: Side) -> Result {
        self.gesture = Some(Gesture { points: vec![point], side, step: None });
        self.extend_gesture(point)
    }

    pub fn move_to(&mut self, point: Point) -> Result {
        self.page.move_cursor(point);
        self.extend_gesture(self.page.cursor)
    }

    /// Continues the stroke to a point, if the pen is down. The whole stroke is one undo step.
    pub fn extend_gesture(&mut self, to: Point) -> Result {
        let Some(mut stroke) = self.gesture.take_if(|_| self.tool.is_freehand()) else {
            return Ok(());
        };
        let patch = self.patch(
            self.tool,
            &[stroke.points[0], to],
            stroke.side,
            self.page.bitmap().bounds(),
        );
        self.page.continuing(&mut stroke.step, |page| page.paint(patch))?;
        self.gesture = Some(Gesture { points: vec![to], ..stroke });
        Ok(())
    }
}
