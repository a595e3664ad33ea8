//! Asking before a command loses work.

use crate::codec::Feature;
use crate::commands::script::Force;
use crate::commands::{Choice, Dialog, Result, ask};
use crate::editor::{Editor, Page};
use crate::store::gate::{OverwritePolicy, WriteConflict};

/// The command that saves all of a page: its own file may hold only a part.
pub(super) fn saving(page: &Page) -> &'static str {
    if page.fits_its_file() { "write" } else { "save-as" }
}

pub(super) fn save_or_discard(save: String, discard: String) -> Vec<Choice> {
    vec![Choice::new('y', "save", save), Choice::new('n', "discard", discard)]
}

/// Offers to save unsaved changes before the running command drops them.
pub(super) fn protect_changes(editor: &Editor, force: &Force) -> Result {
    let page = &editor.page;
    if force.given || !editor.policy().asks_questions || !editor.is_unsaved(page) {
        return Ok(());
    }
    let question = match page.unsaved_features() {
        [] => format!("{} has unsaved changes. Save them?", page.name()),
        unkept => format!(
            "No file has {} of {}. Save it as {}?",
            Feature::list(unkept),
            page.name(),
            page.format_keeping(unkept)
        ),
    };
    let choices =
        save_or_discard(format!("{}; {}", saving(page), force.command), force.insisting());
    ask(Dialog::Confirm { question, choices })
}

/// Who answers for what a write loses. `accepted` needs no question.
pub(super) fn caution<'a>(
    editor: &Editor,
    force: &Force,
    accepted: &'a [Feature],
) -> OverwritePolicy<'a> {
    match (force.given, editor.policy().asks_questions) {
        (true, _) => OverwritePolicy::Force,
        (false, true) => OverwritePolicy::Ask { accepted },
        (false, false) => OverwritePolicy::SpareSources,
    }
}

/// Puts the gate's objection, if it has one, to the user.
pub(super) fn prompt_on_conflict(
    editor: &Editor,
    force: &Force,
    objection: Option<WriteConflict>,
) -> Result {
    let Some(objection) = objection else { return Ok(()) };
    let (question, label) = match objection.risk {
        Some(_) => ("Overwrite it?", "overwrite"),
        None => ("Save it so?", "save without"),
    };
    let mut choices = vec![Choice::new('y', label, force.insisting())];
    if !objection.lost.is_empty() {
        let better = editor.page.format_keeping(&objection.lost);
        choices.push(Choice::new(
            'a',
            format!("save as {better}…"),
            format!("save-as {}", better.name()),
        ));
    }
    choices
        .push(Choice::declining('n', if objection.risk.is_some() { "keep it" } else { "go back" }));
    ask(Dialog::Confirm { question: format!("{objection}. {question}"), choices })
}

/// Asks whether the running command may destroy something, and runs it with `!` if so.
pub(super) fn confirm_loss(force: &Force, question: String, verb: &'static str) -> Result {
    let choices =
        vec![Choice::new('y', verb, force.insisting()), Choice::declining('n', "keep it")];
    ask(Dialog::Confirm { question, choices })
}
