//! Writing to standard output, pipes and devices, which take bytes but cannot be replaced.

use std::fs::OpenOptions;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::error::{Action, Error, Result};
use super::paths::{folder_of, is_special, is_stream, link_chain};

const STDOUT_DESCRIPTOR: u32 = 1;

/// Writes to standard output. It is no error if the reader has gone away.
pub fn print(bytes: &[u8]) -> Result<()> {
    print_with(|output| output.write_all(bytes))
}

/// Like [`print()`], for output that is written piece by piece.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    let result = write(&mut output).and_then(|()| output.flush());
    ignore_broken_pipe(Path::new("-"), result)
}

/// Whether a path leads to something that is written to, and never replaced. That includes a name
/// such as `/dev/stdout`, even when the output has been sent to an ordinary file.
pub fn is_pipe_or_device(path: &Path) -> bool {
    is_stream(path) || is_special(path) || file_descriptor(path).is_some()
}

/// Writes to a path for which [`is_pipe_or_device`] holds.
pub(super) fn write_through(path: &Path, bytes: &[u8]) -> Result<()> {
    if is_stream(path) || file_descriptor(path) == Some(STDOUT_DESCRIPTOR) {
        return print(bytes);
    }
    let opened = OpenOptions::new().append(true).open(path);
    let result = opened.and_then(|mut output| output.write_all(bytes));
    ignore_broken_pipe(path, result)
}

/// A reader such as `head` closes the pipe when it has had enough, which is no failure.
fn ignore_broken_pipe(path: &Path, result: io::Result<()>) -> Result<()> {
    match result {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        Err(error) => Err(Error::cannot(Action::Write, path, error)),
    }
}

/// The number of the open file that a path stands for, if its links lead through `/dev/fd`.
fn file_descriptor(path: &Path) -> Option<u32> {
    let descriptors = Path::new("/dev/fd").canonicalize().ok()?;
    let is_descriptor =
        |link: &Path| folder_of(link).canonicalize().is_ok_and(|folder| folder == descriptors);
    let link = link_chain(path).find(|link| is_descriptor(link))?;
    link.file_name()?.to_str()?.parse().ok()
}
