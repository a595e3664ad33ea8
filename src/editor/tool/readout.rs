//! Measuring the pending shape, the floating piece or the selection, for the screen to show.

use super::{PendingOperation, Tool};
use crate::editor::Editor;
use crate::paint::Region;
use crate::paint::shapes::{self, Steps};
use crate::picture::{Point, Rect};

/// The area to draw a border around: the box of the floating piece, or what is being selected or
/// grabbed.
pub fn marquee(editor: &Editor) -> Option<Region> {
    let bounds = editor.page.bounds();
    match (editor.pending(), editor.tool()) {
        (PendingOperation::Floating(floating), _) => {
            let rect = Rect::at(editor.floating_corner(floating), floating.piece.size());
            Some(Region::rect(rect, bounds))
        }
        (PendingOperation::Gesture(gesture), Tool::Select | Tool::Grab) => {
            let corners = editor.points_so_far(gesture);
            Some(Region::rect(Rect::spanning(corners[0], corners[1]), bounds))
        }
        (PendingOperation::Gesture(gesture), Tool::Lasso) => {
            let corners = editor.points_so_far(gesture);
            Some(shapes::filled_polygon(&corners, Steps::Nearest, bounds))
        }
        _ => None,
    }
}

/// The size of the pending shape, the floating piece or the selection, in words. For a line, it
/// is the length and the slope.
pub fn measure(editor: &Editor) -> Option<String> {
    let rect = match editor.pending() {
        PendingOperation::Floating(floating) => floating.piece.bitmap.bounds(),
        PendingOperation::Gesture(gesture) if !editor.tool().is_freehand() => {
            let [.., from, to] = editor.points_so_far(gesture)[..] else { return None };
            match editor.tool() {
                Tool::Circle | Tool::FilledCircle => shapes::circle_box(from, to),
                Tool::Lasso => marquee(editor)?.bounds()?,
                tool if tool.spans_box() => Rect::spanning(from, to),
                _ => return Some(describe_line(from, to)),
            }
        }
        _ => editor.page.selection()?.bounds()?,
    };
    Some(rect.size().ok()?.to_string())
}

/// A line's length in pixels, and its slope: as a ratio where that is whole, or else in degrees.
fn describe_line(from: Point, to: Point) -> String {
    let width = from.x.abs_diff(to.x) + 1;
    let height = from.y.abs_diff(to.y) + 1;
    let slope = if height == 1 {
        "0°".to_owned()
    } else if width == 1 {
        "90°".to_owned()
    } else if width.is_multiple_of(height) {
        format!("{}:1", width / height)
    } else if height.is_multiple_of(width) {
        format!("1:{}", height / width)
    } else {
        let radians = f64::atan2((height - 1).into(), (width - 1).into());
        format!("{:.0}°", radians.to_degrees())
    };
    format!("{} px {slope}", width.max(height))
}
