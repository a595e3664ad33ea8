//! The toolbar: a row with as many tools as fit, and undo and redo at its right end.

use ratatui::layout::Rect;

use super::screen::{Row, Screen, text_width};
use super::theme;
use crate::editor::tool::Tool;
use crate::editor::{Editor, Page};

/// A screen with fewer rows than this has no toolbar, unless the picture is a sprite.
const MIN_SCREEN_HEIGHT: u16 = 30;
/// A sprite stays whole on a screen of this height, even beside its layers, frames and a toolbar.
const MIN_SCREEN_HEIGHT_FOR_SPRITE: u16 = 24;
/// A picture counts as a sprite if it is no taller than this.
const MAX_SPRITE_HEIGHT: u32 = 32;

/// How much a tool needs a button. On a narrow screen, the lowest priorities are left out first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    Low,
    Medium,
    High,
    /// These tools are never left out.
    Essential,
}

struct ToolButton {
    tool: Tool,
    label: &'static str,
    priority: Priority,
}

/// The buttons, from left to right.
const TOOL_BUTTONS: &[ToolButton] = &[
    ToolButton { tool: Tool::Pen, label: "pen", priority: Priority::Essential },
    ToolButton { tool: Tool::Eraser, label: "eraser", priority: Priority::Essential },
    ToolButton { tool: Tool::Fill, label: "fill", priority: Priority::Essential },
    ToolButton { tool: Tool::Spray, label: "spray", priority: Priority::Medium },
    ToolButton { tool: Tool::Line, label: "line", priority: Priority::Essential },
    ToolButton { tool: Tool::Rect, label: "rect", priority: Priority::Essential },
    ToolButton { tool: Tool::FilledRect, label: "■rect", priority: Priority::Essential },
    ToolButton { tool: Tool::Ellipse, label: "oval", priority: Priority::Essential },
    ToolButton { tool: Tool::FilledEllipse, label: "■oval", priority: Priority::Essential },
    ToolButton { tool: Tool::Polygon, label: "poly", priority: Priority::Medium },
    ToolButton { tool: Tool::FilledPolygon, label: "■poly", priority: Priority::Low },
    ToolButton { tool: Tool::Curve, label: "curve", priority: Priority::Medium },
    ToolButton { tool: Tool::Gradient, label: "gradient", priority: Priority::Low },
    ToolButton { tool: Tool::Text, label: "text", priority: Priority::Low },
    ToolButton { tool: Tool::Select, label: "select", priority: Priority::Essential },
    ToolButton { tool: Tool::Lasso, label: "lasso", priority: Priority::Essential },
    ToolButton { tool: Tool::Wand, label: "wand", priority: Priority::High },
    ToolButton { tool: Tool::Grab, label: "grab", priority: Priority::Low },
    ToolButton { tool: Tool::Picker, label: "pick", priority: Priority::Essential },
];

/// The labels of the history buttons, which are also their commands.
const UNDO: &str = "undo";
const REDO: &str = "redo";

/// How many rows the toolbar takes: one if there is room for it, and otherwise none.
pub fn height(screen: Rect, editor: &Editor) -> u16 {
    let is_sprite = editor.page.document().size().height() <= MAX_SPRITE_HEIGHT;
    let min_height = if is_sprite { MIN_SCREEN_HEIGHT_FOR_SPRITE } else { MIN_SCREEN_HEIGHT };
    if screen.height < min_height || editor.palette_panel.is_open() { 0 } else { 1 }
}

/// Draws the toolbar, with the current tool highlighted.
pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor) {
    let fits = |min_priority: Priority| padded_width(min_priority) <= usize::from(area.width);
    let min_priority = [Priority::Low, Priority::Medium, Priority::High]
        .into_iter()
        .find(|&priority| fits(priority))
        .unwrap_or(Priority::Essential);
    let has_room_for_padding = fits(min_priority);

    let mut row = screen.row(area, 0);
    for button in tool_buttons(min_priority) {
        let style = if button.tool == editor.tool() { theme::SELECTED } else { theme::PLAIN };
        let command = format!("tool {}", button.tool);
        if has_room_for_padding {
            row.button(&format!(" {} ", button.label), style, &command);
        } else {
            row.skip(1).button(button.label, style, &command);
        }
    }
    draw_history_buttons(&mut row, &editor.page);
}

/// The buttons that have at least this priority.
fn tool_buttons(min_priority: Priority) -> impl Iterator<Item = &'static ToolButton> {
    TOOL_BUTTONS.iter().filter(move |button| button.priority >= min_priority)
}

/// How wide the toolbar is with the tools of at least this priority, and a space on each side of
/// every label.
fn padded_width(min_priority: Priority) -> usize {
    let labels = tool_buttons(min_priority).map(|button| button.label).chain([UNDO, REDO]);
    labels.map(|label| text_width(label) + 2).sum()
}

/// Draws undo and redo at the end of the row. Each is faint while it has nothing to do.
fn draw_history_buttons(row: &mut Row, page: &Page) {
    let undo_style = if page.undo_name().is_some() { theme::PLAIN } else { theme::FAINT };
    let redo_style = if page.redo_name().is_some() { theme::PLAIN } else { theme::FAINT };

    row.align_right(text_width(UNDO) + 1 + text_width(REDO) + 1);
    row.button(UNDO, undo_style, UNDO).skip(1);
    row.button(REDO, redo_style, REDO);
}
