//! Results, messages and exit statuses. Nothing here panics on a closed pipe, and nothing
//! lets text from a file act on the terminal.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::codec::json;
use crate::codec::text::{is_unprintable, printable};
use crate::store;
use std::io;

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub enum Failure {
    Failed(String),
    Usage(String),
}

impl<E: Display> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Failed(error.to_string())
    }
}

impl Failure {
    pub fn report(&self) -> ExitCode {
        let (Self::Failed(message) | Self::Usage(message)) = self;
        tell(message);
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

/// Prints help or a usage error.
pub fn usage(error: &clap::Error) -> ExitCode {
    let suspect =
        std::env::args_os().any(|argument| argument.to_string_lossy().contains(is_unprintable));
    if suspect && error.use_stderr() {
        // clap quotes arguments as they are.
        error
            .render()
            .to_string()
            .lines()
            .for_each(|line| _ = writeln!(std::io::stderr(), "{}", printable(line)));
    } else {
        _ = error.print();
    }
    ExitCode::from(if error.use_stderr() { 2 } else { 0 })
}

/// A message, on standard error.
pub fn tell(message: impl Display) {
    _ = writeln!(std::io::stderr(), "dacpaint: {}", printable(&message.to_string()));
}

pub fn warn_about(path: &Path, warnings: &[String]) {
    warnings
        .iter()
        .for_each(|warning| tell(format_args!("{}: {warning}", store::display_path(path))));
}

/// Does a job for each file, and goes on past those that fail.
pub fn for_each_file(files: &[PathBuf], mut job: impl FnMut(&Path) -> Result) -> Result {
    let mut failures = Failures::among(files);
    for path in files {
        failures.note(job(path));
    }
    failures.result()
}

/// Counts the files whose job has failed, where one failure does not stop the others.
pub struct Failures {
    files: usize,
    failed: usize,
    /// With a single file, its failure is the result, and is not reported here.
    only: Option<Failure>,
}

impl Failures {
    pub fn among(files: &[PathBuf]) -> Self {
        Self { files: files.len(), failed: 0, only: None }
    }

    /// Takes the result for one file, and returns its value if it has one.
    pub fn note<T>(&mut self, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => return Some(value),
            Err(failure) if self.files == 1 => self.only = Some(failure),
            Err(failure) => _ = failure.report(),
        }
        self.failed += 1;
        None
    }

    pub fn result(self) -> Result {
        match self.only {
            Some(failure) => Err(failure),
            None if self.failed == 0 => Ok(()),
            None => Err(format!("{} of {} files failed", self.failed, self.files).into()),
        }
    }
}

/// A result, on standard output.
pub fn print(bytes: impl AsRef<[u8]>) -> Result {
    Ok(store::print(bytes.as_ref())?)
}

/// Prints JSON while it is being made, so that a long list need not be held in memory.
pub fn print_json(value: &impl serde::Serialize) -> Result {
    Ok(store::print_with(|mut output| json::write_pretty(value, &mut output))?)
}

pub fn rect_json(crate::picture::Rect { min, max }: crate::picture::Rect) -> serde_json::Value {
    let side = |min: i32, max: i32| i64::from(max) - i64::from(min) + 1;
    serde_json::json!({"x": min.x, "y": min.y, "width": side(min.x, max.x), "height": side(min.y, max.y)})
}

/// Names and values in two columns.
pub fn table(facts: &[(&str, String)]) -> String {
    facts.iter().map(|(name, value)| format!("{name:14}{}\n", printable(value))).collect()
}

/// Does work, and if it takes long, shows on the terminal that it is going on. Ctrl-C ends the program as usual.
pub fn with_progress<T>(doing: &'static str, work: impl FnOnce() -> T) -> T {
    let has_shown = std::rc::Rc::new(std::cell::Cell::new(false));
    let (shown, is_seen) = (has_shown.clone(), io::IsTerminal::is_terminal(&io::stderr()));
    let show = move |report| {
        shown.set(is_seen && write!(io::stderr(), "\r{doing}... {report}\x1b[K").is_ok());
        true
    };
    let result = crate::task::watch(show, work).expect("nothing stops it");
    if has_shown.get() {
        _ = write!(io::stderr(), "\r\x1b[K");
    }
    result
}
