//! Watching the file of the picture that is shown.

use std::path::PathBuf;
use std::time::Instant;

use super::{Event, Events};
use crate::editor::Editor;
use crate::store::Watch;

pub struct Follower {
    events: Events,
    /// Where the system cannot watch it, saving still notices a change.
    watched: Option<(PathBuf, Option<Watch>)>,
    /// When to look at the file, if it may have changed.
    pub due: Option<Instant>,
}

impl Follower {
    pub fn new(events: Events) -> Self {
        Self { events, watched: None, due: None }
    }

    pub fn hear_of_change(&mut self) {
        self.due = Some(Instant::now() + Watch::QUIET_PERIOD);
    }

    /// Moves on to the file that is shown now.
    pub fn keep_up(&mut self, editor: &Editor) {
        if editor.is_ready_to_reload() && self.due.is_none() {
            self.hear_of_change();
        }
        let path = editor.page.file().map(|file| &file.path);
        if path != self.watched.as_ref().map(|watched| &watched.0) {
            let events = self.events.clone();
            self.watched = path.map(|path| {
                (path.clone(), Watch::new(path, move || _ = events.send(Event::FileChanged)).ok())
            });
            self.hear_of_change();
        }
    }
}
