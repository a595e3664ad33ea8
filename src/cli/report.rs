//! Results, messages and exit statuses. Nothing here panics on a closed pipe, and nothing
//! lets text from a file act on the terminal.

use std::fmt::Display;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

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
    warnings.iter().for_each(|warning| tell(format_args!("{}: {warning}", store::shown(path))));
}

/// Does a job for each file, and goes on past those that fail.
pub fn for_each_file(files: &[PathBuf], mut job: impl FnMut(&Path) -> Result) -> Result {
    if let [only] = files {
        return job(only);
    }
    let mut failed = 0;
    for failure in files.iter().filter_map(|path| job(path).err()) {
        failure.report();
        failed += 1;
    }
    if failed == 0 {
        Ok(())
    } else {
        Err(format!("{failed} of {} files failed", files.len()).into())
    }
}

/// A result, on standard output.
pub fn print(bytes: impl AsRef<[u8]>) -> Result {
    Ok(store::print(bytes.as_ref())?)
}

pub fn print_json(value: &serde_json::Value) -> Result {
    // JSON escapes only the C0 controls.
    let escape = |c: char| {
        if c != '\n' && is_unprintable(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() }
    };
    print(format!("{value:#}\n").chars().map(escape).collect::<String>())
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
