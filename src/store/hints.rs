//! Which hints the user has been given, so that none comes twice.

use super::folders;

/// True the first time only. An empty file of that name remembers it.
pub fn is_news(hint: &str) -> bool {
    let Some(folder) = folders::state().map(|state| state.join("hints")) else { return true };
    let marked = folders::create_private(&folder)
        .and_then(|()| std::fs::File::create_new(folder.join(hint)));
    !marked.is_err_and(|error| error.kind() == std::io::ErrorKind::AlreadyExists)
}
