//! The playback controls, which follow the frame numbers in both forms of the timeline.

use super::toggle_style;
use crate::editor::Editor;
use crate::ui::screen::Row;
use crate::ui::theme;

/// How many columns [`draw_controls`] fills.
pub const CONTROLS_WIDTH: usize = 21;

/// Draws the current frame's duration, and the switches for playing and for onion skin.
pub fn draw_controls(row: &mut Row, editor: &Editor) {
    let page = &editor.page;
    let milliseconds = page.document().stack.frames[page.frame()].milliseconds;
    row.button(&format!("{milliseconds:5} ms "), theme::PLAIN, "frame duration");
    row.button(" play ", toggle_style(editor.playback.animating), "frame play");
    row.button(" onion", toggle_style(editor.playback.shows_onion_skin), "onion");
}
