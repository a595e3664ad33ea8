//! A row of tools, where there is room for one.

use ratatui::layout::Rect;

use super::screen::{Screen, width};
use super::theme;
use crate::editor::Editor;
use crate::editor::tool::Tool;

/// In their order, each with how soon it gets a place.
const TOOLS: [(Tool, &str, u8); 19] = [
    (Tool::Pen, "pen", 0),
    (Tool::Eraser, "eraser", 0),
    (Tool::Fill, "fill", 0),
    (Tool::Spray, "spray", 2),
    (Tool::Line, "line", 0),
    (Tool::Rect, "rect", 0),
    (Tool::FilledRect, "■rect", 0),
    (Tool::Ellipse, "oval", 0),
    (Tool::FilledEllipse, "■oval", 0),
    (Tool::Polygon, "poly", 2),
    (Tool::FilledPolygon, "■poly", 3),
    (Tool::Curve, "curve", 2),
    (Tool::Gradient, "gradient", 3),
    (Tool::Text, "text", 3),
    (Tool::Select, "select", 0),
    (Tool::Lasso, "lasso", 0),
    (Tool::Wand, "wand", 1),
    (Tool::Grab, "grab", 3),
    (Tool::Picker, "pick", 0),
];
const HISTORY: [&str; 2] = ["undo", "redo"];

/// A small screen has room if a sprite stays whole beside its layers and frames.
pub fn height(screen: Rect, editor: &Editor) -> u16 {
    let is_sprite = editor.page.document().size().height() <= 32;
    u16::from(!editor.palette_panel.is_open() && screen.height >= if is_sprite { 24 } else { 30 })
}

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor) {
    let up_to = |rank| TOOLS.into_iter().filter(move |tool| tool.2 <= rank);
    let needed = |rank, gap: usize| {
        up_to(rank).map(|tool| tool.1).chain(HISTORY).map(|label| width(label) + gap).sum::<usize>()
    };
    let rank = (0..=3).rfind(|&rank| needed(rank, 2) <= area.width.into()).unwrap_or(0);
    let is_tight = needed(rank, 2) > area.width.into();
    let mut row = screen.row(area, 0);
    for (tool, label, _) in up_to(rank) {
        let style = if tool == editor.tool() { theme::SELECTED } else { theme::PLAIN };
        row.skip(is_tight.into()).button(
            &if is_tight { label.to_owned() } else { format!(" {label} ") },
            style,
            &format!("tool {tool}"),
        );
    }
    row.leave(HISTORY.map(|label| width(label) + 1).iter().sum());
    for (command, name) in
        HISTORY.into_iter().zip([editor.page.undo_name(), editor.page.redo_name()])
    {
        row.button(command, if name.is_some() { theme::PLAIN } else { theme::FAINT }, command)
            .skip(1);
    }
}
