//! Asking before a command loses work.

use std::path::Path;

use crate::commands::script::Force;
use crate::commands::{Choice, Dialog, Result, ask};
use crate::editor::{Editor, Page};
use crate::store::{self, File, Stamp};

/// The command that saves all of a page: its own file may hold only a part.
pub(super) fn saving(page: &Page) -> &'static str {
    if page.fits_its_file() { "write" } else { "save-as" }
}

pub(super) fn save_or_discard(save: String, discard: String) -> Vec<Choice> {
    vec![
        Choice { key: 'y', label: "save", command: Some(save) },
        Choice { key: 'n', label: "discard", command: Some(discard) },
    ]
}

/// Offers to save unsaved changes before the running command drops them.
pub(super) fn protect_changes(editor: &Editor, force: &Force) -> Result {
    if force.given || !editor.interactive || !editor.page.is_modified() {
        return Ok(());
    }
    let choices =
        save_or_discard(format!("{}; {}", saving(&editor.page), force.command), force.insisting());
    ask(Dialog::Confirm {
        question: format!("{} has unsaved changes. Save them?", editor.page.name()),
        choices,
    })
}

/// Asks before a file is replaced whose content would be lost. Its own picture may replace
/// it unasked, if this is a `save`.
pub(super) fn protect_file(editor: &Editor, force: &Force, path: &Path, save: bool) -> Result {
    let Some(stamp) = Stamp::of(path).filter(|_| !force.given) else { return Ok(()) };
    let (document, frame) = (editor.page.document(), editor.page.cel.frame);
    let is_flat = |file: &File| file.format.is_some_and(|format| !format.keeps().frames);
    let reason = match editor.page.file.as_ref().filter(|file| file.is_at(path)) {
        Some(file) if file.stamp != Some(stamp) => "has changed on disk",
        Some(file) if file.altered => "holds more than was read from it",
        Some(file) if is_flat(file) && frame > 0 && editor.interactive => {
            "can hold only this frame, and would lose the first"
        }
        Some(_) if save => return Ok(()),
        Some(_) if document.frame_count() * document.layer_count() > 1 => {
            "is the picture's own file"
        }
        _ if editor.interactive => "already exists",
        _ => return Ok(()),
    };
    confirm_loss(force, format!("{} {reason}. Overwrite it?", store::shown(path)), "overwrite")
}

/// Asks whether the running command may destroy something, and runs it with `!` if so.
pub(super) fn confirm_loss(force: &Force, question: String, verb: &'static str) -> Result {
    let choices = vec![
        Choice { key: 'y', label: verb, command: Some(force.insisting()) },
        Choice { key: 'n', label: "keep it", command: None },
    ];
    ask(Dialog::Confirm { question, choices })
}
