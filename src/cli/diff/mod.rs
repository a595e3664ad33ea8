//! `dacpaint diff`: compares two pictures. It also works as an external diff program for git.

mod difference;
mod pixels;
mod preview;
mod properties;

use std::env;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;
use serde_json::{Value, json};

use super::error::{Result, UsageError};
use super::options::{DisplayArgs, InputArgs};
use super::printer::{PixelShape, Printer};
use super::report;
use crate::codec::text::{count, printable};
use crate::picture::Document;
use crate::store;
use difference::{Difference, Kind};

/// The exit status for any error. As with `diff` and `cmp`, 1 means that the files differ.
const ERROR_STATUS: u8 = 2;

/// The path that git gives for the missing side of a file that was added or deleted.
const NO_FILE: &str = "/dev/null";

#[derive(Args)]
#[command(after_help = "The exit status is 0 if the pictures are the same, 1 if they differ, \
                        and 2 on an error.")]
pub struct Diff {
    /// The two pictures, or the arguments that git passes to an external diff program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    display: DisplayArgs,
    #[command(flatten)]
    input: InputArgs,
}

impl Diff {
    pub fn run(self) -> ExitCode {
        match self.run_for_arguments() {
            Ok(status) => status,
            Err(error) => {
                report::message(error);
                ExitCode::from(ERROR_STATUS)
            }
        }
    }

    /// Tells from the number of arguments whether the user or git is calling, and acts on that.
    fn run_for_arguments(&self) -> Result<ExitCode> {
        let is_called_by_git = env::var_os("GIT_DIFF_PATH_TOTAL").is_some();
        match &self.files[..] {
            [old, new] => {
                let differences = self.compare_and_print(old, new)?;
                Ok(if differences.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
            }
            // git gives a hash and a mode after each file. For a renamed file, it adds the new name
            // and a description.
            [name, old, _, _, new, _, _] | [_, old, _, _, new, _, _, name, _] => {
                // git stops at any status but 0, so an error is only printed.
                if let Err(error) = self.compare_for_git(name, old, new) {
                    report::message(error);
                }
                Ok(ExitCode::SUCCESS)
            }
            [unmerged] if is_called_by_git => {
                report::print(format!("{} is not merged\n", store::display_path(unmerged)))?;
                Ok(ExitCode::SUCCESS)
            }
            _ => Err(UsageError::DiffNeedsTwoFiles.into()),
        }
    }

    /// Compares two versions of a file, under its `name` in the repository.
    fn compare_for_git(&self, name: &Path, old: &Path, new: &Path) -> Result {
        if !self.json {
            report::print(format!("{}\n", store::display_path(name)))?;
        }
        self.compare_and_print(old, new)?;
        Ok(())
    }

    /// Prints the differences between two files, and returns them.
    fn compare_and_print(&self, old_path: &Path, new_path: &Path) -> Result<Vec<Difference>> {
        let old = self.load(old_path)?;
        let new = self.load(new_path)?;
        let differences = match (&old, &new) {
            (Some(old), Some(new)) => compare(old, new),
            (Some(old), None) => vec![whole_picture(Kind::Deleted, old)],
            (None, Some(new)) => vec![whole_picture(Kind::Added, new)],
            (None, None) => Vec::new(),
        };

        if self.json {
            print_json(&differences)?;
        } else if !differences.is_empty() {
            print_text(&differences)?;
            if io::stdout().is_terminal() {
                let printer = Printer::new(&self.display, PixelShape::Square);
                preview::print(&printer, old.as_ref(), new.as_ref(), &differences)?;
            }
        }
        Ok(differences)
    }

    /// Reads a picture. Returns `None` for the missing side of a file that was added or deleted.
    fn load(&self, path: &Path) -> Result<Option<Document>> {
        if path == Path::new(NO_FILE) {
            return Ok(None);
        }
        Ok(Some(self.input.load(path)?.document))
    }
}

/// All differences between two pictures. Pixels are compared in the frames that both have.
fn compare(old: &Document, new: &Document) -> Vec<Difference> {
    let mut differences = properties::compare(old, new);
    let common_frame_count = old.frame_count().min(new.frame_count());
    for frame in 0..common_frame_count {
        differences.extend(pixels::compare_frame(old, new, frame));
    }
    differences
}

/// The difference that a whole picture has been added or deleted.
fn whole_picture(kind: Kind, document: &Document) -> Difference {
    let frames = count(document.frame_count(), "frame");
    Difference::new(kind, format!("{kind}: {}, {frames}", document.size()))
}

fn looks_different(differences: &[Difference]) -> bool {
    differences.iter().any(|difference| difference.kind.is_visible())
}

fn print_json(differences: &[Difference]) -> Result {
    let list: Value = differences.iter().map(Difference::to_json).collect();
    report::print_json(&json!({
        "same": differences.is_empty(),
        "visible": looks_different(differences),
        "differences": list,
    }))
}

/// Prints a summary, and then a line for each difference.
fn print_text(differences: &[Difference]) -> Result {
    let have_indices_moved = differences.iter().any(|difference| difference.kind == Kind::Indices);
    let summary = if looks_different(differences) {
        "looks different"
    } else if have_indices_moved {
        "looks the same, but indices moved"
    } else {
        "looks the same"
    };

    let mut text = format!("{summary}\n");
    for difference in differences {
        text += &format!("  {}\n", printable(&difference.text));
    }
    report::print(text)
}
