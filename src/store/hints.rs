//! Remembering which hints the user has been given, so that none comes twice.

use std::fs::File;
use std::io::ErrorKind;

use super::error::{Reason, Result};
use super::folders;

/// Whether the user has not had this hint before, and records that they have now. Where nothing
/// can be recorded, every time counts as the first.
pub fn is_first_time(hint: &str) -> bool {
    match create_marker(hint) {
        Err(Reason::Io(error)) => error.kind() != ErrorKind::AlreadyExists,
        _ => true,
    }
}

/// Creates the empty file that stands for a hint. Fails if it is there already.
fn create_marker(hint: &str) -> Result<(), Reason> {
    let folder = folders::state().ok_or(Reason::NoHomeFolder)?.join("hints");
    folders::create_private(&folder)?;
    File::create_new(folder.join(hint))?;
    Ok(())
}
