//! The timeline, which shows the layers and the frames.
//!
//! Unfolded, it is a grid with a row for each layer and a column for each frame. Folded, it is at
//! most two rows of tabs.

mod grid;
mod playback;
pub(super) mod tabs;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::screen::{Row, Screen};
use super::theme;
use crate::editor::{Editor, Page};

/// How many rows the timeline takes. The grid gets a quarter of the screen at most.
pub fn height(screen: Rect, editor: &Editor, is_unfolded: bool) -> u16 {
    if is_unfolded {
        grid::height(editor.page.document()).min(screen.height / 4)
    } else {
        tabs::height(screen, editor)
    }
}

/// Draws the timeline, as a grid or as tabs.
pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor, is_unfolded: bool) {
    if is_unfolded {
        grid::draw(screen, area, editor);
    } else {
        tabs::draw(screen, area, editor);
    }
}

/// The style behind a frame's number and cels, which shows whether it is among the selected frames.
fn frame_background(page: &Page, frame: usize) -> Style {
    let is_selected = page.frame_selection().is_some_and(|range| range.frames().contains(&frame));
    if is_selected { theme::SELECTED_FRAMES } else { theme::BAR }
}

/// The style of a button that switches something on and off.
fn toggle_style(is_on: bool) -> Style {
    if is_on { theme::KEY } else { theme::DIM }
}

/// Draws an arrow if there are more frames or layers in its direction, and otherwise a space.
fn draw_more_arrow(row: &mut Row, arrow: &str, has_more: bool) {
    row.put(if has_more { arrow } else { " " }, theme::DIM);
}
