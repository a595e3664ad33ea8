//! `dacpaint recover`: lists unsaved work, and opens, writes out or deletes it.

use std::path::{Path, PathBuf};

use clap::Args;

use super::edit::{self, EditorArgs};
use super::error::{Error, Result};
use super::options::OutputArgs;
use super::report;
use crate::codec::WriteOptions;
use crate::editor::Editor;
use crate::store::recovery::{self, Slot, UnsavedWork};

#[derive(Args)]
pub struct Recover {
    /// The ID of the work, from --list [default: the newest that is not open in an editor]
    id: Option<String>,
    /// List the unsaved work, newest first
    #[arg(long, conflicts_with_all = ["out", "id"])]
    list: bool,
    /// Write the work to this file instead of opening the editor; it stays on the list
    #[arg(short, long, value_name = "OUT")]
    out: Option<PathBuf>,
    /// Delete the work with this ID
    #[arg(long, requires = "id", conflicts_with = "out")]
    discard: bool,
    #[command(flatten)]
    editor: EditorArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Recover {
    pub fn run(self) -> Result {
        let unsaved = recovery::list_unsaved();
        let needs_editor = self.out.is_none() && !self.discard;
        if self.list || (needs_editor && !edit::has_terminal()) {
            return print_list(&unsaved);
        }

        let work = self.choose(&unsaved)?;
        if let Some(out) = &self.out {
            return self.write_to_file(work, out);
        }
        if self.discard {
            Slot::claim(&work.id)?.clear();
            return Ok(());
        }

        let should_let_user_choose = self.id.is_none() && unsaved.len() > 1;
        if should_let_user_choose {
            self.editor.open_with_command("recover")
        } else {
            self.editor.open_with_command(&format!("recover {}", work.id))
        }
    }

    /// The work with the given ID. Without an ID, it is the newest that is not open in an editor,
    /// or else the newest of all. `unsaved` has the newest first.
    fn choose<'a>(&self, unsaved: &'a [UnsavedWork]) -> Result<&'a UnsavedWork> {
        if let Some(id) = &self.id {
            let named = unsaved.iter().find(|work| work.id == *id);
            return named.ok_or_else(|| Error::NoSuchWork { id: id.clone() });
        }

        let newest_abandoned = unsaved.iter().find(|work| !work.is_open);
        if let Some(work) = newest_abandoned.or(unsaved.first()) {
            return Ok(work);
        }
        match recovery::warning_of_unwritten_work() {
            Some(warning) => Err(Error::UnwrittenWork(warning)),
            None => Err(Error::NothingToRecover),
        }
    }

    fn write_to_file(&self, work: &UnsavedWork, out: &Path) -> Result {
        if work.is_outdated {
            report::message("this is an older copy: its editor could not write the latest changes");
        }
        let snapshot = recovery::read(&work.id)?;
        let source = snapshot.file.clone();
        let document = Editor::document_of(snapshot);
        self.output.save(out, &document, source.as_ref(), WriteOptions::default())
    }
}

fn print_list(unsaved: &[UnsavedWork]) -> Result {
    if let Some(warning) = recovery::warning_of_unwritten_work() {
        report::message(warning);
    } else if unsaved.is_empty() {
        report::message(Error::NothingToRecover);
    }
    let lines: String = unsaved.iter().map(summary_line).collect();
    report::print(lines)
}

fn summary_line(work: &UnsavedWork) -> String {
    let size = match work.size {
        Some(size) => size.to_string(),
        None => "unreadable".to_owned(),
    };
    format!("{}  {:16}{size:12}{}\n", work.id, work.state(), work.name())
}
