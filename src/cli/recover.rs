//! `dacpaint recover`.

use std::path::PathBuf;

use clap::Args;

use super::edit::{self, Terminal};
use super::options::Output;
use super::report::{self, Result};
use crate::editor::Editor;
use crate::store::recovery::{self, Slot, UnsavedWork};

#[derive(Args)]
pub struct Recover {
    /// The work to bring back, as --list names it [default: the newest that no editor has open]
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
    terminal: Terminal,
    #[command(flatten)]
    output: Output,
}

const NOTHING: &str = "there is no unsaved work to recover";

impl Recover {
    pub fn run(self) -> Result {
        let all = recovery::list_unsaved();
        let unwritten = recovery::warning_of_unwritten_work();
        let nothing = unwritten.as_deref().unwrap_or(NOTHING);
        if self.list || (self.out.is_none() && !self.discard && !edit::has_terminal()) {
            if all.is_empty() || unwritten.is_some() {
                report::tell(nothing);
            }
            return report::print(all.iter().map(line).collect::<String>());
        }
        let named = all.iter().filter(|found| self.id.as_ref().is_none_or(|id| found.id == *id));
        let chosen = named.min_by_key(|found| found.is_open);
        let chosen = chosen.ok_or_else(|| {
            self.id
                .as_ref()
                .map_or(nothing.into(), |id| format!("{id}: there is no such unsaved work"))
        })?;
        match &self.out {
            Some(out) => {
                if chosen.is_outdated {
                    report::tell(
                        "this is an older copy: its editor could not write the latest changes",
                    );
                }
                let work = recovery::read(&chosen.id)?;
                let file = work.file.clone();
                self.output.save(out, &Editor::document_of(work), file.as_ref(), Default::default())
            }
            None if self.discard => Ok(Slot::claim(&chosen.id).map(|slot| slot.clear())?),
            None if self.id.is_none() && all.len() > 1 => self.terminal.start("recover"),
            None => self.terminal.start(&format!("recover {}", chosen.id)),
        }
    }
}

fn line(found: &UnsavedWork) -> String {
    let size = found.size.map_or_else(|| "unreadable".into(), |size| size.to_string());
    format!("{}  {:16}{size:12}{}\n", found.id, found.state(), found.name())
}
