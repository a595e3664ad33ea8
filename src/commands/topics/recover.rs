//! Getting back the work that an editor could not save.

use super::guard::{confirm_loss, protect_changes};
use super::{Command, Counting};
use crate::commands::script::{Force, Text};
use crate::commands::{Choice, Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::store::recovery::{self, Slot, TakeoverAnswer, UnsavedWork};

pub const COMMANDS: &[Command] = &[
    command!("recover", "[ID]", "Restore unsaved work; without ID, choose from a list", restore)
        .keeps_piece(),
    command!(
        "recover take",
        "ID",
        "Take unsaved work over from an editor that still has it open",
        take_over
    )
    .keeps_piece(),
    command!("recover discard", "ID", "Delete unsaved work for good", discard).keeps_piece(),
    command!("recover offer", "", "Ask about unsaved work on this picture, if there is any", offer)
        .keeps_piece(),
];

fn restore(editor: &mut Editor, (force, id): (Force, Option<Text>)) -> Result {
    let Some(Text(id)) = id else {
        return if recovery::list_unsaved().is_empty() {
            let unwritten = recovery::warning_of_unwritten_work();
            fail(unwritten.unwrap_or("there is no unsaved work to recover".into()))
        } else {
            ask(Dialog::Recover)
        };
    };
    let open = recovery::list_unsaved().into_iter().find(|found| found.id == id && found.is_open);
    if let Some(open) = open.filter(|_| editor.policy().asks_questions) {
        return offer_to_take(&open, &open.name(), "leave it");
    }
    protect_changes(editor, &force)?;
    resume(editor, &id)
}

fn offer_to_take(work: &UnsavedWork, name: &str, declining: &str) -> Result {
    let question = format!(
        "{name} is still open in another editor, with changes from {}. Take over? That editor will leave.",
        work.age()
    );
    let choices = vec![
        Choice::new('y', "take over", format!("recover take {}", work.id)),
        Choice::declining('n', declining),
    ];
    ask(Dialog::Confirm { question, choices })
}

fn take_over(editor: &mut Editor, (force, Text(id)): (Force, Text)) -> Result {
    protect_changes(editor, &force)?;
    match recovery::ask_to_leave(&id)? {
        TakeoverAnswer::Left => resume(editor, &id),
        TakeoverAnswer::Refused(reason) => fail(format!(
            "the other editor stays, since it has the only copy: {reason}. Mend that, and take over with :recover"
        )),
        TakeoverAnswer::Silent => {
            editor.resume(Slot::new(), recovery::read(&id)?);
            editor.warn(
                "The other editor does not answer, so this is a copy of what it last kept safe",
            );
            Ok(())
        }
    }
}

fn resume(editor: &mut Editor, id: &str) -> Result {
    let slot = Slot::claim(id)?;
    editor.resume(slot, recovery::read(id)?);
    editor.say(match recovery::list_unsaved().len() {
        0 => "Restored; not saved yet".to_owned(),
        more => format!("Restored; not saved yet. :recover has {more} more"),
    });
    Ok(())
}

fn discard(editor: &mut Editor, (force, Text(id)): (Force, Text)) -> Result {
    if editor.policy().asks_questions && !force.given {
        return confirm_loss(
            &force,
            "Deleted work cannot be brought back. Delete it?".into(),
            "delete",
        );
    }
    Slot::claim(&id)?.clear();
    Ok(())
}

pub(super) fn offer(editor: &mut Editor, (): ()) -> Result {
    let own = editor.page.file();
    let found = recovery::list_unsaved().into_iter().find(|found| match (&found.file, own) {
        (Some(file), Some(own)) => file.is_at(&own.path),
        (file, own) => file.is_none() && own.is_none() && found.size.is_some() && !found.is_open,
    });
    let Some(found) = found else {
        if let Some(warning) = recovery::warning_of_unwritten_work() {
            editor.warn(format!("Warning: {warning}"));
        }
        return Ok(());
    };
    if found.is_open {
        return offer_to_take(&found, &editor.page.name(), "open the saved file");
    }
    let choices = vec![
        Choice::new('y', "restore", format!("recover {}", found.id)),
        Choice::declining('n', "not now"),
        Choice::new('d', "delete it", format!("recover discard {}", found.id)),
    ];
    let is_stale =
        found.file.as_ref().zip(own).is_some_and(|(then, now)| !then.has_same_content(now));
    let question = format!(
        "Unsaved work on {} was left {}{}. Restore it?",
        editor.page.name(),
        found.age(),
        if is_stale { ", and the file has changed since" } else { "" }
    );
    ask(Dialog::Confirm { question, choices })
}
