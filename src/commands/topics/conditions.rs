//! The conditions under which commands of several topics apply, for their declarations.

use crate::commands::Runner;
use crate::editor::tool::{PendingOperation, Tool};

/// Whether pixels are selected, or will be once the pending box, lasso or move is finished.
pub fn has_selection(runner: &Runner) -> bool {
    let editor = &runner.editor;
    match editor.pending() {
        PendingOperation::Gesture(_) if matches!(editor.tool(), Tool::Select | Tool::Lasso) => true,
        // Putting a piece down selects it if it was moved, and deselects if it was pasted.
        PendingOperation::Floating(floating) => floating.origin.is_some(),
        _ => editor.page.selection().is_some(),
    }
}

/// Whether the current layer can be painted on, since it is neither locked nor hidden.
pub fn can_paint(runner: &Runner) -> bool {
    let page = &runner.editor.page;
    page.check_editable(page.layer()).is_ok()
}

/// Whether more than one colour is selected.
pub fn has_color_range(runner: &Runner) -> bool {
    runner.editor.colors.range().len() > 1
}

/// Whether colours are held, to be copied, swapped or moved.
pub fn has_held_colors(runner: &Runner) -> bool {
    runner.editor.palette_panel.held.is_some()
}

/// Whether the picture has a colour cycle that moves.
pub fn has_cycles(runner: &Runner) -> bool {
    runner.editor.page.document().meta.has_moving_cycles()
}

/// Whether the picture is an animation.
pub fn has_several_frames(runner: &Runner) -> bool {
    runner.editor.page.document().frame_count() > 1
}
