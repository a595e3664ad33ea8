//! Noticing when another program changes the file of the picture that is shown.

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::{Event, EventSender};
use crate::editor::Editor;
use crate::store::Watch;

/// Watches the file of the picture that is shown, and says when the editor should look at it.
pub struct FileWatcher {
    events: EventSender,
    /// The file that is watched, or `None` if the picture has no file.
    watched: Option<WatchedFile>,
    /// When to look at the file, or `None` if there is no sign that it has changed.
    check_at: Option<Instant>,
}

struct WatchedFile {
    path: PathBuf,
    /// Reports changes until it is dropped. It is `None` if the system cannot watch the file, in
    /// which case saving still notices a change.
    _watch: Option<Watch>,
}

impl FileWatcher {
    /// Creates a watcher that has no file yet. It will send [`Event::FileChanged`] to `events`.
    pub fn new(events: EventSender) -> Self {
        Self { events, watched: None, check_at: None }
    }

    /// Keeps up with the editor, which may have moved on to another file, or may have become ready
    /// for a reload that it had to put off.
    pub fn update(&mut self, editor: &Editor) {
        if editor.is_ready_to_reload() && self.check_at.is_none() {
            self.schedule_check();
        }

        let shown_path = editor.page.file().map(|file| &file.path);
        let watched_path = self.watched.as_ref().map(|watched| &watched.path);
        if shown_path != watched_path {
            self.watched = shown_path.map(|path| self.start_watching(path));
            // The file may have changed while it was not being watched.
            self.schedule_check();
        }
    }

    fn start_watching(&self, path: &Path) -> WatchedFile {
        let events = self.events.clone();
        let watch = Watch::new(path, move || {
            events.send(Event::FileChanged);
        });
        WatchedFile { path: path.to_owned(), _watch: watch.ok() }
    }

    /// Arranges for the file to be looked at once it has been left alone for a moment. A check
    /// that is already waiting is put off until then.
    pub fn schedule_check(&mut self) {
        self.check_at = Some(Instant::now() + Watch::QUIET_PERIOD);
    }

    /// When the file is to be looked at, or `None` if no check is waiting.
    pub fn deadline(&self) -> Option<Instant> {
        self.check_at
    }

    /// Whether it is time to look at the file. This is true only once for each check.
    pub fn take_due_check(&mut self, now: Instant) -> bool {
        let is_due = self.check_at.is_some_and(|check_at| check_at <= now);
        if is_due {
            self.check_at = None;
        }
        is_due
    }
}
