//! What the tools have to tell: the size of what is under way, and why paint does not show.

use super::{NOTHING, PendingOperation, Side, Tool};
use crate::editor::Editor;
use crate::paint::effects::Ink;
use crate::paint::shapes::{self, Steps};
use crate::paint::{Effects, Painter, Patch, Region};
use crate::picture::{Point, Rect};

/// A line's length in pixels, and its slope as a ratio where that is a clean one.
fn describe_line(from: Point, to: Point) -> String {
    let (across, down) = (from.x.abs_diff(to.x) + 1, from.y.abs_diff(to.y) + 1);
    let slope = match (across, down) {
        (_, 1) => "0°".to_owned(),
        (1, _) => "90°".to_owned(),
        _ if across % down == 0 => format!("{}:1", across / down),
        _ if down % across == 0 => format!("1:{}", down / across),
        _ => format!("{:.0}°", f64::from(down - 1).atan2((across - 1).into()).to_degrees()),
    };
    format!("{} px {slope}", across.max(down))
}

impl Editor {
    /// The box of the floating piece, or the area that is being selected or grabbed.
    pub fn marquee(&self) -> Option<Region> {
        let bounds = self.page.bitmap().bounds();
        let boxed = |rect| Region::rect(rect, bounds);
        match (&self.pending, self.tool) {
            (PendingOperation::Floating(floating), _) => {
                Some(boxed(Rect::at(self.floating_corner(floating), floating.piece.size())))
            }
            (PendingOperation::Gesture(gesture), Tool::Select | Tool::Grab) => {
                let corners = self.points_so_far(gesture);
                Some(boxed(Rect::spanning(corners[0], corners[1])))
            }
            (PendingOperation::Gesture(gesture), Tool::Lasso) => {
                Some(shapes::filled_polygon(&self.points_so_far(gesture), Steps::Nearest, bounds))
            }
            _ => None,
        }
    }

    /// The size of the shape, the piece or the selection; for a line, its length and slope.
    pub fn measure(&self) -> Option<String> {
        let rect = match &self.pending {
            PendingOperation::Floating(floating) => floating.piece.bitmap.bounds(),
            PendingOperation::Gesture(gesture) if !self.tool.is_freehand() => {
                let points = self.points_so_far(gesture);
                let (&from, &to) = points.iter().rev().nth(1).zip(points.last())?;
                match self.tool {
                    Tool::Circle | Tool::FilledCircle => shapes::circle_box(from, to),
                    Tool::Lasso => self.marquee()?.bounds()?,
                    tool if tool.is_boxed() => Rect::spanning(from, to),
                    _ => return Some(describe_line(from, to)),
                }
            }
            _ => self.page.selection.as_ref()?.bounds()?,
        };
        Some(rect.size().ok()?.to_string())
    }

    /// Why the user would see nothing of a patch, or not what they meant to paint.
    pub(super) fn why_unseen(
        &self,
        tool: Tool,
        points: &[Point],
        side: Side,
        patch: &Patch,
    ) -> Option<String> {
        if !self.interactive {
            return None;
        }
        let (document, bitmap, effects) =
            (self.page.document(), self.page.bitmap(), &self.tools.effects);
        let (color, is_plain) =
            (self.colors.foreground, effects.ink == Ink::Plain && !self.tools.brush.colored);
        let paints_color = side == Side::Foreground && tool != Tool::Eraser && is_plain;
        if patch.region().is_empty() {
            let mark = self.mark(tool, points, bitmap.bounds());
            let free =
                Effects { wrap: effects.wrap, symmetry: effects.symmetry, ..Effects::default() };
            let stencilled = Effects { stencil: effects.stencil.clone(), ..free.clone() };
            let lands = |selection, effects| {
                let painter =
                    Painter { selection, effects, covered: &NOTHING, ..self.painter(side) };
                !painter.paint(&mark).region().is_empty()
            };
            let selection = self.page.selection.as_ref();
            let reasons = [
                (!lands(None, &free), "This is outside the picture"),
                (!lands(selection, &free), "This is outside the selection, which holds all paint"),
                (!lands(selection, &stencilled), "The stencil protects this colour"),
                (effects.sieve.is_some() && points.len() == 1, "The sieve holds paint back here"),
            ];
            return reasons.into_iter().find(|reason| reason.0).map(|reason| reason.1.to_owned());
        }
        if paints_color && document.see_through() == Some(color) {
            return Some(format!("Colour {color} is transparent here, so it only erases"));
        }
        // A stroke crosses its own paint all the time.
        if !patch.changes(bitmap) && points.len() == 1 {
            return Some(match effects.ink {
                Ink::Shade(_) => "Shading has no next colour for this one".to_owned(),
                _ if paints_color => format!("This is colour {color} already"),
                _ => "That changes nothing here".to_owned(),
            });
        }
        if self.page.view.scale().is_reduced() && tool.is_freehand() && self.tools.brush.is_dot() {
            return Some("Painted, but pixels are averaged here: zoom in to see it".to_owned());
        }
        let above =
            document.visible(self.page.cel.frame).filter(|&(layer, _)| layer > self.page.cel.layer);
        let covers = |over: &crate::picture::Bitmap| {
            patch.region().points().all(|point| over.get(point) != Some(document.clear_index()))
        };
        let (layer, _) = above.rev().find(|(_, over)| covers(over))?;
        Some(format!("Painted behind layer “{}”", document.stack.layers[layer].name))
    }
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn what_is_under_way_is_measured() {
        for (line, expected) in [
            ("rect; goto 3 1", "4×2"),
            ("goto 2 1; circle; goto 4 1", "5×5"),
            ("line; goto 5 2", "6 px 2:1"),
            ("line; goto 4 2", "5 px 27°"),
            ("select 1 0 2 2", "2×3"),
            ("select 1 0 2 0; select move", "2×1"),
        ] {
            assert_eq!(editor("...... ...... ......").run(line).measure().unwrap(), expected);
        }
    }

    #[test]
    fn paint_that_does_not_show_says_why() {
        for (line, expected) in [
            ("select 1 0 1 0; pixel", "outside the selection"),
            ("select 2 0 2 0; line 0 0 1 0", "outside the selection"),
            ("stencil 2; fill", "stencil protects"),
            ("sieve; pixel 1 0", "sieve holds"),
            ("transparent 0; color 0; pen-down", "Colour 0 is transparent"),
            ("layer add; color 0; pixel", "Colour 0 is transparent"),
            ("color 2; apply", "colour 2 already"),
            ("layer add Top; pixel; layer 1; pixel", "behind layer “Top”"),
        ] {
            let mut editor = editor("2..");
            editor.interactive = true;
            assert!(editor.run(line).messages[0].text.contains(expected), "{line}");
        }
    }
}
