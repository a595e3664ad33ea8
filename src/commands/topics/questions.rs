//! Asking the user before a command loses work.
//!
//! A question's answer is a command line. To go ahead, it runs the command again with a `!`.

use crate::codec::Feature;
use crate::commands::script::Force;
use crate::commands::{Choice, Dialog, Result, ask};
use crate::editor::{Editor, Page};
use crate::store::gate::{OverwritePolicy, WriteConflict};

/// The command that saves all of a page. Its own file may be able to hold only a part.
pub fn command_to_save(page: &Page) -> &'static str {
    if page.fits_its_file() { "write" } else { "save-as" }
}

/// Asks whether to save changes or to drop them, given the line that each answer runs.
pub fn ask_to_save(question: String, save_line: String, discard_line: String) -> Result {
    let choices =
        vec![Choice::new('y', "save", save_line), Choice::new('n', "discard", discard_line)];
    ask(Dialog::Confirm { question, choices })
}

/// Offers to save unsaved changes before the running command drops them.
pub fn protect_changes(editor: &Editor, force: &Force) -> Result {
    let page = &editor.page;
    if force.is_given || !editor.policy().asks_questions || !editor.is_unsaved(page) {
        return Ok(());
    }
    let name = page.name();
    let question = match page.unsaved_features() {
        [] => format!("{name} has unsaved changes. Save them?"),
        unsaved => format!(
            "{name} was saved without {}. Save all of it as {}?",
            Feature::list(unsaved),
            page.format_keeping(unsaved)
        ),
    };
    let save_line = format!("{}; {}", command_to_save(page), force.statement);
    ask_to_save(question, save_line, force.forced_statement())
}

/// What to do if a write would overwrite a file or drop data. The user has agreed to lose the
/// `accepted` features already.
pub fn overwrite_policy<'a>(
    editor: &Editor,
    force: &Force,
    accepted: &'a [Feature],
) -> OverwritePolicy<'a> {
    if force.is_given {
        OverwritePolicy::Force
    } else if editor.policy().asks_questions {
        OverwritePolicy::Ask { accepted }
    } else {
        OverwritePolicy::SpareSources
    }
}

/// Asks the user what to do about a write that the gate has stopped, if it has stopped one.
pub fn prompt_on_conflict(
    editor: &Editor,
    force: &Force,
    conflict: Option<WriteConflict>,
) -> Result {
    let Some(conflict) = conflict else { return Ok(()) };
    let (question, yes, no) = match conflict.risk {
        Some(_) => ("Overwrite it?", "overwrite", "keep it"),
        None => ("Save anyway?", "save anyway", "go back"),
    };

    let mut choices = vec![Choice::new('y', yes, force.forced_statement())];
    if !conflict.lost.is_empty() {
        let better_format = editor.page.format_keeping(&conflict.lost);
        let line = format!("save-as {}", better_format.name());
        choices.push(Choice::new('a', format!("save as {better_format}…"), line));
    }
    choices.push(Choice::declining('n', no));
    ask(Dialog::Confirm { question: format!("{conflict}. {question}"), choices })
}

/// Asks whether the running command may destroy something. `verb` labels the answer that lets it.
pub fn confirm_loss(force: &Force, question: &str, verb: &'static str) -> Result {
    let choices =
        vec![Choice::new('y', verb, force.forced_statement()), Choice::declining('n', "keep it")];
    ask(Dialog::Confirm { question: question.to_owned(), choices })
}
