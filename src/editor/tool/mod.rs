//! The tools: what each paints, given its points.

mod floating;
mod gesture;
mod kit;
mod pieces;
mod readout;
mod reshape;
mod underway;

use strum::{Display, EnumString, VariantNames};

pub use floating::Floating;
pub use gesture::{Gesture, Shape};
pub use kit::ToolSettings;
pub use pieces::{Clipboard, check_brush_size};
pub use underway::PendingOperation;

use super::{Editor, Result};
use crate::paint::shapes::{self, Steps};
use crate::paint::{Gradient, Mark, Painter, Patch, Region, Selection, curves, fill};
use crate::picture::{ColorRange, Point, Rect};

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
    Fill,
    Replace,
    Gradient,
    RadialGradient,
    Text,
    Picker,
    Select,
    Lasso,
    Wand,
    Grab,
}

/// Which of the two colours to use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Side {
    #[default]
    Foreground,
    Background,
}

impl Tool {
    /// For the command table, which is a constant. A test keeps it in step with the variants.
    pub const NAMES: &str = "pen|eraser|spray|line|rect|filled-rect|ellipse|filled-ellipse|circle|filled-circle|polyline|polygon|\
                             filled-polygon|curve|fill|replace|gradient|radial-gradient|text|picker|select|lasso|wand|grab";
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

    /// How many points the user places; none if that goes on until they finish.
    pub fn points(self) -> Option<usize> {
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

    /// Whether its two points are a box's corners.
    fn is_boxed(self) -> bool {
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

static NOTHING: std::sync::LazyLock<Region> = std::sync::LazyLock::new(Region::default);

impl Editor {
    pub fn choose(&mut self, side: Side, index: u8) {
        match side {
            Side::Foreground => (self.colors.foreground, self.palette_panel.anchor) = (index, None),
            Side::Background => self.colors.background = index,
        }
    }

    /// Takes the colour that shows at a point.
    pub fn pick(&mut self, point: Point, side: Side) {
        let point = self.page.bitmap().bounds().clamp(point);
        self.choose(side, self.page.document().shown_at(self.page.cel.frame, point));
    }

    /// Where an unfinished shape or a floating piece is headed: the mouse, or else the cursor.
    pub fn aim(&self) -> Point {
        self.pointer.unwrap_or(self.page.cursor)
    }

    /// A painter for the current bitmap, with the brush, the effects and the selection.
    pub fn painter(&self, side: Side) -> Painter<'_> {
        let (document, bitmap) = (self.page.document(), self.page.bitmap());
        Painter {
            bitmap,
            palette: document.palette(),
            transparent: document.see_through(),
            brush: &self.tools.brush,
            effects: &self.tools.effects,
            color: if side == Side::Background {
                self.colors.background
            } else {
                self.colors.foreground
            },
            erasing: side == Side::Background,
            clip: bitmap.bounds(),
            selection: self.page.selection.as_ref(),
            motion: (Point::default(), Point::new(1, 0)),
            covered: &NOTHING,
        }
    }

    /// What a tool touches within `reach`. There is at least one point.
    fn mark(&self, tool: Tool, points: &[Point], reach: Rect) -> Mark<'static> {
        let (bitmap, first, last) = (self.page.bitmap(), points[0], points[points.len() - 1]);
        let steps = if self.tools.clean_slopes && !tool.is_freehand() {
            Steps::Even
        } else {
            Steps::Nearest
        };
        let rect = if tool.is_boxed() {
            Rect::spanning(first, last)
        } else {
            shapes::circle_box(first, last)
        };
        match tool {
            Tool::Pen | Tool::Eraser if self.tools.snap => Mark::Path(points.to_vec()),
            Tool::Pen | Tool::Eraser | Tool::Line | Tool::Polyline => {
                Mark::Path(shapes::polyline(points, steps, reach))
            }
            Tool::Spray => Mark::Path(
                points.iter().flat_map(|&point| self.tools.spray.scatter(point)).collect(),
            ),
            Tool::Polygon => {
                Mark::Path(shapes::polyline(&[points, &[first]].concat(), steps, reach))
            }
            Tool::FilledPolygon => Mark::Area(shapes::filled_polygon(points, steps, reach)),
            Tool::Rect => Mark::Path(shapes::rect_outline(rect, reach)),
            Tool::FilledRect => Mark::Area(Region::rect(rect, reach)),
            Tool::Ellipse | Tool::Circle => {
                Mark::Path(shapes::ellipse(rect, false, reach).points().collect())
            }
            Tool::FilledEllipse | Tool::FilledCircle => {
                Mark::Area(shapes::ellipse(rect, true, reach))
            }
            // The ends are placed first, and then the two points that bend it.
            Tool::Curve => match *points {
                [start, end, bend, ..] => {
                    Mark::Path(curves::bezier([start, bend, last, end], reach))
                }
                _ => Mark::Path(shapes::line(first, last, Steps::Nearest, reach)),
            },
            Tool::Fill => Mark::Area(fill::connected(bitmap, first)),
            Tool::Replace => Mark::Area(
                bitmap
                    .get(first)
                    .map(|index| fill::matching(bitmap, ColorRange::new(index, index)))
                    .unwrap_or_default(),
            ),
            Tool::Gradient | Tool::RadialGradient => {
                let colors = (
                    self.palette_panel.anchor.unwrap_or(self.colors.background),
                    self.colors.foreground,
                );
                self.gradient(
                    Gradient {
                        from: first,
                        to: last,
                        colors,
                        radial: tool == Tool::RadialGradient,
                        dithered: self.tools.dithered,
                    },
                    reach,
                )
            }
            Tool::Text | Tool::Picker | Tool::Select | Tool::Lasso | Tool::Wand | Tool::Grab => {
                Mark::Area(Region::default())
            }
        }
    }

    /// A gradient over the selection, or else over the area of one colour where it starts.
    pub fn gradient(&self, gradient: Gradient, reach: Rect) -> Mark<'static> {
        let bitmap = self.page.bitmap();
        let area = self
            .page
            .selection
            .as_ref()
            .map(Selection::region)
            .unwrap_or_else(|| fill::connected(bitmap, bitmap.bounds().clamp(gradient.from)));
        Mark::Gradient(area.intersection(&Region::rect(reach, bitmap.bounds())), gradient)
    }

