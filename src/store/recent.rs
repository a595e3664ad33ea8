//! The list of files that were last opened or saved in the editor.
//!
//! The list is a convenience: where it cannot be read or written, it is simply empty. Its file has
//! a signature line and then the paths, newest first, each ended by a zero byte.

use std::fs;
use std::path::{Path, PathBuf};

use super::disk::StagedWrite;
use super::folders;
use super::paths::{path_from_bytes, resolve};

const FILE_NAME: &str = "recent";
const SIGNATURE: &[u8] = b"dacpaint recent 1\n";
const PATH_END: u8 = 0;
const MAX_PATHS: usize = 20;

/// The recent files that still exist, newest first.
pub fn list() -> Vec<PathBuf> {
    let Some(folder) = folders::state() else { return Vec::new() };
    let Ok(bytes) = fs::read(folder.join(FILE_NAME)) else { return Vec::new() };
    let Some(paths) = bytes.strip_prefix(SIGNATURE) else { return Vec::new() };
    paths
        .split(|&byte| byte == PATH_END)
        .map(path_from_bytes)
        .filter(|path| path.is_file())
        .collect()
}

/// Puts a file at the top of the list.
pub fn add(path: &Path) {
    let path = resolve(path);
    let mut paths = list();
    if paths.first() == Some(&path) {
        return;
    }
    paths.retain(|other| *other != path);
    paths.insert(0, path);
    paths.truncate(MAX_PATHS);
    save(&paths);
}

fn save(paths: &[PathBuf]) {
    let mut bytes = SIGNATURE.to_vec();
    for path in paths {
        bytes.extend(path.as_os_str().as_encoded_bytes());
        bytes.push(PATH_END);
    }

    let Some(folder) = folders::state() else { return };
    if folders::create_private(&folder).is_err() {
        return;
    }
    if let Ok(write) = StagedWrite::new(&folder.join(FILE_NAME), &bytes) {
        let mut skip_backup = || Ok(());
        write.commit(&mut skip_backup).ok();
    }
}
