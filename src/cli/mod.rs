//! The command line: arguments and subcommands.

mod check;
mod config;
mod convert;
mod diff;
mod edit;
mod info;
mod manual;
mod modes;
mod options;
mod recover;
mod report;
mod run;
mod sheet;
mod sound;
mod view;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use report::{Failure, Result};

/// A pixel editor for indexed pictures that runs in a terminal
#[derive(Parser)]
#[command(long_about = None)]
#[command(name = "dacpaint", version, args_conflicts_with_subcommands = true, max_term_width = 100)]
#[command(after_help = "In the editor, ? lists the keys and : opens the command line.")]
struct Arguments {
    #[command(subcommand)]
    task: Option<Task>,
    #[command(flatten)]
    edit: edit::Edit,
}

#[derive(Subcommand)]
enum Task {
    /// Print a picture, fitted to the terminal
    View(view::View),
    /// Describe a file
    Info(info::Info),
    /// Convert a file to another format
    Convert(convert::Convert),
    /// Run editor commands on pictures, without a terminal
    Run(run::Run),
    /// Put the frames of sprites on one sheet, with data for a game engine
    Sheet(sheet::Sheet),
    /// Tell what differs between two pictures
    Diff(diff::Diff),
    /// List where pictures break a machine's rules
    Check(check::Check),
    /// List the video modes, or describe one
    Modes(modes::Modes),
    /// Bring back work that was not saved
    Recover(recover::Recover),
    /// Learn the editor in five minutes
    Tutor(edit::Terminal),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, in roff
    Man,
}

/// A first word that is nearly a subcommand, and no file, is more likely a slip than a new picture.
fn mistyped_subcommand() -> Option<Failure> {
    let word = std::env::args_os().nth(1)?.into_string().ok()?;
    if word.contains(['.', '/'])
        || word.starts_with('-')
        || word == "help"
        || Task::has_subcommand(&word)
        || std::fs::exists(&word).ok()?
    {
        return None;
    }
    let likeness = |name: &&str| strsim::normalized_damerau_levenshtein(&word.to_lowercase(), name);
    let program = Arguments::command();
    let names = program.get_subcommands().map(clap::Command::get_name);
    let nearest = names
        .max_by(|a, b| likeness(a).total_cmp(&likeness(b)))
        .filter(|name| likeness(name) > 0.6)?;
    Some(Failure::Usage(format!(
        "there is no subcommand “{word}”; did you mean “{nearest}”? To start a picture of that name, write ./{word}"
    )))
}

/// Runs the program. The status is 0 when done, 1 on failure and 2 for wrong usage.
pub fn main() -> ExitCode {
    crate::terminal::survive_size_limit();
    if let Some(failure) = mistyped_subcommand() {
        return failure.report();
    }
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(error) => return report::usage(&error),
    };
    let result = match arguments.task {
        None => arguments.edit.run(),
        Some(Task::View(task)) => task.run(),
        Some(Task::Info(task)) => task.run(),
        Some(Task::Convert(task)) => task.run(),
        Some(Task::Run(task)) => task.run(),
        Some(Task::Sheet(task)) => task.run(),
        Some(Task::Diff(task)) => return task.run(),
        Some(Task::Check(task)) => return task.run(),
        Some(Task::Modes(task)) => task.run(),
        Some(Task::Recover(task)) => task.run(),
        Some(Task::Tutor(terminal)) => terminal.start("tutor"),
        Some(Task::Completions { shell }) => manual::completions(shell, Arguments::command()),
        Some(Task::Man) => manual::man_page(Arguments::command()),
    };
    result.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}
