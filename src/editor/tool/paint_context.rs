//! Working out what a tool, a piece or some text would paint, without changing anything.

use std::sync::LazyLock;

use super::{Tool, ToolSettings};
use crate::editor::{Colors, Page, Result, Side};
use crate::paint::shapes::{self, Steps};
use crate::paint::{Effects, Gradient, Mark, Painter, Patch, Piece, Region, curves, fill};
use crate::picture::{ColorRange, Point, Rect};

static EMPTY_REGION: LazyLock<Region> = LazyLock::new(Region::default);

/// All that decides what paint looks like: the page, the tool settings and the colours in hand.
#[derive(Clone, Copy)]
pub struct PaintContext<'a> {
    pub(super) page: &'a Page,
    pub(super) settings: &'a ToolSettings,
    pub(super) colors: &'a Colors,
    /// Patches hold no pixels outside this rectangle.
    clip: Rect,
    /// The pixels that the current stroke has touched already.
    covered: &'a Region,
}

impl<'a> PaintContext<'a> {
    pub(super) fn new(page: &'a Page, settings: &'a ToolSettings, colors: &'a Colors) -> Self {
        Self { page, settings, colors, clip: page.bounds(), covered: &EMPTY_REGION }
    }

    /// Limits patches to a rectangle, so that a preview costs only as much as is in view.
    pub(super) fn clipped_to(self, clip: Rect) -> Self {
        Self { clip, ..self }
    }

    /// Carries on a stroke that has touched the `covered` pixels.
    pub(super) fn continuing_stroke(self, covered: &'a Region) -> Self {
        Self { covered, ..self }
    }

