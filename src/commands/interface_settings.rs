//! The settings of the screen that commands switch. They are kept below the interface, so that a
//! command can tell whether they are on.

use crate::editor::Editor;

/// On a screen with fewer rows than this, the timeline is always folded.
const MIN_ROWS_TO_UNFOLD: u16 = 20;
/// On a screen with at least this many rows, the timeline of an animation unfolds by itself.
const ROWS_TO_UNFOLD_BY_ITSELF: u16 = 36;

pub struct InterfaceSettings {
    /// Whether the mouse points at the lower half of a cell, where the terminal does not tell.
    pub mouse_aims_low: bool,
    /// Whether the user wants the timeline unfolded, or `None` to go by the size of the screen.
    pub(super) timeline_choice: Option<bool>,
    /// How many rows the screen had when it was last drawn.
    pub screen_rows: u16,
}

impl Default for InterfaceSettings {
    fn default() -> Self {
        Self { mouse_aims_low: false, timeline_choice: None, screen_rows: 24 }
    }
}

impl InterfaceSettings {
    /// Whether the timeline is shown as a grid of all cels, and not as tabs.
    pub fn is_timeline_unfolded(&self, editor: &Editor) -> bool {
        if self.screen_rows < MIN_ROWS_TO_UNFOLD || editor.palette_panel.is_open() {
            return false;
        }
        let is_animation = editor.page.document().frame_count() > 1;
        let unfolds_by_itself = is_animation && self.screen_rows >= ROWS_TO_UNFOLD_BY_ITSELF;
        self.timeline_choice.unwrap_or(unfolds_by_itself)
    }
}

#[cfg(test)]
mod tests {
    use crate::commands::testing::editor;

    #[test]
    fn the_timeline_toggles_from_how_the_same_line_has_left_it() {
        let mut runner = editor(".");
        runner.run("timeline on; palette-panel on; palette-panel off; timeline");
        assert!(!runner.interface.is_timeline_unfolded(&runner.editor));
        runner.run("timeline");
        assert!(runner.interface.is_timeline_unfolded(&runner.editor));
    }
}
