//! Getting back the work that an editor could not save.

use super::guard::{confirm_loss, protect_changes};
use super::{Command, Counting};
use crate::commands::script::{Force, Text};
use crate::commands::{Choice, Dialog, Result, ask, fail};
use crate::editor::Editor;
use crate::store::recovery::{self, Slot};

pub const COMMANDS: &[Command] = &[
    command!("recover", "[ID]", "Restore unsaved work; without ID, choose from a list", restore),
    command!("recover discard", "ID", "Delete unsaved work for good", discard),
    command!("recover offer", "", "Ask about unsaved work on this picture, if there is any", offer),
];

fn restore(editor: &mut Editor, (force, id): (Force, Option<Text>)) -> Result {
    let Some(Text(id)) = id else {
        return if recovery::abandoned().is_empty() {
            fail("there is no unsaved work to recover")
        } else {
            ask(Dialog::Recover)
        };
    };
    protect_changes(editor, &force)?;
    let slot = Slot::claim(&id)?;
    let work = recovery::read(&id)?;
    editor.resume(slot, work);
    editor.say(match recovery::abandoned().len() {
        0 => "Restored; not saved yet".to_owned(),
        more => format!("Restored; not saved yet. :recover has {more} more"),
    });
    Ok(())
}

fn discard(editor: &mut Editor, (force, Text(id)): (Force, Text)) -> Result {
    if editor.interactive && !force.given {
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
    let own = editor.page.file.as_ref();
    let found = recovery::abandoned().into_iter().find(|found| match (&found.file, own) {
        (Some(file), Some(own)) => file.is_at(&own.path),
        (file, own) => file.is_none() && own.is_none() && found.size.is_some(),
    });
    let Some(found) = found else { return Ok(()) };
    let choices = vec![
        Choice::new('y', "restore", format!("recover {}", found.id)),
        Choice::declining('n', "not now"),
        Choice::new('d', "delete it", format!("recover discard {}", found.id)),
    ];
    let is_stale = found.file.as_ref().zip(own).is_some_and(|(then, now)| then.stamp != now.stamp);
    let question = format!(
        "Unsaved work on {} was left {}{}. Restore it?",
        editor.page.name(),
        found.age(),
        if is_stale { ", and the file has changed since" } else { "" }
    );
    ask(Dialog::Confirm { question, choices })
}
