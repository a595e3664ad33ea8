//! Results on standard output, messages on standard error, and exit statuses. Nothing here panics
//! on a closed pipe, and no message or table lets text from a file act on the terminal.

use std::cell::Cell;
use std::env;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::ExitCode;
use std::rc::Rc;

use serde::Serialize;
use serde_json::{Value, json};

use super::error::{Error, Result};
use crate::codec::json::write_pretty;
use crate::codec::text::{is_unprintable, printable};
use crate::picture::Rect;
use crate::{store, task};

const WRONG_USAGE_STATUS: u8 = 2;

const ERASE_TO_END_OF_LINE: &str = "\x1b[K";

/// The width of a table's first column, in characters.
const LABEL_WIDTH: usize = 14;

/// Prints the error, if there is one, and returns the status to exit with.
pub fn exit_code(result: Result) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    message(&error);
    match error {
        Error::Usage(_) => ExitCode::from(WRONG_USAGE_STATUS),
        _ => ExitCode::FAILURE,
    }
}

/// Prints why clap has stopped parsing, and returns the status to exit with. For clap, a request
/// for help or for the version is an error too.
pub fn help_or_usage_error(error: &clap::Error) -> ExitCode {
    let is_wrong_usage = error.use_stderr();
    if !is_wrong_usage {
        _ = error.print();
        return ExitCode::SUCCESS;
    }

    // clap quotes arguments as they are, so control characters in them would reach the terminal.
    let has_unprintable_argument =
        env::args_os().any(|argument| argument.to_string_lossy().contains(is_unprintable));
    if has_unprintable_argument {
        for line in error.render().to_string().lines() {
            _ = writeln!(io::stderr(), "{}", printable(line));
        }
    } else {
        _ = error.print();
    }
    ExitCode::from(WRONG_USAGE_STATUS)
}

/// Prints a line on standard error, after the program's name.
pub fn message(text: impl Display) {
    _ = writeln!(io::stderr(), "dacpaint: {}", printable(&text.to_string()));
}

/// Prints a warning about a file on standard error.
pub fn warning(path: &Path, text: impl Display) {
    message(format_args!("{}: {text}", store::display_path(path)));
}

/// Prints each of the warnings about a file on a line of its own.
pub fn warnings(path: &Path, texts: &[String]) {
    for text in texts {
        warning(path, text);
    }
}

/// Writes bytes to standard output, as they are.
pub fn print(bytes: impl AsRef<[u8]>) -> Result {
    store::print(bytes.as_ref())?;
    Ok(())
}

/// Prints JSON while it is being made, so that a long list need not be held in memory.
pub fn print_json(value: &impl Serialize) -> Result {
    store::print_with(|mut output| write_pretty(value, &mut output))?;
    Ok(())
}

/// A rectangle as a JSON object of its top left corner and its size.
pub fn rect_json(rect: Rect) -> Value {
    // The distance between two `i32` coordinates may not fit in an `i32`.
    let width = i64::from(rect.max.x) - i64::from(rect.min.x) + 1;
    let height = i64::from(rect.max.y) - i64::from(rect.min.y) + 1;
    json!({"x": rect.min.x, "y": rect.min.y, "width": width, "height": height})
}

/// Lays out labels and values in two columns.
pub fn table(rows: &[(&str, String)]) -> String {
    rows.iter().map(|(label, value)| table_row(label, value)).collect()
}

/// One line of a [`table`], with its line end.
pub fn table_row(label: &str, value: &str) -> String {
    format!("{label:LABEL_WIDTH$}{}\n", printable(value))
}

/// Runs `work`. If it takes long and standard error is a terminal, its progress is shown there
/// after `label`. Ctrl-C ends the program as usual.
pub fn with_progress<T>(label: &'static str, work: impl FnOnce() -> T) -> T {
    let is_terminal = io::stderr().is_terminal();
    let is_shown = Rc::new(Cell::new(false));
    let show_and_continue = {
        let is_shown = Rc::clone(&is_shown);
        move |progress| {
            if is_terminal {
                let written = write!(io::stderr(), "\r{label}... {progress}{ERASE_TO_END_OF_LINE}");
                is_shown.set(written.is_ok());
            }
            true
        }
    };

    let result = task::watch(show_and_continue, work).expect("the work is never told to stop");
    if is_shown.get() {
        _ = write!(io::stderr(), "\r{ERASE_TO_END_OF_LINE}");
    }
    result
}
