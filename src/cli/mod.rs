//! The command line. This file parses the arguments and picks the subcommand. Each subcommand is a
//! struct of its options, with a `run` method, in a module of its own.
//!
//! The doc comments of options and subcommands are the text of `--help` and of the manual page.

mod batch;
mod check;
mod config;
mod convert;
mod diff;
mod edit;
mod error;
mod info;
mod manual;
mod modes;
mod options;
mod printer;
mod recover;
mod report;
mod run;
mod sheet;
mod sound;
mod view;

use std::process::ExitCode;
use std::{env, fs};

use clap::{CommandFactory, Parser, Subcommand as _};

use crate::terminal;
use error::{Result, UsageError};

/// A subcommand is suggested for a word that is more like it than this, on a scale from 0 to 1.
const SUGGESTION_THRESHOLD: f64 = 0.6;

/// A pixel editor for indexed pictures that runs in a terminal
#[derive(Parser)]
#[command(long_about = None)]
#[command(name = "dacpaint", version, args_conflicts_with_subcommands = true, max_term_width = 100)]
#[command(after_help = "In the editor, ? lists the keys and : opens the command line.")]
struct Arguments {
    #[command(subcommand)]
    subcommand: Option<Subcommand>,
    #[command(flatten)]
    edit: edit::Edit,
}

#[derive(clap::Subcommand)]
enum Subcommand {
    /// Show a picture in the terminal
    View(view::View),
    /// Describe a file
    Info(info::Info),
    /// Convert a file to another format
    Convert(convert::Convert),
    /// Run editor commands on pictures, without opening the editor
    Run(run::Run),
    /// Make a sprite sheet, with data for a game engine
    Sheet(sheet::Sheet),
    /// Compare two pictures
    Diff(diff::Diff),
    /// List where pictures break a machine's rules
    Check(check::Check),
    /// List the video modes, or describe one
    Modes(modes::Modes),
    /// Bring back work that was not saved
    Recover(recover::Recover),
    /// Learn the editor in five minutes
    Tutor(edit::EditorArgs),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff format
    Man,
}

/// Runs the program. The status is 0 on success, 1 on failure and 2 for wrong usage. `check` and
/// `diff` also use status 1 to say that they have found something.
pub fn main() -> ExitCode {
    terminal::survive_size_limit();
    if let Some(mistake) = mistyped_subcommand() {
        return report::exit_code(Err(mistake.into()));
    }
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return report::help_or_usage_error(&error),
    };

    let result: Result = match arguments.subcommand {
        None => arguments.edit.run(),
        Some(Subcommand::View(view)) => view.run(),
        Some(Subcommand::Info(info)) => info.run(),
        Some(Subcommand::Convert(convert)) => convert.run(),
        Some(Subcommand::Run(script)) => script.run(),
        Some(Subcommand::Sheet(sheet)) => sheet.run(),
        Some(Subcommand::Diff(diff)) => return diff.run(),
        Some(Subcommand::Check(check)) => return check.run(),
        Some(Subcommand::Modes(modes)) => modes.run(),
        Some(Subcommand::Recover(recover)) => recover.run(),
        Some(Subcommand::Tutor(editor)) => editor.open_with_command("tutor"),
        Some(Subcommand::Completions { shell }) => {
            manual::print_completions(shell, Arguments::command())
        }
        Some(Subcommand::Man) => manual::print_man_page(Arguments::command()),
    };
    report::exit_code(result)
}

/// Returns an error if the first argument is nearly a subcommand, and is not a file. That is more
/// likely a typing mistake than the name of a new picture.
fn mistyped_subcommand() -> Option<UsageError> {
    let word = env::args_os().nth(1)?.into_string().ok()?;
    let looks_like_path = word.contains(['.', '/']);
    let is_option = word.starts_with('-');
    let is_subcommand = word == "help" || Subcommand::has_subcommand(&word);
    if looks_like_path || is_option || is_subcommand {
        return None;
    }
    let is_file = fs::exists(&word).ok()?;
    if is_file {
        return None;
    }

    let suggestion = similar_subcommand(&word)?;
    Some(UsageError::MistypedSubcommand { word, suggestion })
}

/// The name of the subcommand that is most like `word`, if it is close enough to suggest.
fn similar_subcommand(word: &str) -> Option<String> {
    let word = word.to_lowercase();
    let similarity = |name: &str| strsim::normalized_damerau_levenshtein(&word, name);

    let program = Arguments::command();
    let names = program.get_subcommands().map(clap::Command::get_name);
    let closest = names.max_by(|a, b| similarity(a).total_cmp(&similarity(b)))?;
    if similarity(closest) > SUGGESTION_THRESHOLD { Some(closest.to_owned()) } else { None }
}
