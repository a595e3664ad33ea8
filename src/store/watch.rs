//! Being told when a file is written or replaced, even if its folder is deleted and made again.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use super::error::{Action, Error, Result};
use super::paths::resolve;

/// A watch follows a folder that is renamed. So that renaming a build's folder is noticed, this
/// many folders are watched: the nearest that exists, and those above it.
const FOLDER_LEVELS: usize = 3;

/// Watches a file for changes, until it is dropped.
pub struct Watch {
    messages: Sender<WatchMessage>,
}

/// What the thread behind a [`Watch`] is sent.
enum WatchMessage {
    Event(Event),
    Stop,
}

/// The state of the thread behind a [`Watch`].
struct Observer {
    watcher: RecommendedWatcher,
    /// The file's absolute path, with its links not followed.
    named: PathBuf,
    /// Where that path's links led when the file was last there.
    resolved: PathBuf,
    watched_folders: Vec<PathBuf>,
    /// The program's working folder when the watch began.
    working_folder: Option<PathBuf>,
}

impl Watch {
    /// How long a file should go without a change before it is read, so that it is likely whole.
    pub const QUIET_PERIOD: Duration = Duration::from_millis(100);

    /// Calls `on_change`, on another thread, whenever the file may have changed.
    pub fn new(path: &Path, on_change: impl Fn() + Send + 'static) -> Result<Self> {
        let (messages, received) = mpsc::channel();
        let observer = Observer::start(path, messages.clone())
            .map_err(|error| Error::cannot(Action::Watch, path, error))?;
        std::thread::spawn(move || observer.run(&received, on_change));
        Ok(Self { messages })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.messages.send(WatchMessage::Stop).ok();
    }
}

impl Observer {
    fn start(path: &Path, messages: Sender<WatchMessage>) -> notify::Result<Self> {
        let watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if let Ok(event) = event
                && !event.kind.is_access()
            {
                messages.send(WatchMessage::Event(event)).ok();
            }
        })?;
        let named = std::path::absolute(path)?;
        let mut observer = Self {
            watcher,
            resolved: resolve(&named),
            named,
            watched_folders: Vec::new(),
            working_folder: std::env::current_dir().ok(),
        };
        observer.watch_folders()?;
        Ok(observer)
    }

    fn run(mut self, messages: &Receiver<WatchMessage>, on_change: impl Fn()) {
        while let Ok(WatchMessage::Event(event)) = messages.recv() {
            let folder_has_changed =
                event.need_rescan() || event.paths.iter().any(|path| self.is_above_file(path));
            let file_has_changed = event.paths.iter().any(|path| self.is_part_of_picture(path));
            if !folder_has_changed && !file_has_changed {
                continue;
            }

            let link_has_moved = self.follow_links();
            if link_has_moved || folder_has_changed {
                // If this fails, the next event brings another try.
                self.watch_folders().ok();
            }
            on_change();
        }
    }

    /// The file's path as it was named, and where that leads.
    fn paths(&self) -> impl Iterator<Item = &Path> {
        [self.named.as_path(), self.resolved.as_path()].into_iter()
    }

    /// Resolves the file's path again. Returns whether it leads to another place than before.
    fn follow_links(&mut self) -> bool {
        let Ok(resolved) = self.named.canonicalize() else { return false };
        let has_moved = resolved != self.resolved;
        self.resolved = resolved;
        has_moved
    }

    /// Whether a path is that of one of the folders above the file.
    fn is_above_file(&self, folder: &Path) -> bool {
        self.paths().any(|path| path != folder && path.starts_with(folder))
    }

    /// Whether a path may be that of the file or of its companion. Extensions are not compared.
    fn is_part_of_picture(&self, other: &Path) -> bool {
        let stem = other.file_stem();
        self.paths().any(|path| path.file_stem() == stem && path.parent() == other.parent())
    }

    /// Watches folders and not the file, since many programs put a new file in the old one's place.
    fn watch_folders(&mut self) -> notify::Result<()> {
        loop {
            self.unwatch_all();
            let folders = self.folders_to_watch();
            let result = self.watch_each(&folders);
            // A folder that came or went in the meantime has sent no event, and takes another round.
            if self.folders_to_watch() == folders {
                self.return_to_working_folder();
                return result;
            }
        }
    }

    fn unwatch_all(&mut self) {
        for folder in self.watched_folders.drain(..) {
            // This fails for a folder that has been deleted.
            self.watcher.unwatch(&folder).ok();
        }
    }

    /// Fails only if none of the folders can be watched.
    fn watch_each(&mut self, folders: &[PathBuf]) -> notify::Result<()> {
        let mut last_error = None;
        for folder in folders {
            match self.watcher.watch(folder, RecursiveMode::NonRecursive) {
                Ok(()) => self.watched_folders.push(folder.clone()),
                Err(error) => last_error = Some(error),
            }
        }
        match last_error {
            Some(error) if self.watched_folders.is_empty() => Err(error),
            _ => Ok(()),
        }
    }

    fn folders_to_watch(&self) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for path in self.paths() {
            let existing = path.ancestors().skip(1).filter(|folder| folder.is_dir());
            // The system has one watch for a folder, by however many paths it is reached.
            for folder in existing.take(FOLDER_LEVELS).map(resolve) {
                if !folders.contains(&folder) {
                    folders.push(folder);
                }
            }
        }
        folders
    }

    /// A program whose working folder is deleted stays in the deleted one, where no relative path
    /// leads anywhere. This moves it to the new folder of the same name.
    fn return_to_working_folder(&self) {
        if std::env::current_dir().is_err()
            && let Some(folder) = &self.working_folder
        {
            std::env::set_current_dir(folder).ok();
        }
    }
}
