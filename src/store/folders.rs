//! Where the user's configuration and state live.

use std::path::PathBuf;

use directories::{BaseDirs, ProjectDirs};

fn project() -> Option<ProjectDirs> {
    // Unit tests must neither depend on the developer's own files nor touch them.
    ProjectDirs::from("", "", "dacpaint").filter(|_| !cfg!(test))
}

/// For files that the user writes: keymaps and options.
pub fn config() -> Option<PathBuf> {
    Some(project()?.config_dir().to_owned())
}

/// For files that the editor writes: unsaved work and the list of recent files.
pub fn state() -> Option<PathBuf> {
    let project = project()?;
    Some(project.state_dir().unwrap_or(project.data_local_dir()).to_owned())
}

/// Expands a leading `~`, since no shell does that for a typed command.
pub fn expand_home(path: PathBuf) -> PathBuf {
    match (path.strip_prefix("~"), BaseDirs::new()) {
        (Ok(rest), Some(base)) => base.home_dir().join(rest),
        _ => path,
    }
}

/// Creates a folder that only its owner can enter, and those above it.
pub fn create_private(folder: &std::path::Path) -> std::io::Result<()> {
    if folder.is_relative() {
        return Err(std::io::Error::other("there is no home folder"));
    }
    let mut builder = std::fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}
