//! Where the user's configuration and the editor's state are kept.

use std::fs::DirBuilder;
use std::path::{Path, PathBuf};

use directories::{BaseDirs, ProjectDirs};

use super::error::{Reason, Result};

fn project_folders() -> Option<ProjectDirs> {
    // Unit tests must neither depend on the developer's own files nor touch them.
    if cfg!(test) {
        return None;
    }
    ProjectDirs::from("", "", "dacpaint")
}

/// The folder for files that the user writes: keymaps and options.
pub fn config() -> Option<PathBuf> {
    Some(project_folders()?.config_dir().to_owned())
}

/// The folder for files that the editor writes, such as unsaved work and the list of recent files.
pub fn state() -> Option<PathBuf> {
    let folders = project_folders()?;
    // Not every system has a folder for state.
    let folder = folders.state_dir().unwrap_or(folders.data_local_dir());
    Some(folder.to_owned())
}

/// Expands a leading `~`, since no shell does that for a command typed in the editor.
pub fn expand_home(path: PathBuf) -> PathBuf {
    if let Ok(rest) = path.strip_prefix("~")
        && let Some(folders) = BaseDirs::new()
    {
        return folders.home_dir().join(rest);
    }
    path
}

/// Creates a folder that only its owner can enter, and any that are missing above it. A relative
/// path is refused: it means that there was no home folder to put in front of it.
pub(super) fn create_private(folder: &Path) -> Result<(), Reason> {
    if folder.is_relative() {
        return Err(Reason::NoHomeFolder);
    }
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)?;
    Ok(())
}