    /// A painter for the current cel, with the brush, the effects and the selection.
    pub fn painter(self, side: Side) -> Painter<'a> {
        let document = self.page.document();
        Painter {
            bitmap: self.page.bitmap(),
            palette: document.palette(),
            transparent: document.see_through_index(),
            brush: &self.settings.brush,
            effects: &self.settings.effects,
            color: self.colors.get(side),
            erasing: side == Side::Background,
            clip: self.clip,
            selection: self.page.selection(),
            // Smearing needs a direction, so paint without motion counts as moving right.
            stroke_start: Point::default(),
            stroke_end: Point::new(1, 0),
            covered: self.covered,
        }
    }

    /// What a tool paints, given all its points.
    pub(super) fn tool_patch(self, tool: Tool, points: &[Point], side: Side) -> Patch {
        let side = if tool == Tool::Eraser { Side::Background } else { side };
        let mut painter = self.painter(side);
        if let [first, .., last] = *points {
            painter.stroke_start = first;
            painter.stroke_end = last;
        }
        painter.paint(&self.tool_mark(tool, points, painter.reach()))
    }

    /// What a tool touches within `reach`, before the brush and the effects. There must be at
    /// least one point.
    pub(super) fn tool_mark(self, tool: Tool, points: &[Point], reach: Rect) -> Mark<'static> {
        let bitmap = self.page.bitmap();
        let first = points[0];
        let last = points[points.len() - 1];
        let has_clean_slopes = self.settings.clean_slopes && !tool.is_freehand();
        let steps = if has_clean_slopes { Steps::Even } else { Steps::Nearest };
        let rect = if tool.spans_box() {
            Rect::spanning(first, last)
        } else {
            shapes::circle_box(first, last)
        };

        match tool {
            // On the grid the brush is stamped in each cell, with no line in between.
            Tool::Pen | Tool::Eraser if self.settings.snap => Mark::Path(points.to_vec()),
            Tool::Pen | Tool::Eraser | Tool::Line | Tool::Polyline => {
                Mark::Path(shapes::polyline(points, steps, reach))
            }
            Tool::Spray => {
                let drops = points.iter().flat_map(|&point| self.settings.spray.scatter(point));
                Mark::Path(drops.collect())
            }
            Tool::Polygon => {
                let mut closed = points.to_vec();
                closed.push(first);
                Mark::Path(shapes::polyline(&closed, steps, reach))
            }
            Tool::FilledPolygon => Mark::Area(shapes::filled_polygon(points, steps, reach)),
            Tool::Rect => Mark::Path(shapes::rect_outline(rect, reach)),
            Tool::FilledRect => Mark::Area(Region::rect(rect, reach)),
            Tool::Ellipse | Tool::Circle => {
                Mark::Path(shapes::ellipse_outline(rect, reach).points().collect())
            }
            Tool::FilledEllipse | Tool::FilledCircle => {
                Mark::Area(shapes::filled_ellipse(rect, reach))
            }
            // The ends are placed first, and then the two points that bend the curve.
            Tool::Curve => match *points {
                [start, end, first_bend, ..] => {
                    Mark::Path(curves::bezier([start, first_bend, last, end], reach))
                }
                _ => Mark::Path(shapes::line(first, last, Steps::Nearest, reach)),
            },
            Tool::Fill => Mark::Area(fill::connected(bitmap, first)),
            Tool::Replace => match bitmap.get(first) {
                Some(index) => Mark::Area(fill::matching(bitmap, ColorRange::new(index, index))),
                None => Mark::Area(Region::default()),
            },
            Tool::Gradient | Tool::RadialGradient => {
                // It runs along the selected range, or else from the background to the foreground.
                let first_color = self.colors.range_anchor.unwrap_or(self.colors.background);
                let gradient = Gradient {
                    from: first,
                    to: last,
                    first_color,
                    last_color: self.colors.foreground,
                    radial: tool == Tool::RadialGradient,
                    dithered: self.settings.dither_gradients,
                };
                self.gradient_mark(gradient, reach)
            }
            Tool::Text | Tool::Picker | Tool::Select | Tool::Lasso | Tool::Wand | Tool::Grab => {
                Mark::Area(Region::default())
            }
        }
    }

    /// A gradient over the selection, or else over the area of one colour where it starts.
    pub fn gradient_mark(self, gradient: Gradient, reach: Rect) -> Mark<'static> {
        let bounds = self.page.bounds();
        let area = match self.page.selection() {
            Some(selection) => selection.region(),
            None => fill::connected(self.page.bitmap(), bounds.clamp(gradient.from)),
        };
        Mark::Gradient(area.intersection(&Region::rect(reach, bounds)), gradient)
    }

    /// A piece with its top left corner at `corner`, with the effects. It is not limited to the
    /// selection, which is usually where it came from.
    pub fn piece_patch(self, piece: &Piece, corner: Point) -> Patch {
        let painter = Painter { selection: None, ..self.painter(Side::Foreground) };
        painter.paint(&Mark::Piece(piece, corner))
    }

    /// Like [`Self::piece_patch`], for pixels that have to arrive as they are: no ink, sieve or
    /// symmetry applies.
    pub(super) fn plain_piece_patch(self, piece: &Piece, corner: Point) -> Patch {
        // The piece brings its own colours, so this one is not used.
        let color = 0;
        self.plain_patch(&Mark::Piece(piece, corner), color)
    }

    /// An area filled with one colour, to which no ink, sieve or symmetry applies.
    pub fn plain_area_patch(self, area: Region, color: u8) -> Patch {
        self.plain_patch(&Mark::Area(area), color)
    }

    /// Paints regardless of the selection, and with no effect but the stencil and wrap-around.
    fn plain_patch(self, mark: &Mark, color: u8) -> Patch {
        let effects = Effects {
            stencil: self.settings.effects.stencil.clone(),
            wrap: self.settings.effects.wrap,
            ..Effects::default()
        };
        let painter =
            Painter { selection: None, color, effects: &effects, ..self.painter(Side::Background) };
        painter.paint(mark)
    }

    /// Text in the current font and the foreground colour, with its top left corner at `corner`.
    pub fn text_patch(self, text: &str, corner: Point) -> Result<Patch> {
        let piece = self.settings.font.render(text, self.colors.foreground)?;
        Ok(self.painter(Side::Foreground).paint(&Mark::Piece(&piece, corner)))
    }
}
