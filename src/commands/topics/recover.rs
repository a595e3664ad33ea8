//! Getting back the work that an editor could not save.

use super::questions::{confirm_loss, protect_changes};
use crate::commands::declaration::{Group, action, field};
use crate::commands::script::{Force, Text};
use crate::commands::{Choice, Command, Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::store::File;
use crate::store::recovery::{self, Slot, TakeoverAnswer, UnsavedWork};

pub const COMMANDS: &[Command] = &[
    command! {
        name: "recover",
        help: "Restore unsaved work; without ID, choose from a list",
        args: {
            force: Force;
            id: Option<Text> => field("ID");
        },
        run: restore,
        keeps_piece: true,
        actions: &[action(Group::File, 120, "Recover work…")],
    },
    command! {
        name: "recover take",
        help: "Take unsaved work over from an editor that still has it open",
        args: {
            force: Force;
            id: Text => field("ID");
        },
        run: take_over,
        keeps_piece: true,
    },
    command! {
        name: "recover discard",
        help: "Delete unsaved work for good",
        args: {
            force: Force;
            id: Text => field("ID");
        },
        run: discard,
        keeps_piece: true,
    },
    command! {
        name: "recover offer",
        help: "Ask about unsaved work on this picture, if there is any",
        run: offer_unsaved_work,
        keeps_piece: true,
    },
];

fn restore(editor: &mut Editor, force: Force, id: Option<Text>) -> Result {
    let all_work = recovery::list_unsaved();
    let Some(Text(id)) = id else {
        if all_work.is_empty() {
            let warning = recovery::warning_of_unwritten_work();
            return fail(warning.unwrap_or("there is no unsaved work to recover".into()));
        }
        return ask(Dialog::Recover);
    };
    if editor.policy().asks_questions
        && let Some(work) = all_work.iter().find(|work| work.id == id && work.is_open)
    {
        return offer_to_take_over(work, &work.name(), "leave it");
    }
    protect_changes(editor, &force)?;
    resume(editor, &id)
}

/// Asks whether to take work from the editor that has it open. `no` labels the answer that does
/// not.
fn offer_to_take_over(work: &UnsavedWork, name: &str, no: &str) -> Result {
    let question = format!(
        "{name} is still open in another editor, with changes from {}. Take over? \
         That editor will leave.",
        work.age()
    );
    let choices = vec![
        Choice::new('y', "take over", format!("recover take {}", work.id)),
        Choice::declining('n', no),
    ];
    ask(Dialog::Confirm { question, choices })
}

fn take_over(editor: &mut Editor, force: Force, Text(id): Text) -> Result {
    protect_changes(editor, &force)?;
    match recovery::ask_to_leave(&id)? {
        TakeoverAnswer::Left => resume(editor, &id),
        TakeoverAnswer::Refused(reason) => fail(format!(
            "the other editor stays, since it has the only copy ({reason}). \
             Mend that, and take over with :recover"
        )),
        TakeoverAnswer::Silent => {
            // The other editor still has the slot, so the copy gets one of its own.
            editor.resume(Slot::new(), recovery::read(&id)?);
            editor.warn(
                "The other editor does not answer, so this is a copy of what it last kept safe",
            );
            Ok(())
        }
    }
}

/// Carries on with work that no editor has open.
fn resume(editor: &mut Editor, id: &str) -> Result {
    let slot = Slot::claim(id)?;
    editor.resume(slot, recovery::read(id)?);
    editor.say(match recovery::list_unsaved().len() {
        0 => "Restored; not saved yet".to_owned(),
        more => format!("Restored; not saved yet. :recover has {more} more"),
    });
    Ok(())
}

fn discard(editor: &mut Editor, force: Force, Text(id): Text) -> Result {
    if editor.policy().asks_questions && !force.is_given {
        return confirm_loss(&force, "Deleted work cannot be brought back. Delete it?", "delete");
    }
    Slot::claim(&id)?.clear();
    Ok(())
}

/// Asks what to do with the unsaved work that an editor has left on this picture, if there is any.
pub fn offer_unsaved_work(editor: &mut Editor) -> Result {
    let own_file = editor.page.file();
    let Some(work) = recovery::list_unsaved().into_iter().find(|work| belongs_to(work, own_file))
    else {
        if let Some(warning) = recovery::warning_of_unwritten_work() {
            editor.warn(format!("Warning: {warning}"));
        }
        return Ok(());
    };
    let name = editor.page.name();
    if work.is_open {
        return offer_to_take_over(&work, &name, "open the saved file");
    }

    let has_file_changed = match (&work.file, own_file) {
        (Some(then), Some(now)) => !then.has_same_content(now),
        _ => false,
    };
    let caveat = if has_file_changed { ", and the file has changed since" } else { "" };
    let question = format!("Unsaved work on {name} was left {}{caveat}. Restore it?", work.age());
    let choices = vec![
        Choice::new('y', "restore", format!("recover {}", work.id)),
        Choice::declining('n', "not now"),
        Choice::new('d', "delete it", format!("recover discard {}", work.id)),
    ];
    ask(Dialog::Confirm { question, choices })
}

/// Whether unsaved work is on the picture that has this file, or like it has none.
fn belongs_to(work: &UnsavedWork, own_file: Option<&File>) -> bool {
    match (&work.file, own_file) {
        (Some(file), Some(own_file)) => file.is_at(&own_file.path),
        // Untitled work is offered only if it can be read, and nobody else is editing it.
        (None, None) => work.size.is_some() && !work.is_open,
        _ => false,
    }
}
