//! The files last opened or saved in the editor. The list is a convenience: where it cannot
//! be read or written, it is simply empty.

use std::path::{Path, PathBuf};

use super::disk::Staged;
use super::folders;

/// After this line come the paths, newest first, each ended by a zero byte.
const SIGNATURE: &[u8] = b"dacpaint recent 1\n";
const MOST: usize = 20;

/// Those that still exist, newest first.
pub fn list() -> Vec<PathBuf> {
    let bytes = folders::state()
        .and_then(|state| std::fs::read(state.join("recent")).ok())
        .unwrap_or_default();
    let paths = bytes
        .strip_prefix(SIGNATURE)
        .unwrap_or_default()
        .split(|&byte| byte == 0)
        .map(super::path_from_bytes);
    paths.filter(|path| path.is_file()).collect()
}

pub fn note(path: &Path) {
    let (path, earlier) = (super::resolve(path), list());
    let Some(state) = folders::state().filter(|_| earlier.first() != Some(&path)) else { return };
    let paths =
        [&path].into_iter().chain(earlier.iter().filter(|other| **other != path)).take(MOST);
    let bytes: Vec<u8> = SIGNATURE
        .iter()
        .chain(paths.flat_map(|path| path.as_os_str().as_encoded_bytes().iter().chain(&[0])))
        .copied()
        .collect();
    if folders::create_private(&state).is_ok() {
        Staged::new(&state.join("recent"), &bytes)
            .and_then(|list| list.commit(&mut || Ok(())))
            .ok();
    }
}
