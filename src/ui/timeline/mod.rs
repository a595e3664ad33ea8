//! Layers by frames: a grid of cels where there is room, and else two rows of tabs.

mod grid;
pub(super) mod tabs;

use ratatui::layout::Rect;
use ratatui::style::Style;

use super::screen::Screen;
use super::theme;
use crate::editor::{Editor, Page};

/// The grid unfolds by itself on a screen of so many rows.
const ROOMY: u16 = 36;

/// `chosen` is what the user has asked for, if anything.
pub fn is_unfolded(screen: Rect, editor: &Editor, chosen: Option<bool>) -> bool {
    let is_worthwhile = screen.height >= ROOMY && editor.page.document().frame_count() > 1;
    chosen.unwrap_or(is_worthwhile) && screen.height >= 20 && !editor.palette_panel.is_open()
}

pub fn height(screen: Rect, editor: &Editor, is_unfolded: bool) -> u16 {
    if is_unfolded {
        grid::height(editor.page.document()).min(screen.height / 4)
    } else {
        tabs::height(screen, editor)
    }
}

pub fn draw(screen: &mut Screen, area: Rect, editor: &Editor, is_unfolded: bool) {
    if is_unfolded { grid::draw(screen, area, editor) } else { tabs::draw(screen, area, editor) }
}

/// What is behind a frame's number and cels.
fn backdrop(page: &Page, frame: usize) -> Style {
    if page.frame_selection().is_some_and(|range| range.frames().contains(&frame)) {
        theme::RANGE
    } else {
        theme::BAR
    }
}
