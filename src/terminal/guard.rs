//! Keeping each open picture's recovery file in step with it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Event, Events};
use crate::editor::{ContentVersion, Editor};
use crate::store::recovery::{Autosave, Slot};

/// How long a change waits for more, before they are written together.
const DELAY: Duration = Duration::from_millis(500);
/// Painting while a bitmap is being written copies it. Above this many pixels that would be
/// felt, so such a picture is written in a pause, or at the latest after `LONGEST_DELAY`.
const LARGE: usize = 2 << 20;
const LONGEST_DELAY: Duration = Duration::from_secs(10);

/// A slot, and the state of the unsaved work that belongs in it.
type Entry = (Arc<Slot>, ContentVersion);

pub struct AutosaveScheduler {
    autosave: Autosave,
    written: Vec<Entry>,
    /// The newest state seen, when it was seen, and since when something has been unwritten.
    waiting: Option<(Vec<Entry>, Instant, Instant)>,
}

fn unsaved(editor: &Editor) -> Vec<Entry> {
    editor
        .unsaved_pages()
        .map(|page| (Arc::clone(page.recovery_slot()), editor.content_version(page)))
        .collect()
}

fn same(a: &[Entry], b: &[Entry]) -> bool {
    a.iter().map(|entry| &entry.1).eq(b.iter().map(|entry| &entry.1))
}

impl AutosaveScheduler {
    pub fn start(events: Events) -> Self {
        let autosave = Autosave::start(move |fault| _ = events.send(Event::Autosave(fault)));
        Self { autosave, written: Vec::new(), waiting: None }
    }

    /// Writes what is due, and tells when to call again.
    pub fn watch(&mut self, editor: &Editor, now: Instant) -> Option<Instant> {
        self.clear_saved(editor);
        let unsaved = unsaved(editor);
        let (changed, since) = match self.waiting.take() {
            _ if same(&unsaved, &self.written) => return None,
            Some((seen, changed, since)) if same(&seen, &unsaved) => (changed, since),
            Some((_, _, since)) => (now, since),
            None => (now, now),
        };
        let due = if editor.page.document().size().area() > LARGE {
            (changed + DELAY).min(since + LONGEST_DELAY)
        } else {
            since + DELAY
        };
        if now < due {
            self.waiting = Some((unsaved, changed, since));
            return Some(due);
        }
        for page in editor.unsaved_pages().filter(|page| {
            !self.written.iter().any(|entry| entry.1 == editor.content_version(page))
        }) {
            self.autosave.set(Arc::clone(page.recovery_slot()), Some(editor.snapshot(page)));
        }
        self.written = unsaved;
        None
    }

    /// Empties the slots of pictures that have been saved or closed.
    fn clear_saved(&mut self, editor: &Editor) {
        let unsaved = unsaved(editor);
        let is_over =
            |(slot, _): &mut Entry| !unsaved.iter().any(|entry| Arc::ptr_eq(&entry.0, slot));
        // A restored picture's slot is full before anything was written from here.
        let waiting = self.waiting.iter_mut().flat_map(|waiting| waiting.0.extract_if(.., is_over));
        for (slot, _) in self.written.extract_if(.., is_over).chain(waiting) {
            self.autosave.set(slot, None);
        }
    }

    /// The user has quit, and has saved or given up all changes.
    pub fn discard_all(&mut self, editor: &Editor) {
        self.clear_saved(editor);
        for page in editor.pages() {
            self.autosave.set(Arc::clone(page.recovery_slot()), None);
        }
        // Only writing can fail, and nothing is left to write.
        self.autosave.flush().ok();
    }

    /// Writes all unsaved work with its newest undo steps, and waits until it is on disk.
    pub fn keep_safe_now(&mut self, editor: &Editor) -> crate::store::Result<()> {
        self.clear_saved(editor);
        for page in editor.unsaved_pages() {
            self.autosave
                .set(Arc::clone(page.recovery_slot()), Some(editor.snapshot_with_history(page)));
        }
        self.written = unsaved(editor);
        self.autosave.flush()
    }
}
