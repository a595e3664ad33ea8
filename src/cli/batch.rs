//! Working through several files, where a file that fails does not stop the others.

use std::path::{Path, PathBuf};

use super::error::{Error, Result};
use super::report;

/// Calls `job` for every file. It fails at the end if any of the calls has failed.
pub fn for_each_file(files: &[PathBuf], mut job: impl FnMut(&Path) -> Result) -> Result {
    let mut batch = Batch::new(files.len());
    for path in files {
        batch.record(job(path));
    }
    batch.finish()
}

/// Prints and counts the failures among a number of files.
pub struct Batch {
    total: usize,
    failed: usize,
    /// The error of a batch of one file. It is not printed here, but returned instead of a count.
    sole_error: Option<Error>,
}

impl Batch {
    pub fn new(file_count: usize) -> Self {
        Self { total: file_count, failed: 0, sole_error: None }
    }

    /// Takes the result for one file. Returns its value, or `None` if it is an error.
    pub fn record<T>(&mut self, result: Result<T>) -> Option<T> {
        let error = match result {
            Ok(value) => return Some(value),
            Err(error) => error,
        };
        self.failed += 1;
        if self.total == 1 {
            self.sole_error = Some(error);
        } else {
            report::message(error);
        }
        None
    }

    /// The result of the whole batch, which is an error if any file has failed.
    pub fn finish(self) -> Result {
        if let Some(error) = self.sole_error {
            return Err(error);
        }
        if self.failed > 0 {
            return Err(Error::SomeFilesFailed { failed: self.failed, total: self.total });
        }
        Ok(())
    }
}
