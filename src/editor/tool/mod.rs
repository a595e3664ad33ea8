//! The tools, and how keys and the mouse work them.
//!
//! A tool is given points. [`PaintContext`] turns those into a patch, with the brush and the
//! effects, and the same patch serves as the preview and as the paint.

mod clipboard;
mod drawing;
mod floating;
mod gesture;
mod paint_context;
mod pending;
pub mod readout;
mod reshape;
mod settings;
mod unseen_paint;

use strum::{Display, EnumString, VariantNames};

pub use clipboard::Clipboard;
pub use paint_context::PaintContext;
pub use pending::{Floating, Gesture, PendingOperation};
pub use reshape::OutlineStyle;
pub use settings::{ToolSettings, check_brush_size};

use super::Side;
use crate::picture::Point;

/// A way to paint or select. Commands and recovery files name it in kebab case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Tool {
    Pen,
    Eraser,
    Spray,
    Line,
    Rect,
    FilledRect,
    Ellipse,
    FilledEllipse,
    Circle,
    FilledCircle,
    Polyline,
    Polygon,
    FilledPolygon,
    Curve,
    /// Floods a connected area of one colour.
    Fill,
    /// Paints over every pixel of one colour.
    Replace,
    Gradient,
    RadialGradient,
    Text,
    /// Takes the colour of a pixel.
    Picker,
    /// Selects a rectangle.
    Select,
    /// Selects the area within a line.
    Lasso,
    /// Selects a connected area of one colour.
    Wand,
    /// Takes a rectangle as the brush.
    Grab,
}

impl Tool {
    /// Whether placing the tool's points puts paint on the picture.
    pub fn paints(self) -> bool {
        !matches!(
            self,
            Self::Text | Self::Picker | Self::Select | Self::Lasso | Self::Wand | Self::Grab
        )
    }

    /// Whether the tool paints as the cursor moves.
    pub fn is_freehand(self) -> bool {
        matches!(self, Self::Pen | Self::Eraser | Self::Spray)
    }

    /// How many points the user places, or `None` if that goes on until they finish.
    pub fn point_count(self) -> Option<usize> {
        match self {
            Self::Pen
            | Self::Eraser
            | Self::Spray
            | Self::Fill
            | Self::Replace
            | Self::Text
            | Self::Picker
            | Self::Wand => Some(1),
            Self::Polyline | Self::Polygon | Self::FilledPolygon | Self::Lasso => None,
            Self::Curve => Some(4),
            _ => Some(2),
        }
    }

    /// Whether the tool's two points are opposite corners of a box.
    fn spans_box(self) -> bool {
        matches!(
            self,
            Self::Rect
                | Self::FilledRect
                | Self::Ellipse
                | Self::FilledEllipse
                | Self::Select
                | Self::Grab
        )
    }
}

/// A finished shape or stroke, which `repeat` can draw again elsewhere.
#[derive(Clone, Debug)]
pub struct Shape {
    pub tool: Tool,
    /// Where the cursor was when the shape began. In a repeat, this point goes on the cursor.
    pub start: Point,
    pub points: Vec<Point>,
    pub side: Side,
}