    fn patch(
        &self,
        tool: Tool,
        points: &[Point],
        side: Side,
        clip: Rect,
        covered: &Region,
    ) -> Patch {
        let mut painter = Painter {
            clip,
            covered,
            ..self.painter(if tool == Tool::Eraser { Side::Background } else { side })
        };
        if let [first, .., last] = *points {
            painter.motion = (first, last);
        }
        painter.paint(&self.mark(tool, points, painter.reach()))
    }

    /// Uses a tool with all its points.
    pub fn draw(&mut self, tool: Tool, points: &[Point], side: Side) -> Result {
        let bounds = self.page.bitmap().bounds();
        let boxed = || Region::rect(Rect::spanning(points[0], points[points.len() - 1]), bounds);
        match tool {
            Tool::Picker => {
                self.pick(points[0], side);
                if self.tool == Tool::Picker && self.interactive {
                    self.tool = self.tools.before_picker;
                }
            }
            Tool::Select => self.page.select(boxed()),
            Tool::Lasso => self.page.select(shapes::filled_polygon(points, Steps::Nearest, bounds)),
            Tool::Wand => self.page.select(fill::connected(self.page.bitmap(), points[0])),
            Tool::Grab => self.grab(&boxed())?,
            Tool::Text => {}
            _ => {
                let patch = self.patch(tool, points, side, bounds, &NOTHING);
                let remark = self.why_unseen(tool, points, side, &patch);
                self.page.paint(patch)?;
                self.note_use(tool, side, remark);
            }
        }
        Ok(())
    }

    fn note_use(&mut self, tool: Tool, side: Side, remark: Option<String>) {
        if let Some(remark) = remark.filter(|_| self.messages.is_empty()) {
            self.say(remark);
        }
        self.page.name_step(&tool.to_string().replace('-', " "));
        if tool == Tool::Spray {
            self.tools.spray.shake();
        }
        if side == Side::Foreground && tool != Tool::Eraser {
            self.colors.recent.note(self.colors.foreground);
        }
    }

    /// What would be painted if the user went ahead at the cursor, as far as it is in view.
    pub fn preview(&self) -> Option<Patch> {
        let bounds = self.page.bitmap().bounds();
        // Wrapping, and the copies of linked tiles, bring paint that is out of view back into it.
        let shows_copies = self.page.linked_tiles.is_some() && self.pending.floating().is_some();
        let clip = if self.tools.effects.wrap || shows_copies {
            bounds
        } else {
            self.page.view.visible().intersect(bounds)?
        };
        if self.sketch.is_some() {
            return self.sketch.clone();
        }
        match &self.pending {
            PendingOperation::Typing(text) => self.text_patch(text, self.page.cursor, clip).ok(),
            PendingOperation::Floating(floating) => {
                Some(self.page.with_tile_copies(self.floating_patch(floating, clip)))
            }
            PendingOperation::Gesture(gesture) if !self.tool.is_freehand() => Some(self.patch(
                self.tool,
                &self.points_so_far(gesture),
                gesture.side,
                clip,
                &NOTHING,
            )),
            // A brush of some size shows where it would land.
            PendingOperation::Nothing
                if !self.tools.brush.is_dot()
                    && !self.palette_panel.is_open()
                    && matches!(self.tool, Tool::Pen | Tool::Eraser) =>
            {
                Some(self.patch(
                    self.tool,
                    &self.adjusted(&[self.aim()]),
                    Side::Foreground,
                    clip,
                    &NOTHING,
                ))
            }
            _ => None,
        }
    }
}
