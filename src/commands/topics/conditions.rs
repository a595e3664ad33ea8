//! The conditions under which commands of several topics apply, for their declarations.

use crate::commands::Runner;
use crate::editor::tool::{PendingOperation, Tool};

/// Whether pixels are selected, or will be once the pending box, lasso or move is finished.
pub fn has_selection(runner: &Runner) -> bool {
    let editor = &runner.editor;
    let is_about_to_have_one = match editor.pending() {
        PendingOperation::Gesture(_) => matches!(editor.tool(), Tool::Select | Tool::Lasso),
        PendingOperation::Floating(floating) => floating.origin.is_some(),
        PendingOperation::Nothing | PendingOperation::Typing(_) => false,
    };
    editor.page.selection().is_some() || is_about_to_have_one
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
    runner.editor.page.document().meta.moving_cycles().next().is_some()
}

/// Whether the picture is an animation.
pub fn has_several_frames(runner: &Runner) -> bool {
    runner.editor.page.document().frame_count() > 1
}
