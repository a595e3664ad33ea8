//! Being told when a file is written or replaced.

use std::path::Path;
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::{Error, Result, folder_of, resolve};

/// It watches for as long as it is kept.
pub struct Watch {
    _watcher: RecommendedWatcher,
}

impl Watch {
    /// A file that has not changed for this long is worth reading.
    pub const QUIET: Duration = Duration::from_millis(100);

    /// Watches the file's folder, since many programs put a new file in the old one's place.
    pub fn new(path: &Path, changed: impl Fn() + Send + 'static) -> Result<Self> {
        let paths = [path.to_owned(), resolve(path)];
        // By the stem, to include the second file of a format that has one.
        let stems = paths.clone().map(|path| path.file_stem().map(ToOwned::to_owned));
        let concerns_it = move |event: &Event| {
            !event.kind.is_access()
                && event
                    .paths
                    .iter()
                    .any(|path| stems.contains(&path.file_stem().map(ToOwned::to_owned)))
        };
        let start = || {
            let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
                if event.is_ok_and(|event| concerns_it(&event)) {
                    changed()
                }
            })?;
            paths
                .iter()
                .try_for_each(|path| watcher.watch(folder_of(path), RecursiveMode::NonRecursive))?;
            notify::Result::Ok(Self { _watcher: watcher })
        };
        start().map_err(|error| Error::new(path, format!("cannot watch it: {error}")))
    }
}
